"""The main window: menus around either the start page or an open study."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QMargins, QSize
from PySide6.QtGui import QAction, QActionGroup, QCloseEvent, QKeySequence
from PySide6.QtWidgets import QMenu

from maut_app.core.language import LANGUAGES, language, tr
from maut_app.gui.dialogs import ask
from maut_app.gui.language import remember, start_again
from maut_app.gui.merging import merge_copies
from maut_app.gui.settings import recent_files
from maut_app.gui.start_page import STARTER, StartPage, examples, starters
from maut_app.gui.status import StatusBar
from maut_app.gui.study_files import StudyFiles
from maut_app.gui.style import APPEARANCES, appearance, choose_appearance
from maut_app.gui.tools.catalogue import tools
from maut_app.gui.widgets.basics import literal
from maut_app.gui.widgets.keyboard import KeyboardWindow
from maut_app.version import PRODUCT, VERSION

if TYPE_CHECKING:
    from maut_app.gui.workspace import Workspace

Key = QKeySequence.StandardKey

_LARGEST_AT_START = QSize(1440, 900)
_WINDOW_FRAME = QMargins(0, 32, 0, 0)


class MainWindow(KeyboardWindow):
    def __init__(self) -> None:
        super().__init__()
        self.files = StudyFiles(self)
        self.workspace: Workspace | None = None
        self._study_actions: list[QAction] = []
        self._status = StatusBar(self)
        self.setStatusBar(self._status)
        self._status.follow(self.files.opener)
        self._build_menus()
        self.files.notice.connect(self._status.tell)
        self.files.document_changed.connect(self._show_document)
        self._show_document()
        self.setMinimumSize(940, 500)
        self.resize(self.screen().availableSize().shrunkBy(_WINDOW_FRAME).boundedTo(_LARGEST_AT_START))

    def _build_menus(self) -> None:
        files, bar = self.files, self.menuBar()
        menu = bar.addMenu(tr("&File"))
        new = menu.addMenu(tr("&New study"))
        for starter in starters():
            keys = Key.New if starter.path == STARTER else ""
            self._add(new, literal(starter.title), keys, partial(files.open_copy, starter.path))
        self._add(menu, tr("&Open…"), Key.Open, files.open)
        self._recent = menu.addMenu(tr("Open &recent"))
        self._recent.aboutToShow.connect(self._list_recent)
        shipped = menu.addMenu(tr("Open an e&xample"))
        for example in examples():
            shipped.addAction(literal(example.title), partial(files.open_copy, example.path))
        self._add(
            menu, tr("&Merge answers from a copy…"), "", partial(merge_copies, self, files), needs_study=True
        )
        menu.addSeparator()
        self._add(menu, tr("&Save"), Key.Save, files.save, needs_study=True)
        self._add(
            menu, tr("Save &as…"), "Ctrl+Shift+S", lambda: files.save(choose_name=True), needs_study=True
        )
        self._add(
            menu, tr("&Export the report…"), "Ctrl+E", lambda: self._open().export_report(), needs_study=True
        )
        menu.addSeparator()
        self._add(menu, tr("&Close study"), "Ctrl+W", files.close, needs_study=True)
        self._add(menu, tr("&Quit"), "Ctrl+Q", self.close)

        menu = bar.addMenu(tr("&Edit"))
        self._undo = self._add(menu, tr("&Undo"), Key.Undo, lambda: self._open().document.undo())
        self._redo = self._add(menu, tr("&Redo"), Key.Redo, lambda: self._open().document.redo())
        self._redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])

        menu = bar.addMenu(tr("&View"))
        self._add(menu, tr("&Next step"), "Ctrl+PgDown", lambda: self._open().turn(1), needs_study=True)
        self._add(menu, tr("&Previous step"), "Ctrl+PgUp", lambda: self._open().turn(-1), needs_study=True)
        self._add(menu, tr("Start or end a &workshop"), "F5", self._toggle_workshop, needs_study=True)
        menu.addSection(tr("Appearance"))
        group = QActionGroup(self)
        for name, text in APPEARANCES.items():
            action = menu.addAction(text, partial(choose_appearance, name))
            action.setCheckable(True)
            action.setChecked(name == appearance())
            group.addAction(action)
        menu.addSection(tr("Language"))
        self._languages = {
            name: menu.addAction(text, partial(self._change_language, name))
            for name, text in LANGUAGES.items()
        }
        group = QActionGroup(self)
        for action in self._languages.values():
            action.setCheckable(True)
            group.addAction(action)
        self._languages[language()].setChecked(True)

        menu = bar.addMenu(tr("&Tools"))
        for tool in tools():
            menu.addAction(f"{literal(tool.title)}…", partial(tool.open, files))
        menu.menuAction().setVisible(not menu.isEmpty())

        menu = bar.addMenu(tr("&Help"))
        self._add(menu, tr("&How it works"), "F1", self._help)
        menu.addAction(tr("&About"), self._about)

    def _add(
        self, menu: QMenu, text: str, keys: Key | str, run: Callable[[], object], *, needs_study: bool = False
    ) -> QAction:
        action = menu.addAction(text)
        action.setShortcut(QKeySequence(keys))
        action.triggered.connect(lambda: run())
        if needs_study:
            self._study_actions.append(action)
        return action

    def _open(self) -> "Workspace":
        assert self.workspace, "These actions are disabled while no study is open."
        return self.workspace

    def _list_recent(self) -> None:
        self._recent.clear()
        for path in recent_files():
            self._recent.addAction(literal(str(path)), partial(self.files.open, path))
        if self._recent.isEmpty():
            self._recent.addAction(tr("None yet")).setEnabled(False)

    def _show_document(self) -> None:
        if self.workspace:
            self.workspace.stop()
        self.workspace = None
        self._status.clearMessage()
        if document := self.files.document:
            from maut_app.gui.workspace import Workspace  # Heavy, and the start page does without it.

            self.workspace = Workspace(document, self._status)
            self.workspace.save_wanted.connect(self.files.save)
            document.changed.connect(self._show_state)
            document.drafts_changed.connect(self._show_state)
        content = self.workspace or StartPage(self.files, self._change_language)
        self.setCentralWidget(content)
        content.setFocus()
        self._show_state()

    def _show_state(self) -> None:
        document = self.files.document
        self.setWindowTitle(
            f"{document.title.replace('[*]', '[*][*]')}[*] – {PRODUCT}" if document else PRODUCT
        )
        self.setWindowModified(bool(document and document.modified))
        for action in self._study_actions:
            action.setEnabled(document is not None)
        history = (document.undos, document.redos) if document else ([], [])
        verbs = (tr("&Undo"), tr("&Redo"))
        for action, verb, changes in zip((self._undo, self._redo), verbs, history, strict=True):
            action.setEnabled(bool(changes))
            action.setText(f"{verb} {literal(changes[-1].label)}" if changes else verb)
        if document and document.faulty_drafts:
            self._undo.setEnabled(True)
            self._undo.setText(tr("&Undo the typing"))

    def _toggle_workshop(self) -> None:
        from maut_app.gui.interview.workshop import Workshop

        Workshop.of(self._open().document).toggle(self)

    def _change_language(self, name: str) -> None:
        self._languages[language()].setChecked(True)
        document = self.files.document
        if name == language() or not self.files.close(tr("The program restarts to change its language.")):
            return
        remember(name)
        path = document.origin.path if document and document.origin else None
        if start_again(name, path):
            self.close()
            return
        if path:
            self.files.open(path)
        ask(self, tr("The program could not restart."), tr("The language changes when you next open it."))

    def _help(self) -> None:
        from maut_app.gui.help import show_help

        show_help(self)

    def _about(self) -> None:
        text = tr(
            "Maintenance decisions by multiattribute utility and PROMETHEE.\n\nThe inspection model and "
            "the interview follow Ferreira (2008). Built with Qt for Python. The typeface is Inter, under "
            "the SIL Open Font License."
        )
        terms = tr(
            "Free software under the MIT licence. The Portuguese translation was written by a language model."
        )
        ask(self, f"{PRODUCT} {VERSION}", f"{text}\n\n{terms}")

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self.files.close())
        if event.isAccepted():
            self.files.closing.emit()
            self.files.opener.close()
