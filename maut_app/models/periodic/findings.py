"""What the periodic model has to say, whatever anyone prefers."""

from collections.abc import Iterator, Sequence

import numpy as np

from maut_app.core.alternatives import Alternative
from maut_app.core.arrays import Indices, runs
from maut_app.core.attributes import Attribute
from maut_app.core.numbers import counted, fixed, listed, percent, significant
from maut_app.core.space import Finding
from maut_app.core.units import HOURS_IN, Units
from maut_app.models.intervals import natural_unit
from maut_app.models.periodic.inputs import Limit, PolicySearch
from maut_app.models.periodic.machine import PeriodicInputs
from maut_app.models.periodic.optimum import Optima
from maut_app.models.periodic.policies import NEARLY
from maut_app.models.periodic.vagueness import Vagueness

_LIMITS: dict[Limit, str] = {
    "interval_min": "the shortest interval allowed",
    "interval_max": "the longest interval allowed",
    "periods_max": "the most stops allowed in a life",
}
_BARELY_WEARING = 1.1
_LONG_LIFE_YEARS = 60


def life_unit(length: float, units: Units) -> str:
    hours = length * units.hours
    return "year" if hours >= 1.5 * HOURS_IN["year"] else natural_unit(hours)


def life_in_words(length: float, units: Units) -> str:
    unit = life_unit(length, units)
    return f"{significant(length * units.hours / HOURS_IN[unit])} {unit}s"


def nearly_cheapest(by_cost: Optima) -> Indices:
    return np.flatnonzero(by_cost.levels <= by_cost.best.level * (1 + NEARLY))


def _counts(periods: Indices) -> str:
    """Such as "2 and 4 to 9"."""
    stretches = runs(np.isin(np.arange(periods.max() + 1), periods))
    words = [[f"{a:,} to {b:,}"] if b > a + 1 else [*map(str, range(a, b + 1))] for a, b in stretches]
    return listed([word for some in words for word in some])


def cheapest_finding(
    best: Alternative, by_cost: Optima, cost: Attribute, model: PeriodicInputs, units: Units
) -> Finding:
    periods, search = best.decision["periods"], model.search
    work = (
        f"{counted(periods - 1, 'service')} and a replacement" if periods > 1 else "no preventive maintenance"
    )
    text = f"That is {work}, in a life of {life_in_words(best.levels['cycle_length'], units)}."
    if len(near := by_cost.periods[nearly_cheapest(by_cost)]) > 1:
        text += f" Lives of {_counts(near)} stops come within {percent(NEARLY)} of this cost."
    label = "The fixed schedule" if search.fixed_interval and search.fixed_periods else "Cheapest schedule"
    return Finding(label, f"{cost.show(best.levels['cost'])}: {best.name}", text)


def range_finding(vagueness: Vagueness, best: Alternative, cost: Attribute) -> Finding:
    held, achievable = (
        vagueness.of_policy(best.decision["interval"], best.decision["periods"]),
        vagueness.achievable,
    )
    hindsight = (
        f"With the schedule fitted to each case, {cost.amount(achievable.low.item(0))} to "
        f"{cost.amount(achievable.high.item(0))}."
    )
    if not held.bounded:
        return Finding(
            "The cheapest schedule over your ranges", "Without bound in the dearest case", hindsight
        )
    headline = f"{cost.amount(held.low.item(0))} to {cost.show(held.high.item(0))}"
    return Finding(
        "The cheapest schedule over your ranges",
        headline,
        f"From the cheapest case to the dearest. {hindsight}",
    )


def on_limit(subject: str, limits: Sequence[Limit]) -> Iterator[str]:
    if limits:
        yield (
            f"{subject} sits on a limit: {listed([_LIMITS[each] for each in limits])}. The limit, not the "
            "economics, chose it. Widen the limit if you can."
        )


def input_warnings(model: PeriodicInputs) -> Iterator[str]:
    modes = {"wear": model.maintainable, "age": model.non_maintainable}
    unproven = [
        f"{fixed(ends[0], 2)} to {fixed(ends[1], 2)} for {name} failures"
        for name, mode in modes.items()
        if (ends := mode.shape_interval) and ends[0] <= 1
    ]
    if unproven:
        yield (
            f"The data show no wear-out: the shapes that fit them are {listed(unproven)}, and wear-out "
            "needs more than 1. Any gain from servicing or replacing rests on an assumption, not on "
            "evidence."
        )
    if flat := [
        name for name, mode in modes.items() if mode.shape < _BARELY_WEARING and not mode.shape_interval
    ]:
        yield (
            f"With a shape below {fixed(_BARELY_WEARING, 1)}, {listed(flat)} failures show little or no "
            "wear-out, so resetting them prevents little. The best schedule then tends to a limit or to a "
            "very long life."
        )
    if model.replacement_cost <= model.pm_cost:
        yield "A replacement costs no more than a service, so servicing cannot pay. Check the two costs."


def corner_warnings(vagueness: Vagueness, best: Alternative) -> Iterator[str]:
    search = vagueness.model.search
    known = search.at_limit(best.decision["interval"], best.decision["periods"])
    for case, side in (("cheaper", vagueness.lows), ("dearer", vagueness.highs)):
        limits = {name: None for each in side for name in search.at_limit(each.interval, each.periods)}
        yield from on_limit(
            f"At the {case} end of your ranges, the best schedule", [x for x in limits if x not in known]
        )
    if not vagueness.of_policy(best.decision["interval"], best.decision["periods"]).bounded:
        yield (
            "At the dearer end of your ranges, the cheapest schedule's failures overflow: there are too many "
            "to compute. Check the ranges of the knock-on factor and the times to failure."
        )


def caveats(policy: Alternative, search: PolicySearch, units: Units) -> Iterator[str]:
    subject = f"The schedule “{policy.name}”"
    yield from on_limit(subject, search.at_limit(policy.decision["interval"], policy.decision["periods"]))
    if (downtime := policy.levels["downtime"]) > 0.1:
        yield (
            f"{subject} is down {percent(downtime)} of the time. Above 10% the model overstates it, since "
            "the machine goes on ageing during breakdowns."
        )
    if (life := policy.levels["cycle_length"]) > _LONG_LIFE_YEARS * units.per_year:
        yield (
            f"{subject} keeps the machine for {life_in_words(life, units)}, which is far beyond any failure "
            "data. Lower the limits to a life that you believe in."
        )
