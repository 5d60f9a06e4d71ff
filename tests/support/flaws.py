"""What a careful eye would find wrong with a window: cut text, unnamed controls, English in Portuguese."""

import dataclasses
import re

from PySide6.QtCore import QPoint, QRect, QSize, Qt
from PySide6.QtGui import QAccessible, QFontMetrics
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractScrollArea,
    QAbstractSlider,
    QApplication,
    QComboBox,
    QHeaderView,
    QLabel,
    QLineEdit,
    QPlainTextEdit,
    QScrollArea,
    QScrollBar,
    QTabBar,
    QTableView,
    QWidget,
)

from maut_app.core.language import ENGLISH, language, look_up
from maut_app.gui.forms.table_grid import Grid
from maut_app.gui.interview.lottery_card import LotteryCard
from maut_app.gui.style import font
from maut_app.gui.widgets.basics import Choice
from maut_app.gui.widgets.chart_view import ChartView
from maut_app.gui.widgets.table_view import TableView
from maut_app.study.table_draft import TOP
from tests.support.user import Ctrl

SCREEN = QSize(1366, 730)
"""What a 1366×768 screen leaves for a window."""

_CONTROLS = (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSlider,
    QComboBox,
    QLineEdit,
    QPlainTextEdit,
    QTabBar,
)
_ENGLISH = re.compile(
    r"(?<![\w/_.-])(the|and|of|is|are|with|from|than|each|every|not|to|in|or|per|hours?|days?|weeks?|months?|years?"
    r"|cost|failures?|downtime)(?![\w/_-])",
    re.IGNORECASE,
)
_MOST_ROWS, _MOST_COLUMNS = 30, 12
_CELL_PADDING = 16
_MOST_STOPS = 600


def flaws_of(window):
    widgets = [each for each in window.findChildren(QWidget) if each.isVisible() and each.window() is window]
    controls = [each for each in widgets if _is_control(each)]
    found = [f"{flaw}: {name_of(each)}" for each in widgets for flaw in _cuts(each)]
    if window.width() > SCREEN.width() or window.height() > SCREEN.height():
        found.append(f"The window is {window.width()}×{window.height()}")
    found += [f"No name: {type(each).__name__}" for each in controls if not name_of(each)]
    found += [f"English: {text}" for each in widgets for text in english_in(_texts(each))]
    return list(dict.fromkeys(found + _keyboard_flaws(window, controls)))


def name_of(widget):
    """As a screen reader says it."""
    return widget.accessibleName() or QAccessible.queryAccessibleInterface(widget).text(QAccessible.Text.Name)


def press_tab(window):
    """In a grid, where Tab goes from cell to cell, it is Ctrl+Tab."""
    focused = window.focusWidget()
    QTest.keyClick(focused, Qt.Key.Key_Tab, Ctrl if _is_grid(focused) else Qt.KeyboardModifier.NoModifier)


def _is_grid(widget):
    return isinstance(widget, QTableView) and not isinstance(widget, TableView)


def _is_sheet(widget):
    """A grid to type in, or a calendar of many months, may scroll as a spreadsheet does."""
    return _is_grid(widget) or (isinstance(widget, TableView) and len(widget.table.columns) > _MOST_COLUMNS)


def english_in(texts):
    """The texts that should have been translated. None, while the language is English."""
    if language() == ENGLISH:
        return []
    return [text for text in texts if _ENGLISH.search(text) or (" " in text and look_up(text) != text)]


def _is_control(widget):
    is_part = isinstance(widget, QScrollBar | QHeaderView) or isinstance(widget.parent(), _CONTROLS)
    # A lottery only repeats, for the mouse, the button below it.
    return isinstance(widget, _CONTROLS) and not is_part and not isinstance(widget, LotteryCard)


