"""The tool that fits a lifetime to failures and suspensions."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from maut_app.charts.estimates import probability_plot
from maut_app.core.language import tr
from maut_app.evidence.life_tables import LIFE_ROLES, read_lives
from maut_app.evidence.lifetimes import fit_lifetimes
from maut_app.gui.study_files import StudyFiles
from maut_app.gui.tools.estimating import BEST_OR_ANY, EstimatingWindow, Method, Outcome
from maut_app.gui.tools.table_form import Selection, TableForm, choice_field
from maut_app.gui.widgets.basics import Choice, column
from maut_app.narrative.lifetimes import life_account

_INPUTS = ("AgeReplacementModel.lifetime", "FailureMode.time_to_failure")


def _fit(selection: Selection, failure: str | None, pattern: str) -> Outcome:
    records, origin = selection.rows()
    lives, notes = read_lives(records, selection.columns, () if failure is None else (failure,))
    result = fit_lifetimes(lives)
    fit = result.chosen(pattern)
    account = life_account(result, fit, replace(origin, notes=notes))
    return Outcome(
        account, [probability_plot(fit, origin)], dict.fromkeys(_INPUTS, fit.estimated), origin.unit
    )


class _FromLives(Method):
    invitation = tr("Start with the ages of your parts")
    needs = tr(
        "A table with a row for each part, and its age when it failed.\n\nInclude the parts that have not "
        "failed, with their age now or when they were taken out, and a column that tells the two apart: 1 "
        "and 0, or failed and running. Without them, life looks shorter than it is. If some parts were "
        "already in use when the record began, add their age at that time.\n\nFor work orders, or the "
        "dates on which one machine failed, use the Failure trend tool."
    )
    example = tr("Simulated lives of bearings, some of them still running.")
    table: TableForm

    def __init__(self) -> None:
        super().__init__()
        self.table = TableForm(LIFE_ROLES, tr("One row a part, with its age."), "simulated-bearing-lives.csv")
        self._failure, self._pattern = Choice(tr("A failure is")), Choice(tr("Pattern"), BEST_OR_ANY)
        self._failure_field = choice_field(self._failure, tr("Every other value is then a suspension."))
        self.table.more.addWidget(self._failure_field)
        self.setLayout(column(self.table, choice_field(self._pattern), gap=6))
        self._listed: object = None
        self.table.columns_changed.connect(self._list_events)
        for signal in (self.table.changed, self._failure.activated, self._pattern.activated):
            signal.connect(self.changed)

    def _list_events(self) -> None:
        selection = self.table.selection
        place = selection.columns.get("event") if selection else None
        if (listed := (self.table.table, place)) != self._listed:
            self._listed = listed
            values = {} if place is None else self.table.values_of(int(place))
            self._failure.offer({"": tr("Automatic")} | {key: text for key, text in values.items() if key})
            self._failure_field.setVisible(place is not None)

    def work(self) -> Callable[[], Outcome] | None:
        if selection := self.table.selection:
            return partial(_fit, selection, self._failure.currentData() or None, self._pattern.currentData())
        return None


class LifetimesWindow(EstimatingWindow):
    def __init__(self, files: StudyFiles) -> None:
        purpose = tr("How long does a part last, and does it wear out? From the ages at which others failed.")
        super().__init__(files, tr("Lifetimes"), purpose, [_FromLives()], "age_replacement.json")
