"""The question, with its three answers."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QProgressBar, QWidget

from maut_app.core.errors import StudyError
from maut_app.core.language import tr
from maut_app.core.numbers import parse_number
from maut_app.gui.document import Document
from maut_app.gui.forms.editors import TextField
from maut_app.gui.interview.conducting import answer_of, conduct, give_answer, now
from maut_app.gui.interview.lottery_card import LotteryCard
from maut_app.gui.widgets.basics import STRETCH, button, card, column, label, row, show_text
from maut_app.interview.assessment import Assessment
from maut_app.interview.record import Answer
from maut_app.interview.series import Question, Series
from maut_app.interview.typed import setting_for
from maut_app.narrative.interview.progress import progress
from maut_app.narrative.interview.questions import (
    held_in_words,
    indifference_prompt,
    prompt,
    topic_in_words,
    varying,
)
from maut_app.narrative.interview.reasons import PRACTICE_EXPLAINED, REASONS


class QuestionPanel(QWidget):
    back_wanted = Signal()
    ranking_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._series: Series | None = None
        self._question: Question | None = None
        self._prompt, self._held, self._topic = (
            label("", "title"),
            label("", "lead"),
            label("", "badge", wrap=False),
        )
        self._count, self._progress = label("", "small", wrap=False), QProgressBar(textVisible=False)
        self._progress.setAccessibleName(tr("Progress of the interview"))
        self.left, self.right = LotteryCard("A"), LotteryCard("B")
        self.left.clicked.connect(lambda: self._answer("left"))
        self.right.clicked.connect(lambda: self._answer("right"))
        texts: dict[Answer, str] = {
            "left": tr("←  Choose A"),
            "indifferent": tr("No preference  ↓"),
            "right": tr("Choose B  →"),
        }
        answers = [
            button(text, partial(self._answer, answer), "" if answer == "indifferent" else "primary")
            for answer, text in texts.items()
        ]
        for each in answers:
            each.setMinimumSize(140, 42)
        self._practice, self._reason = label("", "warning"), label("", "note")
        self._back = button(tr("Back"), self.back_wanted.emit, "link")
        self._why = button(
            tr("Why am I asked this?"), lambda: self._reason.setHidden(not self._reason.isHidden()), "link"
        )
        self._enough = button(tr("Stop and see the ranking"), self.ranking_wanted.emit, "link")
        self._type = button(tr("Type the balance point…"), self._offer_typing, "link")
        self._typed = TextField(tr("Balance point"))
        self._typed.line.returnPressed.connect(self._enter_typed)
        self._typed.line.setPlaceholderText(tr("Enter takes it, and Escape closes this"))
        self._typing = card(self._typed, margin=10)
        heading = row(column(self._prompt, self._held, gap=2), self._topic)
        heading.setStretch(0, 1)
        content = column(
            row(self._progress, self._count),
            self._practice,
            heading,
            row(self.left, self.right, gap=16, even=True),
            row(*answers, gap=16, even=True),
            self._typing,
            self._reason,
            row(self._back, STRETCH, self._enough, self._type, self._why),
        )
        content.setStretch(3, 1)
        self.setLayout(content)
        self._reason.hide()
        self._typing.hide()
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)

    def show_question(self, assessment: Assessment, question: Question) -> None:
        space = self._document.solution.space
        shown, answered = varying(question, space), len(assessment.found.used)
        self._prompt.setText(prompt(space))
        self._held.setText(held_in_words(question, space) or tr("Weigh every amount on each side."))
        self._topic.setText(topic_in_words(question.topic, space))
        self._reason.setText(REASONS[question.topic.purpose])
        self.left.show_lottery(question.left, shown, assessment.record.ranges)
        self.right.show_lottery(question.right, shown, assessment.record.ranges)
        done, count = progress(assessment)
        self._progress.setValue(round(100 * done))
        self._count.setText(count)
        self._enough.setVisible(question.topic.purpose == "quick")
        show_text(self._practice, PRACTICE_EXPLAINED if assessment.failed_practice and answered == 1 else "")
        self._back.setEnabled(bool(assessment.record.log))
        reading = assessment.found.readings.get(question.topic.key)
        self._series = reading.series if reading else None
        self._type.setHidden(reading is None)
        if question != self._question:
            self._question = question
            self._typing.hide()
        if reading:
            self._typed.retitle(indifference_prompt(reading.series, space))
        self.setAccessibleName(f"{self._prompt.text()} {self._held.text()}")
        self.setAccessibleDescription(f"{self.left.accessibleName()}. {self.right.accessibleName()}.")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self._typing.isVisible():
            self._offer_typing()
        elif (answer := answer_of(event)) and not self._typed.line.hasFocus():
            self._answer(answer)
        else:
            super().keyPressEvent(event)

    def _answer(self, answer: Answer) -> None:
        self.setFocus()
        give_answer(self._document, answer)

    def _offer_typing(self) -> None:
        self._typed.line.clear()
        self._typed.show_problems(())
        self._typing.setHidden(not self._typing.isHidden())
        (self if self._typing.isHidden() else self._typed).setFocus()

    def _enter_typed(self) -> None:
        try:
            number = parse_number(self._typed.line.text().strip().removesuffix("%"))
            assert self._series, "Typing is offered only in a series."  # untranslated
            setting = setting_for(number, self._series, self._document.solution.space)
            conduct(
                self._document,
                tr("the answer"),
                lambda interview: interview.enter_indifference(setting, at=now()),
            )
        except StudyError as error:
            self._typed.show_problems(error.problems)
