"""Changing earlier answers: from the whole log, or from a contradiction."""

from functools import partial

from PySide6.QtWidgets import QDialog, QFrame, QWidget

from maut_app.core.language import tr
from maut_app.gui.document import Document
from maut_app.gui.interview.conducting import conduct, now
from maut_app.gui.interview.lottery_card import LotteryCard
from maut_app.gui.interview.note_field import NoteField
from maut_app.gui.widgets.basics import STRETCH, Tile, button, card, column, label, row, set_role
from maut_app.gui.widgets.table_view import TableView
from maut_app.interview.assessment import Assessment
from maut_app.interview.contradictions import Contradiction
from maut_app.interview.record import Answer
from maut_app.narrative.interview.questions import (
    ANSWERS,
    answer_in_words,
    held_in_words,
    log_table,
    lottery_in_words,
    varying,
)

_ORDER: tuple[Answer, ...] = ("left", "indifferent", "right")


def _revise(document: Document, index: int, answer: Answer) -> None:
    conduct(document, tr("the changed answer"), lambda interview: interview.revise(index, answer, at=now()))


class ReviewDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document, assessment: Assessment) -> None:
        super().__init__(parent)
        self._document, self._assessment = document, assessment
        self.setWindowTitle(tr("Review the answers"))
        self.table = TableView(tr("Answers"), log_table(assessment, document.solution.space), None)
        self.table.selectionModel().currentRowChanged.connect(self._show_entry)
        self._cards, self._about = (LotteryCard("A"), LotteryCard("B")), label("", "muted")
        self._note = NoteField(document)
        self._buttons = {answer: button(ANSWERS[answer], partial(self._change, answer)) for answer in _ORDER}
        for each in self._cards:
            each.setEnabled(False)
            each.setFixedHeight(min(220, parent.window().height() // 3))
        content = column(
            label(
                tr("Pick an answer to change. Only the questions that depend on it will be asked again."),
                "muted",
            ),
            card(self.table, margin=6),
            row(*self._cards, even=True),
            row(self._about, self._note, even=True),
            row(
                label(tr("Answer:"), wrap=False),
                *self._buttons.values(),
                STRETCH,
                button(tr("Copy all"), self.table.copy),
                button(tr("Close"), self.reject),
            ),
            margin=16,
        )
        content.setStretch(1, 1)
        self.setLayout(content)
        self.resize(parent.window().width() - 80, parent.window().height() - 40)
        self.table.selectRow(len(assessment.record.log) - 1)

    def _show_entry(self) -> None:
        index, record, space = (
            self.table.currentIndex().row(),
            self._assessment.record,
            self._document.solution.space,
        )
        if (result := self._document.person) and result.assessment:
            self._note.show_note(result.assessment.record, index)
        entry, in_use = record.log[index], index in self._assessment.found.used
        for each, lottery in zip(self._cards, (entry.left, entry.right), strict=True):
            each.show_lottery(lottery, varying(entry, space), record.ranges)
        self._about.setText(held_in_words(entry, space) if in_use else tr("This answer is no longer used."))
        for answer, choice in self._buttons.items():
            choice.setEnabled(in_use)
            set_role(choice, "primary" if answer == entry.answer else "")

    def _change(self, answer: Answer) -> None:
        _revise(self._document, self.table.currentIndex().row(), answer)
        self.accept()


def clash_card(document: Document, assessment: Assessment, index: int) -> QFrame:
    """One of two answers that clash, with the other ways to answer it."""
    space, entry = document.solution.space, assessment.record.log[index]
    shown = varying(entry, space)
    others: dict[Answer, str] = {
        "left": tr("I prefer {side}", side=lottery_in_words(entry.left, shown)),
        "indifferent": tr("I have no preference"),
        "right": tr("I prefer {side}", side=lottery_in_words(entry.right, shown)),
    }
    changes = [
        Tile(
            tr("Change answer {number}", number=index + 1), text, partial(_revise, document, index, answer), 8
        )
        for answer, text in others.items()
        if answer != entry.answer
    ]
    said = label(answer_in_words(assessment.record, index, space), "strong")
    sides = LotteryCard("A"), LotteryCard("B")
    for side, lottery in zip(sides, (entry.left, entry.right), strict=True):
        side.show_lottery(lottery, shown, assessment.record.ranges)
        side.setEnabled(False)
        side.setMinimumSize(160, 130)
    return card(
        said, label(held_in_words(entry, space), "muted"), row(*sides, even=True), *changes, gap=6, margin=14
    )


def keep_both(document: Document, contradiction: Contradiction) -> None:
    conduct(document, tr("keeping both answers"), lambda interview: interview.keep(contradiction))
