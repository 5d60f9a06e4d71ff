"""How sure a study's recommendation is. It is worked out on demand, seeded, and remembered."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from maut_app.core.alternatives import ROUNDING, Alternative, gains_of
from maut_app.core.arrays import Floats
from maut_app.core.attributes import Range
from maut_app.core.errors import StudyError, shorten
from maut_app.core.inputs import (
    MOST_LISTED,
    Input,
    Scenario,
    inputs_at,
    inputs_of,
    uncertain_inputs,
    with_inputs,
)
from maut_app.core.memo import memo_by_identity
from maut_app.core.space import DecisionSpace
from maut_app.core.units import Units
from maut_app.interview.plausible import Plausible
from maut_app.interview.posterior import Posterior
from maut_app.models.base import Model
from maut_app.ranking.criteria import PrometheeSettings
from maut_app.ranking.maut import MautRanking
from maut_app.ranking.promethee import rank_by_flows
from maut_app.ranking.robustness import judges
from maut_app.ranking.robustness.chances import (
    Chances,
    Uncertainty,
    covering_ranges,
    over_answers,
    over_inputs,
)
from maut_app.ranking.robustness.judges import Jury
from maut_app.ranking.robustness.price import Price, implied_prices, stand_in
from maut_app.ranking.robustness.switching import Switch, input_switch, share_switches
from maut_app.ranking.robustness.trial import SAMPLES, SEED, Case, Trial, schedulable
from maut_app.ranking.robustness.what_if import Outcome, Swing, ends_of, outcomes, swings
from maut_app.study.schema import Study
from maut_app.study.solution import PersonResult, Solution
from maut_app.study.solving import space_of
from maut_app.utility.curves import ScaledCurve
from maut_app.utility.forms import Utility, independent

MOST_SWITCHED = 60
_MOST_ALTERNATIVES_SWITCHED = 2000


@dataclass(frozen=True, eq=False)
class ScenarioResult:
    scenario: Scenario
    changed: tuple[tuple[Input, float], ...]
    outcome: Outcome | None
    problem: str = ""
    """Why there is no outcome."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Robustness:
    person: PersonResult | None
    """None when the choice is PROMETHEE's, or needs no preferences."""
    trial: Trial
    jury: Jury
    chosen: int
    answers: Chances | None = None
    """None unless the preferences come from an interview."""
    share_switches: tuple[Switch, ...] = ()
    """Of the scaling constants, or of PROMETHEE's weights."""
    prices: tuple[Price, ...] = ()
    uncertainty: Uncertainty | None = None
    """None unless some input has a range."""
    swings: tuple[Swing, ...] = ()
    input_switches: tuple[tuple[Input, Switch], ...] = ()
    """The touchiest first."""
    scenarios: tuple[ScenarioResult, ...] = ()
    omissions: tuple[str, ...] = ()

    @property
    def space(self) -> DecisionSpace:
        return self.trial.space

    @property
    def choice(self) -> Alternative:
        """The candidate that would be scheduled, which for continuous intervals is the best round one."""
        return self.trial.pool[self.chosen]


def robustness_of(solution: Solution, result: PersonResult | None) -> Robustness | None:
    """Of `result`'s choice, or of PROMETHEE's without one. None when nothing is recommended."""
    study, space = solution.study, solution.space
    result = result if result and result.ranking and result.utility else None
    settings = None if result or space.dominant else study.promethee
    if not (result or settings or space.dominant):
        return None
    return _with_scenarios(_analyse(study.model, study.units, space, result, settings), study.scenarios)


def ranges_covering_uncertainty(study: Study) -> dict[str, Range] | None:
    """Ranges wide enough for a utility to judge every sampled case and scenario; None if there are none."""
    return _covering(study.model, study.units, space_of(study), study.scenarios)


@memo_by_identity(4)
def _covering(
    model: Model, units: Units, space: DecisionSpace, scenarios: Sequence[Scenario] | None
) -> dict[str, Range] | None:
    inputs, _ = _usable_ranges(model)
    cases = [_case(changed) for _, changed, problem in _resolved(model, scenarios or ()) if not problem]
    if not (inputs or cases):
        return None
    trial = Trial(model, units, space, schedulable(space))
    return covering_ranges(trial, inputs, [*ends_of(inputs[:MOST_LISTED]), *cases])


