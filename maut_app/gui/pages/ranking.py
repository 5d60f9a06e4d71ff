"""Step 6: the recommendation, with MAUT and PROMETHEE side by side."""

from functools import partial

from PySide6.QtWidgets import QFrame, QStackedLayout, QTabBar

from maut_app.charts.ranking import flow_chart, utility_chart
from maut_app.charts.tradeoff import conflict_chart
from maut_app.gui.document import Document
from maut_app.gui.pages.group import GroupPanel
from maut_app.gui.pages.page import Page
from maut_app.gui.pages.promethee import PrometheePanel
from maut_app.gui.steps import Step, interview_step
from maut_app.gui.widgets.basics import STRETCH, Item, Scrolled, Slot, button, card, column, label, row
from maut_app.gui.widgets.chart_view import ChartView
from maut_app.gui.widgets.findings import findings_card
from maut_app.gui.widgets.table_view import table_card
from maut_app.narrative.preferences import UTILITY_EXPLAINED
from maut_app.narrative.recommendation import (
    PROMETHEE_EXPLAINED,
    Recommendation,
    leading_person,
    people_table,
    ranking_table,
    recommend,
)
from maut_app.narrative.tradeoff import consequences_table
from maut_app.study.solution import PersonResult

_TRENDS = {"better": "better", "worse": "worse", "same": "muted"}


def _recommendation_card(advice: Recommendation) -> QFrame:
    figures = [
        column(
            label(each.label, "small"),
            label(each.amount, "heading"),
            label(each.against_today, _TRENDS[each.trend]) if each.against_today else None,
            STRETCH,
            gap=2,
        )
        for each in advice.figures
    ]
    answer = column(
        label(advice.headline, "hero"), label(advice.basis, "small"), 6, row(*figures, even=True), gap=2
    )
    sureness = column(label("How sure is this?", "strong"), *map(label, advice.sureness), STRETCH, gap=4)
    return card(row(answer, sureness, gap=28, even=True), margin=16)


class RankingPage(Page):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._result, self._details, self._promethee = Slot(), Slot(), PrometheePanel(document)
        self._group = GroupPanel(document)
        self._group.go.connect(self.go)
        self.tabs, self._body = QTabBar(expanding=False), QStackedLayout()
        self.tabs.setAccessibleName("Views of the ranking")
        for text, view in (
            ("Recommendation", self._result),
            ("Ranked table", self._details),
            ("PROMETHEE settings", self._promethee),
            ("Group", self._group),
        ):
            self.tabs.addTab(text)
            self._body.addWidget(Scrolled(column(view)))
        self.tabs.currentChanged.connect(self.refresh)
        self.lay_out(document.study.model.question, "", column(self.tabs, self._body, gap=10))

    def refresh(self) -> None:
        self.tabs.setTabVisible(3, self._group.wanted)
        self._body.setCurrentIndex(self.tabs.currentIndex())
        result = leading_person(self.document.solution, self.document.person_name)
        advice = recommend(self.document.solution, result)
        self.purpose.setText(
            f"The best balance{f' for {result.name}' if result else ''}, with a second opinion."
        )
        if advice:
            self.offer_step(Step.RANKING.moved(1))
        else:
            self.offer_step(interview_step(self.document.person) or Step.UTILITIES, "Go to the interview")
        match self.tabs.currentIndex():
            case 0:
                self._result.fill(*self._overview(result, advice))
            case 1:
                self._details.fill(*self._tables(result, advice))
            case 3:
                self.purpose.setText(self._group.purpose)
                self._group.refresh()
            case _:
                self._promethee.refresh()

    def _overview(self, result: PersonResult | None, advice: Recommendation | None) -> list[Item]:
        solution = self.document.solution
        space, people = solution.space, filter(None, (self.document.person, result))
        warnings = [label(text, "warning") for text in solution.warnings_for(*people)]
        if advice and space.dominant:
            return [
                _recommendation_card(advice),
                *warnings,
                findings_card(space.findings),
                ChartView(conflict_chart(space)),
            ]
        if result and result.utility and result.ranking:
            by_utility: QFrame = ChartView(utility_chart(space, result.utility, result.ranking), 190)
        else:
            interview = partial(self.go.emit, interview_step(self.document.person) or Step.UTILITIES)
            text = (
                f"MAUT ranks by a person's own preferences, which the interview measures. {UTILITY_EXPLAINED}"
            )
            by_utility = _invitation("MAUT has no ranking yet", text, button("Open the interview", interview))
        if solution.promethee:
            by_flow: QFrame = ChartView(flow_chart(space, solution.promethee), 190)
        else:
            accept = button("Use the suggested settings", self._promethee.accept_suggestion)
            adjust = button("See them first", partial(self.tabs.setCurrentIndex, 2), "link")
            by_flow = _invitation("Add PROMETHEE", PROMETHEE_EXPLAINED, accept, adjust)
        return [
            _recommendation_card(advice) if advice else None,
            *warnings,
            row(by_utility, by_flow, even=True),
            findings_card(space.findings),
            label(advice.agreement, "note") if advice and advice.agreement else None,
        ]

    def _tables(self, result: PersonResult | None, advice: Recommendation | None) -> list[Item]:
        solution = self.document.solution
        chosen = [("Recommended", advice.choice)] if advice else []
        return [
            table_card(
                "The candidates, best first" if advice else "The candidates", ranking_table(solution, result)
            ),
            table_card("What to expect", consequences_table(solution.space, chosen)),
            table_card("Each decision maker's best", people_table(solution))
            if len(solution.people) > 1
            else None,
            STRETCH,
        ]


def _invitation(title: str, text: str, *actions: Item) -> QFrame:
    return card(
        STRETCH, label(title, "heading"), label(text, "muted"), row(*actions, STRETCH), STRETCH, margin=28
    )
