"""What a log of states shows, and what its estimates rest on."""

from collections.abc import Iterator

import numpy as np

from maut_app.core.numbers import fixed, listed, percent, significant
from maut_app.core.units import Units
from maut_app.evidence.event_log import EventLog, PowerCurve
from maut_app.evidence.gap_fits import WeibullFit
from maut_app.models.base import yearly_cost
from maut_app.models.periodic.findings import life_in_words
from maut_app.models.periodic.machine import PeriodicInputs
from maut_app.narrative.table import Cell, Column, Table
from maut_app.study.log_inputs import LogEstimate, Method

METHODS: dict[Method, str] = {"likelihood": "Maximum likelihood", "ranks": "Rank regression"}
MODE_NAMES = ("Wear failures", "Age failures")
CAUTION = (
    "A gap between failures equals the time since new only if a repair renews the unit, while the model "
    "assumes that it does not. Treat the fits as a first guess. Rank regression ignores each unit's last, "
    "unfinished gap."
)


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
        for state in np.argsort(-log.events, kind="stable").tolist()
    ]
    headings = ("Events", "Hours", "Time (%)", "Wind's MWh")
    return Table.of(["State", *(Column(each, True) for each in headings)], rows)


def estimates_table(found: LogEstimate, units: Units) -> Table:
    def shape(fit: WeibullFit) -> str:
        return f"{fixed(fit.shape, 2)} ({' to '.join(fixed(end, 2) for end in fit.shape_interval)})"

    def money(amount: float) -> str:
        return units.money_prefix + significant(amount)

    modes = found.modes
    rows = [
        [
            "Failures, without repeats",
            *(f"{fixed(each.failures)} of {fixed(each.events)} events" for each in modes),
        ],
        *([f"Shape by {key} (95%)", *(shape(each.fits[key]) for each in modes)] for key in METHODS),
        ["Scale of the chosen fit", *(life_in_words(each.fits[found.method].scale, units) for each in modes)],
        ["Output lost in all", *(money(each.lost_production) for each in modes)],
        ["Cost of a repair", *(money(each.repair_cost) for each in modes)],
        ["Stop for a failure", *(life_in_words(each.stopped / each.failures, units) for each in modes)],
    ]
    return Table.of(["", *MODE_NAMES], rows)


def estimate_in_words(found: LogEstimate, model: PeriodicInputs, units: Units) -> str:
    wear, interval = found.modes[0], model.search.current_interval
    past = yearly_cost(units).show(found.past_cost(model.pm_cost + model.outage_cost, interval))
    return (
        f"{fixed(found.triggered)} of {fixed(wear.failures)} wear failures "
        f"({percent(found.triggered / wear.failures, 0)}) follow an age failure, some by chance: a knock-on "
        f"factor of {fixed(found.dependence, 4)}. In the log, one unit cost {past} in "
        f"parts{', lost output and services' if interval else ' and lost output'}."
    )


def estimate_warnings(found: LogEstimate) -> Iterator[str]:
    fits = {name.lower(): mode.fits[found.method] for name, mode in zip(MODE_NAMES, found.modes, strict=True)}
    if unproven := [name for name, fit in fits.items() if fit.shape_interval[0] <= 1]:
        text = f"The data show no wear-out in {listed(unproven, 'or')}: the shape may be 1 or less."
        if any(fit.shape < 1 for fit in fits.values()):
            text += " A shape below 1 goes into the model as purely random failures."
        yield text
