"""A table in the window."""

import csv
import html
import io
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import chain

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QFontMetrics, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QApplication, QFrame, QHeaderView, QTableView

from maut_app.core.errors import shorten
from maut_app.core.language import tr
from maut_app.core.numbers import significant
from maut_app.gui.style import font, theme
from maut_app.gui.widgets.basics import STRETCH, button, card, label, row
from maut_app.gui.widgets.column_widths import Needs, in_lines, share_width
from maut_app.narrative.table import Cell, Table

Index = QModelIndex | QPersistentModelIndex
Role, Align = Qt.ItemDataRole, Qt.AlignmentFlag

_ROW_HEIGHT = 28
_LINE_HEIGHT = 17
_MOST_WRAPPED_ROWS = 200
"""A longer table is not read through, so its rows keep one line."""
_CELL_PADDING = 22
_LONGEST_HEADING, _LONGEST_CELL = 70, 200
_ROOT = QModelIndex()


class _Model(QAbstractTableModel):
    def __init__(self, parent: QObject, table: Table) -> None:
        super().__init__(parent)
        self._table, self._row = table, lru_cache(256)(table.row)
        self.headings = [_two_lines(each.heading) for each in table.columns]

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._table.length

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._table.columns)

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        return Align.AlignRight if self._table.columns[column].numeric else Align.AlignLeft

    def data(self, index: Index, role: int = Role.DisplayRole) -> object:
        if role == Role.DisplayRole:
            return self._row(index.row())[index.column()].text
        if role == Role.ToolTipRole and len(text := self._row(index.row())[index.column()].text) > 40:
            return f"<p>{html.escape(text)}</p>"
        if role == Role.TextAlignmentRole:
            return self._alignment(index.column()) | Align.AlignVCenter
        if role == Role.FontRole and index.row() in self._table.emphasised:
            return font(14, bold=True)
        if role == Role.BackgroundRole and index.row() in self._table.emphasised:
            return QColor(theme().tint)
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> object:
        if orientation == Qt.Orientation.Horizontal and role == Role.DisplayRole:
            return self.headings[section]
        if orientation == Qt.Orientation.Horizontal and role == Role.TextAlignmentRole:
            return self._alignment(section) | Align.AlignBottom
        return None


def _two_lines(heading: str) -> str:
    """A long heading breaks before its unit, or else near its middle."""
    heading = shorten(heading, _LONGEST_HEADING)
    spaces = [place for place, letter in enumerate(heading) if letter == " "]
    if len(heading) < 14 or not spaces:
        return heading
    unit = heading.find(" (")
    place = unit if 0 < unit < 20 else min(spaces, key=lambda space: abs(2 * space - len(heading)))
    return f"{heading[:place]}\n{heading[place + 1 :]}"


@dataclass(frozen=True)
class _Squeezed:
    """A column of a table that is short of room."""

    needs: Needs
    headings: Mapping[str, int]
    """The width of each way to break the heading, the best first."""
    cells: Sequence[tuple[int, int]]
    """The width of each on one line and on two, if they may wrap."""


