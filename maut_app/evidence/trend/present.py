"""Bounds on the present failure rate that take no one shape of its history for granted.

A record seldom shows whether its rate changed smoothly or in a step, or where, and a change that a test
missed is still there. So every power law and every place for a step is weighed by how well it explains the
record. Given any one of them the present rate has a gamma distribution, and the bounds are quantiles of the
mixture. A steady rate lies in both families.

Counts and exposures are divided by the gaps' dispersion (a quasi-likelihood), so that bunched failures weigh
as fewer and regular ones as more. The constants were chosen on simulated records; `benchmarks.trend`
measures the coverage on others.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import brentq
from scipy.special import gammainc, gammaincinv, ndtr, stdtrit

from maut_app.core.arrays import Floats
from maut_app.core.progress import checkpoint
from maut_app.evidence.trend.history import History, watched
from maut_app.evidence.trend.power_law import SHAPES
from maut_app.evidence.trend.step import LEAST_ON_A_SIDE

_STEP_SHARE = 0.8
"""Of the weight, before the record is seen. Steps have the most, as the family that can imitate the other."""
_STEP_SPREAD, _SHAPE_SPREAD = 1.5, 0.75
"""Before the record is seen, the deviations of the logarithms of a step's factor and of a shape."""
_CLEAR_STEP = 6.0
"""A step that gains this much log-likelihood over the best power law is no part of the gaps' scatter."""
_RANDOM_GAPS = 2
"""The dispersion is estimated as if this many purely random gaps had been seen too."""
_FEWEST_DEGREES = 3.0
_NEGLIGIBLE = 12.0
"""A loss of log-likelihood."""
_SHAPES_TRIED, _ZOOMS = 80, 3
_MOST_MIXED = 500


@dataclass(frozen=True, eq=False)
class _Steps:
    """One after each failure that has enough on both sides."""

    ages: Floats
    before: Floats
    after: Floats
    exposure_before: Floats
    exposure_after: Floats

    @property
    def rate_before(self) -> Floats:
        return self.before / self.exposure_before

    @property
    def rate_after(self) -> Floats:
        return self.after / self.exposure_after

    @property
    def likelihoods(self) -> Floats:
        return np.asarray(self.before * np.log(self.rate_before) + self.after * np.log(self.rate_after))


class _Record:
    """All units' failures, with ages as shares of the greatest. Likelihoods are logarithms."""

    def __init__(self, histories: Sequence[History]) -> None:
        self.now = now = max(each.end for each in histories)
        self._units = [History(each.times / now, each.start / now, each.end / now) for each in histories]
        self._ages = np.sort(np.concatenate([each.times for each in self._units]))
        self._spans = np.array([(each.start, each.end) for each in self._units])
        self.count = len(self._ages)

    @cached_property
    def steps(self) -> _Steps:
        edges = np.unique(self._spans)
        exposures = np.append(0.0, np.cumsum(np.diff(edges) * watched(self._units, edges[1:])))
        ages = np.unique(self._ages)
        before, until = np.searchsorted(self._ages, ages, "right"), np.interp(ages, edges, exposures)
        inside = np.minimum(before, self.count - before) >= LEAST_ON_A_SIDE
        inside &= (until > 0) & (until < exposures[-1])
        # What the few oldest units do is no step of them all: on average, half must remain after it.
        inside &= 2 * (exposures[-1] - until) > watched(self._units, ages).max() * (1 - ages)
        counts, until = before[inside].astype(float), until[inside]
        return _Steps(ages[inside], counts, self.count - counts, until, exposures[-1] - until)

    def power_laws(self, dispersion: float) -> tuple[Floats, Floats, Floats]:
        """Shapes, even in their logarithms, around the likeliest; with their exposures and likelihoods."""
        (least, most), logs = SHAPES, float(np.log(self._ages).sum())
        for _ in range(_ZOOMS):
            checkpoint()
            shapes = np.geomspace(least, most, _SHAPES_TRIED)
            exposures = np.diff(self._spans ** shapes[:, None, None]).sum(axis=(1, 2)) / shapes
            exposures = np.maximum(exposures, np.finfo(float).eps)
            likelihoods = self.count * np.log(self.count / exposures) + (shapes - 1) * logs
            likely = np.flatnonzero(likelihoods >= likelihoods.max() - _NEGLIGIBLE * dispersion)
            least, most = shapes[max(likely[0] - 1, 0)], shapes[min(likely[-1] + 1, _SHAPES_TRIED - 1)]
        return shapes, exposures, likelihoods

    def _scatter(self, expected_by: Callable[[Floats], Floats]) -> float:
        """The gaps' variance about a fit, as a multiple of chance's. An open gap expects no failure."""
        squares = float(_RANDOM_GAPS)
        for unit in self._units:
            *gaps, open_gap = np.diff(expected_by(np.concatenate([[unit.start], unit.times, [unit.end]])))
            squares += float(np.sum((1 - np.array(gaps)) ** 2) + open_gap**2)
        return squares / (self.count - 2 + _RANDOM_GAPS)

    def dispersion(self) -> float:
        """The greater of those about the two best fits, since each fit takes up some scatter by chance."""
        (shapes, exposures, likelihoods), steps = self.power_laws(1.0), self.steps
        law = likelihoods.argmax()
        smooth = self._scatter(lambda ages: self.count / exposures[law] / shapes[law] * ages ** shapes[law])
        if not len(steps.ages):
            return smooth
        best = steps.likelihoods.argmax()
        at, before, after = steps.ages[best], steps.rate_before[best], steps.rate_after[best]
        stepped = self._scatter(lambda ages: (ages - at) * np.where(ages < at, before, after))
        is_clear = steps.likelihoods[best] - likelihoods[law] > _CLEAR_STEP * stepped
        return stepped if is_clear else max(smooth, stepped)


