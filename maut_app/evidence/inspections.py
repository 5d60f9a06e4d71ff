"""The delay-time model fitted to a log of inspections and failures, with imperfect inspection.

A defect that arose k inspections ago has been missed by all of them with chance (1 − r)ᵏ. Summed by parts,
the model's means become averages, with weights r(1 − r)ᵏ, over the time since the k-th last inspection:
of F for the rate of failures, and of L = ∫R for the defects in waiting. Every term is positive.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from maut_app.core.arrays import Floats, Indices
from maut_app.core.errors import StudyError
from maut_app.core.language import tr
from maut_app.evidence.families import EXPONENTIAL, SCALE, Family, Fit, aicc
from maut_app.evidence.likelihood import CONFIDENCE, Estimate, Peak, Surface

DETECTION, RATE = 2, 3
"""Their places in a point, after the delay time's."""

_LEAST_DETECTION = 0.01
_MOST_LAGS = 200
"""A defect older than this many inspections counts as that old."""
_WIDENING, _WIDENING_WITH_SHAPE = 1.15, 1.25
"""Bartlett's factors for all but the rate, from simulated logs; benchmarks/coverage.py checks them."""


@dataclass(frozen=True, eq=False)
class InspectionLog:
    """Times count from a moment with no defects, and are above zero."""

    inspections: Floats
    """Rising."""
    found: Floats
    failures: Floats
    end: float

    @property
    def caught(self) -> int:
        return round(float(self.found.sum()))

    @property
    def events(self) -> int:
        return self.caught + len(self.failures)

    @property
    def gaps(self) -> Floats:
        return np.diff(self.inspections, prepend=0.0)

    @property
    def usual_interval(self) -> float:
        return float(np.median(self.gaps))


class _Lookback:
    """The times from some moments back to each earlier inspection. Equal times are worked out once."""

    def __init__(self, log: InspectionLog, moments: Floats, last: Indices) -> None:
        times = np.append(0.0, log.inspections)
        lags = np.arange(min(len(times), _MOST_LAGS))[:, None]
        spans = moments - times[np.maximum(last - lags, 0)]
        distinct, first, which = np.unique(spans.ravel(), return_index=True, return_inverse=True)
        order = np.argsort(first)
        self._spans, self._which = distinct[order], np.argsort(order)[which].reshape(spans.shape)
        self._needed = np.maximum.accumulate(self._which.max(axis=1, initial=-1)) + 1

    def spans(self, lags: int) -> tuple[Floats, Indices]:
        which = self._which[:lags]
        return self._spans[: self._needed[len(which) - 1]], which


class _Model:
    """The log's means, for one new defect in each unit of time."""

    def __init__(self, log: InspectionLog, family: Family) -> None:
        self.log, self.family = log, family
        # A failure at an inspection's own time came before it. The last moment is the end of the log.
        self._failing = _Lookback(log, log.failures, np.searchsorted(log.inspections, log.failures))
        moments = np.append(log.inspections, log.end)
        self._waiting = _Lookback(log, moments, np.arange(len(moments)))
        # Differences ask for the same delay time with several detections, and for both with several rates.
        self._tables = lru_cache(maxsize=8)(self._tables_of)
        self.terms = lru_cache(maxsize=64)(self._terms)

    def _tables_of(self, scale: float, shape: float, lags: int) -> tuple[Floats, Floats]:
        delay = self.family.member(math.exp(scale), math.exp(shape))
        (failing, at_failing), (waiting, at_waiting) = self._failing.spans(lags), self._waiting.spans(lags)
        return delay.cdf(failing)[at_failing], delay.mean_up_to(waiting)[at_waiting]

    def means(self, scale: float, shape: float, detection: float) -> tuple[Floats, Floats]:
        """The rate of failures at each failure; the defects in waiting at each inspection and at the end."""
        missed = max(-math.expm1(detection), 0.0)
        lags = 4 * math.ceil(-7 / math.log(missed)) if missed else 1
        failing, waiting = self._tables(scale, shape, min(lags, _MOST_LAGS))
        weights = missed ** np.arange(len(waiting))
        weights[:-1] *= 1 - missed
        return np.einsum("k,ki", weights, failing), np.einsum("k,ki", weights, waiting)

    def _terms(self, scale: float, shape: float, detection: float) -> tuple[float, float]:
        """The logarithms in the likelihood, and the events expected: all defects but those still waiting."""
        failing, waiting = self.means(scale, shape, detection)
        finds = (self.log.found * (detection + np.log(waiting[:-1]))).sum()
        return float(finds + np.log(failing).sum()), float(self.log.end - waiting[-1])

    def log_likelihood(self, points: Floats) -> Floats:
        logs, expected = np.array([self.terms(*point) for point in points[:, :RATE].tolist()]).T
        rate = points[:, RATE]
        return np.asarray(logs + self.log.events * rate - np.exp(rate) * expected)


