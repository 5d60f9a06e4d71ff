"""What a quick interview found, and the ways to go further."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QFrame

from maut_app.core.language import tr
from maut_app.gui.document import Document
from maut_app.gui.interview.conducting import conduct
from maut_app.gui.widgets.basics import STRETCH, button, card, label, row
from maut_app.interview.assessment import Assessment
from maut_app.narrative.interview.progress import settledness_in_words
from maut_app.study.interviewing import Interview


def further_steps(document: Document, assessment: Assessment, then: Callable[[], None]) -> QFrame:
    """`then` leads to the next question."""

    def go(what: str, act: Callable[[Interview], None], mode: str | None = None) -> None:
        conduct(document, what, act, mode=mode)
        then()

    more = button(tr("Ask a few more"), partial(go, tr("asking more"), Interview.keep_asking))
    check = button(
        tr("Check independence"), partial(go, tr("checking independence"), Interview.check_independence)
    )
    full = button(tr("Go on to the full interview"), partial(go, tr("going on"), Interview.begin, "full"))
    return card(
        label(settledness_in_words(assessment)),
        row(
            more,
            None if assessment.found.checked else check,
            full,
            label(tr("Every answer is kept."), "small", wrap=False),
            STRETCH,
        ),
        margin=14,
    )
