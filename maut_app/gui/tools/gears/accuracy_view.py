"""The library's own accuracy, and the way from that into the study."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from maut_app.core.errors import StudyError, shorten
from maut_app.core.language import tr
from maut_app.core.numbers import percent
from maut_app.evidence.gears.accuracy import Accuracy, Share
from maut_app.evidence.gears.library import Library
from maut_app.gui.document import Document
from maut_app.gui.tools.gears.library_view import EditLibrary
from maut_app.gui.widgets.basics import (
    STRETCH,
    Choice,
    Item,
    Scrolled,
    Slot,
    button,
    card,
    column,
    label,
    row,
    show_text,
)
from maut_app.gui.widgets.table_view import table_card
from maut_app.narrative import gears as words
from maut_app.study.detection import defect_names, with_detection


class AccuracyView(QWidget):
    def __init__(self, study: Callable[[], Document | None], edit: EditLibrary) -> None:
        super().__init__()
        self._study, self._edit, self._accuracy = study, edit, Accuracy(Library(), ())
        self._offered: list[str] = []
        self._healthy, self._fault = Choice(tr("Healthy condition")), Choice(tr("Fault"))
        self._healthy.activated.connect(self._choose_healthy)
        self._fault.activated.connect(lambda: self._offer())
        self._trust, self._confusion, self._detection, self._told = label(), Slot(), Slot(), label("", "note")
        for each in (self._healthy, self._fault):
            each.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToContents)
        choices = row(
            label(tr("Healthy condition"), wrap=False),
            self._healthy,
            8,
            label(tr("Fault"), wrap=False),
            self._fault,
            STRETCH,
            gap=8,
        )
        self._finding = card(
            label(tr("The chance of finding a fault"), "heading"),
            choices,
            self._detection,
            self._told,
            STRETCH,
        )
        trust = card(label(tr("How far to trust the library"), "heading"), self._trust, STRETCH)
        self.setLayout(
            column(Scrolled(column(row(trust, self._finding, even=True), self._confusion, STRETCH)))
        )

    def show_accuracy(self, accuracy: Accuracy) -> None:
        self._accuracy, library = accuracy, accuracy.library
        self._trust.setText(words.accuracy_in_words(accuracy))
        self._confusion.fill(
            table_card(words.CONFUSION_TITLE, words.confusion_table(accuracy)) if accuracy.trials else None
        )
        self._healthy.offer({"": tr("Choose…")} | {each: shorten(each, 20) for each in library.conditions})
        self._healthy.choose(library.healthy or "")
        faults = {each: shorten(each, 20) for each in accuracy.tried if each != library.healthy}
        self._fault.offer({"": tr("Any fault")} | faults)
        self._finding.setVisible(bool(accuracy.trials))
        self._told.hide()
        self._offer()

    def follow_study(self) -> None:
        if self._defects() != self._offered:
            self._offer()

    def _defects(self) -> list[str]:
        return defect_names(document.study) if (document := self._study()) else []

    def _offer(self) -> None:
        fault, self._offered = self._fault.currentData() or None, self._defects()
        if not (share := self._accuracy.detection(fault)):
            self._detection.fill(label(tr("Choose the condition that means no fault."), "muted"))
            return
        offers: list[Item] = [
            row(
                button(
                    tr("Use {chance} for “{name}”", chance=percent(share.value, 0), name=shorten(name, 40)),
                    partial(self._use, name, share),
                ),
                STRETCH,
            )
            for name in self._offered
        ]
        hint = label(
            tr(
                "Open an inspection study, and one click here makes this a defect type's chance of being "
                "found."
            ),
            "small",
        )
        self._detection.fill(
            label(words.detection_in_words(self._accuracy, fault)), *(offers or [hint]), gap=6
        )

    def _use(self, name: str, share: Share) -> None:
        if not (document := self._study()):
            self._offer()
            return
        try:
            document.edit(with_detection(document.study, name, share), tr("the estimate from data"))
        except StudyError as error:
            show_text(
                self._told, tr("The study was not changed. {message}", message=error.problems[0].message)
            )
        else:
            show_text(
                self._told,
                tr(
                    "In “{title}”, an inspection now finds “{name}” {chance} of the time. It may be as low "
                    "as {low}, which Robustness will try.",
                    title=document.title,
                    name=name,
                    chance=percent(share.value, 0),
                    low=percent(share.interval[0], 0),
                ),
            )

    def _choose_healthy(self) -> None:
        self._edit(partial(Library.with_healthy, condition=self._healthy.currentData() or None))
