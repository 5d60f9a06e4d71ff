"""A fleet's log of states: how long each lasted, what output it lost, and the gaps between its events.

Times are in hours. After chapter 6 of Carvalho (2012).
"""

import math
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from maut_app.core.arrays import Floats, Indices, Mask
from maut_app.evidence.power_curve import PowerCurve


@dataclass(frozen=True, eq=False)
class Gaps:
    """The exposure from the end of each event of a state to the next on its unit."""

    hours: Floats
    ended: Mask
    """False for a unit's last gap, which the log cuts short."""


@dataclass(frozen=True, eq=False)
class EventLog:
    """Rows in order of unit and time. A row's state lasts until the unit's next row."""

    names: tuple[str, ...]
    states: Indices
    units: Indices
    hours: Floats
    wind: Floats
    """Zero where it is unknown."""
    costs: Floats
    notes: tuple[str, ...] = ()
    of_events: bool = False
    """The file listed events alone. The last state is then the running between them, which was filled in."""

    @property
    def unit_count(self) -> int:
        return int(self.units.max()) + 1

    @property
    def logged_states(self) -> range:
        """Those that the file names."""
        return range(len(self.names) - self.of_events)

    @cached_property
    def _opens_event(self) -> Mask:
        """Rows that repeat their unit's state continue one event."""
        return np.append(True, (np.diff(self.states) != 0) | (np.diff(self.units) != 0))

    @cached_property
    def events(self) -> Indices:
        return np.bincount(self.states[self._opens_event], minlength=len(self.names))

    @cached_property
    def hours_in(self) -> Floats:
        return np.bincount(self.states, self.hours, len(self.names)).astype(float)

    def cost_of(self, state: int) -> float:
        """Credits count, but take no total below zero."""
        return max(float(self.costs[self.states == state].sum()), 0.0)

    def megawatt_hours(self, curve: PowerCurve) -> Floats:
        """What the wind offered during each state."""
        energy = curve.megawatt_hours(self.wind, self.hours)
        return np.bincount(self.states, energy, len(self.names)).astype(float)

    def starts(self, state: int) -> Indices:
        return np.flatnonzero(self._opens_event & (self.states == state))

    def gaps(self, state: int, idle: Collection[int] = ()) -> Gaps:
        """One for each event, less the time in the `idle` states."""
        clock, starts = self._clock([state, *idle]), self.starts(state)
        following = np.r_[starts[1:], len(self.states)]
        end_of_unit = np.searchsorted(self.units, self.units[starts], side="right")
        return Gaps(clock[np.minimum(following, end_of_unit)] - clock[starts], following < end_of_unit)

    def failures(self, state: int, idle: Collection[int], repeat_within: float) -> Indices:
        """The first row of each event that does not merely repeat the one before."""
        gaps = self.gaps(state, idle)
        repeats = np.flatnonzero(gaps.ended & ((gaps.hours < repeat_within) | (gaps.hours == 0))) + 1
        return np.delete(self.starts(state), repeats)

    def following(self, rows: Indices, cause: int, within: float) -> int:
        """How many of `rows` begin within so many hours after an event of `cause` on their unit."""
        if not len(causes := np.flatnonzero(self.states == cause)):
            return 0
        latest, clock = causes[np.maximum(np.searchsorted(causes, rows) - 1, 0)], self._clock([])
        same_unit = (latest < rows) & (self.units[latest] == self.units[rows])
        return int((same_unit & (clock[rows] - clock[latest + 1] <= within)).sum())

    def _clock(self, stopped_in: list[int]) -> Floats:
        return np.append(0.0, np.cumsum(np.where(np.isin(self.states, stopped_in), 0, self.hours)))


def dependence_factor(maintainable: int, triggered: int, non_maintainable: float) -> float:
    """(6.6). The model describes one machine, so `non_maintainable` is a count for one."""
    return 1 + math.log(maintainable / (maintainable - triggered)) / non_maintainable
