"""From data to positions on the page, with round ticks."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from matplotlib.ticker import LogLocator, MaxNLocator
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
        slack = 1e-9 * (high - low)
        if self.log:
            steps = (1, 2, 5) if np.log10(high / low) * 3 <= most else (1,)
            values = LogLocator(subs=steps, numticks=max(int(most), 2) + 2).tick_values(low, high)
            return [(value, significant(value)) for value in values if low * 0.999 <= value <= high * 1.001]
        values = MaxNLocator(max(int(most), 2), steps=[1, 2, 5, 10]).tick_values(low, high)
        decimals = max(-decade(values[1] - values[0]), 0)
        return [(value, fixed(value, decimals)) for value in values if low - slack <= value <= high + slack]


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
