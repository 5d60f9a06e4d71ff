"""The calls to HiGHS."""

import ctypes
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from threading import Lock
from typing import Any

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, linprog, milp

from maut_app.core.arrays import Floats, Indices
from maut_app.core.progress import checkpoint

_INFEASIBLE = 2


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
    options = {"mip_rel_gap": gap, "time_limit": seconds}
    result = milp(costs, integrality=1, bounds=Bounds(0, 1), constraints=rows, options=options)
    if result.status == _INFEASIBLE:
        return Chosen(None, np.inf, True)
    columns = None if result.x is None else np.flatnonzero(result.x > 0.5)
    bound = result.get("mip_dual_bound")
    return Chosen(columns, -np.inf if bound is None else bound, result.status == 0 and gap == 0)


class _Diversion:
    """HiGHS prints stray lines from C, whatever its options. They must not reach a program's results."""

    def __init__(self) -> None:
        self._lock, self._users, self._kept = Lock(), 0, -1

    @contextmanager
    def __call__(self) -> Iterator[None]:
        with self._lock:
            self._users += 1
            if self._users == 1:
                self._begin()
        try:
            yield
        finally:
            with self._lock:
                self._users -= 1
                if self._users == 0 and self._kept >= 0:
                    _flush_c_streams()
                    os.dup2(self._kept, 1)
                    os.close(self._kept)

    def _begin(self) -> None:
        self._kept = -1
        with suppress(OSError, AttributeError, ValueError):  # A windowed program has no standard output.
            sys.stdout.flush()
            _flush_c_streams()
            self._kept = os.dup(1)
            os.dup2(nowhere := os.open(os.devnull, os.O_WRONLY), 1)
            os.close(nowhere)


def _flush_c_streams() -> None:
    with suppress(OSError):
        ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).fflush(None)


without_stray_output = _Diversion()
