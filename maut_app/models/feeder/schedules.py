"""Every schedule that each component may have. With one variable a schedule, the problem is linear."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from maut_app.core.arrays import Floats, Indices, Mask
from maut_app.core.errors import shorten
from maut_app.core.language import tr
from maut_app.core.progress import checkpoint
from maut_app.core.schema import refuse
from maut_app.models.feeder.feeder import IDLE, Feeder, Plan, within

MOST_SCHEDULES = 200_000
"""Of one component."""
MOST_CHOICES = 10_000_000
_MOST_CELLS = 40_000_000


@dataclass(frozen=True, eq=False)
class Menu:
    """The schedules that like components share, a row each. The first is to do nothing."""

    members: Indices
    tasks: Indices
    relative_rates: Floats


class Choices:
    """All components' schedules, numbered one component after another. A pick is one number for each."""

    def __init__(self, feeder: Feeder) -> None:
        self.feeder = feeder
        self.months = useful_months(feeder)
        self.menus = _menus(feeder, self.months)
        menu_numbers = np.empty(feeder.shape[0], dtype=np.intp)
        for number, menu in enumerate(self.menus):
            menu_numbers[menu.members] = number
        lengths = np.array([len(menu.tasks) for menu in self.menus])
        self.sizes = lengths[menu_numbers]
        self.starts = np.concatenate(([0], self.sizes.cumsum()[:-1]))
        self.owners = np.repeat(np.arange(len(self.sizes)), self.sizes)
        self._lines = (
            np.arange(len(self.owners))
            + (lengths.cumsum()[menu_numbers] - self.sizes - self.starts)[self.owners]
        )
        self._tasks = np.concatenate([menu.tasks for menu in self.menus])
        self._rates = np.concatenate([menu.relative_rates for menu in self.menus])
        self.cost: Floats = feeder.cost[self._tasks].sum(axis=1)[self._lines]
        self.cost_step = common_step(feeder.cost[np.unique(self._tasks)])

    @cached_property
    def index(self) -> Floats:
        """What each choice adds to the index, under the failure-rate method. Zero under the others."""
        feeder = self.feeder
        weights = feeder.per_failure.get(feeder.inputs.objective, 0) * feeder.start_rates
        return np.asarray(weights[self.owners] * self._rates.mean(axis=1)[self._lines])

    @cached_property
    def durations(self) -> Floats:
        """The different crew times of the tasks on offer."""
        return np.setdiff1d(self.feeder.crew_minutes[np.unique(self._tasks)], [0])

    def of(self, row: int) -> slice:
        return slice(self.starts[row], self.starts[row] + self.sizes[row])

    def tasks(self, choices: Indices | slice) -> Plan:
        return np.asarray(self._tasks[self._lines[choices]])

    def rates(self, choices: Indices) -> Floats:
        return np.asarray(
            self.feeder.start_rates[self.owners[choices], None] * self._rates[self._lines[choices]]
        )

    def crew(self, choices: Indices | slice) -> Floats:
        return self.feeder.crew_minutes[self.tasks(choices)[..., : self.months]]

    def by_task(self, charges: Floats) -> Floats:
        """Each choice's total, given a charge for every task (IDLE last) in every useful month."""
        months = np.arange(self.months)
        return np.asarray(charges[self._tasks[:, : self.months], months].sum(axis=1)[self._lines])

    def least(self, values: Floats) -> Floats:
        """Each component's least value."""
        return np.minimum.reduceat(values, self.starts)

    def best(self, values: Floats, count: int) -> Indices:
        """Each component's `count` choices of least value, in no order."""
        found = []
        for menu in self.menus:
            starts, size = self.starts[menu.members, None], len(menu.tasks)
            order = np.argpartition(values[starts + np.arange(size)], min(count, size) - 1, axis=1)
            found.append((starts + order[:, :count]).ravel())
        return np.concatenate(found)

    def cheapest(self, values: Floats, count: int, among: Mask) -> Indices:
        """Like `best`, among a few of the choices."""
        found = np.flatnonzero(among)
        found = found[np.lexsort((values[found], self.owners[found]))]
        owners = self.owners[found]
        return found[np.arange(len(found)) - np.searchsorted(owners, owners) < count]


