"""Step 3: one curve an attribute."""

from collections.abc import Sequence

from PySide6.QtWidgets import QFrame

from maut_app.charts.preferences import curve_chart
from maut_app.core.language import tr
from maut_app.core.space import DecisionSpace
from maut_app.gui.document import Document
from maut_app.gui.interview.stated_editors import StatedEditor, curves_editor
from maut_app.gui.pages.interview import InterviewPage
from maut_app.gui.steps import Step
from maut_app.gui.widgets.basics import Item, card, card_grid, label
from maut_app.gui.widgets.chart_view import ChartView
from maut_app.narrative.curves import PersonalCurve
from maut_app.narrative.preferences import CURVES_EXPLAINED, curves_of
from maut_app.study.solution import PersonResult


def curve_card(curves: Sequence[PersonalCurve], space: DecisionSpace) -> QFrame:
    words = [text for each in curves for text in (label(each.in_words), label(each.shape_in_words, "small"))]
    return card(ChartView(curve_chart(curves, space), 200, framed=False), *words, gap=6, margin=14)


class UtilitiesPage(InterviewPage):
    def __init__(self, document: Document) -> None:
        super().__init__(
            document,
            Step.UTILITIES,
            tr("How you feel about risk"),
            tr("Your choices give a curve for each amount."),
        )

    def stated_editor(self, result: PersonResult) -> StatedEditor:
        return curves_editor(self.document, result)

    def summary(self, result: PersonResult) -> list[Item]:
        space = self.document.solution.space
        cards = [curve_card(curves, space) for curves in curves_of(result, space).values()]
        return [card_grid(cards), label(CURVES_EXPLAINED, "note")]
