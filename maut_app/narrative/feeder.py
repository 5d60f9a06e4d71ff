"""A feeder and its plans as tables and sentences."""

from dataclasses import dataclass, replace

import numpy as np

from maut_app.core.alternatives import Alternative
from maut_app.core.attributes import Attribute, Measure
from maut_app.core.errors import Problem
from maut_app.core.fields import fields_of
from maut_app.core.numbers import counted, decade, fixed, percent, significant
from maut_app.models.feeder.feeder import IDLE, Plan
from maut_app.models.feeder.findings import gap_in_words, standing
from maut_app.models.feeder.front import spread_out
from maut_app.models.feeder.measures import CAIDI, CREW, INDICES, MEANINGS
from maut_app.models.feeder.model import SEARCH_MINUTES, FeederModel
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
        return f"{sentence(self.alternative.name)}: {money(plans).show(levels['cost'])}, {index}"

    @property
    def summary(self) -> str:
        plans, levels, name = self.plans, self.alternative.levels, self.plans.index.name
        busy = self.plan != IDLE
        if not busy.any():
            return f"It has no preventive work. {self.standing}"
        work = f"{counted(int(busy.sum()), 'task')} on {counted(int(busy.any(axis=1).sum()), 'component')}"
        change = levels[name] / (plans.nothing.levels[name] or 1) - 1
        return (
            f"{work}, in {_CREW.show(levels['crew_hours'])} of crew time. {sentence(plans.index.noun)} is "
            f"{percent(abs(change))} {'higher' if change > 0 else 'lower'} than with no maintenance. "
            f"{self.standing}"
        )


def money(plans: Plans) -> Attribute:
    """With cents only where some plan has them."""
    return replace(plans.cost, decimals=2 if any(point.cost % 1 for point in plans.points) else 0)


def precise(plans: Plans) -> Attribute:
    """The index with four digits, since neighbouring plans differ little."""
    return replace(plans.index, decimals=max(3 - decade(plans.nothing.levels[plans.index.name]), 0))


def indices_table(plans: Plans, *, explained: bool = True) -> Table:
    """Without maintenance, counted both ways."""
    used = plans.feeder.inputs.counting
    titles = {"supply": "All who lose supply", "section": "Own section only"}
    measures = (INDICES["saifi"], INDICES["saidi"], CAIDI, INDICES["ens_kwh"])
    return Table.of(
        [
            "With no maintenance",
            *(Column(f"{title} (in use)" if way == used else title, True) for way, title in titles.items()),
            *["Meaning"] * explained,
        ],
        [
            [
                each.heading,
                *(measure_cell(each, plans.both_ways[way][each.name]) for way in titles),
                *[MEANINGS[each.name]] * explained,
            ]
            for each in measures
        ],
    )


def shared_index(plans: Plans) -> Attribute:
    """What `Plans.shares` are shares of."""
    return INDICES["saifi"] if plans.feeder.inputs.is_fuzzy else plans.index


def contributors_table(plans: Plans) -> Table:
    feeder, order = plans.feeder, np.argsort(-plans.shares, kind="stable")
    rates = feeder.rates(feeder.nothing()).mean(axis=1)
    weight = "Customers" if feeder.inputs.weighting == "customers" else "Load"
    measures = (
        (Measure(name="", label="Failures", period="a year"), rates),
        (
            Measure(name="", label=f"{weight} interrupted", unit="%", factor=100, decimals=1),
            feeder.per_failure["saifi"],
        ),
        (
            Measure(name="", label=f"Share of {shared_index(plans).noun}", unit="%", factor=100, decimals=1),
            plans.shares,
        ),
    )

    def row(rank: int) -> list[Cell]:
        component = feeder.inputs.components[order[rank]]
        return [
            Cell(component.id),
            Cell(component.type),
            *(measure_cell(each, values[order[rank]]) for each, values in measures),
        ]

    return Table(
        [Column("Component"), Column("Type"), *(measure_column(each) for each, _ in measures)],
        len(order),
        row,
    )


