"""A feeder with its front and its owner's plan: what the window, the report and the ranking all read."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from maut_app.core.alternatives import Alternative, Alternatives
from maut_app.core.arrays import Floats
from maut_app.core.attributes import Attribute
from maut_app.core.errors import Problem
from maut_app.core.language import tr
from maut_app.models.feeder.breaches import breaches
from maut_app.models.feeder.feeder import BATCH, Feeder, Plan
from maut_app.models.feeder.front import Front, Point
from maut_app.models.feeder.measures import INDICES
from maut_app.models.feeder.network import network_of

_OWN_NAME = tr("your own plan")
_NOTHING_NAME = tr("no maintenance")


def plan_name(row: int) -> str:
    return tr("Plan {number}", number=row + 1)


def _identity(jobs: Sequence[Mapping[str, object]]) -> Hashable:
    """A plan is known by its work, since its name depends on the language."""
    return tuple(tuple(job.values()) for job in jobs)


def _with_caidi(levels: dict[str, Floats]) -> dict[str, Floats]:
    saifi = levels["saifi"]
    return levels | {"caidi": levels["saidi"] / np.where(saifi > 0, saifi, np.inf)}


@dataclass(frozen=True, eq=False)
class Plans:
    feeder: Feeder
    cost: Attribute
    front: Front | None
    """None until it has been searched for with these inputs."""
    own: Plan | None = None

    @property
    def index(self) -> Attribute:
        return INDICES[self.feeder.inputs.objective]

    @property
    def points(self) -> tuple[Point, ...]:
        return self.front.points if self.front else ()

    @cached_property
    def _rows(self) -> dict[Hashable, int]:
        return {_identity(self.candidates.decisions["plan"][row]): row for row in range(len(self.points))}

    def row_of(self, alternative: Alternative | None) -> int | None:
        return self._rows.get(_identity(alternative.decision["plan"])) if alternative else None

    def alternatives(self, plans: list[Plan], names: list[str]) -> Alternatives:
        parts = [self.feeder.levels(np.array(plans[at : at + BATCH])) for at in range(0, len(plans), BATCH)]
        levels = _with_caidi({name: np.concatenate([part[name] for part in parts]) for name in parts[0]})
        jobs = np.fromiter((self.feeder.jobs_of(plan) for plan in plans), dtype=object, count=len(plans))
        return Alternatives({"plan": jobs}, levels, names.__getitem__)

    @cached_property
    def candidates(self) -> Alternatives:
        """The front, or doing nothing while there is none."""
        if not self.points:
            return self.alternatives([self.feeder.nothing()], [_NOTHING_NAME])
        return self.alternatives(
            [point.plan for point in self.points], [*map(plan_name, range(len(self.points)))]
        )

    @cached_property
    def nothing(self) -> Alternative:
        return self.alternatives([self.feeder.nothing()], [_NOTHING_NAME])[0]

    @cached_property
    def own_alternative(self) -> Alternative | None:
        return None if self.own is None else self.alternatives([self.own], [_OWN_NAME])[0]

    @cached_property
    def own_breaches(self) -> list[Problem]:
        return [] if self.own is None else breaches(self.feeder, self.own)

    @cached_property
    def both_ways(self) -> dict[str, dict[str, float]]:
        """The indices without maintenance, under each way of counting."""
        rates, found = self.feeder.rates(self.feeder.nothing()).mean(axis=1), {}
        for counting in ("supply", "section"):
            per_failure = network_of(self.feeder.inputs, counting).per_failure()
            levels = _with_caidi({name: weights @ rates for name, weights in per_failure.items()})
            found[counting] = {name: float(level) for name, level in levels.items()}
        return found

    @cached_property
    def shares(self) -> Floats:
        """Each component's share of the index without maintenance; of SAIFI for the fuzzy methods."""
        feeder = self.feeder
        weights = feeder.per_failure.get(feeder.inputs.objective, feeder.per_failure["saifi"])
        parts = weights * feeder.rates(feeder.nothing()).mean(axis=1)
        return np.asarray(parts / (parts.sum() or 1))

    def monthly(self, plan: Plan) -> dict[str, Floats]:
        return {name: values[0] for name, values in self.feeder.monthly(plan[None]).items()}

    def particulars(self, alternative: Alternative) -> dict[str, Any]:
        """What `solve --json` adds to a plan."""
        levels, row, own = alternative.levels, self.row_of(alternative), self.own_alternative
        point = None if row is None else self.points[row]
        is_own = own is not None and alternative.decision["plan"] is own.decision["plan"]
        plan = point.plan if point else self.own if is_own else None
        minutes = self.feeder.crew_minutes[self.feeder.nothing() if plan is None else plan]
        found: dict[str, Any] = {
            "consequences": {name: levels[name] for name in ("cost", *INDICES) if name in levels},
            "crew_hours": (minutes.sum(axis=0) / 60).tolist(),
            "exact": point is not None and point.exact,
        }
        if point and not point.exact and point.lower_bound is not None:
            found |= {"lower_bound": point.lower_bound, "gap": point.gap}
        if is_own:
            found["breaks"] = [str(each) for each in self.own_breaches]
        return found
