"""From consequences as a function of an interval to the candidates, the front and the conflict zone."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from maut_app.core.alternatives import Alternative, Alternatives, dominators
from maut_app.core.arrays import Floats, Mask, runs
from maut_app.core.attributes import Attribute, Measure
from maut_app.core.numbers import decade
from maut_app.core.search import peak_rows, refine_peaks
from maut_app.core.space import Axis, DecisionSpace, Span, readable, without_rounding_conflicts
from maut_app.core.units import HOURS_IN, Units
from maut_app.models.intervals import Intervals, name_interval, natural_unit, round_steps, whole_unit

Consequences = Callable[[Floats], Mapping[str, Floats]]

SWEEP_POINTS = 600
_ZONE_POINTS = 241
_MOST_LOCAL_OPTIMA = 12
"""More than any real curve has. A flat one has hundreds, made of rounding error."""
_SHORTLIST_SIZE = 10


@dataclass(frozen=True)
class _Evaluator:
    """Turns intervals into named alternatives."""

    consequences: Consequences
    attributes: Sequence[Attribute]
    hours: float
    unit: str | None = None
    """None names each interval in its own unit, as in "every day" and "every week"."""
    decimals: int = 2

    def __call__(self, intervals: Floats) -> Alternatives:
        return self.label(intervals, self.consequences(intervals))

    def label(self, intervals: Floats, levels: Mapping[str, Floats]) -> Alternatives:
        return Alternatives({"interval": intervals}, levels, lambda row: self.name(intervals[row]))

    def relabel(self, alternatives: Alternatives) -> Alternatives:
        return self.label(_intervals(alternatives), alternatives.levels)

    def name(self, interval: float) -> str:
        hours = float(interval) * self.hours
        return name_interval(hours, self.unit or _own_unit(hours), self.decimals)

    def extend(self, known: Alternatives, intervals: Floats) -> Alternatives:
        """`known` with more intervals, in order."""
        added = self.consequences(intervals)
        merged, rows = np.unique(np.concatenate((_intervals(known), intervals)), return_index=True)
        return self.label(
            merged, {key: np.concatenate((known.levels[key], added[key]))[rows] for key in added}
        )

    def gain(self, attribute: Attribute, intervals: Floats) -> Floats:
        return attribute.sign * self.consequences(intervals)[attribute.name]

    def efficient(self, alternatives: Alternatives) -> Mask:
        return dominators(alternatives.gains(self.attributes)) < 0


def _intervals(alternatives: Alternatives) -> Floats:
    return alternatives.decisions["interval"]


def _own_unit(hours: float) -> str:
    """The unit in which `hours` is a small whole number, or else its natural one."""
    unit = whole_unit(hours)
    return unit if unit and hours < 100 * HOURS_IN[unit] else natural_unit(hours)


def explore_intervals(
    consequences: Consequences, attributes: Sequence[Attribute], intervals: Intervals, units: Units
) -> DecisionSpace:
    evaluate = _Evaluator(consequences, attributes, units.hours)
    listed = intervals.discrete()
    shortest, longest = intervals.limits if listed is None else (listed[0], listed[-1])
    sweep = evaluate(np.geomspace(shortest, longest, SWEEP_POINTS))
    if listed is None:
        sweep = _sample_front(evaluate, sweep)
    pool = sweep if listed is None else evaluate(listed)
    efficient = evaluate.efficient(pool)
    front = without_rounding_conflicts(pool.take(np.flatnonzero(efficient)), attributes)
    on_front = _intervals(front)
    zones = _zones(pool, efficient) if len(front) > 1 else ()

    unit = natural_unit(float(np.sqrt(on_front[0] * on_front[-1])) * units.hours)
    if listed is None and zones:
        shortlist, step_hours, unit = _shortlist(zones, units.hours)
        evaluate = replace(evaluate, unit=unit, decimals=_decimals(step_hours / HOURS_IN[unit]))
        candidates = evaluate(shortlist)
    elif listed is None:
        decimals = max(2 - decade(on_front[0] * units.hours / HOURS_IN[unit]), 0)
        evaluate, candidates = replace(evaluate, unit=unit, decimals=decimals), front
    else:
        if intervals.step is not None:
            unit = whole_unit(intervals.step * units.hours, shortest * units.hours) or unit
            unit = "hour" if unit == "minute" else unit
        closest = float(np.diff(listed).min()) * units.hours / HOURS_IN[unit]
        fixed_unit = unit if intervals.step or closest < 0.1 else None
        evaluate, candidates = replace(evaluate, unit=fixed_unit, decimals=max(2, 1 - decade(closest))), pool

    measure = Measure(
        name="interval",
        label="Interval",
        factor=units.hours / HOURS_IN[unit],
        unit=f"{unit}s",
        decimals=evaluate.decimals,
    )
    today = replace(evaluate, unit=None) if intervals.current else None
    space = DecisionSpace(
        noun="interval",
        attributes=readable(attributes, front),
        candidates=evaluate.relabel(candidates),
        front=evaluate.relabel(front),
        axis=Axis(measure, evaluate, evaluate.relabel(sweep), zones, continuous=listed is None),
        current=today(np.array([intervals.current]))[0] if today else None,
    )
    limits = {shortest: "shortest", longest: "longest"}
    return replace(space, warnings=_optima_on_limits(space, limits), caveats=partial(_on_limit, limits))


def _decimals(step: float) -> int:
    """One digit finer than the shortlist's step, but whole numbers for a step of ten or more."""
    return max(1 - decade(step), 0)


