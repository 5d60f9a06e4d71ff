"""Step 4: whether the attributes can be weighed separately."""

from maut_app.core.language import tr
from maut_app.gui.document import Document
from maut_app.gui.pages.interview import InterviewPage
from maut_app.gui.pages.utilities import curve_card
from maut_app.gui.steps import Step
from maut_app.gui.widgets.basics import STRETCH, Item, card, column, label, row
from maut_app.narrative.preferences import (
    VERDICTS,
    IndependenceFinding,
    curves_of,
    independence_finding,
    independence_of,
)
from maut_app.study.solution import PersonResult

_BADGES = {"holds": "good-badge", "assumed": "badge"}


def finding_rows(finding: IndependenceFinding) -> Item:
    badge = label(VERDICTS[finding.verdict], _BADGES.get(finding.verdict, "caution-badge"), wrap=False)
    heading = row(label(finding.title, "heading"), badge)
    heading.setStretch(0, 1)
    return column(heading, label(finding.text), gap=4)


class IndependencePage(InterviewPage):
    def __init__(self, document: Document) -> None:
        purpose = tr("These checks decide how the scores of the amounts are put together.")
        super().__init__(document, Step.INDEPENDENCE, tr("Can the amounts be weighed separately?"), purpose)

    def summary(self, result: PersonResult) -> list[Item]:
        space = self.document.solution.space
        changing = [
            curve_card(curves, space) for curves in curves_of(result, space).values() if len(curves) > 1
        ]
        findings = column(
            *(card(finding_rows(each), margin=14) for each in independence_of(result, space)), STRETCH
        )
        body = row(findings, column(*changing), even=True) if changing else findings
        return [label(independence_finding(result), "note"), body]
