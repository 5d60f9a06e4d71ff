"""Lifetime distributions by maximum likelihood, compared by AICc."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, Literal

import numpy as np

from maut_app.core.arrays import Floats
from maut_app.core.distributions import Distribution
from maut_app.core.errors import StudyError
from maut_app.core.language import tr
from maut_app.core.numbers import percent, significant
from maut_app.evidence.families import (
    EXPONENTIAL,
    FAMILIES,
    SCALE,
    SHAPE,
    WEIBULL,
    Family,
    Fit,
    aicc,
    family_named,
)
from maut_app.evidence.likelihood import CONFIDENCE, Estimate, Peak, Surface
from maut_app.evidence.lives import Lives
from maut_app.evidence.weibull import rank_regression, weibull_peak

Ageing = Literal["wear_out", "early_failures", "not_shown", "unknown"]

AS_GOOD, CLEARLY_WORSE = 2.0, 10.0
"""Differences in AICc."""

_MANY_FAILURES = 2000
"""From here on, bounds from the curvature are the profile's to about three digits."""


@dataclass(frozen=True, eq=False)
class LifeFit(Fit):
    family: Family
    lives: Lives
    peak: Peak

    @property
    def aicc(self) -> float | None:
        return aicc(self.log_likelihood, len(self.family.fields), self.lives.units)

    def age_at(self, share: float) -> Estimate:
        """The age by which `share` have failed: the B10 life for 0.1."""
        return self._estimate(self.family.by_quantile(self.peak, share), SCALE)

    def _estimate(self, peak: Peak, place: int) -> Estimate:
        failures = self.lives.failures
        if failures >= _MANY_FAILURES:
            return peak.normal_estimate(place)
        if not self.family.shape_field:
            return peak.estimate(place, 1 + 1 / (6 * failures))
        # This is within 7% of the exact factor for complete normal samples of any size. Suspensions lessen
        # it; benchmarks/coverage.py measures this interpolation.
        return peak.estimate(place, 1 + 0.5 / failures + 1.3 / (self.lives.units - 1))


@dataclass(frozen=True, eq=False)
class Lifetimes:
    lives: Lives
    fits: tuple[LifeFit, ...]
    """Best first."""
    without_estimate: Mapping[Family, str]
    """With the reason."""

    def fit_of(self, family: Family | None) -> LifeFit | None:
        return next((fit for fit in self.fits if fit.family is family), None)

    def behind(self, fit: LifeFit) -> float | None:
        """By how much its AICc is above the best."""
        best = self.fits[0].aicc
        return None if fit.aicc is None or best is None else fit.aicc - best

    def chosen(self, name: str = "") -> LifeFit:
        """By its family's name. Or else the Weibull, which people know, unless another fits better.

        The exponential is the last resort, whatever its AICc. It wins on small samples of any shape, and its
        bounds, which take the shape for granted, then miss the truth a third of the time.
        """
        if not name:
            shaped = [fit for fit in self.fits if fit.family.shape_field]
            best = max(shaped or self.fits, key=lambda fit: fit.log_likelihood)
            weibull = self.fit_of(WEIBULL)
            # With as many parameters, AICc differs by twice the log-likelihood.
            as_good = weibull and 2 * (best.log_likelihood - weibull.log_likelihood) <= AS_GOOD
            return weibull if weibull and as_good else best
        family = family_named(name)
        if fit := self.fit_of(family):
            return fit
        raise StudyError(
            tr(
                "No {pattern} estimate exists. {reason} Try another.",
                pattern=family.title,
                reason=self.without_estimate[family],
            )
        )

    @cached_property
    def weibull_shape(self) -> Estimate | None:
        weibull = self.fit_of(WEIBULL)
        return weibull.estimated.parameters["shape"] if weibull else None

    @property
    def ageing(self) -> Ageing:
        """By the bounds of the Weibull shape."""
        if (shape := self.weibull_shape) is None:
            return "unknown"
        return "wear_out" if shape.low > 1 else "early_failures" if shape.high < 1 else "not_shown"

    @cached_property
    def by_ranks(self) -> Distribution | None:
        return rank_regression(self.lives)

    def to_dict(self) -> dict[str, Any]:
        return {
            "fits": [
                {**fit.distribution.plain(), "log_likelihood": fit.log_likelihood, "aicc": fit.aicc}
                for fit in self.fits
            ],
            "confidence": CONFIDENCE,
            "bounds": {fit.family.name: fit.estimated.bounds for fit in self.fits},
            "no_estimate": {family.name: reason for family, reason in self.without_estimate.items()},
            "rank_regression": self.by_ranks.plain() if self.by_ranks else None,
            "ageing": self.ageing,
            "units": self.lives.units,
            "failures": self.lives.failures,
        }


