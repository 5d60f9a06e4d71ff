"""Bellman–Zadeh goals: ramps on consequences, and how their degrees combine. After Carvalho (2012)."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from maut_app.core.arrays import Floats
from maut_app.core.attributes import Attribute
from maut_app.core.errors import suggest
from maut_app.core.language import tr
from maut_app.core.numbers import listed
from maut_app.core.quantities import SMALLEST, Level, Quantity
from maut_app.core.schema import Name, Value, refuse
from maut_app.core.space import NEGLIGIBLE, DecisionSpace

Aggregation = Literal["min", "weighted_sum", "weighted_min"]


class Goal(Value):
    """A goal or a soft constraint. It is met by degrees, in a straight line between two levels."""

    consequence: Name = Field(description="What it is about, such as cost.")
    fully_met: Level = Field(title="Fully met at", description="Nothing better than this counts for more.")
    not_met: Level = Field(title="Not met at", description="This, or anything worse, scores nothing.")
    weight: Annotated[float, Quantity(least=SMALLEST, may_be_uncertain=False)] = Field(
        1.0, description="Its say, where the goals are weighted. Weights are divided by their sum."
    )

    @model_validator(mode="after")
    def _is_a_ramp(self) -> Self:
        if self.fully_met == self.not_met:
            refuse("not_met", tr("Is the same as the level that fully meets the goal. Give a worse one."))
        return self

    def progress(self, level: Floats) -> Floats:
        """The degree before it is held between 0 and 1, so that a search can tell how near a miss is."""
        with np.errstate(over="ignore"):
            return np.clip((level - self.not_met) / (self.fully_met - self.not_met), -1e6, 1e6)


class Satisfaction(Value):
    """Goals, which rank the alternatives by how well they are met."""

    aggregation: Aggregation = Field("min", description="How the goals' degrees become one.")
    measure: Literal["possibility", "necessity"] = Field(
        "possibility", description="With fuzzy inputs: whether a goal could be met, or is sure to be."
    )
    goals: tuple[Goal, ...] = Field(min_length=1, max_length=50, description="What is wanted.")

    @property
    def weights(self) -> Floats:
        weights = np.array([goal.weight for goal in self.goals])
        return np.asarray(weights / weights.sum())

    def combine(self, degrees: Floats) -> Floats:
        """One row a goal (5.13 to 5.16)."""
        if self.aggregation == "weighted_sum":
            return np.minimum(self.weights @ degrees, 1.0)
        return np.asarray(
            (degrees if self.aggregation == "min" else degrees ** self.weights[:, None]).min(axis=0)
        )

    def check(self, aims: Sequence[Attribute], overlapping: Sequence[str]) -> None:
        """Against the consequences of the study's model."""
        known, used = {aim.name: aim for aim in aims}, set()
        for position, goal in enumerate(self.goals):
            place = ("satisfaction", "goals", position)
            if (aim := known.get(goal.consequence)) is None:
                cure = f"{suggest(goal.consequence, known)} {tr('Or remove this goal.')}"
                refuse((*place, "consequence"), f"{tr('The model has no such consequence.')} {cure}")
            if aim.sign * (goal.fully_met - goal.not_met) < 0:
                refuse(
                    (*place, "not_met"),
                    tr("Must be higher than the level that fully meets the goal. Are they swapped?")
                    if aim.goal == "min"
                    else tr("Must be lower than the level that fully meets the goal. Are they swapped?"),
                )
            used |= {aim.name} & set(overlapping)
            if len(used) > 1:
                nouns = listed([known[name].noun for name in overlapping if name in used])
                refuse(
                    (*place, "consequence"),
                    tr(
                        "Goals on {attributes} would count one thing twice. Keep one of them.",
                        attributes=nouns,
                    ),
                )


def suggested_goal(aim: Attribute, levels: Mapping[str, Floats]) -> Goal:
    """From the best of `levels` to just past the worst, so that no alternative of the front scores zero."""
    gains = aim.sign * levels[aim.name]
    best = float(gains.max())
    reach = best - float(gains.min())
    if reach <= NEGLIGIBLE * abs(best):
        reach = abs(best) / 10 or 1.0
    digits = 1 - int(np.floor(np.log10(reach * aim.factor)))
    met, unmet = (
        round(aim.sign * gain * aim.factor, digits) / aim.factor for gain in (best, best - 1.1 * reach)
    )
    return Goal(consequence=aim.name, fully_met=met, not_met=unmet)


def suggested_goals(space: DecisionSpace) -> Satisfaction:
    return Satisfaction(goals=tuple(suggested_goal(each, space.front.levels) for each in space.attributes))
