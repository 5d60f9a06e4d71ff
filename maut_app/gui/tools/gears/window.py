"""Gear diagnosis: from dropped files to a library and verdicts."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtCore import QEvent
from PySide6.QtGui import QCloseEvent, QKeySequence
from PySide6.QtWidgets import QStackedLayout, QTabBar

from maut_app.core.language import tr
from maut_app.evidence.gears.case import Case
from maut_app.evidence.gears.files import FILE_KINDS
from maut_app.evidence.gears.library import Library
from maut_app.evidence.gears.library_file import SUFFIX, save_library
from maut_app.evidence.gears.setup import Setup, SetupError
from maut_app.gui.dialogs import (
    CANCEL,
    ask,
    file_to_open,
    file_to_write,
    files_to_open,
    folder_to_open,
    write_with_retries,
)
from maut_app.gui.study_files import StudyFiles
from maut_app.gui.tools.gears.accuracy_view import AccuracyView
from maut_app.gui.tools.gears.diagnosis_view import DiagnosisView
from maut_app.gui.tools.gears.first_steps import ask_for_records, ask_for_references
from maut_app.gui.tools.gears.library_view import LibraryView
from maut_app.gui.tools.gears.settings_view import SettingsView
from maut_app.gui.tools.tool import ToolWindow
from maut_app.gui.widgets.basics import (
    STRETCH,
    Item,
    Slot,
    button,
    column,
    label,
    panel,
    row,
    show_text,
)
from maut_app.narrative import gears as words
from maut_app.report.gears import gear_report

Step = Callable[[Case], Case]

_PURPOSE = tr("Drop in a gearbox's vibration records, and see which known condition each is nearest to.")
_DIAGNOSIS, _LIBRARY, _ACCURACY, _SETTINGS = range(4)


class GearWindow(ToolWindow):
    def __init__(self, files: StudyFiles) -> None:
        super().__init__(files, words.TITLE, _PURPOSE)
        self.case, self._unsaved = Case(), False
        self._steps: list[Step] = []
        """Those under way. A new job supersedes the last, so it takes them over."""
        self._stuck: list[Step] = []
        """Those that wait for a setting."""
        self._example: TemporaryDirectory[str] | None = None
        self._settings, self._start = SettingsView(self._apply), Slot()
        self._diagnosis = DiagnosisView(self._add_records, lambda: self._do(partial(replace, paths=())))
        self._save = button(tr("Save library…"), self._save_library)
        actions: list[Item] = [
            button(tr("Read folders…"), self._read_folders),
            button(tr("Open library…"), self._open_library),
            self._save,
        ]
        self._library = LibraryView(
            actions, lambda: self._add_references(self._choose_records()), self._edit_library
        )
        self._accuracy = AccuracyView(lambda: self.document, self._edit_library)
        self._simulated = label("", "caution-badge", wrap=False)
        self.tabs, body = QTabBar(expanding=False), QStackedLayout()
        self.tabs.setAccessibleName(tr("Parts of the diagnosis"))
        views = {
            tr("Diagnosis"): panel(column(self._start, self._diagnosis)),
            tr("Reference library"): self._library,
            tr("Accuracy"): self._accuracy,
            tr("Settings"): self._settings,
        }
        for text, view in views.items():
            self.tabs.addTab(text)
            body.addWidget(view)
        self.tabs.currentChanged.connect(body.setCurrentIndex)
        self.lay_out(column(row(self.tabs, STRETCH, self._simulated), body, gap=10))
        self.on_keys(QKeySequence.StandardKey.Save, self._save.click)
        self._show()

    def open_data(self, source: Path | str | None) -> None:
        """Records come in files, so a paste does nothing."""
        if not isinstance(source, str):
            self.take_files([source] if source else self._choose_records())

    def take_files(self, paths: list[Path]) -> None:
        libraries = [path for path in paths if path.suffix.lower() == f".{SUFFIX}"]
        if libraries and self._may_leave_library():
            self._do(lambda case: case.opening(libraries[0]))
        if folders := [path for path in paths if path.is_dir()]:
            take = Case.taking_conditions if self.tabs.currentIndex() == _LIBRARY else Case.taking_folders
            self._do(lambda case: take(case, folders))
        records = [path for path in paths if path not in libraries + folders]
        if self.tabs.currentIndex() == _LIBRARY:
            self._add_references(records)
        elif records:
            self.tabs.setCurrentIndex(_DIAGNOSIS)
            self._do(lambda case: case.taking(records))

    def _do(self, *steps: Step) -> None:
        self._steps, self._stuck = [*self._steps, *steps], []
        before, queued = self.case, self._steps
        unstated: list[SetupError] = []

        def work() -> Case:
            case = before
            try:
                for step in queued:
                    case = step(case)
            except SetupError as error:
                unstated.append(error)
                raise
            return case.worked(before)

        def done(case: Case | None) -> None:
            if case:
                self._unsaved |= any(isinstance(step, _Editing) for step in queued)
            self._steps, self.case = [], case or self.case
            self._show()
            if unstated:
                self._stuck = queued
                self.tabs.setCurrentIndex(_SETTINGS)
                self._settings.point_at(unstated[0])
            elif case and self.tabs.currentIndex() == _SETTINGS:
                self.tabs.setCurrentIndex(_DIAGNOSIS)

        self.compute(work, done)

    def _apply(self, setup: Setup) -> None:
        stuck = [step for step in self._stuck if not isinstance(step, _Applying)]
        self._do(_Applying(Case.set_up, setup=setup), *stuck)

    def _show(self) -> None:
        case = self.case
        self._diagnosis.setVisible(bool(case.outcomes))
        if case.outcomes:
            self._diagnosis.show_outcomes(case.outcomes)
        self._start.fill(*(() if case.outcomes else self._first_steps()))
        self._library.show_library(case.library)
        self._accuracy.show_accuracy(case.accuracy)
        if not self.refusal.isVisible():
            self._settings.show_setup(case.setup)
        self._save.setEnabled(bool(case.library.references))
        show_text(self._simulated, tr("Simulated gearbox") if case.library.simulated else "")
        self.offer_report(partial(gear_report, case) if case.library.references else None)

    def _first_steps(self) -> list[Item]:
        if self.case.library.references:
            return ask_for_records(self.case, self._add_records)
        return ask_for_references(self.case, self._read_folders, self._open_library, self._try_example)

    def _choose_records(self) -> list[Path]:
        return files_to_open(self, tr("Choose vibration records"), FILE_KINDS)

    def _add_records(self) -> None:
        if paths := self._choose_records():
            self._do(lambda case: case.taking(paths))

    def _add_references(self, paths: Sequence[Path]) -> None:
        condition = self._library.condition.text()
        if paths:
            self._do(_Editing(Case.with_references, condition=condition, paths=paths))

    def _edit_library(self, edit: Callable[[Library], Library]) -> None:
        self._do(_Editing(lambda case: replace(case, library=edit(case.library))))

    def _read_folders(self) -> None:
        if folder := folder_to_open(self, tr("Choose the folder that holds the conditions")):
            self._do(lambda case: case.reading(folder))

    def _open_library(self) -> None:
        if self._may_leave_library() and (
            path := file_to_open(
                self, tr("Open a reference library"), f"{tr('Reference libraries')} (*.{SUFFIX})"
            )
        ):
            self._do(lambda case: case.opening(path))

    def _try_example(self) -> None:
        self._example = self._example or TemporaryDirectory(prefix="maut-gears-", ignore_cleanup_errors=True)
        folder = Path(self._example.name)
        self._do(lambda _: Case.example(folder))

    def _save_library(self) -> bool:
        choose = partial(
            file_to_write,
            self,
            tr("Save the reference library"),
            tr("Gearbox"),
            {SUFFIX: tr("Reference library")},
        )

        def write(path: Path) -> None:
            path = path if path.suffix.lower() == f".{SUFFIX}" else path.with_name(f"{path.name}.{SUFFIX}")
            save_library(self.case.library, path)
            self._unsaved = False
            self.status.tell(tr("Saved {path}", path=path))

        return write_with_retries(self, None, choose, write) is not None

    def _may_leave_library(self) -> bool:
        if not (self._unsaved and self.case.library.references) or self.case.library.simulated:
            return True
        save, discard = tr("Save…"), tr("Don't save")
        choice = ask(
            self,
            tr("Save the reference library?"),
            tr("It has changes that are in no file."),
            (save, discard, CANCEL),
        )
        if choice == discard:
            self._unsaved = False
        return self._save_library() if choice == save else choice != CANCEL

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self._accuracy.follow_study()  # Another study may have been opened meanwhile.
        super().changeEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self._may_leave_library():
            event.ignore()
            return
        super().closeEvent(event)
        if self._example:
            self._example.cleanup()


class _Editing(partial[Case]):
    """A step that changes the library by hand, so that no folder or file could give it back."""


class _Applying(partial[Case]):
    """The step that brings in new settings. Later settings replace it."""
