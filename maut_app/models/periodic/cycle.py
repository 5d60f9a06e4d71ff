"""One life of the machine: N periods of running time T, each ended by a stop of length τ."""

from dataclasses import dataclass

import numpy as np

from maut_app.core.arrays import Floats, Indices
from maut_app.core.progress import checkpoint

Number = float | Floats

CAP = 200.0
"""Exponents stop here, so that no product overflows. A policy that reaches it is never a result."""
MOST_FAILURES = 1e15
"""In one life. Beyond it a policy counts as one that cannot be computed."""
_TERMS_AT_ONCE = 2**18
_FEW = 8


@dataclass(frozen=True, eq=False)
class Wear:
    shape: float
    scale: Number

    def failures(self, age: Floats) -> Floats:
        """H(t) = (t/scale)^shape (4.2), for ages above zero."""
        return np.asarray(np.exp(np.minimum(self.shape * np.log(age / self.scale), CAP)))

    @property
    def prevented(self) -> float:
        """The share of the second interval's failures that a reset after the first takes away."""
        return float(1 - 1 / (2**self.shape - 1))

    def hazard(self, age: Floats) -> Floats:
        return np.asarray(self.shape / self.scale * (age / self.scale) ** (self.shape - 1))


@dataclass(frozen=True, eq=False)
class Burden:
    """What each event adds to a life's cost, or to its downtime. The two have one form (4.35)."""

    maintainable: Number
    non_maintainable: Number
    service: Number
    replacement: Number
    stop: Number

    def planned(self, periods: Indices) -> Floats:
        return np.asarray(self.replacement + (periods - 1) * self.service + periods * self.stop, dtype=float)

    def terms(self, first: Floats, second: Floats, periods: Indices) -> dict[str, Floats]:
        """For so many failures of each mode."""
        return {
            "maintainable_failures": self.maintainable * first,
            "non_maintainable_failures": self.non_maintainable * second,
            "services": np.asarray(self.service * (periods - 1.0)),
            "replacement": np.asarray(self.replacement + 0.0 * periods),
            "outages": np.asarray(self.stop * (periods + 0.0)),
        }

    def total(self, first: Floats, second: Floats, periods: Indices) -> Floats:
        return self.planned(periods) + self.maintainable * first + self.non_maintainable * second


@dataclass(frozen=True, eq=False)
class Machine:
    """Any number but a shape may be an array. Policies lie along the last axis."""

    maintainable: Wear
    non_maintainable: Wear
    dependence: Number
    outage: Number
    cost: Burden
    downtime: Burden

    def strain(self, interval: Floats) -> Floats:
        """x = (a − 1)·H₂(T). Period k has exp(x·k^shape₂) times the first's maintainable failures (4.15)."""
        return (self.dependence - 1) * self.non_maintainable.failures(interval)

    def ageing(self, periods: Indices) -> Floats:
        """k^shape₂, for each period of the longest life. Any strain that counts caps long before 1e200."""
        with np.errstate(over="ignore"):
            return np.minimum(np.arange(float(periods.max())) ** self.non_maintainable.shape, 1e200)

    def sums(self, interval: Floats, periods: Indices, orders: int = 1) -> list[Floats]:
        """Σ yʲ·exp(y) over each policy's N periods, where y = x·k^shape₂, for j = 0 … orders − 1."""
        ageing = self.ageing(periods)
        if len(periods) > _FEW and np.shape(self.strain(interval[:1]))[-1] == 1:
            # Policies that share an interval share their terms, and one running sum serves them all.
            distinct, which = np.unique(interval, return_inverse=True)
            if len(distinct) * len(ageing) <= periods.sum():
                terms = _terms(self.strain(distinct)[..., None] * ageing, orders)
                return [each.cumsum(axis=-1)[..., which, periods - 1] for each in terms]
        strain = self.strain(interval)
        work = np.cumsum(periods) * (strain.size // len(periods)) // _TERMS_AT_ONCE
        parts = []
        edges = (np.flatnonzero(np.diff(work)) + 1).tolist() if work[-1] else []
        for rows in map(slice, [0, *edges], [*edges, None]):
            checkpoint()
            counts = periods[rows]
            starts = np.cumsum(counts) - counts
            ages = ageing[np.arange(counts.sum()) - np.repeat(starts, counts)]
            terms = _terms(np.repeat(strain[..., rows], counts, axis=-1) * ages, orders)
            parts.append([np.add.reduceat(each, starts, axis=-1) for each in terms])
        return [np.concatenate(each, axis=-1) for each in zip(*parts, strict=True)]

    def consequences(self, interval: Floats, periods: Indices) -> dict[str, Floats]:
        """Long-run rates, with the counts behind them. What overflows is infinitely bad."""
        (growth,) = self.sums(interval, periods)
        first = self.maintainable.failures(interval) * growth
        second = self.non_maintainable.failures(periods * interval)
        life = periods * (interval + self.outage)
        sound = (growth < np.exp(CAP - 1)) & (first + second < MOST_FAILURES)
        downtime = np.where(sound, self.downtime.total(first, second, periods) / life, np.inf)
        return {
            "cost": np.where(sound, self.cost.total(first, second, periods) / life, np.inf),
            "downtime": downtime,
            "failure_rate": np.where(sound, (first + second) / life, np.inf),
            "availability": 1 - downtime,
            "planned_availability": interval / (interval + self.outage),
            "cycle_length": life,
            "maintainable_failures": first,
            "non_maintainable_failures": second,
        }

    def cost_split(self, interval: float, periods: int) -> dict[str, float]:
        """The five terms of the cost, each per unit of time."""
        count = np.array([periods])
        levels = self.consequences(np.array([interval]), count)
        terms = self.cost.terms(levels["maintainable_failures"], levels["non_maintainable_failures"], count)
        return {name: term.item() / levels["cycle_length"].item() for name, term in terms.items()}

    def hazards(self, interval: float, periods: int, since_stop: Floats) -> tuple[Floats, Floats]:
        """The mean hazard of each mode (4.5), with one row a period."""
        growth = np.exp(self.strain(np.array(interval)) * self.ageing(np.array(periods)))
        ages = interval * np.arange(periods)[:, None] + since_stop
        return growth[:, None] * self.maintainable.hazard(since_stop), self.non_maintainable.hazard(ages)

    def clear_run(self, interval: float, period: int) -> float:
        """The chance of no maintainable failure in period k: Σ Poisson(z; H₂(kT))·exp(−aᶻ·H₁(T)) (4.14)."""
        from scipy.special import pdtr

        own = self.maintainable.failures(np.array(interval))
        if period == 0:
            return float(np.exp(-own))
        mean = float(self.non_maintainable.failures(np.array(period * interval)))
        reach = 10 * mean**0.5 + 40
        # Each count has a bin of its own, unless there are so many that neighbours hardly differ.
        tops = np.unique(np.linspace(max(mean - reach, 0), mean + reach, 4001).round())
        counts = tops - (np.diff(tops, prepend=tops[0] - 1) - 1) / 2
        chances = np.diff(pdtr(tops, mean), prepend=0)
        return float(chances @ np.exp(-own * np.exp(np.minimum(counts * np.log(self.dependence), CAP))))


def _terms(exponent: Floats, orders: int) -> list[Floats]:
    exponent = np.minimum(exponent, CAP)
    terms = [np.exp(exponent)]
    for _ in range(1, orders):
        terms.append(terms[-1] * exponent)
    return terms
