"""Ties editors to a part of the study."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from maut_app.core.errors import StudyError
from maut_app.gui.document import Document
from maut_app.gui.forms.editors import Editor
from maut_app.study.schema import Study


class Binding(QObject):
    """A valid draft becomes an edit at once. An invalid one stays in its fields, marked."""

    checked = Signal()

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

    def _state(self, study: Study) -> tuple[Any, object]:
        return self._read(study), study.units

    def refresh(self) -> None:
        study = self._document.study
        if (state := self._state(study)) != self._shown:
            self._shown = state
            self._editor.set_value(state[0], study.units)
            self.faulty = self._editor.show_problems(())

    def submit(self, source: object = None) -> None:
        before = self._document.study
        try:
            study = self._write(before, self._editor.value())
        except StudyError as error:
            self.faulty = self._editor.show_problems(error.problems)
        else:
            self.faulty = self._editor.show_problems(())
            # The fields say this already, and writing it back would disturb the typing.
            self._shown = self._state(study) if study.units == before.units else None
            if study != before:
                self._document.edit(study, self._label, source=source)
        self.checked.emit()
