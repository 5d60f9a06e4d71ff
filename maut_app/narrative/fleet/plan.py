"""A fleet's plan in words, the same in the window, the report and the terminal."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from maut_app.core.attributes import Measure
from maut_app.core.language import tr
from maut_app.core.numbers import decade, fixed, listed, percent, plural, significant
from maut_app.core.space import Finding
from maut_app.core.units import Units, per, unit_word
from maut_app.models.base import yearly_cost, yearly_downtime
from maut_app.models.delay_time import DelayTimeModel
from maut_app.models.fleet import NEVER
from maut_app.narrative.estimates import Account, Origin
from maut_app.narrative.fleet.rows import interval_name, money_measure, strained
from maut_app.narrative.table import Cell, Column, Table, measure_cell, measure_column
from maut_app.study.fleet import FleetPlan, ImpliedPrice, Terms, Totals

TITLE = tr("Fleet intervals")
_SAME = 1e-9


def columns_table() -> Table:
    """What a register must hold."""
    meanings = {
        "asset": tr("Its name or number."),
        "rate": tr("New defects in one unit of time, whether they are caught or end as failures."),
        "delay_mean": tr("The average warning time: from when a defect can first be found until it fails."),
        listed(("delay_shape", "delay_scale")): tr(
            "In place of the average, for a warning time that follows a Weibull."
        ),
        "inspection_cost": tr("The cost of one inspection."),
        "repair_cost": tr("The cost of repairing a defect that is found in time."),
        "failure_cost": tr("The cost of a failure, in all."),
        "inspection_downtime": tr("How long one inspection stops it."),
        "failure_downtime": tr("How long a failure stops it."),
        "current": tr("Today's interval, or “never”, to compare with. Optional."),
    }
    return Table.of([tr("Heading"), tr("What it holds")], list(meanings.items()))


def fleet_account(plan: FleetPlan, origin: Origin) -> Account:
    terms, register = plan.terms, plan.register
    return Account(
        headline=_headline(plan),
        verdict=" ".join((*_changes(plan), price_in_words(terms))),
        findings=list(_findings(plan)) if plan.counted.any() else [],
        cautions=list(_cautions(plan)),
        tables=[(tr("The fleet's totals"), _totals_table(plan))] if plan.counted.any() else [],
        data=plural(
            len(register.records),
            "{source}: {n} row, with its rate and times in {units}, and {hours} operating hours a year.",
            "{source}: {n} rows, with rates and times in {units}, and {hours} operating hours a year.",
            source=origin.name,
            units=unit_word(terms.units.time),
            hours=significant(terms.units.operating_hours_per_year, 4),
        ),
        method=_method(terms),
        assumptions=(
            tr("Each asset has one kind of defect, and an inspection finds every defect that is there."),
            tr("An hour of downtime is worth the same on every asset, and no two assets share a stop."),
            *DelayTimeModel.assumptions,
        ),
        notes=(*register.records.notes, *register.notes),
    )


def rough(measure: Measure, level: float) -> str:
    """A total to four digits, since it rests on estimates."""
    amount = level * measure.factor
    decimals = 3 - decade(amount) if amount else 0
    return replace(measure, decimals=min(decimals, 2) if abs(amount) >= 1 else decimals).show(level)


def _headline(plan: FleetPlan) -> str:
    if not plan.counted.any():
        return tr("No asset gets an interval")
    if not plan.compared.any():
        return plural(int(plan.counted.sum()), "A plan for {n} asset", "A plan for {n} assets")
    today, chosen = (plan.totals(each, plan.compared).priced for each in (plan.today, plan.chosen))
    if math.isclose(today, chosen, rel_tol=_SAME):
        return tr("Today's intervals are as good as these")
    amount = rough(yearly_cost(plan.terms.units), abs(today - chosen))
    if chosen < today:
        return tr("The new intervals save {amount} in cost and downtime", amount=amount)
    return tr("The standard intervals lose {amount} against today's", amount=amount)


def _changes(plan: FleetPlan) -> Iterator[str]:
    chosen, today = plan.chosen.interval, plan.today.interval
    if never := int(np.sum(chosen == NEVER)):
        yield plural(never, "{n} asset is best run to failure.", "{n} assets are best run to failure.")
    if not plan.compared.any():
        return
    if sooner := int(np.sum(plan.compared & (chosen < today * (1 - _SAME)))):
        yield plural(
            sooner,
            "{n} asset should be inspected more often than today.",
            "{n} assets should be inspected more often than today.",
        )
    if later := int(np.sum(plan.compared & (chosen < NEVER) & (chosen > today * (1 + _SAME)))):
        yield plural(
            later,
            "{n} asset should be inspected less often than today.",
            "{n} assets should be inspected less often than today.",
        )


def _hourly(price: float, units: Units, money: Units) -> str:
    """`price` is per one of `units`' time."""
    return _money(price / units.hours, money)


def _money(amount: float, units: Units) -> str:
    if math.isinf(amount):
        return tr("any amount")
    cents = bool(units.currency) and 0.1 <= amount < 100
    return units.money_prefix + (fixed(amount, 2) if cents else significant(amount, 4))


def price_in_words(terms: Terms) -> str:
    units = terms.units
    price = f"{_hourly(terms.price, units, units)} {per('hour')}"
    if units.time != "hour":
        price += f" ({_money(terms.price, units)} {per(units.time)})"
    if not (implied := terms.implied):
        return tr("Downtime is priced at {price}.", price=price)
    return tr(
        "Downtime is priced at {price}, as the preferences of {person} imply in “{study}”.",
        price=price,
        person=implied.person,
        study=implied.study,
    )


