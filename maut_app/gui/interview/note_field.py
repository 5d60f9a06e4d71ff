"""The facilitator's note on one answer."""

from maut_app.core.errors import StudyError
from maut_app.gui.document import Document
from maut_app.gui.forms.editors import TextField
from maut_app.gui.interview.conducting import conduct
from maut_app.interview.record import InterviewRecord


class NoteField(TextField):
    def __init__(self, document: Document) -> None:
        super().__init__("Note", optional=True)
        self._document, self._index = document, 0
        self.line.setPlaceholderText("What was said, for the report")
        self.edited.connect(self._store)

    def show_note(self, record: InterviewRecord, index: int) -> None:
        note = record.log[index].note
        if (index, note) != (self._index, self.value()):
            self.set_value(note, self._document.study.units)
        self._index = index
        self.retitle(f"Note on answer {index + 1}")

    def _store(self) -> None:
        try:
            conduct(
                self._document,
                "the note",
                lambda interview: interview.annotate(self._index, self.value()),
                source=self,
            )
            self.show_problems(())
        except StudyError as error:
            self.show_problems(error.problems)
