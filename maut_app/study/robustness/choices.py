"""What is put on trial for each ranker: its choice, among which alternatives, and who judges."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from maut_app.core.alternatives import ROUNDING, Alternative, Alternatives, gains_of
from maut_app.core.arrays import Floats
from maut_app.interview.plausible import Plausible
from maut_app.interview.posterior import Posterior
from maut_app.ranking.criteria import PrometheeSettings
from maut_app.ranking.promethee import rank_by_flows
from maut_app.ranking.robustness import judges
from maut_app.ranking.robustness.chances import (
    over_answers,
)
from maut_app.ranking.robustness.goals import by_goals, goal_regrets
from maut_app.ranking.robustness.judges import Jury
from maut_app.ranking.robustness.price import implied_prices, stand_in
from maut_app.ranking.robustness.switching import share_switches
from maut_app.ranking.robustness.trial import SAMPLES, SEED, Trial, schedulable
from maut_app.ranking.satisfaction import GoalRanking, Scorer
from maut_app.study.robustness.result import Robustness
from maut_app.study.solution import PersonResult
from maut_app.utility.curves import ScaledCurve
from maut_app.utility.forms import Utility, independent


def of_person(trial: Trial, result: PersonResult) -> Robustness:
    utility, ranking = result.utility, result.ranking
    assert utility, "Only a person with a utility has a choice of their own."
    assert ranking, "Their preferences are not out of date."
    space, chosen = trial.space, int(ranking.order[0])
    # No constants make a beaten alternative the best, and a long list is mostly beaten.
    unbeaten = np.union1d(np.flatnonzero(space.dominators < 0), [chosen])
    listed = trial.among(trial.pool.take(unbeaten))
    answers, reweighed = None, _reweighing(result, utility)
    if assessment := result.assessment:
        posterior: Posterior | Plausible | None = assessment.posterior
        if posterior is None:
            posterior = Plausible(assessment, utility)
            reweighed = posterior.with_constants
        answers = over_answers(space, utility, ranking, posterior.sample(SAMPLES, SEED))

    def regrets(constants: Mapping[str, float]) -> Floats:
        heights = np.fmax(reweighed(constants)(listed.nominal), -np.inf)
        return judges.regrets_of(heights)

    shares = share_switches(utility.constants, regrets, listed.pool, int(unbeaten.searchsorted(chosen)))
    if axis := space.axis:
        place = axis.at(ranking.scheduled.alternative)
        pool = schedulable(space, place)
        # A round value just outside the conflict zone is on no shortlist, however well it might score.
        fair = judges.ceilings(utility, pool.levels)[0] <= ranking.scheduled.utility + ROUNDING
        trial = trial.among(pool.take(np.flatnonzero(fair)))
        chosen = int(axis.of(trial.pool).searchsorted(place))
    return Robustness(
        person=result,
        trial=trial,
        jury=Jury(judges.by_utility(utility), stand_in(trial, utility, ranking, chosen)),
        chosen=chosen,
        answers=answers,
        share_switches=shares,
        prices=implied_prices(space, utility, ranking),
    )


def _reweighing(
    result: PersonResult, utility: Utility
) -> Callable[[Mapping[str, float]], Callable[[Mapping[str, Floats]], Floats]]:
    """The utility with other constants. Curves that were not stated are read off the utility's edges."""

    def edge(name: str, z: Floats) -> Floats:
        height = utility.surface([z if other == name else np.zeros_like(z) for other in utility.ranges])
        return height / max(utility.constants[name], ROUNDING)

    stated = result.person.stated
    curves: dict[str, ScaledCurve] = {
        name: stated.utilities[name].over(span) if stated else partial(edge, name)
        for name, span in utility.ranges.items()
    }

    def reweighed(constants: Mapping[str, float]) -> Callable[[Mapping[str, Floats]], Floats]:
        before, after = (independent(utility.ranges, curves, each) for each in (utility.constants, constants))
        return lambda levels: utility(levels) + after(levels) - before(levels)

    return reweighed


