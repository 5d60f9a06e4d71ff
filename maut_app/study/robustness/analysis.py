"""How sure a study's recommendation is. It is worked out on demand, seeded, and remembered."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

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
from maut_app.core.language import tr
from maut_app.core.memo import memo_by_identity
from maut_app.core.space import DecisionSpace
from maut_app.core.units import Units
from maut_app.models.base import Model
from maut_app.ranking.criteria import PrometheeSettings
from maut_app.ranking.goals import Satisfaction
from maut_app.ranking.robustness.chances import (
    covering_ranges,
    over_inputs,
)
from maut_app.ranking.robustness.judges import Jury
from maut_app.ranking.robustness.switching import input_switch
from maut_app.ranking.robustness.trial import Case, Trial, schedulable
from maut_app.ranking.robustness.what_if import Outcome, ends_of, outcomes, swings
from maut_app.ranking.satisfaction import rank_by_goals
from maut_app.study.robustness.choices import of_dominant, of_flows, of_goals, of_person
from maut_app.study.robustness.result import Robustness, ScenarioResult
from maut_app.study.schema import Study
from maut_app.study.solution import PersonResult, Solution
from maut_app.study.solving import space_of

MOST_SWITCHED = 60
_MOST_ALTERNATIVES_SWITCHED = 2000


def can_be_tried(solution: Solution, result: PersonResult | None) -> bool:
    """Whether anything is recommended."""
    goals = solution.satisfaction
    return bool(
        (result and result.ranking) or solution.space.dominant or solution.promethee or (goals and goals.best)
    )


def robustness_of(solution: Solution, result: PersonResult | None) -> Robustness | None:
    """Of `result`'s choice, or else PROMETHEE's, or else the goals'. None when nothing is recommended."""
    if not can_be_tried(solution, result):
        return None
    study, space = solution.study, solution.space
    result = result if result and result.ranking and result.utility else None
    ranker = None if space.dominant else result or study.promethee or study.satisfaction
    return _with_scenarios(_analyse(study.model, study.units, space, ranker), study.scenarios)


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
    ranker: PersonResult | PrometheeSettings | Satisfaction | None,
) -> Robustness:
    trial = Trial(model, units, space, space.candidates)
    match ranker:
        case PersonResult():
            found = of_person(trial, ranker)
        case PrometheeSettings():
            found = of_flows(trial, ranker)
        case Satisfaction():
            found = of_goals(trial, rank_by_goals(space, ranker, model, units))
        case None:
            found = of_dominant(trial)
    setting = found.trial, found.jury, found.chosen
    if model.taken_as_given:
        return replace(found, omissions=(model.taken_as_given,))
    ranged, omissions = _usable_ranges(model)
    moved: list[Input] = []
    swung: list[Input] = []
    if len(found.trial.pool) > _MOST_ALTERNATIVES_SWITCHED:
        omissions.append(
            tr("With so long a list of {noun}s, inputs are not tried one at a time.", noun=space.noun)
        )
    else:
        places = _standings(found)
        inputs = inputs_of(model, first=list(places))
        moved = [each for each in inputs if not each.dormant and any(each.ends)]
        swung = sorted(ranged, key=lambda each: places.get(each.alternative, len(places)))[:MOST_LISTED]
        leading = bool(inputs and inputs[0].alternative)
        omissions += _cut_short(space.noun, len(moved), len(ranged), leading=leading)
    if space.screening and not space.screening.shortfalls:
        omissions.append(
            tr(
                "The hard limits rule {noun}s in or out at the inputs' likely values only. With other "
                "values, the {noun} named as best may break one.",
                noun=space.noun,
            )
        )
    switches = [(each, input_switch(*setting, each)) for each in moved[:MOST_SWITCHED]]
    return replace(
        found,
        uncertainty=over_inputs(*setting, ranged, found.person.utility if found.person else None)
        if ranged
        else None,
        swings=swings(*setting, swung) if swung else (),
        input_switches=tuple(sorted(switches, key=lambda pair: pair[1].margin)),
        omissions=tuple(omissions),
    )


def _cut_short(noun: str, moved: int, ranged: int, *, leading: bool) -> Iterator[str]:
    """With `leading`, the inputs belong to alternatives, and the best of those came first."""
    if moved > MOST_SWITCHED:
        yield (
            tr(
                "Switching values are given for the first {count} inputs only, beginning with the leading "
                "{noun}s.",
                count=MOST_SWITCHED,
                noun=noun,
            )
            if leading
            else tr("Switching values are given for the first {count} inputs only.", count=MOST_SWITCHED)
        )
    if ranged > MOST_LISTED:
        yield (
            tr(
                "The tornado chart tries the first {count} ranges only, beginning with the leading {noun}s.",
                count=MOST_LISTED,
                noun=noun,
            )
            if leading
            else tr("The tornado chart tries the first {count} ranges only.", count=MOST_LISTED)
        )


def _standings(found: Robustness) -> dict[str, int]:
    """Each alternative's place at the likely values, best first."""
    order = np.argsort(found.jury.first.regrets(found.trial.nominal)[0], kind="stable")
    return {found.trial.pool.name_of(row): place for place, row in enumerate(order.tolist())}


def _usable_ranges(model: Model) -> tuple[list[Input], list[str]]:
    """The inputs with a range that the model accepts beside the others, and why any was left out."""
    usable, omissions = [], []
    for number, each in enumerate(uncertain_inputs(model)):
        try:
            for value in (*each.ends, sum(each.ends) / 2) if number < MOST_LISTED else ():
                moved = with_inputs(model, {each.place: value})
        except StudyError as error:
            omissions.append(
                tr(
                    "The range of “{input}” is left out. {problem}",
                    input=each.label,
                    problem=error.problems[0].message,
                )
            )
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
            problem = tr(
                "The model has no input “{input}”. Choose the input again, or remove it.",
                input=shorten(missing[0]),
            )
        else:
            try:
                with_inputs(model, _case(changed))
            except StudyError as error:
                problem = tr("The model refuses its values. {problem}", problem=error.problems[0].message)
        yield scenario, changed, problem


@memo_by_identity(16)
def _with_scenarios(found: Robustness, scenarios: Sequence[Scenario] | None) -> Robustness:
    results = []
    for scenario, changed, problem in _resolved(found.trial.model, scenarios or ()):
        outcome = None if problem else _outcome(found, changed)
        results.append(ScenarioResult(scenario, changed, outcome, problem))
    return replace(found, scenarios=tuple(results))


def _outcome(found: Robustness, changed: Sequence[tuple[Input, float]]) -> Outcome:
    """Judged as the ranking is, so that a scenario that changes nothing loses nothing."""
    jury = found.jury
    if with_ranges := jury.first.with_ranges:
        jury = Jury(replace(jury.first, regrets=lambda _: with_ranges(changed), scores=None))
    return outcomes(found.trial, jury, found.chosen, [_case(changed)])[0]
