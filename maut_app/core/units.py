"""The study's units, and the human units that its quantities are shown and typed in."""

import math
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from maut_app.core.fields import Labels
from maut_app.core.language import tr
from maut_app.core.numbers import currency_symbol, money_prefix, significant
from maut_app.core.quantities import Dimension, Quantity
from maut_app.core.schema import Line, Value

HOURS_IN = {"minute": 1 / 60, "hour": 1.0, "day": 24.0, "week": 168.0, "month": 730.0, "year": 8760.0}

_WORDS = {
    "minute": (tr("minute"), tr("minutes"), tr("a minute")),
    "hour": (tr("hour"), tr("hours"), tr("an hour")),
    "day": (tr("day"), tr("days"), tr("a day")),
    "week": (tr("week"), tr("weeks"), tr("a week")),
    "month": (tr("month"), tr("months"), tr("a month")),
    "year": (tr("year"), tr("years"), tr("a year")),
}


def unit_word(unit: str, number: str = "") -> str:
    """A key of `HOURS_IN` as the word that follows `number`."""
    return _WORDS[unit][number != "1"]


def with_unit(number: str, unit: str) -> str:
    """Such as "16 hours"."""
    return f"{number} {unit_word(unit, number)}"


def per(unit: str) -> str:
    """What follows a rate, such as "an hour"."""
    return _WORDS[unit][2]


def singular(label: str) -> str:
    """Of a unit of time in words. Any other label stays as it is."""
    return next((one for one, many, _ in _WORDS.values() if many == label), label)


A_YEAR = per("year")
_TIMES = Labels(**{unit: unit_word(unit).capitalize() for unit in HOURS_IN if unit != "minute"})


@dataclass(frozen=True)
class HumanUnit:
    label: str
    size: float
    """One of this unit, in the study's own units."""
    period: str = ""
    """The key of `HOURS_IN` that it is made from."""


class Units(Value):
    """What the numbers in a study are counted in."""

    time: Annotated[Literal["hour", "day", "week", "month", "year"], _TIMES] = Field(
        "hour", description="The unit of every time and rate. A month is 730 hours, a year 8,760."
    )
    currency: Line | None = Field(None, description="A code such as BRL, EUR or USD, or any symbol.")
    operating_hours_per_year: Annotated[float, Quantity(least=1, most=8784, may_be_uncertain=False)] = Field(
        8760.0,
        title="Operating hours a year",
        description="Turns rates into yearly amounts. Times are operating time; 8760 is round the clock.",
    )

    @property
    def hours(self) -> float:
        """Hours in one unit of time."""
        return HOURS_IN[self.time]

    @property
    def per_year(self) -> float:
        """Units of operating time in a year."""
        return self.operating_hours_per_year / self.hours

    @property
    def money_prefix(self) -> str:
        return money_prefix(self.currency)

    def choices(self, dimension: Dimension) -> list[HumanUnit]:
        """The units in which a person may give a quantity."""
        spans = {name: hours / self.hours for name, hours in HOURS_IN.items()}
        # "A year" of a rate must be the year that results are given in.
        periods = {name: span for name, span in spans.items() if name != "minute"} | {"year": self.per_year}

        def each(period: str) -> str:
            word = unit_word(period, "1")
            if self.operating_hours_per_year < HOURS_IN["year"] and period != "year":
                return tr("per operating {period}", period=word)
            return tr("per {period}", period=word)

        match dimension:
            case "time":
                return [HumanUnit(unit_word(name), span, name) for name, span in spans.items()]
            case "rate":
                return [HumanUnit(each(name), 1 / span, name) for name, span in periods.items()]
            case "rate_growth":
                return [
                    HumanUnit(tr("per {period}", period=f"{unit_word(name, '1')}²"), 1 / span**2, name)
                    for name, span in periods.items()
                ]
            case "probability":
                return [HumanUnit("%", 0.01)]
            case "money":
                return [HumanUnit(currency_symbol(self.currency), 1.0)]
        return [HumanUnit("", 1.0)]

    def best_unit(self, value: float, dimension: Dimension) -> HumanUnit:
        """The unit in which `value` takes the fewest digits."""

        if value == 0 and dimension == "time":
            return next(unit for unit in self.choices(dimension) if unit.period == "hour")

        def awkwardness(unit: HumanUnit) -> tuple[int, bool, bool]:
            digits = len(significant(value / unit.size, 7, group=False))
            # 0.1 an hour is 73 a month only by chance.
            digits += unit.period == "month" and unit.size != 1
            digits += unit.period == "minute" and value / unit.size > 180
            return (
                digits + 3 * (0 < value / unit.size < 0.1),
                unit.size != 1,
                not math.isclose(value, unit.size),
            )

        return min(self.choices(dimension), key=awkwardness)

    def show(self, value: float, dimension: Dimension) -> str:
        """An input with its unit, such as "21 minutes"."""
        if dimension == "money":
            return self.money_prefix + significant(value, 6)
        return self.in_unit(value, self.best_unit(value, dimension), dimension)

    @staticmethod
    def in_unit(value: float, unit: HumanUnit, dimension: Dimension, digits: int = 6) -> str:
        number = significant(value / unit.size, digits)
        label = singular(unit.label) if number == "1" else unit.label
        return f"{number}{'' if dimension == 'probability' else ' '}{label}".strip()
