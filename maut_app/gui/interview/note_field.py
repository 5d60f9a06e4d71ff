"""The facilitator's note on one answer."""

from PySide6.QtCore import QTimer

from maut_app.core.errors import StudyError
from maut_app.core.language import tr, tr_in
from maut_app.gui.document import Document
from maut_app.gui.forms.editors import TextField
from maut_app.gui.interview.conducting import conduct
from maut_app.interview.record import InterviewRecord

_PAUSE = 1000
"""Milliseconds. Storing a note solves the study again, which is too slow for every keystroke."""


class NoteField(TextField):
    def __init__(self, document: Document) -> None:
        super().__init__(tr_in("on an answer", "Note"), optional=True)
        self._document, self._index = document, 0
        self.line.setPlaceholderText(tr("What was said, for the report"))
        self._pending = QTimer(self, interval=_PAUSE, singleShot=True)
        self._pending.timeout.connect(self._store)
        self.edited.connect(lambda: self._pending.start())
        self.line.editingFinished.connect(self.flush)
        document.committing.connect(self.flush)

    def show_note(self, record: InterviewRecord, index: int) -> None:
        if index == self._index and self._pending.isActive():
            return
        self._pending.stop()
        self.set_value(record.log[index].note, self._document.study.units)
        self._index = index
        self.retitle(tr("Note on answer {number}", number=index + 1))

    def flush(self) -> None:
        if self._pending.isActive():
            self._pending.stop()
            self._store()

    def _store(self) -> None:
        try:
            conduct(
                self._document,
                tr("the note"),
                lambda interview: interview.annotate(self._index, self.value()),
                source=self,
            )
            self._document.solver.finish()
            self.show_problems(())
        except StudyError as error:
            self.show_problems(error.problems)
