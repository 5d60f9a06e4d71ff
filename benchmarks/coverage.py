"""How often the 95% bounds hold the truth, on simulated lives and inspection logs.

    python -m benchmarks.coverage lives [RECORDS]    (about 5 minutes for 1,000 records a row)
    python -m benchmarks.coverage logs [RECORDS]     (about 3 minutes for 400)

A record with no estimate states no bounds, and is counted apart.
"""

import math
import sys
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from maut_app.core.errors import StudyError
from maut_app.evidence.families import FAMILIES
from maut_app.evidence.inspections import fit_inspections
from maut_app.evidence.lifetimes import fit_family
from maut_app.evidence.likelihood import Estimate
from tests.support.lives import frozen, simulate_lives, simulate_log

_Checks = dict[str, tuple[Estimate, float]]
_LIVES: Sequence[tuple[str, float, int, dict[str, Any]]] = (
    ("weibull", 2.5, 5, {}),
    ("weibull", 2.5, 10, {}),
    ("weibull", 0.8, 30, {"failing": 0.4}),
    ("weibull", 2.0, 300, {"failing": 0.02, "at_one_age": True}),
    ("weibull", 3.5, 60, {"failing": 0.2, "late": True}),
    ("lognormal", 0.7, 15, {"failing": 0.7}),
    ("gamma", 3.0, 15, {"failing": 0.7}),
    ("exponential", 1.0, 8, {"failing": 0.7}),
)
_LOGS: Sequence[tuple[str, float, int, dict[str, Any]]] = (
    ("exponential", 1.0, 25, {}),
    ("exponential", 1.0, 100, {}),
    ("exponential", 1.0, 100, {"detection": 0.5, "gaps": (16,)}),
    ("weibull", 2.0, 100, {}),
)


def of_lives(random: np.random.Generator, name: str, shape: float, count: int, design: Any) -> _Checks:
    truth, family = frozen(name, 100, shape), FAMILIES[name]
    lives = simulate_lives(random, truth, count, **design)
    fit = fit_family(lives, family)
    found = {
        key: (fit.estimated.parameters[key], (100, shape)[place]) for key, place in family.fields.items()
    }
    return found | {"mean": (fit.estimated.mean, truth.mean()), "B10": (fit.age_at(0.1), truth.ppf(0.1))}


def of_log(random: np.random.Generator, name: str, shape: float, count: int, design: Any) -> _Checks:
    truth, family = frozen(name, 20, shape), FAMILIES[name]
    fit = fit_inspections(simulate_log(random, truth, count, **design), family)
    found = {
        key: (fit.estimated.parameters[key], (20, shape)[place]) for key, place in family.fields.items()
    }
    return found | {"rate": (fit.rate, 0.1), "detection": (fit.detection, design.get("detection", 0.8))}


def measure(draw: Callable[[], _Checks], records: int) -> str:
    held: dict[str, list[bool]] = {}
    refused = 0
    for _ in range(records):
        try:
            for name, (estimate, truth) in draw().items():
                held.setdefault(name, []).append(estimate.low <= truth <= estimate.high)
        except StudyError:
            refused += 1
    shares = ", ".join(f"{name} {100 * np.mean(hits):.1f}" for name, hits in held.items())
    return f"{shares}; no estimate for {refused}"


def main() -> None:
    rows, check, records = (_LOGS, of_log, 400) if "logs" in sys.argv else (_LIVES, of_lives, 1000)
    # The factors for logs were chosen on lower seeds.
    first_seed = 100 if rows is _LOGS else 0
    records = int(sys.argv[-1]) if sys.argv[-1].isdigit() else records
    for seed, row in enumerate(rows, first_seed):
        print(*row, "\n   ", measure(partial(check, np.random.default_rng(seed), *row), records), flush=True)
    print(f"Percent of {records} records a row; standard error {100 * math.sqrt(0.0475 / records):.1f}.")


if __name__ == "__main__":
    main()
