"""Applies hard limits to any model's alternatives, before ranges, interview and ranking."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from maut_app.core.alternatives import Alternative, Alternatives, dominators, settled
from maut_app.core.arrays import Floats, Mask, runs
from maut_app.core.limits import Bound, Limit, bounds_of, within
from maut_app.core.memo import memo_by_identity
from maut_app.core.search import exact_edges
from maut_app.core.space import (
    Axis,
    DecisionSpace,
    Screening,
    Shortfall,
    Span,
    readable,
    without_rounding_conflicts,
)
from maut_app.study.screening_words import limit_caveats, limits_finding, nothing_is_left


def screened(whole: DecisionSpace, limits: Mapping[str, Limit] | None) -> DecisionSpace:
    """The same space for as long as the limits are the same objects, though an edit copies their dict."""
    if not limits:
        return whole
    return _screen(whole, *(limits.get(each.name) for each in whole.attributes))


@memo_by_identity(8)
def _screen(whole: DecisionSpace, *limits: Limit | None) -> DecisionSpace:
    """What the limits, one for each attribute, leave of `whole`.

    When they leave nothing, the space stays whole and says so first: the study must still open, and its
    owner needs to see what can be had.
    """
    bounds, axis = bounds_of(whole.attributes, limits), whole.axis
    pool = _sweep_with_edges(axis, bounds) if axis and axis.continuous else whole.candidates
    allowed = within(bounds, pool.levels)
    screening = Screening(
        bounds=bounds,
        whole=whole,
        excluded=whole.candidates.take(np.flatnonzero(~within(bounds, whole.candidates.levels))),
        ruled_out={each.attribute.name: _ruled_out(axis, pool, each) for each in bounds} if axis else {},
        shortfalls=() if allowed.any() else _shortfalls(bounds, pool),
    )
    if screening.shortfalls:
        space = replace(whole, warnings=(nothing_is_left(screening), *whole.warnings))
    elif allowed.all():
        space = whole
    elif axis and axis.redraw:
        drawn = axis.redraw(pool, _still_efficient(whole, pool, allowed, _on_front(whole, axis, pool)))
        space = replace(
            whole,
            attributes=drawn.attributes,
            candidates=drawn.candidates,
            front=drawn.front,
            axis=drawn.axis,
        )
    else:
        space = _of_listed(whole, allowed)
    return replace(
        space,
        screening=screening,
        findings=(*whole.findings, limits_finding(screening, space)),
        caveats=partial(_caveats, screening),
    )


def _caveats(screening: Screening, choice: Alternative) -> list[str]:
    return [*limit_caveats(screening, choice), *screening.whole.caveats(choice)]


def _sweep_with_edges(axis: Axis, bounds: Sequence[Bound]) -> Alternatives:
    """With the very last allowed place wherever a curve crosses its limit."""
    grid = axis.of(axis.sweep)
    places = [grid]
    for bound in bounds:
        met = bound.margin(axis.sweep.levels) >= 0
        if len(before := np.flatnonzero(met[:-1] != met[1:])):
            inside, outside = grid[before + ~met[before]], grid[before + met[before]]
            places.append(exact_edges(partial(_margin_at, axis, bound), inside, outside))
    return axis.evaluate(np.unique(np.concatenate(places)))


def _margin_at(axis: Axis, bound: Bound, places: Floats) -> Floats:
    return bound.margin(axis.evaluate(places).levels)


def _ruled_out(axis: Axis, pool: Alternatives, bound: Bound) -> tuple[Span, ...]:
    """A continuous stretch reaches to the edge, which itself is allowed."""
    grid, reach = axis.of(pool), int(axis.continuous)
    return tuple(
        (grid.item(max(first - reach, 0)), grid.item(min(last + reach, len(grid) - 1)))
        for first, last in runs(~bound.allows(pool.levels))
    )


def _on_front(whole: DecisionSpace, axis: Axis, pool: Alternatives) -> Mask:
    grid = axis.of(pool)
    efficient = np.isin(grid, axis.of(whole.front))
    for low, high in axis.zones:
        efficient |= (grid >= low) & (grid <= high)
    return efficient


def _still_efficient(whole: DecisionSpace, pool: Alternatives, allowed: Mask, efficient: Mask) -> Mask:
    """Limits only cut the front shorter, unless all that they leave is within rounding error of it."""
    if not (left := efficient & allowed).any():
        left[allowed] = dominators(settled(pool.gains(whole.attributes)[allowed])) < 0
    return left


def _of_listed(whole: DecisionSpace, allowed: Mask) -> DecisionSpace:
    pool, axis = whole.candidates, whole.axis
    efficient = _still_efficient(whole, pool, allowed, whole.dominators < 0)
    front = without_rounding_conflicts(pool.take(np.flatnonzero(efficient)), whole.attributes)
    if axis:
        grid = axis.of(pool)
        zones = tuple((grid.item(first), grid.item(last)) for first, last in runs(efficient))
        axis = replace(axis, zones=zones if len(front) > 1 else ())
    candidates = pool.take(np.flatnonzero(allowed))
    return replace(
        whole, attributes=readable(whole.attributes, front), candidates=candidates, front=front, axis=axis
    )


def _shortfalls(bounds: Sequence[Bound], pool: Alternatives) -> tuple[Shortfall, ...]:
    """The limits that nothing meets; or else those that cannot be met along with the others."""

    def falling_short(trials: Sequence[tuple[Bound, Sequence[Bound]]]) -> Iterator[Shortfall]:
        for bound, given in trials:
            if len(rows := np.flatnonzero(within(given, pool.levels))):
                best = pool[int(rows[bound.margin(pool.levels)[rows].argmax()])]
                if not bound.allows(best.levels):
                    yield Shortfall(bound, tuple(given), best)

    alone = [(bound, ()) for bound in bounds]
    with_the_rest = [(bound, [other for other in bounds if other is not bound]) for bound in bounds]
    # Where no one limit is to blame, the first that is one too many.
    in_order = [(bound, bounds[:position]) for position, bound in enumerate(bounds)]
    return (
        tuple(falling_short(alone)) or tuple(falling_short(with_the_rest)) or tuple(falling_short(in_order))
    )
