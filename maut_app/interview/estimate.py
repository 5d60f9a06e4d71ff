"""One utility to stand for a posterior, and how settled its recommendation is."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from maut_app.core.arrays import Floats, Indices
from maut_app.core.space import DecisionSpace
from maut_app.interview.choices import scaled_levels
from maut_app.interview.contest import Contest
from maut_app.interview.findings import NEGLIGIBLE_INTERACTION
from maut_app.interview.fitting import CurveFit, Point, through_points
from maut_app.interview.population import curves, heights
from maut_app.interview.posterior import Posterior
from maut_app.interview.script import POINT_POSITIONS
from maut_app.utility.forms import NEAR_BEST, Utility, independent

SETTLED_CONFIDENCE, SETTLED_REGRET = 0.985, 0.002
_SHOWN_KNOTS = np.linspace(0.0, 1.0, 17)[1:-1]
_BAR = (0.1, 0.9)
_TOLERATED_LOSS = 0.002
"""Of merit, for the sake of curves that are the average of more people."""


@dataclass(frozen=True)
class Settledness:
    confidence: float
    """The probability that the recommendation is within 0.01 of the person's best utility."""
    expected_regret: float
    """The utility that the person can expect to lose by it."""
    settled: bool


@dataclass(frozen=True, eq=False)
class Estimate:
    curves: dict[str, CurveFit]
    utility: Utility


def estimate(posterior: Posterior, contest: Contest | None, may_add: bool) -> Estimate:
    """The average of the possible people, narrowed until its best is the alternative of most merit.

    The average of people who disagree can favour an alternative that suits none of them. `may_add` lets
    constants that nearly sum to 1 do so exactly.
    """
    people, bars = posterior.people, _bars(posterior)
    if contest is None:
        return next(_averages(posterior, np.arange(len(people)), bars, may_add))
    merits, tried = contest.merits.mean(axis=0), []
    # Those whom the leader suits best come first, and among equals the most typical.
    oddness = np.square(contest.regrets - contest.regrets.mean(axis=0)).mean(axis=1)
    order = np.lexsort((oddness, contest.regrets[:, contest.leader]))
    for count in (len(people), len(people) // 2, len(people) // 8, len(people) // 40, 1):
        for average in _averages(posterior, order[:count], bars, may_add):
            loss = merits.max() - merits[average.utility(contest.levels).argmax()]
            if loss <= _TOLERATED_LOSS:
                return average
            tried.append((loss, average))
    return min(tried, key=lambda each: each[0])[1]


def settledness(
    posterior: Posterior, contest: Contest, utility: Utility, space: DecisionSpace
) -> Settledness:
    """Of the alternative that `utility` recommends."""
    # An axis has finer steps than the contest. A list's best is in the contest, however long the list.
    levels = space.front.levels if space.axis else contest.levels
    best = scaled_levels(posterior.ranges, levels)[utility(levels).argmax(), None]
    utilities = posterior.people.utilities(best)[0]
    regrets = np.maximum(contest.tops - utilities, 0)
    # One person is added on each side, since a sample cannot show certainty.
    confidence, regret = (
        (int((regrets <= NEAR_BEST).sum()) + 1) / (len(regrets) + 2),
        float(regrets.mean()),
    )
    return Settledness(confidence, regret, confidence >= SETTLED_CONFIDENCE and regret <= SETTLED_REGRET)


def _bars(posterior: Posterior) -> list[tuple[Point, ...]]:
    """For each attribute, where the curves of four people in five pass."""
    table = heights(np.array(POINT_POSITIONS), curves()).T.astype(float)
    ends = np.sort(table[posterior.people.shapes], axis=0)[
        [int(share * len(posterior.people)) for share in _BAR]
    ]
    return [
        tuple(Point((z, z), (low, high)) for z, low, high in zip(POINT_POSITIONS, lows, highs, strict=True))
        for lows, highs in zip(*ends.tolist(), strict=True)
    ]


def _averages(
    posterior: Posterior, rows: Indices, bars: list[tuple[Point, ...]], may_add: bool
) -> Iterator[Estimate]:
    people, ranges = posterior.people.take(rows), posterior.ranges
    shapes = heights(_SHOWN_KNOTS, curves()).T[people.shapes].mean(axis=0, dtype=float)
    fits = {
        name: through_points(span, _SHOWN_KNOTS, shape, bar)
        for (name, span), shape, bar in zip(ranges.items(), shapes, bars, strict=True)
    }

    def with_constants(constants: Floats) -> Estimate:
        functions = {name: fit.function for name, fit in fits.items()}
        return Estimate(
            fits, independent(ranges, functions, dict(zip(ranges, constants.tolist(), strict=True)))
        )

    constants = people.constants.mean(axis=0, dtype=float)
    excess = abs(constants.sum() - 1)
    if excess < (NEGLIGIBLE_INTERACTION if may_add else 1e-6):
        yield with_constants(constants / constants.sum())
    if excess >= 1e-6:
        yield with_constants(constants)
