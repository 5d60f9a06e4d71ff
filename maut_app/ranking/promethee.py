"""PROMETHEE's flows and its complete order (II), without an n × n array."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np

from maut_app.core.alternatives import Alternatives
from maut_app.core.arrays import Floats, Indices, Mask
from maut_app.core.attributes import Attribute
from maut_app.core.memo import memo_by_identity
from maut_app.core.progress import checkpoint
from maut_app.core.space import DecisionSpace
from maut_app.ranking import pair_sums
from maut_app.ranking.criteria import Criterion, PrometheeSettings

FLOW_TIE = 1e-9

_FlowsOn = Callable[[str, Criterion], Floats]


@dataclass(frozen=True, eq=False)
class PrometheeRanking:
    leaving: Floats
    """φ⁺ of each candidate: how much it is preferred to the others."""
    entering: Floats
    """φ⁻: how much the others are preferred to it."""
    by_criterion: Mapping[str, Floats] = field(default_factory=dict)
    """φⱼ: the net flows on each criterion alone, before its weight."""
    weights: Mapping[str, float] = field(default_factory=dict)
    """They sum to 1."""

    @cached_property
    def net(self) -> Floats:
        return self.leaving - self.entering

    @cached_property
    def ranks(self) -> Indices:
        """1, 2, 2, 4: candidates within `FLOW_TIE` of their group's first member share its rank."""
        order = np.argsort(-self.net)
        rising = -self.net[order]
        opens = np.concatenate(([True], np.diff(rising) > FLOW_TIE))
        firsts = np.flatnonzero(opens)
        lasts = np.append(firsts[1:], len(order)) - 1
        # A chain of small gaps can add up to more than a tie, and is then cut.
        for chain in np.flatnonzero(rising[lasts] - rising[firsts] > FLOW_TIE):
            place = firsts[chain]
            while (place := rising.searchsorted(rising[place] + FLOW_TIE, side="right")) <= lasts[chain]:
                opens[place] = True
        ranks = np.empty_like(order)
        ranks[order] = np.flatnonzero(opens)[opens.cumsum() - 1] + 1
        return ranks

    @cached_property
    def order(self) -> Indices:
        """Best first. Tied candidates keep their own order."""
        return np.argsort(self.ranks * len(self.ranks) + np.arange(len(self.ranks)))

    @cached_property
    def tied(self) -> Mask:
        """Which candidates share their rank."""
        return np.bincount(self.ranks)[self.ranks] > 1

    @property
    def winners(self) -> Indices:
        return np.flatnonzero(self.ranks == 1)

    def shares(self, row: int) -> dict[str, float]:
        """wⱼφⱼ: what each criterion adds to a candidate's net flow."""
        return {name: self.weights[name] * flows.item(row) for name, flows in self.by_criterion.items()}


def rank_by_flows(space: DecisionSpace, settings: PrometheeSettings) -> PrometheeRanking:
    """Each criterion's flows are remembered, so new weights cost only a weighted sum."""
    return _weigh(_remembered(space), space.attributes, settings)


def rank_among(
    candidates: Alternatives, attributes: Sequence[Attribute], settings: PrometheeSettings
) -> PrometheeRanking:
    """The ranking that another list of candidates would get."""
    return _weigh(_flows_among(candidates, attributes), attributes, settings)


def _weigh(
    flows_on: _FlowsOn, attributes: Sequence[Attribute], settings: PrometheeSettings
) -> PrometheeRanking:
    """In the attributes' order, so that the order of a file's keys changes nothing."""
    shares = settings.weights
    weights = {each.name: shares[each.name] for each in attributes if each.name in shares}
    nets: dict[str, Floats] = {}
    total: Floats = np.zeros((2, 1))
    for name in weights:
        checkpoint(len(nets) / len(weights))
        flows = flows_on(name, settings.criteria[name].model_copy(update={"weight": 1.0}))
        total, nets[name] = total + weights[name] * flows, flows[0] - flows[1]
    return PrometheeRanking(total[0], total[1], nets, weights)


def _flows_among(candidates: Alternatives, attributes: Sequence[Attribute]) -> _FlowsOn:
    signs = {each.name: each.sign for each in attributes}
    return lambda name, criterion: unicriterion_flows(signs[name] * candidates.levels[name], criterion)


@memo_by_identity(2)
def _remembered(space: DecisionSpace) -> _FlowsOn:
    return lru_cache(2 * len(space.attributes))(_flows_among(space.candidates, space.attributes))


def unicriterion_flows(gains: Floats, criterion: Criterion) -> Floats:
    """Two rows: each candidate's mean preference over the others, and theirs over it."""
    levels, places, repeats = np.unique(gains, return_inverse=True, return_counts=True)
    counts = repeats.astype(float)
    wins, losses = _wins(levels, counts, criterion), _wins(-levels[::-1], counts[::-1], criterion)[::-1]
    return np.array([wins[places], losses[places]]) / max(len(gains) - 1, 1)


def _wins(levels: Floats, counts: Floats, criterion: Criterion) -> Floats:
    q, p, s = (criterion.threshold(name) for name in "qps")
    match criterion.function:
        case "usual" | "u_shape":
            return pair_sums.step(levels, counts, q)
        case "level":
            return (pair_sums.step(levels, counts, q) + pair_sums.step(levels, counts, p)) / 2
        case "v_shape" | "linear":
            return pair_sums.ramp(levels, counts, q, p)
        case "gaussian":
            return pair_sums.gaussian(levels, counts, s)
