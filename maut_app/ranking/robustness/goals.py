"""The goals as a judge of cases."""

from collections.abc import Sequence

import numpy as np

from maut_app.core.arrays import Floats, Levels
from maut_app.core.attributes import Attribute
from maut_app.core.inputs import Input, with_arrays
from maut_app.core.quantities import Uncertain
from maut_app.ranking.robustness.judges import Judge, regrets_of
from maut_app.ranking.robustness.trial import Trial
from maut_app.ranking.satisfaction import DECIMALS, GoalRanking, Scorer

_LOST_TIE = 10.0 ** -(DECIMALS + 1)


def goal_regrets(scores: Floats, levels: Levels, tie_breaker: Attribute) -> Floats:
    """Ties are broken as in the ranking. NaN for a case in which nothing meets the goals at all."""
    regrets = regrets_of(scores.round(DECIMALS))
    gains = np.where(regrets == 0, tie_breaker.sign * levels[tie_breaker.name], -np.inf)
    regrets = np.where(gains == gains.max(axis=1, keepdims=True), 0.0, np.maximum(regrets, _LOST_TIE))
    return np.where(scores.max(axis=1, keepdims=True) > 0, regrets, np.nan)


def by_goals(trial: Trial, ranking: GoalRanking) -> Judge:
    """In a case every input has one value, so a goal's degree is that of one level."""
    settings = ranking.settings

    def scores(levels: Levels) -> Floats:
        degrees = np.clip([goal.progress(levels[goal.consequence]) for goal in settings.goals], 0, 1)
        return settings.combine(degrees.reshape(len(degrees), -1)).reshape(degrees.shape[1:])

    def regrets(levels: Levels) -> Floats:
        return goal_regrets(scores(levels), levels, ranking.tie_breaker)

    def with_ranges(moves: Sequence[tuple[Input, float]]) -> Floats:
        model = with_arrays(trial.model, {each.place: _carried(each, value) for each, value in moves})
        levels = model.broadcast(trial.pool, trial.units)
        assert levels, "A model with fuzzy consequences takes arrays."
        scores, _ = Scorer(settings, model).score(trial.pool)
        return goal_regrets(scores[None, :], levels, ranking.tie_breaker)

    return Judge("satisfaction", regrets, scores=scores, with_ranges=with_ranges if ranking.fuzzy else None)


def _carried(moved: Input, value: float) -> float:
    """The input with its range carried along, so that `value` is the likely one."""
    if not isinstance(moved.value, Uncertain):
        return value
    points = np.array(moved.value.points) + (value - moved.value)
    return Uncertain(tuple(np.clip(points, moved.quantity.least, moved.quantity.most).tolist()))