class TableView(QTableView):
    def __init__(self, name: str, table: Table, most_rows: int | None = 14) -> None:
        """It is as tall as its rows, up to `most_rows`; None fills the room that it is given."""
        super().__init__()
        self._most_rows = most_rows
        self.setAccessibleName(name)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(_ROW_HEIGHT)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setResizeContentsPrecision(30)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.addAction(tr("Copy table"), self.copy)
        self.show_table(table)

    def show_table(self, table: Table) -> None:
        self.table, old = table, self.model()
        self._model = _Model(self, table)
        self.setModel(self._model)
        if old:
            old.deleteLater()
        self.ensurePolished()
        self.setWordWrap(False)
        self._natural_widths = [
            max(self.sizeHintForColumn(each), self.horizontalHeader().sectionSizeHint(each)) + 8
            for each in range(len(table.columns))
        ]
        self._squeezed: list[_Squeezed] = []
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self._share_width()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_width()

    def _share_width(self) -> None:
        room, natural = self.viewport().width(), self._natural_widths
        if sum(natural) > room and not self._squeezed:
            self._squeezed = [self._squeeze(place, width) for place, width in enumerate(natural)]
        widths = share_width(
            [each.needs for each in self._squeezed] or [Needs(*[each] * 3) for each in natural], room
        )
        for number, width in enumerate(widths):
            self.setColumnWidth(number, width)
        if self._squeezed:
            self._break_lines(widths)
        if self._most_rows:
            rows = sum(map(self.rowHeight, range(min(self.table.length, self._most_rows))))
            self.setFixedHeight(
                self.horizontalHeader().sizeHint().height() + rows + (16 if sum(widths) > room else 4)
            )

    def _squeeze(self, place: int, natural: int) -> _Squeezed:
        heading_width = cache(QFontMetrics(font(12)).horizontalAdvance)
        usual = self._model.headings[place]
        padding = self.horizontalHeader().sectionSizeHint(place) - max(map(heading_width, usual.split("\n")))
        ways = (
            usual.split("\n"),
            *(in_lines(usual.replace("\n", " "), most, heading_width) for most in (2, 3)),
        )
        headings = {"\n".join(lines): max(map(heading_width, lines)) + padding for lines in ways}
        narrowest = min(headings.values()) + 1
        whole = wrapped = self.sizeHintForColumn(place)
        cells: list[tuple[int, int]] = []
        if self.table.length <= _MOST_WRAPPED_ROWS and not self.table.columns[place].numeric:
            plain, bold = (
                cache(QFontMetrics(font(14, bold=each)).horizontalAdvance) for each in (False, True)
            )
            for number in range(self.table.length):
                measure = bold if number in self.table.emphasised else plain
                text = shorten(self._model.index(number, place).data(), _LONGEST_CELL)
                on_two = max(map(measure, in_lines(text, 2, measure)))
                cells.append((measure(text) + _CELL_PADDING, on_two + _CELL_PADDING))
            whole, wrapped = map(max, zip((0, 0), *cells, strict=True))
        needs = Needs(max(natural, whole), max(whole, narrowest), max(wrapped, narrowest))
        return _Squeezed(needs, headings, cells)

    def _break_lines(self, widths: Sequence[int]) -> None:
        columns = list(zip(self._squeezed, widths, strict=True))
        headings = [
            next((text for text, needed in each.headings.items() if needed <= width), list(each.headings)[-1])
            for each, width in columns
        ]
        if headings != self._model.headings:
            self._model.headings = headings
            self._model.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(headings) - 1)
            self.updateGeometries()
        more_lines = [0] * min(self.table.length, _MOST_WRAPPED_ROWS)
        for each, width in columns:
            for number, cell in enumerate(each.cells):
                more_lines[number] = max(more_lines[number], sum(needed > width for needed in cell))
        self.setWordWrap(any(more_lines))
        for number, more in enumerate(more_lines):
            self.setRowHeight(number, _ROW_HEIGHT + more * _LINE_HEIGHT)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            rows = sorted(index.row() for index in self.selectionModel().selectedRows())
            self.copy(rows if len(rows) > 1 else None)
        else:
            super().keyPressEvent(event)

    def copy(self, rows: Sequence[int] | None = None) -> None:
        headings = [Cell(column.heading) for column in self.table.columns]
        put_on_clipboard(chain([headings], map(self.table.row, rows or range(self.table.length))))


def put_on_clipboard(rows: Iterable[Sequence[Cell]], digits: int = 10) -> None:
    """As tab-separated text, which a spreadsheet pastes as numbers and words."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    writer.writerows([_for_spreadsheet(cell, digits) for cell in cells] for cells in rows)
    QApplication.clipboard().setText(text.getvalue())


def _for_spreadsheet(cell: Cell, digits: int) -> str:
    if cell.value is not None:
        return significant(cell.value, digits, group=False).replace("−", "-")
    # Without the apostrophe, a name such as "=1+1" would be taken for a formula.
    return f"'{cell.text}" if cell.text.startswith(("=", "+", "-", "@")) else cell.text


def table_card(title: str, table: Table, most_rows: int = 14) -> QFrame:
    view = TableView(title, table, most_rows)
    copy = button(tr("Copy"), view.copy, "link")
    copy.setAccessibleName(tr("Copy: {title}", title=title))
    return card(row(label(title, "strong", wrap=False), STRETCH, copy), view, gap=0, margin=12)
