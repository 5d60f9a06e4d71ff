"""The failures of one unit, and estimates with their bounds."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import gammaincinv

from maut_app.core.arrays import Floats


@dataclass(frozen=True, eq=False)
class History:
    times: Floats
    """Of the failures, in order, and all after `start`."""
    start: float = 0.0
    observed_until: float | None = None
    """None if observation stopped at the last failure."""
    name: str = ""
    starts_midway: bool = False
    """The unit was already running, so that the first gap is only part of one."""

    @property
    def end(self) -> float:
        if self.observed_until is not None:
            return self.observed_until
        return float(self.times[-1]) if len(self.times) else self.start

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def gaps(self) -> Floats:
        return np.diff(self.times, prepend=self.start)

    @property
    def free_times(self) -> Floats:
        """Without a failure that ended observation, whose place says nothing."""
        return self.times[:-1] if self.observed_until is None else self.times

    def without_ties(self) -> "History":
        return replace(self, times=np.unique(self.times))


@dataclass(frozen=True)
class Bounded:
    value: float
    low: float
    """0 if the record sets no lower bound."""
    high: float
    """Infinite if it sets no upper one."""

    def times(self, factor: float) -> "Bounded":
        return Bounded(self.value * factor, self.low * factor, self.high * factor)

    def inverse(self) -> "Bounded":
        return Bounded(1 / self.value, 1 / self.high, 1 / self.low if self.low else math.inf)

    def to_dict(self) -> dict[str, float | None]:
        return {"value": self.value, "low": self.low, "high": self.high if self.high < math.inf else None}


def steady_rate(count: int, exposure: float, level: float, *, ends_at_failure: bool) -> Bounded:
    """With exact Poisson bounds."""
    low = gammaincinv(count, (1 - level) / 2) if count else 0.0
    high = gammaincinv(count + (not ends_at_failure), (1 + level) / 2)
    return Bounded(count / exposure, float(low) / exposure, float(high) / exposure)


def average_rate(histories: Sequence[History], level: float) -> Bounded:
    """Of one unit."""
    count, exposure = sum(len(each.times) for each in histories), sum(each.length for each in histories)
    closed = all(each.observed_until is None for each in histories)
    return steady_rate(count, exposure, level, ends_at_failure=closed)


def watched(histories: Sequence[History], times: Floats) -> Floats:
    """How many units were under observation at each of `times`."""
    starts, ends = np.sort([each.start for each in histories]), np.sort([each.end for each in histories])
    return (np.searchsorted(starts, times) - np.searchsorted(ends, times)).astype(float)


def mean_cumulative(histories: Sequence[History]) -> tuple[Floats, Floats]:
    """Each failure's time, and Nelson's estimate of the failures of one unit up to it."""
    times = np.sort(np.concatenate([each.times for each in histories]))
    return times, np.cumsum(1 / watched(histories, times))
