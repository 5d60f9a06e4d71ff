"""A window that needs no mouse."""

from collections.abc import Callable, Iterator

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QLayout, QMainWindow, QScrollArea, QScrollBar, QWidget

from maut_app.gui.widgets.basics import Scrolled

_PAGING: dict[int, QScrollBar.SliderAction] = {
    Qt.Key.Key_PageDown: QScrollBar.SliderAction.SliderPageStepAdd,
    Qt.Key.Key_PageUp: QScrollBar.SliderAction.SliderPageStepSub,
}


class KeyboardWindow(QMainWindow):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        # In a grid, Tab itself goes from cell to cell.
        self.on_keys("Ctrl+Tab", lambda: self.focusNextPrevChild(True))
        self.on_keys("Ctrl+Shift+Tab", lambda: self.focusNextPrevChild(False))

    def on_keys(self, keys: QKeySequence.StandardKey | str, run: Callable[[], object]) -> None:
        QShortcut(QKeySequence(keys), self).activated.connect(run)

    def focusNextPrevChild(self, forwards: bool) -> bool:
        """Tab moves in reading order.

        Qt's own order is that of creation, which rebuilding a part upsets. It also jumps to a page's focus
        proxy, and so never reaches the controls before that.
        """
        widgets = [*_shown(self.centralWidget()), *_shown(self.statusBar())][:: 1 if forwards else -1]
        present: QWidget | None = self.focusWidget()
        has_gone = present is not None and not present.isVisibleTo(self)
        while present and present not in widgets:
            present = present.parentWidget()
        if has_gone and present and not present.focusProxy():
            # Qt asks this when it hides the control. On the next one, a second Enter might remove something.
            present.setFocus()
            return True
        after = widgets.index(present) + 1 if present else 0
        control = next(filter(_takes_tab, widgets[after:] + widgets[:after]), None)
        if control is None:
            return False
        control.setFocus(Qt.FocusReason.TabFocusReason if forwards else Qt.FocusReason.BacktabFocusReason)
        for each in widgets:
            if isinstance(each, Scrolled) and each.isAncestorOf(control):
                each.reveal(control)
        return True

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Page Up and Page Down scroll the widest part, which may hold nothing that Tab can reach."""
        if event.key() not in _PAGING:
            super().keyPressEvent(event)
        elif areas := [each for each in _shown(self.centralWidget()) if isinstance(each, QScrollArea)]:
            max(areas, key=QWidget.width).verticalScrollBar().triggerAction(_PAGING[event.key()])


def _takes_tab(widget: QWidget) -> bool:
    return (
        bool(widget.focusPolicy() & Qt.FocusPolicy.TabFocus)
        and widget.isEnabled()
        and not widget.focusProxy()
    )


def _shown(part: QWidget | QLayout | None) -> Iterator[QWidget]:
    if isinstance(part, QLayout):
        for item in filter(None, map(part.itemAt, range(part.count()))):
            yield from _shown(item.widget() or item.layout())
    elif part and not part.isHidden():
        yield part
        yield from _shown(part.widget() if isinstance(part, QScrollArea) else part.layout())
