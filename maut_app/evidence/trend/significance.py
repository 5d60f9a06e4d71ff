"""Tests for a trend. Units are pooled, each over its own span and with its own rate."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtr, chdtrc

from maut_app.evidence.trend.history import History

_NO_SCATTER = 1e-9
_FEWEST_TO_A_UNIT = 2
_QUIET_RATIO, _QUIET_DOUBT = 2.0, 9.0
"""Steady units' open gaps all but never exceed what is expected by ratio + doubt / √units times."""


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
    shuffled: Outcome | None
    """Against the other orders of each unit's gaps. None if no order differs."""
    shuffles_suit: bool

    @property
    def by_shuffles(self) -> bool:
        return self.shuffles_suit and self.shuffled is not None

    @property
    def decisive(self) -> Outcome:
        """Never Laplace or MIL-HDBK-189, which take bunched failures for a trend."""
        return self.shuffled if self.by_shuffles and self.shuffled else self.lewis_robinson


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
        _against_shuffles(histories),
        _shuffles_suit(histories, variation),
    )


def is_sparse(histories: Sequence[History]) -> bool:
    """Most units failed once or never, so the order of a unit's gaps says next to nothing."""
    return sum(len(each.times) for each in histories) < _FEWEST_TO_A_UNIT * len(histories)


def _shuffles_suit(histories: Sequence[History], variation: float) -> bool:
    """Lewis–Robinson is biased for a short record, and pooling adds the biases up.

    The open gap at the end is (1 + variation²) / 2 mean gaps long, where that test expects one. Shuffling is
    blind to open gaps, so it does not serve where they are far too long to be chance.
    """
    failed = [each for each in histories if len(each.times)]
    if len(histories) < 2 or is_sparse(histories):
        return False
    quiet = np.array([(each.end - each.times[-1]) / each.length for each in failed])
    missed = float(quiet @ [len(each.times) for each in failed])
    by_chance = float(np.sum(1 - quiet)) * (1 + max(variation, 1.0) ** 2) / 2
    return missed <= by_chance * (_QUIET_RATIO + _QUIET_DOUBT / math.sqrt(len(failed)))


def _against_shuffles(histories: Sequence[History]) -> Outcome | None:
    """How late the failures fall, against all the orders of each unit's whole gaps.

    Without a trend every order is as likely, however the gaps scatter and wherever observation ended. The
    mean and variance over the orders are exact, so that nothing is drawn. None if no order differs.
    """
    lateness = variance = 0.0
    for each in histories:
        gaps = each.gaps[int(each.starts_midway) :]
        if (n := len(gaps)) > 1 and gaps.any():
            excess = gaps / gaps.sum() - 1 / n
            lateness += float(np.cumsum(excess).sum())
            variance += n * (n + 1) / 12 * float(excess @ excess)
    return _normal(lateness / math.sqrt(variance)) if variance > _NO_SCATTER**2 else None
