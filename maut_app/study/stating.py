"""Preferences stated by an analyst, within a study."""

from typing import Any

from maut_app.core.attributes import Attribute, Range
from maut_app.core.errors import Problem, StudyError
from maut_app.core.language import tr
from maut_app.core.space import DecisionSpace
from maut_app.study.schema import DecisionMaker, Study
from maut_app.study.solving import space_of
from maut_app.utility.curves import Curve, LinearCurve, PointsCurve
from maut_app.utility.stated import Stated


def with_stated_preferences(study: Study, name: str) -> Study:
    """`name` has stated preferences on the present ranges: their old ones carried over, or neutral ones."""
    space = space_of(study)
    person = study.person(name) or DecisionMaker.parse({"name": name})
    curves: dict[str, Curve] = {each.name: LinearCurve(shape="linear") for each in space.attributes}
    constants = {name: (name in space.ranges) / max(len(space.ranges), 1) for name in curves}
    ranges = {
        each.name: space.ranges.get(each.name) or _up_to_its_level(space, each) for each in space.attributes
    }
    if old := person.stated:
        curves, constants = dict(old.utilities), old.scaling_constants
        for key, then in old.ranges_given(space.ranges).items():
            if isinstance(curve := curves[key], PointsCurve):
                points = tuple((ranges[key].level(then.position(level)), u) for level, u in curve.points)
                curves[key] = curve.edit(points=points)
    stated = Stated(utilities=curves, scaling_constants=constants, ranges=ranges)
    return study.with_person(person.starting_over(stated=stated))


def _up_to_its_level(space: DecisionSpace, attribute: Attribute) -> Range:
    """A nominal range for an attribute on which the whole front is alike."""
    level, _ = space.extremes[attribute.name]
    return Range(best=level, worst=level - attribute.sign * (abs(level) or 1.0))


def restated(study: Study, name: str, key: str, values: dict[str, Any]) -> Study:
    """With one key of a person's stated preferences replaced. An error's places lie inside `values`."""
    person = study.person(name)
    if not (person and person.stated):
        raise StudyError(tr("{name} has no stated preferences.", name=name))
    try:
        stated = person.stated.edit(**{key: values})
        study = study.with_person(person.edit(stated=stated))
        stated.utility(stated.ranges_given(space_of(study).ranges))
    except StudyError as error:
        inner = [
            Problem(each.place[each.place.index(key) + 1 :] if key in each.place else (), each.message)
            for each in error.problems
        ]
        raise StudyError(inner) from None
    return study
