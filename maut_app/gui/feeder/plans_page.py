"""The feeder's Trade-off step: search for the plans, pick one, and see its calendar."""

from functools import partial

from PySide6.QtWidgets import QStackedLayout, QTabBar

from maut_app.charts.feeder import months_chart, plans_chart
from maut_app.core.errors import StudyError
from maut_app.core.language import tr
from maut_app.gui.dialogs import ask, file_to_write, write_with_retries
from maut_app.gui.document import Document
from maut_app.gui.feeder.chooser import Chooser
from maut_app.gui.feeder.own_plan import OwnPlan
from maut_app.gui.feeder.searching import Search, model_of
from maut_app.gui.pages.limits import LimitsPanel
from maut_app.gui.pages.page import Page
from maut_app.gui.steps import Step
from maut_app.gui.widgets.basics import (
    STRETCH,
    Scrolled,
    Slot,
    Warnings,
    button,
    card,
    column,
    label,
    panel,
    row,
    warning_box,
)
from maut_app.gui.widgets.chart_view import ChartView
from maut_app.gui.widgets.findings import findings_card
from maut_app.gui.widgets.table_view import TableView, table_card
from maut_app.models.feeder.model import FeederModel
from maut_app.models.feeder.plans import Plans
from maut_app.narrative.feeder.plans import Shown, calendar_table, months_table
from maut_app.narrative.feeder.search import limit_in_words, search_in_words
from maut_app.narrative.recommendation import recommend
from maut_app.narrative.tradeoff import consequences_table

_TABS = (tr("Plans"), tr("Calendar"), tr("Month by month"), tr("Your own plan"), tr("Limits and findings"))
_PLANS, _CALENDAR, _MONTHS, _OWN, _LIMITS = range(len(_TABS))


