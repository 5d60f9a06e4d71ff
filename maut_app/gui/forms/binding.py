"""Ties editors to a part of the study."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from maut_app.core.errors import Problem, StudyError
from maut_app.gui.document import Document
from maut_app.gui.forms.editors import Editor
from maut_app.study.schema import Study


class Binding(QObject):
    """A valid draft becomes an edit at once. An invalid one stays in its fields, marked."""

    def __init__(
        self,
        editor: Editor,
        document: Document,
        label: str,
        read: Callable[[Study], Any],
        write: Callable[[Study, Any], Study],
    ) -> None:
        """`read` gives the editor's value. `write` raises `StudyError` with places inside that value."""
        super().__init__(editor)
        self._editor, self._document, self._label, self._read, self._write = (
            editor,
            document,
            label,
            read,
            write,
        )
        self._shown: object = None
        self.faulty: QWidget | None = None
        editor.edited.connect(self.submit)
        document.drafts_dropped.connect(self.drop_draft)

    def _state(self, study: Study) -> tuple[Any, object]:
        return self._read(study), study.units

    def refresh(self) -> None:
        study = self._document.study
        if not self.faulty and (state := self._state(study)) != self._shown:
            self._shown = state
            self._editor.set_value(state[0], study.units)

    def drop_draft(self) -> None:
        """Show the study again in place of invalid typing. Call it too before the editor is thrown away."""
        if self.faulty:
            self._shown = None
            self._mark(())
            if self._read(self._document.study) is not None:
                self.refresh()

    def release(self) -> None:
        """Before the editor is thrown away because it no longer fits the study."""
        self._mark(())

    def submit(self, source: object = None) -> None:
        before = self._document.study
        try:
            study = self._write(before, self._editor.value())
        except StudyError as error:
            self._mark(error.problems)
            self._document.retract(source)
        else:
            # The fields say this already, and writing it back would disturb the typing.
            self._shown = self._state(study) if study.units == before.units else None
            self._mark(())
            # A number with a range equals the bare number, so only their written forms differ.
            if study != before or self._read(study) != self._read(before):
                self._document.edit(study, self._label, source=source)

    def _mark(self, problems: Sequence[Problem]) -> None:
        self.faulty = self._editor.show_problems(problems)
        self._document.mark_draft(self, faulty=self.faulty is not None)
