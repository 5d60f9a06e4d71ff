"""Column generation: a proven bound on a programme, and the columns that a good plan needs.

The linear programme mixes schedules for each component and whole loads of tasks for each month. At any
prices, the cheapest schedules less the dearest loads and the priced limits are a Lagrangian bound. So the
bound is worked out here from all the choices, and does not rest on the solver having converged.
"""

import time
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from maut_app.core.arrays import Floats, Indices
from maut_app.models.feeder import highs
from maut_app.models.feeder.packing import Packing
from maut_app.models.feeder.programme import SCALE, Programme

_NEW_COLUMNS = 2
_KEPT_COLUMNS = 6
_MOST_ROUNDS = 150
_PENALTY = 1e3 * SCALE
"""On each unit over a limit, so that the first few columns need not meet the limits."""
_TINY = 1e-7

Load = tuple[int, tuple[int, ...]]
"""A month, and how many tasks of each duration it takes."""


@dataclass(frozen=True, eq=False)
class Pricing:
    """What some prices prove. Values are in the programme's scaled objective."""

    prices: Floats
    """Of the programme's rows."""
    task_prices: Floats
    """Of one task, by month and duration."""
    values: Floats
    """Of every choice."""
    dearest: Indices
    """Each month's dearest load."""
    bound: float


@dataclass(frozen=True, eq=False)
class Mix:
    """A solution of the linear programme."""

    value: float
    columns: Indices
    shares: Floats
    loads: dict[Load, float]
    pricing: Pricing


