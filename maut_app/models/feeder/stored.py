"""The front as the study keeps it, sealed with a hash of the inputs that it was found for."""

import hashlib
import json
from collections.abc import Sequence
from typing import Annotated

import numpy as np
from pydantic import ConfigDict, Field, StringConstraints

from maut_app.core.quantities import Level
from maut_app.core.schema import Line, Value
from maut_app.models.feeder.feeder import BATCH, IDLE, Feeder, Plan
from maut_app.models.feeder.front import Front, Point
from maut_app.models.feeder.inputs import FeederInputs


class StoredPlan(Value):
    """One plan of the front. Its cost and indices are worked out again whenever it is read."""

    model_config = ConfigDict(title="Stored plan")
    jobs: Annotated[str, StringConstraints(max_length=2_000_000)] = Field(
        description="Each job as component:month:task, with rows of the tables counted from 1."
    )
    lower_bound: Level | None = Field(None, description="No plan of this cost has a lower index.")
    exact: bool = Field(False, description="It is proven that no plan beats it.")


class StoredFront(Value):
    """Written by the search."""

    model_config = ConfigDict(title="Stored front")
    hash: Line = Field(description="SHA-256 of the inputs and these plans. If it differs, they are not used.")
    complete: bool = Field(False, description="It is proven that no efficient plan is missing.")
    plans: tuple[StoredPlan, ...] = Field(min_length=1, max_length=5000, description="Cheapest first.")


def inputs_digest(inputs: FeederInputs) -> str:
    """Of what a search reads, and nothing else that a subclass adds."""
    plain = inputs.model_dump(mode="json", exclude_none=True, include=set(FeederInputs.model_fields))
    return _digest({key: value for key, value in plain.items() if value != []} | {"index": inputs.objective})


def _digest(data: object) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()


def _nameless(inputs: FeederInputs) -> FeederInputs:
    """With numbers for the names of types and tasks, so that a translated example keeps its plans."""
    numbers = {kind.type: str(row) for row, kind in enumerate(inputs.component_types)}
    tables: dict[str, list[Value]] = {
        table: [each.model_copy(update={"type": numbers[each.type]}) for each in getattr(inputs, table)]
        for table in ("component_types", "components", "tasks")
    }
    tables["tasks"] = [each.model_copy(update={"task": str(row)}) for row, each in enumerate(tables["tasks"])]
    return inputs.model_copy(update={table: tuple(rows) for table, rows in tables.items()})


def _seal(inputs: FeederInputs, complete: bool, plans: Sequence[StoredPlan]) -> str:
    return _digest(
        [inputs_digest(inputs), complete, [(each.jobs, each.lower_bound, each.exact) for each in plans]]
    )


def store(inputs: FeederInputs, front: Front) -> StoredFront:
    plans = tuple(
        StoredPlan(
            jobs=_write(each.plan), lower_bound=None if each.exact else each.lower_bound, exact=each.exact
        )
        for each in front.points
    )
    return StoredFront(
        hash=_seal(_nameless(inputs), front.complete, plans), complete=front.complete, plans=plans
    )


def is_for(stored: StoredFront, inputs: FeederInputs) -> bool:
    """A seal over the inputs with their names, which saved studies may have, holds too."""
    return any(
        stored.hash == _seal(each, stored.complete, stored.plans) for each in (_nameless(inputs), inputs)
    )


def restore(stored: StoredFront, feeder: Feeder) -> Front:
    """For a front that `is_for` this feeder."""
    points = []
    for start in range(0, len(stored.plans), BATCH):
        some = stored.plans[start : start + BATCH]
        plans = np.array([_read(each.jobs, feeder) for each in some])
        levels = feeder.levels(plans)
        for each, plan, cost, index in zip(
            some, plans, levels["cost"].tolist(), levels[feeder.inputs.objective].tolist(), strict=True
        ):
            points.append(Point(plan, cost, index, index if each.exact else each.lower_bound, each.exact))
    return Front(tuple(points), stored.complete)


def _write(plan: Plan) -> str:
    return " ".join(
        f"{row + 1}:{month + 1}:{plan[row, month] + 1}" for row, month in np.argwhere(plan != IDLE)
    )


def _read(jobs: str, feeder: Feeder) -> Plan:
    plan = feeder.nothing()
    rows, months, tasks = np.array(jobs.replace(":", " ").split(), dtype=np.intp).reshape(-1, 3).T - 1
    plan[rows, months] = tasks
    return plan
