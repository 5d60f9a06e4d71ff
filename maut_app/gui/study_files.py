"""Opening, saving, closing and recovering studies, with a clear choice wherever work is at risk."""

import gc
import hashlib
import json
import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QLocale, QObject, QTimer, Signal
from PySide6.QtWidgets import QApplication, QWidget

from maut_app.core.errors import StudyError
from maut_app.core.files import read_bytes, write_atomically
from maut_app.core.language import tr
from maut_app.core.progress import Cancelled, checkpoint
from maut_app.core.shipped import read_shipped
from maut_app.gui.background import Refusal, Runner
from maut_app.gui.dialogs import CANCEL, ask, despite_errors, file_to_open, file_to_write, write_with_retries
from maut_app.gui.recovery import Origin, RecoveryFile, abandoned
from maut_app.gui.settings import note_recent

if TYPE_CHECKING:
    from maut_app.gui.document import Document
    from maut_app.study.solution import Solution

# Loaded while the start page shows, or before the first study does.
_HEAVY_MODULES = ("maut_app.study.solving", "maut_app.charts.drawing", "maut_app.gui.workspace")


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _warm_up() -> None:
    for name in _HEAVY_MODULES:
        checkpoint()
        if name not in sys.modules:
            import_module(name)
            gc.freeze()  # Or a full collection would walk these modules in the middle of a keystroke.


def _read(path: Path, shipped: bool = False) -> tuple["Solution", Origin]:
    _warm_up()
    from maut_app.core.numbers import use_locale
    from maut_app.study.file import MOST_MEGABYTES, from_bytes
    from maut_app.study.solving import solve_as_it_stands, with_ranges_written_in

    use_locale(QLocale().name())
    content = read_bytes(path, MOST_MEGABYTES)
    study = with_ranges_written_in(
        from_bytes(json.dumps(read_shipped(path)).encode() if shipped else content)
    )
    return solve_as_it_stands(study), Origin(path.absolute(), _digest(content))


