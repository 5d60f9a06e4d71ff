"""Runs the search for plans in the background, and puts what it finds into the study."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from maut_app.core.errors import StudyError
from maut_app.core.language import tr
from maut_app.gui.background import Refusal, Runner
from maut_app.gui.document import Document
from maut_app.models.feeder.front import Front
from maut_app.models.feeder.model import FeederModel
from maut_app.models.feeder.stored import inputs_digest
from maut_app.study.solving import with_ranges_written_in

_SHOW_MILLISECONDS = 250


def model_of(document: Document) -> FeederModel:
    model = document.study.model
    assert isinstance(model, FeederModel), "Only a feeder's study has these pages."
    return model


class Search(QObject):
    changed = Signal()

    def __init__(self, parent: QObject, document: Document) -> None:
        super().__init__(parent)
        self._document, self.runner = document, Runner(self, tr("Searching for plans"))
        self._searched, self._digest = model_of(document), ""
        self._found: list[Front] = []
        self.so_far: Front | None = None
        self.failure: StudyError | None = None
        self._timer = QTimer(self, interval=_SHOW_MILLISECONDS)
        self._timer.timeout.connect(self._look)
        document.changed.connect(self._follow_inputs)

    def start(self) -> None:
        # A list of its own, so that a search that is still winding down cannot add to this one.
        found = self._found = []
        self._run(partial(model_of(self._document).search, found.append))

    def add_plan(self, front: Front, **question: float) -> None:
        """For a `budget` or a `target`."""
        self._found = []
        self._run(partial(model_of(self._document).search_for, front, **question))

    def keep_so_far(self) -> None:
        front = self.so_far
        self.runner.cancel()
        if front:
            self._keep(front)

    def _run(self, work: Callable[[], Front]) -> None:
        self._searched = model_of(self._document)
        self._digest, self.so_far, self.failure = inputs_digest(self._searched), None, None
        self._timer.start()
        self.runner.start(work, self._keep, self._end)
        self.changed.emit()

    def _look(self) -> None:
        if self._found and self._found[-1].points and self._found[-1] is not self.so_far:
            self.so_far = self._found[-1]
            del self._found[:-1]
            self.changed.emit()

    def _keep(self, front: Front) -> None:
        self._timer.stop()
        self.so_far = None
        document = self._document
        study = document.study.edit(model=model_of(document).with_front(front))
        document.edit(with_ranges_written_in(study), tr("the search for plans"))
        self.changed.emit()

    def _end(self, refusal: Refusal) -> None:
        self._timer.stop()
        self.so_far, self.failure = None, refusal if isinstance(refusal, StudyError) else None
        self.changed.emit()

    def _follow_inputs(self) -> None:
        """What was found for other inputs must not reach the study."""
        model = model_of(self._document)
        if model is not self._searched and (self.runner.busy or self.failure):
            self._searched = model
            if inputs_digest(model) != self._digest:
                self.failure = None
                if self.runner.busy:
                    self.runner.cancel()
                    self._document.notice.emit(tr("The search was stopped, since the inputs changed."))
