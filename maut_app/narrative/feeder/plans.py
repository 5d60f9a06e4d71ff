"""A feeder's plans as tables and sentences."""

from dataclasses import dataclass, replace

import numpy as np

from maut_app.core.alternatives import Alternative
from maut_app.core.attributes import Attribute, Measure
from maut_app.core.language import tr, tr_in
from maut_app.core.numbers import decade, fixed, percent, plural
from maut_app.models.feeder.feeder import IDLE, Plan
from maut_app.models.feeder.findings import gap_in_words, standing
from maut_app.models.feeder.front import Point, spread_out
from maut_app.models.feeder.measures import CREW
from maut_app.models.feeder.model import FeederModel
from maut_app.models.feeder.plans import Plans, plan_name
from maut_app.narrative.table import Cell, Column, Table, measure_cell, measure_column, sentence
from maut_app.study.schema import Study

_CREW = replace(CREW, decimals=1)


def plans_of(study: Study) -> Plans | None:
    """None for a study of anything but a feeder."""
    return study.model.plans(study.units) if isinstance(study.model, FeederModel) else None


@dataclass(frozen=True, eq=False)
class Shown:
    """One plan, picked out to be shown."""

    plans: Plans
    alternative: Alternative
    plan: Plan
    standing: str

    @classmethod
    def of(cls, plans: Plans, row: int) -> "Shown":
        point = plans.points[row]
        return cls(plans, plans.candidates[row], point.plan, standing(point, plans.index.noun))

    @property
    def headline(self) -> str:
        plans, levels = self.plans, self.alternative.levels
        index = f"{plans.index.noun} {precise(plans).show(levels[plans.index.name])}"
        return f"{sentence(self.alternative.name)}: {plans.cost.show(levels['cost'])}, {index}"

    @property
    def summary(self) -> str:
        plans, levels, name = self.plans, self.alternative.levels, self.plans.index.name
        busy = self.plan != IDLE
        if not busy.any():
            return tr("It has no preventive work.") + " " + self.standing
        work = tr(
            "{tasks} on {components}, in {time} of crew time.",
            tasks=plural(int(busy.sum()), "{n} task", "{n} tasks"),
            components=plural(int(busy.any(axis=1).sum()), "{n} component", "{n} components"),
            time=_CREW.show(levels["crew_hours"]),
        )
        change = levels[name] / (plans.nothing.levels[name] or 1) - 1
        values = {"index": plans.index.label, "share": percent(abs(change))}
        effect = (
            tr("{index} is {share} higher than with no maintenance.", **values)
            if change > 0
            else tr("{index} is {share} lower than with no maintenance.", **values)
        )
        return f"{work} {effect} {self.standing}"


def precise(plans: Plans) -> Attribute:
    """The index with four digits, since neighbouring plans differ little."""
    return replace(plans.index, decimals=max(3 - decade(plans.nothing.levels[plans.index.name]), 0))


def front_table(plans: Plans, chosen: int | None = None, most: int | None = None) -> Table:
    """With `most`, about so many plans from along the whole front, and the chosen one."""
    cost, index, levels = plans.cost, precise(plans), plans.candidates.levels
    listed = set(spread_out(levels["cost"], levels[index.name], most or len(plans.points)).tolist())
    numbers = sorted(listed if chosen is None else listed | {chosen})

    def row(position: int) -> list[Cell]:
        point = plans.points[number := numbers[position]]
        return [
            Cell(plan_name(number)),
            measure_cell(cost, point.cost),
            measure_cell(index, point.index),
            Cell(_proof(point)),
        ]

    columns = [Column(tr("Plan")), measure_column(cost), measure_column(index), Column(tr("Proof"))]
    return Table(columns, len(numbers), row, frozenset(() if chosen is None else (numbers.index(chosen),)))


def _proof(point: Point) -> str:
    if point.exact:
        return tr_in("plan", "Exact")
    return (
        tr("Not proven") if point.gap is None else tr_in("plan", "Within {gap}", gap=gap_in_words(point.gap))
    )


def calendar_table(shown: Shown, *, every_month: bool = True) -> Table:
    """The components that get work, in the order of their first task."""
    inputs, busy = shown.plans.feeder.inputs, shown.plan != IDLE
    months = range(busy.shape[1]) if every_month else np.flatnonzero(busy.any(axis=0)).tolist()
    rows = sorted(np.flatnonzero(busy.any(axis=1)).tolist(), key=lambda row: busy[row].argmax())

    def row(number: int) -> list[Cell]:
        component, tasks = inputs.components[rows[number]], shown.plan[rows[number]]
        work = (Cell("" if tasks[month] == IDLE else inputs.tasks[tasks[month]].task) for month in months)
        return [Cell(component.id), Cell(component.type), *work]

    return Table(
        [
            Column(tr("Component")),
            Column(tr("Type")),
            *(Column(tr("Month {month}", month=month + 1)) for month in months),
        ],
        len(rows),
        row,
    )


def jobs_table(shown: Shown) -> Table:
    """Its first three columns import again as a plan of one's own."""
    inputs, cost = shown.plans.feeder.inputs, shown.plans.cost
    places = np.argwhere(shown.plan.T != IDLE).tolist()

    def row(number: int) -> list[Cell]:
        month, component = places[number]
        task = inputs.tasks[shown.plan[component, month]]
        return [
            Cell(inputs.components[component].id),
            Cell(str(month + 1), month + 1),
            Cell(task.task),
            measure_cell(cost, task.cost),
            measure_cell(_CREW, task.crew_minutes / 60),
        ]

    return Table(
        [
            Column(tr("Component")),
            Column(tr("Month"), True),
            Column(tr("Task")),
            measure_column(cost),
            measure_column(_CREW),
        ],
        len(places),
        row,
    )


def months_table(shown: Shown) -> Table:
    plans = shown.plans
    cost, index = plans.cost, precise(plans)
    with_plan, without = plans.monthly(shown.plan), plans.monthly(plans.feeder.nothing())
    columns = (
        (Measure(name="", label=tr("Tasks"), decimals=0), (shown.plan != IDLE).sum(axis=0)),
        (cost, with_plan["cost"]),
        (replace(_CREW, label=tr_in("narrow column", "Crew time")), with_plan["crew_hours"]),
        (index, with_plan[index.name]),
        (replace(index, label=tr("With no maintenance"), unit="", period=""), without[index.name]),
    )
    return Table.of(
        [Column(tr("Month"), True), *(measure_column(each) for each, _ in columns)],
        [
            [
                Cell(fixed(month + 1), month + 1),
                *(measure_cell(each, float(values[month])) for each, values in columns),
            ]
            for month in range(plans.feeder.shape[1])
        ],
    )


def work_by_month(shown: Shown) -> Table:
    """The calendar for a narrow page: a row for each month and task."""
    inputs, rows = shown.plans.feeder.inputs, []
    for month, tasks in enumerate(shown.plan.T):
        for task in np.setdiff1d(tasks, [IDLE]).tolist():
            names = ", ".join(inputs.components[row].id for row in np.flatnonzero(tasks == task))
            rows.append(
                [
                    Cell(str(month + 1), month + 1),
                    Cell(inputs.tasks[task].type),
                    Cell(inputs.tasks[task].task),
                    Cell(names),
                ]
            )
    return Table.of([tr("Month"), tr("Type"), tr("Task"), tr("Components")], rows)
