"""Any alternatives on any attributes, given as a table."""

from typing import Literal, Self

import numpy as np
from pydantic import ConfigDict, Field, model_validator

from maut_app.core.alternatives import Alternatives
from maut_app.core.attributes import Attribute
from maut_app.core.errors import suggest
from maut_app.core.quantities import Level
from maut_app.core.schema import Line, Name, Value, refuse, refuse_repeats
from maut_app.core.space import DecisionSpace, listed_space
from maut_app.core.units import Units
from maut_app.models.base import Model

MOST_ALTERNATIVES = 100_000
MOST_ATTRIBUTES = 50


class TableAttribute(Value):
    """A column of the table."""

    name: Name = Field(description="What is measured.")
    goal: Literal["min", "max"] = Field(description="Whether less or more is better.")
    unit: Line = Field("", description="Shown after each amount.")


class TableAlternative(Value):
    """A row of the table."""

    name: Name = Field(description="What it is called.")
    consequences: dict[str, Level] = Field(description="A number for each attribute.")


class TableModel(Model):
    """Alternatives whose consequences are already known."""

    model_config = ConfigDict(title="Table of alternatives")
    question = "Which alternative should we choose?"
    explanation = "Each alternative is strong on some counts and weak on others."
    assumptions = ("The table's figures are taken as given.",)
    source = "The consequences were entered by the study's author."

    kind: Literal["table"]
    attributes: tuple[TableAttribute, ...] = Field(
        min_length=1, max_length=MOST_ATTRIBUTES, description="What the alternatives are judged on."
    )
    alternatives: tuple[TableAlternative, ...] = Field(
        min_length=1, max_length=MOST_ALTERNATIVES, description="What there is to choose from."
    )

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        names = dict.fromkeys(each.name for each in self.attributes).keys()
        refuse_repeats("attributes", (each.name for each in self.attributes))
        refuse_repeats("alternatives", (each.name for each in self.alternatives))
        for position, alternative in enumerate(self.alternatives):
            for name in sorted(alternative.consequences.keys() ^ names):
                cure = (
                    "Is missing. Give a number."
                    if name in names
                    else f"No such attribute. {suggest(name, names)}"
                )
                refuse(("alternatives", position, "consequences", name), cure)
        return self

    def judged_on(self, units: Units) -> tuple[Attribute, ...]:
        return tuple(
            Attribute(name=each.name, label=each.name, goal=each.goal, unit=each.unit)
            for each in self.attributes
        )

    def explore(self, units: Units) -> DecisionSpace:
        rows = self.alternatives
        levels = {
            each.name: np.array([row.consequences[each.name] for row in rows]) for each in self.attributes
        }
        return listed_space(
            "alternative", self.judged_on(units), Alternatives({}, levels, lambda row: rows[row].name)
        )