@memo_by_identity(16)
def _analyse(
    model: Model,
    units: Units,
    space: DecisionSpace,
    result: PersonResult | None,
    settings: PrometheeSettings | None,
) -> Robustness:
    trial = Trial(model, units, space, space.candidates)
    if result and result.utility and result.ranking:
        found = _of_person(trial, result, result.utility, result.ranking)
    else:
        found = _of_flows(trial, settings) if settings else _of_dominant(trial)
    setting = found.trial, found.jury, found.chosen
    if model.taken_as_given:
        return replace(found, omissions=(model.taken_as_given,))
    ranged, omissions = _usable_ranges(model)
    moved: list[Input] = []
    swung: list[Input] = []
    if len(found.trial.pool) > _MOST_ALTERNATIVES_SWITCHED:
        omissions.append(f"With so long a list of {space.noun}s, inputs are not tried one at a time.")
    else:
        places = _standings(found)
        inputs = inputs_of(model, first=list(places))
        moved = [each for each in inputs if not each.dormant and any(each.ends)]
        swung = sorted(ranged, key=lambda each: places.get(each.alternative, len(places)))[:MOST_LISTED]
        whose = f", beginning with the leading {space.noun}s" if inputs and inputs[0].alternative else ""
        if len(moved) > MOST_SWITCHED:
            omissions.append(f"Switching values are given for the first {MOST_SWITCHED} inputs only{whose}.")
        if len(ranged) > MOST_LISTED:
            omissions.append(f"The tornado chart tries the first {MOST_LISTED} ranges only{whose}.")
    if space.screening and not space.screening.shortfalls:
        omissions.append(
            f"The hard limits rule {space.noun}s in or out at the inputs' likely values only. With other "
            f"values, the {space.noun} named as best may break one."
        )
    switches = [(each, input_switch(*setting, each)) for each in moved[:MOST_SWITCHED]]
    return replace(
        found,
        uncertainty=over_inputs(*setting, ranged, result.utility if result else None) if ranged else None,
        swings=swings(*setting, swung) if swung else (),
        input_switches=tuple(sorted(switches, key=lambda pair: pair[1].margin)),
        omissions=tuple(omissions),
    )


def _standings(found: Robustness) -> dict[str, int]:
    """Each alternative's place at the likely values, best first."""
    order = np.argsort(found.jury.first.regrets(found.trial.nominal)[0], kind="stable")
    return {found.trial.pool.name_of(row): place for place, row in enumerate(order.tolist())}


def _of_person(trial: Trial, result: PersonResult, utility: Utility, ranking: MautRanking) -> Robustness:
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


def _of_flows(trial: Trial, settings: PrometheeSettings) -> Robustness:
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


def _of_dominant(trial: Trial) -> Robustness:
    space, best = trial.space, trial.space.front[0]
    if axis := space.axis:
        trial = trial.among(schedulable(space, axis.at(best)))
        chosen = np.abs(axis.of(trial.pool) - axis.at(best)).argmin()
    else:
        chosen = (trial.pool.gains(space.attributes) == gains_of(best, space.attributes)).all(axis=1).argmax()
    return Robustness(
        person=None, trial=trial, jury=Jury(judges.by_shortfall(space.attributes)), chosen=int(chosen)
    )


def _usable_ranges(model: Model) -> tuple[list[Input], list[str]]:
    """The inputs with a range that the model accepts beside the others, and why any was left out."""
    usable, omissions = [], []
    for number, each in enumerate(uncertain_inputs(model)):
        try:
            for value in (*each.ends, sum(each.ends) / 2) if number < MOST_LISTED else ():
                moved = with_inputs(model, {each.place: value})
        except StudyError as error:
            omissions.append(f"The range of “{each.label}” is left out. {error.problems[0].message}")
        else:
            model = moved
            usable.append(each)
    return usable, omissions


def _case(changed: Sequence[tuple[Input, float]]) -> Case:
    return {each.place: value for each, value in changed}


def _resolved(
    model: Model, scenarios: Sequence[Scenario]
) -> Iterator[tuple[Scenario, tuple[tuple[Input, float], ...], str]]:
    """Each scenario with the inputs that it names, and what is wrong with it. The model may have changed."""
    known = inputs_at(model, (each.input for scenario in scenarios for each in scenario.changes))
    for scenario in scenarios:
        changed = tuple((known[each.input], each.value) for each in scenario.changes if each.input in known)
        problem = ""
        if missing := [each.input for each in scenario.changes if each.input not in known]:
            problem = f"The model has no input “{shorten(missing[0])}”. Choose the input again, or remove it."
        else:
            try:
                with_inputs(model, _case(changed))
            except StudyError as error:
                problem = f"The model refuses its values. {error.problems[0].message}"
        yield scenario, changed, problem


@memo_by_identity(16)
def _with_scenarios(found: Robustness, scenarios: Sequence[Scenario] | None) -> Robustness:
    results = []
    for scenario, changed, problem in _resolved(found.trial.model, scenarios or ()):
        outcome = None if problem else outcomes(found.trial, found.jury, found.chosen, [_case(changed)])[0]
        results.append(ScenarioResult(scenario, changed, outcome, problem))
    return replace(found, scenarios=tuple(results))
