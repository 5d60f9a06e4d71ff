"""PROMETHEE I: one candidate outranks another only where both flows agree."""

from dataclasses import dataclass

import numpy as np

from maut_app.core.arrays import Indices, Mask
from maut_app.ranking.promethee import FLOW_TIE, PrometheeRanking

LEADERS = 10


@dataclass(frozen=True, eq=False)
class PartialOrder:
    """Among the leaders. Whatever outranks a leader has a higher net flow, so it is a leader too."""

    groups: tuple[Indices, ...]
    """Candidates with both flows equal, by falling net flow."""
    outranks: Mask
    """Whether the row's group outranks the column's."""

    @property
    def arrows(self) -> list[tuple[int, int]]:
        """The transitive reduction: the pairs of groups with none between them."""
        return _pairs(self.outranks & ~(self.outranks @ self.outranks))

    @property
    def incomparable(self) -> list[tuple[int, int]]:
        return _pairs(np.triu(~(self.outranks | self.outranks.T), 1))

    @property
    def tiers(self) -> list[int]:
        """For each group, the length of the longest chain above it."""
        tiers: list[int] = []
        for above in self.outranks.T:
            tiers.append(max((tier + 1 for row, tier in enumerate(tiers) if above[row]), default=0))
        return tiers


def _pairs(relation: Mask) -> list[tuple[int, int]]:
    return [(first, second) for first, second in np.argwhere(relation).tolist()]


def _compare(flows: PrometheeRanking, row: int, others: Indices) -> tuple[Mask, Mask]:
    """Where `row` is as good as each of the others on both flows, and where they are as good as it."""
    wins, losses = flows.leaving[row] - flows.leaving[others], flows.entering[others] - flows.entering[row]
    return np.minimum(wins, losses) >= -FLOW_TIE, np.maximum(wins, losses) <= FLOW_TIE


def partial_order(flows: PrometheeRanking, most: int = LEADERS) -> PartialOrder:
    """Of the `most` best groups, in O(most × n) time."""
    groups: list[Indices] = []
    left = flows.order
    while len(left) and len(groups) < most:
        equal = np.logical_and(*_compare(flows, left[0], left))
        groups.append(left[equal])
        left = left[~equal]
    heads = np.array([group[0] for group in groups])
    as_good = np.array([_compare(flows, head, heads)[0] for head in heads])
    return PartialOrder(tuple(groups), as_good & ~as_good.T)


def incomparable_with(flows: PrometheeRanking, row: int) -> Indices:
    """Among all the candidates, best first."""
    return flows.order[~np.logical_or(*_compare(flows, row, flows.order))]
