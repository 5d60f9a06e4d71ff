"""The plans and bounds that a search has found so far. What is called exact follows from these alone."""

from threading import Lock

import numpy as np

from maut_app.core.arrays import Floats, Indices
from maut_app.models.feeder.bounded import Bounded
from maut_app.models.feeder.feeder import BATCH
from maut_app.models.feeder.front import Front, Point
from maut_app.models.feeder.merging import Stage, efficient
from maut_app.models.feeder.programme import Answer
from maut_app.models.feeder.schedules import Choices

_MET = 1 + 1e-9


class Ledger:
    """Safe to share between threads. Its front does not depend on the order of the entries."""

    def __init__(self, choices: Choices, unlimited: Stage | None) -> None:
        """`unlimited` is the front without shared limits, which bounds the real one."""
        self._choices, self._unlimited, self._lock = choices, unlimited, Lock()
        self._plans: dict[bytes, tuple[float, float, Indices]] = {}
        self._steps: list[tuple[float, float]] = []
        self._lines: list[tuple[float, float, float]] = []

    def add_plans(self, picks: Indices) -> None:
        """Keeps those that the plain evaluator finds within every limit, with its figures."""
        feeder = self._choices.feeder
        for start in range(0, len(picks), BATCH):
            some = picks[start : start + BATCH]
            plans = self._choices.tasks(some)
            levels = feeder.levels(plans)
            cost, index = levels["cost"], levels[feeder.inputs.objective]
            entries = {
                some[row].tobytes(): (cost.item(row), index.item(row), some[row])
                for row in np.flatnonzero(feeder.feasible(plans)).tolist()
            }
            with self._lock:
                self._plans.update(entries)

    def add(self, budget: float, answer: Answer) -> None:
        if answer.pick is not None:
            self.add_plans(answer.pick[None])
        with self._lock:
            self._steps.append((budget, answer.bound))
            if isinstance(answer, Bounded) and np.isfinite(answer.bound):
                self._lines.append((answer.cap, answer.bound, answer.slope))

    def efficient(self) -> tuple[Floats, Floats, list[Indices]]:
        with self._lock:
            entries = [entry for _, entry in sorted(self._plans.items())]
        cost, index = np.array([entry[0] for entry in entries]), np.array([entry[1] for entry in entries])
        kept = efficient(cost, index)
        return cost[kept], index[kept], [entries[row][2] for row in kept]

    def bounds(self, budgets: Floats) -> Floats:
        """No plan within each budget has a lower index."""
        with self._lock:
            steps, lines = sorted(self._steps), list(self._lines)
        found = self._unlimited.within(budgets) if self._unlimited else np.where(budgets < 0, np.inf, 0.0)
        if steps:
            caps, levels = np.array(steps).T
            from_above = np.append(np.maximum.accumulate(levels[::-1])[::-1], 0)
            found = np.maximum(found, from_above[caps.searchsorted(budgets - 1e-7)])
        for cap, bound, slope in lines:
            found = np.maximum(found, bound - slope * (budgets - cap))
        return found

    def front(self) -> Front:
        cost, index, picks = self.efficient()
        bounds = np.minimum(self.bounds(cost), index)
        # What a step less money than each plan's can buy, and then what any money can.
        cheaper = self.bounds(np.append(cost - self._choices.cost_step, 1e30))
        exact = (bounds * _MET >= index) & (cheaper[:-1] > index * (1 + 1e-12))
        complete = bool(exact.all() and (cheaper * _MET >= np.append(np.inf, index)).all())
        points = (
            Point(
                self._choices.tasks(pick),
                cost.item(row),
                index.item(row),
                (index if exact[row] else bounds).item(row),
                exact.item(row),
            )
            for row, pick in enumerate(picks)
        )
        return Front(tuple(points), complete)
