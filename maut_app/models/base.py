"""What a model must provide."""

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, ClassVar

from maut_app.core.alternatives import Alternatives
from maut_app.core.arrays import Floats
from maut_app.core.attributes import Attribute
from maut_app.core.continuum import Continuum
from maut_app.core.language import tr
from maut_app.core.numbers import decade
from maut_app.core.schema import Value
from maut_app.core.space import DecisionSpace
from maut_app.core.units import A_YEAR, Units, unit_word


class Model(Value):
    """A model's fields are its inputs. Its form and its part of the report are made from them."""

    question: ClassVar[str]
    """What the model decides, as a user would ask it."""
    explanation: ClassVar[str]
    """Why its attributes conflict, in plain words."""
    assumptions: ClassVar[tuple[str, ...]]
    source: ClassVar[str]
    overlapping: ClassVar[tuple[str, ...]] = ()
    """Aims that measure much the same, so that only one of them may have a goal."""
    taken_as_given: ClassVar[str] = ""
    """Why robustness does not vary its inputs, if it does not."""

    @property
    def unready(self) -> str:
        """Why a long search must come before any ranking, if one must. `explore` never starts it."""
        return ""

    def prepared(self) -> "tuple[Model, tuple[str, ...]]":
        """With that search done and its result kept, and any warnings about it."""
        return self, ()

    @abstractmethod
    def judged_on(self, units: Units) -> tuple[Attribute, ...]: ...

    @abstractmethod
    def explore(self, units: Units) -> DecisionSpace:
        """The alternatives, their consequences and their front."""

    def broadcast(self, alternatives: Alternatives, units: Units) -> Mapping[str, Floats] | None:
        """The levels of m alternatives, as (n, m) arrays where inputs have been replaced by (n, 1) arrays.

        Optional. Without it, robustness explores the model once for each case, and tries fewer cases.
        """
        return None

    def aims(self, units: Units) -> tuple[Attribute, ...]:
        """What a goal may be about."""
        return self.judged_on(units)

    def cuts(self, alternatives: Alternatives, alpha: Floats) -> Mapping[str, tuple[Floats, Floats]] | None:
        """The ends of each aim's α-cut, where consequences are fuzzy. `alpha` broadcasts against them."""
        return None

    def continuum(self, space: DecisionSpace, units: Units) -> Continuum | None:
        """What may be chosen between the candidates."""
        axis = space.axis
        return Continuum(axis.of(axis.sweep), axis.evaluate) if axis and axis.continuous else None

    def own_results(self, units: Units) -> dict[str, Any]:
        """Its own keys of `solve --json`."""
        return {}


def yearly_cost(units: Units) -> Attribute:
    """Money per unit of time, read as money a year."""
    return Attribute(
        name="cost",
        label=tr("Cost"),
        goal="min",
        factor=units.per_year,
        prefix=units.money_prefix,
        period=A_YEAR,
    )


@dataclass(frozen=True, kw_only=True)
class _Chance(Attribute):
    """Takes more decimals near 100%, so that a risk does not read as a certainty."""

    def number(self, level: float, *, trim: bool = False) -> str:
        risk = (1 - level) * self.factor
        needed = -decade(risk) if 1e-9 < risk < 1 else 0
        if needed <= (self.decimals or 0):
            return super().number(level, trim=trim)
        return replace(self, decimals=needed).number(level, trim=trim)


def reliability() -> Attribute:
    """The chance of getting through one interval, read as a percentage."""
    return _Chance(name="reliability", label=tr("Reliability"), goal="max", factor=100, unit="%")


def yearly_downtime(units: Units) -> Attribute:
    """The share of time stopped, read as hours a year."""
    hours = units.operating_hours_per_year
    return Attribute(
        name="downtime", label=tr("Downtime"), goal="min", factor=hours, unit=unit_word("hour"), period=A_YEAR
    )
