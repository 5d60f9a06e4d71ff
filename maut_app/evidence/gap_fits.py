"""Weibull fits to the gaps between failures, each with an interval for its shape."""

from dataclasses import dataclass

import numpy as np

from maut_app.core.arrays import Floats, Mask

FEWEST_GAPS = 5
_HALF_CHI_SQUARE = 1.920729410347062
"""Of one degree of freedom, at 95%."""
_SHAPES = (0.01, 200.0)
_RESAMPLES = 1000
_MOST_RESAMPLED = 2000


@dataclass(frozen=True)
class WeibullFit:
    shape: float
    scale: float
    shape_interval: tuple[float, float]
    """95%."""


def can_fit(gaps: Floats, ended: Mask) -> bool:
    return len(np.unique(gaps[ended].round(9))) >= FEWEST_GAPS


def by_likelihood(gaps: Floats, ended: Mask) -> WeibullFit:
    """Gaps that have not `ended` are censored. The interval is that of the profile likelihood."""
    from scipy.optimize import brentq

    logs, count = np.log(gaps / gaps.max()), int(ended.sum())
    mean_log = float(logs[ended].mean())

    def slope(shape: float) -> float:
        weights = np.exp(shape * logs)
        return 1 / shape + mean_log - float(weights @ logs / weights.sum())

    def profile(shape: float) -> float:
        return count * float(np.log(shape / np.exp(shape * logs).sum()) + shape * mean_log)

    least, most = _SHAPES
    shape = most if slope(most) > 0 else brentq(slope, least, most, xtol=1e-13)
    floor = profile(shape) - _HALF_CHI_SQUARE
    low, high = (
        end if profile(end) >= floor else brentq(lambda x: profile(x) - floor, *sorted((shape, end)))
        for end in _SHAPES
    )
    scale = gaps.max() * (np.exp(shape * logs).sum() / count) ** (1 / shape)
    return WeibullFit(shape, float(scale), (low, high))


def by_ranks(gaps: Floats) -> WeibullFit:
    """ln t regressed on the ordinate of Bernard's median ranks. It takes complete gaps only.

    The ratio of the fitted shape to the true one does not depend on the truth, so one seeded simulation
    gives the interval. Its error shrinks with the root of the count, which spares simulating a huge log.
    """
    slope, intercept = (each.item() for each in _regress(np.log(gaps)))
    size = min(len(gaps), _MOST_RESAMPLED)
    pivots, _ = _regress(np.log(np.random.default_rng(2012).standard_exponential((_RESAMPLES, size))))
    low, high = np.quantile(pivots, [0.025, 0.975]) ** np.sqrt(size / len(gaps)) / slope
    return WeibullFit(1 / slope, float(np.exp(intercept)), (float(low), float(high)))


def _regress(logs: Floats) -> tuple[Floats, Floats]:
    count = logs.shape[-1]
    ordinate = np.log(-np.log1p(-(np.arange(1, count + 1) - 0.3) / (count + 0.4)))
    centred = ordinate - ordinate.mean()
    slope = np.sort(logs, axis=-1) @ centred / (centred @ centred)
    return slope, logs.mean(axis=-1) - slope * ordinate.mean()
