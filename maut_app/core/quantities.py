"""The numeric inputs of a study: what they measure, which values they may take, and their uncertainty."""

import math
from dataclasses import dataclass
from numbers import Real
from typing import Annotated, Any, Literal, Self

from pydantic_core import CoreSchema, core_schema

from maut_app.core.errors import shorten, suggest
from maut_app.core.language import tr
from maut_app.core.numbers import in_locale, percent

Dimension = Literal["number", "money", "time", "rate", "rate_growth", "probability"]

LARGEST = 1e15
SMALLEST = 1e-15
"""Inputs stay between these sizes, so that no product of them overflows."""

ROUGHLY = 0.2
"""How far, either way, a first guess at a range reaches."""

WITHOUT_QUOTES = tr("Write it without quotes, with a decimal point.")
"""A cure for a file, which a form leaves out."""

_SHAPE_SIZES = {"triangular": 3, "trapezoidal": 4}


class Uncertain(float):
    """An input known only roughly. It computes as its nominal value, the middle of its top."""

    points: tuple[float, ...]

    def __new__(cls, points: tuple[float, ...]) -> Self:
        number = super().__new__(cls, (points[1] + points[-2]) / 2)
        number.points = points
        return number

    def __getnewargs__(self) -> tuple[Any]:
        return (self.points,)

    def __eq__(self, other: object) -> bool:
        return self.points == other.points if isinstance(other, Uncertain) else float(self) == other

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = float.__hash__


def describe(value: object) -> str:
    """A wrong value, as its writer would know it."""
    if isinstance(value, str):
        return tr('the text "{text}"', text=shorten(value, 30))
    if isinstance(value, dict | list | tuple):
        return tr("a {…} block") if isinstance(value, dict) else tr("a list")
    if isinstance(value, int) and abs(value) > LARGEST:
        return tr("a huge number")
    return "null" if value is None else shorten(str(value).lower(), 30)


@dataclass(frozen=True)
class Quantity:
    """Annotates a float field. Forms and reports read the dimension; validation reads the rest."""

    dimension: Dimension = "number"
    least: float = 0.0
    most: float = LARGEST
    may_be_uncertain: bool = True

    def __get_pydantic_core_schema__(self, _source: object, _handler: object) -> CoreSchema:
        serializer = core_schema.plain_serializer_function_ser_schema(as_written)
        return core_schema.no_info_plain_validator_function(self.read, serialization=serializer)

    def read(self, value: object) -> float:
        value = as_written(value) if isinstance(value, Uncertain) else value
        if not (isinstance(value, dict) and self.may_be_uncertain and len(value) == 1):
            return self.check(value)
        ((shape, points),) = value.items()
        if (shape := str(shape)) not in _SHAPE_SIZES:
            raise ValueError(
                tr(
                    '"{shape}" is no kind of range. {suggestion}',
                    shape=shorten(shape),
                    suggestion=suggest(shape, _SHAPE_SIZES),
                )
            )
        if not isinstance(points, list | tuple) or len(points) != _SHAPE_SIZES[shape]:
            raise ValueError(
                tr(
                    "A {shape} input needs a list of {count} numbers, lowest first.",
                    shape=shape,
                    count=_SHAPE_SIZES[shape],
                )
            )
        numbers = [self.check(point) for point in points]
        if numbers != sorted(numbers):
            raise ValueError(tr("The low, likely and high values are out of order. Put the lowest first."))
        return Uncertain(tuple(numbers))

    def around(self, value: float) -> Uncertain:
        """A first guess at a range, within what is allowed."""
        low, high = (float(f"{value + side * ROUGHLY * abs(value):.15g}") for side in (-1, 1))
        return Uncertain((max(low, self.least), float(value), min(high, self.most)))

    def check(self, value: object) -> float:
        if isinstance(value, bool) or not isinstance(value, float | int | Real):
            fault = tr("Must be a number, not {given}.", given=describe(value))
            raise ValueError(f"{fault} {WITHOUT_QUOTES}" if isinstance(value, str) else fault)
        if isinstance(value, float) and not math.isfinite(value):
            wrong = "NaN" if math.isnan(value) else tr("infinity")
            raise ValueError(tr("Must be a finite number, not {wrong}. Type the real value.", wrong=wrong))
        number: Any = value
        if not self.least <= number <= self.most:
            raise ValueError(self._refusal(number))
        return float(number) + 0.0  # Turns −0 into 0.

    def _refusal(self, value: float) -> str:
        if self.least == SMALLEST and value <= 0:
            return tr("Must be more than zero.")
        if self.least == 0 and value < 0:
            return tr("Cannot be negative. Give zero or more.")
        least, most = (in_locale(f"{end:g}") for end in (self.least, self.most))
        if self.dimension != "probability":
            return tr("Must be between {least} and {most}.", least=least, most=most)
        shares = tr("{low} to {high}", low=percent(self.least, 0), high=percent(self.most, 0))
        return tr("Must be between {least} and {most} ({shares}).", least=least, most=most, shares=shares)


@dataclass(frozen=True)
class Whole(Quantity):
    """Annotates an int field, such as a count."""

    may_be_uncertain: bool = False

    def check(self, value: object) -> int:
        if not (number := super().check(value)).is_integer():
            raise ValueError(tr("Must be a whole number."))
        return int(number)


def as_written(value: float) -> object:
    """As it stands in the file."""
    if isinstance(value, Uncertain):
        return {"triangular" if len(value.points) == 3 else "trapezoidal": list(value.points)}
    return value


Money = Annotated[float, Quantity("money")]
Duration = Annotated[float, Quantity("time")]
PositiveDuration = Annotated[float, Quantity("time", least=SMALLEST)]
ExactDuration = Annotated[float, Quantity("time", least=SMALLEST, may_be_uncertain=False)]
Probability = Annotated[float, Quantity("probability", most=1, may_be_uncertain=False)]
Level = Annotated[float, Quantity(least=-1e100, most=1e100, may_be_uncertain=False)]
"""An amount of some attribute, in the model's own units."""
UncertainLevel = Annotated[float, Quantity(least=-1e100, most=1e100)]
