"""From data to positions on the page, with round ticks."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from matplotlib.ticker import LogLocator
from numpy.typing import ArrayLike

from maut_app.charts.chart import Limits
from maut_app.core.arrays import Floats
from maut_app.core.numbers import decade, fixed, significant


@dataclass(frozen=True)
class Scale:
    limits: Limits
    span: Limits = (0.0, 1.0)
    """Where the limits fall on the page, in points."""
    log: bool = False

    def __call__(self, values: ArrayLike) -> Floats:
        data, (low, high) = np.asarray(values, dtype=float), self.limits
        share = np.log(data / low) / np.log(high / low) if self.log else (data - low) / (high - low)
        return np.asarray(self.span[0] + share * (self.span[1] - self.span[0]))

    def across(self, start: float, end: float) -> "Scale":
        return replace(self, span=(start, end))

    def ticks(self, most: float) -> list[tuple[float, str]]:
        low, high = self.limits
        if self.log:
            multiples = (1, 2, 5) if np.log10(high / low) * 3 <= most else (1,)
            values = LogLocator(subs=multiples, numticks=max(int(most), 2) + 2).tick_values(low, high)
            return [(value, significant(value)) for value in values if low * 0.999 <= value <= high * 1.001]
        least_step = (high - low) / max(most, 2) * (1 - 1e-9)
        power = 10.0 ** decade(least_step)
        steps = [size * power for size in (0.5, 1, 2, 5, 10)]
        # The finest step that fits, or a finer one still, since one tick alone gives no scale.
        for step in reversed(steps[: bisect_left(steps, least_step) + 1]):
            counts = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
            if len(counts) > 1:
                break
        return [(count * step, fixed(count * step, max(-decade(step), 0))) for count in counts]


def alike(x: Scale, y: Scale) -> tuple[Scale, Scale]:
    """With the limits of one widened, so that a unit is as long across as up and angles are true."""
    per_point = max(float(np.ptp(each.limits) / max(np.ptp(each.span), 1)) for each in (x, y))

    def widened(scale: Scale) -> Scale:
        middle, half = sum(scale.limits) / 2, per_point * max(scale.span[1] - scale.span[0], 1) / 2
        return replace(scale, limits=(middle - half, middle + half))

    return widened(x), widened(y)


def padded_limits(samples: Sequence[ArrayLike], below: float, above: float) -> Limits:
    """Around the finite samples, with shares of their spread to spare. What is never negative stays so."""
    values = np.concatenate(
        [np.ravel(np.asarray(sample, dtype=float)) for sample in samples] or [np.zeros(1)]
    )
    values = values[np.isfinite(values)]
    low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 1.0)
    spread = high - low if high - low > 1e-9 * abs(high) else abs(high) or 1.0
    start = low - below * spread
    return (max(start, 0.0) if low >= 0 else start), high + above * spread