def of_flows(trial: Trial, settings: PrometheeSettings) -> Robustness:
    space = trial.space
    chosen = int(rank_by_flows(space, settings).order[0])
    # Net flow is linear in the weights, so each criterion's own flows are found once.
    alone = {
        name: rank_by_flows(space, settings.edit(criteria={name: criterion.edit(weight=1)})).net
        for name, criterion in settings.criteria.items()
    }

    def regrets(weights: Mapping[str, float]) -> Floats:
        return judges.regrets_of(np.sum([[weight * alone[name]] for name, weight in weights.items()], axis=0))

    shares = share_switches(settings.weights, regrets, trial.pool, chosen)
    jury = Jury(judges.by_flows(space, settings))
    return Robustness(person=None, trial=trial, jury=jury, chosen=chosen, share_switches=shares)


def of_goals(trial: Trial, ranking: GoalRanking) -> Robustness:
    """Of the best candidate; or of the best between them, if no candidate meets the goals at all."""
    assert ranking.best, "Goals that nothing meets choose nothing."
    space, settings, first = trial.space, ranking.settings, ranking.candidate(int(ranking.order[0]))
    chosen, pool, scorer = int(ranking.order[0]), space.candidates, Scorer(settings, trial.model)
    if axis := space.axis:
        place = axis.at((first if first.satisfaction else ranking.best).alternative)
        pool = schedulable(space, place)
        if not first.satisfaction:
            pool = axis.evaluate(np.union1d(axis.of(pool), [place]))
        chosen = int(axis.of(pool).searchsorted(place))
        # As for a person, a round value that is on no shortlist does not unseat the choice.
        (regrets,) = by_goals(trial, ranking).regrets(
            {name: each[None, :] for name, each in pool.levels.items()}
        )
        fair = np.flatnonzero(regrets >= regrets[chosen])
        pool, chosen = pool.take(fair), int(fair.searchsorted(chosen))
    elif not first.satisfaction:
        pool, chosen = _appended(pool, ranking.best.alternative), len(pool)
    names = [goal.consequence for goal in settings.goals]
    others = tuple(sorted({*names} - {each.name for each in space.attributes}))
    trial, degrees = replace(trial, pool=pool, aims=others), scorer.degrees(pool)

    def reweighed(weights: Mapping[str, float]) -> Floats:
        goals = tuple(goal.edit(weight=weights[goal.consequence]) for goal in settings.goals)
        scores = settings.edit(goals=goals).combine(degrees)
        return goal_regrets(scores[None, :], trial.nominal, ranking.tie_breaker)

    # A weight goes by its goal's consequence, so two goals on one consequence cannot be told apart.
    weighted = settings.aggregation != "min" and len({*names}) == len(names)
    weights = dict(zip(names, settings.weights.tolist(), strict=True)) if weighted else {}
    return Robustness(
        person=None,
        goals=ranking,
        trial=trial,
        jury=Jury(by_goals(trial, ranking)),
        chosen=chosen,
        share_switches=share_switches(weights, reweighed, pool, chosen),
    )


def _appended(pool: Alternatives, last: Alternative) -> Alternatives:
    return Alternatives(
        {key: np.append(column, last.decision[key]) for key, column in pool.decisions.items()},
        {key: np.append(column, last.levels[key]) for key, column in pool.levels.items()},
        lambda row: pool.name_of(row) if row < len(pool) else last.name,
    )


def of_dominant(trial: Trial) -> Robustness:
    space, best = trial.space, trial.space.front[0]
    if axis := space.axis:
        trial = trial.among(schedulable(space, axis.at(best)))
        chosen = np.abs(axis.of(trial.pool) - axis.at(best)).argmin()
    else:
        chosen = (trial.pool.gains(space.attributes) == gains_of(best, space.attributes)).all(axis=1).argmax()
    return Robustness(
        person=None, trial=trial, jury=Jury(judges.by_shortfall(space.attributes)), chosen=int(chosen)
    )
