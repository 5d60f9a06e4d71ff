"""The front of the failure-rate method: every point where that can be proven in time, else a spread."""

import time
from collections.abc import Callable
from functools import partial
from itertools import pairwise

import numpy as np

from maut_app.core.arrays import Indices
from maut_app.core.progress import checkpoint
from maut_app.models.feeder.bounded import solve_bounded
from maut_app.models.feeder.exact import Prover
from maut_app.models.feeder.feeder import Feeder
from maut_app.models.feeder.filling import place
from maut_app.models.feeder.front import SHOW_SECONDS, Front, spread_out
from maut_app.models.feeder.infeasibility import cheap_plan
from maut_app.models.feeder.ledger import Ledger
from maut_app.models.feeder.merging import Stage, merge, picks_at
from maut_app.models.feeder.programme import Programme
from maut_app.models.feeder.schedules import Choices
from maut_app.models.feeder.workers import side_by_side

MOST_POINTS = 1500
"""A longer front is sampled."""
MOST_COMPONENTS_TO_PROVE = 40
SAMPLE = 150
BUDGETS = 40
_FIRST_SHARES = (0.01, 0.03, 0.1)
_WAVE = 4
_STRETCHES = 12


class Sweep:
    def __init__(self, feeder: Feeder, seconds: float, on_front: Callable[[Front], None]) -> None:
        self._started, self._seconds = time.monotonic(), seconds
        self._deadline, self._shown = self._started + seconds, self._started
        # A solve that is under way may overrun, since one that is cut short has a poor bound.
        self._last_moment = self._deadline + max(seconds / 4, 5)
        self._on_front = on_front
        choices = self._choices = Choices(feeder)
        self._stages = merge(choices, choices.index, range(len(choices.sizes)))
        self._ledger = Ledger(choices, self._stages[-1] if self._stages else None)
        self._steps_done: list[None] = []
        self._steps_expected = BUDGETS

    def run(self) -> Front:
        choices, ledger, stages = self._choices, self._ledger, self._stages
        feeder = choices.feeder
        ledger.add_plans(cheap_plan(choices, self._last_moment)[None])
        if stages is None:
            self._spread()
            return ledger.front()
        last = stages[-1]
        small = len(last.cost) <= MOST_POINTS and len(choices.sizes) <= MOST_COMPONENTS_TO_PROVE
        ideal = picks_at(stages, spread_out(last.cost, last.value, MOST_POINTS if small else SAMPLE))
        ledger.add_plans(ideal)
        if len(ledger.efficient()[0]) == len(ideal) and all(point.exact for point in ledger.front().points):
            return ledger.front()
        if small:
            self._steps_expected = len(ideal)
            ledger.add_plans(place(choices, ideal))
        self._on_front(ledger.front())
        if not small or feeder.continuity.windows:
            self._spread()
        if small:
            self._prove(last)
        return ledger.front()

    def _spread(self) -> None:
        """Bounded plans for budgets that split the widest holes in the front, a few at a time."""
        choices, ledger = self._choices, self._ledger
        dearest = np.maximum.reduceat(choices.cost, choices.starts).sum()
        columns: dict[float, Indices] = {}

        def solve(budget: float, seeds: Indices) -> Indices:
            if time.monotonic() > self._deadline:
                return seeds
            answer = solve_bounded(Programme.for_budget(choices, budget), self._last_moment, seeds)
            ledger.add(budget, answer)
            self._steps_done.append(None)
            return answer.columns

        def seeds_for(budget: float) -> Indices:
            below, above = [cap for cap in columns if cap < budget], [cap for cap in columns if cap > budget]
            near = sorted(below)[-1:] + sorted(above)[:1]
            return np.concatenate([choices.starts, *(columns[cap] for cap in near)])

        budgets = [np.inf, *(self._rounded(dearest * share) for share in _FIRST_SHARES)]
        while budgets and len(columns) < BUDGETS and time.monotonic() < self._deadline:
            found = side_by_side([partial(solve, each, seeds_for(each)) for each in budgets], self._tick)
            columns.update(zip(budgets, found, strict=True))
            cost, index, _ = ledger.efficient()
            # Where a budget bought nothing new, the hole starts at that budget.
            starts = np.array(
                [max([low, *(cap for cap in columns if low < cap < high)]) for low, high in pairwise(cost)]
            )
            holes = np.argsort((cost[1:] - starts) * np.diff(index), kind="stable")
            middles = (self._rounded((starts[hole] + cost[hole + 1]) / 2) for hole in holes)
            budgets = [budget for budget in middles if budget not in columns and budget not in cost][:_WAVE]

    def _rounded(self, budget: float) -> float:
        return round(float(budget // self._choices.cost_step * self._choices.cost_step), 8)

    def _prove(self, unlimited: Stage) -> None:
        """Steps down each stretch of budgets: the best plan, then the best that costs less, and so on."""
        choices, ledger = self._choices, self._ledger
        prover, (cost, index, picks) = Prover(choices), ledger.efficient()

        def step_down(budget: float, lowest: float) -> None:
            while budget >= lowest and time.monotonic() < self._deadline:
                at = int(cost.searchsorted(budget + 1e-7)) - 1
                pick = picks[at] if at >= 0 else None
                if at < 0 or unlimited.within(np.array([budget]))[0] * (1 + 1e-12) < index[at]:
                    ledger.add(budget, answer := prover.best_within(budget, pick, self._last_moment))
                    pick = answer.pick
                if pick is None:
                    return
                budget = round(choices.cost[pick].sum() - choices.cost_step, 8)
                self._steps_done.append(None)

        edges = [0.0, *np.unique(cost[np.arange(1, _STRETCHES) * len(cost) // _STRETCHES]).tolist(), np.inf]
        stretches = zip(edges[:0:-1], edges[-2::-1], strict=True)
        jobs = [partial(step_down, round(top - choices.cost_step, 8), lowest) for top, lowest in stretches]
        side_by_side(jobs, self._tick)

    def _tick(self) -> None:
        now = time.monotonic()
        done = max(len(self._steps_done) / self._steps_expected, (now - self._started) / self._seconds)
        checkpoint(min(done, 0.99))
        if now - self._shown > SHOW_SECONDS:
            self._on_front(self._ledger.front())
            self._shown = time.monotonic()