def fit_lifetimes(lives: Lives) -> Lifetimes:
    _check(lives)
    fits, missing = list[LifeFit](), dict[Family, str]()
    for family in FAMILIES.values():
        try:
            fits.append(fit_family(lives, family))
        except StudyError as reason:
            missing[family] = str(reason)
    if not fits:
        raise StudyError(tr("These ages are too large or too small to fit. Give them in another unit."))
    fits.sort(key=lambda fit: math.inf if fit.aicc is None else fit.aicc)
    return Lifetimes(lives, tuple(fits), missing)


def fit_family(lives: Lives, family: Family) -> LifeFit:
    """Raises `StudyError`, with the reason, where no estimate exists."""
    _check(lives)
    if family.shape_field and not (lives.failed & (lives.ages < lives.ages.max())).any():
        raise StudyError(
            tr(
                "Nothing outlasted the only time of failure, so the likelihood grows without limit as the "
                "spread shrinks."
            )
        )
    peak = _PEAKS.get(family, _search)(family, lives)
    if peak.at_limit[list(family.fields.values())].any() or not math.isfinite(peak.height):
        raise StudyError(
            tr("The likelihood is still rising at the most extreme values that a study accepts.")
        )
    return LifeFit(family, lives, peak)


def _check(lives: Lives) -> None:
    if not lives.failures:
        least = significant(lives.exposure / -math.log(1 - CONFIDENCE), 5)
        raise StudyError(
            tr(
                "There are no failures, so no lifetime can be estimated. If failures come at a constant "
                "rate, the average life is above {least}, with {confidence} confidence.",
                least=least,
                confidence=percent(CONFIDENCE),
            )
        )
    if lives.exposure <= 0:
        raise StudyError(tr("No part was observed for any length of time. Check the ages at entry."))


def _exponential(family: Family, lives: Lives) -> Peak:
    mean = math.log(lives.exposure / lives.failures)
    return Peak(_surface(family, lives), np.array([mean, 0.0]), -lives.failures * (mean + 1))


def _weibull(family: Family, lives: Lives) -> Peak:
    return Peak(_surface(family, lives), *weibull_peak(lives))


def _search(family: Family, lives: Lives) -> Peak:
    surface, weibull = _surface(family, lives), weibull_peak(lives)[0]
    weibull = np.clip(weibull, *WEIBULL.limits)
    # Start where it agrees with the Weibull at the middle failure.
    shape = np.clip(family.shape_like(math.exp(weibull[SHAPE])), *np.exp(family.limits[:, SHAPE]))
    middle = np.median(lives.tallies[0][0])
    share = float(np.clip(WEIBULL.at(weibull).cdf(np.asarray(middle)), 1e-9, 0.99))
    return surface.climb(np.array([np.log(middle) - family.log_quantile(shape, share), np.log(shape)]))


_PEAKS = {EXPONENTIAL: _exponential, WEIBULL: _weibull}
"""Those that need no general search."""


def _surface(family: Family, lives: Lives) -> Surface:
    """Σ ln f(failures) + Σ ln R(suspensions) − Σ ln R(entries)."""

    @cache
    def terms() -> tuple[Floats, ...]:
        (failed, failures), (left, suspensions), (entered, entries) = lives.tallies
        return np.log(failed), failures, np.log(np.append(left, entered)), np.append(suspensions, -entries)

    def log_likelihood(points: Floats) -> Floats:
        failed, failures, seen, weights = terms()
        scale, shape = points[:, [SCALE]], np.exp(points[:, [SHAPE]])
        density = (family.log_density(shape, failed - scale) - failed) * failures
        return np.asarray(
            density.sum(axis=1) + (family.log_survival(shape, seen - scale) * weights).sum(axis=1)
        )

    return Surface(log_likelihood, *family.limits)
