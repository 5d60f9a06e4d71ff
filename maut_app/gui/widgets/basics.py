"""Labels, buttons, cards and layouts, so that a page reads as what it shows."""

from collections.abc import Callable, Sequence
from typing import Literal, TypeVar, cast

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLayoutItem,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QStyle,
    QStyleOptionComboBox,
    QStylePainter,
    QVBoxLayout,
    QWidget,
)

STRETCH: Literal["stretch"] = "stretch"
Item = QWidget | QLayout | int | Literal["stretch"] | None
"""A number is extra space, and None is nothing."""
Box = TypeVar("Box", bound=QBoxLayout)

_ARROWS = (Qt.Key.Key_Left, Qt.Key.Key_Right, Qt.Key.Key_Up, Qt.Key.Key_Down)
_MENU_KEYS = (Qt.Key.Key_Z, Qt.Key.Key_Y, Qt.Key.Key_E, Qt.Key.Key_W)
_LIST_MARGINS, _WIDEST_LIST = 32, 640

GAP = 12
CANVAS = "canvas"
"""The object name of a chart's drawing area."""


def set_role(widget: QWidget, role: str) -> None:
    """Roles are styled in resources/style.qss."""
    if widget.property("role") != role:
        widget.setProperty("role", role)
        if widget.testAttribute(Qt.WidgetAttribute.WA_WState_Polished):
            widget.style().unpolish(widget)
            widget.style().polish(widget)


def literal(text: str) -> str:
    """For a button or a menu, where & would mark a shortcut."""
    return text.replace("&", "&&")


def label(text: str = "", role: str = "", *, wrap: bool = True) -> QLabel:
    """Never rich text, so users' words are shown as typed."""
    result = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    result.setText(text)
    if wrap:
        result.setMinimumWidth(40)  # Or one long word would widen the window.
    else:
        result.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Fixed)
    set_role(result, role)
    return result


def bullets(sentences: Sequence[str]) -> str:
    return "\n".join(f"•  {each}" for each in sentences) if len(sentences) > 1 else "".join(sentences)


def warning_box(*texts: str) -> QLabel | None:
    """One box for them all, so that they do not push the result out of sight."""
    return label(bullets(said), "warning") if (said := [text for text in texts if text]) else None


def show_text(target: QLabel, text: str) -> None:
    """An empty label takes no room."""
    target.setText(text)
    target.setHidden(not text)


class Button(QPushButton):
    """Enter presses it, as in a dialog. Arrow keys are left to the page, where they are answers."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not event.isAutoRepeat():
            self.click()
        elif event.key() in _ARROWS:
            event.ignore()
        else:
            super().keyPressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        event.accept()  # The second click would land on the next question or page, unread.


def button(text: str, on_click: Callable[[], object], role: str = "") -> Button:
    result = Button(literal(text))
    result.setCursor(Qt.CursorShape.PointingHandCursor)
    result.setAutoDefault(False)
    result.clicked.connect(lambda: on_click())
    set_role(result, role)
    return result


class Tile(Button):
    """A large button with a title and a description."""

    def __init__(self, title: str, text: str, on_click: Callable[[], object], padding: int = 14) -> None:
        super().__init__()
        self._content = column(label(title, "strong"), label(text, "muted"), STRETCH, gap=2)
        self._content.setContentsMargins(16, padding, 16, padding)
        self.setLayout(self._content)
        self.setAccessibleName(title)
        self.setAccessibleDescription(text)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Preferred)
        self.clicked.connect(lambda: on_click())
        set_role(self, "tile")

    def sizeHint(self) -> QSize:
        return self._content.minimumSize()  # The real height follows from the width.


def _is_menu_shortcut(event: QKeyEvent) -> bool:
    return bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier) and event.key() in _MENU_KEYS


class LineEdit(QLineEdit):
    """Leaves the menus their shortcuts. The study's own Undo includes the typing."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setMinimumWidth(56)

    def event(self, event: QEvent) -> bool:
        claiming = event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent)
        if claiming and _is_menu_shortcut(cast(QKeyEvent, event)):
            event.ignore()
            return False
        return super().event(event)


