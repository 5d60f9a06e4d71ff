"""Step 2: why the attributes conflict."""

from maut_app.charts.showcases import exhibits_of
from maut_app.charts.tradeoff import conflict_chart, front_chart, second_front_chart
from maut_app.core.language import tr
from maut_app.gui.document import Document
from maut_app.gui.pages.limits import LimitsPanel
from maut_app.gui.pages.page import Page
from maut_app.gui.steps import Step
from maut_app.gui.widgets.basics import Scrolled, Slot, column, label, row, warning_box
from maut_app.gui.widgets.chart_view import ChartView
from maut_app.gui.widgets.exhibits import exhibit_items
from maut_app.gui.widgets.findings import findings_card
from maut_app.gui.widgets.table_view import table_card
from maut_app.narrative.recommendation import leading_person, recommend
from maut_app.narrative.tradeoff import asides, conflict_in_words, trade_off_table


class TradeOffPage(Page):
    usable_while_solving = True

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._content, self._limits = Slot(), LimitsPanel(document)
        self.lay_out(
            tr("Why there is a choice to make"),
            document.study.model.explanation,
            Scrolled(column(self._limits, self._content)),
        )

    def refresh(self) -> None:
        solution = self.document.solution
        space = solution.space
        charts = [conflict_chart(space), front_chart(space) if space.axis else second_front_chart(space)]
        advice = recommend(solution, leading_person(solution, self.document.person_name))
        self._limits.refresh()
        self._content.fill(
            label(" ".join((conflict_in_words(space), *asides(space))), "note"),
            warning_box(
                *(
                    text
                    for text in solution.model_warnings[bool(space.dominant) :]
                    if text != self._limits.warning
                )
            ),
            row(*(ChartView(chart, 260) for chart in charts if chart), even=True),
            findings_card(space.whole.findings),
            table_card(tr("The extremes"), trade_off_table(space)),
            *exhibit_items(exhibits_of(solution.study, advice.choice if advice else None)),
        )
        self.title.setText(
            tr("There is nothing to trade") if space.dominant else tr("Why there is a choice to make")
        )
        self.purpose.setHidden(bool(space.dominant) and space.axis is None)
        self.offer_step(Step.RANKING if space.dominant else Step.UTILITIES)
