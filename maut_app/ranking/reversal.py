"""Whether PROMETHEE's winner survives another list of candidates.

A flow is an average over the other candidates, so even one that nobody would choose can change the winner.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from maut_app.core.alternatives import Alternative, Alternatives
from maut_app.core.arrays import Floats, Indices
from maut_app.core.space import Axis, DecisionSpace
from maut_app.ranking.criteria import PrometheeSettings
from maut_app.ranking.promethee import rank_among, rank_by_flows

Change = Literal["half_step", "double_range", "without_dominated"]
Outcome = Literal["same", "adjacent", "different"]
"""Adjacent is a new candidate between the winner and its neighbour: the same answer, more finely put."""


@dataclass(frozen=True)
class ListCheck:
    change: Change
    candidates: int
    winner: Alternative
    outcome: Outcome


def check_lists(space: DecisionSpace, settings: PrometheeSettings) -> tuple[ListCheck, ...]:
    """Each change that the space allows. Of tied winners, one must stay first."""
    winners = rank_by_flows(space, settings).winners
    checks = []
    for change, candidates, origins in _other_lists(space):
        leaders = rank_among(candidates, space.attributes, settings).winners
        outcome: Outcome = "different"
        if len(kept := leaders[np.isin(origins[leaders], winners)]):
            outcome, leaders = "same", kept
        elif len(kept := leaders[np.isin(origins[leaders], (winners - 0.5, winners + 0.5))]):
            outcome, leaders = "adjacent", kept
        checks.append(ListCheck(change, len(candidates), candidates[int(leaders[0])], outcome))
    return tuple(checks)


def _other_lists(space: DecisionSpace) -> Iterator[tuple[Change, Alternatives, Floats]]:
    """With each candidate's row in the present list: a half between two rows, and NaN beyond them."""
    count = len(space.candidates)
    if (axis := space.axis) and count > 1:
        grid, halves = axis.of(space.candidates), np.arange(2 * count - 1) / 2
        finer, rows = _evaluated(space, axis, np.interp(halves, np.arange(count), grid))
        yield "half_step", finer, halves[rows]
        further = grid[-1] + np.median(np.diff(grid)) * np.arange(1, count + 1)
        wider, rows = _evaluated(space, axis, np.concatenate((grid, further)))
        if len(wider) > count:
            yield "double_range", wider, np.where(rows < count, rows, np.nan)
    efficient = np.flatnonzero(space.dominators < 0)
    if len(efficient) < count:
        yield "without_dominated", space.candidates.take(efficient), efficient.astype(float)


def _evaluated(space: DecisionSpace, axis: Axis, places: Floats) -> tuple[Alternatives, Indices]:
    """Those of `places` that have consequences within the hard limits, and their rows."""
    found = axis.evaluate(places)
    rows = np.flatnonzero(np.isfinite(found.gains(space.attributes)).all(axis=1) & space.allows(found.levels))
    return found.take(rows), rows
