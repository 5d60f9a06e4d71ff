"""Alternatives with their consequences, and dominance among them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from maut_app.core.arrays import Floats, Indices, Mask
from maut_app.core.attributes import Attribute
from maut_app.core.progress import checkpoint

ROUNDING = 1e-12
"""Levels that differ by less than this share differ only by rounding error."""
_NOTHING = 1e-40


@dataclass(frozen=True)
class Alternative:
    name: str
    decision: Mapping[str, Any]
    levels: Mapping[str, float]
    """Its value on every attribute and every other measure of the model."""


@dataclass(frozen=True, eq=False)
class Alternatives:
    """Many alternatives, as columns."""

    decisions: Mapping[str, NDArray[Any]]
    levels: Mapping[str, Floats]
    name_of: Callable[[int], str]
    """Names are made on demand, since few of a long list are ever read."""

    def __len__(self) -> int:
        return len(next(iter(self.levels.values())))

    def __getitem__(self, row: int) -> Alternative:
        decision = {key: column.item(row) for key, column in self.decisions.items()}
        levels = {key: column.item(row) for key, column in self.levels.items()}
        return Alternative(self.name_of(row), decision, levels)

    def take(self, rows: Indices) -> "Alternatives":
        return Alternatives(
            {key: column[rows] for key, column in self.decisions.items()},
            {key: column[rows] for key, column in self.levels.items()},
            lambda row: self.name_of(int(rows[row])),
        )

    def gains(self, attributes: Sequence[Attribute]) -> Floats:
        """One row an alternative and one column an attribute, signed so that more is better."""
        return np.column_stack([attribute.sign * self.levels[attribute.name] for attribute in attributes])


def gains_of(alternative: Alternative, attributes: Sequence[Attribute]) -> Floats:
    return np.array([attribute.sign * alternative.levels[attribute.name] for attribute in attributes])


def as_good(gains: Floats, other: Floats, tolerance: float = ROUNDING) -> Mask:
    """Where `gains` reach `other`, or fall short by no more than that share of it."""
    return gains >= other - tolerance * np.abs(other) - _NOTHING


def settled(gains: Floats) -> Floats:
    """With the best of each column in place of its near equals, so that rounding error makes no conflict."""
    best = np.array([column.max() for column in gains.T])
    return np.where(as_good(gains, best), best, gains)


def dominating(gains: Floats, other: Floats) -> Mask:
    """Which rows of `gains` are as good as `other` on everything and better on something."""
    return np.asarray((gains >= other).all(axis=-1) & (gains > other).any(axis=-1))


def dominators(gains: Floats) -> Indices:
    """For each row, a non-dominated row that dominates it, or -1. Equal rows do not dominate each other."""
    order = np.lexsort(-gains.T[::-1])
    result = np.full(len(gains), -1, dtype=np.intp)
    if gains.shape[1] == 2:
        # In this order, only the first row to reach the best second gain so far can dominate.
        one, two = gains[order, 0], gains[order, 1]
        record = np.maximum.accumulate(two)
        leader = np.searchsorted(record, record)
        result[order] = np.where((one[leader] > one) | (record > two), order[leader], -1)
        return result
    while len(order):
        checkpoint()
        first, rest = order[0], order[1:]
        beaten = dominating(gains[first], gains[rest])
        result[rest[beaten]] = first
        order = rest[~beaten]
    return result
