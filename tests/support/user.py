"""Drives the real window by clicks and keys, finding controls by the words that a person sees or hears."""

import time

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QTextDocumentFragment
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QFileDialog,
    QLabel,
    QLineEdit,
    QListView,
    QMessageBox,
    QWidget,
)

from maut_app.core.language import tr
from maut_app.gui.background import Runner
from maut_app.gui.widgets.chart_view import ChartView

Key, Ctrl = Qt.Key, Qt.KeyboardModifier.ControlModifier
ANSWER_KEYS = {"left": Key.Key_Left, "right": Key.Key_Right, "indifferent": Key.Key_Down}


def visible(root, kind):
    return [each for each in root.findChildren(kind) if each.isVisible()]


def press_button(root, text, number=0):
    found = [each for each in visible(root, QAbstractButton) if text in (each.text(), each.accessibleName())]
    assert found, (
        f"No {text!r} among "
        f"{[each.text() or each.accessibleName() for each in visible(root, QAbstractButton)]}"
    )
    assert found[number].isEnabled(), f"{text!r} is disabled"
    QTest.mouseClick(found[number], Qt.MouseButton.LeftButton)


def choose_file(dialog, path):
    dialog.setOption(QFileDialog.Option.DontConfirmOverwrite)
    dialog.findChild(QListView, "listView").clearSelection()  # It would count before the typed name.
    name = dialog.findChild(QLineEdit, "fileNameEdit")
    name.setText(str(path))
    QTest.keyClick(name, Key.Key_Return)


class User:
    def __init__(self, window):
        self.window = window
        self.dialogs = []
        """The text of every message box so far."""
        self.failures = []
        self._replies, self._handled = [], []
        self._watch = QTimer(interval=10, timeout=self._reply)
        self._watch.start()

    @property
    def document(self):
        return self.window.files.document

    @property
    def step(self):
        return self.window.workspace.step

    def will(self, *replies):
        """Replies to the coming dialogs: a button's text, a path, or a function of the dialog."""
        self._replies += replies
        return self

    def ignore_dialogs(self, ignoring):
        """While someone else answers them."""
        self._watch.stop() if ignoring else self._watch.start()

    def _reply(self):
        dialog = QApplication.activeModalWidget()
        if dialog is None or any(dialog is each for each in self._handled):
            return
        self._handled.append(dialog)
        if isinstance(dialog, QMessageBox):
            self.dialogs.append(
                QTextDocumentFragment.fromHtml(dialog.text() + dialog.informativeText()).toPlainText()
            )
        try:
            assert self._replies, f"Unexpected dialog: {dialog.windowTitle()} {self.dialogs[-1:]}"
            reply = self._replies.pop(0)
            if callable(reply):
                reply(dialog)
            elif isinstance(dialog, QFileDialog):
                choose_file(dialog, reply)
            else:
                press_button(dialog, reply)
        except Exception as error:
            self.failures.append(error)
            dialog.reject()

    def leave(self):
        self._replies = [tr("Don't save")]
        self.window.close()
        self._watch.stop()

    def settle(self):
        deadline = time.monotonic() + 60
        while True:
            QApplication.processEvents()
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
            if not any(runner.busy for runner in self.window.findChildren(Runner)):
                break
            assert time.monotonic() < deadline, "Background work did not end"
            time.sleep(0.003)
        if not self.window.isActiveWindow() and self.window.isVisible():
            self.window.activateWindow()
        QApplication.processEvents()
        if self.failures:
            raise self.failures.pop()
        assert not self._replies, f"No dialog came for {self._replies}"

    def open(self, path):
        self.will(path).press(Key.Key_O, Ctrl)

    def click(self, text, number=0):
        press_button(self.window, text, number)
        self.settle()

    def press(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        QTest.keyClick(QApplication.focusWidget() or self.window, key, modifier)
        self.settle()

    def control(self, name, kind=QWidget, number=0):
        found = [each for each in visible(self.window, kind) if each.accessibleName() == name]
        assert found, f"No {name!r} among {[each.accessibleName() for each in visible(self.window, kind)]}"
        return found[number]

    def field(self, name, number=0):
        return self.control(name, QLineEdit, number)

    def type(self, name, text, unit=None, number=0):
        field = self.field(name, number)
        field.setFocus()
        QTest.keyClick(field, Key.Key_A, Ctrl)
        QTest.keyClicks(field, text) if text else QTest.keyClick(field, Key.Key_Delete)
        self.settle()
        if unit:
            self.pick(f"{name}: unit", unit, number)

    def pick(self, name, text, number=0):
        choice = self.control(name, QComboBox, number)
        row = choice.findText(text, Qt.MatchFlag.MatchStartsWith)
        assert row >= 0, f"No {text!r} in {name!r}"
        choice.setFocus()
        QTest.keyClick(choice, Key.Key_Space)
        choice.view().setCurrentIndex(choice.model().index(row, 0))
        QTest.keyClick(choice.view(), Key.Key_Return)
        self.settle()

    def tab(self, text):
        tabs = self.window.workspace.page.tabs
        row = [tabs.tabText(each) for each in range(tabs.count())].index(text)
        QTest.mouseClick(tabs, Qt.MouseButton.LeftButton, pos=tabs.tabRect(row).center())
        self.settle()

    def sees(self):
        return "\n".join(each.text() for each in visible(self.window, QLabel)).replace(
            "\N{NO-BREAK SPACE}", " "
        )

    def charts(self):
        return [view.chart for view in visible(self.window, ChartView)]

    def question(self):
        """The two lotteries on the screen, or None."""
        panel = getattr(self.window.workspace.page, "question", None)
        if panel is None or not panel.isVisible():
            return None
        return type("Shown", (), {"left": panel.left.lottery, "right": panel.right.lottery})

    def answer(self, respondent, most=200):
        """Answer by the arrow keys while this page asks. Gives the number of answers."""
        count = 0
        while count < most and (question := self.question()):
            self.press(ANSWER_KEYS[respondent.choose(question)])
            count += 1
        return count
