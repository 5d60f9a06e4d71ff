"""Many possible people at once: the quick interview's prior, and their utilities as arrays.

A person is a row of standard normal traits: for each attribute one that picks a curve and one that sets a
weight, then one for the interaction of the attributes and one for the person's precision.
"""

from collections.abc import Iterable
from dataclasses import dataclass, fields
from functools import cache, cached_property, lru_cache
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr

from maut_app.core.arrays import Floats, Indices
from maut_app.utility.curves import exponential

Singles = NDArray[np.float32]
"""Single precision halves the time, and its error is far below any person's."""

_Real = TypeVar("_Real", np.float32, np.float64)

KNOTS = np.linspace(0.0, 1.0, 129)
_WEIGHT_SPREAD = 0.72
_ADDITIVE_WITHIN, _INTERACTION_SPREAD = 0.5, 2.6
"""Two people in five are additive. For two attributes, most others' constants sum to between 0.5 and 1.5."""
_NOISE, _NOISE_SPREAD = 0.028, 0.25
"""The scale in utility of a choice's logistic error: its median, and the deviation of its logarithm."""
_UNTHREADED = 2**18


def random_stream(seed: int) -> np.random.RandomState:
    """NumPy keeps this generator's stream the same in every release, and so a log keeps its result."""
    return np.random.RandomState(seed % 2**32)


def product(first: NDArray[_Real], second: NDArray[_Real]) -> NDArray[_Real]:
    """`@`, in blocks too small to wake BLAS's threads, which takes longer than the work on a busy machine."""
    if second.shape[1] > len(first):
        return product(second.T, first.T).T
    rows = max(_UNTHREADED // max(second.size, 1), 1)
    return np.concatenate([first[start : start + rows] @ second for start in range(0, len(first) or 1, rows)])


@cache
def curves() -> Singles:
    """The curves that people may have, a column each at `KNOTS`, from the boldest to the most careful."""
    random, z = random_stream(1), KNOTS

    def spread(low: float, high: float, count: int) -> Floats:
        return random.permutation(np.linspace(low, high, count))[:, None]

    s_shaped = np.tanh(spread(2.5, 4.5, 200) * (z - spread(0.26, 0.74, 200)))
    x, lift = spread(0.26, 0.74, 210), np.vstack((spread(0.22, 0.38, 190), spread(-0.35, -0.1, 20)))
    y = np.clip(x + lift, 0.09, 0.91)
    rows = np.vstack(
        (
            exponential(z, spread(-4.5, 4.5, 200)),
            exponential(z, np.vstack((spread(-8, -4.5, 12), spread(4.5, 8, 12)))),
            (s_shaped - s_shaped[:, :1]) / (s_shaped[:, -1:] - s_shaped[:, :1]),
            np.where(z < x, y * z / x, y + (1 - y) * (z - x) / (1 - x)),
            z ** np.exp(spread(-1, 1.1, 50)),
            z ** spread(0.4, 2.6, 120),
            1 - (1 - z) ** np.exp(spread(-0.7, 1.1, 20)),
        )
    )
    return np.ascontiguousarray(rows[rows.mean(axis=1).argsort(kind="stable")].T, dtype=np.float32)


def heights(z: Floats, table: Singles) -> Singles:
    """The height at each scaled level, a row, of each curve, a column of `table`."""
    places = np.clip(z, 0, 1) * (len(KNOTS) - 1)
    knot = np.minimum(places.astype(np.intp), len(KNOTS) - 2)
    below, result = table.take(knot, axis=0), table.take(knot + 1, axis=0)
    result -= below
    result *= (places - knot).astype(np.float32)[:, None]
    result += below
    return np.asarray(result)


@dataclass(frozen=True, eq=False)
class Population:
    """People with multiplicative utilities, 1 + K·U = Π(1 + K·kᵢ·uᵢ). Each array has a row a person."""

    traits: Floats
    shapes: Indices
    """Columns of `curves()`, a column an attribute."""
    constants: Singles
    interaction: Singles
    noise: Singles

    @classmethod
    def of(cls, traits: Floats, additive: bool = False) -> "Population":
        """With weights w that sum to 1, kᵢ = ((1 + K)^wᵢ − 1)/K meets the form's condition for any K."""
        count, most = traits.shape[1] // 2 - 1, curves().shape[1] - 1
        shapes = np.minimum((ndtr(traits[:, :count]) * (most + 1)).astype(np.intp), most)
        weights = np.exp(_WEIGHT_SPREAD * traits[:, count:-2])
        weights /= weights.sum(axis=1, keepdims=True)
        beyond = traits[:, -2:-1] - np.clip(traits[:, -2:-1], -_ADDITIVE_WITHIN, _ADDITIVE_WITHIN)
        growth = np.where(additive | (beyond == 0), 1e-9, _INTERACTION_SPREAD * beyond)
        k = np.expm1(growth)
        noise = _NOISE * np.exp(_NOISE_SPREAD * traits[:, -1:])
        return cls(
            traits, shapes, *(each.astype(np.float32) for each in (np.expm1(growth * weights) / k, k, noise))
        )

    def __len__(self) -> int:
        return len(self.traits)

    def take(self, rows: Indices) -> "Population":
        return Population(*(getattr(self, each.name)[rows] for each in fields(self)))

    def utilities(self, scaled: Floats) -> Singles:
        """Of the outcomes whose scaled levels are the rows of `scaled`, a row each, to each person."""
        if len(self) > curves().shape[1]:
            return self.utilities_from([heights(z, curves()).T.copy() for z in scaled.T])
        columns = zip(scaled.T, self._profiles, strict=True)
        return self._combined(heights(z, profiles) for z, profiles in columns)

    def utilities_from(self, tables: list[Singles]) -> Singles:
        """The same from each attribute's `heights` of all the curves, transposed: quicker for many people."""
        return self._combined(
            table.take(rows, axis=0).T for table, rows in zip(tables, self.shapes.T, strict=True)
        )

    def _combined(self, singles: Iterable[Singles]) -> Singles:
        """Works in place, since making arrays of this size takes longer than the arithmetic."""
        terms = (np.multiply(u, k, out=u) for u, k in zip(singles, self.constants.T.copy(), strict=True))
        total, k = next(terms), self.interaction[:, 0]
        for term in terms:
            total += term
            term *= total - term
            term *= k
            total += term
        return np.asarray(total)

    @cached_property
    def _profiles(self) -> list[Singles]:
        return [curves().take(rows, axis=1) for rows in self.shapes.T]


@lru_cache(maxsize=4)
def prior(attributes: int, additive: bool) -> Population:
    """Two attributes need no more than this sample. With more it is only a start, and so is smaller."""
    pairs = 12_000 if attributes <= 2 else max(24_000 // attributes**2, 500)
    half = random_stream(2).standard_normal((pairs, 2 * attributes + 2))
    return Population.of(np.vstack((half, -half)), additive)
