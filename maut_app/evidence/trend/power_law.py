"""The power law of Crow (1974): (t / scale)^shape failures are expected by age t."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq
from scipy.special import chdtri, gammainc, gammaincinv, gammaln

from maut_app.core.arrays import Floats
from maut_app.core.progress import checkpoint
from maut_app.evidence.trend.history import Bounded, History

SHAPES = (0.01, 100.0)
_RATIOS = (1e-9, 1e4)


@dataclass(frozen=True)
class PowerLaw:
    shape: Bounded
    unbiased_shape: float | None
    """Known for one unit that was observed from age 0."""
    now: float
    """The greatest age observed."""
    rate_now: Bounded

    @property
    def _expected_by_now(self) -> float:
        return self.rate_now.value * self.now / self.shape.value

    @property
    def scale(self) -> float:
        return self._age_at(1.0)

    def _age_at(self, failures: float) -> float:
        power = math.log(failures / self._expected_by_now) / self.shape.value
        return self.now * math.exp(min(power, 300.0))

    def expected_by(self, ages: Floats) -> Floats:
        return self._expected_by_now * (ages / self.now) ** self.shape.value

    def expected_in_next(self, span: float) -> float:
        return self._expected_by_now * math.expm1(min(self.shape.value * math.log1p(span / self.now), 300.0))

    def replacement_age(self, repair_cost: float, replacement_cost: float) -> float | None:
        """The cheapest, if a repair leaves the unit as old as it was. None unless the rate rises."""
        rise = self.shape.value - 1
        return self._age_at(replacement_cost / (rise * repair_cost)) if rise > 0 else None


def fit_power_law(histories: Sequence[History], level: float) -> PowerLaw | None:
    """By maximum likelihood. None where no estimate exists."""
    if sum(len(each.times) for each in histories) < 2:
        return None
    if len(histories) == 1 and histories[0].start == 0:
        return _exact(histories[0], level)
    return _by_profile(histories, level)


def _root(function: Callable[[float], float], low: float, high: float) -> float | None:
    if function(low) * function(high) > 0:
        return None
    return math.exp(brentq(lambda log: function(math.exp(log)), math.log(low), math.log(high), xtol=1e-12))


def _exact(history: History, level: float) -> PowerLaw | None:
    count, free, end = len(history.times), len(history.free_times), history.end
    logs = float(np.log(end / history.times).sum())
    if logs <= 0:
        return None
    tail = (1 - level) / 2
    low, high = (float(gammaincinv(free, share)) / logs for share in (tail, 1 - tail))
    ratios = _ratios_at_failure if history.observed_until is None else _ratios_at_time
    rate = Bounded(1.0, *ratios(count, tail)).times(count**2 / logs / end)
    return PowerLaw(Bounded(count / logs, low, high), (free - 1) / logs if free > 1 else None, end, rate)


def _ratios_at_failure(n: int, tail: float) -> tuple[float, float]:
    """True over estimated rate is Gamma(n − 1) Gamma(n) / n². The second is integrated out."""
    least, most = np.log(gammaincinv(n, [1e-14, 1 - 1e-14]))
    logs = np.linspace(least, most, 400)
    weights = np.exp(n * logs - np.exp(logs) - gammaln(n))
    weights /= weights.sum()

    def below(ratio: float) -> float:
        return float(weights @ gammainc(n - 1, ratio * n**2 / np.exp(logs)))

    low, high = _root(lambda r: below(r) - tail, *_RATIOS), _root(lambda r: below(r) - 1 + tail, *_RATIOS)
    return low or 0.0, high or math.inf


def _ratios_at_time(n: int, tail: float) -> tuple[float, float]:
    """Given the sum of the logarithms, the count k has a chance in proportion to (r n²)^k / (k! (k − 1)!)."""
    reach = 200 + 20 * math.isqrt(n)
    counts = np.arange(max(1, n - reach), n + reach)
    factorials = gammaln(counts + 1) + gammaln(counts)

    def up_to(most: int, ratio: float) -> float:
        logs = counts * math.log(ratio * n**2) - factorials
        chances = np.exp(logs - logs.max())
        return float(chances[counts <= most].sum() / chances.sum())

    low = _root(lambda r: 1 - up_to(n - 1, r) - tail, *_RATIOS)
    return low or 0.0, _root(lambda r: up_to(n, r) - tail, *_RATIOS) or math.inf


def _by_profile(histories: Sequence[History], level: float) -> PowerLaw | None:
    """With ages as shares of the greatest, the rate is ρ t^(β − 1), and ρ is the rate now."""
    now = max(each.end for each in histories)
    times = np.concatenate([each.times for each in histories]) / now
    count, logs, drop = len(times), float(np.log(times).sum()), float(chdtri(1, 1 - level)) / 2
    edges = np.array([(each.end, each.start) for each in histories]).ravel() / now
    signs, log_edges = np.tile([1.0, -1.0], len(histories))[edges > 0], np.log(edges[edges > 0])

    def exposure(shape: float) -> tuple[float, float]:
        """Σ ∫ t^(β − 1) dt, and its slope in β."""
        powers = signs * np.exp(shape * log_edges)
        total = float(powers.sum()) / shape
        return total, (float(powers @ log_edges) - total) / shape

    def likelihood(shape: float, rate: float) -> float:
        return count * math.log(rate) + (shape - 1) * logs - rate * exposure(shape)[0]

    shape = _root(lambda b: logs - count * exposure(b)[1] / exposure(b)[0], *SHAPES)
    if shape is None:
        return None
    rate = count / exposure(shape)[0]
    floor = likelihood(shape, rate) - drop

    def at_shape(other: float) -> float:
        return likelihood(other, count / exposure(other)[0]) - floor

    def at_rate(other: float) -> float:
        checkpoint()
        best = _root(lambda b: logs - other * exposure(b)[1], *SHAPES)
        return max(likelihood(each, other) for each in ([best] if best else SHAPES)) - floor

    def bounded(profile: Callable[[float], float], top: float, least: float, most: float) -> Bounded:
        return Bounded(top, _root(profile, least, top) or 0.0, _root(profile, top, most) or math.inf)

    rates = bounded(at_rate, rate, rate * _RATIOS[0], rate * _RATIOS[1])
    return PowerLaw(bounded(at_shape, shape, *SHAPES), None, now, rates.times(1 / now))