class Generation:
    def __init__(self, programme: Programme, deadline: float, seeds: Indices) -> None:
        self.programme, self._deadline = programme, deadline
        choices = self._choices = programme.choices
        self._months = programme.crew_months
        self._durations = choices.durations if self._months else np.zeros(0)
        self._packing = Packing(
            self._durations, programme.crew_limit if self._months else 0, len(choices.sizes)
        )
        self._kinds = (programme.feeder.crew_minutes[:, None] == self._durations).astype(float)
        self._columns = np.union1d(choices.starts, seeds)
        self._loads: set[Load] = set()
        self.fixed: dict[int, tuple[int, ...]] = {}
        """The months whose load is settled. With any, bounds hold only for plans within those loads."""
        for load in self._packing.best(np.eye(len(self._durations)) + self._durations / 1e9):
            self._loads.update((month, tuple(load.tolist())) for month in range(self._months))
        self._loads.update((month, (0,) * len(self._durations)) for month in range(self._months))

    def counts(self, columns: Indices) -> Any:
        """A row for each month and duration, with a 1 for each of `columns` that has such a task."""
        minutes = self._choices.crew(columns)[:, : self._months]
        column, month = np.nonzero(minutes)
        kinds = len(self._durations)
        rows = month * kinds + np.searchsorted(self._durations, minutes[column, month])
        return sparse.csr_array((np.ones(len(rows)), (rows, column)), (self._months * kinds, len(columns)))

    def fix(self, month: int, load: tuple[int, ...]) -> None:
        self.fixed[month] = load
        self._loads = {each for each in self._loads if each[0] != month} | {(month, load)}

    def converge(self, tolerance: float, rounds: int = _MOST_ROUNDS) -> tuple[Mix, Pricing] | None:
        """Adds columns until the mix is within that share of the bound. Gives it, and the best prices."""
        choices, mix, best = self._choices, None, None
        for _ in range(rounds):
            if (solved := self._solve()) is None:
                break
            improved = mix is None or solved[0].value < mix.value * (1 - 1e-6)
            mix, group_values = solved
            if self.proves_infeasible(mix.pricing):
                return mix, mix.pricing
            trials = [mix.pricing]
            if best:
                # The solver's prices swing widely. Those nearer the best so far find better columns.
                trials += [self._between(best, mix.pricing, share) for share in (0.1, 0.4)]
            best = max([*trials, *([best] if best else [])], key=lambda each: each.bound)
            helpful = mix.pricing.values < group_values[choices.owners] - _TINY
            short = (mix.pricing.dearest * mix.pricing.task_prices).sum(axis=1) + group_values[
                len(choices.sizes) :
            ]
            if improved:
                self._prune(mix)
            for pricing in trials:
                self._add(pricing)
            broken = self.programme.watch_broken(mix.columns, mix.shares)
            settled = mix.value - best.bound <= tolerance * mix.value or not (
                helpful.any() or (short > _TINY).any()
            )
            if (settled and not broken) or time.monotonic() > self._deadline:
                break
        return (mix, best) if mix and best else None

    def proves_infeasible(self, pricing: Pricing) -> bool:
        """Whether every plan is charged more for its use of the limits than the limits are worth."""
        least = self._choices.least(pricing.values).sum()
        charges = self._choices.least(pricing.values - self.programme.objective).sum()
        return bool(pricing.bound - least + charges > 1e-9 * least + 1e-6)

    def _prune(self, mix: Mix) -> None:
        among = np.zeros(len(self._choices.owners), dtype=bool)
        among[self._columns] = True
        kept = self._choices.cheapest(mix.pricing.values, _KEPT_COLUMNS, among)
        self._columns = np.unique(np.concatenate((kept, mix.columns, self._choices.starts)))

    def _add(self, pricing: Pricing) -> None:
        self._columns = np.union1d(self._columns, self._choices.best(pricing.values, _NEW_COLUMNS))
        for month, load in enumerate(pricing.dearest.tolist()):
            # A load that suits one month is likely to suit its neighbours.
            near = range(max(month - 1, 0), min(month + 2, self._months))
            self._loads.update((other, tuple(load)) for other in near if other not in self.fixed)

    def _between(self, start: Pricing, end: Pricing, share: float) -> Pricing:
        prices = np.pad(start.prices, (0, len(end.prices) - len(start.prices)))
        return self._price(
            prices + share * (end.prices - prices),
            start.task_prices + share * (end.task_prices - start.task_prices),
        )

    def _price(self, prices: Floats, task_prices: Floats) -> Pricing:
        values = self.programme.charged(prices, self._kinds @ task_prices.T)
        dearest = self._packing.best(task_prices)
        for month, load in self.fixed.items():
            dearest[month] = load
        bound = (
            self._choices.least(values).sum() - (dearest * task_prices).sum() - prices @ self.programme.limits
        )
        return Pricing(prices, task_prices, values, dearest, float(bound))

    def _solve(self) -> tuple[Mix, Floats] | None:
        programme, choices, columns = self.programme, self._choices, self._columns
        loads, limits, kinds = sorted(self._loads), programme.limits, len(self._durations)
        counts, rows = self.counts(columns), len(limits)
        months = np.array([month for month, _ in loads], dtype=np.intp)
        places = (months[:, None] * kinds + np.arange(kinds)).ravel(), np.repeat(np.arange(len(loads)), kinds)
        room = sparse.csr_array(
            (np.ravel([load for _, load in loads]).astype(float), places), (counts.shape[0], len(loads))
        )
        solved = highs.mix(
            np.concatenate((programme.objective[columns], np.zeros(len(loads)), np.full(rows, _PENALTY))),
            np.concatenate((choices.owners[columns], len(choices.sizes) + months, np.full(rows, -1))),
            sparse.block_array(
                [[programme.use(columns), None, -sparse.eye_array(rows)], [counts, -room, None]]
            ),
            np.append(limits, np.zeros(counts.shape[0])),
        )
        if solved is None:
            return None
        shares, load_shares = solved.shares[: len(columns)], solved.shares[len(columns) :].tolist()
        mix = Mix(
            solved.value,
            columns[shares > _TINY],
            shares[shares > _TINY],
            {load: share for load, share in zip(loads, load_shares, strict=False) if share > _TINY},
            self._price(solved.prices[:rows], solved.prices[rows:].reshape(self._months, kinds)),
        )
        return mix, solved.group_values
