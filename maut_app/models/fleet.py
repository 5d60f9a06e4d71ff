"""The delay-time model for many assets at once, each judged by J = cost + price × downtime.

With one kind of defect and perfect inspections, J(T) = [A + λC_D T + λK ∫₀ᵀF] / (T + d), where
A = C_I + price·d and K = C_F − C_D + price·d_f. Its slope has the sign of

    λK φ(T) − (A − λC_D d),    with φ(T) = ∫₀ᵀ (h + d) f(h) dh,

and φ rises from 0 to the mean delay plus d. So the slope changes sign once at most: where it turns upwards is
the global minimum, and otherwise the minimum is at T → 0 or T → ∞.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from scipy.special import gamma

from maut_app.core.arrays import Floats, Indices, Mask
from maut_app.core.distributions import Weibull
from maut_app.models.delay_time import Defect, DelayTimeModel

NEVER = math.inf
"""The interval of an asset that runs to failure."""

_SMALL_STEP = 3e-6
"""After a step this small, the error is about its cube."""
_NOISE = 2 * np.finfo(float).eps
_TRUSTED_STEPS, _MOST_STEPS = 10, 150
_SHORTEST = 1e-200
"""Of the delay's scale. Anything shorter would underflow."""


@dataclass(frozen=True, eq=False)
class Policy:
    """Each asset's interval and its consequences per unit of time. All are NaN for an asset without one."""

    interval: Floats
    cost: Floats
    downtime: Floats

    @property
    def standing_still(self) -> Mask:
        """The limit in which one inspection's stop follows another, which is no plan."""
        return np.asarray((self.interval == 0) & (self.downtime > 0))

    def priced(self, price: float) -> Floats:
        return self.cost + price * self.downtime

    def or_better(self, other: "Policy", price: float) -> "Policy":
        """Asset by asset. A tie keeps this one."""
        better = other.priced(price) < self.priced(price)
        return Policy(*(np.where(better, vars(other)[name], own) for name, own in vars(self).items()))

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        return cls(*map(np.concatenate, zip(*(vars(part).values() for part in parts), strict=True)))


@dataclass(frozen=True, eq=False, kw_only=True)
class Assets:
    """One item an asset, all NaN where its inputs are unusable. An exponential delay has the shape 1."""

    rate: Floats
    delay_shape: Floats
    delay_scale: Floats
    inspection_cost: Floats
    repair_cost: Floats
    failure_cost: Floats
    inspection_downtime: Floats
    failure_downtime: Floats

    def __len__(self) -> int:
        return len(self.rate)

    def take(self, rows: Indices | slice) -> "Assets":
        return Assets(**{name: values[rows] for name, values in vars(self).items()})

    def inspected(self, interval: Floats) -> Policy:
        """An interval of 0 or `NEVER` gives the model's limit there."""
        stop = self.inspection_downtime
        interval = np.where(np.isnan(self.rate), math.nan, interval)
        cost, downtime = np.full((2, len(self)), math.nan)
        with np.errstate(all="ignore"):
            if (rows := np.flatnonzero((interval > 0) & (interval < NEVER))).size:
                levels = self.take(rows)._model().consequences(interval[rows])
                cost[rows], downtime[rows] = levels["cost"], levels["downtime"]
            if (rows := np.flatnonzero(interval == NEVER)).size:
                levels = self.take(rows)._model().running_to_failure()
                cost[rows], downtime[rows] = levels["cost"], levels["downtime"]
            free = (stop == 0) & (self.inspection_cost == 0)
            unceasing = np.where(free, self.rate * self.repair_cost, self.inspection_cost / stop)
        return Policy(
            interval, np.where(interval == 0, unceasing, cost), np.where(interval == 0, stop > 0, downtime)
        )

    def best(self, price: float) -> Policy:
        """The global minimum of J over all intervals, with both limits."""
        stop, shape, scale = self.inspection_downtime, self.delay_shape, self.delay_scale
        outlay = self.inspection_cost + (price - self.rate * self.repair_cost) * stop
        stake = self.rate * (self.failure_cost - self.repair_cost + price * self.failure_downtime)
        reach = stop + scale * gamma(1 + 1 / shape)
        turns = np.flatnonzero((outlay > 0) & (outlay < stake * reach))
        failing = self.rate * (self.failure_cost + price * self.failure_downtime)
        unceasing = (self.inspection_cost + price * stop < failing * stop) | ((outlay == 0) & (stake > 0))
        interval = np.where(unceasing, 0.0, NEVER)
        interval[turns] = _turning_point(
            shape[turns], scale[turns], stop[turns], reach[turns], outlay[turns] / (stake * reach)[turns]
        )
        return self.inspected(interval)

    def rounded(self, best: Policy, standard: Sequence[float], price: float) -> Policy:
        """The best of the `standard` intervals, or never. J rises away from `best`, so a neighbour wins."""
        options = np.append(np.sort(standard), NEVER)
        above = options.searchsorted(best.interval).clip(max=len(standard))
        below = np.where(best.interval == NEVER, above, (above - 1).clip(min=0))
        policy = self.inspected(np.full(len(self), NEVER))
        for neighbour in (above, below):
            policy = policy.or_better(self.inspected(options[neighbour]), price)
        return policy

    def _model(self) -> DelayTimeModel:
        """One model whose inputs are arrays, which its formulas broadcast over."""
        defect: dict[str, Any] = {
            "rate": self.rate,
            "delay_time": _weibull(self.delay_shape, self.delay_scale),
            "repair_cost": self.repair_cost,
            "failure_cost": self.failure_cost,
            "failure_downtime": self.failure_downtime,
        }
        inputs: dict[str, Any] = {
            "inspection_cost": self.inspection_cost,
            "inspection_downtime": self.inspection_downtime,
            "defects": (Defect.model_construct(**defect),),
        }
        return DelayTimeModel.model_construct(**inputs)


