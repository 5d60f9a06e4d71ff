"""What alternatives are measured on, and how those amounts read."""

from dataclasses import dataclass, replace
from typing import Literal, Self

from pydantic import Field, model_validator

from maut_app.core.arrays import Floats
from maut_app.core.language import tr
from maut_app.core.numbers import decade, fixed, significant
from maut_app.core.quantities import Level
from maut_app.core.schema import Value, refuse
from maut_app.core.units import singular


def verdict_key(name: str) -> str:
    """An attribute's key among the independence verdicts, where "additive" is the verdict on them all."""
    mark = " (attribute)"
    return name + mark if name.replace(mark, "") == "additive" else name


class Range(Value):
    """The span of an attribute that preferences refer to."""

    best: Level = Field(description="The level whose utility is 1.")
    worst: Level = Field(description="The level whose utility is 0.")

    @model_validator(mode="after")
    def _has_width(self) -> Self:
        if self.best == self.worst:
            refuse("worst", tr("Is the same as the best level. A range needs two different levels."))
        return self

    @property
    def span(self) -> float:
        return abs(self.best - self.worst)

    def scale(self, level: Floats) -> Floats:
        """0 at the worst level and 1 at the best."""
        return (level - self.worst) / (self.best - self.worst)

    def position(self, level: float) -> float:
        return (level - self.worst) / (self.best - self.worst)

    def level(self, position: float) -> float:
        return self.worst + position * (self.best - self.worst)


@dataclass(frozen=True, kw_only=True)
class Measure:
    """A number that a model gives for each alternative."""

    name: str
    label: str
    factor: float = 1.0
    """Human units in one of the model's."""
    prefix: str = ""
    unit: str = ""
    period: str = ""
    """Such as "a year"."""
    decimals: int | None = None
    """The places that tell alternatives apart; None gives three significant digits."""
    given_decimals: int | None = None
    """The places of figures that the user typed, which are shown neither rounded nor padded further."""

    @property
    def noun(self) -> str:
        """The label inside a sentence. Acronyms keep their capitals."""
        return self.label[0].lower() + self.label[1:] if self.label[1:2].islower() else self.label

    @property
    def full_unit(self) -> str:
        return " ".join(filter(None, (self.prefix.strip(), self.unit, self.period)))

    @property
    def heading(self) -> str:
        if not (self.prefix or self.unit):
            return f"{self.label} {self.period}".strip()
        return f"{self.label} ({self.full_unit})"

    def number(self, level: float, *, trim: bool = False) -> str:
        amount = level * self.factor
        if self.given_decimals is not None and round(amount, self.given_decimals) == amount:
            return fixed(amount, self.given_decimals, trim=trim)
        if self.decimals is None:
            return significant(amount)
        text = fixed(amount, self.decimals, trim=trim)
        # Money has no decimals or at least two.
        return fixed(round(amount, 1), 2) if self.prefix and self.decimals == 1 else text

    def amount(self, level: float) -> str:
        """Such as "R$ 50,700" or "334 hours"."""
        gap = "" if self.unit in ("", "%") else " "
        number = self.number(level, trim=not self.prefix)
        unit = singular(self.unit) if number == "1" else self.unit
        return f"{self.prefix}{number}{gap}{unit}"

    def difference(self, change: float) -> str:
        """Between two percentages it is in points, since "8% less" would be misread."""
        if self.unit != "%":
            return self.show(change)
        return tr("{number} points", number=self.number(change, trim=True))

    def show(self, level: float) -> str:
        """Such as "R$ 50,700 a year"."""
        return f"{self.amount(level)} {self.period}".strip()


@dataclass(frozen=True, kw_only=True)
class Attribute(Measure):
    """A measure that the decision is judged on."""

    goal: Literal["min", "max"]

    @property
    def sign(self) -> float:
        """Multiplied by this, more is better."""
        return 1.0 if self.goal == "max" else -1.0

    def readable_over(self, best: float, worst: float) -> Self:
        """With the decimals that give a hundred steps or more from best to worst."""
        span, smaller = abs(best - worst) * self.factor, min(abs(best), abs(worst)) * self.factor
        if span == 0:
            return replace(self, decimals=3 - decade(smaller) if smaller else 0)
        return replace(self, decimals=2 - decade(min(span, max(smaller, span / 100)) if smaller else span))
