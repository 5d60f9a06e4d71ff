"""The intervals that a model may choose from, and their names."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from maut_app.core.arrays import Floats
from maut_app.core.fields import ADVANCED
from maut_app.core.language import tr
from maut_app.core.numbers import decade, fixed
from maut_app.core.quantities import ExactDuration
from maut_app.core.schema import Value, refuse
from maut_app.core.units import HOURS_IN, unit_word

MOST_CANDIDATES = 100_000
_CLOSEST = 1e-6
"""Two candidates closer than this share of their length are one interval."""
_MINUTES_BELOW, _YEARS_FROM = 1.5, 4 * HOURS_IN["year"]


class Intervals(Value):
    """Any interval between two limits, the steps between them, or a list."""

    current: ExactDuration | None = Field(
        None, title="Today's interval", description="What you do now, to compare with. Optional."
    )
    min: ExactDuration | None = Field(None, title="Shortest", description="The shortest you would consider.")
    max: ExactDuration | None = Field(None, title="Longest", description="The longest you would consider.")
    step: ExactDuration | None = Field(
        None,
        title="Only in steps of",
        description="Counted from the shortest. Without it, any interval between the limits is allowed.",
        json_schema_extra=ADVANCED,
    )
    values: Annotated[tuple[ExactDuration, ...], Field(max_length=MOST_CANDIDATES, fail_fast=True)] | None = (
        Field(
            None,
            title="Only these",
            description="A list, such as 1; 2; 4 weeks, in place of the limits and the step.",
            json_schema_extra=ADVANCED,
        )
    )

    @model_validator(mode="after")
    def _describes_candidates(self) -> Self:
        if self.values is not None:
            if (self.min, self.max, self.step) != (None, None, None):
                refuse(
                    "values",
                    tr("Give either this list, or the shortest and longest interval. Clear the other."),
                )
            ordered = np.sort(self.values)
            if len(ordered) < 2 or (np.diff(ordered) < _CLOSEST * ordered[1:]).any():
                refuse("values", tr("List at least two intervals, and each only once."))
        elif self.min is None or self.max is None:
            refuse(
                "min" if self.min is None else "max",
                tr("Is missing. Give both limits, or a list of intervals."),
            )
        elif self.max <= self.min:
            refuse("max", tr("Must be longer than the shortest interval (min). Are the two swapped?"))
        elif self.step is not None and self.count < 2:
            refuse("step", tr("Leaves only one interval. Use a smaller step or wider limits."))
        elif self.count > MOST_CANDIDATES:
            refuse(
                "step",
                tr(
                    "Gives {count} candidates, and the limit is {most}. Use a larger step, or "
                    "none to allow any interval.",
                    count=fixed(self.count),
                    most=fixed(MOST_CANDIDATES),
                ),
            )
        elif self.step is not None and self.step < _CLOSEST * self.max:
            refuse("step", tr("Is too small to tell the intervals apart. Use a larger step, or none."))
        return self

    @property
    def limits(self) -> tuple[float, float]:
        given = self.values or [limit for limit in (self.min, self.max) if limit is not None]
        return min(given), max(given)

    @property
    def count(self) -> int:
        """The number of discrete candidates; 0 when the intervals are continuous."""
        if self.step is None:
            return len(self.values or ())
        shortest, longest = self.limits
        return math.floor((longest - shortest) / self.step + 1e-9) + 1

    def discrete(self) -> Floats | None:
        if self.step is not None:
            return self.limits[0] + self.step * np.arange(self.count)
        return None if self.values is None else np.sort(self.values)


def round_steps(widest_hours: float) -> Iterator[tuple[float, str]]:
    """Steps that a planner would use, each in hours and with its unit, from `widest_hours` down."""

    def ladder(unit: str, top: float, bottom: float) -> Iterator[tuple[float, str]]:
        for power in count(decade(top), -1):
            for size in (5 * 10.0**power, 2 * 10.0**power, 10.0**power):
                if size < bottom:
                    return
                if size <= top:
                    yield size * HOURS_IN[unit], unit

    def down_from(unit: str, bottom: float = 0) -> Iterator[tuple[float, str]]:
        return ladder(unit, widest_hours / HOURS_IN[unit], bottom)

    if (unit := natural_unit(widest_hours)) in ("minute", "year"):
        yield from down_from(unit)
        return
    yield from down_from("week", 1)
    # Half a day reads better than 10 hours once the intervals are weeks long.
    yield from ladder("day", min(widest_hours / HOURS_IN["day"], 5), 0 if _tidy(widest_hours) > 240 else 1)
    yield from ladder("hour", min(widest_hours, 10), 0)


def _tidy(hours: float) -> float:
    """Without the last digits, which depend on the unit of time that the study is written in."""
    return float(f"{hours:.11g}")


def natural_unit(hours: float) -> str:
    """The unit in which people would say an interval of about this length."""
    tops = {"minute": _MINUTES_BELOW, "hour": 72, "day": 70 * 24, "week": _YEARS_FROM}
    hours = _tidy(hours)
    return next((unit for unit, top in tops.items() if hours < top), "year")


def whole_unit(*hours: float) -> str | None:
    """The largest unit of which all these lengths are whole numbers."""
    for unit, size in reversed(HOURS_IN.items()):
        if all(math.isclose(length / size, round(length / size), rel_tol=1e-7) for length in hours):
            return unit
    return None


def name_interval(hours: float, unit: str, decimals: int) -> str:
    """Such as "every 16 hours" or "every week", with two significant digits at least."""
    length = _tidy(hours / HOURS_IN[unit])
    number = fixed(length, max(decimals, 1 - decade(length)), trim=True)
    word = unit_word(unit, number)
    return (
        tr("every {unit}", unit=word)
        if number == "1"
        else tr("every {number} {units}", number=number, units=word)
    )


def _readable_unit(longest: float, *hours: float) -> str | None:
    """The whole unit of `hours`, unless `longest` would be an unreadable number of it."""
    unit = whole_unit(*hours)
    most = 180 if unit == "minute" else 100_000
    return unit if unit and _tidy(longest / HOURS_IN[unit]) <= most else None


@dataclass(frozen=True)
class Naming:
    """Names intervals so that any two `gap` hours apart read differently."""

    unit: str
    gap: float
    digits: int = 3
    """How many digits of the gap are shown."""
    own_units: bool = False
    """Each interval takes the unit that suits it, as in "every day" and "every week"."""

    @classmethod
    def of_steps(cls, hours: Floats, typical: float) -> Self:
        step = float(hours[-1] - hours[0]) / (len(hours) - 1)
        return cls(_readable_unit(hours[-1], hours[0], step) or natural_unit(typical), step)

    @classmethod
    def of_list(cls, hours: Floats, typical: float) -> Self:
        return cls(natural_unit(typical), float(np.diff(hours, prepend=0).min()), 2, own_units=True)

    @classmethod
    def of_one(cls, hours: float) -> Self:
        return cls(natural_unit(hours), hours, own_units=True)

    def decimals(self, unit: str) -> int:
        return max(self.digits - 1 - decade(self.gap / HOURS_IN[unit]), 0)

    def __call__(self, hours: float) -> str:
        # Nobody says "every 0.006 weeks".
        if not self.own_units and hours > 0.999 * min(self.gap, HOURS_IN[self.unit]):
            return name_interval(hours, self.unit, self.decimals(self.unit))
        unit = _readable_unit(hours, hours) or natural_unit(hours)
        return name_interval(hours, unit, max(self.decimals(unit), 2 - decade(hours / HOURS_IN[unit])))
