"""From consequences as a function of an interval to the candidates, the front and the conflict zone."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from maut_app.core.alternatives import Alternative, Alternatives, as_good, dominators, settled
from maut_app.core.arrays import Floats, Mask, runs
from maut_app.core.attributes import Attribute, Measure
from maut_app.core.language import tr
from maut_app.core.search import peak_rows, refine_peaks
from maut_app.core.space import NEGLIGIBLE, Axis, DecisionSpace, Span, readable, without_rounding_conflicts
from maut_app.core.units import HOURS_IN, Units, unit_word
from maut_app.models.intervals import Intervals, Naming, round_steps

Consequences = Callable[[Floats], Mapping[str, Floats]]

SWEEP_POINTS = 600
_ZONE_POINTS = 241
_MOST_LOCAL_OPTIMA = 24
"""More than a real curve has worth refining. A flat one has hundreds, made of rounding error."""
_SHORTLIST_SIZE = 10
_TWIN = 1e-9
_HAIR = 1e-5
"""Relative. A zone or a gap this narrow is a single interval."""


@dataclass(frozen=True)
class _Evaluator:
    """Turns intervals into named alternatives."""

    consequences: Consequences
    attributes: Sequence[Attribute]
    hours: float
    naming: Callable[[float], str] = str
    """From hours. The real one is known only once the front is."""

    def __call__(self, intervals: Floats) -> Alternatives:
        return self.label(intervals, self.consequences(intervals))

    def label(self, intervals: Floats, levels: Mapping[str, Floats]) -> Alternatives:
        return Alternatives(
            {"interval": intervals}, levels, lambda row: self.naming(intervals.item(row) * self.hours)
        )

    def relabel(self, alternatives: Alternatives) -> Alternatives:
        return self.label(_intervals(alternatives), alternatives.levels)

    def extend(self, known: Alternatives, intervals: Floats) -> Alternatives:
        """`known` with more intervals, in order."""
        grid = _intervals(known)
        # Of two samples a rounding error apart, one may seem to dominate the other and so split a zone.
        near = grid.searchsorted(intervals * (1 - _TWIN)) < grid.searchsorted(intervals * (1 + _TWIN))
        added = self.consequences(intervals := intervals[~near])
        merged, rows = np.unique(np.concatenate((grid, intervals)), return_index=True)
        levels = {key: np.concatenate((known.levels[key], added[key]))[rows] for key in added}
        return self.label(merged, levels)

    def gain(self, attribute: Attribute, intervals: Floats) -> Floats:
        return attribute.sign * self.consequences(intervals)[attribute.name]


def _intervals(alternatives: Alternatives) -> Floats:
    return alternatives.decisions["interval"]


def _geometric(low: float, high: float, points: int) -> Floats:
    """`np.geomspace` in a fifth of the time, and never past its ends."""
    grid = np.minimum(low * (high / low) ** (np.arange(points) / (points - 1)), high)
    grid[-1] = high
    return np.asarray(grid)


def explore_intervals(
    consequences: Consequences,
    attributes: Sequence[Attribute],
    intervals: Intervals,
    units: Units,
    explained: Collection[str] = (),
) -> DecisionSpace:
    """The candidates and the front of any model whose one decision is an interval.

    An attribute that is best at an end of the intervals gets a warning, unless the model has `explained` it.
    """
    evaluate = _Evaluator(consequences, attributes, units.hours)
    listed = intervals.discrete()
    limits = intervals.limits if listed is None else (listed.item(0), listed.item(-1))
    sweep = evaluate(_geometric(*limits, SWEEP_POINTS))
    if listed is None:
        sweep, efficient = _sample_front(evaluate, sweep)
        space = _continuous_space(evaluate, sweep, efficient)
    else:
        candidates = evaluate(listed)
        front, zones = _front(candidates, dominators(settled(candidates.gains(attributes))) < 0, attributes)
        typical = math.sqrt(_intervals(front)[0] * _intervals(front)[-1]) * units.hours
        naming = (Naming.of_steps if intervals.step else Naming.of_list)(listed * units.hours, typical)
        space = _named_space(evaluate, naming, candidates, front, sweep, zones)
    return replace(
        space,
        current=_today(evaluate, intervals.current) if intervals.current else None,
        caveats=partial(_on_limit, limits),
        warnings=_optima_on_limits(space, sweep, limits, explained),
    )


def _continuous_space(evaluate: _Evaluator, sweep: Alternatives, efficient: Mask) -> DecisionSpace:
    front, zones = _front(sweep, efficient, evaluate.attributes)
    shortlist, naming = _shortlist(zones or [(_intervals(front).item(0),) * 2], evaluate.hours)
    candidates = evaluate(shortlist) if zones else front
    return _named_space(evaluate, naming, candidates, front, sweep, zones, continuous=True)


def _named_space(
    evaluate: _Evaluator,
    naming: Naming,
    candidates: Alternatives,
    front: Alternatives,
    sweep: Alternatives,
    zones: tuple[Span, ...],
    continuous: bool = False,
) -> DecisionSpace:
    evaluate = replace(evaluate, naming=naming)
    redraw = partial(_continuous_space, evaluate) if continuous else None
    return DecisionSpace(
        noun=tr("interval"),
        attributes=readable(evaluate.attributes, front),
        candidates=evaluate.relabel(candidates),
        front=evaluate.relabel(front),
        axis=Axis(
            _measure(naming, evaluate.hours), evaluate, evaluate.relabel(sweep), zones, continuous, redraw
        ),
    )


def _measure(naming: Naming, hours: float) -> Measure:
    unit = naming.unit
    factor, decimals = hours / HOURS_IN[unit], naming.decimals(unit)
    return Measure(
        name="interval", label=tr("Interval"), factor=factor, unit=unit_word(unit), decimals=decimals
    )


def _today(evaluate: _Evaluator, interval: float) -> Alternative:
    return replace(evaluate, naming=Naming.of_one(interval * evaluate.hours))(np.array([interval]))[0]


def _sample_front(evaluate: _Evaluator, sweep: Alternatives) -> tuple[Alternatives, Mask]:
    """The sweep with the exact optima and many more points on the front, and which rows are on it."""
    optima = []
    for attribute in evaluate.attributes:
        gains = attribute.sign * sweep.levels[attribute.name]
        rows = peak_rows(gains)
        rows = rows[np.argsort(-gains[rows], kind="stable")[:_MOST_LOCAL_OPTIMA]]
        optima.append(refine_peaks(partial(evaluate.gain, attribute), _intervals(sweep), rows))
    exact = np.concatenate(optima)
    sweep = evaluate.extend(sweep, exact)
    efficient = _efficient_on_curve(sweep, evaluate.attributes)
    for attempt in range(4):
        grid, stretches = _intervals(sweep), runs(efficient)[:_MOST_LOCAL_OPTIMA]
        more = [_geometric(grid[a], grid[b], _ZONE_POINTS) for a, b in stretches if a < b and attempt == 0]
        # A zone that does not end at an optimum ends where another zone starts to dominate it.
        more += [
            np.linspace(grid[row], grid[outer], 34)[1:-1]
            for first, last in stretches
            for row, outer in ((first, first - 1), (last, last + 1))
            if 0 <= outer < len(grid) and grid[row] not in exact
        ]
        if not more:
            break
        sweep = evaluate.extend(sweep, np.concatenate(more))
        efficient = _efficient_on_curve(sweep, evaluate.attributes)
    return sweep, efficient


def _efficient_on_curve(sweep: Alternatives, attributes: Sequence[Attribute]) -> Mask:
    """The samples that nothing dominates, whether another sample or the curve between two of them.

    Where two branches of the curve cross, samples alone would leave each branch in shreds.
    """
    gains = settled(sweep.gains(attributes))
    efficient = dominators(gains) < 0
    if len(attributes) != 2 or len(runs(efficient)) == 1:
        return efficient
    one, two = gains.T
    for sign in (1, -1):
        for first, last in runs((sign * np.diff(one) > 0) & (sign * np.diff(two) < 0)):
            branch = slice(first, last + 2)
            if efficient[branch].any():
                reach = np.interp(one, one[branch][::sign], two[branch][::sign], two.min(), two.min())
                efficient &= as_good(two, reach)
    return efficient


def _front(
    pool: Alternatives, efficient: Mask, attributes: Sequence[Attribute]
) -> tuple[Alternatives, tuple[Span, ...]]:
    """The non-dominated alternatives and their stretches; no stretches when there is nothing to trade."""
    rows = np.flatnonzero(efficient)
    # Of equally good intervals, the longest is the least bother.
    if len(sole := without_rounding_conflicts(pool.take(rows[::-1]), attributes)) == 1:
        return sole, ()
    grid = _intervals(pool)
    zones: list[Span] = []
    for first, last in runs(efficient):
        joins = zones and grid[first] < zones[-1][1] * (1 + _HAIR)
        zones.append((zones.pop()[0] if joins else grid.item(first), grid.item(last)))
    return pool.take(rows), tuple(zones)


def _shortlist(zones: Sequence[Span], hours: float) -> tuple[Floats, Naming]:
    """The multiples, in the zones, of the largest round step that leaves ten."""
    stretches = [(low, high) for low, high in zones if high - low >= _HAIR * high]
    if not stretches:
        points = np.unique([low for low, _ in zones] + [zones[0][1]] * (len(zones) == 1))
        if len(points) == 1:
            return points, Naming.of_one(points.item(0) * hours)
        return points, Naming.of_list(points * hours, math.sqrt(points[0] * points[-1]) * hours)

    def multiples(step: float, low: float, high: float) -> range:
        return range(max(math.ceil(low * hours / step - 1e-9), 1), int(high * hours / step + 1e-9) + 1)

    # A lone interval, usually a limit, does not set the step: it is listed if it happens to be a multiple.
    listed = [zone if zone in stretches else (zone[1], zone[1]) for zone in zones]
    step, unit = next(
        (step, unit)
        for step, unit in round_steps(stretches[-1][1] * hours)
        if sum(len(multiples(step, *zone)) for zone in listed) >= _SHORTLIST_SIZE
    )
    # Fourteen digits turn 3 × 0.1 into 0.3.
    shortlist = [
        min(max(float(f"{count * step / hours:.14g}"), low), high)
        for low, high in listed
        for count in multiples(step, low, high)
    ]
    return np.array(shortlist), Naming(unit, step, digits=2)


def _limit_at(limits: Span, alternative: Alternative) -> int | None:
    """0 at the shortest interval and 1 at the longest."""
    interval = alternative.decision["interval"]
    return next((end for end, limit in enumerate(limits) if math.isclose(interval, limit)), None)


def _optima_on_limits(
    space: DecisionSpace, sweep: Alternatives, limits: Span, explained: Collection[str]
) -> tuple[str, ...]:
    warnings = []
    for attribute, gains in zip(space.attributes, sweep.gains(space.attributes).T, strict=True):
        optimum = space.optima[attribute.name]
        end = None if attribute.name in explained else _limit_at(limits, optimum)
        if end is None or as_good(gains, gains.max(), NEGLIGIBLE).all():
            continue
        names = {"attribute": attribute.label, "name": optimum.name}
        at_shortest = tr(
            "{attribute} is best at the shortest interval allowed ({name}), so that limit sets it and it may "
            "be no true optimum. Widen the limits if you can.",
            **names,
        )
        at_longest = tr(
            "{attribute} is best at the longest interval allowed ({name}), so that limit sets it and it may "
            "be no true optimum. Widen the limits if you can.",
            **names,
        )
        warnings.append(at_longest if end else at_shortest)
    return tuple(warnings)


def _on_limit(limits: Span, alternative: Alternative) -> list[str]:
    end, name = _limit_at(limits, alternative), alternative.name
    if end is None:
        return []
    if end:
        return [tr("The choice of {name} is on a limit: it is the longest interval allowed.", name=name)]
    return [tr("The choice of {name} is on a limit: it is the shortest interval allowed.", name=name)]
