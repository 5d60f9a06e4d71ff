"""A cold solve against the same search with `scipy.integrate.quad` in place of the closed forms.

    python -m benchmarks.solve    (about 40 seconds)

The baseline is the product itself with one method swapped: each ∫₀ˣ F(h) dh is one call of `quad` at its
default tolerance. Grids, refinement and ranking are the same, and are counted on both sides. Most of quad's
time goes to its integrand, so the ratio depends on how F is written, and three ways are measured:

    own cdf      the distribution's own `cdf`, so that nothing but the integral changes; the target's baseline
    math         a bare function of floats, the fastest that quad can go from Python
    scipy.stats  a frozen distribution's `cdf`; on the first study only, since the second would take minutes
"""

import math
import statistics
import time
from collections.abc import Callable
from typing import Any
from unittest.mock import patch

import numpy as np
from scipy import stats
from scipy.integrate import quad

import maut_app
from maut_app.core.arrays import Floats
from maut_app.core.distributions import Exponential, Weibull
from maut_app.core.resources import resource
from maut_app.study.solution import Solution

TARGET = 20
Cdf = Callable[[float], float]


def own_cdf(delay: Any) -> Cdf:
    cdf: Cdf = delay.cdf
    return cdf


def bare_cdf(delay: Any) -> Cdf:
    if isinstance(delay, Exponential):
        mean = delay.mean
        return lambda h: -math.expm1(-h / mean)
    shape, scale = delay.shape, delay.scale
    return lambda h: -math.expm1(-((h / scale) ** shape))


def stats_cdf(delay: Any) -> Cdf:
    cdf: Cdf = stats.expon(scale=delay.mean).cdf
    return cdf


def cold_solve(example: str) -> tuple[float, Solution]:
    """Results are remembered by object identity, so the study is read afresh, outside the timing."""
    study = maut_app.load(resource("examples", f"{example}.json"))
    start = time.process_time()
    solution = maut_app.solve(study)
    return time.process_time() - start, solution


def quad_solve(example: str, cdf_of: Callable[[Any], Cdf]) -> tuple[float, Solution]:
    def integrated_cdf(delay: Any, x: Floats) -> Floats:
        cdf = cdf_of(delay)
        return np.reshape([quad(cdf, 0, end)[0] for end in x.ravel().tolist()], x.shape)

    with (
        patch.object(Exponential, "integrated_cdf", integrated_cdf),
        patch.object(Weibull, "integrated_cdf", integrated_cdf),
    ):
        return cold_solve(example)


def optima(solution: Solution) -> list[float]:
    """The interval of each attribute's optimum, and of each person's best and rivals."""
    rankings = [person.ranking for person in solution.people if person.ranking]
    peaks = [peak.alternative for ranking in rankings for peak in (ranking.best, *ranking.rivals)]
    return [each.decision["interval"] for each in (*solution.space.optima.values(), *peaks)]


def compare(example: str, label: str, cdf_of: Callable[[Any], Cdf]) -> None:
    ours: list[float] = []
    theirs: list[float] = []
    while len(theirs) < 9 and sum(theirs) < 2:  # Interleaved, so that a busy spell slows both alike.
        seconds, baseline = quad_solve(example, cdf_of)
        theirs.append(seconds)
        ours += [cold_solve(example)[0] for _ in range(10)]
    np.testing.assert_allclose(optima(baseline), optima(cold_solve(example)[1]), rtol=1e-5)
    fast, slow = statistics.median(ours), statistics.median(theirs)
    verdict = "meets" if slow / fast >= TARGET else "misses"
    print(f"{example:15}{label:13}{1e3 * fast:9.1f}{1e3 * slow:10.0f}{slow / fast:8.1f}  {verdict} {TARGET}x")


def main() -> None:
    print(f"{'study':15}{'integrand':13}{'solve ms':>9}{'quad ms':>10}{'ratio':>8}")
    for example in ("ferreira-2008", "cooling-pumps"):
        compare(example, "own cdf", own_cdf)
        compare(example, "math", bare_cdf)
    compare("ferreira-2008", "scipy.stats", stats_cdf)
    print("Times are medians of processor time. Every baseline found the same optima, to 1e-5.")


if __name__ == "__main__":
    main()
