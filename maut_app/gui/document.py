"""The open study, with its history and its results. Pages change the study only through this."""

from dataclasses import dataclass

from PySide6.QtCore import QObject, Signal

from maut_app.core.files import explain_write_failure
from maut_app.core.language import tr
from maut_app.core.progress import Cancelled
from maut_app.gui.background import Refusal, Runner
from maut_app.gui.recovery import Origin, RecoveryFile
from maut_app.study.schema import Study
from maut_app.study.solution import PersonResult, Solution
from maut_app.study.solving import solve_as_it_stands as solve

_PATIENCE = 0.15
"""A solve this quick is waited for, so that the page never shows a half-updated state."""
_MOST_UNDOS = 1000


@dataclass(frozen=True)
class Change:
    """One step of the history: the study on its far side, and what to show on returning there."""

    study: Study
    person: str | None
    label: str
    step: str


class Document(QObject):
    changed = Signal()
    travelled = Signal(str)
    """An undo or a redo happened, on this step."""
    committing = Signal()
    """The last chance to put pending typing into the study."""
    closing = Signal()
    drafts_changed = Signal()
    drafts_dropped = Signal()
    notice = Signal(str)
    refused = Signal(str)

    def __init__(
        self,
        parent: QObject,
        solution: Solution,
        origin: Origin | None = None,
        recovery: RecoveryFile | None = None,
    ) -> None:
        super().__init__(parent)
        self.study, self.solution, self.origin = solution.study, solution, origin
        self.step = ""
        self.autosave_problem = ""
        self.faulty_drafts: dict[object, str] = {}
        """The forms that hold something invalid, each with its step."""
        people = solution.people
        unfinished = [each for each in people if each.assessment and each.assessment.question]
        self.person_name = next((each.name for each in (*unfinished, *people)), None)
        self.undos: list[Change] = []
        self.redos: list[Change] = []
        self._saved: Study | None = None if recovery else self.study
        self._last_source: object = None
        self._recovery = recovery or RecoveryFile()
        self.solver, self._autosaver = Runner(self, tr("Calculating")), Runner(self, tr("Autosaving"))

    @property
    def title(self) -> str:
        return self.study.title or (self.origin.path.stem if self.origin else tr("Untitled study"))

    @property
    def modified(self) -> bool:
        return self.study is not self._saved

    @property
    def person(self) -> PersonResult | None:
        """The selected decision maker's results; None stands for someone not yet in the study."""
        return self.solution.person(self.person_name) if self.person_name else None

    @property
    def leading_name(self) -> str | None:
        """Whose choice leads the report: the selected person's, if they have one."""
        return self.person_name if self.person and self.person.ranking else None

    def select(self, name: str | None) -> None:
        self.person_name = name
        self.changed.emit()

    def edit(self, study: Study, label: str, *, source: object = None, person: str | None = None) -> None:
        """Edits in a row from one `source`, such as the keystrokes in a field, undo together."""
        if study is self.study:
            return
        if source is None or source is not self._last_source:
            self.undos.append(Change(self.study, self.person_name, label, self.step))
            del self.undos[:-_MOST_UNDOS]
        self.redos.clear()
        self._become(study, person or self.person_name, source)

    def retract(self, source: object) -> None:
        """Take back what `source` is typing: "1,50" was never meant by someone on the way to "1,500"."""
        if source is not None and source is self._last_source:
            change = self.undos.pop()
            self._become(change.study, change.person)

    def mark_draft(self, form: object, *, faulty: bool) -> None:
        if faulty and form not in self.faulty_drafts:
            self.faulty_drafts[form] = self.step
            self.drafts_changed.emit()
        elif not faulty and self.faulty_drafts.pop(form, None) is not None:
            self.drafts_changed.emit()

    def undo(self) -> None:
        """Invalid typing is the latest change, so it goes first."""
        if steps := list(self.faulty_drafts.values()):
            self.drafts_dropped.emit()
            self.travelled.emit(steps[-1])
        else:
            self._travel(self.undos, self.redos)

    def redo(self) -> None:
        self._travel(self.redos, self.undos)

    def mark_saved(self, study: Study, origin: Origin) -> None:
        self._saved, self.origin, self._last_source = study, origin, None
        self._autosave()
        self.changed.emit()

    def close(self) -> None:
        """The user has saved the work or let it go."""
        self.closing.emit()
        self.solver.close()
        self._autosaver.close()
        self._recovery.discard()

    def _travel(self, behind: list[Change], ahead: list[Change]) -> None:
        if behind:
            change = behind.pop()
            ahead.append(Change(self.study, self.person_name, change.label, change.step))
            self._become(change.study, change.person)
            self.travelled.emit(change.step)

    def _become(self, study: Study, person: str | None, source: object = None) -> None:
        self.study, self._last_source = study, source
        self.person_name = person if person and study.person(person) else None
        try:
            self.solver.start(lambda: solve(study), self._solved, self._not_solved, _PATIENCE)
        finally:
            self._autosave()
        if self.solver.busy:
            self.changed.emit()

    def _solved(self, solution: Solution) -> None:
        self.solution = solution
        self.changed.emit()

    def _not_solved(self, refusal: Refusal) -> None:
        """Go back to the last study that has results; Redo brings the edit back."""
        self.redos.append(Change(self.study, self.person_name, tr("the cancelled change"), self.step))
        self.study, self._last_source = self.solution.study, None
        if self.undos and self.undos[-1].study is self.study:
            self.undos.pop()
        self._autosave()
        self.changed.emit()
        if isinstance(refusal, Cancelled):
            self.notice.emit(tr("The last change was taken back. Redo tries it again."))
        else:
            self.refused.emit(str(refusal))

    def _autosave(self) -> None:
        study, title, origin, modified = self.study, self.title, self.origin, self.modified

        def write() -> None:
            if modified:
                self._recovery.write(study.model_dump_json(exclude_none=True).encode(), title, origin)
            else:
                self._recovery.discard()

        self._autosaver.start(write, lambda _: self._autosaved(None), self._autosaved)

    def _autosaved(self, refusal: Refusal | None) -> None:
        problem = explain_write_failure(refusal).split(". ")[0] if isinstance(refusal, OSError) else ""
        if problem != self.autosave_problem:
            self.autosave_problem = problem
            self.changed.emit()
