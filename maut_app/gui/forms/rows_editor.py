"""A list of a schema's rows as a grid, to type in, paste or import."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QTableView, QWidget

from maut_app.core.errors import Problem
from maut_app.core.fields import FieldSpec, fields_of
from maut_app.core.language import tr
from maut_app.core.numbers import parse_number, plural, significant
from maut_app.core.quantities import WITHOUT_QUOTES
from maut_app.core.units import Units
from maut_app.evidence.rows import Rows, rows_of
from maut_app.gui.dialogs import ask
from maut_app.gui.forms.editors import Editor
from maut_app.gui.import_dialog import import_file, import_from
from maut_app.gui.style import theme
from maut_app.gui.widgets.basics import STRETCH, button, column, label, row, set_role
from maut_app.gui.widgets.table_view import Align, Index, Role, put_on_clipboard
from maut_app.narrative.table import Cell

_ROOT = QModelIndex()
Trigger = QTableView.EditTrigger


class _Cells(QAbstractTableModel):
    """There is always one more row to type in. What is no number stays as typed, for the schema to refuse."""

    typed = Signal()

    def __init__(self, parent: QObject, specs: Sequence[FieldSpec]) -> None:
        super().__init__(parent)
        self.specs = specs
        self.rows: list[dict[str, Any]] = []
        self.faults: dict[tuple[int, int], str] = {}

    def show_rows(self, rows: Sequence[dict[str, Any]]) -> None:
        self.beginResetModel()
        self.rows = [dict(each) for each in rows]
        self.endResetModel()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows) + 1

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.specs)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable

    def cell(self, number: int, place: int) -> Cell:
        value = self.rows[number].get(self.specs[place].name, "") if number < len(self.rows) else ""
        return Cell(value) if isinstance(value, str) else Cell(significant(value, 10, group=False), value)

    def _alignment(self, place: int) -> Qt.AlignmentFlag:
        return (Align.AlignRight if self.specs[place].is_numeric else Align.AlignLeft) | Align.AlignVCenter

    def data(self, index: Index, role: int = Role.DisplayRole) -> object:
        number, place = index.row(), index.column()
        fault, hinted = self.faults.get((number, place)), (number, place) == (len(self.rows), 0)
        if role in (Role.DisplayRole, Role.EditRole):
            return tr("Add…") if hinted and role == Role.DisplayRole else self.cell(number, place).text
        if role == Role.TextAlignmentRole:
            return self._alignment(place)
        if role == Role.ForegroundRole and (fault or hinted):
            return QColor(theme().error if fault else theme().muted)
        if role == Role.BackgroundRole and fault:
            return QColor(theme().caution_tint)
        return fault if role == Role.AccessibleDescriptionRole else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> object:
        if orientation == Qt.Orientation.Vertical:
            return str(section + 1) if role == Role.DisplayRole and section < len(self.rows) else None
        spec = self.specs[section]
        by_role: dict[int, object] = {
            Role.DisplayRole: spec.label,
            Role.ToolTipRole: spec.help,
            Role.TextAlignmentRole: self._alignment(section),
        }
        return by_role.get(role)

    def setData(self, index: Index, value: object, role: int = Role.EditRole) -> bool:
        if (text := str(value).strip()) != self.cell(index.row(), index.column()).text:
            if index.row() == len(self.rows):
                self.beginInsertRows(_ROOT, index.row() + 1, index.row() + 1)
                self.rows.append({})
                self.endInsertRows()
            self.write(index.row(), index.column(), text)
            self.typed.emit()
        return True

    def write(self, number: int, place: int, text: str) -> None:
        spec, value = self.specs[place], self.rows[number]
        if not text:
            value.pop(spec.name, None)
            return
        try:
            value[spec.name] = spec.stored(parse_number(text)) if spec.is_numeric else text
        except ValueError:
            value[spec.name] = text


class _Grid(QTableView):
    wanted = Signal(str)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        editing = self.state() == QTableView.State.EditingState
        if event.matches(QKeySequence.StandardKey.Paste):
            self.wanted.emit("paste")
        elif event.matches(QKeySequence.StandardKey.Copy):
            self.wanted.emit("copy")
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.wanted.emit("clear")
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not editing:
            self.edit(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def focusNextPrevChild(self, forwards: bool) -> bool:
        """Tab leaves the grid from its last, empty row, so that the keyboard is never trapped."""
        at = self.currentIndex()
        at_end = at.row() == self.model().rowCount() - 1 if forwards else (at.row(), at.column()) <= (0, 0)
        return (
            QWidget.focusNextPrevChild(self, forwards)
            if at_end and self.hasFocus()
            else super().focusNextPrevChild(forwards)
        )


class RowsEditor(Editor):
    wide = True

    def __init__(self, spec: FieldSpec, last: Sequence[str] = ()) -> None:
        """The columns named in `last` are seldom needed, and go to the right."""
        super().__init__()
        self._spec, self._schema = spec, spec.parts[0]
        self._cells = _Cells(self, sorted(fields_of(self._schema), key=lambda each: each.name in last))
        self.grid = grid = _Grid()
        grid.setModel(self._cells)
        grid.setAccessibleName(spec.label)
        grid.setEditTriggers(Trigger.DoubleClicked | Trigger.EditKeyPressed | Trigger.AnyKeyPressed)
        grid.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        grid.setCornerButtonEnabled(False)
        grid.verticalHeader().setDefaultSectionSize(28)
        grid.horizontalHeader().setResizeContentsPrecision(30)
        grid.horizontalHeader().setMinimumSectionSize(76)
        grid.setMinimumHeight(130)
        self._state, self._refusal = label("", "small"), ""
        self._state.setMinimumHeight(32)
        tools = row(
            button(tr("Import…"), lambda: self._take(import_file(self, self._purpose, self._understand))),
            button(tr("Paste a table…"), self._paste),
            STRETCH,
            button(tr("Copy"), self._copy, "link"),
            button(tr("Remove rows"), self._remove, "link"),
            gap=6,
        )
        content = column(tools, grid, self._state, gap=6)
        content.setStretch(1, 1)
        self.setLayout(content)
        self.setFocusProxy(grid)
        self._cells.typed.connect(lambda: self.edited.emit(None))
        grid.wanted.connect(
            lambda what: {"paste": self._paste, "copy": self._copy, "clear": self._clear}[what]()
        )
        grid.selectionModel().currentChanged.connect(self._show_state)
        self._understand = partial(rows_of, schema=self._schema)

    @property
    def _purpose(self) -> str:
        needed = ", ".join(each.name for each in fields_of(self._schema) if each.required)
        return tr(
            "It replaces the table “{label}”. The columns that it needs: {needed}.",
            label=self._spec.label,
            needed=needed,
        )

    def value(self) -> list[dict[str, Any]] | None:
        return [dict(each) for each in self._cells.rows] or ([] if self._spec.required else None)

    def set_value(self, value: Sequence[dict[str, Any]] | None, _units: Units) -> None:
        if list(value or ()) != self._cells.rows or not value:
            self._show(value or ())

    def show_problems(self, problems: Sequence[Problem]) -> QWidget | None:
        cells, told = self._cells, []
        places = {spec.name: place for place, spec in enumerate(cells.specs)}
        cells.faults = {}
        for problem in problems:
            message = problem.message
            if len(problem.place) > 1 and isinstance(number := problem.place[0], int):
                place = places.get(str(problem.place[1]), 0)
                message = message.removesuffix(f" {WITHOUT_QUOTES}")
                message = cells.faults[number, place] = tr(
                    "Row {number}, {label}: {message}",
                    number=number + 1,
                    label=cells.specs[place].label,
                    message=message,
                )
            told.append(message)
        self._refusal = told[0] if told else ""
        if cells.faults and not self.grid.hasFocus():
            self.grid.scrollTo(cells.index(*next(iter(cells.faults))))
        self.grid.viewport().update()
        self._show_state()
        return self.grid if problems else None

    def _show_state(self) -> None:
        at = self.grid.currentIndex()
        about = plural(len(self._cells.rows), "{n} row", "{n} rows") + f". {self._spec.help}"
        if at.isValid():
            spec = self._cells.specs[at.column()]
            about = f"{spec.label}: {spec.help}"
        self._state.setText(self._cells.faults.get((at.row(), at.column())) or self._refusal or about)
        set_role(self._state, "error" if self._refusal else "small")

    def _show(self, rows: Sequence[dict[str, Any]]) -> None:
        self._cells.show_rows(rows)
        self.grid.resizeColumnsToContents()
        self._show_state()

    def _take(self, imported: Rows | None) -> None:
        if imported:
            self._show(imported.rows)
            self.edited.emit(None)

    def _paste(self) -> None:
        text, at = QApplication.clipboard().text().strip(), self.grid.currentIndex()
        if not text:
            ask(
                self,
                tr("There is nothing to paste."),
                tr("Copy a table in a spreadsheet first, with its headings."),
            )
        elif at.isValid() and "\n" not in text and "\t" not in text:
            self._cells.setData(at, text)
        else:
            self._take(import_from(self, text, self._purpose, self._understand))

    def _copy(self) -> None:
        """The whole table with its headings, so that it can be pasted back."""
        cells = self._cells
        rows = (
            [cells.cell(number, place) for place in range(len(cells.specs))]
            for number in range(len(cells.rows))
        )
        put_on_clipboard([[Cell(spec.label) for spec in cells.specs], *rows], digits=15)

    def _clear(self) -> None:
        for index in self.grid.selectedIndexes():
            if index.row() < len(self._cells.rows):
                self._cells.write(index.row(), index.column(), "")
        if not all(self._cells.rows):
            self._show([each for each in self._cells.rows if each])
        self.edited.emit(None)

    def _remove(self) -> None:
        if chosen := {index.row() for index in self.grid.selectedIndexes()}:
            self._show([each for number, each in enumerate(self._cells.rows) if number not in chosen])
            self.edited.emit(None)
        else:
            self._state.setText(tr("First click the rows to remove."))
