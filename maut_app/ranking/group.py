"""Several people's rankings as one: the weighted choice, the choice of least regret and group net flows."""

from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

import numpy as np
from pydantic import AfterValidator

from maut_app.core.arrays import Floats, Indices
from maut_app.core.language import tr
from maut_app.core.quantities import Quantity
from maut_app.ranking.promethee import PrometheeRanking

TIE = 1e-9


def _something_counts(weights: dict[str, float]) -> dict[str, float]:
    if not any(weights.values()):
        raise ValueError(tr("Every weight is zero. Give at least one criterion a weight above zero."))
    return weights


Weight = Annotated[float, Quantity(may_be_uncertain=False)]
Weights = Annotated[dict[str, Weight], AfterValidator(_something_counts)]


@dataclass(frozen=True, eq=False)
class Compromise:
    """A person's satisfaction is s = (u − min u) / (max u − min u) over the contenders; regret is 1 − s.

    Arrays have a row for each person and a column for each contender. A "place" is such a column.
    """

    rows: Indices
    """The contenders, among the candidates."""
    satisfaction: Floats
    stakes: Floats
    """Each person's max u − min u."""
    shares: Floats
    """Of the say. They sum to 1."""

    @cached_property
    def mean(self) -> Floats:
        return self.shares @ self.satisfaction

    @cached_property
    def largest_regret(self) -> Floats:
        """Everyone who has a say counts alike."""
        return np.asarray(1 - self.satisfaction[self.shares > 0].min(axis=0))

    @cached_property
    def weighted(self) -> Indices:
        """The places that tie for the highest mean, with the least regret first."""
        return _winners(self.mean, -self.largest_regret)

    @cached_property
    def least_regret(self) -> Indices:
        """The places that tie for the least regret, with the highest mean first."""
        return _winners(-self.largest_regret, self.mean)

    @cached_property
    def order(self) -> Indices:
        """Every place, by its mean."""
        rest = np.argsort(-self.mean, kind="stable")
        return np.concatenate((self.weighted, rest[len(self.weighted) :]))

    @cached_property
    def favourites(self) -> Indices:
        """Each person's best place. Of several, it is the one that suits the group best."""
        return np.asarray(self.order[(self.satisfaction >= 1 - TIE)[:, self.order].argmax(axis=1)])

    def worst_off(self, place: int) -> Indices:
        """The people with a say who give up most at `place`."""
        regrets = 1 - self.satisfaction[:, place]
        return np.flatnonzero((self.shares > 0) & (regrets >= self.largest_regret[place] - TIE))

    def outvoted_by(self, place: int) -> Indices:
        """The places that everyone with a say likes less than `place`."""
        scores = self.satisfaction[self.shares > 0]
        return np.flatnonzero((scores < scores[:, [place]] - TIE).all(axis=0))

    def furthest_apart(self) -> tuple[int, int]:
        """The two people with a say who would give up most, in sum, by taking each other's favourite."""
        regrets = 1 - self.satisfaction[:, self.favourites]
        apart = np.where(np.outer(self.shares > 0, self.shares > 0), regrets + regrets.T, -1)
        first, second = divmod(int(apart.argmax()), len(apart))
        return first, second


def _winners(scores: Floats, tie_break: Floats) -> Indices:
    places = np.flatnonzero(scores >= scores.max() - TIE)
    return places[np.argsort(-tie_break[places].round(9), kind="stable")]


def compromise(rows: Indices, utilities: Floats, says: Floats) -> Compromise:
    """`utilities` are of the candidates `rows`. Someone who likes them all alike is always satisfied."""
    stakes = np.ptp(utilities, axis=1)
    shortfall = utilities.max(axis=1, keepdims=True) - utilities
    satisfaction = 1 - shortfall / np.where(stakes > TIE, stakes, np.inf)[:, None]
    return Compromise(rows, satisfaction, stakes, says / says.sum())


@dataclass(frozen=True, eq=False)
class GroupFlows:
    """Φ(a) = Σ share(person) · φ(a | that person's weights), as in PROMETHEE GDSS."""

    criteria: tuple[str, ...]
    weights: Floats
    """A row for each person, which sums to 1."""
    own: tuple[bool, ...]
    """Whose weights are their own, and not the study's."""
    shares: Floats
    by_criterion: Floats
    """For each criterion, the leaving and the entering flow of each candidate."""

    def _ranking(self, weights: Floats) -> PrometheeRanking:
        leaving, entering = np.tensordot(weights, self.by_criterion, 1)
        return PrometheeRanking(leaving, entering)

    @property
    def mean_weights(self) -> Floats:
        return self.shares @ self.weights

    @cached_property
    def ranking(self) -> PrometheeRanking:
        """Flows are linear in the weights, so the mean of the flows is the flow of the mean weights."""
        return self._ranking(self.mean_weights)

    @cached_property
    def favourites(self) -> list[int]:
        """Each person's best candidate. Of several, it is the one that suits the group best."""
        net = self.by_criterion[:, 0] - self.by_criterion[:, 1]
        return [int(_winners(weights @ net, self.ranking.net)[0]) for weights in self.weights]
