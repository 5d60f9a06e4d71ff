"""Ranking by how well goals are met (Bellman and Zadeh)."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from maut_app.core.alternatives import Alternative, Alternatives
from maut_app.core.arrays import Floats, Indices
from maut_app.core.attributes import Attribute
from maut_app.core.continuum import Continuum
from maut_app.core.language import tr
from maut_app.core.memo import memo_by_identity
from maut_app.core.namesakes import register_of
from maut_app.core.progress import checkpoint
from maut_app.core.space import DecisionSpace
from maut_app.core.units import Units
from maut_app.models.base import Model
from maut_app.ranking.goals import Goal, Satisfaction

_LEVELS = np.linspace(0.0, 1.0, 5)
_NEARBY = np.array([-0.004, 0.0, 0.004])
_ROUGH, _FINE, _SHARP = 1e-3, 1e-6, 1e-8
_SECANTS, _MOST_STEPS = 10, 50
_EXACT = 1e-11
DECIMALS = 9
"""Satisfactions that agree to these places are a tie."""


@dataclass(frozen=True)
class Satisfied:
    alternative: Alternative
    satisfaction: float
    degrees: tuple[float, ...]
    """Of each goal."""


@dataclass(frozen=True, eq=False)
class Scorer:
    """Scores any alternatives of a model against goals."""

    settings: Satisfaction
    model: Model

    def degrees(self, alternatives: Alternatives) -> Floats:
        """One row a goal. With fuzzy consequences, the highest level at which the goal is met that far."""
        if self.model.cuts(alternatives.take(np.arange(1)), np.ones(1)) is None:
            return np.clip(self._crisp(alternatives), 0, 1)
        size = (len(self.settings.goals), len(alternatives))
        low, high = np.zeros(size), np.ones(size)
        above, below = self._margins(alternatives, low), self._margins(alternatives, high)
        found, going = np.where(below >= 0, 1.0, 0.0), (above > 0) & (below < 0)
        # The margin is nearly straight in the level, so secants are quick. Halving keeps them safe.
        before, level, earlier, margin = low, high, above, below
        for step in range(_MOST_STEPS):
            if not going.any():
                break
            checkpoint()
            with np.errstate(all="ignore"):
                secant = level - margin * (level - before) / (margin - earlier)
            trusted = (secant > low) & (secant < high) & (step < _SECANTS)
            before, earlier, level = level, margin, np.where(trusted, secant, (low + high) / 2)
            margin = self._margins(alternatives, level)
            found = np.where(going, level, found)
            low, high = np.where(margin >= 0, level, low), np.where(margin >= 0, high, level)
            going &= (np.abs(margin) > _EXACT) & (high - low > _EXACT)
        return found

    def estimates(self, alternatives: Alternatives, levels: Floats) -> Floats:
        """Like `degrees`, from a few shared levels, and negative for a miss. Quick enough for a search."""
        cuts = self.model.cuts(alternatives, self._alpha(levels[:, None]))
        if cuts is None:
            return np.minimum(self._crisp(alternatives), 1)
        margins = np.array(
            [
                goal.progress(self._end(goal, *cuts[goal.consequence])) - levels[:, None]
                for goal in self.settings.goals
            ]
        )
        before, after = margins[:, :-1], margins[:, 1:]
        shares = np.clip(before / (before - after + 1e-300), 0, 1)
        return np.asarray(np.diff(levels) @ shares + np.minimum(margins[:, 0], 0))

    def score(self, alternatives: Alternatives) -> tuple[Floats, Floats]:
        degrees = self.degrees(alternatives)
        return self.settings.combine(degrees).round(DECIMALS), degrees

    def _crisp(self, alternatives: Alternatives) -> Floats:
        return np.array(
            [goal.progress(alternatives.levels[goal.consequence]) for goal in self.settings.goals]
        )

    def _alpha(self, level: Floats) -> Floats:
        return level if self.settings.measure == "possibility" else 1 - level

    def _end(self, goal: Goal, low: Floats, high: Floats) -> Floats:
        """The better end for possibility, and the worse for necessity."""
        return high if (goal.fully_met > goal.not_met) == (self.settings.measure == "possibility") else low

    def _margins(self, alternatives: Alternatives, levels: Floats) -> Floats:
        cuts = self.model.cuts(alternatives, self._alpha(levels))
        assert cuts, "Only fuzzy consequences have levels."
        ends = [self._end(goal, *cuts[goal.consequence])[row] for row, goal in enumerate(self.settings.goals)]
        return (
            np.array([goal.progress(end) for goal, end in zip(self.settings.goals, ends, strict=True)])
            - levels
        )


@dataclass(frozen=True, eq=False)
class GoalRanking:
    settings: Satisfaction
    aims: tuple[Attribute, ...]
    """Each goal's consequence."""
    candidates: Alternatives
    scores: Floats
    degrees: Floats
    """One row a goal and one column a candidate."""
    order: Indices
    best: Satisfied | None
    """It may lie between the candidates. None when nothing meets the goals at all."""
    benchmark: Satisfied
    """The best on `tie_breaker` alone, such as the cheapest."""
    today: Satisfied | None
    tie_breaker: Attribute
    fuzzy: bool
    warnings: tuple[str, ...]

    def candidate(self, row: int) -> Satisfied:
        return _satisfied(self.candidates, self.scores, self.degrees, row)

    def to_dict(self, plain: Callable[[Alternative], dict[str, Any]]) -> dict[str, Any]:
        """The `satisfaction` of `solve --json`."""

        def entry(found: Satisfied) -> dict[str, Any]:
            return plain(found.alternative) | {
                "satisfaction": found.satisfaction,
                "degrees": list(found.degrees),
            }

        return {
            "best": self.best and entry(self.best),
            "current": self.today and entry(self.today),
            "ranking": [entry(self.candidate(row)) for row in self.order.tolist()],
        }

    @cached_property
    def ranks(self) -> Indices:
        return np.searchsorted(-self.scores[self.order], -self.scores) + 1


