"""Preferences that an analyst states directly, in place of an interview."""

from collections.abc import Mapping, Sequence
from typing import Self

from pydantic import Field, model_validator

from maut_app.core.attributes import Attribute, Range
from maut_app.core.errors import Place, Problem, StudyError
from maut_app.core.language import tr
from maut_app.core.numbers import significant
from maut_app.core.quantities import Probability
from maut_app.core.schema import Value, refuse
from maut_app.utility.curves import Curve, PointsCurve
from maut_app.utility.forms import RANGE_TOLERANCE, Utility, independent


class Stated(Value):
    """Curves and scaling constants, given by an analyst."""

    utilities: dict[str, Curve] = Field(description="A curve for each attribute.")
    scaling_constants: dict[str, Probability] = Field(
        description="One for each attribute. If they do not sum to 1, the form is multilinear."
    )
    ranges: dict[str, Range] | None = Field(
        None, description="What the curves and constants refer to. Without it, the model's present ranges."
    )

    @model_validator(mode="after")
    def _something_matters(self) -> Self:
        constants = list(self.scaling_constants.values())
        if not any(constants):
            refuse(
                "scaling_constants", tr("All are zero. Give at least one attribute a constant above zero.")
            )
        if len(constants) != 2 and sum(k > 1e-9 for k in constants) < 2 and max(constants) < 1:
            refuse(
                "scaling_constants", tr("Only one is above zero. Give one for each attribute, or make it 1.")
            )
        return self

    def check_directions(self, attributes: Sequence[Attribute], place: Place) -> None:
        for attribute in attributes:
            curve = self.utilities[attribute.name]
            if isinstance(curve, PointsCurve) and not curve.rises_towards(attribute.sign):
                refuse(
                    (*place, "utilities", attribute.name, "points"),
                    tr(
                        "A better {attribute} has a lower utility here. Give the best level the highest.",
                        attribute=attribute.noun,
                    ),
                )

    def ranges_given(self, present: Mapping[str, Range]) -> dict[str, Range]:
        """The ranges that these preferences refer to, given the model's present ones."""
        names = list(dict.fromkeys((*present, *self.utilities)))  # The model's order, whatever the file's.
        if self.ranges is not None:
            return {name: self.ranges[name] for name in names}
        own = {
            name: curve.own_range()
            for name, curve in self.utilities.items()
            if isinstance(curve, PointsCurve)
        }
        return {name: span for name in names if (span := own.get(name) or present.get(name))}

    def misfits(self, ranges: Mapping[str, Range]) -> list[Problem]:
        """The curves with a point that `ranges` leave no room for."""
        return [
            Problem(("utilities", name, "points"), message)
            for name, span in ranges.items()
            if isinstance(curve := self.utilities[name], PointsCurve) and (message := _misfit(curve, span))
        ]

    def utility(self, ranges: Mapping[str, Range]) -> Utility:
        if problems := self.misfits(ranges):
            raise StudyError(problems)
        curves = {name: self.utilities[name].over(span) for name, span in ranges.items()}
        return independent(ranges, curves, {name: self.scaling_constants[name] for name in ranges})


def _misfit(curve: PointsCurve, span: Range) -> str | None:
    for level, utility in curve.points:
        z = span.position(level)
        if not 0 < z < 1 and (abs(z - 0.5) > 0.5 + RANGE_TOLERANCE or utility != (z >= 1)):
            point, worst, best = (significant(each, 6) for each in (level, span.worst, span.best))
            return tr(
                "The point at {point} does not fit the range, which runs from utility 0 at {worst} to "
                "utility 1 at {best}. Move the point, or state ranges that hold it.",
                point=point,
                worst=worst,
                best=best,
            )
    return None