def _sample_front(evaluate: _Evaluator, sweep: Alternatives) -> Alternatives:
    """The sweep with every attribute's exact optima, and many more points where nothing dominates."""
    optima = []
    for attribute in evaluate.attributes:
        gains = attribute.sign * sweep.levels[attribute.name]
        rows = peak_rows(gains)
        rows = rows[np.argsort(-gains[rows], kind="stable")[:_MOST_LOCAL_OPTIMA]]
        optima.append(refine_peaks(partial(evaluate.gain, attribute), _intervals(sweep), rows))
    exact = np.concatenate(optima)
    sweep = evaluate.extend(sweep, exact)
    grid = _intervals(sweep)
    stretches = runs(evaluate.efficient(sweep))[: 2 * _MOST_LOCAL_OPTIMA]
    dense = [np.geomspace(grid[first], grid[last], _ZONE_POINTS)[1:-1] for first, last in stretches]
    sweep = evaluate.extend(sweep, np.concatenate(dense))
    # A zone that does not end at an optimum ends where another zone starts to dominate it.
    for _ in range(3):
        grid = _intervals(sweep)
        edges = [
            np.linspace(grid[row], grid[outer], 34)[1:-1]
            for first, last in runs(evaluate.efficient(sweep))[: 2 * _MOST_LOCAL_OPTIMA]
            for row, outer in ((first, first - 1), (last, last + 1))
            if 0 <= outer < len(grid) and grid[row] not in exact
        ]
        if not edges:
            break
        sweep = evaluate.extend(sweep, np.concatenate(edges))
    return sweep


def _zones(pool: Alternatives, efficient: Mask) -> tuple[Span, ...]:
    """The non-dominated stretches. Gaps as narrow as rounding error do not part them."""
    grid = _intervals(pool)
    zones: list[Span] = []
    for first, last in runs(efficient):
        start = zones.pop()[0] if zones and grid[first] < zones[-1][1] * (1 + 1e-5) else float(grid[first])
        zones.append((start, float(grid[last])))
    return tuple(zones)


def _shortlist(zones: Sequence[Span], hours: float) -> tuple[Floats, float, str]:
    """The multiples in the zones of the largest round step that leaves ten; that step in hours; its unit."""
    step_hours, unit = 1.0, "hour"
    for step_hours, unit in round_steps(zones[-1][1] * hours):
        step = step_hours / hours
        counts = [
            np.arange(np.ceil(low / step - 1e-9), np.floor(high / step + 1e-9) + 1) for low, high in zones
        ]
        multiples = np.concatenate(counts)
        if np.count_nonzero(multiples) >= _SHORTLIST_SIZE:
            return (
                np.round(multiples[multiples > 0] * step_hours, 3 - decade(step_hours)) / hours,
                step_hours,
                unit,
            )
        if step < 1e-9 * zones[0][0]:
            break
    return np.unique(zones), step_hours, unit


def _optima_on_limits(space: DecisionSpace, limits: Mapping[float, str]) -> tuple[str, ...]:
    sweep = space.axis.sweep if space.axis else space.candidates
    return tuple(
        f"{attribute.label} is best at the {limits[interval]} interval allowed ({optimum.name}), so that limit "
        "sets it and it may be no true optimum. Widen the limits if you can."
        for attribute in space.attributes
        if (interval := (optimum := space.optima[attribute.name]).decision["interval"]) in limits
        and np.ptp(sweep.levels[attribute.name]) > 0
    )


def _on_limit(limits: Mapping[float, str], alternative: Alternative) -> list[str]:
    if (limit := limits.get(alternative.decision["interval"])) is None:
        return []
    return [f"The choice of {alternative.name} is on a limit: it is the {limit} interval allowed."]