def _weibull(shape: Any, scale: Any) -> Weibull:
    return Weibull.model_construct(distribution="weibull", shape=shape, scale=scale)


def _turning_point(shape: Floats, scale: Floats, stop: Floats, reach: Floats, share: Floats) -> Floats:
    """Solves φ(T) = share × reach, with reach = φ(∞), by Halley's method inside a bracket."""
    found = np.empty_like(share)
    rows: Indices = np.arange(len(share))
    with np.errstate(all="ignore"):
        low, interval, high = _bracket(shape, scale, stop, reach, share)
        for steps in range(_MOST_STEPS):
            if not rows.size:
                break
            reached, step = _step(_weibull(shape, scale), stop, reach, share, interval)
            short = reached < share
            low, high = np.where(short, interval, low), np.where(short, high, interval)
            guess = interval * np.exp(-step)
            converged = np.abs(step) * shape.clip(min=1) < _SMALL_STEP
            found[rows] = np.where(converged, guess, interval)
            # Where φ is flat the steps may go round in circles, so in the end every other one is a bisection.
            trusted = (guess > low) & (guess < high) & (steps < _TRUSTED_STEPS or steps % 2 == 0)
            interval = np.where(trusted, guess, np.sqrt(low) * np.sqrt(high))
            unsettled = (np.abs(reached - share) > _NOISE * share) & (high - low > _NOISE * high) & ~converged
            if not unsettled.all():
                left = np.flatnonzero(unsettled)
                rows, low, interval, high = rows[left], low[left], interval[left], high[left]
                shape, scale, stop, reach, share = (each[left] for each in (shape, scale, stop, reach, share))
    return found


def _step(delay: Weibull, stop: Floats, reach: Floats, share: Floats, at: Floats) -> tuple[Floats, Floats]:
    """φ/reach, and how far the logarithm of `at` lies above the root's.

    φ/reach is itself a distribution function, and nearly a straight line on Weibull paper, so the step is
    taken there.
    """
    reached = (delay.partial_moment(1, at) + stop * delay.cdf(at)) / reach
    height, ageing = -np.log1p(-reached), at * delay.hazard(at)
    rise = ageing * delay.survival(at) * (at + stop) / (reach * (1 - reached))
    newton = np.log(height / -np.log1p(-share)) * height / rise
    bend = delay.shape - ageing + at / (at + stop) + rise - rise / height
    return reached, newton / (1 - newton * bend / 2).clip(0.5, 2)


def _bracket(shape: Floats, scale: Floats, stop: Floats, reach: Floats, share: Floats) -> list[Floats]:
    """Below the root, near it and above it, found as cumulative hazards z = (T/scale)^shape.

    φ/reach mixes an exponential in z with a gamma of shape a, whose tail beyond a + √(2aL) + L is below e^−L.
    """
    a, least = 1 + 1 / shape, -np.log1p(-share)
    near = np.maximum(least, np.fmin((a * share * reach / scale) ** (1 / a), share * reach / stop))
    most = a + np.sqrt(2 * a * least) + least
    return [
        scale * np.maximum(z ** (1 / shape), _SHORTEST) for z in (least / 2, np.minimum(near, most), most)
    ]
