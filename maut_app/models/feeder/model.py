"""The feeder plan as a model of a study."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import ConfigDict, Field, model_validator

from maut_app.core.attributes import Attribute
from maut_app.core.errors import StudyError
from maut_app.core.fields import ADVANCED
from maut_app.core.language import tr
from maut_app.core.memo import memo_by_identity
from maut_app.core.quantities import Quantity
from maut_app.core.schema import Line, refuse
from maut_app.core.space import DecisionSpace, listed_space
from maut_app.core.units import Units
from maut_app.models.base import Model
from maut_app.models.feeder.feeder import Feeder
from maut_app.models.feeder.findings import caveats, findings, warnings
from maut_app.models.feeder.front import Front
from maut_app.models.feeder.fuzzy import systems_of
from maut_app.models.feeder.inputs import FeederInputs
from maut_app.models.feeder.measures import CAIDI, CREW, INDICES, plan_cost
from maut_app.models.feeder.plans import Plans
from maut_app.models.feeder.stored import StoredFront, is_for, restore, store
from maut_app.models.feeder.tables import Job

_SEARCH_MINUTES = 2.0


class FeederModel(FeederInputs, Model):
    """Which component of a radial distribution feeder gets which task in which month."""

    model_config = ConfigDict(title="Feeder plan")
    question = tr("What work should a feeder get?")
    explanation = tr("More preventive work means fewer interruptions, but each further gain costs more.")
    assumptions = (
        tr("The feeder is radial, failures come one at a time, and protective devices always work."),
        tr("A task acts in the month that it is done, and its gain never wears off."),
        tr("Cost is that of the preventive tasks over the whole plan, undiscounted. Repairs are not priced."),
        tr(
            "The indices are yearly averages over the plan. Planned outages count only in the continuity "
            "limits."
        ),
        tr("A tie can carry whatever load is switched to it."),
    )
    source = tr("The methods are those of Misari Rodriguez (2017), master's dissertation, UNESP.")
    taken_as_given = tr(
        "The plans were searched for once, with the feeder's inputs as given. Ranges, switching values and "
        "scenarios for those inputs do not apply, since each case would need a new search. To test an "
        "input, change it and find the plans again."
    )

    kind: Literal["feeder_plan"]
    currency: Line | None = Field(None, description="Used when the study's units name none.")
    also_judged_on: tuple[Literal["saifi", "saidi", "ens_kwh", "crew_hours"], ...] | None = Field(
        None, max_length=4, description="More attributes for the ranking. The search does not read them."
    )
    search_minutes: Annotated[float, Quantity(least=0.01, most=1440, may_be_uncertain=False)] | None = Field(
        None,
        title="Longest search (minutes)",
        description="After about this long the search keeps what it has, with each plan's gap; 2 if absent.",
        json_schema_extra=ADVANCED,
    )
    own_plan: tuple[Job, ...] | None = Field(
        None,
        title="Your own plan",
        description="A plan to check, such as today's. Results are compared with it.",
    )
    front: StoredFront | None = Field(None, description="Written by the search.")

    @model_validator(mode="after")
    def _can_be_evaluated(self) -> Self:
        if self.is_fuzzy:
            systems_of(self)
        elif max(self.column("monthly_growth")) ** self.horizon_months > 1e12:
            refuse(
                "horizon_months",
                tr(
                    "Over so many months a failure rate grows a trillion-fold. Plan fewer, or lower the "
                    "monthly growth."
                ),
            )
        return self

    def cost_in(self, units: Units, prices: Iterable[float] = ()) -> Attribute:
        return plan_cost(units.money_prefix or Units(currency=self.currency).money_prefix, prices)

    def judged_on(self, units: Units) -> tuple[Attribute, ...]:
        known = INDICES | {CREW.name: CREW}
        names = dict.fromkeys((self.objective, *(self.also_judged_on or ())))
        return (self.cost_in(units), *(known[name] for name in names))

    @property
    def unready(self) -> str:
        if self.front is None:
            return tr("The plans have not been searched for yet.")
        if not _is_fresh(self):
            return tr("The inputs have changed since the plans were found, so those plans no longer count.")
        return ""

    def prepared(self) -> tuple[Model, tuple[str, ...]]:
        if not self.unready:
            return self, ()
        stale = tr(
            "The study's stored plans were found for other inputs. They were set aside, and these were "
            "found anew."
        )
        return _searched(self), (stale,) if self.front else ()

    @property
    def longest_search(self) -> float:
        """In minutes."""
        return self.search_minutes or _SEARCH_MINUTES

    def search(self, on_front: Callable[[Front], None] = lambda _: None) -> Front:
        from maut_app.models.feeder.search import find_front

        return find_front(self, 60 * self.longest_search, on_front)

    def search_for(self, front: Front, **question: float) -> Front:
        """`front` with a plan made for a `budget` or a `target`, unless it has the best one already."""
        from maut_app.models.feeder.search import with_plan_for

        return with_plan_for(self, front, **question)

    def with_own_plan(self, jobs: object) -> Self:
        """Refuses a job that makes no sense on this feeder, as an edit of the feeder does not."""
        model = self.edit(own_plan=jobs)
        Feeder(model).plan_of(model.own_plan or ())
        return model

    def with_front(self, front: Front) -> Self:
        """A search that was stopped early must not lose the plans of an earlier one for the same inputs."""
        if self.front and _is_fresh(self) and not front.complete:
            front = restore(self.front, Feeder(self)).with_points(front.points)
        return self.edit(front=store(self, front))

    def plans(self, units: Units) -> Plans:
        return _plans(self, units)[0]

    def explore(self, units: Units) -> DecisionSpace:
        """Never searches: without a front for these inputs, the space is pending."""
        plans, own_problems = _plans(self, units)
        space = listed_space(tr("plan"), (plans.cost, *self.judged_on(units)[1:]), plans.candidates)
        judged = {each.name for each in space.attributes}
        details = (CREW, *(INDICES[name] for name in ("saifi", "saidi", "ens_kwh")), CAIDI)
        return replace(
            space,
            details=tuple(each for each in details if each.name not in judged),
            current=plans.own_alternative,
            warnings=(*warnings(plans), *own_problems),
            caveats=partial(caveats, plans),
            findings=tuple(findings(plans)),
            pending=self.unready,
            particulars=plans.particulars,
        )


@memo_by_identity(4)
def _searched(model: FeederModel) -> FeederModel:
    """Remembered, so that an interview and a ranking of one study see one front."""
    return model.with_front(model.search())


@memo_by_identity(8)
def _is_fresh(model: FeederModel) -> bool:
    return model.front is not None and is_for(model.front, model)


@memo_by_identity(4)
def _plans(model: FeederModel, units: Units) -> tuple[Plans, tuple[str, ...]]:
    """And why the owner's plan is left out, if it is: it must not stop the tables from being edited."""
    feeder, own, problems = Feeder(model), None, []
    try:
        own = feeder.plan_of(model.own_plan) if model.own_plan else None
    except StudyError as error:
        first = error.problems[0]
        problems.append(
            tr(
                "Your own plan is left out. Its row {row}: {problem}",
                row=int(first.place[1]) + 1,
                problem=first.message,
            )
        )
    front = restore(model.front, feeder) if model.front and _is_fresh(model) else None
    shown = [point.plan for point in front.points] if front else []
    prices = feeder.cost[np.unique([*shown, feeder.nothing() if own is None else own])]
    return Plans(feeder, model.cost_in(units, prices.tolist()), front, own), tuple(problems)
