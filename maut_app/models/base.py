"""What a model must provide."""

from abc import abstractmethod
from typing import ClassVar

from maut_app.core.attributes import Attribute
from maut_app.core.schema import Value
from maut_app.core.space import DecisionSpace
from maut_app.core.units import Units


class Model(Value):
    """A model's fields are its inputs. Its form and its part of the report are made from them."""

    question: ClassVar[str]
    """What the model decides, as a user would ask it."""
    explanation: ClassVar[str]
    """Why its attributes conflict, in plain words."""
    assumptions: ClassVar[tuple[str, ...]]
    source: ClassVar[str]

    @abstractmethod
    def judged_on(self, units: Units) -> tuple[Attribute, ...]: ...

    @abstractmethod
    def explore(self, units: Units) -> DecisionSpace:
        """The alternatives, their consequences and their front."""


def yearly_cost(units: Units) -> Attribute:
    """Money per unit of time, read as money a year."""
    return Attribute(
        name="cost",
        label="Cost",
        goal="min",
        factor=units.per_year,
        prefix=units.money_prefix,
        period="a year",
    )


def yearly_downtime(units: Units) -> Attribute:
    """The share of time stopped, read as hours a year."""
    hours = units.operating_hours_per_year
    return Attribute(
        name="downtime", label="Downtime", goal="min", factor=hours, unit="hours", period="a year"
    )
