"""What the periodic model has to say, whatever anyone prefers."""

from collections.abc import Iterator, Sequence

import numpy as np

from maut_app.core.alternatives import Alternative
from maut_app.core.arrays import Indices, runs
from maut_app.core.attributes import Attribute
from maut_app.core.language import tr
from maut_app.core.numbers import fixed, listed, percent, plural, significant
from maut_app.core.space import Finding
from maut_app.core.units import HOURS_IN, Units, with_unit
from maut_app.models.intervals import natural_unit
from maut_app.models.periodic.inputs import Limit, PolicySearch
from maut_app.models.periodic.machine import PeriodicInputs
from maut_app.models.periodic.optimum import Optima
from maut_app.models.periodic.policies import NEARLY
from maut_app.models.periodic.vagueness import Vagueness

_LIMITS: dict[Limit, str] = {
    "interval_min": tr("the shortest interval allowed"),
    "interval_max": tr("the longest interval allowed"),
    "periods_max": tr("the most stops allowed in a life"),
}
_BARELY_WEARING = 1.1
_LONG_LIFE_YEARS = 60


def life_unit(length: float, units: Units) -> str:
    hours = length * units.hours
    return "year" if hours >= 1.5 * HOURS_IN["year"] else natural_unit(hours)


def life_in_words(length: float, units: Units) -> str:
    unit = life_unit(length, units)
    return with_unit(significant(length * units.hours / HOURS_IN[unit]), unit)


def nearly_cheapest(by_cost: Optima) -> Indices:
    return np.flatnonzero(by_cost.levels <= by_cost.best.level * (1 + NEARLY))


def _counts(periods: Indices) -> str:
    """Such as "2 and 4 to 9"."""
    words: list[str] = []
    for first, last in runs(np.isin(np.arange(periods.max() + 1), periods)):
        stretch = [tr("{low} to {high}", low=fixed(first), high=fixed(last))]
        words += stretch if last > first + 1 else map(fixed, range(first, last + 1))
    return listed(words)


def cheapest_finding(
    best: Alternative, by_cost: Optima, cost: Attribute, model: PeriodicInputs, units: Units
) -> Finding:
    services, life = best.decision["periods"] - 1, life_in_words(best.levels["cycle_length"], units)
    if services:
        text = plural(
            services,
            "That is {n} service and a replacement, in a life of {life}.",
            "That is {n} services and a replacement, in a life of {life}.",
            life=life,
        )
    else:
        text = tr("That is no preventive maintenance, in a life of {life}.", life=life)
    if len(near := by_cost.periods[nearly_cheapest(by_cost)]) > 1:
        text += " " + tr(
            "Lives of {counts} stops come within {share} of this cost.",
            counts=_counts(near),
            share=percent(NEARLY),
        )
    is_fixed = model.search.fixed_interval and model.search.fixed_periods
    label = tr("The fixed schedule") if is_fixed else tr("Cheapest schedule")
    return Finding(label, f"{cost.show(best.levels['cost'])}: {best.name}", text)


def range_finding(vagueness: Vagueness, best: Alternative, cost: Attribute) -> Finding:
    held = vagueness.of_policy(best.decision["interval"], best.decision["periods"])
    low, high = (cost.amount(ends.item(0)) for ends in (vagueness.achievable.low, vagueness.achievable.high))
    hindsight = tr("With the schedule fitted to each case, {low} to {high}.", low=low, high=high)
    label = tr("The cheapest schedule over your ranges")
    if not held.bounded:
        return Finding(label, tr("Without bound in the dearest case"), hindsight)
    headline = tr("{low} to {high}", low=cost.amount(held.low.item(0)), high=cost.show(held.high.item(0)))
    return Finding(label, headline, f"{tr('From the cheapest case to the dearest.')} {hindsight}")


def on_limit(schedule: str, limits: Sequence[Limit]) -> Iterator[str]:
    if limits:
        yield tr(
            "{schedule} sits on a limit: {limits}. The limit, not the economics, chose it. Widen the limit "
            "if you can.",
            schedule=schedule,
            limits=listed([_LIMITS[each] for each in limits]),
        )


def input_warnings(model: PeriodicInputs) -> Iterator[str]:
    modes = {tr("wear failures"): model.maintainable, tr("age failures"): model.non_maintainable}
    unproven = [
        tr("{low} to {high} for {failures}", low=fixed(ends[0], 2), high=fixed(ends[1], 2), failures=name)
        for name, mode in modes.items()
        if (ends := mode.shape_interval) and ends[0] <= 1
    ]
    if unproven:
        yield tr(
            "The data show no wear-out: the shapes that fit them are {shapes}, and wear-out needs more "
            "than 1. Any gain from servicing or replacing rests on an assumption, not on evidence.",
            shapes=listed(unproven),
        )
    flat = [name for name, mode in modes.items() if mode.shape < _BARELY_WEARING and not mode.shape_interval]
    if flat:
        yield tr(
            "With a shape below {shape}, {failures} show little or no wear-out, so resetting them prevents "
            "little. The best schedule then tends to a limit or to a very long life.",
            shape=fixed(_BARELY_WEARING, 1),
            failures=listed(flat),
        )
    if model.replacement_cost <= model.pm_cost:
        yield tr("A replacement costs no more than a service, so servicing cannot pay. Check the two costs.")


def corner_warnings(vagueness: Vagueness, best: Alternative) -> Iterator[str]:
    search = vagueness.model.search
    known = search.at_limit(best.decision["interval"], best.decision["periods"])
    sides = {
        tr("At the cheaper end of your ranges, the best schedule"): vagueness.lows,
        tr("At the dearer end of your ranges, the best schedule"): vagueness.highs,
    }
    for schedule, side in sides.items():
        limits = {name: None for each in side for name in search.at_limit(each.interval, each.periods)}
        yield from on_limit(schedule, [name for name in limits if name not in known])
    if not vagueness.of_policy(best.decision["interval"], best.decision["periods"]).bounded:
        yield tr(
            "At the dearer end of your ranges, the cheapest schedule's failures overflow: there are too "
            "many to compute. Check the ranges of the knock-on factor and the times to failure."
        )


def caveats(policy: Alternative, search: PolicySearch, units: Units) -> Iterator[str]:
    limits = search.at_limit(policy.decision["interval"], policy.decision["periods"])
    yield from on_limit(tr("The schedule “{name}”", name=policy.name), limits)
    if (downtime := policy.levels["downtime"]) > 0.1:
        yield tr(
            "The schedule “{name}” is down {share} of the time. Above 10% the model overstates it, since "
            "the machine goes on ageing during breakdowns.",
            name=policy.name,
            share=percent(downtime),
        )
    if (life := policy.levels["cycle_length"]) > _LONG_LIFE_YEARS * units.per_year:
        yield tr(
            "The schedule “{name}” keeps the machine for {life}, which is far beyond any failure data. "
            "Lower the limits to a life that you believe in.",
            name=policy.name,
            life=life_in_words(life, units),
        )
