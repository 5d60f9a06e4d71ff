"""Step 5: the scaling constants, and the final checks."""

from maut_app.charts.preferences import constants_chart
from maut_app.core.language import tr
from maut_app.gui.document import Document
from maut_app.gui.interview.stated_editors import StatedEditor, constants_editor
from maut_app.gui.pages.independence import finding_rows
from maut_app.gui.pages.interview import InterviewPage
from maut_app.gui.steps import Step
from maut_app.gui.widgets.basics import STRETCH, Item, card, label, row
from maut_app.gui.widgets.chart_view import ChartView
from maut_app.narrative.preferences import (
    CONSTANTS_EXPLAINED,
    FORMS,
    checks_in_words,
    constants_in_words,
    independence_of,
)
from maut_app.study.solution import PersonResult


class ScalingPage(InterviewPage):
    def __init__(self, document: Document) -> None:
        purpose = tr("Your choices set the balance between the amounts.")
        super().__init__(document, Step.SCALING, tr("How much each amount matters"), purpose)

    def stated_editor(self, result: PersonResult) -> StatedEditor:
        return constants_editor(self.document, result)

    def summary(self, result: PersonResult) -> list[Item]:
        space = self.document.solution.space
        meaning = card(
            label(tr("Your scaling constants"), "heading"),
            *map(label, constants_in_words(result, space)),
            label(CONSTANTS_EXPLAINED, "small"),
            STRETCH,
        )
        checks = checks_in_words(result.assessment) if result.assessment else ""
        form = label(FORMS[result.utility.form], "muted") if result.utility else None
        return [
            row(ChartView(constants_chart(result, space), 150), meaning, even=True),
            card(finding_rows(independence_of(result, space)[-1]), form),
            card(label(tr("Consistency"), "heading"), label(checks), gap=4) if checks else None,
            STRETCH,
        ]
