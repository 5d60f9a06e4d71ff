"""A front of plans, with what is proven about each."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from maut_app.core.arrays import Floats, Indices
from maut_app.models.feeder.feeder import Plan
from maut_app.models.feeder.merging import efficient

SHOW_SECONDS = 0.4
"""How often a search tells what it has so far."""


@dataclass(frozen=True, eq=False)
class Point:
    plan: Plan
    cost: float
    index: float
    lower_bound: float | None = None
    """No plan of this cost or less has a lower index."""
    exact: bool = False
    """Proven: no plan is as good on both counts and better on one."""

    @property
    def gap(self) -> float | None:
        """How far the index is above its bound, as a share of the bound."""
        if self.exact or self.index == self.lower_bound:
            return 0.0
        return self.index / self.lower_bound - 1 if self.lower_bound else None


@dataclass(frozen=True, eq=False)
class Front:
    points: tuple[Point, ...]
    """Cheapest first. All keep every limit, and none beats another."""
    complete: bool = False
    """Proven: it holds every efficient pair of cost and index."""

    @property
    def knee(self) -> int:
        """Where more money starts to buy little: the plan furthest below the line between the two ends."""
        cost, index = np.array([(point.cost, point.index) for point in self.points]).T
        return int((cost * np.ptp(index) + index * np.ptp(cost)).argmin())

    @property
    def widest_gap(self) -> float | None:
        """None if some plan has no bound."""
        gaps = [point.gap for point in self.points]
        return None if None in gaps else max(gap or 0.0 for gap in gaps)

    def best_within(self, budget: float) -> int | None:
        return next(
            (row for row in reversed(range(len(self.points))) if self.points[row].cost <= budget), None
        )

    def cheapest_meeting(self, target: float) -> int | None:
        return next(
            (row for row, point in enumerate(self.points) if point.index <= target * (1 + 1e-12)), None
        )

    def with_points(self, more: Iterable[Point]) -> "Front":
        # Of two equal plans, the one with more proven about it stays.
        points = sorted([*self.points, *more], key=lambda each: (not each.exact, -(each.lower_bound or 0)))
        kept = efficient(np.array([each.cost for each in points]), np.array([each.index for each in points]))
        return Front(tuple(points[row] for row in kept), self.complete)


def spread_out(cost: Floats, index: Floats, most: int) -> Indices:
    """At most so many points of a front, evenly along it, with both its ends."""
    if len(cost) <= most:
        return np.arange(len(cost))
    along = (cost - cost[0]) / (cost[-1] - cost[0]) + (index[0] - index) / (index[0] - index[-1])
    return np.unique(along.searchsorted(np.linspace(0, along[-1], most)))