def front_table(plans: Plans, chosen: int | None = None, most: int | None = None) -> Table:
    """With `most`, about so many plans from along the whole front, and the chosen one."""
    cost, index, levels = money(plans), precise(plans), plans.candidates.levels
    listed = set(spread_out(levels["cost"], levels[index.name], most or len(plans.points)).tolist())
    numbers = sorted(listed if chosen is None else listed | {chosen})

    def row(position: int) -> list[Cell]:
        point = plans.points[number := numbers[position]]
        proof = (
            "Exact"
            if point.exact
            else "Not proven"
            if point.gap is None
            else f"Within {gap_in_words(point.gap)}"
        )
        return [
            Cell(plan_name(number)),
            measure_cell(cost, point.cost),
            measure_cell(index, point.index),
            Cell(proof),
        ]

    columns = [Column("Plan"), measure_column(cost), measure_column(index), Column("Proof")]
    return Table(columns, len(numbers), row, frozenset(() if chosen is None else (numbers.index(chosen),)))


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
        [Column("Component"), Column("Type"), *(Column(f"Month {month + 1}") for month in months)],
        len(rows),
        row,
    )


def jobs_table(shown: Shown) -> Table:
    """Its first three columns import again as a plan of one's own."""
    inputs, cost = shown.plans.feeder.inputs, money(shown.plans)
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
            Column("Component"),
            Column("Month", True),
            Column("Task"),
            measure_column(cost),
            measure_column(_CREW),
        ],
        len(places),
        row,
    )


def months_table(shown: Shown) -> Table:
    plans = shown.plans
    cost, index = money(plans), precise(plans)
    with_plan, without = plans.monthly(shown.plan), plans.monthly(plans.feeder.nothing())
    columns = (
        (Measure(name="", label="Tasks", decimals=0), (shown.plan != IDLE).sum(axis=0)),
        (cost, with_plan["cost"]),
        (_CREW, with_plan["crew_hours"]),
        (index, with_plan[index.name]),
        (replace(index, label="With no maintenance", unit="", period=""), without[index.name]),
    )
    return Table.of(
        [Column("Month", True), *(measure_column(each) for each, _ in columns)],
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
    return Table.of(["Month", "Type", "Task", "Components"], rows)


def answer_to(plans: Plans, *, budget: float = np.inf, target: float | None = None) -> tuple[int | None, str]:
    """The plan of the front for a budget or a target, or why there is none."""
    front, index = plans.front, precise(plans)
    if front is None:
        return None, "The plans have not been found yet."
    row = front.best_within(budget) if target is None else front.cheapest_meeting(target)
    none = "No plan" if front.complete else "No plan found so far"
    if row is not None:
        return row, ""
    if target is None:
        return (
            None,
            (
                f"{none} costs so little and keeps the limits. The cheapest costs "
                f"{money(plans).show(front.points[0].cost)}."
            ),
        )
    held = (
        "the crew hours, task points and ages"
        if np.isfinite(plans.feeder.crew_limit)
        else "the task points and ages"
    )
    return (
        None,
        (
            f"{none} reaches {significant(target, 6)}. The lowest {index.noun} within {held} is "
            f"{index.show(front.points[-1].index)}."
        ),
    )


def search_in_words(model: FeederModel) -> str:
    """What a search will do, and how long it may take."""
    minutes = model.search_minutes or SEARCH_MINUTES
    longest = f"{significant(minutes)} {'minute' if minutes == 1 else 'minutes'}"
    how = (
        "An evolutionary search looks for good plans, from no work to all that the crew can do."
        if model.is_fuzzy
        else "The search finds the best plan for each budget, from no work to all that the crew can do."
    )
    return (
        f"{how} A small feeder takes seconds, and a large one up to about {longest}. The plans are then "
        "kept in the study."
    )


def limit_in_words(model: FeederModel, problem: Problem) -> str:
    """Why a search failed, led by the input to change."""
    place = problem.place
    if place[:1] == ("continuity_limits",) and model.continuity_limits:
        limit, column = model.continuity_limits[int(place[1])], str(place[2])
        amount = f"{significant(getattr(limit, column), 6)} {column.removeprefix('max_')}"
        return (
            f"At most {amount} in {counted(limit.window_months, 'month')} (Limits, row "
            f"{int(place[1]) + 1}): {problem.message}"
        )
    labels = {spec.name: spec.label for spec in fields_of(FeederModel)}
    return f"{labels[str(place[0])]}: {problem.message}" if place else problem.message
