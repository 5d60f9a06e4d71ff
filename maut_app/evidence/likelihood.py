"""Maximum likelihood in a few parameters, with profile-likelihood bounds.

Parameters are logarithms, each between two limits.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import combinations

import numpy as np
from scipy.special import ndtri

from maut_app.core.arrays import Floats, Mask
from maut_app.core.progress import checkpoint

CONFIDENCE = 0.95
NORMAL_SCORE = float(ndtri((1 + CONFIDENCE) / 2))

LogLikelihood = Callable[[Floats], Floats]
"""From points, one a row, to their log-likelihoods."""

_DIFFERENCE = 1e-4
_LONGEST_STEP = 2.0
_MOST_STEPS = 100
_AT_LIMIT = 1e-6


@dataclass(frozen=True)
class Estimate:
    """A value with its bounds at `CONFIDENCE`. A bound that the data do not give is 0 or infinity."""

    value: float
    low: float = 0.0
    high: float = math.inf

    @property
    def is_bounded(self) -> bool:
        return self.low > 0 and self.high < math.inf

    @property
    def bounds(self) -> list[float | None]:
        """For JSON, which has no infinity."""
        return [self.low, self.high if self.high < math.inf else None]

    def times(self, factor: float) -> "Estimate":
        return Estimate(self.value * factor, self.low * factor, self.high * factor)


@cache
def _stencil(size: int) -> Floats:
    axes = np.eye(size)
    pairs = np.array([axes[i] + axes[j] for i, j in combinations(range(size), 2)]).reshape(-1, size)
    return np.vstack((np.zeros(size), axes, -axes, pairs, -pairs))


@dataclass(frozen=True, eq=False)
class Surface:
    """A log-likelihood over a box."""

    function: LogLikelihood
    low: Floats
    high: Floats

    def __call__(self, points: Floats) -> Floats:
        checkpoint()
        with np.errstate(all="ignore"):
            values = self.function(points)
        return np.where(np.isfinite(values), values, -np.inf)

    def slopes(self, point: Floats, free: Mask) -> tuple[Floats, Floats]:
        """The gradient and the negated Hessian in the free parameters, from differences inside the box."""
        size = int(free.sum())
        centre = np.where(free, np.clip(point, self.low + _DIFFERENCE, self.high - _DIFFERENCE), point)
        points = np.tile(centre, (len(_stencil(size)), 1))
        points[:, free] += _DIFFERENCE * _stencil(size)
        values = self(points)
        if not np.isfinite(values).all():
            return np.zeros(size), np.eye(size)
        rise = values[1:] - values[0]
        up, down, pairs = rise[:size], rise[size : 2 * size], rise[2 * size :].reshape(2, -1).sum(axis=0)
        bend = np.diag(up + down)
        for both, (i, j) in zip(pairs, combinations(range(size), 2), strict=True):
            bend[i, j] = bend[j, i] = (both - bend[i, i] - bend[j, j]) / 2
        information = -bend / _DIFFERENCE**2
        return (up - down) / (2 * _DIFFERENCE) - information @ (point - centre)[free], information

    def climb(self, start: Floats, held: int | None = None, tolerance: float = 1e-11) -> "Peak":
        """Newton's method, with the parameter `held` left as it is."""
        point = np.clip(start, self.low, self.high)
        height = float(self(point[None])[0])
        free = (self.low < self.high) & (np.arange(len(point)) != held)
        for _ in range(_MOST_STEPS if free.any() else 0):
            step, promise = self._step(point, free)
            for _ in range(25):
                trial = np.clip(point + step, self.low, self.high)
                gain = float(self(trial[None])[0]) - height
                if gain >= 0 or promise < tolerance:
                    break
                step = step / 3
            if gain >= 0:
                point, height = trial, height + gain
            if promise < tolerance or not gain > 0:
                break
        return Peak(self, point, height)

    def _step(self, point: Floats, free: Mask) -> tuple[Floats, float]:
        """The next step, and about how much it gains."""
        gradient, information = self.slopes(point, free)
        at_low, at_high = (point <= self.low)[free], (point >= self.high)[free]
        moving = ~(at_low & (gradient < 0) | at_high & (gradient > 0))
        move = np.zeros(len(gradient))
        while moving.any():
            # Absolute curvatures make it climb where the surface is not concave.
            sizes, axes = np.linalg.eigh(information[moving][:, moving])
            move[moving] = axes @ (gradient[moving] @ axes / np.maximum(abs(sizes), 1e-7))
            if not (outward := at_low & (move < 0) | at_high & (move > 0)).any():
                break
            moving, move = moving & ~outward, np.zeros(len(gradient))
        step = np.zeros(len(point))
        step[free] = move / max(1.0, abs(move).max() / _LONGEST_STEP)
        return step, float(gradient @ move) / 2


