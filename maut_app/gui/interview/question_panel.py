"""The question, with its three answers."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QProgressBar, QWidget

from maut_app.core.errors import StudyError
from maut_app.core.numbers import parse_number
from maut_app.gui.document import Document
from maut_app.gui.forms.editors import TextField
from maut_app.gui.interview.conducting import conduct
from maut_app.gui.interview.lottery_card import LotteryCard
from maut_app.gui.widgets.basics import STRETCH, button, column, label, panel, row, show_text
from maut_app.interview.assessment import Assessment
from maut_app.interview.pacing import questions_left
from maut_app.interview.record import Answer
from maut_app.interview.series import Question, Series
from maut_app.interview.typed import setting_for
from maut_app.narrative.questions import (
    PRACTICE_EXPLAINED,
    REASONS,
    held_in_words,
    indifference_prompt,
    progress_in_words,
    prompt,
    topic_in_words,
    varying,
)

Key = Qt.Key
_KEYS: dict[int, Answer] = {
    Key.Key_Left: "left",
    Key.Key_A: "left",
    Key.Key_Right: "right",
    Key.Key_B: "right",
    Key.Key_Down: "indifferent",
    Key.Key_N: "indifferent",
}


class QuestionPanel(QWidget):
    back_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._series: Series | None = None
        self._prompt, self._held, self._topic = (
            label("", "title"),
            label("", "lead"),
            label("", "badge", wrap=False),
        )
        self._count, self._progress = label("", "small", wrap=False), QProgressBar(textVisible=False)
        self._progress.setAccessibleName("Progress of the interview")
        self.left, self.right = LotteryCard("A"), LotteryCard("B")
        self.left.clicked.connect(lambda: self._answer("left"))
        self.right.clicked.connect(lambda: self._answer("right"))
        texts: dict[Answer, str] = {
            "left": "←  Choose A",
            "indifferent": "No preference  ↓",
            "right": "Choose B  →",
        }
        answers = [
            button(text, partial(self._answer, answer), "" if answer == "indifferent" else "primary")
            for answer, text in texts.items()
        ]
        for each in answers:
            each.setMinimumSize(190, 42)
        self._practice, self._reason = label("", "warning"), label("", "note")
        self._back = button("Back", self.back_wanted.emit, "link")
        self._why = button(
            "Why am I asked this?", lambda: self._reason.setHidden(not self._reason.isHidden()), "link"
        )
        self._type = button("Type the balance point…", self._offer_typing, "link")
        self._typed = TextField("Balance point")
        self._typed.line.returnPressed.connect(self._enter_typed)
        self._typing = panel(row(STRETCH, self._typed, button("Use it", self._enter_typed), STRETCH))
        heading = row(column(self._prompt, self._held, gap=2), self._topic)
        heading.setStretch(0, 1)
        content = column(
            row(self._progress, self._count),
            self._practice,
            heading,
            row(self.left, self.right, gap=16, even=True),
            row(STRETCH, *answers, STRETCH, gap=16),
            self._typing,
            self._reason,
            row(self._back, STRETCH, self._type, self._why),
        )
        content.setStretch(3, 1)
        self.setLayout(content)
        self._reason.hide()
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)

    def show_question(self, assessment: Assessment, question: Question) -> None:
        space = self._document.solution.space
        shown, answered = varying(question, space), len(assessment.found.used)
        self._prompt.setText(prompt(space))
        self._held.setText(held_in_words(question, space) or "Weigh every amount on each side.")
        self._topic.setText(topic_in_words(question.topic, space))
        self._reason.setText(REASONS[question.topic.purpose])
        self.left.show_lottery(question.left, shown, assessment.record.ranges)
        self.right.show_lottery(question.right, shown, assessment.record.ranges)
        self._progress.setRange(0, answered + questions_left(assessment))
        self._progress.setValue(answered)
        self._count.setText(progress_in_words(assessment))
        show_text(self._practice, PRACTICE_EXPLAINED if assessment.failed_practice and answered == 1 else "")
        self._back.setEnabled(bool(assessment.record.log))
        reading = assessment.found.readings.get(question.topic.key)
        self._series = reading.series if reading else None
        self._type.setHidden(reading is None)
        self._typing.hide()
        if reading:
            self._typed.retitle(indifference_prompt(reading.series, space))
        self.setAccessibleName(f"{self._prompt.text()} {self._held.text()}")
        self.setAccessibleDescription(f"{self.left.accessibleName()}. {self.right.accessibleName()}.")

    def answer_by_key(self, event: QKeyEvent) -> bool:
        """False if the key is no answer. A key held down must not answer a run of questions unread."""
        plain = not event.modifiers() & ~(
            Qt.KeyboardModifier.KeypadModifier | Qt.KeyboardModifier.ShiftModifier
        )
        answer = _KEYS.get(event.key())
        if answer is None or event.isAutoRepeat() or not plain or self._typed.line.hasFocus():
            return False
        self._answer(answer)
        return True

    def _answer(self, answer: Answer) -> None:
        self.setFocus()
        conduct(self._document, "the answer", lambda interview: interview.answer(answer))

    def _offer_typing(self) -> None:
        self._typed.line.clear()
        self._typed.show_problems(())
        self._typing.setHidden(not self._typing.isHidden())
        (self if self._typing.isHidden() else self._typed).setFocus()

    def _enter_typed(self) -> None:
        try:
            number = parse_number(self._typed.line.text().strip().removesuffix("%"))
            assert self._series, "Typing is offered only in a series."
            setting = setting_for(number, self._series, self._document.solution.space)
            conduct(self._document, "the answer", lambda interview: interview.enter_indifference(setting))
        except StudyError as error:
            self._typed.show_problems(error.problems)