class Choice(QComboBox):
    """A drop-down list that scrolling past does not change."""

    elision = Qt.TextElideMode.ElideRight

    def __init__(self, name: str, options: dict[str, str] | None = None) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.offer(options or {})

    def offer(self, options: dict[str, str]) -> None:
        self.clear()
        for key, text in options.items():
            self.addItem(text, key)

    def choose(self, key: str) -> None:
        self.setCurrentIndex(self.findData(key))

    def showPopup(self) -> None:
        """The list is as wide as its texts need, though the box may be narrower."""
        self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + _LIST_MARGINS, _WIDEST_LIST))
        super().showPopup()

    def appearance(self) -> QStyleOptionComboBox:
        """A text that is too long ends in an ellipsis, where Qt would cut through a letter."""
        option = QStyleOptionComboBox()
        self.initStyleOption(option)
        field = self.style().subControlRect(
            QStyle.ComplexControl.CC_ComboBox, option, QStyle.SubControl.SC_ComboBoxEditField, self
        )
        option.currentText = self.fontMetrics().elidedText(self.currentText(), self.elision, field.width())
        return option

    def paintEvent(self, _event: QPaintEvent) -> None:
        option, painter = self.appearance(), QStylePainter(self)
        with painter:
            painter.drawComplexControl(QStyle.ComplexControl.CC_ComboBox, option)
            painter.drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


def _fill(box: Box, items: tuple[Item, ...], gap: int, margin: int, even: bool) -> Box:
    box.setSpacing(gap)
    box.setContentsMargins(margin, margin, margin, margin)
    for item in items:
        if isinstance(item, QWidget):
            box.addWidget(item, int(even))
        elif isinstance(item, QLayout):
            box.addLayout(item, int(even))
        elif isinstance(item, int):
            box.addSpacing(item)
        elif item == STRETCH:
            box.addStretch(1)
    return box


def row(*items: Item, gap: int = GAP, margin: int = 0, even: bool = False) -> QHBoxLayout:
    return _fill(QHBoxLayout(), items, gap, margin, even)


def column(*items: Item, gap: int = GAP, margin: int = 0) -> QVBoxLayout:
    """Spare height goes to the charts in it, if it has any."""
    box = _fill(QVBoxLayout(), items, gap, margin, False)
    for position in range(box.count()):
        if _holds_chart(box.itemAt(position)):
            box.setStretch(position, 1)
    return box


def _holds_chart(item: QLayoutItem | None) -> bool:
    if item and (widget := item.widget()):
        return widget.objectName() == CANVAS or widget.findChild(QWidget, CANVAS) is not None
    inner = item and item.layout()
    return isinstance(inner, QLayout) and any(
        _holds_chart(inner.itemAt(each)) for each in range(inner.count())
    )


def panel(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def card(*items: Item, gap: int = 10, margin: int = 18) -> QFrame:
    frame = QFrame()
    frame.setObjectName("card")
    frame.setLayout(column(*items, gap=gap, margin=margin))
    return frame


class Scrolled(QScrollArea):
    def __init__(self, layout: QLayout) -> None:
        super().__init__()
        content = panel(layout)
        content.setObjectName("scrolled")
        self.setWidget(content)
        self.setWidgetResizable(True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.hasFocus() or event.key() not in _ARROWS:
            super().keyPressEvent(event)
        else:
            event.ignore()

    def focusNextPrevChild(self, forwards: bool) -> bool:
        moved = super().focusNextPrevChild(forwards)
        if moved and (focused := self.focusWidget()):
            self.reveal(focused)
        return moved

    def reveal(self, control: QWidget) -> None:
        self.ensureWidgetVisible(control, 0, 70)  # With its label and its help.


class Slot(QWidget):
    """A place whose content is rebuilt when the study changes. While empty, it takes no room."""

    def __init__(self) -> None:
        super().__init__()
        self._box = column()
        self._content: QWidget | None = None
        self.setLayout(self._box)
        self.hide()

    def fill(self, *items: Item, gap: int = GAP) -> None:
        if self._content:
            self._box.removeWidget(self._content)
            self._content.hide()
            self._content.deleteLater()
        self._content = panel(column(*items, gap=gap)) if any(item is not None for item in items) else None
        if self._content:
            self._box.addWidget(self._content)
            self._content.show()
        self.setHidden(self._content is None)


class Warnings(Slot):
    def __init__(self) -> None:
        super().__init__()
        self._texts: tuple[str, ...] = ()

    def tell(self, *texts: str) -> None:
        if texts != self._texts:
            self._texts = texts
            self.fill(warning_box(*texts))


def card_grid(cards: Sequence[QWidget]) -> QVBoxLayout:
    """Two to a row."""
    return column(*(row(*cards[first : first + 2], even=True) for first in range(0, len(cards), 2)))
