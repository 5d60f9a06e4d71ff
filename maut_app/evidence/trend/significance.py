"""Three tests for a trend. Units are pooled, each over its own span and with its own rate."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtr, chdtrc

from maut_app.evidence.trend.history import History

_NO_SCATTER = 1e-9


@dataclass(frozen=True)
class Outcome:
    statistic: float
    p_value: float
    """Two-sided."""


@dataclass(frozen=True)
class TrendTests:
    laplace: Outcome
    lewis_robinson: Outcome
    military_handbook: Outcome
    degrees_of_freedom: int
    gap_variation: float
    """The gaps' deviation over their mean: 1 for purely random failures, and more for bunched ones."""


def _normal(statistic: float) -> Outcome:
    return Outcome(statistic, math.erfc(abs(statistic) / math.sqrt(2)))


def trend_tests(histories: Sequence[History]) -> TrendTests | None:
    """None if no failure was free to fall early or late.

    Laplace's U is the standardised sum of the times' distances from the middle of their spans.
    Lewis–Robinson divides it by the gaps' variation, so that it does not take bunching for a trend.
    MIL-HDBK-189 is 2 Σ ln(span / time), which is χ² at a steady rate.
    """
    count = sum(len(each.free_times) for each in histories)
    if not count:
        return None
    longest = max(each.length for each in histories)
    lateness = variance = logs = scatter = 0.0
    for each in histories:
        shares, weight = (each.free_times - each.start) / each.length, each.length / longest
        lateness += weight * float(np.sum(shares - 0.5))
        variance += weight**2 * len(shares) / 12
        logs -= 2 * float(np.log(shares).sum())
        if len(gaps := each.gaps) > 1:
            scatter += float(np.sum((gaps / gaps.mean() - 1) ** 2))
    variation = math.sqrt(scatter / (sum(max(len(each.times) - 1, 0) for each in histories) or 1))
    laplace = lateness / math.sqrt(variance)
    return TrendTests(
        _normal(laplace),
        _normal(laplace / variation if variation > _NO_SCATTER else 0.0),
        Outcome(logs, 2 * float(min(chdtr(2 * count, logs), chdtrc(2 * count, logs)))),
        2 * count,
        variation,
    )
