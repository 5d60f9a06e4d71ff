"""PROMETHEE II flows, exact and without an n × n array."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from maut_app.core.arrays import Floats, Indices
from maut_app.core.progress import checkpoint
from maut_app.core.space import DecisionSpace
from maut_app.ranking.criteria import Criterion, PrometheeSettings

FLOW_TIE = 1e-9
_THRESHOLD_TIE = 1e-12
"""Relative. In doubles 0.3 − 0.1 < 0.2 < 0.8 − 0.6, and both gaps must count as exactly 0.2."""
_STEEPEST_RAMP = 1e6
"""Range over ramp width. Beyond it, prefix sums lose too many digits."""
_PAIRS_AT_ONCE = 2_000_000


@dataclass(frozen=True, eq=False)
class PrometheeRanking:
    leaving: Floats
    """φ⁺ of each candidate: how much it is preferred to the others."""
    entering: Floats
    """φ⁻: how much the others are preferred to it."""

    @cached_property
    def net(self) -> Floats:
        return self.leaving - self.entering

    @cached_property
    def ranks(self) -> Indices:
        """1, 2, 2, 4: candidates within `FLOW_TIE` of their group's first member share its rank."""
        order = np.argsort(-self.net, kind="stable")
        flows, places = self.net[order], np.arange(1, len(order) + 1)
        for place in np.flatnonzero(flows[:-1] - flows[1:] <= FLOW_TIE) + 1:
            if flows[places[place - 1] - 1] - flows[place] <= FLOW_TIE:
                places[place] = places[place - 1]
        ranks = np.empty_like(places)
        ranks[order] = places
        return ranks

    @cached_property
    def order(self) -> Indices:
        """Best first. Tied candidates keep their own order."""
        return np.argsort(self.ranks, kind="stable")

    @property
    def winners(self) -> Indices:
        return np.flatnonzero(self.ranks == 1)


def rank_by_flows(space: DecisionSpace, settings: PrometheeSettings) -> PrometheeRanking:
    flows = np.zeros((2, len(space.candidates)))
    for name, weight in settings.weights.items():
        gains = space.attribute(name).sign * space.candidates.levels[name]
        flows += weight * unicriterion_flows(gains, settings.criteria[name])
    return PrometheeRanking(flows[0], flows[1])


def unicriterion_flows(gains: Floats, criterion: Criterion) -> Floats:
    """Two rows: each candidate's mean preference over the others, and theirs over it."""
    q, p = criterion.threshold("q"), criterion.threshold("p")
    match criterion.function:
        case "usual" | "u_shape":
            sums = _step(gains, q)
        case "level":
            sums = (_step(gains, q) + _step(gains, p)) / 2
        case "v_shape" | "linear" if np.ptp(gains) <= _STEEPEST_RAMP * (p - q):
            sums = np.array([_ramp(gains, q, p), _ramp(-gains, q, p)])
        case _:
            sums = _by_blocks(gains, criterion)
    return sums / max(len(gains) - 1, 1)


def _step(gains: Floats, threshold: float) -> Floats:
    slack = _THRESHOLD_TIE * np.abs(gains)
    reach, hurdle = gains - slack, gains + slack + threshold
    wins = np.searchsorted(np.sort(hurdle), reach, side="left")
    losses = len(gains) - np.searchsorted(np.sort(reach), hurdle, side="right")
    return np.array([wins, losses], dtype=float)


def _ramp(gains: Floats, q: float, p: float) -> Floats:
    """Those beaten by p or more count 1 each; those on the ramp are summed at once from a prefix sum."""
    centred = gains - np.median(gains)  # Keeps the prefix sums small.
    ordered = np.sort(centred)
    prefix = np.concatenate(([0.0], np.cumsum(ordered)))
    beaten = np.searchsorted(ordered, centred - p, side="right")
    reached = np.maximum(beaten, np.searchsorted(ordered, centred - q, side="left"))
    partial = (reached - beaten) * (centred - q) - (prefix[reached] - prefix[beaten])
    return np.asarray(beaten + np.clip(partial / (p - q), 0, reached - beaten))


def _by_blocks(gains: Floats, criterion: Criterion) -> Floats:
    """Every pair, a block of rows at a time. In sorted order a row can only beat those before it."""
    order = np.argsort(gains)
    ordered, sums = gains[order], np.zeros((2, len(gains)))
    rows = max(_PAIRS_AT_ONCE // len(gains), 1)
    for start in range(0, len(gains), rows):
        checkpoint((start / len(gains)) ** 2)
        stop = start + rows
        block = criterion.preference(ordered[start:stop, None] - ordered[:stop])
        sums[0, order[start:stop]] = block.sum(axis=1)
        sums[1, order[:stop]] += block.sum(axis=0)
    return sums
