"""The interview's actions, as edits of the document."""

from collections.abc import Callable
from datetime import datetime

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from maut_app.core.language import tr
from maut_app.gui.document import Document
from maut_app.interview.record import Answer
from maut_app.study.interviewing import Interview

Key = Qt.Key
_KEYS: dict[int, Answer] = {
    Key.Key_Left: "left",
    Key.Key_A: "left",
    Key.Key_Right: "right",
    Key.Key_B: "right",
    Key.Key_Down: "indifferent",
    Key.Key_N: "indifferent",
}


def answer_of(event: QKeyEvent) -> Answer | None:
    """A key held down is no answer: it would run through questions unread."""
    plain = not event.modifiers() & ~(Qt.KeyboardModifier.KeypadModifier | Qt.KeyboardModifier.ShiftModifier)
    return _KEYS.get(event.key()) if plain and not event.isAutoRepeat() else None


def now() -> str:
    return datetime.now().astimezone().isoformat(timespec="seconds")


def conduct(
    document: Document,
    label: str,
    act: Callable[[Interview], None],
    *,
    mode: str | None = None,
    source: object = None,
) -> None:
    """Apply `act` to the selected person's interview, as one step of the history."""
    person = document.study.person(document.person_name or "")
    if person and person.interview and not document.solver.busy:
        interview = Interview(document.study, person.name, mode or person.interview.mode)
        act(interview)
        document.edit(interview.study, label, source=source)


def give_answer(document: Document, answer: Answer) -> None:
    document.committing.emit()
    conduct(document, tr("the answer"), lambda interview: interview.answer(answer, at=now()))
