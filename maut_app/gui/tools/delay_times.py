"""The tool that estimates the warning that a defect gives, in three ways."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from maut_app.charts.estimates import finds_chart, probability_plot, share_chart
from maut_app.core.errors import Problem, StudyError
from maut_app.core.fields import fields_of
from maut_app.core.language import tr
from maut_app.core.quantities import SMALLEST, Quantity
from maut_app.core.units import Units
from maut_app.evidence.delay_tables import ANSWER_ROLES, LOG_ROLES, is_dated, read_answers, read_log
from maut_app.evidence.delay_times import delay_from_share, observed_share
from maut_app.evidence.families import FAMILIES, Family
from maut_app.evidence.inspections import fit_inspections
from maut_app.evidence.likelihood import Estimate
from maut_app.evidence.parsing.dates import DATE_ORDERS, DateOrder
from maut_app.gui.forms.editors import NumberField
from maut_app.gui.study_files import StudyFiles
from maut_app.gui.tools.estimating import BEST_OR_ANY, PATTERNS, EstimatingWindow, Method, Outcome
from maut_app.gui.tools.table_form import UNITS, Selection, TableForm, choice_field
from maut_app.gui.widgets.basics import Choice, Slot, column
from maut_app.narrative.delay_times import answers_account, log_account, share_account
from maut_app.narrative.estimates import Origin
from maut_app.study.estimates import Values

_DELAY, _RATE, _DETECTION = "Defect.delay_time", "Defect.rate", "Defect.detection_probability"
_CHANCE = Quantity("probability", least=0.01, most=1)
_POSITIVE = Quantity(least=SMALLEST)
_FINDING = tr("Chance of finding it")


class _Number(NumberField):
    """It checks and marks itself, since no study stands behind it."""

    def __init__(self, title: str, help_text: str, quantity: Quantity, value: float | None = None) -> None:
        super().__init__(title, help_text, quantity, optional=True)
        self.set_value(value, Units())

    def checked(self) -> float | None:
        try:
            value = None if (typed := self.value()) is None else self._quantity.check(typed)
        except ValueError as error:
            self.show_problems([Problem((), str(error))])
            raise StudyError(str(error)) from None
        self.show_problems(())
        return value


def _numbers(*fields: _Number) -> list[Any] | None:
    """None while any is marked."""
    values = []
    for field in fields:
        with suppress(StudyError):
            values.append(field.checked())
    return values if len(values) == len(fields) else None


def _from_log(
    selection: Selection, family: Family, order: DateOrder | None, detection: float | None
) -> Outcome:
    records, origin = selection.rows()
    log, notes = read_log(records, selection.columns, order)
    if dated := is_dated(records, selection.columns):
        origin = replace(origin, unit="day")
    fit = fit_inspections(log, family, detection)
    charts = [
        share_chart(fit.distribution, fit.detection.value, origin, log.usual_interval),
        finds_chart(fit, origin),
    ]
    account = log_account(fit, replace(origin, notes=notes))
    values: Values = {_DELAY: fit.estimated, _RATE: fit.rate, _DETECTION: fit.detection}
    return Outcome(account, charts, values, origin.unit, dated)


class _FromLog(Method):
    title = tr("An inspection log")
    invitation = tr("Start with your inspection log")
    example = tr("A simulated log of one machine's inspections and failures.")
    needs = tr(
        "A table for one asset, with a row for each inspection and each failure: when it was, which of the "
        "two it was, and how many defects an inspection found.\n\nIt gives the warning time, how often "
        "defects arise, and how many of them an inspection finds."
    )
    table: TableForm

    def __init__(self) -> None:
        super().__init__()
        self.table = TableForm(
            LOG_ROLES, tr("One row an inspection or failure."), "simulated-inspection-log.csv"
        )
        self._pattern = Choice(tr("Pattern"), PATTERNS)
        self._order = Choice(tr("Order of dates"), {"": tr("Automatic")} | DATE_ORDERS)
        self._order_field = choice_field(self._order)
        self.table.more.addWidget(self._order_field)
        self._order.activated.connect(self.changed)
        # One file's order says nothing of the next one's.
        self.table.opened.connect(lambda: self._order.choose(""))
        self._detection = _Number(_FINDING, tr("If you know it. Left empty, it is estimated."), _CHANCE)
        self.setLayout(column(self.table, choice_field(self._pattern), self._detection, gap=6))
        for signal in (self.table.changed, self._pattern.activated, self._detection.edited):
            signal.connect(self.changed)

    def work(self) -> Callable[[], Outcome] | None:
        numbers, selection = _numbers(self._detection), self.table.selection
        if numbers and selection:
            dated = is_dated(selection.table, selection.columns)
            self._order_field.setVisible(dated)
            self.table.unit.setEnabled(not dated)
            if dated:
                self.table.unit.choose("day")
            family, order = FAMILIES[self._pattern.currentData()], self._order.currentData() or None
            return partial(_from_log, selection, family, order, *numbers)
        return None


def _from_answers(selection: Selection, pattern: str, interval: float | None, detection: float) -> Outcome:
    records, origin = selection.rows()
    answers, notes = read_answers(records, selection.columns)
    result = answers.fit()
    fit = result.chosen(pattern)
    charts = [
        share_chart(fit.distribution, detection, origin, interval, answers.share_failed),
        probability_plot(fit, origin, tr("Warning time")),
    ]
    account = answers_account(answers, result, fit, replace(origin, notes=notes), interval, detection)
    return Outcome(account, charts, {_DELAY: fit.estimated}, origin.unit)


class _FromAnswers(Method):
    title = tr("Technicians' answers")
    invitation = tr("Start with your technicians' answers")
    example = tr("Simulated answers to the two questions.")
    needs = tr(
        "At each repair and each failure, ask the technician two questions:\n\n1.  How long ago could this "
        "defect first have been seen?\n2.  How much longer could it have been left? For a failure, that is "
        "0.\n\nPut the answers in two columns, in one unit. Include the failures: repairs alone make the "
        "warning look longer than it is."
    )
    table: TableForm

    def __init__(self) -> None:
        super().__init__()
        self.table = TableForm(ANSWER_ROLES, tr("One row a repair or failure."), "simulated-answers.csv")
        self._pattern = Choice(tr("Pattern"), BEST_OR_ANY)
        self._interval = _Number(
            tr("Today's interval"), tr("In the table's unit, to check the answers."), _POSITIVE
        )
        self._detection = _Number(_FINDING, tr("At one inspection; for the check only."), _CHANCE, 1.0)
        self.setLayout(
            column(self.table, choice_field(self._pattern), self._interval, self._detection, gap=6)
        )
        for signal in (
            self.table.changed,
            self._pattern.activated,
            self._interval.edited,
            self._detection.edited,
        ):
            signal.connect(self.changed)

    def work(self) -> Callable[[], Outcome] | None:
        numbers, selection = _numbers(self._interval, self._detection), self.table.selection
        if numbers and selection:
            return partial(
                _from_answers, selection, self._pattern.currentData(), numbers[0], numbers[1] or 1.0
            )
        return None


def _from_share(
    family: Family,
    unit: str,
    interval: float,
    share: float,
    count: float | None,
    detection: float,
    shape: float,
) -> Outcome:
    origin, seen = Origin(unit=unit), observed_share(share, count)
    found = delay_from_share(interval, seen, family, shape, detection)
    account = share_account(found, seen, count, origin, interval, detection)
    chart = share_chart(found.distribution, detection, origin, interval, seen)
    # The warning time gives that share only together with this chance.
    return Outcome(account, [chart], {_DELAY: found, _DETECTION: Estimate(*[detection] * 3)}, unit)


class _FromShare(Method):
    title = tr("Today's share of failures")
    invitation = tr("Start with what you know of today's practice")
    needs = tr(
        "Two numbers: how often you inspect today, and the share of defects that end as failures instead "
        "of being caught.\n\nIf last year had 6 failures, and inspections caught 18 defects, the share is "
        "25% of 24."
    )

    def __init__(self) -> None:
        super().__init__()
        self._unit = Choice(tr("Times are in"), {key: text for key, text in UNITS.items() if key})
        self._unit.choose("day")
        self._pattern, self._shape_slot = Choice(tr("Pattern"), PATTERNS), Slot()
        self._fields = [
            _Number(tr("Today's interval"), "", _POSITIVE),
            _Number(tr("Defects that end as failures"), "", Quantity("probability", most=1)),
            _Number(
                tr("Out of how many defects"),
                tr("Caught and failed together. It gives the bounds."),
                Quantity(least=1),
            ),
            _Number(_FINDING, tr("At one inspection."), _CHANCE, 1.0),
        ]
        self._shape: list[_Number] = []
        pattern = choice_field(self._pattern)
        self.setLayout(column(choice_field(self._unit), *self._fields, pattern, self._shape_slot, gap=6))
        self._pattern.activated.connect(self._ask_shape)
        for signal in (
            self._unit.activated,
            self._pattern.activated,
            *(each.edited for each in self._fields),
        ):
            signal.connect(self.changed)

    def _ask_shape(self) -> None:
        family = FAMILIES[self._pattern.currentData()]
        self._shape = [
            _Number(spec.label, spec.help, spec.quantity, 1.0)
            for spec in fields_of(family.schema)
            if spec.name == family.shape_field and spec.quantity
        ]
        self._shape_slot.fill(*self._shape)
        for field in self._shape:
            field.edited.connect(self.changed)

    def work(self) -> Callable[[], Outcome] | None:
        numbers = _numbers(*self._fields, *self._shape)
        if numbers is None or None in (numbers[:2] + numbers[4:]):
            return None
        interval, share, count, detection, *shape = numbers
        family, unit = FAMILIES[self._pattern.currentData()], self._unit.currentData()
        return partial(_from_share, family, unit, interval, share, count, detection or 1.0, *(shape or [1.0]))


class DelayTimesWindow(EstimatingWindow):
    def __init__(self, files: StudyFiles) -> None:
        purpose = tr(
            "How long can a defect be found before it becomes a failure? Use whichever evidence you have."
        )
        methods = [_FromLog(), _FromAnswers(), _FromShare()]
        super().__init__(files, tr("Warning times"), purpose, methods, "delay_time.json")
