"""The alternatives that may be best, and what each possible person would lose by taking each."""

from dataclasses import dataclass

import numpy as np

from maut_app.core.arrays import Floats, Indices
from maut_app.core.space import DecisionSpace
from maut_app.interview.choices import scaled_levels
from maut_app.interview.population import KNOTS, Singles, curves
from maut_app.interview.posterior import Posterior
from maut_app.utility.forms import NEAR_BEST

_MOST_ALONG_AXIS, _MOST_LISTED, _MOST_JUDGED = 120, 250, 10_000
_MOST_CONTENDERS = 32
_SOFTNESS = 0.002
_REGRET_WEIGHT = 3


def merit(regrets: Singles) -> Singles:
    """About 1 for a right recommendation and 0 for a wrong one, less a charge for how wrong it is."""
    return np.asarray(0.5 - 0.5 * np.tanh((regrets - NEAR_BEST) / (2 * _SOFTNESS)) - _REGRET_WEIGHT * regrets)


@dataclass(frozen=True, eq=False)
class Contest:
    levels: dict[str, Floats]
    tops: Singles
    """Each person's highest utility."""
    regrets: Singles
    """A row a person and a column an alternative."""
    merits: Singles

    @classmethod
    def of(cls, posterior: Posterior, space: DecisionSpace) -> "Contest":
        scaled = scaled_levels(posterior.ranges, space.front.levels)
        rows = _evenly(scaled) if space.axis else _promising(posterior, scaled)
        utilities = posterior.people.utilities(scaled[rows]).T
        tops = utilities.max(axis=1)
        regrets = tops[:, None] - utilities
        return cls(
            {name: space.front.levels[name][rows] for name in posterior.ranges}, tops, regrets, merit(regrets)
        )

    @property
    def leader(self) -> int:
        return int(self.merits.mean(axis=0).argmax())

    @property
    def contenders(self) -> Indices:
        """Alternatives in proportion to their chance of being best, with the two of most merit."""
        bests = np.sort(self.regrets.argmin(axis=1))
        picks = ((np.arange(_MOST_CONTENDERS) + 0.5) * len(bests) / _MOST_CONTENDERS).astype(int)
        return np.concatenate((bests[picks], (-self.merits.mean(axis=0)).argsort(kind="stable")[:2]))


def _evenly(scaled: Floats) -> Indices:
    """Rows at equal distances along the front."""
    if len(scaled) <= _MOST_ALONG_AXIS:
        return np.arange(len(scaled))
    along = np.concatenate(([0], np.abs(np.diff(scaled, axis=0)).sum(axis=1).cumsum()))
    return np.unique(along.searchsorted(np.linspace(0, along[-1], _MOST_ALONG_AXIS)))


def _promising(posterior: Posterior, scaled: Floats) -> Indices:
    """The rows that come nearest to the best for any of a few people, judged by sums, which are quick."""
    if len(scaled) <= _MOST_LISTED:
        return np.arange(len(scaled))
    people = posterior.people.take(np.arange(0, len(posterior.people), len(posterior.people) // 24))
    knots = (np.clip(scaled.T, 0, 1) * (len(KNOTS) - 1) + 0.5).astype(np.intp)
    # The logarithm makes the multiplicative form a sum, with the same order.
    k = people.interaction.astype(float)
    terms = [
        (np.log1p(k * constants[:, None] * curves().T[shapes]) / np.log1p(k)).T.astype(np.float32, order="C")
        for shapes, constants in zip(people.shapes.T, people.constants.T, strict=True)
    ]

    def sums(tables: list[Singles], places: Indices) -> Singles:
        return np.asarray(sum(table.take(row, axis=0) for table, row in zip(tables, places, strict=True)))

    rows = np.arange(len(scaled))
    if len(rows) > _MOST_JUDGED:
        rows = (-sums([each.mean(axis=1) for each in terms], knots)).argpartition(_MOST_JUDGED)[:_MOST_JUDGED]
    totals = sums(terms, knots[:, rows]).T.copy()
    shortfalls = totals.max(axis=1, keepdims=True) - totals
    nearness = shortfalls.min(axis=0) + shortfalls.mean(axis=0) / 2
    return np.sort(rows[nearness.argpartition(_MOST_LISTED)[:_MOST_LISTED]])
