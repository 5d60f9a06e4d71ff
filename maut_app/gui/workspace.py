"""An open study: the rail, and the page of the present step."""

from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedLayout, QWidget
from shiboken6 import isValid

from maut_app.core.language import tr
from maut_app.gui.dialogs import ask
from maut_app.gui.document import Document
from maut_app.gui.exporting import Exporter
from maut_app.gui.feeder.plans_page import PlansPage
from maut_app.gui.pages.independence import IndependencePage
from maut_app.gui.pages.page import Page
from maut_app.gui.pages.problem import ProblemPage
from maut_app.gui.pages.ranking import RankingPage
from maut_app.gui.pages.report import ReportPage
from maut_app.gui.pages.robustness import RobustnessPage
from maut_app.gui.pages.scaling import ScalingPage
from maut_app.gui.pages.tradeoff import TradeOffPage
from maut_app.gui.pages.utilities import UtilitiesPage
from maut_app.gui.people import PersonPicker
from maut_app.gui.rail import Rail
from maut_app.gui.status import StatusBar
from maut_app.gui.steps import INTERVIEW_STEPS, Step, interview_step, states
from maut_app.gui.widgets.basics import Warnings, column, row
from maut_app.models.feeder.model import FeederModel

_TRADE_OFF_PAGES: dict[type, Callable[[Document], Page]] = {FeederModel: PlansPage}


class Workspace(QWidget):
    save_wanted = Signal()

    def __init__(self, document: Document, status: StatusBar) -> None:
        super().__init__()
        self.document, self._status = document, status
        self.exporter = Exporter(self, document)
        self._makers: dict[Step, Callable[[Document], Page]] = {
            Step.PROBLEM: ProblemPage,
            Step.TRADE_OFF: _TRADE_OFF_PAGES.get(type(document.study.model), TradeOffPage),
            Step.UTILITIES: UtilitiesPage,
            Step.INDEPENDENCE: IndependencePage,
            Step.SCALING: ScalingPage,
            Step.RANKING: RankingPage,
            Step.ROBUSTNESS: RobustnessPage,
            Step.REPORT: lambda document: ReportPage(document, self.exporter, self.save_wanted.emit),
        }
        self._pages: dict[Step, Page] = {}
        self._stack, self._people, self._alert = QStackedLayout(), PersonPicker(document), Warnings()
        self._alert.setContentsMargins(24, 12, 24, 0)
        self.rail = Rail(self._people)
        self.setLayout(row(self.rail, column(self._alert, self._stack, gap=0), gap=0))
        self._runners = [document.solver, self.exporter.runner]
        for runner in self._runners:
            status.follow(runner)
        self.rail.chosen.connect(self.go)
        self._people.go.connect(self.go)
        self.exporter.exported.connect(self._show_states)
        document.travelled.connect(self._return_to)
        document.changed.connect(self._refresh)
        document.drafts_changed.connect(self._show_states)
        document.notice.connect(status.tell)
        document.refused.connect(self._explain_refusal)
        self._paused_focus: QWidget | None = None
        self._passed: set[Step] = set()
        self.step = self._first_step()
        self.go(self.step)

    @property
    def page(self) -> Page:
        return self._pages[self.step]

    def _first_step(self) -> Step:
        """A study resumes where its work stopped."""
        result = self.document.person
        if not (result and (result.assessment or result.ranking)):
            return Step.PROBLEM
        self._passed |= {Step.PROBLEM, Step.TRADE_OFF}
        return interview_step(result) or Step.RANKING

    def go(self, name: str) -> None:
        step = Step(name)
        if self._awaits_search(step):
            self._status.tell(self.document.solution.space.pending)
            step = Step.TRADE_OFF
        if step != self.step:
            self._passed.add(self.step)
        self.step = self.document.step = step
        if step not in self._pages:
            self._pages[step] = page = self._makers[step](self.document)
            page.go.connect(self.go)
            self._stack.addWidget(page)
            for runner in page.runners:
                self._runners.append(runner)
                self._status.follow(runner)
        self._stack.setCurrentWidget(self.page)
        self._refresh()
        self.setFocusProxy(self.page)
        self.page.setFocus()

    def turn(self, by: int) -> None:
        self.go(self.step.moved(by))

    def export_report(self) -> None:
        self.exporter.export()

    def stop(self) -> None:
        self.document.changed.disconnect(self._refresh)
        self.exporter.runner.finish()  # A report that was asked for is still wanted.
        for runner in self._runners:
            runner.close()
            self._status.unfollow(runner)

    def _return_to(self, name: str) -> None:
        """After an undo or a redo, show what it changed."""
        if name != self.step and name:
            self.go(name)

    def _explain_refusal(self, message: str) -> None:
        ask(self, tr("That change could not be made."), message)

    def _awaits_search(self, step: Step) -> bool:
        return bool(self.document.solution.space.pending) and step.number > Step.TRADE_OFF.number

    def _refresh(self) -> None:
        if self._awaits_search(self.step):
            self.go(self.step)
            return
        self._people.refresh()
        # Until new results arrive, a page would show old ones and act on a newer study.
        usable = self.page.usable_while_solving or not self.document.solver.busy
        if not usable and self.page.isEnabled():
            self._paused_focus = self.focusWidget()
            self.rail.setFocus()  # Or the next key would land on whichever control comes next.
        resuming = usable and not self.page.isEnabled()
        self.page.setEnabled(usable)
        if resuming and self.rail.hasFocus():
            (
                self._paused_focus if self._paused_focus and isValid(self._paused_focus) else self.page
            ).setFocus()
        if usable:
            self.page.refresh()
        self._show_states()

    def _show_states(self) -> None:
        document = self.document
        found = states(document.solution, document.person)
        for step in self._passed - {*INTERVIEW_STEPS, Step.REPORT}:
            found[step] = "done" if found[step] == "open" else found[step]
        if self.exporter.last_exported:
            found[Step.REPORT] = "done" if self.exporter.last_exported is document.study else "out_of_date"
        faulty = [Step(each) for each in dict.fromkeys(document.faulty_drafts.values())]
        found.update(dict.fromkeys(faulty, "faulty"))
        alerts = [
            tr(
                "A field under {step} has an error. What was typed there since does not count until it is "
                "mended.",
                step=step,
            )
            for step in faulty
            if step != self.step
        ]
        if document.autosave_problem:
            alerts.append(
                tr(
                    "Autosave is not working. {cause}. Save the study somewhere safe now.",
                    cause=document.autosave_problem,
                )
            )
        self._alert.tell(*alerts)
        self.rail.show_states(found, self.step)
