"""One question, such as the best plan for a budget, as a programme over some of the choices."""

import time
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from maut_app.core.arrays import Floats, Indices
from maut_app.models.feeder import highs
from maut_app.models.feeder.feeder import within
from maut_app.models.feeder.schedules import Choices, common_step

SCALE = 1e4
"""The largest coefficient of the objective, which keeps real differences clear of the solver's tolerances."""
_NEW_ROWS = 30


@dataclass(frozen=True, eq=False)
class Answer:
    pick: Indices | None
    """The best plan found, as a choice for each component."""
    bound: float
    """No plan does better on what was minimised; infinite if no plan meets the limits."""
    proven: bool


class Programme:
    """Minimise one total while another stays under a cap, within crew hours and continuity limits.

    The rows are the cap, each month's crew minutes, and those continuity rows that were ever broken.
    """

    def __init__(self, choices: Choices, minimised: Floats, capped: Floats, cap: float) -> None:
        self.choices, self.feeder = choices, choices.feeder
        self.scale = SCALE / (minimised.max() or 1)
        self.objective = minimised * self.scale
        self._capped, self.caps_cost = capped, capped is choices.cost
        self.cap = min(cap, float(np.maximum.reduceat(capped, choices.starts).sum()) + 1)
        self._cap_scale = SCALE / (capped.max() or 1)
        step, limit = common_step(choices.durations), self.feeder.crew_limit
        self.crew_months = choices.months if np.isfinite(limit) and len(choices.durations) else 0
        self.crew_limit = np.floor(limit / step + 1e-6) * step
        self._watched = np.zeros(0, dtype=np.intp)

    @classmethod
    def for_budget(cls, choices: Choices, budget: float) -> "Programme":
        return cls(choices, choices.index, choices.cost, budget)

    @classmethod
    def for_target(cls, choices: Choices, target: float) -> "Programme":
        return cls(choices, choices.cost, choices.index, target)

    @property
    def limits(self) -> Floats:
        crew = np.full(self.crew_months, self.crew_limit)
        return np.concatenate(
            ([self.cap * self._cap_scale], crew, self.feeder.continuity.limits[self._watched])
        )

    def use(self, columns: Indices) -> Any:
        choices = self.choices
        rows = [self._capped[None, columns] * self._cap_scale, choices.crew(columns).T[: self.crew_months]]
        if len(self._watched):
            minutes = self.feeder.outage_minutes[choices.tasks(columns)]
            rows.append(
                self.feeder.continuity.use(
                    self._watched, choices.owners[columns], choices.rates(columns), minutes
                )
            )
        return sparse.csr_array(np.vstack(rows))

    def cap_price(self, prices: Floats) -> float:
        """What a unit of the capped total is worth in the scaled objective."""
        return float(prices[0] * self._cap_scale)

    def charged(self, prices: Floats, task_charges: Floats | float = 0.0) -> Floats:
        """Every choice's objective plus its use of the rows at those prices."""
        choices, feeder = self.choices, self.feeder
        values = self.objective + self.cap_price(prices) * self._capped
        if self.crew_months:
            values += choices.by_task(
                feeder.crew_minutes[:, None] * prices[1 : 1 + self.crew_months] + task_charges
            )
        if (on_rows := prices[1 + self.crew_months :]).any():
            on_rate, on_minute, on_outage = feeder.continuity.charges(self._watched, on_rows)
            on_rate *= feeder.start_rates[:, None]
            for menu in choices.menus:
                minutes, rows = feeder.outage_minutes[menu.tasks].T, menu.members
                places = choices.starts[rows, None] + np.arange(len(menu.tasks))
                values[places] += (
                    on_rate[rows] @ menu.relative_rates.T
                    + on_minute[rows] @ minutes
                    + on_outage[rows] @ (minutes > 0)
                )
        return values

    def watch_broken(self, columns: Indices, shares: Floats) -> bool:
        """Adds the continuity rows that this mix breaks most. Returns whether there were new ones."""
        continuity, choices = self.feeder.continuity, self.choices
        if not continuity.windows:
            return False
        columns, shares = columns[shares > 0], shares[shares > 0]
        minutes = self.feeder.outage_minutes[choices.tasks(columns)]
        mixed = np.zeros((3, *self.feeder.shape))
        for total, part in zip(mixed, (choices.rates(columns), minutes, minutes > 0), strict=True):
            np.add.at(total, choices.owners[columns], shares[:, None] * np.asarray(part))
        totals = continuity.totals(*mixed)
        broken = np.setdiff1d(np.flatnonzero(~within(totals, continuity.limits)), self._watched)
        # Loads side by side break their limits by the same amount, and one of them stands for all.
        excess, first = np.unique((continuity.limits[broken] + 1e-9) / totals[broken], return_index=True)
        self._watched = np.append(self._watched, broken[first[:_NEW_ROWS]])
        return len(excess) > 0

    def admits(self, pick: Indices) -> bool:
        under_cap = self._capped[pick].sum() <= self.cap * (1 + 1e-12)
        return bool(under_cap and self.feeder.feasible(self.choices.tasks(pick)))

    def value(self, pick: Indices | None) -> float:
        return np.inf if pick is None else float(self.objective[pick].sum() / self.scale)

    def choose(
        self, columns: Indices, seconds: float, gap: float = 0, cuts: tuple[Any, Floats] | None = None
    ) -> Answer:
        """The best plan made of `columns`, which are in order. Its bound holds for those columns only."""
        owners, end = self.choices.owners[columns], time.monotonic() + seconds
        if len(np.unique(owners)) < len(self.choices.sizes):
            return Answer(None, np.inf, True)
        while True:
            use, limits = self.use(columns), self.limits
            if cuts:
                use, limits = sparse.vstack([use, cuts[0]]), np.append(limits, cuts[1])
            chosen = highs.choose(
                self.objective[columns], owners, use, limits, max(end - time.monotonic(), 0.2), gap
            )
            if chosen.columns is None:
                return Answer(None, chosen.bound / self.scale, chosen.proven)
            pick = columns[chosen.columns]
            if self.admits(pick):
                return Answer(pick, chosen.bound / self.scale, chosen.proven)
            if not self.watch_broken(pick, np.ones(len(pick))):
                # The solver's tolerance let through a plan that is a hair over a limit.
                only_this = sparse.csr_array(np.isin(columns, pick)[None].astype(float))
                rows, most = cuts or (only_this[:0], np.zeros(0))
                cuts = sparse.vstack([rows, only_this]), np.append(most, len(pick) - 1)
            if time.monotonic() > end + 1:
                return Answer(None, chosen.bound / self.scale, False)
