"""The best interval for every number of periods at once.

With K = K₀ + V(T) a life's burden, K/L is least where G(T) = (T + τ)·V′ − V reaches K₀ (4.38). V is a sum of
powers of T from the first up, with positive coefficients. So G rises, and ln G is convex in ln T, which
suits Newton's method.
"""

from dataclasses import dataclass

import numpy as np

from maut_app.core.arrays import Floats, Indices
from maut_app.core.progress import checkpoint
from maut_app.models.periodic.cycle import CAP, Burden, Machine
from maut_app.models.periodic.inputs import PolicySearch

_GRID_POINTS = 40
_MOST_STEPS = 100
_LAST_STEP = 1e-7
"""Relative. Newton's method squares it, so the interval is then exact to about 1e-13."""
_TIE = 1e-13


@dataclass(frozen=True)
class Optimum:
    interval: float
    periods: int
    level: float
    """Infinite where no policy can be computed."""


@dataclass(frozen=True, eq=False)
class Optima:
    """The best interval for each number of periods."""

    intervals: Floats
    periods: Indices
    levels: Floats

    @property
    def best(self) -> Optimum:
        """Ties go to the fewer periods."""
        row = int((self.levels <= self.levels.min() * (1 + _TIE)).argmax())
        return Optimum(self.intervals.item(row), self.periods.item(row), self.levels.item(row))


def _balance(
    machine: Machine, burden: Burden, interval: Floats, periods: Indices, sums: list[Floats]
) -> tuple[Floats, Floats, Floats]:
    """V, G and T·G′, from the sums of orders 0, 1 and 2 (4.39)."""
    one, two = machine.maintainable.shape, machine.non_maintainable.shape
    first = burden.maintainable * machine.maintainable.failures(interval)
    second = burden.non_maintainable * machine.non_maintainable.failures(periods * interval)
    plain, linear, square = sums
    value = first * plain + second
    # T·V′ − V and T²·V″, written so that nothing cancels when a shape is 1.
    excess = first * ((one - 1) * plain + two * linear) + (two - 1) * second
    bend = first * (one * (one - 1) * plain + two * (2 * one + two - 1) * linear + two**2 * square)
    bend += two * (two - 1) * second
    share = machine.outage / interval
    return value, excess + share * (value + excess), (1 + share) * bend


def optima(machine: Machine, search: PolicySearch, goal: str = "cost", *, every: bool = True) -> Optima:
    """`goal` is "cost" or "downtime". Without `every`, numbers of periods that cannot win are left out."""
    burden: Burden = getattr(machine, goal)
    periods, (shortest, longest) = search.periods, search.limits
    intervals = np.full(len(periods), shortest)
    if shortest < longest:
        grid = np.minimum(shortest * (longest / shortest) ** np.linspace(0, 1, _GRID_POINTS), longest)
        grid[-1] = longest
        sums = machine.sums(np.repeat(grid, len(periods)), np.tile(periods, len(grid)), 3)
        tables = [each.reshape(len(grid), -1) for each in sums]
        value, balance, _ = _balance(machine, burden, grid[:, None], periods, tables)
        planned = burden.planned(periods)
        rising = (balance >= planned) | (tables[0] >= np.exp(CAP - 1))
        above = np.where(rising.any(axis=0), rising.argmax(axis=0), len(grid))
        left, right, each = (
            np.maximum(above - 1, 0),
            np.minimum(above, len(grid) - 1),
            np.arange(len(periods)),
        )
        low, high = grid[left], grid[right]
        if not every:
            # K is convex, so it stays above its tangent at the left end of the bracket.
            total = planned + value[left, each]
            slope = (balance + value)[left, each] / (low + machine.outage)
            floor = (total + slope * (high - low)) / (periods * (high + machine.outage))
            kept = floor <= machine.consequences(low, periods)[goal].min() * (1 + 1e-9)
            periods, low, high = periods[kept], low[kept], high[kept]
        intervals = _roots(machine, burden, periods, low, high)
    return Optima(intervals, periods, machine.consequences(intervals, periods)[goal])


def cheapest(machine: Machine, search: PolicySearch) -> Optimum:
    best = optima(machine, search, every=False).best
    return best if np.isfinite(best.level) else optima(machine, search).best


def _roots(machine: Machine, burden: Burden, periods: Indices, low: Floats, high: Floats) -> Floats:
    """Newton's method on ln(G/K₀) against ln T, with bisection wherever it would leave the bracket."""
    intervals, rows = low.copy(), np.flatnonzero(low < high)
    low, high = low[rows], high[rows]
    here = np.sqrt(low * high)
    for _ in range(_MOST_STEPS):
        if not len(rows):
            break
        checkpoint()
        sums = machine.sums(here, periods[rows], 3)
        _, balance, slope = _balance(machine, burden, here, periods[rows], sums)
        planned, capped = burden.planned(periods[rows]), np.maximum(sums[0], balance) >= np.exp(CAP / 2)
        past = (balance >= planned) | (sums[0] >= np.exp(CAP - 1))
        low, high = np.where(past, low, here), np.where(past, here, high)
        with np.errstate(all="ignore"):
            step = np.log(planned / balance) * balance / slope
            newton = here * np.exp(step)
        trusted = (newton >= low) & (newton <= high) & ~capped
        intervals[rows] = here = np.where(trusted, newton, np.sqrt(low * high))
        going = np.where(trusted, np.abs(step) > _LAST_STEP, high - low > _TIE * high)
        rows, low, high, here = rows[going], low[going], high[going], here[going]
    return intervals
