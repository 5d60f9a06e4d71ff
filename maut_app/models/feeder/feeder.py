"""A feeder as arrays, and the plain evaluator that every plan passes before it is shown."""

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from maut_app.core.arrays import Floats, Indices, Mask
from maut_app.core.errors import shorten, suggest
from maut_app.core.language import tr
from maut_app.core.schema import refuse
from maut_app.models.feeder.ageing import Ageing
from maut_app.models.feeder.continuity import Continuity
from maut_app.models.feeder.inputs import FeederInputs
from maut_app.models.feeder.network import network_of
from maut_app.models.feeder.tables import Job

Plan = Indices
"""A row a component and a column a month, holding the task's row or IDLE. Plans stack on a first axis."""
IDLE = -1
BATCH = 64
"""How many plans to evaluate at once."""
_SLACK = 1e-9


def within(used: Floats, limit: Floats | float) -> Mask:
    """A limit that is met but for rounding error is met."""
    return used <= limit + _SLACK * np.maximum(limit, 1)


class Feeder:
    def __init__(self, inputs: FeederInputs) -> None:
        self.inputs = inputs
        self.shape = (len(inputs.components), inputs.horizon_months)
        self.network = network_of(inputs)
        self.per_failure = self.network.per_failure()
        self.continuity = Continuity(inputs, self.network)
        self.start_rates = np.array(inputs.column("failure_rate_per_year"))
        self.growth = np.array(inputs.column("monthly_growth"))
        self.ages = np.array([each.age_years for each in inputs.components])
        hours = inputs.crew_hours_per_month
        self.crew_limit = np.inf if hours is None else 60 * hours
        self.cost = self._by_task("cost")
        self.crew_minutes = self._by_task("crew_minutes")
        self.outage_minutes = self._by_task("outage_minutes")
        self.points = self._by_task("points")
        self.min_age = self._by_task("min_age_years")
        self.multiplier = self._by_task("rate_multiplier")
        self.tasks_of: dict[str, dict[str, int]] = {kind.type: {} for kind in inputs.component_types}
        for row, task in enumerate(inputs.tasks):
            self.tasks_of[task.type][task.task] = row

    def _by_task(self, column: str) -> Floats:
        """With a last entry of zero, which IDLE indexes."""
        return np.array([*(getattr(task, column) or 0.0 for task in self.inputs.tasks), 0.0])

    @cached_property
    def ageing(self) -> Ageing:
        return Ageing(self.inputs, self.network)

    def nothing(self) -> Plan:
        return np.full(self.shape, IDLE)

    def relative_rates(self, schedules: Indices, growth: Floats | float) -> Floats:
        """λ(t) / λ(0). A task's multiplier replaces that month's growth. Under the fuzzy methods it is 1."""
        if self.inputs.is_fuzzy:
            return np.ones(schedules.shape)
        return np.where(schedules == IDLE, growth, self.multiplier[schedules]).astype(float).cumprod(axis=-1)

    def rates(self, plans: Plan) -> Floats:
        return np.asarray(self.start_rates[:, None] * self.relative_rates(plans, self.growth[:, None]))

    def monthly(self, plans: Plan) -> dict[str, Floats]:
        """Cost, crew hours and the indices at their yearly rate, by plan and month."""
        rates = self.rates(plans)
        levels: dict[str, Floats] = {name: weights @ rates for name, weights in self.per_failure.items()}
        if self.inputs.is_fuzzy:
            logs = [self.ageing.log_reliability(row, plans[:, row]) for row in range(self.shape[0])]
            levels["unreliability"] = self.ageing.monthly_unreliability(np.stack(logs, axis=-1))
        return levels | {
            "cost": self.cost[plans].sum(axis=-2),
            "crew_hours": self.crew_minutes[plans].sum(axis=-2) / 60,
        }

    def levels(self, plans: Plan) -> dict[str, Floats]:
        """Over the whole horizon: cost and crew hours add up, and the indices are means."""
        return {
            # Rounded, so that the same tasks cost the same in whatever order they are added.
            name: values.sum(axis=-1).round(8) if name in ("cost", "crew_hours") else values.mean(axis=-1)
            for name, values in self.monthly(plans).items()
        }

    def continuity_totals(self, plans: Plan) -> Floats:
        minutes = self.outage_minutes[plans]
        return self.continuity.totals(self.rates(plans), minutes, (minutes > 0).astype(float))

    def too_young(self, plans: Plan) -> Mask:
        return ~within(self.min_age[plans], self.ages[:, None] + np.arange(1, self.shape[1] + 1) / 12)

    def feasible(self, plans: Plan) -> Mask:
        met = within(self.crew_minutes[plans].sum(axis=-2), self.crew_limit).all(axis=-1)
        met &= within(self.points[plans].sum(axis=-1), self.inputs.task_points_limit).all(axis=-1)
        met &= ~self.too_young(plans).any(axis=(-2, -1))
        if self.continuity.windows:
            met &= within(self.continuity_totals(plans), self.continuity.limits).all(axis=-1)
        return np.asarray(met)

    def plan_of(self, jobs: Iterable[Job], table: str = "own_plan") -> Plan:
        """Refuses, at its row of `table`, a job that makes no sense on this feeder."""
        components, plan = self.inputs.components, self.nothing()
        rows = {each.id: row for row, each in enumerate(components)}
        for position, job in enumerate(jobs):
            name = shorten(job.component)
            if job.component not in rows:
                refuse(
                    (table, position, "component"),
                    tr('There is no component "{name}". Use an id from the components.', name=name),
                )
            row = rows[job.component]
            tasks = self.tasks_of[components[row].type]
            if job.task not in tasks:
                cure = suggest(job.task, tasks) if tasks else tr("Its type has none.")
                refuse(
                    (table, position, "task"),
                    tr('"{name}" has no task "{task}". {cure}', name=name, task=shorten(job.task), cure=cure),
                )
            if job.month > self.shape[1]:
                refuse(
                    (table, position, "month"),
                    tr("The plan ends with month {month}. Give an earlier one.", month=self.shape[1]),
                )
            if plan[row, job.month - 1] != IDLE:
                refuse(
                    (table, position, "month"),
                    tr(
                        '"{name}" already has a task in month {month}. Move one of them.',
                        name=name,
                        month=job.month,
                    ),
                )
            plan[row, job.month - 1] = tasks[job.task]
        return plan

    def jobs_of(self, plan: Plan) -> Sequence[dict[str, str | int]]:
        """In order of month, as plain data."""
        components, tasks = self.inputs.components, self.inputs.tasks
        return [
            {"component": components[row].id, "month": month + 1, "task": tasks[plan[row, month]].task}
            for month, row in np.argwhere(plan.T != IDLE).tolist()
        ]
