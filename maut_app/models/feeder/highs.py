"""The calls to HiGHS."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, linprog, milp

from maut_app.core.arrays import Floats, Indices
from maut_app.core.child import Child, answer_with
from maut_app.core.progress import checkpoint
from maut_app.models.feeder.stray_output import without_stray_output

_OUT_OF_TIME, _INFEASIBLE = 1, 2
_SECONDS_IN_PROCESS = 0.4
"""The longest that Cancel waits for an integer programme."""

_idle: list[Child] = []


@dataclass(frozen=True, eq=False)
class Relaxed:
    value: float
    shares: Floats
    prices: Floats
    """What one more unit of each limit would save."""
    group_values: Floats
    """A new column helps if it costs less than its group's value, at those prices."""


@dataclass(frozen=True, eq=False)
class Chosen:
    columns: Indices | None
    bound: float
    """No choice among these columns does better; infinite if there is none."""
    proven: bool


def _one_each(groups: Indices) -> Any:
    members = np.flatnonzero(groups >= 0)
    return sparse.csr_array(
        (np.ones(len(members)), (groups[members], members)), (groups.max() + 1, len(groups))
    )


def mix(costs: Floats, groups: Indices, use: Any, limits: Floats) -> Relaxed | None:
    """The cheapest shares that sum to 1 in each group and keep the limits. Group −1 is unconstrained."""
    checkpoint()
    each = _one_each(groups)
    result = linprog(costs, use, limits, each, np.ones(each.shape[0]), options={"presolve": False})
    if result.status:
        return None
    return Relaxed(result.fun, result.x, np.maximum(-result.ineqlin.marginals, 0), result.eqlin.marginals)


def choose(
    costs: Floats, groups: Indices, use: Any, limits: Floats, seconds: float, gap: float = 0
) -> Chosen:
    """The cheapest choice of one column in each group that keeps the limits."""
    checkpoint()
    rows = [LinearConstraint(_one_each(groups), 1, 1), LinearConstraint(use, ub=limits)]

    def problem(limit: float) -> dict[str, Any]:
        options = {"mip_rel_gap": gap, "time_limit": limit}
        return {"c": costs, "integrality": 1, "bounds": Bounds(0, 1), "constraints": rows, "options": options}

    # Most take far less time than a process takes to start, so one starts only when it is needed.
    result = None if _idle else milp(**problem(min(seconds, _SECONDS_IN_PROCESS)))
    if result is None or (result.status == _OUT_OF_TIME and seconds > _SECONDS_IN_PROCESS):
        result = _solve_apart(problem(seconds))
    if result.status == _INFEASIBLE:
        return Chosen(None, np.inf, True)
    columns = None if result.x is None else np.flatnonzero(result.x > 0.5)
    bound = result.get("mip_dual_bound")
    return Chosen(columns, -np.inf if bound is None else bound, result.status == 0 and gap == 0)


def _solve_apart(problem: dict[str, Any]) -> Any:
    """Where Cancel can end it; or here, if no process can be had."""
    checkpoint()
    try:
        process = _take_idle() or Child(__name__)
        result = process.ask(problem, checkpoint)
    except OSError:
        return milp(**problem)
    _idle.append(process)
    return result


def serve() -> None:
    """The child's side of `_solve_apart`."""
    answer_with(lambda problem: milp(**problem))


def _take_idle() -> Child | None:
    with suppress(IndexError):  # Testing first would race with the other threads.
        return _idle.pop()
    return None


@contextmanager
def solving() -> Iterator[None]:
    """Goes around a search, so that it prints nothing and leaves no process behind."""
    try:
        with without_stray_output():
            yield
    finally:
        while process := _take_idle():
            process.close()
