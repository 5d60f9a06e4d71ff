"""One cost-optimal replacement age against ReLife's.

    python -m benchmarks.replacement    (about 15 seconds; needs the peer `relife`)

Both sides start from a lifetime that is already built, and are timed in turn.
"""

import statistics
import time
from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Any

import numpy as np

from maut_app.models.age_replacement import AgeReplacementModel

TARGET = 100
_COSTS = {"preventive_cost": 2.0, "failure_cost": 10.0}
_LIVES = (("weibull", 3.0, 8760.0), ("weibull", 1.8, 45.0), ("gamma", 4.0, 500.0))


def seconds(work: Callable[[], object], repeats: int) -> float:
    start = time.process_time()
    for _ in range(repeats):
        work()
    return (time.process_time() - start) / repeats


def compare(family: str, shape: float, scale: float) -> None:
    lifetime = {"distribution": family, "shape": shape, "scale": scale}
    model = AgeReplacementModel.parse(
        {"kind": "age_replacement", "lifetime": lifetime, "intervals": {"min": 1, "max": 2}, **_COSTS}
    )
    life: Any = getattr(import_module("relife.lifetime_models"), family.capitalize())(shape, 1 / scale)
    policy = import_module("relife.policies").AgeReplacementPolicy(life)
    peer = partial(policy.compute_optimal_ar, cp=model.preventive_cost, cf=model.failure_cost)
    np.testing.assert_allclose(model.cost_optimum() or 0.0, peer(), rtol=1e-4)
    rounds = [(seconds(model.cost_optimum, 200), seconds(peer, 3)) for _ in range(9)]
    ours, theirs = map(statistics.median, zip(*rounds, strict=True))
    verdict = "meets" if theirs / ours >= TARGET else "misses"
    name = f"{family} {shape:g}, {scale:g}"
    print(f"{name:20}{1e3 * ours:9.3f}{1e3 * theirs:11.1f}{theirs / ours:8.0f}  {verdict} {TARGET}x")


def main() -> None:
    print(f"{'lifetime':20}{'ours ms':>9}{'ReLife ms':>11}{'ratio':>8}")
    for life in _LIVES:
        compare(*life)
    print("Times are medians of processor time. Both found the same ages, to 1e-4.")


if __name__ == "__main__":
    main()