def _cuts(widget):
    width, metrics, parent = widget.width(), widget.fontMetrics(), widget.parentWidget()
    scrolls = isinstance(parent.parentWidget(), QAbstractScrollArea)
    if not scrolls and widget.height() and not parent.rect().contains(widget.geometry()):
        yield "Beyond its parent"
    if isinstance(widget, QLabel) and widget.wordWrap():
        words = re.split(r"[ \n/-]", widget.text())
        too_long = max(map(metrics.horizontalAdvance, words)) > widget.contentsRect().width()
        if widget.text() and (too_long or widget.heightForWidth(width) > widget.height()):
            yield "Clipped"
    elif isinstance(widget, QLabel | QAbstractButton | QTabBar) and name_of(widget) and not widget.layout():
        # A button of a fixed width has given up its padding.
        is_fixed = isinstance(widget, QAbstractButton) and widget.minimumWidth() == widget.maximumWidth()
        needed = metrics.horizontalAdvance(widget.text()) if is_fixed else widget.sizeHint().width()
        if needed > width:
            yield "Clipped"
    elif isinstance(widget, Choice):
        # A person's name may be of any length, and has a tooltip.
        if widget.appearance().currentText != widget.currentText() and not widget.toolTip():
            yield f"Clipped at {widget.currentText()!r}"
    elif isinstance(widget, QLineEdit):
        text = widget.text() or widget.placeholderText()
        if metrics.horizontalAdvance(text) > width - 18:
            yield f"Clipped at {text!r}"
    if (
        isinstance(widget, QAbstractScrollArea)
        and widget.horizontalScrollBar().isVisible()
        and not _is_sheet(widget)
    ):
        yield "Scrolls sideways"
    if isinstance(widget, QTableView):
        yield from _elided_columns(widget)


def _elided_columns(table):
    model, header = table.model(), table.horizontalHeader()
    for column in range(model.columnCount()):
        width = table.columnWidth(column)
        if header.isVisible() and 0 < width < header.sectionSizeHint(column):
            yield f"Heading {column + 1} is cut"
        for row in range(min(model.rowCount(), _MOST_ROWS)):
            index = model.index(row, column)
            usual = (
                font(12) if isinstance(table, Grid) and row < TOP else table.font()
            )  # As its delegate paints.
            metrics = QFontMetrics(index.data(Qt.ItemDataRole.FontRole) or usual)
            room = QRect(0, 0, width - _CELL_PADDING, table.rowHeight(row))
            needed = metrics.boundingRect(
                room, Qt.TextFlag.TextWordWrap if table.wordWrap() else 0, index.data() or ""
            )
            if width and (needed.width() > room.width() or needed.height() > room.height()):
                yield f"Elided at {index.data()!r}"
                break


def _texts(widget):
    yield from (widget.accessibleName(), widget.accessibleDescription(), widget.toolTip())
    if isinstance(widget, QLabel | QAbstractButton | QLineEdit):
        yield widget.text()
    if isinstance(widget, QLineEdit | QPlainTextEdit):
        yield widget.placeholderText()
    elif isinstance(widget, QComboBox):
        yield from map(widget.itemText, range(widget.count()))
    elif isinstance(widget, QTabBar):
        yield from map(widget.tabText, range(widget.count()))
    elif isinstance(widget, ChartView):
        yield from _strings(widget.chart)
    elif isinstance(widget, QTableView):
        model = widget.model()
        for column in range(model.columnCount()):
            yield model.headerData(column, Qt.Orientation.Horizontal) or ""
            for row in range(min(model.rowCount(), _MOST_ROWS)):
                yield model.index(row, column).data() or ""


def _strings(value):
    if isinstance(value, str):
        yield value
    elif isinstance(value, list | tuple):
        for each in value:
            yield from _strings(each)
    elif dataclasses.is_dataclass(value):
        yield from _strings([getattr(value, field.name) for field in dataclasses.fields(value)])


def _keyboard_flaws(window, controls):
    """Tab must come round again, by way of every control, and scroll each into view."""
    first, stops, flaws = window.focusWidget(), [], []
    if first is None or not first.isVisible():
        return ["Nothing has the keyboard"] if controls else []
    while len(stops) < _MOST_STOPS:
        press_tab(window)
        if (stop := window.focusWidget()) in stops:
            break
        stops.append(stop)
        if not _is_in_view(stop):
            flaws.append(f"Tab does not show: {name_of(stop)}")
    first.setFocus()
    for area in window.findChildren(QScrollArea):
        area.verticalScrollBar().setValue(0)
    QApplication.processEvents()
    missed = [each for each in controls if each not in stops and each.isEnabled()]
    return flaws + [f"Tab does not reach: {name_of(each)}" for each in missed]


def _is_in_view(widget):
    window = widget.window()
    place = QRect(widget.mapTo(window, QPoint()), widget.size())
    return not widget.visibleRegion().isEmpty() and window.rect().intersects(place)
