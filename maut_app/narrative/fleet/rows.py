"""What is said of each asset: its note, the columns added to the register, and the tables of assets."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from maut_app.core.arrays import Floats, Indices, Mask
from maut_app.core.attributes import Measure
from maut_app.core.language import tr
from maut_app.models.base import yearly_cost, yearly_downtime
from maut_app.models.delay_time import LEAST_STOPS_APART, MOST_DOWNTIME
from maut_app.models.fleet import NEVER
from maut_app.models.intervals import Naming
from maut_app.narrative.table import Cell, Column, Table, measure_cell, measure_column
from maut_app.study.fleet import FleetPlan, Terms


def strained(plan: FleetPlan) -> tuple[Mask, Mask]:
    """The assets whose interval is short beside the stop, and those that are often down."""
    chosen, stop = plan.chosen, plan.register.assets.inspection_downtime
    return (
        plan.counted & (chosen.interval < LEAST_STOPS_APART * stop),
        plan.counted & (chosen.downtime > MOST_DOWNTIME),
    )


def _remarks(plan: FleetPlan) -> Iterator[tuple[Mask, str]]:
    exact, chosen = plan.exact.interval, plan.chosen.interval
    crowded, often_down = strained(plan)
    yield exact == NEVER, tr("Not worth inspecting. The cost and downtime are those of running to failure.")
    yield (
        (chosen == NEVER) & (exact < NEVER),
        tr("No standard interval beats running to failure, though another interval would."),
    )
    yield (
        (exact == 0) & (plan.exact.downtime == 0),
        tr("Inspections are free, so the more often the better. Check their cost and their stop."),
    )
    yield (
        plan.exact.standing_still,
        tr(
            "At this price, standing still is cheaper than running, so the model would inspect without end. "
            "Check the price of downtime and the inspection's cost."
        ),
    )
    yield crowded, tr("The interval is under ten times the inspection's stop, so it may be a false optimum.")
    yield often_down, tr("Downtime is above 10% of the time, where the model overstates it.")


def notes(plan: FleetPlan) -> list[str]:
    """One a row, empty for most."""
    found = [""] * len(plan.register.records)
    for rows, remark in _remarks(plan):
        for row in np.flatnonzero(rows).tolist():
            found[row] = f"{found[row]} {remark}" if found[row] else remark
    for row, fault in plan.register.faults.items():
        found[row] = f"{fault} {found[row]}".rstrip()
    return found


def added_columns(plan: FleetPlan, *, details: bool) -> dict[str, Floats | list[str]]:
    """By their fixed names, in the register's units. What is not finite is left empty."""
    chosen, today = plan.chosen, plan.today
    columns: dict[str, Floats | list[str]] = {
        "interval": chosen.interval,
        "cost": chosen.cost,
        "downtime": chosen.downtime,
        "note": notes(plan),
    }
    if plan.terms.standard:
        columns |= {"exact_interval": plan.exact.interval, "rounding_loss": plan.rounding_losses}
    if details and plan.compared.any():
        columns |= {"current_cost": today.cost, "current_downtime": today.downtime, "saving": plan.savings}
    return columns


def interval_name(interval: float, terms: Terms) -> str:
    if math.isnan(interval):
        return ""
    if interval in (0, NEVER):
        return tr("never") if interval else tr("continuously")
    hours = interval * terms.units.hours
    return Naming.of_one(hours)(hours)


def money_measure(label: str, terms: Terms) -> Measure:
    cost = yearly_cost(terms.units)
    return Measure(name="money", label=label, factor=cost.factor, prefix=cost.prefix, period=cost.period)


def asset_tables(plan: FleetPlan, most: int | None = None) -> dict[str, Table]:
    """By their titles. The ranking holds the first `most` assets, or all."""
    texts, mend = notes(plan), np.array(sorted(plan.register.faults), dtype=np.intp)
    ranked = (
        tr("Assets, the biggest savings first") if plan.compared.any() else tr("Assets, the dearest first")
    )
    remarked = np.flatnonzero(np.logical_or.reduce([rows for rows, _ in _remarks(plan)]))
    tables = {
        ranked: _assets_table(plan, plan.order[:most]),
        tr("Rows to mend"): _notes_table(plan, mend, texts),
        tr("Assets with a note"): _notes_table(plan, remarked, texts),
    }
    return {title: table for title, table in tables.items() if table.length}


def _assets_table(plan: FleetPlan, order: Indices) -> Table:
    terms = plan.terms
    intervals = {tr("Recommended"): plan.chosen.interval}
    amounts: list[tuple[Measure, Floats]] = [
        (yearly_cost(terms.units), plan.chosen.cost),
        (yearly_downtime(terms.units), plan.chosen.downtime),
    ]
    if plan.compared.any():
        intervals = {tr("Today"): plan.today.interval} | intervals
        amounts.insert(0, (money_measure(tr("Saving"), terms), plan.savings))

    def cells(position: int) -> Sequence[Cell]:
        row = order.item(position)
        return [
            Cell(plan.register.name(row)),
            *(Cell(interval_name(each.item(row), terms)) for each in intervals.values()),
            *(_amount(measure, levels.item(row)) for measure, levels in amounts),
        ]

    columns = [
        *map(Column, (tr("Asset"), *intervals)),
        *(measure_column(measure) for measure, _ in amounts),
    ]
    return Table(columns, len(order), cells)


def _amount(measure: Measure, level: float) -> Cell:
    if math.isnan(level):
        return Cell("")
    # What is left of a difference between equals would be shown to a dozen places.
    return measure_cell(measure, level) if abs(level * measure.factor) > 1e-6 else Cell("0", 0.0)


def _notes_table(plan: FleetPlan, rows: Indices, texts: list[str]) -> Table:
    numbers = plan.register.records.row_numbers

    def cells(position: int) -> Sequence[Cell]:
        row = rows.item(position)
        return [Cell(str(numbers[row])), Cell(plan.register.name(row)), Cell(texts[row])]

    return Table([Column(tr("Row")), Column(tr("Asset")), Column(tr("Note"))], len(rows), cells)
