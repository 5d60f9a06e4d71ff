"""The utility of one attribute, from 0 at its worst level to 1 at its best."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import ConfigDict, Field, model_validator

from maut_app.core.arrays import Floats
from maut_app.core.attributes import Range
from maut_app.core.language import tr
from maut_app.core.quantities import Level, Probability, Quantity
from maut_app.core.schema import Value, refuse

ScaledCurve = Callable[[Floats], Floats]
"""u(z), where z is the level scaled to 0 at worst and 1 at best."""


def exponential(z: Floats, coefficient: float | Floats) -> Floats:
    """expm1(−c·z) / expm1(−c): risk averse for c > 0, and the straight line at c = 0."""
    if isinstance(coefficient, float) and 1e-30 < abs(coefficient) < 700:
        return np.asarray(np.expm1(-coefficient * z) / math.expm1(-coefficient))
    safe = np.where(np.abs(coefficient) < 1e-30, 1e-30, coefficient)
    return np.asarray(np.expm1(-safe * z) / np.expm1(-safe))


class LinearCurve(Value):
    """Neutral to risk."""

    model_config = ConfigDict(title="Straight")
    shape: Literal["linear"]

    def over(self, _range: Range) -> ScaledCurve:
        return lambda z: z


class ExponentialCurve(Value):
    """The same attitude to risk over the whole range."""

    model_config = ConfigDict(title="Exponential")
    shape: Literal["exponential"]
    coefficient: Annotated[float, Quantity(least=-100, most=100, may_be_uncertain=False)] = Field(
        description="Above 0 avoids risk, below 0 seeks it. Most people are between −3 and 3."
    )

    def over(self, _range: Range) -> ScaledCurve:
        return lambda z: exponential(z, self.coefficient)


class PointsCurve(Value):
    """A smooth monotone curve through given points."""

    model_config = ConfigDict(title="Through points")
    shape: Literal["points"]
    points: tuple[tuple[Level, Probability], ...] = Field(
        min_length=1,
        max_length=200,
        description="Pairs of a level and its utility. The range's ends are added as 0 and 1.",
    )

    @model_validator(mode="after")
    def _levels_differ(self) -> Self:
        if len({level for level, _ in self.points}) < len(self.points):
            refuse("points", tr("A level appears twice. Give each level one utility."))
        return self

    def rises_towards(self, sign: float) -> bool:
        """Whether utility never falls as `sign` × level grows."""
        ordered = sorted((sign * level, utility) for level, utility in self.points)
        return all(first[1] <= second[1] for first, second in pairwise(ordered))

    def own_range(self) -> Range | None:
        """The range that the points themselves give, when they hold utilities 0 and 1."""
        worst, best = ([level for level, utility in self.points if utility == end] for end in (0, 1))
        if not (worst and best):
            return None
        low, high = min(worst + best), max(worst + best)
        return Range(best=high, worst=low) if best[0] > worst[0] else Range(best=low, worst=high)

    def over(self, span: Range) -> ScaledCurve:
        scaled = sorted((span.position(level), utility) for level, utility in self.points)
        return _through([(0.0, 0.0), *((z, u) for z, u in scaled if 1e-9 < z < 1 - 1e-9), (1.0, 1.0)])


def _through(knots: Sequence[tuple[float, float]]) -> ScaledCurve:
    """PCHIP through knots that never fall. Importing SciPy's own would stall a question."""
    x, rows = np.unique([z for z, _ in knots], return_index=True)
    y = np.array([u for _, u in knots])[rows]
    widths, rises = np.diff(x), np.diff(y)
    chords = rises / widths
    slopes = np.full(len(x), chords[0])
    if len(x) > 2:
        before, after = 2 * widths[1:] + widths[:-1], widths[1:] + 2 * widths[:-1]
        with np.errstate(divide="ignore", over="ignore"):
            slopes[1:-1] = (before + after) / (before / chords[:-1] + after / chords[1:])
        for end, inner in ((0, 1), (-1, -2)):
            bend = (chords[end] - chords[inner]) * widths[end] / (widths[end] + widths[inner])
            slopes[end] = max(chords[end] + bend, 0.0)
    start, finish = slopes[:-1] * widths, slopes[1:] * widths
    square, cube = 3 * rises - 2 * start - finish, start + finish - 2 * rises

    def curve(z: Floats) -> Floats:
        piece = x[1:-1].searchsorted(z, side="right")
        t = (z - x[piece]) / widths[piece]
        u = y[piece] + t * (start[piece] + t * (square[piece] + t * cube[piece]))
        return np.asarray(np.minimum(u, y[piece + 1]))

    return curve


Curve = Annotated[LinearCurve | ExponentialCurve | PointsCurve, Field(discriminator="shape")]