class StudyFiles(QObject):
    document_changed = Signal()
    notice = Signal(str)
    closing = Signal()
    """The program is ending."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self.window = window
        self.document: Document | None = None
        self.opener = Runner(self, tr("Opening"))

    def start_up(self, path: Path | None) -> None:
        self.opener.start(_warm_up, on_refusal=lambda _: None)
        if not self._offer_recovery() and path:
            self.open(path)

    def open(self, path: Path | None = None) -> None:
        if path := path or file_to_open(self.window, tr("Open a study"), tr("Studies (*.json)")):
            self._load(path, self._opened)

    def open_copy(self, path: Path) -> None:
        """An example or a starter: it belongs to no file, and whoever opens it is new to it."""

        def show(solution: "Solution", _origin: Origin) -> None:
            self._show(solution, newcomer=True)

        self._load(path, show, shipped=True)

    def save(self, *, choose_name: bool = False) -> bool:
        from maut_app.study.file import to_bytes

        document = self.document
        if document is None or not despite_errors(self.window, document.faulty_drafts.values(), tr("Save")):
            return False
        path = document.origin.path if document.origin and not choose_name else None
        if path and document.origin and _changed_since(document.origin):
            copy, overwrite = tr("Save mine as a copy…"), tr("Overwrite their changes")
            text = tr(
                "Someone, or another program, changed it after you opened it. Saving over it would lose that."
            )
            choice = ask(
                self.window,
                tr("“{name}” has changed on disk.", name=path.name),
                text,
                (copy, overwrite, CANCEL),
            )
            if choice == CANCEL:
                return False
            path = path if choice == overwrite else None
        document.committing.emit()
        study = document.study
        content = to_bytes(study)
        path = write_with_retries(
            self.window,
            path,
            lambda: file_to_write(self.window, tr("Save the study"), document.title, {"json": tr("Study")}),
            lambda target: write_atomically(target, content),
        )
        if path:
            note_recent(path)
            document.mark_saved(study, Origin(path.absolute(), _digest(content)))
            self.notice.emit(tr("Saved {path}", path=path))
        return path is not None

    def close(self, reason: str = "") -> bool:
        """False if the user would rather keep working. Give a `reason` if they did not ask to close."""
        if not self._may_leave(reason):
            return False
        self._replace(None)
        return True

    def _may_leave(self, reason: str = "") -> bool:
        if self.document:
            self.document.committing.emit()
        if not (self.document and (self.document.modified or self.document.faulty_drafts)):
            return True
        save, discard = tr("Save"), tr("Don't save")
        headline = tr("Save the changes to “{title}”?", title=self.document.title)
        text = "\n\n".join(filter(None, (tr("If you don't, they will be lost."), reason)))
        choice = ask(self.window, headline, text, (save, discard, CANCEL))
        return choice == discard or (choice == save and self.save())

    def _load(self, path: Path, show: Callable[["Solution", Origin], None], *, shipped: bool = False) -> None:
        def failed(refusal: Refusal) -> None:
            if not isinstance(refusal, Cancelled):
                if not path.exists():
                    note_recent(path, exists=False)
                ask(self.window, tr("“{name}” could not be opened.", name=path.name), str(refusal))

        # The open study is let go only once the new one has loaded, and is read again if that meant saving.
        def loaded(result: tuple["Solution", Origin]) -> None:
            if not self._may_leave():
                return
            if _changed_since(result[1]):
                start(lambda again: show(*again))
            else:
                show(*result)

        def start(then: Callable[[tuple["Solution", Origin]], None]) -> None:
            self.opener.start(
                lambda: _read(path, shipped),
                lambda result: self._between_dialogs(lambda: then(result)),
                failed,
                patience=0.1,
            )

        start(loaded)

    def _between_dialogs(self, action: Callable[[], None]) -> None:
        """A dialog that was opened during the loading belongs to the study that is about to go."""
        if QApplication.activeModalWidget():
            QTimer.singleShot(50, self, lambda: self._between_dialogs(action))
        else:
            action()

    def _opened(self, solution: "Solution", origin: Origin) -> None:
        note_recent(origin.path)
        self._show(solution, origin)

    def _show(
        self,
        solution: "Solution",
        origin: Origin | None = None,
        recovery: RecoveryFile | None = None,
        newcomer: bool = False,
    ) -> None:
        from maut_app.gui.document import Document

        document = Document(self, solution, origin, recovery)
        if newcomer and len(solution.people) > 1:
            document.person_name = None
        self._replace(document)

    def _replace(self, document: "Document | None") -> None:
        old, self.document = self.document, document
        self.document_changed.emit()
        if old:
            old.close()
            old.deleteLater()

    def _offer_recovery(self) -> bool:
        recover, discard, later = tr("Recover it"), tr("Discard it"), tr("Decide next time")
        chosen: RecoveryFile | None = None
        for file in abandoned():
            title, _ = file.about()
            when = QLocale().toString(file.written, QLocale.FormatType.ShortFormat)  # type: ignore[call-overload]
            text = tr(
                "The program stopped before “{title}” was saved. Every change and answer up to {when} was "
                "kept.",
                title=title,
                when=when,
            )
            choice = (
                later
                if chosen
                else ask(self.window, tr("Recover your unsaved work?"), text, (recover, discard, later))
            )
            if choice == recover:
                chosen = file
            elif choice == discard:
                file.discard()
            else:
                file.release()
        if recovery := chosen:
            self._load(recovery.path, lambda solution, _: self._show(solution, recovery.about()[1], recovery))
        return chosen is not None


def _changed_since(origin: Origin) -> bool:
    """A file that has gone has no changes to lose."""
    from maut_app.study.file import MOST_MEGABYTES

    try:
        return _digest(read_bytes(origin.path, MOST_MEGABYTES)) != origin.digest
    except StudyError:
        return origin.path.is_file()
