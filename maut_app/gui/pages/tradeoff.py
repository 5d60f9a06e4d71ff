"""Step 2: why the attributes conflict."""

from maut_app.charts.tradeoff import conflict_chart, front_chart
from maut_app.gui.document import Document
from maut_app.gui.pages.page import Page
from maut_app.gui.steps import Step
from maut_app.gui.widgets.basics import Scrolled, Slot, column, label, row
from maut_app.gui.widgets.chart_view import ChartView
from maut_app.gui.widgets.table_view import table_card
from maut_app.narrative.tradeoff import conflict_in_words, consequences_table


class TradeOffPage(Page):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._content = Slot()
        self.lay_out(
            "Why there is a choice to make", document.study.model.explanation, Scrolled(column(self._content))
        )

    def refresh(self) -> None:
        solution = self.document.solution
        space = solution.space
        charts = [conflict_chart(space), front_chart(space)] if space.axis else [front_chart(space)]
        self._content.fill(
            label(conflict_in_words(space), "note"),
            *(label(text, "warning") for text in solution.model_warnings[bool(space.dominant) :]),
            row(*(ChartView(chart, 260) for chart in charts), even=True),
            table_card("The extremes", consequences_table(space)),
        )
        self.title.setText("There is nothing to trade" if space.dominant else "Why there is a choice to make")
        self.offer_step(Step.RANKING if space.dominant else Step.UTILITIES)