@dataclass(frozen=True, eq=False)
class InspectionFit(Fit):
    log: InspectionLog
    family: Family
    peak: Peak

    @property
    def detection_is_given(self) -> bool:
        return bool(self.peak.surface.low[DETECTION] == self.peak.surface.high[DETECTION])

    @property
    def aicc(self) -> float | None:
        parameters = len(self.family.fields) + 1 + (not self.detection_is_given)
        return aicc(self.log_likelihood, parameters, self.log.events)

    @cached_property
    def rate(self) -> Estimate:
        return self.peak.estimate(RATE)

    @cached_property
    def detection(self) -> Estimate:
        if self.detection_is_given:
            return Estimate(*[math.exp(self.peak.point[DETECTION])] * 3)
        found = self._estimate(self.peak, DETECTION)
        return replace(found, low=max(found.low, _LEAST_DETECTION), high=min(found.high, 1.0))

    def expected_finds(self) -> Floats:
        """At each inspection."""
        point = self.peak.point
        waiting = _Model(self.log, self.family).means(*point[:RATE].tolist())[1]
        return np.asarray(np.exp(point[RATE] + point[DETECTION]) * waiting[:-1])

    @cached_property
    def is_steady(self) -> bool:
        """Whether the finds pass Kolmogorov's test against those expected, at 1%."""
        found, expected = np.cumsum(self.log.found), np.cumsum(self.expected_finds())
        return bool(abs(found / found[-1] - expected / expected[-1]).max() * math.sqrt(found[-1]) < 1.628)

    def _estimate(self, peak: Peak, place: int) -> Estimate:
        return peak.estimate(place, _WIDENING_WITH_SHAPE if self.family.shape_field else _WIDENING)

    def to_dict(self) -> dict[str, Any]:
        return {
            "rate": self.rate.value,
            "delay_time": self.distribution.plain(),
            "detection_probability": self.detection.value,
            "log_likelihood": self.log_likelihood,
            "aicc": self.aicc,
            "confidence": CONFIDENCE,
            "bounds": {
                "rate": self.rate.bounds,
                "delay_time": self.estimated.bounds,
                "detection_probability": self.detection.bounds,
            },
            "inspections": len(self.log.inspections),
            "defects_caught": self.log.caught,
            "failures": len(self.log.failures),
        }


def fit_inspections(
    log: InspectionLog, family: Family = EXPONENTIAL, detection: float | None = None
) -> InspectionFit:
    """The chance of finding a defect is estimated too, unless `detection` gives it."""
    _check(log)
    model, usual = _Model(log, family), math.log(log.usual_interval)
    found = np.log([_LEAST_DETECTION, 1.0] if detection is None else [detection] * 2)
    rate = math.log(log.events / log.end)
    low, high = np.column_stack((family.limits, found, [rate - 15, rate + 15]))
    # Further out, L and its differences lose their digits.
    low[SCALE], high[SCALE] = max(low[SCALE], usual - 12), min(high[SCALE], math.log(log.end) + 8)
    surface = Surface(model.log_likelihood, low, high)
    peaks = []
    # Poor inspections of long delays look much like good ones of short delays, so there may be two peaks.
    for chance in dict.fromkeys(np.clip(np.log([0.9, 0.4]), *found).tolist()):
        starts = np.array([[usual + size, 0.0, chance, rate] for size in range(-4, 6)])
        peaks.append(surface.climb(starts[np.argmax(surface(np.clip(starts, low, high)))], tolerance=1e-9))
    peak = max(peaks, key=lambda each: each.height)
    if peak.at_limit[list(family.fields.values())].any() or not math.isfinite(peak.height):
        cure = (
            tr("Try the exponential, or a longer log.")
            if family.shape_field
            else tr("Give the chance of finding one, or a longer log.")
        )
        raise StudyError(
            tr(
                "This log gives no {pattern} estimate: the likelihood is still rising at extreme warning "
                "times. {cure}",
                pattern=family.title,
                cure=cure,
            )
        )
    return InspectionFit(log, family, peak)


def _check(log: InspectionLog) -> None:
    if not len(log.inspections):
        raise StudyError(tr("The log has no inspection, so it says nothing of warning times. Add them."))
    if not log.caught:
        raise StudyError(
            tr(
                "No inspection found a defect, so no warning time can be estimated. Check the defects "
                "found, or ask the technicians instead."
            )
        )
    if not len(log.failures):
        raise StudyError(
            tr(
                "The log has no failure, so the warning time could be of any length. Add the failures, or "
                "ask the technicians instead."
            )
        )