def _satisfied(alternatives: Alternatives, scores: Floats, degrees: Floats, row: int) -> Satisfied:
    return Satisfied(alternatives[row], scores.item(row), tuple(degrees[:, row].tolist()))


def _alone(alternative: Alternative) -> Alternatives:
    return Alternatives(
        {key: np.array([value]) for key, value in alternative.decision.items()},
        {key: np.array([value]) for key, value in alternative.levels.items()},
        lambda _: alternative.name,
    )


@memo_by_identity(8)
def rank_by_goals(space: DecisionSpace, settings: Satisfaction, model: Model, units: Units) -> GoalRanking:
    """Ties go to the lower cost, or without a cost to the better first attribute."""
    scorer, candidates = Scorer(settings, model), space.candidates
    first = next((each for each in space.attributes if each.name == "cost"), space.attributes[0])
    typical = max(map(abs, space.extremes[first.name])) or 1.0

    def height(levels: Floats, alternatives: Alternatives) -> Floats:
        """0 where every goal is met, which leaves all the digits for the tie."""
        progress = scorer.estimates(alternatives, levels)
        score = settings.combine(np.maximum(progress, 0))
        nudge = 10.0 ** -(DECIMALS + 1) * np.arctan(first.sign * alternatives.levels[first.name] / typical)
        heights = np.where(score > 0, score - 1 + nudge, np.minimum(progress, 0).sum(axis=0) - 2)
        return np.where(space.allows(alternatives.levels), heights, -np.inf)

    def scored(alternative: Alternative) -> Satisfied:
        alone = _alone(alternative)
        return _satisfied(alone, *scorer.score(alone), 0)

    scores, degrees = scorer.score(candidates)
    by_first = np.lexsort((space.dominators >= 0, -first.sign * candidates.levels[first.name]))
    order = by_first[np.argsort(-scores[by_first], kind="stable")]
    benchmark = _satisfied(candidates, scores, degrees, int(by_first[0]))
    if benchmark.alternative.decision != space.optima[first.name].decision:
        benchmark = scored(space.optima[first.name])
    finalists = [benchmark, _satisfied(candidates, scores, degrees, int(order[0]))]

    def merit(found: Satisfied) -> tuple[float, float]:
        return found.satisfaction, first.sign * found.alternative.levels[first.name]

    def climb(continuum: Continuum, levels: Floats, width: float) -> dict[float, Satisfied]:
        places, summits = continuum.summits(partial(height, levels), width)
        if not len(summits):
            return {}
        found = scorer.score(summits)
        return {place: _satisfied(summits, *found, row) for row, place in enumerate(places.tolist())}

    fuzzy = model.cuts(candidates.take(np.arange(1)), np.ones(1)) is not None
    if (continuum := model.continuum(space, units)) and (
        peaks := climb(continuum, _LEVELS, _ROUGH if fuzzy else _SHARP)
    ):
        place, top = max(peaks.items(), key=lambda peak: merit(peak[1]))
        finalists.append(top)
        if fuzzy:
            # Estimates are exact at their levels, so the degrees just found make the second climb sharp.
            levels = np.unique(np.clip([0, 1, *np.add.outer(top.degrees, _NEARBY).ravel()], 0, 1))
            finalists += climb(continuum.around(place, partial(height, levels)), levels, _FINE).values()
    best = max(finalists, key=merit)
    if continuum:
        best = replace(best, alternative=register_of(space, continuum.spell).admit(best.alternative))
    aims = {each.name: each for each in (*model.aims(units), *space.attributes)}
    none_meets = tr(
        "No {noun} meets the goals at all, so they recommend none. Ease a level at which a goal is not met.",
        noun=space.noun,
    )
    warnings = tuple(space.caveats(best.alternative)) if best.satisfaction > 0 else (none_meets,)
    return GoalRanking(
        settings,
        tuple(aims[goal.consequence] for goal in settings.goals),
        candidates,
        scores,
        degrees,
        order,
        best if best.satisfaction > 0 else None,
        benchmark,
        scored(space.current) if space.current else None,
        first,
        fuzzy,
        warnings,
    )
