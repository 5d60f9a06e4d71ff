"""Ranking by multiattribute utility."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from maut_app.core.alternatives import Alternative, dominating, gains_of
from maut_app.core.arrays import Floats, Indices, runs
from maut_app.core.search import peak_rows, refine_edges, refine_peaks
from maut_app.core.space import Axis, DecisionSpace, Span
from maut_app.utility.forms import Utility

NEAR_BEST = 0.01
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
    order = np.lexsort((space.dominators >= 0, np.nan_to_num(-utilities, nan=np.inf)))
    scheduled = Scored(space.candidates[order[0]], float(utilities[order[0]]))
    if space.axis and space.axis.continuous:
        (best, *rivals), near_best = _search(space, space.axis, utility)
        best = scheduled if scheduled.utility > best.utility else best
        return MautRanking(best, tuple(rivals), utilities, order, scheduled, near_best)

    heights = np.nan_to_num(utilities, nan=-np.inf)
    contenders = _hilltops(heights) if space.axis else order
    close = (heights[contenders] >= scheduled.utility - RIVAL_MARGIN) & (space.dominators[contenders] < 0)
    rows = [row for row in contenders[close][:20] if row != order[0]]
    near_best = ()
    if space.axis:
        grid = space.axis.of(space.candidates)
        near_best = tuple((grid[a], grid[b]) for a, b in runs(heights >= scheduled.utility - NEAR_BEST))
    others = tuple(Scored(space.candidates[row], float(utilities[row])) for row in rows)
    return MautRanking(scheduled, others, utilities, order, scheduled, near_best)


def rank_without_conflict(space: DecisionSpace, dominant: Alternative) -> MautRanking:
    """One alternative is best on everything, so it is everyone's best and no other has a utility."""
    gains = space.candidates.gains(space.attributes)
    utilities = np.where((gains == gains_of(dominant, space.attributes)).all(axis=1), 1.0, np.nan)
    best = Scored(dominant, 1.0)
    return MautRanking(best, (), utilities, np.lexsort((*-gains.T[::-1], np.isnan(utilities))), best)


def _hilltops(heights: Floats) -> Indices:
    """The peaks that may be the best or its rivals, highest first."""
    rows = peak_rows(heights)
    rows = rows[heights[rows] >= heights.max() - 2 * RIVAL_MARGIN]
    kept: list[int] = []
    for row in rows[np.argsort(-heights[rows], kind="stable")].tolist():
        valleys = (heights[min(row, higher) : max(row, higher)].min() for higher in kept)
        if all(valley < heights[row] - _RIPPLE for valley in valleys):
            kept.append(row)
    return np.array(kept, dtype=np.intp)


def _search(space: DecisionSpace, axis: Axis, utility: Utility) -> tuple[list[Scored], tuple[Span, ...]]:
    """The best and its rivals along a continuous axis, and the near-best band."""

    def height(x: Floats) -> Floats:
        return np.fmax(utility(axis.evaluate(x).levels), -np.inf)

    grid, heights = axis.of(axis.sweep), np.fmax(utility(axis.sweep.levels), -np.inf)
    conflict = (grid >= axis.zones[0][0]) & (grid <= axis.zones[-1][1])
    places = refine_peaks(height, grid[conflict], _hilltops(heights[conflict]))
    peaks = axis.evaluate(places)
    tops = utility(peaks.levels)
    best, *others = (Scored(peaks[row], float(tops[row])) for row in np.argsort(-tops, kind="stable"))
    front = space.front.gains(space.attributes)
    front -= 1e-12 * np.abs(front)
    rivals = [
        peak
        for peak in others
        if peak.utility >= best.utility - RIVAL_MARGIN
        and not dominating(front, gains_of(peak.alternative, space.attributes)).any()
    ]

    # The peaks join the grid, so that a band narrower than its spacing is still found.
    grid, rows = np.unique(np.concatenate((grid[conflict], places)), return_index=True)
    heights = np.concatenate((heights[conflict], tops))[rows]
    floor = best.utility - NEAR_BEST
    ends = np.array(runs(heights >= floor))
    beyond = np.clip(ends + np.array([-1, 1]), 0, len(grid) - 1)
    edges = refine_edges(lambda x: height(x) - floor, grid[ends.ravel()], grid[beyond.ravel()])
    return [best, *rivals], tuple((low, high) for low, high in edges.reshape(-1, 2).tolist())
