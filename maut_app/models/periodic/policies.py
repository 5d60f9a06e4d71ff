"""The policies that are ranked, and their names."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self, TypeVar

import numpy as np

from maut_app.core.alternatives import Alternative, Alternatives, dominators, settled
from maut_app.core.arrays import Floats, Indices, Mask, thinned
from maut_app.core.attributes import Measure
from maut_app.core.continuum import Continuum
from maut_app.core.language import tr
from maut_app.core.namesakes import Decision, Register
from maut_app.core.numbers import fixed, significant
from maut_app.core.units import HOURS_IN, Units, singular, unit_word
from maut_app.models.intervals import natural_unit
from maut_app.models.periodic.cycle import Machine
from maut_app.models.periodic.inputs import PolicySearch
from maut_app.models.periodic.optimum import Optima, optima

Pair = tuple[float, int]
Row = TypeVar("Row", Floats, Indices)

NEARLY = 0.01
"""A cost within this share of the least is nearly as low."""
ABSURD = 100
"""A policy that costs this many times the least is no candidate."""
_ROUND = np.array([*range(10, 20), *range(20, 40, 2), *range(40, 100, 5)]) / 10
_MOST_INTERVALS = 60
_MOST_ON_FRONT = 80
_MOST_NEIGHBOURS = 6
_SCAN_POINTS = 120


@dataclass(frozen=True)
class Policies:
    """Turns intervals and numbers of periods into named alternatives."""

    machine: Machine
    search: PolicySearch
    measure: Measure
    """The interval, in the unit of the names."""

    @classmethod
    def around(cls, typical: float, machine: Machine, search: PolicySearch, units: Units) -> Self:
        """Named in the study's own unit of time, if `typical` reads well in it."""
        unit = units.time if 0.2 <= typical < 1000 else natural_unit(typical * units.hours)
        factor = units.hours / HOURS_IN[unit]
        return cls(
            machine,
            search,
            Measure(name="interval", label=tr("Interval"), factor=factor, unit=unit_word(unit)),
        )

    def name(self, interval: float, periods: int) -> str:
        decision = {"interval": interval, "periods": periods}
        return self._users_own.free_name(self._spell(decision), decision)

    @cached_property
    def _users_own(self) -> Register:
        """Today's and the listed schedules keep their names. An optimum near one takes more digits."""
        register = Register(self._spell)
        for interval, periods in (*self.today, *self.listed):
            decision = {"interval": interval, "periods": periods}
            register.claim(self._spell(decision), decision)
        return register

    def _spell(self, decision: Decision, more: int = 0) -> str:
        length, unit, periods = (
            decision["interval"] * self.measure.factor,
            self.measure.unit,
            decision["periods"],
        )
        # Somebody chose 91.25 days, and would not know it as 91.2.
        number = significant(length, (4 if float(f"{length:.4g}") == length else 3) + more)
        every = (
            tr("every {unit}", unit=singular(unit))
            if number == "1"
            else tr("every {number} {units}", number=number, units=unit)
        )
        return (
            tr("{every} (replace at stop {periods})", every=every, periods=fixed(periods))
            if periods > 1
            else tr("replacement {every}", every=every)
        )

    def __call__(self, intervals: Floats, periods: Indices) -> Alternatives:
        return Alternatives(
            {"interval": intervals, "periods": periods},
            self.machine.consequences(intervals, periods),
            lambda row: self.name(intervals.item(row), periods.item(row)),
        )

    def one(self, interval: float, periods: int) -> Alternative:
        return self(np.array([interval]), np.array([periods]))[0]

    def crossed(self, intervals: Floats) -> Alternatives:
        """Each interval in turn, with every number of periods."""
        periods = self.search.periods
        return self(np.repeat(intervals, len(periods)), np.tile(periods, len(intervals)))

    def continuum(self) -> Continuum | None:
        shortest, longest = self.search.limits
        if shortest == longest or self.search.listed_intervals:
            return None
        grid, curves = np.geomspace(shortest, longest, _SCAN_POINTS), len(self.search.periods)
        return Continuum(grid, self.crossed, curves, lambda found: found.levels["downtime"] < 1, self._spell)

    @property
    def today(self) -> list[Pair]:
        interval, periods = self.search.current_interval, self.search.current_periods
        return [(interval, periods)] if interval and periods else []

    @property
    def listed(self) -> list[Pair]:
        intervals, periods = self.search.listed_intervals or (), self.search.listed_periods or ()
        return [(each, periods[row % len(periods)]) for row, each in enumerate(intervals)]

    def candidates(self, by_cost: Optima) -> tuple[Alternatives, bool]:
        """The cheapest, today's, and the user's list or a grid; and whether cost cut the grid short."""
        best = by_cost.best
        pairs, cut_short = [(best.interval, best.periods), *self.listed], False
        if not self.listed:
            steadiest = optima(self.machine, self.search, "downtime", every=False).best
            near = np.argsort(by_cost.levels, kind="stable")[:_MOST_NEIGHBOURS]
            stops = bool(np.any([*vars(self.machine.downtime).values()]))
            far = steadiest.interval if stops else best.interval
            pool = self.crossed(np.union1d(self._round_intervals(best.interval, far), [far]))
            sensible = _sensible(pool, best.level)
            reached = pool.levels["downtime"][sensible].min(initial=1)
            cut_short = stops and not reached <= steadiest.level * (1 + 1e-9) < np.inf
            pairs += _pairs(pool, self._worth_ranking(pool, sensible))
            others = self(by_cost.intervals[near], by_cost.periods[near])
            pairs += _pairs(others, np.flatnonzero(_sensible(others, best.level)))
        # Of two that read alike the first stays, so an optimum is never lost to a round neighbour.
        named = {self.name(*pair): pair for pair in reversed(pairs + self.today)}
        intervals, periods = zip(*sorted(named.values()), strict=True)
        return self(np.array(intervals), np.array(periods)), bool(cut_short)

    def _round_intervals(self, *optimal: float) -> Floats:
        """Between the two optima, and beyond them as far as other inputs might move them."""
        (shortest, longest), factor = self.search.limits, self.measure.factor
        low, high = max(min(optimal) / 2, shortest), min(max(optimal) * 2, longest)
        powers = range(int(np.floor(np.log10(low * factor))), int(np.log10(high * factor)) + 1)
        values = np.array([float(f"{digits}e{power}") for power in powers for digits in _ROUND]) / factor
        inside: Floats = values[(values >= low) & (values <= high)]
        return _thinned(inside, _MOST_INTERVALS)

    def _worth_ranking(self, pool: Alternatives, sensible: Mask) -> Indices:
        """The front, and each interval's cheapest policy. With a fixed interval, everything."""
        rows = np.flatnonzero(sensible)
        if self.search.fixed_interval or not len(rows):
            return rows
        gains = -np.column_stack([pool.levels[name][rows] for name in ("cost", "downtime")])
        front = np.flatnonzero(dominators(settled(gains)) < 0)
        front = front[np.argsort(-gains[front, 1], kind="stable")]
        costs = np.where(sensible, pool.levels["cost"], np.inf).reshape(-1, len(self.search.periods))
        cheapest = costs.argmin(axis=1) + np.arange(len(costs)) * costs.shape[1]
        return np.concatenate((rows[_thinned(front, _MOST_ON_FRONT)], cheapest[sensible[cheapest]]))


def _sensible(pool: Alternatives, least_cost: float) -> Mask:
    return (pool.levels["downtime"] < 1) & (pool.levels["cost"] <= ABSURD * least_cost)


def _pairs(pool: Alternatives, rows: Indices) -> list[Pair]:
    return list(
        zip(pool.decisions["interval"][rows].tolist(), pool.decisions["periods"][rows].tolist(), strict=True)
    )


def _thinned(values: Row, most: int) -> Row:
    return values[thinned(len(values), most)]
