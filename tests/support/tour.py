"""A newcomer's way from the start page to a written report, by keys alone, noting every flaw on the way.

    python -m tests.support.tour [--full] [--dark] [--pictures FOLDER] [FILE or TOOL ...]

It prints the flaws. Without names it takes every starter, example and tool.
MAUT_LANGUAGE and QT_SCALE_FACTOR apply.
"""

import argparse
import os
import sys
import tempfile
from pathlib import Path

from pypdf import PdfReader
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QTabBar

from maut_app.core.language import language, tr
from maut_app.gui.background import Runner
from maut_app.gui.language import speak
from maut_app.gui.pages.assumptions import TRY_RANGES
from maut_app.gui.settings import note_recent
from maut_app.gui.start_page import STARTER, examples, starters
from maut_app.gui.steps import Step
from maut_app.gui.style import apply_style, choose_appearance
from maut_app.gui.tools.catalogue import tools
from maut_app.gui.tools.tool import ToolWindow
from maut_app.gui.window import MainWindow
from tests.support.flaws import SCREEN, english_in, flaws_of, name_of, press_tab
from tests.support.people import Person, Respondent
from tests.support.user import Ctrl, Key, User, visible

STUDIES = {each.path.stem: each for each in (*starters(), *examples())}
TOOLS = {each.window.partition(":")[2].removesuffix("Window").lower(): each for each in tools()}
_RECENT = (
    "Bombas de resfriamento 2026, final",
    "Prensa hidráulica 2, nova versão",
    "Alimentador norte, orçamento 2",
)
_FEWER_STEPS = (Step.PROBLEM, Step.TRADE_OFF, Step.UTILITIES, Step.RANKING)
_NEUTRAL = Person("additive", lambda *scaled: sum(scaled) / len(scaled))


