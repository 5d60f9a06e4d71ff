"""NSGA-II, for the fuzzy methods. A gene is the number of a component's schedule, so that only crew hours
and continuity can be broken. Nothing that it finds is proven."""

import time
from collections.abc import Callable
from typing import Any

import numpy as np
from pymoo.config import Config

Config.warnings["not_compiled"] = False  # It would be printed among a command's results.

from pymoo.algorithms.moo.nsga2 import NSGA2  # noqa: E402
from pymoo.core.mutation import Mutation  # noqa: E402
from pymoo.core.problem import Problem  # noqa: E402
from pymoo.operators.crossover.pntx import PointCrossover  # noqa: E402

from maut_app.core.arrays import Floats, Indices  # noqa: E402
from maut_app.core.progress import checkpoint  # noqa: E402
from maut_app.models.feeder.feeder import IDLE, Feeder, within  # noqa: E402
from maut_app.models.feeder.front import SHOW_SECONDS, Front, Point, spread_out  # noqa: E402
from maut_app.models.feeder.infeasibility import cheap_plan  # noqa: E402
from maut_app.models.feeder.merging import efficient  # noqa: E402
from maut_app.models.feeder.schedules import Choices  # noqa: E402

POPULATION = 200
GENERATIONS = 250
MOST_POINTS = 200
_ATTEMPTS = 4


class _Plans(Problem):  # type: ignore[misc]
    """Also keeps the best plans ever seen, which a population of fixed size would lose."""

    def __init__(self, choices: Choices) -> None:
        super().__init__(
            n_var=len(choices.sizes), n_obj=2, n_ieq_constr=1, xl=0, xu=choices.sizes - 1, vtype=int
        )
        self.choices, self.feeder = choices, choices.feeder
        self.best_picks = np.zeros((0, len(choices.sizes)), dtype=np.intp)
        self.best_levels = np.zeros((0, 2))
        if self.feeder.inputs.is_fuzzy:
            self._slots = np.full(len(choices.owners), -1)
            self._logs = np.zeros((0, self.feeder.shape[1]))

    def _evaluate(self, genes: Any, out: dict[str, Any], *_args: Any, **_options: Any) -> None:
        choices, feeder = self.choices, self.feeder
        picks = choices.starts + genes.astype(np.intp)
        index = self._unreliability(picks) if feeder.inputs.is_fuzzy else choices.index[picks].sum(axis=1)
        excess = _excess(choices.crew(picks).sum(axis=1), feeder.crew_limit)
        if feeder.continuity.windows:
            excess += _excess(feeder.continuity_totals(choices.tasks(picks)), feeder.continuity.limits)
        out["F"], out["G"] = np.column_stack((choices.cost[picks].sum(axis=1).round(8), index)), excess
        levels = np.vstack((self.best_levels, out["F"][excess == 0]))
        kept = efficient(*levels.T)
        self.best_picks, self.best_levels = (
            np.vstack((self.best_picks, picks[excess == 0]))[kept],
            levels[kept],
        )

    def _unreliability(self, picks: Indices) -> Floats:
        choices, ageing = self.choices, self.feeder.ageing
        if len(new := np.unique(picks[self._slots[picks] < 0])):
            rows, firsts = np.unique(choices.owners[new], return_index=True)
            parts = zip(rows.tolist(), np.split(new, firsts[1:]), strict=True)
            self._slots[new] = len(self._logs) + np.arange(len(new))
            self._logs = np.vstack(
                [self._logs, *(ageing.log_reliability(row, choices.tasks(part)) for row, part in parts)]
            )
        return np.asarray(
            ageing.monthly_unreliability(self._logs[self._slots[picks]].swapaxes(1, 2)).mean(axis=1)
        )

    def front(self) -> Front:
        picks = self.best_picks[spread_out(self.best_levels[:, 0], self.best_levels[:, 1], MOST_POINTS)]
        if not len(picks):
            return Front(())
        plans = self.choices.tasks(picks)
        levels = self.feeder.levels(plans)
        cost, index = levels["cost"], levels[self.feeder.inputs.objective]
        return Front(()).with_points(
            Point(plans[row], cost.item(row), index.item(row))
            for row in np.flatnonzero(self.feeder.feasible(plans)).tolist()
        )


