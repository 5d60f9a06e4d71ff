"""The exact front when components share no limit, by merging their own fronts one at a time."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from maut_app.core.alternatives import ROUNDING
from maut_app.core.arrays import Floats, Indices
from maut_app.core.progress import checkpoint
from maut_app.models.feeder.schedules import Choices

_MOST_POINTS = 20_000_000
"""Over all stages."""
_HAIR = 1e-7


def efficient(cost: Floats, value: Floats) -> Indices:
    """The positions that no other beats, cheapest first. Of equals, one is kept. No value is negative."""
    order = np.lexsort((value, cost))
    ordered = value[order]
    record = np.minimum.accumulate(ordered)[:-1]
    return order[np.concatenate(([True], ordered[1:] < record * (1 - ROUNDING)))[: len(order)]]


@dataclass(frozen=True, eq=False)
class Stage:
    """The front of the components merged so far."""

    cost: Floats
    value: Floats
    choice: Indices
    """Of the last component."""
    previous: Indices
    """The point of the stage before that each point extends."""

    def within(self, budgets: Floats) -> Floats:
        """The least value that each budget buys."""
        return np.append(self.value, np.inf)[self.cost.searchsorted(budgets + _HAIR, side="right") - 1]


def merge(choices: Choices, values: Floats, rows: Sequence[int]) -> list[Stage] | None:
    """A stage for no component, then one more for each of `rows`. None if the fronts grow too long."""
    nowhere = np.zeros(1, dtype=np.intp)
    stages, points = [Stage(np.zeros(1), np.zeros(1), nowhere, nowhere)], 0
    for row in rows:
        checkpoint()
        own, last = choices.of(row), stages[-1]
        options = own.start + efficient(choices.cost[own], values[own])
        cost = (choices.cost[options, None] + last.cost).ravel().round(8)
        value = (values[options, None] + last.value).ravel()
        kept = efficient(cost, value)
        option, previous = np.divmod(kept, len(last.cost))
        stages.append(Stage(cost[kept], value[kept], options[option], previous))
        if (points := points + len(kept)) > _MOST_POINTS:
            return None
    return stages


def picks_at(stages: Sequence[Stage], points: Indices) -> Indices:
    """A row of choices for each of those points of the last stage."""
    picks = []
    for stage in stages[:0:-1]:
        picks.append(stage.choice[points])
        points = stage.previous[points]
    return np.column_stack(picks[::-1])


class Floors:
    """For each choice, the least total value of a plan within a budget that includes it."""

    def __init__(self, choices: Choices, values: Floats) -> None:
        rows = range(len(choices.sizes))
        before, after = merge(choices, values, rows[:-1]), merge(choices, values, rows[:0:-1])
        self._values = values
        self._parts = [
            (choices.of(row), head, tail, *np.unique(choices.cost[choices.of(row)], return_inverse=True))
            for row, head, tail in zip(rows, before or (), (after or [])[::-1], strict=False)
        ]

    def within(self, budget: float) -> Floats:
        result = self._values.copy()
        for own, head, tail, costs, which in self._parts:
            result[own] += (head.value + tail.within(budget - costs[:, None] - head.cost)).min(axis=1)[which]
        return result
