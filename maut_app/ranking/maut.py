"""Ranking by multiattribute utility."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from maut_app.core.alternatives import ROUNDING, Alternative, dominating, gains_of
from maut_app.core.arrays import Floats, Indices, runs
from maut_app.core.search import peak_rows, refine_edges, refine_peaks
from maut_app.core.space import Axis, DecisionSpace, Span
from maut_app.utility.forms import NEAR_BEST, Utility

RIVAL_MARGIN = 0.02
_RIPPLE = 1e-4
"""Peaks with no deeper a valley between them are one hill."""


@dataclass(frozen=True)
class Scored:
    alternative: Alternative
    utility: float


@dataclass(frozen=True, eq=False)
class MautRanking:
    best: Scored
    rivals: tuple[Scored, ...]
    """The other peaks of utility within `RIVAL_MARGIN` of the best."""
    utilities: Floats
    """Of each candidate; NaN for one outside the person's ranges."""
    order: Indices
    """The candidates, best first."""
    scheduled: Scored
    """The best candidate. It is `best` itself unless the alternatives are continuous."""
    near_best: tuple[Span, ...] = ()
    """The stretches of the axis within `NEAR_BEST` of the best."""

    @cached_property
    def near_best_rows(self) -> Indices:
        return self.order[self.utilities[self.order] >= self.best.utility - NEAR_BEST]


def rank_by_utility(space: DecisionSpace, utility: Utility) -> MautRanking:
    """The front must lie inside the utility's ranges."""
    utilities = utility(space.candidates.levels)
    heights = np.fmax(utilities, -np.inf)
    order = np.lexsort((space.dominators >= 0, -heights))
    scheduled = Scored(space.candidates[order[0]], float(utilities[order[0]]))
    if space.axis and space.axis.continuous:
        (best, *rivals), near_best = _search(space, space.axis, utility)
        best = scheduled if scheduled.utility > best.utility else best
        return MautRanking(best, tuple(rivals), utilities, order, scheduled, near_best)

    contenders = _hilltops(heights) if space.axis else order
    close = (heights[contenders] >= scheduled.utility - RIVAL_MARGIN) & (space.dominators[contenders] < 0)
    rows = [row for row in contenders[close][:20] if row != order[0]]
    near_best = ()
    if space.axis:
        grid, floor = space.axis.of(space.candidates), scheduled.utility - NEAR_BEST
        near_best = tuple((grid.item(a), grid.item(b)) for a, b in runs(heights >= floor))
    others = tuple(Scored(space.candidates[row], float(utilities[row])) for row in rows)
    return MautRanking(scheduled, others, utilities, order, scheduled, near_best)


def rank_without_conflict(space: DecisionSpace, dominant: Alternative) -> MautRanking:
    """One alternative is best on everything, so it is everyone's best and no other has a utility."""
    gains = space.candidates.gains(space.attributes)
    utilities = np.where((gains == gains_of(dominant, space.attributes)).all(axis=1), 1.0, np.nan)
    best = Scored(dominant, 1.0)
    return MautRanking(best, (), utilities, np.lexsort((*-gains.T[::-1], np.isnan(utilities))), best)


def allowed_utilities(space: DecisionSpace, utility: Utility, levels: Mapping[str, Floats]) -> Floats:
    """NaN beyond a hard limit, as outside the person's ranges."""
    return np.where(space.allows(levels), utility(levels), np.nan) if space.screening else utility(levels)


def _hilltops(heights: Floats) -> Indices:
    """The peaks that may be the best or its rivals, highest first."""
    rows = peak_rows(heights)
    rows = rows[heights[rows] >= heights.max() - 2 * RIVAL_MARGIN]
    rows = rows[np.argsort(-heights[rows], kind="stable")]
    kept = []
    while len(rows) > 1:
        top, rows = rows[0], rows[1:]
        kept.append(top)
        left, right = np.minimum.accumulate(heights[top::-1]), np.minimum.accumulate(heights[top:])
        valleys = np.concatenate((left[:0:-1], right))
        rows = rows[valleys[rows] < heights[rows] - _RIPPLE]
    return np.array([*kept, *rows], dtype=np.intp)


def _search(space: DecisionSpace, axis: Axis, utility: Utility) -> tuple[list[Scored], tuple[Span, ...]]:
    """The best and its rivals along a continuous axis, and the near-best band."""

    def height(x: Floats) -> Floats:
        return np.fmax(allowed_utilities(space, utility, axis.evaluate(x).levels), -np.inf)

    grid = axis.of(axis.sweep)
    conflict = slice(grid.searchsorted(axis.zones[0][0]), grid.searchsorted(axis.zones[-1][1], side="right"))
    grid, levels = grid[conflict], {name: each[conflict] for name, each in axis.sweep.levels.items()}
    heights = np.fmax(allowed_utilities(space, utility, levels), -np.inf)
    hilltops = _hilltops(heights)
    places = refine_peaks(height, grid, hilltops)
    if space.screening:
        # A peak on a hard limit is a cliff. The sweep has its very edge, which refining only comes near.
        places = np.where(heights[hilltops] > height(places), grid[hilltops], places)
    peaks = axis.evaluate(places)
    tops = np.fmax(utility(peaks.levels), -np.inf)
    best, *others = (Scored(peaks[row], float(tops[row])) for row in np.argsort(-tops, kind="stable"))
    rivals = [peak for peak in others if peak.utility >= best.utility - RIVAL_MARGIN]
    if len(axis.zones) > 1:
        best, rivals = _on_front(space, utility, best, rivals)

    # The peaks join the grid, so that a band narrower than its spacing is still found.
    grid, heights = np.concatenate((grid, places)), np.concatenate((heights, tops))
    rows = grid.argsort(kind="stable")
    floor = best.utility - NEAR_BEST
    ends = np.array(runs(heights[rows] >= floor))
    beyond = np.minimum(np.maximum(ends + np.array([-1, 1]), 0), len(grid) - 1)
    edges = refine_edges(lambda x: height(x) - floor, grid[rows[ends.ravel()]], grid[rows[beyond.ravel()]])
    return [best, *rivals], tuple((low, high) for low, high in edges.reshape(-1, 2).tolist())


def _on_front(
    space: DecisionSpace, utility: Utility, best: Scored, rivals: list[Scored]
) -> tuple[Scored, list[Scored]]:
    """Without the peaks that lie between two zones. Where a curve is level, even the highest may."""
    front = space.front.gains(space.attributes)
    front -= ROUNDING * np.abs(front)

    def beaten_by(peak: Scored) -> Indices:
        return np.flatnonzero(dominating(front, gains_of(peak.alternative, space.attributes)))

    if len(rows := beaten_by(best)):
        better = space.front[int(rows[0])]
        best = Scored(better, utility.of(better.levels))
    return best, [peak for peak in rivals if not len(beaten_by(peak)) and peak != best]
