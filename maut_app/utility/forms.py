"""The ways in which single-attribute curves combine into one utility."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, TypeVar

import numpy as np

from maut_app.core.arrays import Floats
from maut_app.core.attributes import Range
from maut_app.utility.curves import ScaledCurve

Form = Literal["additive", "multilinear", "multiplicative", "one_way", "direct"]
Verdict = Literal["holds", "fails", "unclear", "assumed"]
Surface = Callable[[Sequence[Floats]], Floats]
"""Utility from each attribute's scaled level."""

NEAR_BEST = 0.01
"""A utility this close to the best is as good as the best."""

RANGE_TOLERANCE = 1e-3
"""A level this share of a range outside it counts as its end, so that ranges can be typed rounded."""

_Amount = TypeVar("_Amount", float, Floats)
_GRID = np.linspace(0.0, 1.0, 129)


@dataclass(frozen=True, eq=False)
class Utility:
    """One person's utility function, valid inside the ranges on which it was assessed."""

    form: Form
    ranges: Mapping[str, Range]
    constants: Mapping[str, float]
    """The utility of having that attribute at its best and the rest at their worst."""
    surface: Surface

    def __call__(self, levels: Mapping[str, Floats]) -> Floats:
        """NaN outside the ranges: a utility is never extrapolated."""
        scaled = np.array([span.scale(levels[name]) for name, span in self.ranges.items()])
        clipped = np.minimum(np.maximum(scaled, 0.0), 1.0)
        inside = (np.abs(scaled - clipped) <= RANGE_TOLERANCE).all(axis=0)
        return np.where(inside, self.surface(list(clipped)), np.nan)

    def of(self, levels: Mapping[str, float]) -> float:
        return float(self({name: np.array([levels[name]]) for name in self.ranges})[0])


def uncovered(ranges: Mapping[str, Range], extremes: Mapping[str, tuple[float, float]]) -> list[str]:
    """The attributes whose present extremes leave the ranges on which preferences were assessed."""
    return [
        name
        for name, span in ranges.items()
        if any(abs(span.position(level) - 0.5) > 0.5 + RANGE_TOLERANCE for level in extremes[name])
    ]


def interaction(constants: Sequence[float]) -> float:
    """The K of 1 + K = Π(1 + K·kᵢ): the root above −1 that is not 0, or 0 when the constants sum to 1."""
    excess = sum(constants) - 1
    if abs(excess) < 1e-9:
        return 0.0
    if sum(constant > 0 for constant in constants) < 2:
        raise ValueError("A lone scaling constant must be 1.")  # untranslated
    if max(constants) >= 1:
        return -1.0

    def gap(k: float) -> float:
        """(Π(1 + K·kᵢ) − 1)/K − 1, without the root at 0."""
        return _accumulate(constants, k) - 1

    low, high = (-1.0, 0.0) if excess > 0 else (0.0, 1.0)
    while gap(high) < 0:
        high *= 10
    # Halving to the last digit takes microseconds, and importing SciPy's solvers would stall a question.
    while low < (middle := (low + high) / 2) < high:
        low, high = (middle, high) if gap(middle) < 0 else (low, middle)
    return low


def _accumulate(terms: Sequence[_Amount], k: float) -> _Amount:
    """(Π(1 + K·term) − 1)/K, term by term, so that nothing cancels near K = 0."""
    total = terms[0]
    for term in terms[1:]:
        total = total + term + k * total * term
    return total


def independent(
    ranges: Mapping[str, Range], curves: Mapping[str, ScaledCurve], constants: Mapping[str, float]
) -> Utility:
    """Mutually utility-independent attributes: additive (4.4), multilinear (4.13) or multiplicative."""
    weights, shapes = [constants[name] for name in ranges], [curves[name] for name in ranges]
    rest = 1 - sum(weights)
    form: Form = "additive" if abs(rest) < 1e-9 else "multilinear" if len(weights) == 2 else "multiplicative"
    k = interaction(weights) if form == "multiplicative" else 0.0

    def surface(scaled: Sequence[Floats]) -> Floats:
        utilities = [curve(z) for curve, z in zip(shapes, scaled, strict=True)]
        total = _accumulate([weight * u for weight, u in zip(weights, utilities, strict=True)], k)
        return total + rest * utilities[0] * utilities[1] if form == "multilinear" else total

    return Utility(form, ranges, constants, surface)


@dataclass(frozen=True)
class Edges:
    """An attribute's curves with the other attribute at its worst and at its best."""

    at_worst: ScaledCurve
    at_best: ScaledCurve

    def utilities(self, z: Floats, own_constant: float, other_constant: float) -> tuple[Floats, Floats]:
        """The overall utility along both edges."""
        return own_constant * self.at_worst(z), other_constant + (1 - other_constant) * self.at_best(z)

    def mean(self, z: Floats) -> Floats:
        return (self.at_worst(z) + self.at_best(z)) / 2


def one_way(
    ranges: Mapping[str, Range], free: str, curve: ScaledCurve, edges: Edges, constants: Mapping[str, float]
) -> Utility:
    """Only `free` (x) is utility independent: U(x, y) = U(x⁰, y)(1 − u(x)) + U(x*, y) u(x)."""
    names = list(ranges)
    position = names.index(free)

    def surface(scaled: Sequence[Floats]) -> Floats:
        low, high = edges.utilities(scaled[1 - position], constants[names[1 - position]], constants[free])
        return low + np.maximum(high - low, 0.0) * curve(scaled[position])

    return Utility("one_way", ranges, constants, surface)


def direct(
    ranges: Mapping[str, Range],
    edges: Sequence[Edges],
    row: tuple[float, ScaledCurve],
    constants: Mapping[str, float],
) -> Utility:
    """Neither attribute is independent: a surface through a grid of assessed consequences.

    The grid is the four edges and one inner `row`: the first attribute's curve with the second at that scaled
    level. A Coons patch spans the edges, and a correction that vanishes on them takes it through the row.
    The result is tabulated, made monotone and read bilinearly, which keeps it monotone.
    """
    first, second = (constants[name] for name in ranges)
    bottom, top = edges[0].utilities(_GRID, first, second)
    across = edges[0].mean(_GRID)[:, None]

    def patch(y: Floats) -> Floats:
        left, right = edges[1].utilities(y, second, first)
        up = edges[1].mean(y)
        bulge_bottom = bottom[:, None] - first * across
        bulge_top = top[:, None] - second - (1 - second) * across
        return left + (right - left) * across + (1 - up) * bulge_bottom + up * bulge_top

    height, curve = row
    along = patch(np.array([height]))[:, 0]
    miss = along[0] + (along[-1] - along[0]) * curve(_GRID) - along
    table = np.clip(patch(_GRID) + np.outer(miss, _GRID * (1 - _GRID) / (height * (1 - height))), 0.0, 1.0)
    from_below = np.maximum.accumulate(np.maximum.accumulate(table, axis=0), axis=1)
    from_above = np.minimum.accumulate(np.minimum.accumulate(table[::-1, ::-1], axis=0), axis=1)[::-1, ::-1]
    table = (from_below + from_above) / 2

    def surface(scaled: Sequence[Floats]) -> Floats:
        cells = len(_GRID) - 1
        i, j = (np.minimum((z * cells).astype(int), cells - 1) for z in scaled)
        s, t = scaled[0] * cells - i, scaled[1] * cells - j
        lower = table[i, j] + s * (table[i + 1, j] - table[i, j])
        upper = table[i, j + 1] + s * (table[i + 1, j + 1] - table[i, j + 1])
        return np.asarray(lower + t * (upper - lower))

    return Utility("direct", ranges, constants, surface)
