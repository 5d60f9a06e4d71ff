"""From a study to its results."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial

from maut_app.core.attributes import Range
from maut_app.core.language import tr
from maut_app.core.memo import memo_by_identity
from maut_app.core.numbers import either, fixed, listed, plural
from maut_app.core.progress import checkpoint
from maut_app.core.space import DecisionSpace
from maut_app.core.units import Units
from maut_app.interview.assessment import Assessment, assess
from maut_app.interview.doubts import doubts_about_utility
from maut_app.models.base import Model
from maut_app.ranking.criteria import THRESHOLDS, PrometheeSettings
from maut_app.ranking.maut import rank_by_utility, rank_without_conflict
from maut_app.ranking.promethee import PrometheeRanking, rank_by_flows
from maut_app.ranking.satisfaction import rank_by_goals
from maut_app.study.group import form_group
from maut_app.study.namesakes import distinctly_named, told_apart
from maut_app.study.schema import MOST_DECISION_MAKERS, DecisionMaker, Study
from maut_app.study.screening import screened
from maut_app.study.solution import PersonResult, Solution
from maut_app.utility.forms import Utility, uncovered


def solve(study: Study) -> Solution:
    """Rank a study's alternatives, after any long search that its model needs."""
    study, warnings = prepared(study)
    solution = solve_as_it_stands(study)
    return replace(solution, model_warnings=(*solution.model_warnings, *warnings)) if warnings else solution


def prepared(study: Study) -> tuple[Study, tuple[str, ...]]:
    model, warnings = study.model.prepared()
    return study if model is study.model else study.edit(model=model), warnings


def solve_as_it_stands(study: Study) -> Solution:
    """Starts no long search. Parts that an edit left alone are not computed again."""
    space = space_of(study)
    if space.pending:
        waiting = tuple(PersonResult(person, "not_started") for person in study.decision_makers)
        return Solution(study, space, waiting, None, (space.pending, *space.warnings), ())
    solve_for, people = _solver(space), []
    for position, person in enumerate(study.decision_makers):
        checkpoint(position / len(study.decision_makers))
        people.append(solve_for(person))
    warnings = space.warnings
    if dominant := space.dominant:
        nouns = [attribute.noun for attribute in space.attributes]
        everything = tr("{nouns} alike", nouns=listed(nouns)) if 1 < len(nouns) < 5 else tr("every count")
        if space is not space.whole and space.screening:
            everything = tr("{everything}, of those within the hard limits", everything=everything)
        nothing = tr(
            "There is nothing to trade: {name} is best on {everything}, so no interview is needed.",
            name=dominant.name,
            everything=everything,
        )
        warnings = (nothing, *warnings, *space.caveats(dominant))
    flows, flow_warnings = _outrank(study.promethee, space) if study.promethee else (None, ())
    goals = rank_by_goals(space, study.satisfaction, study.model, study.units) if study.satisfaction else None
    people, goals = told_apart(space, people, goals)
    group = form_group(study, space, people)
    warnings = tuple(dict.fromkeys(warnings))
    return Solution(study, space, tuple(people), flows, warnings, flow_warnings, group, goals)


def space_of(study: Study) -> DecisionSpace:
    whole = _explore(study.model, study.units)
    return whole if whole.pending else distinctly_named(screened(whole, study.limits))


@memo_by_identity(8)
def _explore(model: Model, units: Units) -> DecisionSpace:
    return model.explore(units)


def with_ranges_written_in(study: Study) -> Study:
    """Ties stated preferences to the present ranges, so that a later edit cannot rescale them in silence."""
    space = space_of(study)
    for person in study.decision_makers:
        if person.stated and person.stated.ranges is None:
            ranges = person.stated.ranges_given(space.ranges)
            if len(ranges) == len(space.attributes) and not person.stated.misfits(ranges):
                study = study.with_person(person.edit(stated=person.stated.edit(ranges=ranges)))
    return study


@memo_by_identity(8)
def _solver(space: DecisionSpace) -> Callable[[DecisionMaker], PersonResult]:
    """Each space has its own memory of people, so that their results do not keep old spaces alive."""
    return memo_by_identity(2 * MOST_DECISION_MAKERS)(partial(_solve_for, space=space))


