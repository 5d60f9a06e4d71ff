"""A utility curve from assessed points."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from statistics import fmean

import numpy as np

from maut_app.core.arrays import Floats
from maut_app.core.attributes import Range
from maut_app.utility.curves import (
    Curve,
    ExponentialCurve,
    LinearCurve,
    PointsCurve,
    ScaledCurve,
    exponential,
)

MOST_MISFIT = 0.03
"""An exponential that misses an answer by more utility than this gives way to a curve through the points."""
_COEFFICIENTS = np.linspace(-12.0, 12.0, 1201)


@dataclass(frozen=True)
class Point:
    """An assessed point. Choices give brackets, so it is a box: within `levels`, a `share` is reached."""

    levels: tuple[float, float]
    """Scaled to the attribute's range."""
    share: tuple[float, float]
    """Of the utility gained over `stretch`."""
    stretch: tuple[float, float] = (0.0, 1.0)
    stretch_utilities: tuple[float, float] = (0.0, 1.0)

    @property
    def level(self) -> float:
        return fmean(self.levels)

    @property
    def utilities(self) -> tuple[float, float]:
        low, high = self.stretch_utilities
        return low + self.share[0] * (high - low), low + self.share[1] * (high - low)

    @property
    def utility(self) -> float:
        return fmean(self.utilities)


@dataclass(frozen=True)
class CurveFit:
    curve: Curve
    function: ScaledCurve
    points: tuple[Point, ...]
    misfit: float
    """The most utility by which the curve misses what an answer allows."""


@lru_cache(maxsize=1024)
def _misses(point: Point) -> Floats:
    """How far each candidate exponential passes outside the point's box."""
    start, width = point.stretch[0], max(point.stretch[1] - point.stretch[0], 1e-9)
    low, high = (exponential(np.asarray((z - start) / width), _COEFFICIENTS * width) for z in point.levels)
    outside = np.maximum(np.maximum(point.share[0] - high, low - point.share[1]), 0.0)
    return np.asarray(outside * (point.stretch_utilities[1] - point.stretch_utilities[0]))


def _best_exponential(points: Sequence[Point]) -> tuple[float, float]:
    """A coefficient and its misfit: the middle of those that fit every answer, or else least squares."""
    misses = np.array([_misses(point) for point in points])
    loss = (misses**2).sum(axis=0)
    rows = np.flatnonzero(loss == loss.min())
    return float(_COEFFICIENTS[rows].mean()), float(misses[:, rows[len(rows) // 2]].max())


@lru_cache(maxsize=512)
def fit_curve(span: Range, points: tuple[Point, ...], repeats: tuple[Point, ...] = ()) -> CurveFit:
    """`repeats` were asked with the other attributes elsewhere, and count as the same curve."""
    coefficient, misfit = _best_exponential(points)
    if misfit > MOST_MISFIT:
        # Repeats are averaged with the points that they repeat.
        groups = [[point, *repeats[number : number + 1]] for number, point in enumerate(points)]
        pairs = sorted((fmean(p.level for p in group), fmean(p.utility for p in group)) for group in groups)
        return _fit(_through(span, *np.array(pairs).T), span, points + repeats)
    if repeats:
        joint, joint_misfit = _best_exponential(points + repeats)
        # Where the two readings differ a little, the curve halfway between is the best single one.
        coefficient = joint if joint_misfit == 0 else (coefficient + _best_exponential(repeats)[0]) / 2
    return _fit(_exponential_curve(0 if abs(coefficient) < 0.05 else coefficient), span, points + repeats)


def coefficient_of(curve: Curve) -> float | None:
    """0 for a straight line, and None for a curve through points."""
    if isinstance(curve, PointsCurve):
        return None
    return curve.coefficient if isinstance(curve, ExponentialCurve) else 0.0


def tilted(fit: CurveFit, span: Range, change: float) -> CurveFit:
    """An exponential or straight fit with `change` added to its coefficient."""
    return _fit(_exponential_curve((coefficient_of(fit.curve) or 0) + change), span, fit.points)


def bent(fit: CurveFit, span: Range, knots: Floats, changes: Floats) -> CurveFit:
    """A fit with `changes` added to its utilities at `knots`, which run from 0 to 1."""
    return _fit(_through(span, knots[1:-1], (fit.function(knots) + changes)[1:-1]), span, fit.points)


def through_points(span: Range, positions: Floats, utilities: Floats, points: tuple[Point, ...]) -> CurveFit:
    """A curve through these utilities at scaled `positions`, to be shown with `points`."""
    return _fit(_through(span, positions, utilities), span, points)


def _fit(curve: Curve, span: Range, points: tuple[Point, ...]) -> CurveFit:
    function = curve.over(span)
    return CurveFit(curve, function, points, _misfit(function, points))


def _exponential_curve(coefficient: float) -> Curve:
    coefficient = round(min(max(coefficient, -100), 100), 2)
    if coefficient == 0:
        return LinearCurve(shape="linear")
    return ExponentialCurve(shape="exponential", coefficient=coefficient)


def _misfit(function: ScaledCurve, points: tuple[Point, ...]) -> float:
    start, end, low, high = function(np.array([[*point.stretch, *point.levels] for point in points]).T)
    least, most = start + np.array([point.share for point in points]).T * (end - start)
    return float(max((least - high).max(), (low - most).max(), 0.0))


def _through(span: Range, positions: Floats, utilities: Floats) -> PointsCurve:
    """Utilities that fall where they should rise meet halfway."""
    rising = (np.maximum.accumulate(utilities) + np.minimum.accumulate(utilities[::-1])[::-1]) / 2
    knots = dict(zip(map(span.level, positions.tolist()), np.clip(rising, 0, 1).tolist(), strict=True))
    return PointsCurve(shape="points", points=tuple(knots.items()))