def _mixture(record: _Record, dispersion: float) -> tuple[Floats, Floats, Floats]:
    """For each history of the rate: its weight, and the count and exposure that give its present rate."""
    (shapes, exposures, likelihoods), steps = record.power_laws(dispersion), record.steps
    logs = np.log(shapes)
    width = (1 - _STEP_SHARE) * (logs[1] - logs[0]) / (_SHAPE_SPREAD * math.sqrt(2 * math.pi))
    of_laws = likelihoods / dispersion - (logs / _SHAPE_SPREAD) ** 2 / 2 + math.log(width)
    # A step's factor is integrated out, with its likelihood taken as normal in the logarithm.
    doubt = dispersion * (1 / steps.before + 1 / steps.after)
    spread = doubt + _STEP_SPREAD**2
    of_steps = (
        steps.likelihoods / dispersion
        - np.log(steps.rate_after / steps.rate_before) ** 2 / (2 * spread)
        + np.log(np.sqrt(doubt / spread) * _STEP_SHARE / max(len(doubt), 1))
    )
    weights = np.append(of_laws, of_steps)
    weights = np.exp(weights - weights.max())
    counts = np.append(np.full(len(shapes), record.count), steps.after)
    return weights / weights.sum(), counts, np.append(exposures, steps.exposure_after)


def present_bounds(histories: Sequence[History], level: float) -> tuple[float, float]:
    """For one unit at the greatest age observed. It takes at least three failures."""
    record = _Record(histories)
    dispersion = record.dispersion()
    weights, counts, exposures = _mixture(record, dispersion)
    evenly = np.searchsorted(np.cumsum(weights), (np.arange(_MOST_MIXED) + 0.5) / _MOST_MIXED)
    chosen, repeats = np.unique(evenly, return_counts=True)
    counts, exposures = counts[chosen], exposures[chosen] / dispersion
    # Student's allowance for an estimated dispersion, which bunched gaps give the less surely.
    degrees = max(record.count / max(dispersion, 1.0) ** 2, _FEWEST_DEGREES)
    tail = max(float(ndtr(stdtrit(degrees, (1 - level) / 2))), 1e-12)

    def quantile(share: float, shapes: Floats) -> float:
        def excess(log: float) -> float:
            return float(repeats @ gammainc(shapes, math.exp(log) * exposures)) / _MOST_MIXED - share

        own = np.log(np.maximum(gammaincinv(shapes, share) / exposures, 1e-300))
        low, high = own.min() - 0.1, own.max() + 0.1
        return math.exp(low if excess(low) >= 0 else brentq(excess, low, high, xtol=1e-10)) / record.now

    # As in exact Poisson bounds, a record that ends between failures may be about to have its next.
    is_open = any(each.observed_until is not None for each in histories)
    return quantile(tail, counts / dispersion), quantile(1 - tail, counts / dispersion + is_open)
