"""The intervals that a model may choose from, and their names."""

import math
from collections.abc import Iterator
from itertools import count
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from maut_app.core.arrays import Floats
from maut_app.core.fields import ADVANCED
from maut_app.core.numbers import decade, fixed
from maut_app.core.quantities import ExactDuration
from maut_app.core.schema import Value, refuse
from maut_app.core.units import HOURS_IN

MOST_CANDIDATES = 100_000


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
    values: Annotated[tuple[ExactDuration, ...], Field(max_length=MOST_CANDIDATES)] | None = Field(
        None,
        title="Only these",
        description="A list, such as 1; 2; 4 weeks, in place of the limits and the step.",
        json_schema_extra=ADVANCED,
    )

    @model_validator(mode="after")
    def _describes_candidates(self) -> Self:
        if self.values is not None:
            if (self.min, self.max, self.step) != (None, None, None):
                refuse(
                    "values", "Give either this list, or the shortest and longest interval. Clear the other."
                )
            if len(set(self.values)) < max(len(self.values), 2):
                refuse("values", "List at least two intervals, and each only once.")
        elif self.min is None or self.max is None:
            refuse(
                "min" if self.min is None else "max", "Is missing. Give both limits, or a list of intervals."
            )
        elif self.max <= self.min:
            refuse("max", "Must be longer than the shortest interval (min). Are the two swapped?")
        elif self.step is not None and self.count < 2:
            refuse("step", "Leaves only one interval. Use a smaller step or wider limits.")
        elif self.count > MOST_CANDIDATES:
            refuse(
                "step",
                f"Gives {self.count:,} candidates, and the limit is {MOST_CANDIDATES:,}. "
                "Use a larger step, or none to allow any interval.",
            )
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

    yield from ladder("week", widest_hours / HOURS_IN["week"], 1)
    yield from ladder("day", min(widest_hours / HOURS_IN["day"], 5), 1)
    yield from ladder("hour", min(widest_hours, 10), 0)


def natural_unit(hours: float) -> str:
    """The unit in which people would say an interval of about this length."""
    return "hour" if hours < 72 else "day" if hours < 70 * 24 else "week"


def whole_unit(*hours: float) -> str | None:
    """The largest unit of which all these lengths are whole numbers."""
    for unit, size in reversed(HOURS_IN.items()):
        if all(math.isclose(length / size, round(length / size), rel_tol=1e-7) for length in hours):
            return unit
    return None


def name_interval(hours: float, unit: str, decimals: int) -> str:
    """Such as "every 16 hours" or "every week", with two significant digits at least."""
    length = hours / HOURS_IN[unit]
    number = fixed(length, max(decimals, 1 - decade(length)), trim=True)
    return f"every {unit}" if number == "1" else f"every {number} {unit}s"
