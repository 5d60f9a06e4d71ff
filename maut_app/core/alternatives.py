"""Alternatives with their consequences, and dominance among them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache, reduce
from operator import iand
from typing import Any

import numpy as np
from numpy.typing import NDArray

from maut_app.core.arrays import Floats, Indices, Mask
from maut_app.core.attributes import Attribute
from maut_app.core.progress import checkpoint

ROUNDING = 1e-12
"""Levels that differ by less than this share differ only by rounding error."""
_NOTHING = 1e-40
_WORD = 64
_MOST_LEADERS = 4096
_ROWS_IN_CACHE = 1024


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
    return _dominators(gains.astype(float).tobytes(), gains.shape[1]).copy()


@lru_cache(1)
def _dominators(content: bytes, columns: int) -> Indices:
    """Remembered by content, since the front and then the ranking ask about the same rows."""
    gains = np.frombuffer(content).reshape(-1, columns)
    result = np.full(len(gains), -1, dtype=np.intp)
    if gains.shape[1] == 2:
        # In this order, only the first row to reach the best second gain so far can dominate.
        order = np.lexsort(-gains.T[::-1])
        one, two = gains[order, 0], gains[order, 1]
        record = np.maximum.accumulate(two)
        leader = np.searchsorted(record, record)
        result[order] = np.where((one[leader] > one) | (record > two), order[leader], -1)
        return result
    # By the sum of its places, 0 being best, a row comes after all that dominate it. So the first row that
    # is as good on everything is not dominated, and is either better or equal.
    places = np.array([np.unique(-column, return_inverse=True)[1] for column in gains.T])
    sums = places.sum(axis=0)
    open_rows, size = np.argsort(sums, kind="stable"), _WORD
    while len(open_rows):
        checkpoint()
        found, first = _first_as_good(places[:, open_rows], size)
        rows, leaders = open_rows[found], open_rows[first]
        result[rows] = np.where(sums[leaders] < sums[rows], leaders, -1)
        open_rows, size = np.delete(open_rows, found), min(2 * size, _MOST_LEADERS)
    return result


def _first_as_good(places: Indices, size: int) -> tuple[Indices, Indices]:
    """The rows that one of the first `size` rows matches or beats on everything, and the first that does.

    Each of those leaders is one bit, so that a row is compared with 64 of them at once.
    """
    leaders = np.arange(min(size, places.shape[1]))
    bits = np.zeros((len(leaders), -(-len(leaders) // _WORD)), dtype=np.uint64)
    bits[leaders, leaders // _WORD] = np.uint64(1) << (leaders % _WORD).astype(np.uint64)
    lookups = []
    for column in places:
        best_first = np.argsort(column[leaders])
        best_few = np.vstack((np.zeros_like(bits[:1]), np.bitwise_or.accumulate(bits[best_first])))
        how_many = np.bincount(column[leaders], minlength=column.max() + 1).cumsum()[column]
        lookups.append((best_few, how_many))
    found, first = [], []
    for start in range(0, places.shape[1], _ROWS_IN_CACHE):
        sets = (few.take(counts[start : start + _ROWS_IN_CACHE], axis=0) for few, counts in lookups)
        common = reduce(iand, sets)
        rows = np.flatnonzero(np.bitwise_or.reduce(common, axis=1))
        word = (common[rows] != 0).argmax(axis=1)
        members = common[rows, word]
        found.append(start + rows)
        first.append(word * _WORD + np.bitwise_count(~members & (members - np.uint64(1))))
    return np.concatenate(found), np.concatenate(first)