class Tour:
    def __init__(self, user, folder, *, full=False, pictures=None):
        """A full tour gives the whole interview, takes up each offer, and opens every tab and dialog."""
        self.user, self.folder, self.full, self.pictures = user, folder, full, pictures
        self.flaws, self.views = [], 0
        self._name, self._taken = "start", set()

    @property
    def window(self):
        return next(iter(visible(self.user.window, ToolWindow)), self.user.window)

    def settle(self):
        self.user.settle()
        self.window.activateWindow()
        QApplication.processEvents()

    def key(self, *keys):
        self.settle()
        QTest.keyClick(self.window.focusWidget() or self.window, *keys)
        self.settle()

    def offers(self, text):
        return any(name_of(each) == text for each in visible(self.window, QAbstractButton))

    def reach(self, name):
        seen = []
        while name_of(focused := self.window.focusWidget()) != name:
            assert seen.count(focused) < 2, f"Tab does not reach {name!r} among {list(map(name_of, seen))}"
            seen.append(focused)
            press_tab(self.window)

    def press(self, name, *replies):
        self.reach(name)
        self.settle()
        self.user.will(*replies)
        QTest.keyClick(self.window.focusWidget(), Key.Key_Space)
        self.settle()

    def look(self, place):
        self.settle()
        self._examine(self.window, place)

    def look_at_dialog(self, place):
        """A reply for the dialog, which closes it."""

        def reply(dialog):
            for runner in dialog.findChildren(Runner):
                runner.finish()
            dialog.activateWindow()
            QApplication.processEvents()
            self._examine(dialog, place)
            dialog.reject()

        return reply

    def _examine(self, window, place):
        self.views += 1
        self.flaws += [f"{self._name}, {place}: {flaw}" for flaw in flaws_of(window)]
        if self.pictures:
            window.grab().save(str(self.pictures / f"{self.views:03} {self._name} {place}.png"))

    def look_at_tabs(self, place, on_each=lambda: None):
        tabs = next(iter(visible(self.window, QTabBar)), None) if self.full else None
        numbers = [each for each in range(tabs.count()) if tabs.isTabVisible(each)] if tabs else [None]
        for number in numbers:
            if tabs:
                self.turn_to(tabs, number)
            on_each()
            self.look(f"{place} {tabs.tabText(number)}" if tabs else place)
        if tabs:
            self.turn_to(tabs, numbers[0])

    def turn_to(self, tabs, number):
        for _ in range(tabs.count()):
            if tabs.currentIndex() != number:
                self.reach(name_of(tabs))
                self.key(Key.Key_Right if tabs.currentIndex() < number else Key.Key_Left)
        assert tabs.currentIndex() == number

    def export(self):
        path = self.folder / f"{self._name}.pdf"
        self.settle()
        self.user.will(path)
        QTest.keyClick(self.window.focusWidget(), Key.Key_E, Ctrl)
        self.settle()
        pages = PdfReader(path).pages
        text = "\n".join(page.extract_text() for page in (pages if self.full else pages[:1]))
        assert len(text) > 500
        self.flaws += [f"{self._name}, report: English: {line}" for line in english_in(text.splitlines())]

    def start_page(self):
        self.look("page")
        if self.window.centralWidget().verticalScrollBar().isVisible():
            self.flaws.append("The start page scrolls")

    def study(self, name):
        self._name, user, shipped = name, self.user, STUDIES[name]
        self._taken.clear()
        self.press(tr("New study") if shipped.path == STARTER else shipped.title)
        for step in Step if self.full or shipped.path == STARTER else _FEWER_STEPS:
            if user.step != step:
                self.press(step)
            self._do(step)
            self.look_at_tabs(step, self._take_up_offers)
        self.export()
        if user.document.modified:
            user.will(tr("Don't save"))
        user.press(Key.Key_W, Ctrl)

    def _do(self, step):
        actions = [tr("Find the plans"), tr("Start the interview") if self.full else tr("Short of time?")]
        for action in filter(self.offers, actions):
            self.look(f"{step} before")
            self.press(action)
        if self.user.question():
            self.look(f"{step} question")
            self.user.answer(Respondent(_NEUTRAL, self.user.document.study), most=200 if self.full else 3)

    def _take_up_offers(self):
        offers = [tr("Use the suggested settings"), TRY_RANGES, tr("Use these goals"), tr("Add a scenario")]
        for offer in filter(self.offers, offers if self.full else ()):
            if offer not in self._taken:
                self._taken.add(offer)
                self.press(offer)
        for opener in filter(
            self.offers, [tr("Review answers…"), tr("Fill in from an event log…")] if self.full else ()
        ):
            if opener not in self._taken:
                self._taken.add(opener)
                self.press(opener, self.look_at_dialog(opener))

    def tool(self, name):
        self._name, tool = name, TOOLS[name]
        self.press(tool.decision["title"] if tool.decision else tool.title)
        self.look("empty")
        if self.full and self.offers(paste := tr("Paste from a spreadsheet")):
            QApplication.clipboard().setText("A;B\n1,5;2\n3;4\n")
            self.press(paste, self.look_at_dialog("paste"))
        self._try_example()
        self.look_at_tabs("example", self._try_example)
        self.export()
        self.key(Key.Key_W, Ctrl)
        assert self.window is self.user.window

    def _try_example(self):
        if self.offers(tr("Try an example")):
            self.press(tr("Try an example"))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=[*STUDIES, *TOOLS])
    parser.add_argument("--full", action="store_true")
    parser.add_argument("--dark", action="store_true")
    parser.add_argument("--pictures", type=Path)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(QT_QPA_PLATFORM="offscreen", MAUT_HOME=folder)
        application = QApplication([])
        speak(application, language())
        apply_style(application)
        choose_appearance("dark" if options.dark else "light")
        for name in _RECENT:
            note_recent(Path(folder, f"{name}.json"))
        window = MainWindow()
        window.resize(SCREEN)
        window.show()
        tour = Tour(User(window), Path(folder), full=options.full, pictures=options.pictures)
        try:
            tour.start_page()
            for name in options.names:
                tour.study(name) if name in STUDIES else tour.tool(name)
        finally:
            tour.user.leave()
            print(*tour.flaws, f"{len(tour.flaws)} flaws in {tour.views} views", sep="\n")
    return bool(tour.flaws)


if __name__ == "__main__":
    sys.exit(main())
