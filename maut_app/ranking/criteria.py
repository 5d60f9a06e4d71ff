"""PROMETHEE's settings: a weight and a preference function for each attribute."""

import math
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from maut_app.core.arrays import Floats
from maut_app.core.language import tr
from maut_app.core.numbers import listed
from maut_app.core.quantities import Quantity
from maut_app.core.schema import Value, refuse
from maut_app.core.space import DecisionSpace

Function = Literal["usual", "u_shape", "v_shape", "level", "linear", "gaussian"]
THRESHOLDS: dict[Function, tuple[str, ...]] = {
    "usual": (),
    "u_shape": ("q",),
    "v_shape": ("p",),
    "level": ("q", "p"),
    "linear": ("q", "p"),
    "gaussian": ("s",),
}
SUGGESTED_SHARES = {"q": 0.05, "p": 0.5, "s": 0.25}
"""Of the attribute's range."""

_Amount = Annotated[float, Quantity(most=1e100, may_be_uncertain=False)]


class Criterion(Value):
    """How differences on one attribute count. Thresholds are in the attribute's own unit."""

    weight: _Amount = Field(description="Its say in the ranking. Weights are divided by their sum.")
    function: Function = Field(description="How a difference becomes a preference.")
    q: _Amount | None = Field(
        None, title="Ignore up to", description="A difference this small counts for nothing."
    )
    p: _Amount | None = Field(
        None, title="Decisive from", description="A difference this large counts in full."
    )
    s: _Amount | None = Field(None, title="Turning point", description="A difference this large counts 39%.")

    @model_validator(mode="after")
    def _has_its_thresholds(self) -> Self:
        needed = THRESHOLDS[self.function]
        for name in needed:
            if getattr(self, name) is None:
                refuse(
                    name,
                    tr(
                        "Is missing. The {function} function needs {needed}.",
                        function=self.function,
                        needed=listed(needed),
                    ),
                )
            if name != "q" and getattr(self, name) == 0:
                refuse(name, tr("Must be more than zero."))
        if len(needed) == 2 and self.threshold("p") <= self.threshold("q"):
            refuse(
                "p",
                tr(
                    "Must be larger than the difference that is ignored (q). For one jump, use the U-shape "
                    "(u_shape)."
                ),
            )
        return self

    def threshold(self, name: str) -> float:
        """Zero where the function has no such threshold."""
        return float(getattr(self, name)) if name in THRESHOLDS[self.function] else 0.0

    def preference(self, difference: Floats) -> Floats:
        """P(d), from 0 to 1, for an advantage d."""
        q, p = self.threshold("q"), self.threshold("p")
        match self.function:
            case "usual" | "u_shape":
                return np.where(difference > q, 1.0, 0.0)
            case "level":
                return np.where(difference > p, 1.0, np.where(difference > q, 0.5, 0.0))
            case "v_shape" | "linear":
                return np.asarray(np.clip(difference - q, 0.0, p - q) / (p - q))
            case "gaussian":
                s = self.threshold("s")
                return -np.expm1(-0.5 * (np.clip(difference, 0.0, 40 * s) / s) ** 2)


class PrometheeSettings(Value):
    """Settings for PROMETHEE, which ranks by comparing every pair of candidates."""

    criteria: dict[str, Criterion] = Field(description="A criterion for each attribute that is to count.")

    @model_validator(mode="after")
    def _something_counts(self) -> Self:
        if not any(criterion.weight for criterion in self.criteria.values()):
            refuse("criteria", tr("Every weight is zero. Give at least one criterion a weight above zero."))
        return self

    @property
    def weights(self) -> dict[str, float]:
        total = math.fsum(criterion.weight for criterion in self.criteria.values())
        return {name: criterion.weight / total for name, criterion in self.criteria.items()}

    def with_share(self, name: str, share: float) -> Self:
        """With that share of the total weight on one criterion.

        The others keep their proportions, or share the rest evenly if none of them has any weight.
        """
        total = sum(criterion.weight for criterion in self.criteria.values())
        others = {key: each.weight for key, each in self.criteria.items() if key != name}
        if not any(others.values()):
            others = dict.fromkeys(others, 1.0)
        rest = sum(others.values())
        shares = {key: (1 - share) * weight / rest for key, weight in others.items()}
        shares[name] = share if others else 1.0
        # Twelve digits turn 1 − 0.55 into 0.45.
        weights = {key: float(f"{each * min(total, 1e100):.12g}") for key, each in shares.items()}
        return self.edit(
            criteria={key: each.edit(weight=weights[key]) for key, each in self.criteria.items()}
        )


def suggested_criterion(space: DecisionSpace, name: str, function: Function, weight: float) -> Criterion:
    """Thresholds as fixed shares of the attribute's range."""
    best, worst = space.extremes[name]
    span = abs(best - worst) or float(np.ptp(space.candidates.levels[name])) or abs(best) or 1.0
    thresholds = {key: SUGGESTED_SHARES[key] * max(span, 1e-100) for key in THRESHOLDS[function]}
    return Criterion(weight=weight, function=function, **thresholds)


def suggested_settings(space: DecisionSpace) -> PrometheeSettings:
    """Equal weights and the linear function."""
    weight = 1 / len(space.attributes)
    names = (attribute.name for attribute in space.attributes)
    return PrometheeSettings(
        criteria={name: suggested_criterion(space, name, "linear", weight) for name in names}
    )
