"""Ways to say, in each of many cases, how far each alternative falls short of the best."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from maut_app.core.alternatives import ROUNDING
from maut_app.core.arrays import Floats, Levels, Mask
from maut_app.core.attributes import Attribute
from maut_app.core.inputs import Input
from maut_app.core.progress import checkpoint
from maut_app.core.space import DecisionSpace
from maut_app.ranking.criteria import PrometheeSettings
from maut_app.ranking.promethee import rank_by_flows
from maut_app.utility.forms import RANGE_TOLERANCE, Utility

Basis = Literal["utility", "price", "net_flow", "satisfaction", "shortfall"]


@dataclass(frozen=True, eq=False)
class Judge:
    basis: Basis
    regrets: Callable[[Levels], Floats]
    """A row of NaN where a case cannot be judged, and infinity for a loser by an unknown margin."""
    worth: float = 1.0
    """A regret of 1 in the basis's own unit, which for a price is that of the attribute paid in."""
    slopes: Mapping[str, float] | None = None
    """Of a price: the score that one unit of each attribute adds."""
    scores: Callable[[Levels], Floats] | None = None
    """Of goals: how well each alternative meets them, since the best may meet them badly too."""
    with_ranges: Callable[[Sequence[tuple[Input, float]]], Floats] | None = None
    """Where the ranking itself rests on the inputs' ranges: its regrets with some inputs moved."""


@dataclass(frozen=True, eq=False)
class Jury:
    """A judge, and another for the cases that are beyond the first."""

    first: Judge
    stand_in: Judge | None = None

    def able_to_judge(self, levels: Levels, chosen: int) -> tuple[Judge, Floats]:
        """One judge for all the cases, so that their regrets can be compared."""
        regrets = self.first.regrets(levels)
        beyond = ~np.isfinite(regrets[:, chosen]) & computed(levels)
        if self.stand_in and beyond.any():
            return self.stand_in, self.stand_in.regrets(levels)
        return self.first, regrets

    def case_by_case(self, levels: Levels) -> tuple[Floats, Mask]:
        """The regrets, and the cases in which the stand-in gave them."""
        regrets = self.first.regrets(levels)
        if self.stand_in is None:
            return regrets, np.zeros(len(regrets), dtype=bool)
        beyond = np.isnan(regrets[:, 0])
        return np.where(beyond[:, None], self.stand_in.regrets(levels), regrets), beyond


def computed(levels: Levels) -> Mask:
    return np.asarray(np.all([np.isfinite(table).all(axis=1) for table in levels.values()], axis=0))


def stays_best(regrets: Floats, chosen: int) -> Mask:
    return np.asarray(regrets[:, chosen] <= regrets.min(axis=1) + ROUNDING)


def regrets_of(scores: Floats) -> Floats:
    return np.asarray(scores.max(axis=1, keepdims=True) - scores)


def ceilings(utility: Utility, levels: Levels) -> tuple[Floats, Mask]:
    """The most that each utility can be, and where that is the utility itself.

    An alternative that is worse than a range allows is no better than it would be at that range's worst end.
    One that is better than a range allows has no ceiling.
    """
    scaled = np.array([span.scale(levels[name]) for name, span in utility.ranges.items()])
    unbounded = ~(scaled <= 1 + RANGE_TOLERANCE).all(axis=0)
    heights = utility.surface(list(np.clip(np.nan_to_num(scaled), 0.0, 1.0)))
    exact = np.asarray(~unbounded & (scaled >= -RANGE_TOLERANCE).all(axis=0))
    return np.where(unbounded, np.inf, heights), exact


def by_utility(utility: Utility) -> Judge:
    """Judges a case only when its winner is certain without extrapolating."""

    def regrets(levels: Levels) -> Floats:
        heights, exact = ceilings(utility, levels)
        known = np.where(exact, heights, -np.inf)
        top = known.max(axis=1, keepdims=True)
        certain = top >= heights.max(axis=1, keepdims=True) - ROUNDING
        return np.asarray(np.where(certain, top, np.nan) - known)

    return Judge("utility", regrets)


def by_price(slopes: Mapping[str, float], paid_in: Attribute) -> Judge:
    """Trades the attributes at fixed rates."""

    def regrets(levels: Levels) -> Floats:
        return regrets_of(np.sum([slope * levels[name] for name, slope in slopes.items()], axis=0))

    return Judge("price", regrets, 1 / abs(slopes[paid_in.name]), slopes)


def by_flows(space: DecisionSpace, settings: PrometheeSettings) -> Judge:
    """Among the candidates, since a net flow depends on what it is compared with."""

    def regrets(levels: Levels) -> Floats:
        flows = np.full_like(levels[space.attributes[0].name], np.nan)
        for row in np.flatnonzero(computed(levels)):
            checkpoint()
            candidates = replace(space.candidates, levels={name: each[row] for name, each in levels.items()})
            flows[row] = rank_by_flows(replace(space, candidates=candidates), settings).net
        return regrets_of(flows)

    return Judge("net_flow", regrets)


def by_shortfall(attributes: Sequence[Attribute]) -> Judge:
    """Needs no preferences: the largest share by which any attribute misses its own best."""

    def regrets(levels: Levels) -> Floats:
        shares = []
        for each in attributes:
            gains = each.sign * levels[each.name]
            best = np.abs(gains.max(axis=1, keepdims=True))
            shares.append(regrets_of(gains) / np.maximum(np.where(best > 0, best, np.abs(gains)), 1e-300))
        return np.asarray(np.max(shares, axis=0))

    return Judge("shortfall", regrets)
