"""The gaps between a unit's failures, fitted as lives by both methods that Carvalho (2012) is judged by."""

from dataclasses import dataclass

import numpy as np

from maut_app.core.arrays import Floats
from maut_app.core.distributions import Weibull
from maut_app.core.errors import StudyError
from maut_app.core.language import tr
from maut_app.evidence.families import SCALE, SHAPE, WEIBULL
from maut_app.evidence.lifetimes import fit_family
from maut_app.evidence.likelihood import CONFIDENCE, Estimate
from maut_app.evidence.lives import Lives
from maut_app.evidence.weibull import rank_regression, weibull_height

_RESAMPLES = 1000
_MOST_RESAMPLED = 2000


@dataclass(frozen=True)
class GapFit:
    shape: Estimate
    scale: float


def by_likelihood(gaps: Lives) -> GapFit:
    """With the bounds of the plain profile likelihood."""
    peak = fit_family(gaps, WEIBULL).peak
    return GapFit(peak.estimate(SHAPE), float(np.exp(peak.point[SCALE])))


def by_ranks(gaps: Lives) -> GapFit:
    """Of the complete gaps only, for which the bounds are exact.

    The ratio of the fitted shape to the true one does not depend on the truth, so one seeded simulation
    gives them. Its error shrinks with the root of the count, which spares simulating a huge log.
    """
    line = rank_regression(Lives.of(gaps.ages[gaps.failed]))
    if not isinstance(line, Weibull):
        raise StudyError(tr("The gaps are too alike to draw a line through."))
    size = min(gaps.failures, _MOST_RESAMPLED)
    ratios = np.quantile(_slopes_at_shape_one(size), [(1 - CONFIDENCE) / 2, (1 + CONFIDENCE) / 2])
    low, high = (line.shape * ratios ** np.sqrt(size / gaps.failures)).tolist()
    return GapFit(Estimate(line.shape, low, high), line.scale)


def _slopes_at_shape_one(size: int) -> Floats:
    heights = weibull_height(Lives.of(np.arange(1, size + 1)).median_ranks()[1])
    heights -= heights.mean()
    samples = np.random.default_rng(2012).standard_exponential((_RESAMPLES, size))
    return np.asarray(np.log(np.sort(samples)) @ heights / (heights @ heights))