def _span(implied: ImpliedPrice, units: Units) -> str:
    low, high = (_hourly(each, implied.units, units) for each in (implied.low, implied.high))
    if low == high:
        return tr("The price is the same at all the study's choices that are nearly as good as its best.")
    return tr(
        "Over the study's choices that are nearly as good as its best, the price runs from {low} to {high} "
        "an hour.",
        low=low,
        high=high,
    )


def _method(terms: Terms) -> str:
    if terms.standard:
        names = [interval_name(each, terms) for each in terms.standard]
        method = tr(
            "By the delay-time model, each asset takes the standard interval with the least cost + price × "
            "downtime, or runs to failure if that is less. The standard intervals are {intervals}.",
            intervals=listed(names if len(names) <= 16 else [*names[:14], "…", names[-1]]),
        )
    else:
        method = tr(
            "By the delay-time model, each asset takes the interval with the least cost + price × downtime, "
            "or runs to failure if that is less."
        )
    implied = terms.implied
    return f"{method} {_span(implied, terms.units)}" if implied and implied.steady else method


def _measures(terms: Terms) -> tuple[Measure, ...]:
    units = terms.units
    return yearly_cost(units), yearly_downtime(units), money_measure(tr("Cost with downtime"), terms)


def _levels(totals: Totals) -> tuple[float, ...]:
    return totals.cost, totals.downtime, totals.priced


def _findings(plan: FleetPlan) -> Iterator[Finding]:
    rows = plan.compared if plan.compared.any() else plan.counted
    chosen, today = plan.totals(plan.chosen, rows), plan.totals(plan.today, rows)
    for measure, new, old in zip(_measures(plan.terms), _levels(chosen), _levels(today), strict=True):
        if math.isnan(old):
            text = plural(chosen.assets, "Of {n} asset.", "Of {n} assets together.")
        else:
            text = _against_today(measure, new, old)
        yield Finding(measure.label, rough(measure, new), text)
    if plan.terms.standard:
        loss, least = float(np.nansum(plan.rounding_losses)), plan.totals(plan.exact, plan.roundable).priced
        text = tr("{share} above each asset's own best.", share=percent(loss / least, 2)) if least else ""
        yield Finding(tr("Lost by rounding"), rough(yearly_cost(plan.terms.units), loss), text)


def _against_today(measure: Measure, new: float, old: float) -> str:
    if math.isclose(new, old, rel_tol=_SAME):
        return tr("The same as today.")
    if not old:
        return tr("Today there is none.")
    values = {"share": percent(abs(new / old - 1)), "today": rough(measure, old)}
    if new < old:
        return tr("{share} less than today's {today}.", **values)
    return tr("{share} more than today's {today}.", **values)


def _totals_table(plan: FleetPlan) -> Table:
    lines: dict[str, Totals] = {}
    if plan.compared.any():
        lines[tr("Today")] = plan.totals(plan.today, plan.compared)
        lines[tr("Recommended")] = plan.totals(plan.chosen, plan.compared)
    if (plan.counted != plan.compared).any():
        lines[tr("Recommended, whole fleet")] = plan.totals(plan.chosen, plan.counted)
    if plan.terms.standard:
        lines[tr("Without rounding, whole fleet")] = plan.totals(plan.exact, plan.roundable)
    measures = _measures(plan.terms)
    return Table.of(
        [tr("Intervals"), Column(tr("Assets"), numeric=True), *map(measure_column, measures)],
        [
            [name, Cell(fixed(totals.assets), totals.assets), *map(measure_cell, measures, _levels(totals))]
            for name, totals in lines.items()
        ],
    )


def _cautions(plan: FleetPlan) -> Iterator[str]:
    if implied := plan.terms.implied:
        if not implied.steady:
            warning = tr(
                "The price that {person} puts on downtime varies by a factor of 2 or more, so no one figure "
                "can stand in for those preferences. Try both ends before you decide.",
                person=implied.person,
            )
            yield f"{warning} {_span(implied, plan.terms.units)}"
        yield from (tr("In the study: {warning}", warning=each) for each in implied.warnings)
    if bad := int(np.sum(~plan.register.usable)):
        yield plural(
            bad,
            "{n} row gets no interval and is left out of the totals. Its note says what to mend.",
            "{n} rows get no interval and are left out of the totals. Their notes say what to mend.",
        )
    if stopped := int(plan.chosen.standing_still.sum()):
        yield plural(
            stopped,
            "At this price, {n} asset is cheaper standing still than running, and is left out of the totals.",
            "At this price, {n} assets are cheaper standing still than running, and are left out of the "
            "totals.",
        )
    if plan.compared.any() and (new := int(np.sum(plan.counted & ~plan.compared))):
        yield plural(
            new,
            "{n} asset has no interval for today, and is left out of both sides of the comparison.",
            "{n} assets have no interval for today, and are left out of both sides of the comparison.",
        )
    if doubtful := int(np.logical_or(*strained(plan)).sum()):
        yield plural(
            doubtful,
            "{n} asset strains the model, which assumes short stops. Its note says how.",
            "{n} assets strain the model, which assumes short stops. Their notes say how.",
        )