class PlansPage(Page):
    usable_while_solving = True

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.search = Search(self, document)
        self.runners = (self.search.runner,)
        self._chooser, self._own, self._limits = (
            Chooser(self.search),
            OwnPlan(document, self._shown),
            LimitsPanel(document),
        )
        self._state, self._waiting, self._growing = (
            label("", "heading"),
            label("", "muted"),
            ChartView(height=200),
        )
        self._failure, self._details, self._findings = Warnings(), Slot(), Slot()
        self._keep = button(tr("Stop and keep these"), self.search.keep_so_far)
        self._cancel = button(tr("Cancel the search"), self.search.runner.cancel)
        self._again = button(tr("Search again"), self.search.start, "link")
        self._headline, self._summary = label("", "heading"), label("", "muted")
        heading = row(
            column(self._headline, self._summary, gap=2),
            self._again,
            button(tr("Export the calendar…"), self._export),
        )
        heading.setStretch(0, 1)
        self._picked = card(heading, margin=12)
        self._room = panel(column(STRETCH))
        searching = column(
            card(self._state, self._waiting, gap=2, margin=12), self._failure, self._growing, self._room
        )
        searching.setStretch(3, 1)
        self._views = {
            "searching": panel(searching),
            "chooser": self._chooser,
            "details": self._details,
            "own": self._own,
            "limits": Scrolled(column(self._limits, self._findings, STRETCH)),
        }
        self.tabs, self._body = QTabBar(expanding=False), QStackedLayout()
        self.tabs.setAccessibleName(tr("Views of the plans"))
        for title in _TABS:
            self.tabs.addTab(title)
        for view in self._views.values():
            self._body.addWidget(view)
        body = column(self.tabs, self._picked, self._body, gap=10)
        body.setStretch(2, 1)
        self.lay_out(tr("The plans"), document.study.model.explanation, body, self._keep, self._cancel)
        self.tabs.currentChanged.connect(self.refresh)
        self.search.changed.connect(self.refresh)
        self._chooser.chosen.connect(self._name_the_plan)

    @property
    def _plans(self) -> Plans:
        """Those of the last solved study, so that the page never evaluates a feeder itself."""
        study = self.document.solution.study
        assert isinstance(study.model, FeederModel), "Only a feeder's study has this page."
        return study.model.plans(study.units)

    def _shown(self) -> Shown | None:
        plans = self._plans
        return Shown.of(plans, min(self._chooser.row, len(plans.points) - 1)) if plans.front else None

    def refresh(self) -> None:
        plans, solution, search = self._plans, self.document.solution, self.search
        busy, tab = search.runner.busy, self.tabs.currentIndex()
        if plans.front:
            advice = recommend(solution, self.document.person if self.document.leading_name else None)
            start = plans.row_of(advice.choice) if advice else None
            self._chooser.show_plans(plans, plans.front.knee if start is None else start)
        ready = plans.front is not None and not busy
        self._keep.setVisible(search.so_far is not None)
        self._cancel.setVisible(busy)
        self._again.setVisible(bool(plans.front and not plans.front.complete))
        self._picked.setVisible(ready and tab < _OWN)
        if busy or self.document.solver.busy:
            self.offer("", self.refresh)
        elif ready:
            self.offer_step(Step.RANKING if solution.space.dominant else Step.UTILITIES)
        else:
            self.offer(tr("Find the plans"), search.start)
        if tab == _OWN:
            self._own.show_plans(plans)
            view = "own"
        elif not ready:
            self._show_search(plans)
            view = "searching"
        elif tab == _LIMITS:
            self._show_findings()
            view = "limits"
        elif tab == _PLANS:
            view = "chooser"
        else:
            self._show_details(tab)
            view = "details"
        self._body.setCurrentWidget(self._views[view])

    def _name_the_plan(self) -> None:
        if shown := self._shown():
            self._headline.setText(shown.headline)
            self._summary.setText(shown.summary)

    def _show_search(self, plans: Plans) -> None:
        search, model = self.search, model_of(self.document)
        problems = search.failure.problems if search.failure else ()
        self._failure.tell(*(limit_in_words(model, problem) for problem in problems))
        if search.runner.busy:
            state, text = tr("Searching…"), tr("Plans appear here as they are found.")
        elif problems:
            state, text = tr("No plan was found."), tr("Change the inputs under Problem, and search again.")
        else:
            state, text = model.unready, search_in_words(model)
        self._state.setText(state)
        self._waiting.setText(text)
        self._growing.show_chart(plans_chart(plans, search.so_far) if search.so_far else None)
        self._room.setVisible(search.so_far is None)

    def _show_findings(self) -> None:
        solution = self.document.solution
        self._limits.refresh()
        self._findings.fill(
            warning_box(*(text for text in solution.model_warnings if text != self._limits.warning)),
            findings_card(solution.space.whole.findings),
            table_card(tr("The extremes"), consequences_table(solution.space)),
        )

    def _show_details(self, tab: int) -> None:
        if (shown := self._shown()) is None:
            return
        if tab == _MONTHS:
            table = card(TableView(tr("Month by month"), months_table(shown), None), margin=12)
            both = row(ChartView(months_chart(shown)), table)
            both.setStretch(0, 3)
            both.setStretch(1, 5)
            self._details.fill(both)
        elif (calendar := calendar_table(shown, every_month=False)).length:
            view = TableView(tr("Calendar"), calendar, None)
            view.setShowGrid(True)
            self._details.fill(card(view, margin=12))
        else:
            self._details.fill(label(tr("This plan has no work to put in a calendar."), "note"), STRETCH)

    def _export(self) -> None:
        from maut_app.report.calendar import calendar_report
        from maut_app.report.export import export

        if shown := self._shown():
            report, name = (
                calendar_report(self.document.solution.study, shown),
                f"{self.document.title} {shown.alternative.name}",
            )
            try:
                path = write_with_retries(
                    self,
                    None,
                    lambda: file_to_write(self, tr("Export the calendar"), name, {"xlsx": tr("Excel")}),
                    partial(export, report),
                )
            except StudyError as error:
                ask(self, tr("The calendar could not be exported."), str(error))
            else:
                if path:
                    self.document.notice.emit(tr("Wrote {path}", path=path))