def _excess(used: Floats, limits: Floats | float) -> Floats:
    return np.asarray(np.where(within(used, limits), 0, used / np.maximum(limits, 1e-9) - 1).sum(axis=-1))


class _OneTask(Mutation):  # type: ignore[misc]
    """Moves, changes, adds or drops one task of one component."""

    def __init__(self, choices: Choices) -> None:
        super().__init__()
        self._choices = choices
        self._menus: dict[int, tuple[Indices, list[int], dict[bytes, int]]] = {}
        for menu in choices.menus:
            numbers = {schedule.tobytes(): number for number, schedule in enumerate(menu.tasks)}
            if tasks := np.setdiff1d(menu.tasks, [IDLE]).tolist():
                self._menus.update(dict.fromkeys(menu.members.tolist(), (menu.tasks, tasks, numbers)))
        self._rows = sorted(self._menus)

    def _do(
        self, _problem: Any, genes: Any, *_args: Any, random_state: np.random.Generator, **_options: Any
    ) -> Any:
        genes = genes.astype(np.intp)
        if not self._rows:
            return genes
        for plan, attempts in zip(
            genes, random_state.random((len(genes), _ATTEMPTS, 5)).tolist(), strict=True
        ):
            for where, how, which, when, what in attempts:
                row = self._rows[int(where * len(self._rows))]
                schedules, tasks, numbers = self._menus[row]
                schedule = schedules[plan[row]].copy()
                busy = np.flatnonzero(schedule != IDLE)
                month, task = int(when * self._choices.months), tasks[int(what * len(tasks))]
                old = busy[int(which * len(busy))] if len(busy) else None
                if old is None or how < 0.25:
                    schedule[month] = task
                elif how < 0.5:
                    schedule[old] = task
                elif how < 0.75:
                    schedule[old] = IDLE
                else:
                    schedule[[old, month]] = schedule[[month, old]]
                if (number := numbers.get(schedule.tobytes(), plan[row])) != plan[row]:
                    plan[row] = number
                    break
        return genes


def _first_population(choices: Choices, size: int, random: np.random.Generator) -> Indices:
    """From no work to work on every component, leaving out what the crew has no hours for."""
    genes = random.integers(choices.sizes, size=(size, len(choices.sizes)))
    genes[random.random(genes.shape) >= np.linspace(0, 1, size)[:, None]] = 0
    used = np.zeros((size, choices.months))
    for row in random.permutation(len(choices.sizes)):
        crew = choices.crew(choices.starts[row] + genes[:, row])
        fits = within(used + crew, choices.feeder.crew_limit).all(axis=1)
        genes[~fits, row] = 0
        used[fits] += crew[fits]
    return genes


def evolve(
    feeder: Feeder,
    seconds: float,
    on_front: Callable[[Front], None],
    seed: int = 1,
    generations: int = GENERATIONS,
    population: int = POPULATION,
) -> Front:
    """One seed gives one front, provided that the generations end within the time."""
    started = shown = time.monotonic()
    choices = Choices(feeder)
    genes = _first_population(choices, population, np.random.default_rng(seed))
    genes[0] = cheap_plan(choices, started + seconds) - choices.starts
    problem = _Plans(choices)
    crossover = PointCrossover(n_points=min(2, len(choices.sizes) - 1))
    algorithm = NSGA2(
        population,
        sampling=genes,
        crossover=crossover,
        mutation=_OneTask(choices),
        eliminate_duplicates=False,
    )
    algorithm.setup(problem, termination=("n_gen", generations), seed=seed)
    for generation in range(generations):
        algorithm.next()
        if (now := time.monotonic()) > started + seconds:
            break
        checkpoint(max(generation / generations, (now - started) / seconds))
        if now - shown > SHOW_SECONDS:
            on_front(problem.front())
            shown = time.monotonic()
    return problem.front()
