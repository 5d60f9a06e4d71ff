"""A draft of the table as Qt's cells, and the editors that open in them."""

import html
from collections.abc import Callable

from PySide6.QtCore import (
    QAbstractItemModel,
    QAbstractTableModel,
    QEvent,
    QModelIndex,
    QObject,
    Qt,
    QTimer,
    Signal,
)
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPen
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from maut_app.core.language import tr, tr_in
from maut_app.gui.style import font, theme
from maut_app.gui.widgets.basics import Choice, LineEdit
from maut_app.gui.widgets.table_view import Align, Index, Role
from maut_app.study.range_text import figure_parts
from maut_app.study.table_draft import GOAL_ROW, GOALS, NAME_ROW, TOP, TableDraft

RANGE_SIZE = 11
"""Of the type in which a range stands under its likely value."""

_RANGE_LINE = 14
_ROOT = QModelIndex()
_ROW_TITLES = (tr("Attribute"), tr("Unit"), tr_in("attribute", "Goal"))
_COMMANDS = [getattr(Qt.Key, f"Key_{name}") for name in (*"SZENOWQ", "PageUp", "PageDown")]
_SURELY_FITS = 20
_HINTS = (tr("Name it"), tr_in("unit", "none"), tr("Choose…"))


class Cells(QAbstractTableModel):
    """There is always one more row to type in."""

    typed = Signal(int, int, str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.draft = TableDraft()
        self.faults = self.draft.faults()
        self._rows, self._columns = TOP + 1, 1

    def show_draft(self, draft: TableDraft) -> None:
        """Without a reset, so that the cursor and the scroll bars stay where they are."""
        self.draft, self.faults = draft, draft.faults()
        rows, columns = TOP + len(draft.names) + 1, 1 + len(draft.columns)
        if columns < self._columns:
            self.beginRemoveColumns(_ROOT, columns, self._columns - 1)
            self._columns = columns
            self.endRemoveColumns()
        elif columns > self._columns:
            self.beginInsertColumns(_ROOT, self._columns, columns - 1)
            self._columns = columns
            self.endInsertColumns()
        if rows < self._rows:
            self.beginRemoveRows(_ROOT, rows, self._rows - 1)
            self._rows = rows
            self.endRemoveRows()
        elif rows > self._rows:
            self.beginInsertRows(_ROOT, self._rows, rows - 1)
            self._rows = rows
            self.endInsertRows()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._rows

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._columns

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        return flags if index.column() == 0 and index.row() < TOP else flags | Qt.ItemFlag.ItemIsEditable

    def text(self, row: int, column: int, *, group: bool = True) -> str:
        if column == 0 and row < TOP:
            return _ROW_TITLES[row]
        return self.draft.text(row, column, group=group) if column <= len(self.draft.columns) else ""

    def lines(self, row: int, column: int) -> tuple[str, str]:
        """The cell's text, with its range apart."""
        figure = self.draft.number(row, column)
        return (self.text(row, column), "") if figure is None else figure_parts(figure)

    def hint(self, row: int, column: int) -> str:
        """What an empty cell shows."""
        if row < TOP:
            return _HINTS[row]
        return tr("Add an alternative…") if (row, column) == (self._rows - 1, 0) else ""

    def data(self, index: Index, role: int = Role.DisplayRole) -> object:
        if role in (Role.DisplayRole, Role.EditRole):
            return self.text(index.row(), index.column(), group=role == Role.DisplayRole)
        if role == Role.ToolTipRole:
            told = self.faults.at(index.row(), index.column()) or self.text(index.row(), index.column())
            return f"<p>{html.escape(told)}</p>" if len(told) > _SURELY_FITS else None
        if role == Role.AccessibleDescriptionRole:
            return self.faults.at(index.row(), index.column())
        return None

    def setData(self, index: Index, value: object, role: int = Role.EditRole) -> bool:
        if value != self.data(index, Role.EditRole):
            self.typed.emit(index.row(), index.column(), value)
        return True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> object:
        if role == Role.TextAlignmentRole:
            return Align.AlignRight | Align.AlignVCenter
        if role != Role.DisplayRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            return str(section - TOP + 1) if TOP <= section < self._rows - 1 else ""
        return self.text(NAME_ROW, section) if section else ""


class _CellLine(LineEdit):
    """A shortcut such as Save or Undo first ends the typing, or it would act on a study without it."""

    def __init__(self, finish: Callable[[QWidget], None]) -> None:
        super().__init__(tr("Cell"))
        self._finish = finish

    def event(self, event: QEvent) -> bool:
        handled = super().event(event)
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            is_command = event.modifiers() & Qt.KeyboardModifier.ControlModifier and event.key() in _COMMANDS
            if is_command and not event.modifiers() & Qt.KeyboardModifier.AltModifier:
                self._finish(self)
        return handled


class CellDelegate(QStyledItemDelegate):
    """Paints in one call for each cell, where Qt would ask the model seven questions."""

    def __init__(self, parent: QObject, cells: Cells) -> None:
        super().__init__(parent)
        self._cells = cells

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        row, column, colours, box = index.row(), index.column(), theme(), option.rect
        (text, ends), faulty = self._cells.lines(row, column), self._cells.faults.at(row, column)
        selected = option.state & QStyle.StateFlag.State_Selected
        painter.save()
        if selected or faulty or row < TOP:
            wash = colours.tint if selected else colours.caution_tint if faulty else colours.background
            painter.fillRect(box, QColor(wash))
        quiet = not text or (row < TOP and (column == 0 or row != NAME_ROW))
        painter.setPen(QColor(colours.error if faulty else colours.muted if quiet else colours.ink))
        painter.setFont(font(12 if quiet else 14, bold=row == NAME_ROW and not quiet))
        inner = box.adjusted(7, 0, -7, 0)
        shown = text or self._cells.hint(row, column)
        shown = painter.fontMetrics().elidedText(shown, Qt.TextElideMode.ElideRight, inner.width())
        align = (Align.AlignRight if column else Align.AlignLeft) | Align.AlignVCenter
        painter.drawText(inner.adjusted(0, 0, 0, -_RANGE_LINE if ends else 0), align, shown)
        if ends:
            painter.setPen(QColor(colours.muted))
            painter.setFont(font(RANGE_SIZE))
            shown = painter.fontMetrics().elidedText(ends, Qt.TextElideMode.ElideRight, inner.width())
            painter.drawText(inner.adjusted(0, _RANGE_LINE + 3, 0, 0), align, shown)
        current = option.state & QStyle.StateFlag.State_HasFocus
        if faulty or current:
            painter.setPen(QPen(QColor(colours.error if faulty else colours.accent), 2 if current else 1))
            painter.drawRect(box.adjusted(1, 1, -1, -1))
        painter.restore()

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor: QWidget
        if index.row() == GOAL_ROW:
            editor = choice = Choice(tr_in("attribute", "Goal"), GOALS)
            choice.activated.connect(lambda _: self._finish(choice))
            choice.setStyleSheet("font-size: 12px; padding: 0 2px; border-radius: 0;")  # untranslated
            QTimer.singleShot(0, choice, choice.showPopup)
        else:
            editor = line = _CellLine(self._finish)
            line.setAlignment(Align.AlignRight if index.column() else Align.AlignLeft)
            line.setStyleSheet("padding: 0 3px; border-radius: 0;")  # untranslated
        editor.setParent(parent)
        return editor

    def _finish(self, editor: QWidget) -> None:
        self.commitData.emit(editor)
        self.closeEditor.emit(editor, QStyledItemDelegate.EndEditHint.NoHint)

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if isinstance(editor, Choice):
            editor.setCurrentIndex(editor.findText(index.data(Role.EditRole)))
        else:
            super().setEditorData(editor, index)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, Choice):
            if editor.currentText() != index.data(Role.EditRole):
                model.setData(index, editor.currentData() or "")
        else:
            super().setModelData(editor, model, index)
