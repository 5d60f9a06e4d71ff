"""What a log of states shows, and what its estimates rest on."""

from collections.abc import Iterator

from maut_app.core.errors import shorten
from maut_app.core.language import tr
from maut_app.core.numbers import fixed, percent, plural, significant
from maut_app.core.units import Units
from maut_app.evidence.event_log import EventLog
from maut_app.evidence.event_tables import RowKind
from maut_app.evidence.gaps import GapFit
from maut_app.evidence.power_curve import PowerCurve
from maut_app.evidence.work_orders import is_planned
from maut_app.models.base import yearly_cost
from maut_app.models.periodic.findings import life_in_words
from maut_app.models.periodic.machine import PeriodicInputs
from maut_app.narrative.table import Cell, Column, Table
from maut_app.study.log_inputs import LogEstimate, Method

METHODS: dict[Method, str] = {"likelihood": tr("Maximum likelihood"), "ranks": tr("Rank regression")}
ROW_KINDS: dict[RowKind, str] = {"states": tr("A change of state"), "events": tr("One event")}
NEEDS = tr(
    "A table with a row for each change of state, such as a turbine's status log; or with a row for each "
    "event, such as a list of work orders. It must say when, and which state or kind of failure. Two of "
    "those kinds then become the wear failures and the age failures, and each needs six events or more."
)
MODE_NAMES = (tr("Wear failures"), tr("Age failures"))
_NOT_GIVEN = tr("not in the log")
_SHAPES: dict[Method, str] = {
    "likelihood": tr("Shape by likelihood (95%)"),
    "ranks": tr("Shape by ranks (95%)"),
}
_LONG_STOP = 0.2
CAUTION = tr(
    "A gap between failures equals the time since new only if a repair renews the unit, while the model "
    "assumes that it does not. Treat the fits as a first guess. Rank regression ignores each unit's last, "
    "unfinished gap."
)


def log_summary(log: EventLog) -> str:
    rows, states = len(log.states) // (1 + log.of_events), len(log.logged_states)
    counts = {
        "rows": plural(rows, "{n} row", "{n} rows"),
        "machines": plural(log.unit_count, "{n} machine", "{n} machines"),
        "states": fixed(states),
    }
    if log.of_events:
        return tr("{rows} of {machines}, read as single events of {states} kinds.", **counts)
    return tr("{rows} of {machines}, read as changes between {states} states.", **counts)


def states_table(log: EventLog, curve: PowerCurve) -> Table:
    """Most frequent first."""
    energy, whole = log.megawatt_hours(curve), log.hours_in.sum()
    rows: list[list[Cell | str]] = [
        [
            log.names[state],
            Cell(fixed(log.events[state]), float(log.events[state])),
            Cell(fixed(log.hours_in[state], 1), log.hours_in.item(state)),
            Cell(fixed(100 * log.hours_in[state] / whole, 2), 100 * log.hours_in.item(state) / whole),
            Cell(fixed(energy[state], 1), energy.item(state)),
        ]
        for state in sorted(log.logged_states, key=lambda state: -log.events[state])
    ]
    headings = [tr("Events"), tr("Hours"), tr("Time (%)"), tr("Wind's MWh")][: 3 + log.wind.any()]
    columns: list[Column | str] = [tr("State"), *(Column(each, True) for each in headings)]
    return Table.of(columns, [row[: len(columns)] for row in rows])


def estimates_table(found: LogEstimate, units: Units) -> Table:
    def shape(fit: GapFit) -> str:
        value, low, high = (fixed(each, 2) for each in (fit.shape.value, fit.shape.low, fit.shape.high))
        return tr("{value} ({low} to {high})", value=value, low=low, high=high)

    def money(amount: float) -> str:
        return units.money_prefix + significant(amount) if amount else _NOT_GIVEN

    def time(length: float) -> str:
        return life_in_words(length, units) if length else _NOT_GIVEN

    modes = found.modes
    rows = [
        [
            tr("Failures, without repeats"),
            *(
                tr("{failures} of {events} events", failures=fixed(each.failures), events=fixed(each.events))
                for each in modes
            ),
        ],
        *([text, *(shape(each.fits[key]) for each in modes)] for key, text in _SHAPES.items()),
        [tr("Scale of the chosen fit"), *(time(each.fits[found.method].scale) for each in modes)],
        [tr("Output lost in all"), *(money(each.lost_production) for each in modes)],
        [tr("Cost of a repair"), *(money(each.repair_cost) for each in modes)],
        [tr("Stop for a failure"), *(time(each.stopped / each.failures) for each in modes)],
    ]
    return Table.of(["", *MODE_NAMES], rows)


def estimate_in_words(found: LogEstimate, model: PeriodicInputs, units: Units) -> str:
    wear, interval = found.modes[0], model.search.current_interval
    text = tr(
        "{triggered} of {failures} wear failures ({share}) follow an age failure, some by chance: a "
        "knock-on factor of {factor}.",
        triggered=fixed(found.triggered),
        failures=fixed(wear.failures),
        share=percent(found.triggered / wear.failures, 0),
        factor=fixed(found.dependence, 4),
    )
    if not all(mode.repair_cost for mode in found.modes):
        return f"{text} {tr('Where the log gives no cost or no stop, your own figure stays.')}"
    cost = yearly_cost(units).show(found.past_cost(model.pm_cost + model.outage_cost, interval))
    if interval:
        return f"{text} " + tr(
            "In the log, one machine cost {cost} in parts, lost output and services.", cost=cost
        )
    return f"{text} " + tr("In the log, one machine cost {cost} in parts and lost output.", cost=cost)


def estimate_warnings(found: LogEstimate) -> Iterator[str]:
    shapes = [mode.fits[found.method].shape for mode in found.modes]
    unproven = {
        (True, False): tr("The data show no wear-out in wear failures: the shape may be 1 or less."),
        (False, True): tr("The data show no wear-out in age failures: the shape may be 1 or less."),
        (True, True): tr("The data show no wear-out in either kind of failure: the shapes may be 1 or less."),
    }
    if text := unproven.get((shapes[0].low <= 1, shapes[1].low <= 1)):
        random = any(shape.value < 1 for shape in shapes)
        yield (
            f"{text} {tr('A shape below 1 goes into the model as purely random failures.')}"
            if random
            else text
        )
    for mode in found.modes:
        if is_planned(mode.state):
            yield tr(
                "“{state}” sounds like planned work, not a failure. The model needs two kinds of failure.",
                state=shorten(mode.state),
            )
        if (share := mode.stopped / found.observed) > _LONG_STOP:
            yield tr(
                "“{state}” takes {share} of the time, which is long for a failure. If each row is one "
                "event, say so under “Each row is”.",
                state=shorten(mode.state),
                share=percent(share, 0),
            )
