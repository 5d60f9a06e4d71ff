"""The rate at which a person trades one attribute for another, such as the implied price of downtime."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from maut_app.core.arrays import Floats, thinned
from maut_app.core.attributes import Attribute
from maut_app.core.space import DecisionSpace
from maut_app.ranking.maut import MautRanking
from maut_app.ranking.robustness.judges import Judge, by_price, stays_best
from maut_app.ranking.robustness.trial import Trial
from maut_app.utility.forms import Utility

STEADY_WITHIN = 2.0
"""A price that varies by less than this factor may stand in for the person."""
_COST = re.compile("cost|custo", re.IGNORECASE)
_STEP = 1e-6
_LEVEL = 1e-9
"""A slope below this, over a whole range, is none."""


@dataclass(frozen=True)
class Price:
    """What one unit of `attribute` is worth, in units of the attribute paid in. Infinity is any amount."""

    attribute: Attribute
    at_best: float
    low: float
    high: float
    """Over the alternatives that are nearly as good, and the rivals."""

    @property
    def steady(self) -> bool:
        return self.high < STEADY_WITHIN * self.low or self.high == 0


def paid_in(space: DecisionSpace) -> Attribute:
    """Money where an attribute is that, and otherwise the first."""
    money = (each for each in space.attributes if each.prefix or _COST.search(each.name))
    return next(money, space.attributes[0])


def slopes(utility: Utility, levels: Mapping[str, Floats]) -> dict[str, Floats]:
    """∂U/∂level, by differences that stay inside the ranges."""
    scaled = {name: np.clip(span.scale(levels[name]), 0, 1) for name, span in utility.ranges.items()}
    found: dict[str, Floats] = {}
    for name, span in utility.ranges.items():
        low, high = np.maximum(scaled[name] - _STEP, 0), np.minimum(scaled[name] + _STEP, 1)
        below, above = (utility.surface(list((scaled | {name: end}).values())) for end in (low, high))
        rise = (above - below) / (high - low)
        found[name] = np.where(rise > _LEVEL, rise, 0.0) / (span.best - span.worst)
    return found


def rate(slope: float | Floats, money_slope: float | Floats) -> Floats:
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(np.equal(slope, 0), 0.0, np.abs(np.divide(slope, money_slope)))


def implied_prices(space: DecisionSpace, utility: Utility, ranking: MautRanking) -> tuple[Price, ...]:
    peaks = [each.alternative for each in (ranking.best, *ranking.rivals)]
    if space.axis and space.axis.continuous:
        band = space.axis.evaluate(np.concatenate([np.linspace(*span, 41) for span in ranking.near_best]))
    else:
        rows = np.sort(ranking.near_best_rows)
        band = space.candidates.take(rows[thinned(len(rows), 500)])
    levels = {
        name: np.append([each.levels[name] for each in peaks], band.levels[name]) for name in utility.ranges
    }
    found, money = slopes(utility, levels), paid_in(space)
    rates = {name: rate(slope, found[money.name]) for name, slope in found.items() if name != money.name}
    return tuple(
        Price(space.attribute(name), each.item(0), float(each.min()), float(each.max()))
        for name, each in rates.items()
    )


def stand_in(trial: Trial, utility: Utility, ranking: MautRanking, chosen: int) -> Judge | None:
    """Fixed prices that make the same choice as the person, or None when none near theirs do.

    Between alternatives that lie far apart, the slope at the best one overshoots, so it is then taken part
    of the way towards the alternative that it would wrongly pick.
    """
    best, money = ranking.best.alternative.levels, paid_in(trial.space)
    challenger = best
    for share in np.linspace(0, 1, 11):
        point = {
            name: np.array([best[name] + share * (challenger[name] - best[name])]) for name in utility.ranges
        }
        found = {name: slope.item() for name, slope in slopes(utility, point).items()}
        if not found[money.name]:
            return None
        judge = by_price(found, money)
        regrets = judge.regrets(trial.nominal)
        if stays_best(regrets, chosen)[0]:
            return judge
        if share == 0:
            challenger = trial.pool[int(regrets.argmin())].levels
    return None
