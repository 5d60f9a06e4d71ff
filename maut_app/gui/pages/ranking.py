"""Step 6: the recommendation, with MAUT and PROMETHEE side by side."""

import re
from collections.abc import Callable
from functools import partial
from typing import Protocol, cast

from PySide6.QtWidgets import QFrame, QGridLayout, QStackedLayout, QTabBar, QWidget

from maut_app.charts.chart import Bar, Chart
from maut_app.charts.ranking import flow_chart, utility_chart
from maut_app.charts.tradeoff import conflict_chart
from maut_app.core.language import tr
from maut_app.gui.document import Document
from maut_app.gui.pages.goals import GoalsPanel
from maut_app.gui.pages.group import GroupPanel
from maut_app.gui.pages.outranking import View, gaia_view, invitation, orders_view, shares_view
from maut_app.gui.pages.page import Page
from maut_app.gui.pages.promethee import PrometheePanel
from maut_app.gui.pages.what_if import WhatIfPanel
from maut_app.gui.steps import Step, interview_step
from maut_app.gui.widgets.basics import (
    GAP,
    STRETCH,
    Item,
    Scrolled,
    Slot,
    button,
    card,
    column,
    label,
    row,
    warning_box,
)
from maut_app.gui.widgets.chart_view import ChartView
from maut_app.gui.widgets.findings import findings_card
from maut_app.gui.widgets.table_view import table_card
from maut_app.narrative.goals import goals_verdict
from maut_app.narrative.preferences import UTILITY_EXPLAINED
from maut_app.narrative.promethee import PROMETHEE_EXPLAINED
from maut_app.narrative.recommendation import (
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
    grid, across = QGridLayout(), min(len(figures), 4 if len(figures) > 6 else 3)
    for place, figure in enumerate(figures):
        grid.addLayout(figure, *divmod(place, across))
        grid.setColumnStretch(place % across, 1)
    grid.setSpacing(GAP)
    # A line breaks before a short remark in brackets, and not inside it.
    headline = re.sub(r"\(.{,30}\)$", lambda remark: remark[0].replace(" ", "\xa0"), advice.headline)
    answer = column(label(headline, "hero"), label(advice.basis, "small"), 6, grid, gap=2)
    sureness = column(label(tr("How sure is this?"), "strong"), *map(label, advice.sureness), STRETCH, gap=4)
    return card(row(answer, sureness, gap=28, even=True), margin=16)


def _ranking_view(chart: Chart) -> ChartView:
    """With a line for each bar, if it has bars."""
    bars = sum(isinstance(layer, Bar) for layer in chart.panels[0].layers)
    return ChartView(chart, max(190, 60 + 18 * bars))


class Panel(Protocol):
    """A widget that is one tab of the page."""

    def refresh(self) -> None:
        """Only the panel in view is asked to."""


class _Rebuilt(Slot):
    """A panel that holds nothing of the user's, and so is made afresh each time."""

    def __init__(self, content: Callable[[], list[Item]]) -> None:
        super().__init__()
        self._make = content

    def refresh(self) -> None:
        self.fill(*self._make())


class RankingPage(Page):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._promethee, what_if = PrometheePanel(document), WhatIfPanel(document, self._invite_promethee)
        self._group = GroupPanel(document)
        self._group.go.connect(self.go)
        self.runners = [what_if.runner]
        self._panels: list[tuple[str, Panel]] = [
            (tr("Recommendation"), _Rebuilt(lambda: self._overview(*self._advice()))),
            (tr("Ranked table"), _Rebuilt(lambda: self._tables(*self._advice()))),
            (tr("Group"), self._group),
            (tr("PROMETHEE settings"), self._promethee),
            (tr("Who beats whom"), _Rebuilt(partial(self._of_flows, orders_view))),
            (tr("Strengths"), _Rebuilt(partial(self._of_flows, shares_view))),
            (tr("GAIA map"), _Rebuilt(partial(self._of_flows, gaia_view))),
            (tr("What if"), what_if),
            (tr("Goals"), GoalsPanel(document)),
        ]
        self.tabs, self._body = QTabBar(expanding=False), QStackedLayout()
        self.tabs.setAccessibleName(tr("Views of the ranking"))
        for text, view in self._panels:
            self.tabs.addTab(text)
            self._body.addWidget(Scrolled(column(cast(QWidget, view))))
        self.tabs.currentChanged.connect(self.refresh)
        self.lay_out(document.study.model.question, "", column(self.tabs, self._body, gap=10))

    def refresh(self) -> None:
        self.tabs.setTabVisible(self._tab_of(self._group), self._group.wanted)
        self._body.setCurrentIndex(self.tabs.currentIndex())
        (result, advice), (_, shown) = self._advice(), self._panels[self.tabs.currentIndex()]
        purpose = tr("The best balance, with a second opinion.")
        if result:
            purpose = tr("The best balance for {name}, with a second opinion.", name=result.name)
        self.purpose.setText(self._group.purpose if shown is self._group else purpose)
        if advice:
            self.offer_step(Step.RANKING.moved(1))
        else:
            self.offer_step(interview_step(self.document.person) or Step.UTILITIES, tr("Go to the interview"))
        shown.refresh()

    def _tab_of(self, panel: Panel) -> int:
        return [each for _, each in self._panels].index(panel)

    def _advice(self) -> tuple[PersonResult | None, Recommendation | None]:
        result = leading_person(self.document.solution, self.document.person_name)
        return result, recommend(self.document.solution, result)

    def _of_flows(self, view: View) -> list[Item]:
        solution = self.document.solution
        return view(solution.space, solution.promethee) if solution.promethee else [self._invite_promethee()]

    def _invite_promethee(self) -> QFrame:
        settings_tab = self._tab_of(self._promethee)
        accept = button(tr("Use the suggested settings"), self._promethee.accept_suggestion)
        adjust = button(tr("See them first"), partial(self.tabs.setCurrentIndex, settings_tab), "link")
        return invitation(tr("Add PROMETHEE"), PROMETHEE_EXPLAINED, accept, adjust)

    def _overview(self, result: PersonResult | None, advice: Recommendation | None) -> list[Item]:
        solution = self.document.solution
        space, people = solution.space, filter(None, (self.document.person, result))
        warnings = warning_box(*solution.warnings_for(*people))
        if advice and space.dominant:
            pictured = space.axis or len(space.attributes) > 1
            chart: Item = ChartView(conflict_chart(space)) if pictured else STRETCH
            return [_recommendation_card(advice), warnings, findings_card(space.findings), chart]
        if result and result.utility and result.ranking:
            by_utility: QFrame = _ranking_view(utility_chart(space, result.utility, result.ranking))
        else:
            interview = partial(self.go.emit, interview_step(self.document.person) or Step.UTILITIES)
            text = tr("MAUT ranks by a person's own preferences, which the interview measures.")
            text += f" {UTILITY_EXPLAINED}"
            by_utility = invitation(
                tr("MAUT has no ranking yet"), text, button(tr("Open the interview"), interview)
            )
        if solution.promethee:
            by_flow: QFrame = _ranking_view(flow_chart(space, solution.promethee))
        else:
            by_flow = self._invite_promethee()
        return [
            _recommendation_card(advice) if advice else None,
            warnings,
            row(by_utility, by_flow, even=True),
            findings_card(space.findings),
            label(advice.agreement, "note") if advice and advice.agreement else None,
            label(goals_verdict(goals, space), "note")
            if (goals := solution.satisfaction) and goals.best
            else None,
        ]

    def _tables(self, result: PersonResult | None, advice: Recommendation | None) -> list[Item]:
        solution = self.document.solution
        chosen = [(tr("Recommended"), advice.choice)] if advice else []
        return [
            table_card(
                tr("The candidates, best first") if advice else tr("The candidates"),
                ranking_table(solution, result),
            ),
            table_card(tr("What to expect"), consequences_table(solution.space, chosen)),
            table_card(tr("Each decision maker's best"), people_table(solution))
            if len(solution.people) > 1
            else None,
            STRETCH,
        ]
