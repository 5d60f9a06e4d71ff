"""Hard limits: the worst level of an attribute that may be accepted at all."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from pydantic import Field, model_validator

from maut_app.core.alternatives import Alternative, as_good
from maut_app.core.arrays import Floats, Mask
from maut_app.core.attributes import Attribute
from maut_app.core.errors import suggest
from maut_app.core.language import tr
from maut_app.core.numbers import decade, significant
from maut_app.core.quantities import Level
from maut_app.core.schema import Value, refuse

SIDES = {"max": "at_least", "min": "at_most"}
"""The key that limits an attribute with this goal."""


class Limit(Value):
    """The worst level of one attribute that may be accepted. A level exactly on it is allowed."""

    at_least: Level | None = Field(None, description="For an attribute of which more is better.")
    at_most: Level | None = Field(None, description="For an attribute of which less is better.")

    @model_validator(mode="after")
    def _has_one_side(self) -> Self:
        if (self.at_least is None) == (self.at_most is None):
            refuse((), tr('Give either "at_least" or "at_most".'))
        return self


def check_limits(limits: Mapping[str, Limit], attributes: Sequence[Attribute]) -> None:
    known = {each.name: each for each in attributes}
    for name, limit in limits.items():
        if name not in known:
            refuse(
                ("limits", name),
                tr(
                    "The model has no such attribute. {suggestion} Or remove this hard limit.",
                    suggestion=suggest(name, known),
                ),
            )
        goal = known[name].goal
        if getattr(limit, SIDES[goal]) is None:
            noun = known[name].noun
            fault = (
                tr("A lower {noun} is better, so this would rule out the best.", noun=noun)
                if goal == "min"
                else tr("A higher {noun} is better, so this would rule out the best.", noun=noun)
            )
            cure = tr('Use "{key}", or remove this hard limit.', key=SIDES[goal])
            refuse(("limits", name), f"{fault} {cure}")


@dataclass(frozen=True)
class Bound:
    """A limit with its attribute.

    It only ever cuts off the worse side, so whatever dominates an allowed alternative is allowed too.
    """

    attribute: Attribute
    level: float

    @property
    def side(self) -> str:
        return SIDES[self.attribute.goal]

    @property
    def demand(self) -> str:
        """Such as "at least 95%"."""
        amount = in_full(self.attribute, self.level)
        if self.attribute.goal == "max":
            return tr("at least {amount}", amount=amount)
        return tr("at most {amount}", amount=amount)

    def __str__(self) -> str:
        return tr("{noun} of {demand}", noun=self.attribute.noun, demand=self.demand)

    def margin(self, levels: Mapping[str, Floats]) -> Floats:
        """Negative beyond the limit."""
        return self.attribute.sign * (levels[self.attribute.name] - self.level)

    def allows(self, levels: Mapping[str, Floats] | Mapping[str, float]) -> Mask:
        """Rounding error breaks no limit."""
        sign = self.attribute.sign
        return as_good(sign * np.asarray(levels[self.attribute.name]), np.asarray(sign * self.level))

    def holds_back(self, alternative: Alternative) -> bool:
        return math.isclose(alternative.levels[self.attribute.name], self.level)


def bounds_of(attributes: Sequence[Attribute], limits: Sequence[Limit | None]) -> tuple[Bound, ...]:
    return tuple(
        Bound(each, getattr(limit, SIDES[each.goal]))
        for each, limit in zip(attributes, limits, strict=True)
        if limit
    )


def within(bounds: Sequence[Bound], levels: Mapping[str, Floats]) -> Mask:
    allowed = np.ones(np.shape(next(iter(levels.values()))), dtype=np.bool_)
    for bound in bounds:
        allowed = allowed & bound.allows(levels)
    return allowed


def in_full(attribute: Attribute, level: float) -> str:
    """With the digits that someone typed, however few tell the alternatives apart."""
    gap = "" if attribute.unit in ("", "%") else " "
    number = significant(level * attribute.factor, 7)
    return f"{attribute.prefix}{number}{gap}{attribute.unit} {attribute.period}".strip()


def rounded_to_worse(attribute: Attribute, level: float) -> str:
    """To five digits, so that `level` meets a limit typed as it reads."""
    gain = attribute.sign * level * attribute.factor
    step = 10.0 ** max(decade(gain) - 4, -40)
    return in_full(attribute, attribute.sign * math.floor(round(gain / step, 8)) * step / attribute.factor)