def _solve_for(person: DecisionMaker, space: DecisionSpace) -> PersonResult:
    if dominant := space.dominant:
        return PersonResult(person, "ranked", ranking=rank_without_conflict(space, dominant))
    assessment = assess(person.interview, space) if person.interview else None
    utility: Utility | None
    if person.stated:
        ranges = person.stated.ranges_given(space.ranges)
        if misfits := person.stated.misfits(ranges):
            warning = tr(
                "The preferences of {name} give no ranking. {problem}", name=person.name, problem=misfits[0]
            )
            return PersonResult(person, "out_of_date", warnings=(warning,))
        utility = person.stated.utility(ranges)
    elif assessment and (assessment.record.log or assessment.record.covers(space)):
        if released := assessment.record.released(space):
            nouns = listed([space.attribute(name).noun for name in released])
            warning = tr(
                "The preferences of {name} are out of date and give no ranking: the leading {noun}s now "
                "differ in {nouns}, which the interview left out. Ask again.",
                name=person.name,
                noun=space.noun,
                nouns=nouns,
            )
            return PersonResult(person, "out_of_date", assessment, warnings=(warning,))
        ranges, utility = assessment.record.ranges, assessment.found.utility
    else:
        return PersonResult(
            person, "not_started", warnings=(tr("{name} has given no preferences yet.", name=person.name),)
        )
    if left := uncovered(ranges, space.extremes):
        warning = _out_of_date(person, space, {name: ranges[name] for name in left})
        return PersonResult(person, "out_of_date", assessment, utility, warnings=(warning,))
    doubts = tuple(_doubts(person.name, assessment, space)) if assessment else ()
    if utility is None:
        return PersonResult(person, "in_progress", assessment, warnings=doubts)
    ranking = rank_by_utility(space, utility)
    return PersonResult(
        person, "ranked", assessment, utility, ranking, (*doubts, *space.caveats(ranking.best.alternative))
    )


def _out_of_date(person: DecisionMaker, space: DecisionSpace, ranges: Mapping[str, Range]) -> str:
    changes = []
    for name, then in ranges.items():
        attribute, (best, worst) = space.attribute(name), space.extremes[name]
        changes.append(
            tr(
                "{attribute} now runs from {best} to {worst}, outside the range of {old_best} to "
                "{old_worst} that they refer to",
                attribute=attribute.noun,
                best=attribute.amount(best),
                worst=attribute.show(worst),
                old_best=attribute.amount(then.best),
                old_worst=attribute.amount(then.worst),
            )
        )
    cure = tr("State them again for the new ranges") if person.stated else tr("Ask again")
    return tr(
        "The preferences of {name} are out of date and give no ranking: {changes}. {cure}.",
        name=person.name,
        changes="; ".join(changes),
        cure=cure,
    )


def _doubts(name: str, assessment: Assessment, space: DecisionSpace) -> Iterator[str]:
    found = assessment.found
    if found.utility is None:
        answers = plural(len(found.used), "{n} answer", "{n} answers")
        yield tr(
            "The interview with {name} is unfinished after {answers}, so it gives no ranking yet.",
            name=name,
            answers=answers,
        )
    elif assessment.question and not assessment.settledness:
        yield tr(
            "The interview with {name} lacks its last questions, so the ranking is provisional.", name=name
        )
    if assessment.failed_practice:
        yield (
            tr(
                "{name} did not pick the plainly better side of the practice question, and may have "
                "misread the lotteries.",
                name=name,
            )
        )
    if clashes := assessment.contradictions:
        state = tr("still unresolved") if assessment.open_contradictions else tr("kept after review")
        yield (
            tr(
                "The answers of {name} hold {contradictions}, {state}. The ranking rests on a compromise "
                "between them.",
                name=name,
                contradictions=plural(len(clashes), "{n} contradiction", "{n} contradictions"),
                state=state,
            )
        )
    approximate = found.dependent and len(assessment.record.ranges) > 2
    if "unclear" in assessment.verdicts.values() and found.utility and not approximate:
        yield tr(
            "An independence check was unclear for {name}, so the more general form of utility is used.",
            name=name,
        )
    yield from doubts_about_utility(name, assessment, space)


@memo_by_identity(8)
def _outrank(settings: PrometheeSettings, space: DecisionSpace) -> tuple[PrometheeRanking, tuple[str, ...]]:
    flows = rank_by_flows(space, settings)
    warnings = list(space.caveats(space.candidates[int(flows.order[0])]))
    for attribute in space.attributes:
        criterion = settings.criteria.get(attribute.name)
        if criterion is None:
            warnings.append(
                tr("PROMETHEE has no criterion for {attribute}, and ignores it.", attribute=attribute.noun)
            )
        elif unused := [
            key for key in "qps" if getattr(criterion, key) and key not in THRESHOLDS[criterion.function]
        ]:
            warnings.append(
                tr(
                    "The {function} function on {attribute} does not use {unused}.",
                    function=criterion.function,
                    attribute=attribute.noun,
                    unused=either(unused),
                )
            )
    if space is not space.whole:
        warnings.append(
            tr("PROMETHEE compares only what the hard limits leave, so its flows change with them.")
        )
    if len(flows.winners) > 1:
        warnings.append(
            tr(
                "PROMETHEE ties {count} {noun}s for first place.",
                count=fixed(len(flows.winners)),
                noun=space.noun,
            )
        )
    return flows, tuple(warnings)
