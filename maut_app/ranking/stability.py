"""How far one weight can move, the others keeping their proportions, before PROMETHEE's result changes.

With weight w on criterion j, φ = r + w (φⱼ − r), where r is the net flow on the other criteria alone. Every
candidate is thus a straight line in w.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from maut_app.core.arrays import Floats
from maut_app.core.space import Span
from maut_app.ranking.promethee import FLOW_TIE, PrometheeRanking

_PARALLEL = 1e-12


@dataclass(frozen=True)
class Reign:
    """The weights over which one candidate is first."""

    row: int
    low: float
    high: float


@dataclass(frozen=True, eq=False)
class Stability:
    flows: PrometheeRanking
    criterion: str
    start: Floats
    """Each candidate's net flow at a weight of 0."""
    slope: Floats

    @property
    def weight(self) -> float:
        return self.flows.weights[self.criterion]

    @cached_property
    def winner(self) -> Reign:
        """Around the present weight."""
        row = int(self.flows.order[0])
        low, high = self._while_ahead(self.start[row] - self.start, self.slope[row] - self.slope)
        return Reign(row, low, high)

    @cached_property
    def whole_order(self) -> Span:
        """The weights at which no candidate passes another."""
        order = self.flows.order
        return self._while_ahead(-np.diff(self.start[order]), -np.diff(self.slope[order]))

    def successors(self, direction: int, most: int) -> list[Reign]:
        """Who comes first in turn as the weight rises (1) or falls (−1), nearest first."""
        # Falling is rising in 1 − w.
        start, slope = (self.start, self.slope) if direction > 0 else (self.start + self.slope, -self.slope)
        row, rows = self.winner.row, np.arange(len(start))
        changes: list[tuple[int, float]] = []
        while len(changes) <= most and len(rows := rows[slope[rows] > slope[row] + _PARALLEL]):
            crossings = (start[row] - start[rows]) / (slope[rows] - slope[row])
            if (at := max(float(crossings.min()), 0.0)) >= 1 - FLOW_TIE:
                break
            passing = rows[crossings <= at + FLOW_TIE]
            row = int(passing[slope[passing].argmax()])
            changes.append((row, at))
        ends = [at for _, at in changes[1:]] + [1.0]
        return [
            Reign(row, at, end) if direction > 0 else Reign(row, 1 - end, 1 - at)
            for (row, at), end in zip(changes[:most], ends, strict=False)
        ]

    def _while_ahead(self, lead: Floats, gain: Floats) -> Span:
        """Where every lead + w × gain stays at zero or above."""
        rising, falling = gain > _PARALLEL, gain < -_PARALLEL
        low = float((-lead[rising] / gain[rising]).max(initial=0.0))
        high = float((-lead[falling] / gain[falling]).min(initial=1.0))
        # Within a tie, rounding error can put a bound on the wrong side of the present weight.
        return (
            0.0 if low <= FLOW_TIE else min(low, self.weight),
            1.0 if high >= 1 - FLOW_TIE else max(high, self.weight),
        )


def stability_of(flows: PrometheeRanking, criterion: str) -> Stability | None:
    """None where no other criterion has any weight, so that there are no proportions to keep."""
    others = {name: weight for name, weight in flows.weights.items() if name != criterion and weight}
    if not others:
        return None
    total, start = sum(others.values()), np.zeros(len(flows.net))
    for name, weight in others.items():
        start += weight / total * flows.by_criterion[name]
    return Stability(flows, criterion, start, flows.by_criterion[criterion] - start)


def stabilities(flows: PrometheeRanking) -> list[Stability]:
    return [found for name in flows.weights if (found := stability_of(flows, name))]