def common_step(amounts: Iterable[float]) -> float:
    """The largest amount of which all are multiples, to a millionth."""
    millionths = math.gcd(*(round(Fraction(float(amount)) * 10**6) for amount in amounts))
    return millionths / 10**6 or 1.0


def _first_months(feeder: Feeder, row: int) -> dict[int, int]:
    """The tasks that a component can ever get, each with the first month (from 0) that it is old enough."""
    inputs, ages = feeder.inputs, feeder.ages[row] + np.arange(1, feeder.shape[1] + 1) / 12
    return {
        task: int(allowed.argmax())
        for task in feeder.tasks_of[inputs.components[row].type].values()
        if (allowed := within(feeder.min_age[task], ages)).any()
        and within(feeder.crew_minutes[task], feeder.crew_limit)
        and within(feeder.points[task], inputs.task_points_limit)
    }


def earlier_is_better(feeder: Feeder) -> bool:
    """Whether bringing a task forward can never harm a plan, crew hours aside."""
    if feeder.inputs.is_fuzzy or feeder.continuity.windows:
        return False
    return all(
        first == 0 and feeder.multiplier[task] <= feeder.growth[row]
        for row in range(feeder.shape[0])
        for task, first in _first_months(feeder, row).items()
    )


def useful_months(feeder: Feeder) -> int:
    """The months that some best plan keeps within.

    Only so many months can be too full for one more task. Where earlier is better, a task after those
    and after its component's other tasks can move forward.
    """
    horizon = feeder.shape[1]
    if not earlier_is_better(feeder):
        return horizon
    most_tasks, most_work, longest = 1, 0.0, 0.0
    for row in range(feeder.shape[0]):
        if tasks := list(_first_months(feeder, row)):
            count = min(int(feeder.inputs.task_points_limit / feeder.points[tasks].min() + 1e-6), horizon)
            minutes = feeder.crew_minutes[tasks]
            by_points = (minutes / feeder.points[tasks]).max() * feeder.inputs.task_points_limit
            most_tasks, longest = max(most_tasks, count), max(longest, minutes.max())
            most_work += min(count * minutes.max(), by_points)
    if feeder.crew_limit <= longest:
        return horizon
    return min(horizon, int(most_work / (feeder.crew_limit - longest) + 1e-6) + most_tasks)


def _menus(feeder: Feeder, months: int) -> list[Menu]:
    groups: dict[tuple[tuple[tuple[int, int], ...], float], list[int]] = {}
    for row in range(feeder.shape[0]):
        groups.setdefault((tuple(_first_months(feeder, row).items()), feeder.growth[row]), []).append(row)
    menus, choices, cells = [], 0, 0
    for (firsts, growth), rows in groups.items():
        checkpoint()
        tasks = _enumerate(feeder, dict(firsts), months)
        if tasks is not None:
            choices, cells = choices + len(tasks) * len(rows), cells + tasks.size
        if tasks is None or choices > MOST_CHOICES or cells > _MOST_CELLS:
            refuse(
                "task_points_limit",
                tr(
                    'Allows too many different schedules to search, as for "{component}". Lower it, give the '
                    "tasks more points, or plan fewer months.",
                    component=shorten(feeder.inputs.components[rows[0]].id),
                ),
            )
        menus.append(Menu(np.array(rows), tasks, feeder.relative_rates(tasks, growth)))
    return menus


def _enumerate(feeder: Feeder, first_months: dict[int, int], months: int) -> Indices | None:
    schedules, points = np.full((1, feeder.shape[1]), IDLE), np.zeros(1)
    for month in range(months):
        grown, spent = [schedules], [points]
        for task in (task for task, first in first_months.items() if first <= month):
            fits = within(points + feeder.points[task], feeder.inputs.task_points_limit)
            grown.append(schedules[fits])
            grown[-1][:, month] = task
            spent.append(points[fits] + feeder.points[task])
            if sum(map(len, spent)) > MOST_SCHEDULES:
                return None
        schedules, points = np.concatenate(grown), np.concatenate(spent)
    return schedules
