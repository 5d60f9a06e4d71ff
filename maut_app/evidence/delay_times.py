"""Delay times without a log: from the technicians' two questions, and from today's share of failures."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import betaincinv

from maut_app.core.arrays import Floats
from maut_app.core.distributions import Distribution
from maut_app.core.errors import StudyError
from maut_app.core.language import tr
from maut_app.evidence.families import EXPONENTIAL, SCALE, EstimatedDistribution, Family
from maut_app.evidence.lifetimes import Lifetimes, fit_lifetimes
from maut_app.evidence.likelihood import CONFIDENCE, Estimate
from maut_app.evidence.lives import Lives
from maut_app.models.delay_time import failure_share


def predicted_share(delay_time: Distribution, interval: float, detection: float = 1.0) -> float:
    """Of defects that end as failures."""
    return float(failure_share(delay_time, np.array([interval]), detection)[0])


def observed_share(share: float, count: float | None) -> Estimate:
    """With Jeffreys' bounds, when the count of defects behind it is known."""
    if not count:
        return Estimate(share)
    tails = np.array([1 - CONFIDENCE, 1 + CONFIDENCE]) / 2
    low, high = betaincinv(share * count + 0.5, (1 - share) * count + 0.5, tails).tolist()
    return Estimate(share, min(low, share), max(high, share))


@dataclass(frozen=True, eq=False)
class Answers:
    """At each repair or failure (Ferreira, 2008, section 2.5)."""

    how_long_ago: Floats
    """Since the defect could first have been seen."""
    how_much_longer: Floats
    """That it could have been left. 0 for a failure."""

    @property
    def failures(self) -> int:
        return int(np.count_nonzero(self.how_much_longer == 0))

    @property
    def share_failed(self) -> Estimate:
        count = len(self.how_long_ago)
        return observed_share(self.failures / count, count)

    def fit(self) -> Lifetimes:
        """Repairs favour long delays and failures short ones. Only together are they a fair sample."""
        return fit_lifetimes(Lives.of(self.how_long_ago + self.how_much_longer))


def delay_from_share(
    interval: float, share: Estimate, family: Family = EXPONENTIAL, shape: float = 1.0, detection: float = 1.0
) -> EstimatedDistribution:
    """Solves b(T) = share for the scale. One number cannot give the shape, so that is assumed."""
    if not 0 < share.value < 1:
        raise StudyError(
            tr(
                "With no failures, or nothing but failures, no warning time can be estimated. Give a share "
                "above 0% and below 100%."
            )
        )

    def scale_at(target: float) -> float:
        # b depends on scale/T alone, and falls as that rises.
        low, high = (np.array([-25.0, 25.0]) - family.log_mean(np.array(shape))).tolist()
        for _ in range(52):
            middle = (low + high) / 2
            too_short = predicted_share(family.member(math.exp(middle), shape), 1.0, detection) > target
            low, high = (middle, high) if too_short else (low, middle)
        return interval * math.exp(low)

    bounds = (scale_at(share.high), scale_at(share.low)) if share.is_bounded else ()
    scale = Estimate(scale_at(share.value), *bounds)
    parameters = {
        name: scale if place == SCALE else Estimate(shape, shape, shape)
        for name, place in family.fields.items()
    }
    return EstimatedDistribution(family, parameters, scale.times(family.member(1.0, shape).average))