@dataclass(frozen=True, eq=False)
class Peak:
    surface: Surface
    point: Floats
    height: float
    information: Floats | None = None
    """The negated Hessian, where it is known without differences."""

    @property
    def at_limit(self) -> Mask:
        return (self.point < self.surface.low + _AT_LIMIT) | (self.point > self.surface.high - _AT_LIMIT)

    @cached_property
    def _free(self) -> Mask:
        return self.surface.low < self.surface.high

    @cached_property
    def _information(self) -> Floats:
        return (
            self.surface.slopes(self.point, self._free)[1] if self.information is None else self.information
        )

    @cached_property
    def _covariance(self) -> Floats:
        free = self._free
        sizes, axes = np.linalg.eigh(self._information)
        covariance = np.zeros((len(free), len(free)))
        covariance[np.ix_(free, free)] = axes / np.maximum(abs(sizes), 1e-4) @ axes.T
        return covariance

    def shifted(self, index: int, offset: Callable[[Floats], Floats]) -> "Peak":
        """The same peak, with `offset` of the other parameters added to one: a mean in place of a scale."""

        def moved(points: Floats, sign: int) -> Floats:
            points = points.copy()
            points[:, index] += sign * offset(points)
            return points

        surface = Surface(
            lambda points: self.surface.function(moved(points, -1)), self.surface.low, self.surface.high
        )
        point = moved(self.point[None], 1)[0]
        nudges = _DIFFERENCE * np.eye(len(point))[self._free]
        back = (moved(point + nudges, -1) - moved(point - nudges, -1))[:, self._free] / (2 * _DIFFERENCE)
        return Peak(surface, point, self.height, back @ self._information @ back.T)

    def normal_estimate(self, index: int) -> Estimate:
        """Bounds from the curvature alone, which are the profile's when the data are many."""
        reach = NORMAL_SCORE * math.sqrt(self._covariance[index, index])
        return Estimate(*np.exp(self.point[index] + np.array([0, -reach, reach])).tolist())

    def estimate(self, index: int, widening: float = 1.0) -> Estimate:
        """Bounds where the profile has fallen by half a χ² quantile times `widening` (Bartlett's factor)."""
        score = NORMAL_SCORE * math.sqrt(widening)
        low, high = (math.exp(self._bound(index, side, score)) for side in (-1, 1))
        return Estimate(math.exp(self.point[index]), low, high)

    def _bound(self, index: int, side: int, score: float) -> float:
        """Secant steps on the root of twice the fall, which is nearly straight, kept inside a bracket."""
        room = side * ((self.surface.high if side > 0 else self.surface.low)[index] - self.point[index])
        variance = self._covariance[index, index]
        inside, outside = 0.0, math.inf
        known, direction = self.point, side * self._covariance[index] / variance
        last, last_root, distance = 0.0, 0.0, min(score * math.sqrt(variance), 1.0)
        while room > 0 and outside - inside > 1e-7:
            distance = min(distance, room)
            starts = np.clip(
                [known + direction * (distance - inside), known], self.surface.low, self.surface.high
            )
            starts[:, index] = self.point[index] + side * distance
            peak = self.surface.climb(starts[np.argmax(self.surface(starts))], index, tolerance=1e-4)
            root = math.sqrt(2 * max(self.height - peak.height, 0.0))
            if abs(root - score) < 1e-5:
                return float(peak.point[index])
            if root > score:
                outside = distance
            elif distance == room:
                break
            else:
                known, direction, inside = peak.point, (peak.point - known) / (distance - inside), distance
            slope = (root - last_root) / (distance - last)
            last, last_root = distance, root
            distance += (score - root) / slope if 0 < slope < math.inf else math.inf
            if not inside < distance < min(outside, 3 * inside if outside == math.inf else outside):
                distance = min((inside + outside) / 2, 3 * inside or math.inf)
        return side * math.inf if outside == math.inf else float(self.point[index] + side * inside)
