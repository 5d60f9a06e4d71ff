"""What the tour cannot see: where the keyboard goes next, and the keys that every tool shares."""

import pytest
from PySide6.QtWidgets import QApplication

from maut_app.gui.tools.catalogue import tools
from maut_app.gui.widgets.basics import Scrolled
from tests.support.user import Ctrl, Key, visible


def test_the_keyboard_stays_on_the_page_when_its_button_is_rebuilt(user):
    for text in ("New study", "Ranking", "Use the suggested settings"):
        user.click(text)
    assert user.window.workspace.page.isAncestorOf(QApplication.focusWidget())


def test_a_second_enter_after_a_button_has_gone_changes_nothing(user):
    for text in ("New study", "Ranking"):
        user.click(text)
    user.tab("Goals")
    user.click("Use these goals")
    with_goals = user.document.study
    user.press(Key.Key_Return)
    assert user.document.study is with_goals


def test_page_down_scrolls_while_the_keyboard_is_outside_what_scrolls(user):
    for text in ("New study", "Trade-off"):
        user.click(text)
    (area,) = visible(user.window, Scrolled)
    assert not area.isAncestorOf(QApplication.focusWidget())
    user.press(Key.Key_PageDown)
    assert area.verticalScrollBar().value() > 0


@pytest.mark.parametrize("tool", tools(), ids=lambda tool: tool.title)
def test_every_tool_opens_a_file_by_the_same_keys(user, tool):
    window = tool.open(user.window.files)
    user.settle()
    window.activateWindow()
    QApplication.processEvents()
    parents = []
    user.will(lambda dialog: (parents.append(dialog.parentWidget().window()), dialog.reject()))
    user.press(Key.Key_O, Ctrl)
    assert parents == [window]
