"""Ranges read as fuzzy numbers: their α-cuts, and one number to stand for a fuzzy result."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from maut_app.core.arrays import Floats
from maut_app.core.quantities import Uncertain


def cut(value: float, alpha: Floats) -> tuple[Floats, Floats]:
    """The ends of the values that are at least `alpha` plausible. A plain number is both ends."""
    points = value.points if isinstance(value, Uncertain) else (value,) * 3
    low, start, end, high = (points[corner] for corner in (0, 1, -2, -1))
    # Measured from the top, so that the cut at 1 is exact.
    return np.maximum(start - (1 - alpha) * (start - low), low), np.minimum(
        end + (1 - alpha) * (high - end), high
    )


def narrowed(value: Uncertain) -> Uncertain:
    """With half its spread about its top."""
    low, *top, high = value.points
    return Uncertain(((low + top[0]) / 2, *top, (high + top[-1]) / 2))


@dataclass(frozen=True, eq=False)
class Cuts:
    """A fuzzy number, as cuts from α = 0 to 1 joined by straight lines. Equations are Carvalho's (2012)."""

    alpha: Floats
    low: Floats
    high: Floats

    @classmethod
    def of(cls, value: float) -> Self:
        alpha = np.array([0.0, 1.0])
        return cls(alpha, *cut(value, alpha))

    @property
    def bounded(self) -> bool:
        return bool(np.isfinite(self.high).all())

    @property
    def width(self) -> float:
        return self.high.item(0) - self.low.item(0)

    @property
    def mode(self) -> float:
        return (self.low.item(-1) + self.high.item(-1)) / 2

    @property
    def centroid(self) -> float:
        """∫ width × middle dα ÷ ∫ width dα (annex A.3.4). Both factors are linear on each segment."""
        width, middle, step = self.high - self.low, (self.high + self.low) / 2, np.diff(self.alpha)
        area = float(step @ (width[:-1] + width[1:])) / 2
        moment = width[:-1] * (2 * middle[:-1] + middle[1:]) + width[1:] * (middle[:-1] + 2 * middle[1:])
        return float(step @ moment) / 6 / area if area > 0 else self.mode

    def hurwicz(self, weight_on_low: float, least_alpha: float = 0.0, power: float = 1.0) -> float:
        """The Hurwicz mix of each cut's ends, averaged over the cuts: Saade's integral (5.9).

        Cuts below `least_alpha` are left out (5.11). The rest weigh as d(α^power), which for a triangle
        is (5.12).
        """
        mix = weight_on_low * self.low + (1 - weight_on_low) * self.high
        if least_alpha > 1 - 1e-6:
            return float(mix[-1])
        alpha = np.append(least_alpha, self.alpha[self.alpha > least_alpha + 1e-9])
        mix, weight = np.interp(alpha, self.alpha, mix), alpha**power
        # By parts, since the mix is straight on each segment.
        mean_weight = np.diff(alpha * weight) / (power + 1) / np.diff(alpha)
        return float((mix[-1] - mix[0] * weight[0] - np.diff(mix) @ mean_weight) / (1 - weight[0]))
