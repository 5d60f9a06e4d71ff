"""A grid that takes a spreadsheet's keys."""

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QFontMetrics, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QHeaderView, QTableView, QWidget

from maut_app.core.language import tr
from maut_app.core.quantities import Uncertain
from maut_app.gui.forms.table_cells import RANGE_SIZE, CellDelegate, Cells
from maut_app.gui.style import font
from maut_app.gui.widgets.table_view import put_on_clipboard
from maut_app.narrative.table import Cell
from maut_app.study.table_draft import GOAL_ROW, GOALS, NAME_ROW, TOP

Hint = QAbstractItemDelegate.EndEditHint
Trigger = QTableView.EditTrigger

_ROW_HEIGHT, _WITH_RANGES = 28, 38
_ROWS_MEASURED = 30
_NARROWEST, _WIDEST = 100, 200


class Grid(QTableView):
    paste_wanted = Signal()
    clear_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.cells = Cells(self)
        self.setModel(self.cells)
        self.setItemDelegate(CellDelegate(self, self.cells))
        self.setAccessibleName(tr("Table of alternatives"))
        self.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        self.setEditTriggers(Trigger.DoubleClicked | Trigger.EditKeyPressed | Trigger.AnyKeyPressed)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setCornerButtonEnabled(False)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.verticalHeader().setDefaultSectionSize(_ROW_HEIGHT)
        for header in (self.verticalHeader(), self.horizontalHeader()):
            header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
            header.setHighlightSections(False)
        # A header asks whether its whole column is selected, which is 100,000 questions.
        self.horizontalHeader().setSelectionModel(type(self.selectionModel())(self.cells, self))
        self.horizontalHeader().setTextElideMode(Qt.TextElideMode.ElideRight)
        self.horizontalHeader().hide()
        self.verticalScrollBar().valueChanged.connect(self._keep_names_in_sight)
        self.clicked.connect(self._open_goal)
        self._run_start: int | None = None

    def _keep_names_in_sight(self, first_row: int) -> None:
        self.horizontalHeader().setVisible(first_row > NAME_ROW)

    def _open_goal(self, index: QModelIndex) -> None:
        self._run_start = None
        if index.row() == GOAL_ROW and index.column():
            self.edit(index)

    def go_to(self, row: int, column: int) -> None:
        index = self.cells.index(
            min(row, self.cells.rowCount() - 1), min(column, self.cells.columnCount() - 1)
        )
        self.selectionModel().setCurrentIndex(index, self.selectionModel().SelectionFlag.ClearAndSelect)

    def chosen(self) -> tuple[range, range]:
        """The rows and columns of the selection, or else of the cursor."""
        if blocks := list(self.selectionModel().selection().toList()):
            return (
                range(min(each.top() for each in blocks), max(each.bottom() for each in blocks) + 1),
                range(min(each.left() for each in blocks), max(each.right() for each in blocks) + 1),
            )
        row, column = max(self.currentIndex().row(), 0), max(self.currentIndex().column(), 0)
        return range(row, row + 1), range(column, column + 1)

    def fit_columns(self) -> None:
        cells, metrics = self.cells, QFontMetrics(font(14, bold=True))
        rows = [NAME_ROW, *range(TOP, min(cells.rowCount(), _ROWS_MEASURED)), cells.rowCount() - 2]
        small = QFontMetrics(font(RANGE_SIZE))

        def needed(text: str, ends: str) -> int:
            return max(metrics.horizontalAdvance(text), small.horizontalAdvance(ends)) + 18

        widths = [
            max(needed(*cells.lines(row, column)) for row in rows) for column in range(cells.columnCount())
        ]
        self._fit_rows()
        goal_width = max(map(QFontMetrics(font(12)).horizontalAdvance, GOALS.values())) + 18
        widths = [min(max(width, _NARROWEST, goal_width), _WIDEST) for width in widths]
        widths[0] = max(widths[0], 140)
        self.verticalHeader().setFixedWidth(18 + 8 * len(str(len(cells.draft.names))))
        spare = max(self.viewport().width() - sum(widths), 0) // len(widths)
        for column, width in enumerate(widths):
            self.setColumnWidth(column, width + spare)
        for each in (self, self.horizontalHeader(), self.verticalHeader()):
            each.viewport().update()

    def _fit_rows(self) -> None:
        height = _WITH_RANGES if any(each.ranges for each in self.cells.draft.columns) else _ROW_HEIGHT
        if height != self.verticalHeader().defaultSectionSize():
            self.verticalHeader().setDefaultSectionSize(height)
            for row in range(TOP):
                self.setRowHeight(row, _ROW_HEIGHT)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.fit_columns()

    def closeEditor(self, editor: QWidget, hint: Hint) -> None:
        """Tab moves on, and Enter moves down to where the run of tabs began."""
        row, column = self.currentIndex().row(), self.currentIndex().column()
        super().closeEditor(editor, Hint.NoHint)
        if hint == Hint.SubmitModelCache:
            self.go_to(row + 1, column if self._run_start is None else self._run_start)
            self._run_start = None
        elif hint == Hint.EditNextItem:
            self._run_start = column if self._run_start is None else self._run_start
            self.go_to(*((row, column + 1) if column + 1 < self.cells.columnCount() else (row + 1, 0)))
        elif hint == Hint.EditPreviousItem:
            self.go_to(row, max(column - 1, 0))

    def focusNextPrevChild(self, forwards: bool) -> bool:
        """Tab leaves the grid at its ends, so that the keyboard is never trapped."""
        row, column = self.currentIndex().row(), self.currentIndex().column()
        at_end = row == self.cells.rowCount() - 1 if forwards else (row, column) <= (0, 0)
        if at_end and self.hasFocus():
            return QWidget.focusNextPrevChild(self, forwards)
        return super().focusNextPrevChild(forwards)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self.paste_wanted.emit()
        elif event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        elif event.matches(QKeySequence.StandardKey.Cut):
            self.copy()
            self.clear_wanted.emit()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.clear_wanted.emit()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            if (
                self.state() != QTableView.State.EditingState
                and self.cells.flags(self.currentIndex()) & Qt.ItemFlag.ItemIsEditable
            ):
                self.edit(self.currentIndex())
        else:
            self._run_start = None if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down) else self._run_start
            super().keyPressEvent(event)

    def copy(self) -> None:
        rows, columns = self.chosen()
        draft = self.cells.draft

        def cell(row: int, column: int) -> Cell:
            value = draft.number(row, column)
            if value is None or isinstance(value, Uncertain):
                return Cell(self.cells.text(row, column, group=False))
            return Cell("", value)

        filled = rows[: TOP + len(draft.names) - rows.start]
        put_on_clipboard(([cell(row, column) for column in columns] for row in filled), digits=15)
