"""The study: an immutable value that holds everything needed to rebuild a decision."""

from collections.abc import Collection, Sequence
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from maut_app.core.attributes import Attribute, Range
from maut_app.core.errors import Place, suggest
from maut_app.core.inputs import Scenario
from maut_app.core.language import tr
from maut_app.core.limits import Limit, check_limits
from maut_app.core.quantities import describe
from maut_app.core.schema import Line, Name, Value, refuse, refuse_repeats
from maut_app.core.units import Units
from maut_app.interview.record import InterviewRecord
from maut_app.models.registry import AnyModel
from maut_app.ranking.criteria import PrometheeSettings
from maut_app.ranking.goals import Satisfaction
from maut_app.ranking.group import Weight, Weights
from maut_app.study.report_options import ReportOptions
from maut_app.study.set_aside import SetAside
from maut_app.study.sources import Source
from maut_app.utility.stated import Stated

FORMAT = 1
MOST_DECISION_MAKERS = 100


class Preferences(Value):
    """Either stated preferences or an interview."""

    stated: Stated | None = Field(None, description="Curves and constants given directly.")
    interview: InterviewRecord | None = Field(None, description="Written by the interview.")

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if self.stated and self.interview:
            refuse("stated", tr('Cannot stand beside "interview". Remove one of the two.'))
        return self


class DecisionMaker(Preferences):
    """A person whose preferences rank the alternatives."""

    name: Name = Field(description="A name or a role.")
    weight: Weight | None = Field(None, description="Their say in the group's choice. Without it, 1.")
    promethee_weights: Weights | None = Field(
        None, description="Their own weight for each PROMETHEE criterion, for the group's net flows."
    )
    earlier: tuple[Preferences, ...] = Field(
        (), max_length=1000, description="Preferences that newer ones replaced. They are kept, and not used."
    )

    def starting_over(self, stated: Stated | None = None, interview: InterviewRecord | None = None) -> Self:
        """With new preferences, and the present ones set aside."""
        worth_keeping = self.stated or (self.interview and self.interview.log)
        replaced = (Preferences(stated=self.stated, interview=self.interview),) if worth_keeping else ()
        return self.edit(stated=stated, interview=interview, earlier=self.earlier + replaced)


class Study(Value):
    """A whole study."""

    format: Literal[1] = Field(description="The version of the file format.")
    title: Line = Field("", description="Names the study in the window and the report.")
    units: Units = Field(default_factory=Units, description="What the numbers are counted in.")
    model: AnyModel = Field(description="The equipment and the alternatives.")
    limits: dict[str, Limit] | None = Field(
        None, description="Hard limits. What breaks one is ruled out before ranges, interview and ranking."
    )
    decision_makers: tuple[DecisionMaker, ...] = Field(
        (), max_length=MOST_DECISION_MAKERS, fail_fast=True, description="The people whose preferences count."
    )
    promethee: PrometheeSettings | None = Field(None, description="Turns on the second ranking.")
    satisfaction: Satisfaction | None = Field(None, title="Goals", description="Turns on the third ranking.")
    report: ReportOptions | None = Field(None, description="What the report adds and leaves out.")
    sources: tuple[Source, ...] | None = Field(
        None, max_length=1000, description="Where the inputs that were estimated from data came from."
    )
    earlier: tuple[SetAside, ...] | None = Field(
        None,
        max_length=1000,
        description="Settings for attributes since changed. They are kept, and not used.",
    )
    scenarios: tuple[Scenario, ...] | None = Field(
        None, max_length=50, description="Named what-ifs, under which the recommendation is tried."
    )

    @model_validator(mode="before")
    @classmethod
    def _format_is_known(cls, data: Any) -> Any:
        """Comes first: a newer file's unknown fields are not its writer's mistakes."""
        if not isinstance(data, dict):
            refuse((), tr('This is not a study. A study is a {…} block with "format" and "model".'))
        version = data.get("format")
        if "format" in data and (isinstance(version, bool) or version != FORMAT):
            if isinstance(version, int) and version > FORMAT:
                refuse(
                    "format",
                    tr(
                        "This study has the newer format {given}, and this version reads format "
                        "{format}. Update MAUT Workbench to open it.",
                        given=describe(version),
                        format=FORMAT,
                    ),
                )
            refuse(
                "format",
                tr("Must be the number {format}, not {given}.", format=FORMAT, given=describe(version)),
            )
        return data

    @model_validator(mode="after")
    def _preferences_fit_the_model(self) -> Self:
        attributes = self.model.judged_on(self.units)
        refuse_repeats(("decision_makers",), [person.name for person in self.decision_makers])
        check_limits(self.limits or {}, attributes)
        refuse_repeats(("scenarios",), [scenario.name for scenario in self.scenarios or ()])
        if self.satisfaction:
            self.satisfaction.check(self.model.aims(self.units), self.model.overlapping)
        if self.promethee:
            _check_names(self.promethee.criteria, attributes, ("promethee", "criteria"), all_needed=False)
        for position, person in enumerate(self.decision_makers):
            if stated := person.stated:
                place = ("decision_makers", position, "stated")
                _check_names(stated.utilities, attributes, (*place, "utilities"))
                _check_names(stated.scaling_constants, attributes, (*place, "scaling_constants"))
                stated.check_directions(attributes, place)
                if stated.ranges is not None:
                    _check_ranges(stated.ranges, attributes, (*place, "ranges"))
                    for problem in stated.misfits(stated.ranges):
                        refuse(place + problem.place, problem.message)
            if record := person.interview:
                inside = ("decision_makers", position, "interview", "ranges")
                _check_names(record.attributes, attributes, inside)
                _check_ranges(
                    record.ranges, [each for each in attributes if each.name in record.ranges], inside
                )
        return self

    def person(self, name: str) -> DecisionMaker | None:
        return next((person for person in self.decision_makers if person.name == name), None)

    def with_person(self, person: DecisionMaker) -> Self:
        """With `person` in place of the one of that name, or added."""
        people = [person if other.name == person.name else other for other in self.decision_makers]
        return self.edit(decision_makers=(*people, *([] if self.person(person.name) else [person])))


def _check_names(
    names: Collection[str], attributes: Sequence[Attribute], place: Place, all_needed: bool = True
) -> None:
    known = [attribute.name for attribute in attributes]
    for name in names:
        if name not in known:
            refuse(
                (*place, name),
                tr("The model has no such attribute. {suggestion}", suggestion=suggest(name, known)),
            )
    for name in known:
        if all_needed and name not in names:
            refuse((*place, name), tr("Is missing. Give one for each attribute."))


def _check_ranges(ranges: dict[str, Range], attributes: Sequence[Attribute], place: Place) -> None:
    _check_names(ranges, attributes, place)
    for attribute in attributes:
        span = ranges[attribute.name]
        if attribute.sign * (span.best - span.worst) < 0:
            message = (
                tr("Best and worst are reversed: a lower {noun} is better.", noun=attribute.noun)
                if attribute.goal == "min"
                else tr("Best and worst are reversed: a higher {noun} is better.", noun=attribute.noun)
            )
            refuse((*place, attribute.name), message)
