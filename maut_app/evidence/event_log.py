"""A fleet's log of states: how long each lasted, what output it lost, and the gaps between its events.

Times are in hours. After chapter 6 of Carvalho (2012).
"""

import math
import re
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from maut_app.core.arrays import Floats, Indices, Mask
from maut_app.core.errors import StudyError
from maut_app.core.numbers import counted
from maut_app.evidence.moments import hours_of
from maut_app.evidence.records import Records, folded

_HEADINGS = {
    "wind": ("wind", "vento", "windspeed"),
    "state": ("state", "status", "estado", "event", "code"),
    "time": ("timestamp", "datetime", "time", "date", "data"),
    "unit": ("unit", "turbine", "machine", "asset", "turbina", "aerogerador"),
}
MOST_STATES = 500


@dataclass(frozen=True, eq=False)
class PowerCurve:
    """Straight between its points, and level beyond them."""

    speeds: Floats
    kilowatts: Floats
    summary: str
    notes: tuple[str, ...] = ()

    def megawatt_hours(self, wind: Floats, hours: Floats) -> Floats:
        """(6.1), without the price."""
        return np.asarray(np.interp(wind, self.speeds, self.kilowatts) * hours / 1000)


TWO_MEGAWATTS = PowerCurve(
    np.arange(14.0),
    np.array([0.0, 0, 3, 25, 82, 174, 321, 532, 815, 1180, 1612, 1890, 2000, 2050]),
    "The 2 MW turbine of Carvalho (2012)",
)


def read_power_curve(records: Records) -> PowerCurve:
    if len(records.headings) < 2 or len(records) < 2:
        raise StudyError(
            "A power curve needs two rows or more, of wind speed and then kilowatts.", records.source
        )
    speeds, kilowatts = (_not_negative(records, column) for column in (0, 1))
    if len(falls := np.flatnonzero(np.diff(speeds) <= 0)):
        raise records.refusal(int(falls[0]) + 1, 0, "Must be above the speed before it. Sort by wind speed.")
    return PowerCurve(speeds, kilowatts, f"Your power curve of {counted(len(speeds), 'point')}")


def _not_negative(records: Records, column: int, *, allow_empty: bool = False) -> Floats:
    values = records.numbers(column, allow_empty=allow_empty).values
    if len(wrong := np.flatnonzero(values < 0)):
        raise records.refusal(int(wrong[0]), column, "Cannot be negative. Give zero or more.")
    return values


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
    notes: tuple[str, ...] = ()

    @property
    def unit_count(self) -> int:
        return int(self.units.max()) + 1

    @property
    def summary(self) -> str:
        return (
            f"{counted(len(self.states), 'row')}: {counted(self.unit_count, 'unit')} in "
            f"{counted(len(self.names), 'state')}."
        )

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
        repeats = np.flatnonzero(gaps.ended & (gaps.hours < repeat_within)) + 1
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


def _columns(records: Records) -> dict[str, int]:
    words = [re.split(r"[\W_]+", folded(heading)) for heading in records.headings]
    found: dict[str, int] = {}
    for role, known in _HEADINGS.items():
        places = (place for word in known for place, heading in enumerate(words) if word in heading)
        if (place := next((each for each in places if each not in found.values()), None)) is not None:
            found[role] = place
        elif role in ("time", "state"):
            cure = 'Head the columns "time", "unit", "state" and "wind".'
            raise StudyError(f"No column gives the {role}. {cure}", records.source)
    return found


def _codes(records: Records, column: int) -> tuple[tuple[str, ...], Indices]:
    texts = records.texts(column)
    if "" in texts:
        raise records.refusal(texts.index(""), column, "Is empty. Fill it in, or remove the row.")
    numbers: dict[str, int] = {}
    code_of = {text: numbers.setdefault(folded(text), len(numbers)) for text in dict.fromkeys(texts)}
    names = {code: text for text, code in reversed(code_of.items())}
    return tuple(names[code] for code in range(len(names))), np.array([code_of[text] for text in texts])


def read_event_log(records: Records) -> EventLog:
    """From columns of time and state, and optionally of unit and wind speed."""
    columns = _columns(records)
    used = ", ".join(f'the {role} from "{records.headings[place]}"' for role, place in columns.items())
    notes = [f"Read {used}.", "A unit's last row ends its observation, so that state has no length."]
    if not len(records):
        raise StudyError("The log has no rows.", records.source)
    times, (names, states) = hours_of(records, columns["time"]), _codes(records, columns["state"])
    if not 2 <= len(names) <= MOST_STATES:
        message = (
            f"The log has {counted(len(names), 'state')}, and needs from 2 to {MOST_STATES}. Check that "
            "column."
        )
        raise StudyError(message, records.source)
    units = _codes(records, columns["unit"])[1] if "unit" in columns else np.zeros_like(states)
    wind = _not_negative(records, columns["wind"], allow_empty=True) if "wind" in columns else times * np.nan
    if unknown := int(np.isnan(wind).sum()):
        notes.append(
            f"The wind speed is missing in {counted(unknown, 'row')}, where no lost output is counted."
        )
    order = np.lexsort((times, units))
    hours = np.r_[np.where(np.diff(units[order]) == 0, np.diff(times[order]), 0.0), 0.0]
    if not hours.any():
        raise StudyError("No unit has rows at two different times, so no state has a length.", records.source)
    return EventLog(names, states[order], units[order], hours, np.nan_to_num(wind[order]), tuple(notes))
