"""A seeded storm of clicks, keys, edits, undos and cancels, which seldom waits for the window."""

import random

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QFileDialog,
    QLineEdit,
    QMessageBox,
    QSlider,
    QTabBar,
    QTableView,
)
from shiboken6 import isValid

from maut_app.core.language import LANGUAGES, tr
from maut_app.core.resources import resource
from maut_app.gui.background import Runner
from maut_app.gui.rail import StepButton
from tests.support.user import Ctrl, Key, choose_file, visible

SENSIBLE = ("1", "2", "0.5", "12", "35", "90", "400", "2,5", "7500")
WILD = ("", "0", "-3", "1e12", "1e-9", "1,500", "100", "abc", "<b>&x</b>", "=1+1", "{x} $a$", "1;2;3")
KEYS = (Key.Key_Left, Key.Key_Right, Key.Key_Down, Key.Key_Tab, Key.Key_Backspace, Key.Key_Delete)
PASTED = "Name\tCost\tDowntime\nMend\t10\t5\nRenew\t20\t1\n"


class Storm:
    def __init__(self, user, seed, folder):
        self.user, self.random, self.folder = user, random.Random(seed), folder
        self.log = []
        self._ends = {*LANGUAGES.values(), tr("&Quit"), tr("&Close study")}
        self._in_dialog = set()
        self._watch = QTimer(interval=5, timeout=self._answer_dialog)

    def blow(self, moves):
        weights = {
            self._click: 30,
            self._step: 10,
            self._type: 18,
            self._pick: 7,
            self._tab: 7,
            self._key: 12,
            self._cell: 4,
            self._menu: 2,
            self._travel: 8,
            self._cancel: 4,
        }
        QApplication.clipboard().setText(PASTED)
        self.user.ignore_dialogs(True)
        self._watch.start()
        try:
            for _ in range(moves):
                (move,) = self.random.choices(list(weights), list(weights.values()))
                move(
                    self.random.choice([each for each in QApplication.topLevelWidgets() if each.isVisible()])
                )
                QApplication.processEvents()
                QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
                if self.random.random() < 0.3:
                    QTest.qWait(15)
            self._calm()
        finally:
            self._watch.stop()
            self.user.ignore_dialogs(False)

    def _calm(self):
        for _ in range(3):  # A cancel may start other work, or open a dialog.
            self._cancel(self.user.window, everything=True)
            QTest.qWait(20)
        self.user.settle()

    def _any(self, root, kind, wanted=lambda _: True):
        found = [each for each in visible(root, kind) if each.isEnabled() and wanted(each)]
        if not found:
            return None
        chosen = self.random.choice(found)
        self.log.append(
            f"{type(chosen).__name__} {chosen.accessibleName() or getattr(chosen, 'text', str)()}"
        )
        return chosen

    def _click(self, root):
        def wanted(each):
            return not isinstance(each, StepButton) and each.text() not in self._ends

        if button := self._any(root, QAbstractButton, wanted):
            QTest.mouseClick(button, Qt.MouseButton.LeftButton)

    def _step(self, _root):
        if button := self._any(self.user.window, StepButton):
            QTest.mouseClick(button, Qt.MouseButton.LeftButton)

    def _text(self):
        self.log.append(repr(text := self.random.choice(SENSIBLE if self.random.random() < 0.7 else WILD)))
        return text

    def _type(self, root):
        if field := self._any(root, QLineEdit):
            field.setFocus()
            field.selectAll()
            for letter in self._text() or [Key.Key_Delete]:
                if isValid(field) and field.isEnabled():
                    QTest.keyClick(field, letter)

    def _pick(self, root):
        if choice := self._any(root, QComboBox):
            QTest.keyClick(choice, self.random.choice((Key.Key_Up, Key.Key_Down, Key.Key_End)))

    def _tab(self, root):
        if tabs := self._any(root, QTabBar):
            place = tabs.tabRect(self.random.randrange(tabs.count())).center()
            QTest.mouseClick(tabs, Qt.MouseButton.LeftButton, pos=place)
            self.log.append(tabs.tabText(tabs.currentIndex()))

    def _key(self, root):
        target = self._any(root, QSlider) or root.focusWidget() or root
        for key in self.random.choices(KEYS, k=self.random.randint(1, 4)):
            if isValid(target) and target.isVisible():
                self.log.append(key.name)
                QTest.keyClick(target, key)

    def _cell(self, root):
        if (table := self._any(root, QTableView)) and (model := table.model()).rowCount():
            table.setFocus()
            row, column = (self.random.randrange(size) for size in (model.rowCount(), model.columnCount()))
            table.setCurrentIndex(model.index(row, column))
            QTest.keyClick(table, Key.Key_F2)
            if editors := visible(table, QLineEdit):
                editors[0].setText(self._text())
                QTest.keyClick(editors[0], Key.Key_Return)
            else:
                QTest.keyClick(table, self.random.choice((Key.Key_C, Key.Key_V)), Ctrl)

    def _menu(self, _root):
        actions = self.user.window.menuBar().findChildren(QAction)
        usable = [each for each in actions if each.isEnabled() and each.text() not in self._ends]
        self.log.append(f"menu {(action := self.random.choice(usable)).text()}")
        action.trigger()

    def _travel(self, _root):
        wanted = tr("&Undo" if self.random.random() < 0.65 else "&Redo")
        for action in self.user.window.menuBar().findChildren(QAction):
            if action.text().startswith(wanted):
                self.log.append(action.text())
                action.trigger()
                return

    def _cancel(self, root, everything=False):
        """What the status bar's Cancel does, without waiting for it to show."""
        for runner in root.findChildren(Runner):
            if isValid(runner) and runner.busy and runner.activity != tr("Autosaving"):
                self.log.append(f"cancel {runner.activity}")
                runner.cancel()
                if not everything:
                    return

    def _answer_dialog(self):
        dialog = QApplication.activeModalWidget()
        if dialog is None or dialog in self._in_dialog:
            return
        self._in_dialog.add(dialog)
        # By a timer of its own, since this one is silent until the handler returns.
        QTimer.singleShot(0, lambda: self._use_dialog(dialog))

    def _use_dialog(self, dialog):
        try:
            if not isValid(dialog):
                return
            self.log.append(f"dialog {dialog.windowTitle()}")
            if isinstance(dialog, QFileDialog):
                self._choose_file(dialog)
            elif isinstance(dialog, QMessageBox):
                self._click(dialog)
            else:
                for _ in range(self.random.randint(0, 6)):
                    if isValid(dialog) and dialog.isVisible():
                        self.random.choice((self._click, self._type, self._pick, self._tab))(dialog)
        finally:
            self._in_dialog.discard(dialog)
            if isValid(dialog) and dialog.isVisible():
                dialog.reject()

    def _choose_file(self, dialog):
        if dialog.acceptMode() == QFileDialog.AcceptMode.AcceptSave:
            path = self.folder / f"written-{len(self.log)}.{dialog.defaultSuffix()}"
        elif dialog.fileMode() == QFileDialog.FileMode.Directory:
            path = self.folder
        else:
            path = self.random.choice(sorted([*resource("samples").iterdir(), *self.folder.glob("*.json")]))
        self.log.append(path.name)
        choose_file(dialog, path)
