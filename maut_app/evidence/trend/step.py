"""The one step in the failure rate that fits a unit's record best."""

from dataclasses import dataclass

import numpy as np

from maut_app.core.arrays import Floats
from maut_app.core.progress import checkpoint
from maut_app.evidence.trend.history import Bounded, History, steady_rate

LEAST_ON_A_SIDE = 3
_SHUFFLES, _FEWEST_SHUFFLES = 9999, 199
_MOST_GAPS_SHUFFLED = 30_000_000
_BATCH = 60_000
"""Gaps at a time, few enough to stay in the processor's cache."""
RANGE_LEVEL, _RANGE_DROP = 0.95, 7.35
"""That point of the likelihood ratio for the place of a change."""


@dataclass(frozen=True)
class Step:
    failures_before: int
    time: float
    earliest: float
    latest: float
    rate_before: float
    rate_after: Bounded
    gain: float
    """Twice the log-likelihood gained over a steady rate."""
    p_value: float
    shuffles: int
    dispersion: float
    """The gaps' variance about the two rates, as a multiple of chance's; at least 1."""


def _gains(times: Floats, length: float) -> Floats:
    """Of a step after each failure k that has enough on both sides. Each row of `times` is a record."""
    n = times.shape[-1]
    k = np.arange(LEAST_ON_A_SIDE, n - LEAST_ON_A_SIDE + 1)
    shares = np.clip(times[..., k[0] - 1 : k[-1]] / length, 1e-300, 1 - 2e-16)
    fixed_part = k * np.log(k / n) + (n - k) * np.log1p(-k / n)
    return np.asarray(2 * (fixed_part - k * np.log(shares) - (n - k) * np.log(1 - shares)))


def find_step(history: History, level: float) -> Step | None:
    """None if the record is too short. Failures at one time count once."""
    history = history.without_ties()
    times, gaps, length = history.times - history.start, history.gaps, history.length
    if (n := len(times)) < 2 * LEAST_ON_A_SIDE:
        return None
    gains = _gains(times, length)
    count, gain = int(gains.argmax()) + LEAST_ON_A_SIDE, float(gains.max())
    at = float(times[count - 1])
    after = steady_rate(n - count, length - at, level, ends_at_failure=history.observed_until is None)
    rates = np.where(np.arange(n) < count, count / at, after.value)
    dispersion = max(1.0, float(np.sum((gaps * rates - 1) ** 2)) / (n - 2))
    plausible = history.times[np.flatnonzero(gain - gains <= _RANGE_DROP * dispersion) + LEAST_ON_A_SIDE - 1]
    shuffles = min(max(_MOST_GAPS_SHUFFLED // n, _FEWEST_SHUFFLES), _SHUFFLES)
    return Step(
        failures_before=count,
        time=float(history.times[count - 1]),
        earliest=float(plausible[0]),
        latest=float(plausible[-1]),
        rate_before=count / at,
        rate_after=after,
        gain=gain,
        p_value=_chance_of(gain, gaps, length, shuffles),
        shuffles=shuffles,
        dispersion=dispersion,
    )


def _chance_of(gain: float, gaps: Floats, length: float, shuffles: int) -> float:
    """Shuffling keeps the gaps' own distribution, so bunched failures raise no false alarm."""
    random, rows, as_large = np.random.default_rng(0), max(_BATCH // len(gaps), 1), 0
    for done in range(0, shuffles, rows):
        checkpoint(done / shuffles)
        shuffled = random.permuted(np.tile(gaps, (min(rows, shuffles - done), 1)), axis=1)
        as_large += int(np.sum(_gains(shuffled.cumsum(axis=1), length).max(axis=1) >= gain - 1e-9))
    return (1 + as_large) / (shuffles + 1)
