"""How often the 95% bounds hold the truth, on simulated lives, inspection logs and shares of failures.

    python -m benchmarks.coverage {lives,chosen,logs,shares} [RECORDS] [--row N]

A record with no estimate states no bounds, and is counted apart.
"""

import argparse
import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from maut_app.core.errors import StudyError
from maut_app.evidence.delay_times import delay_from_share, observed_share
from maut_app.evidence.families import FAMILIES
from maut_app.evidence.inspections import fit_inspections
from maut_app.evidence.lifetimes import fit_family, fit_lifetimes
from maut_app.evidence.likelihood import Estimate
from tests.support.lives import frozen, simulate_lives, simulate_log

_Checks = dict[str, tuple[Estimate, float]]
_Design = tuple[str, float, int, dict[str, Any]]
_LIVES: Sequence[_Design] = (
    ("weibull", 2.5, 2, {}),
    ("weibull", 2.5, 3, {}),
    ("weibull", 2.5, 10, {}),
    ("weibull", 2.0, 8, {"failing": 0.35}),
    ("weibull", 0.8, 30, {"failing": 0.4}),
    ("weibull", 2.0, 300, {"failing": 0.02, "at_one_age": True}),
    ("weibull", 3.5, 60, {"failing": 0.2, "late": True}),
    ("lognormal", 0.7, 15, {"failing": 0.7}),
    ("gamma", 3.0, 15, {"failing": 0.7}),
    ("exponential", 1.0, 8, {"failing": 0.7}),
)
_CHOSEN: Sequence[_Design] = (
    ("weibull", 2.5, 5, {}),
    ("weibull", 1.5, 20, {"failing": 0.5}),
    ("exponential", 1.0, 10, {}),
    ("lognormal", 0.7, 30, {}),
)
_LOGS: Sequence[_Design] = (
    ("exponential", 1.0, 8, {}),
    ("exponential", 1.0, 25, {}),
    ("exponential", 1.0, 40, {"rounded_to": 4}),
    ("exponential", 1.0, 100, {"detection": 0.5, "gaps": (16,)}),
    ("weibull", 2.0, 25, {}),
    ("weibull", 2.0, 100, {}),
)
_SHARES: Sequence[_Design] = tuple(("exponential", 1.0, count, {}) for count in (8, 24, 100))


def of_lives(random: np.random.Generator, name: str, shape: float, count: int, design: Any) -> _Checks:
    truth, family = frozen(name, 100, shape), FAMILIES[name]
    lives = simulate_lives(random, truth, count, **design)
    fit = fit_family(lives, family)
    found = {
        key: (fit.estimated.parameters[key], (100, shape)[place]) for key, place in family.fields.items()
    }
    return found | {"mean": (fit.estimated.mean, truth.mean()), "B10": (fit.age_at(0.1), truth.ppf(0.1))}


def of_chosen(random: np.random.Generator, name: str, shape: float, count: int, design: Any) -> _Checks:
    """The product chooses the family, as it does for lives and for technicians' answers."""
    truth = frozen(name, 100, shape)
    fit = fit_lifetimes(simulate_lives(random, truth, count, **design)).chosen()
    return {"mean": (fit.estimated.mean, truth.mean()), "B10": (fit.age_at(0.1), truth.ppf(0.1))}


def of_share(random: np.random.Generator, name: str, shape: float, count: int, _design: Any) -> _Checks:
    """At an interval of between half and three mean delays, since one count's coverage is a sawtooth."""
    truth, interval = frozen(name, 20, shape), random.uniform(10, 60)
    failed = truth.rvs(count, random_state=random) < random.uniform(0, interval, count)
    return {"mean": (delay_from_share(interval, observed_share(failed.mean(), count)).mean, truth.mean())}


def of_log(random: np.random.Generator, name: str, shape: float, count: int, design: Any) -> _Checks:
    truth, family = frozen(name, 20, shape), FAMILIES[name]
    fit = fit_inspections(simulate_log(random, truth, count, **design), family)
    found = {key: (fit.estimated.parameters[key], (20, shape)[place]) for key, place in family.fields.items()}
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


_KINDS = {
    "lives": (_LIVES, of_lives),
    "chosen": (_CHOSEN, of_chosen),
    "logs": (_LOGS, of_log),
    "shares": (_SHARES, of_share),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=_KINDS)
    parser.add_argument("records", type=int, nargs="?", default=300)
    parser.add_argument("--row", type=int, help="only this design, counted from 0")
    options = parser.parse_args()
    (rows, check), records = _KINDS[options.kind], options.records
    for number, row in enumerate(rows):
        if options.row in (None, number):
            # The factors were chosen on lower seeds.
            random = np.random.default_rng(200 + number)
            print(*row, "\n   ", measure(partial(check, random, *row), records), flush=True)
    print(f"Percent of {records} records a row; standard error {100 * math.sqrt(0.0475 / records):.1f}.")


if __name__ == "__main__":
    main()
