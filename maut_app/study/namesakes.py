"""One name for one set of figures, among all that a study's rankers find between the candidates."""

import sys
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from maut_app.core.memo import memo_by_identity
from maut_app.core.namesakes import Register, register_of, spell_along
from maut_app.core.space import DecisionSpace
from maut_app.ranking.satisfaction import GoalRanking
from maut_app.study.schema import MOST_DECISION_MAKERS
from maut_app.study.solution import PersonResult


@memo_by_identity(8)
def distinctly_named(space: DecisionSpace) -> DecisionSpace:
    """Today's practice and the front give way to the candidates."""
    axis, front, today = space.axis, space.front, space.current
    if axis is None:
        return space
    if axis.continuous:
        register = register_of(space)
        names = replace(
            front, name_of=lambda row: register.free_name(front.name_of(row), front[row].decision)
        )
        return replace(space, front=names, current=today and register.admit(today))
    if today is None:
        return space
    nearest = space.candidates[int(abs(axis.of(space.candidates) - axis.at(today)).argmin())]
    return replace(space, current=Register(partial(spell_along, axis), [nearest]).admit(today))


def told_apart(
    space: DecisionSpace, people: Sequence[PersonResult], goals: GoalRanking | None
) -> tuple[list[PersonResult], GoalRanking | None]:
    """Each person's best and rivals in turn, and then the best for the goals."""
    if not (space.axis and space.axis.continuous and any(each.ranking for each in people)):
        return list(people), goals
    register, results = register_of(space), []
    for result in people:
        peaks = (result.ranking.best, *result.ranking.rivals) if result.ranking else ()
        names = [register.admit(peak.alternative).name for peak in peaks]
        same = names == [peak.alternative.name for peak in peaks]
        results.append(result if same else _renamed(result, *map(sys.intern, names)))
    if goals and goals.best:
        goals = replace(goals, best=replace(goals.best, alternative=register.admit(goals.best.alternative)))
    return results, goals


@memo_by_identity(2 * MOST_DECISION_MAKERS)
def _renamed(result: PersonResult, *names: str) -> PersonResult:
    """The same object each time, so that what was worked out for it is not worked out again."""
    assert result.ranking, "Only a ranking has peaks."
    best, *rivals = (
        replace(peak, alternative=replace(peak.alternative, name=name))
        for peak, name in zip((result.ranking.best, *result.ranking.rivals), names, strict=True)
    )
    return replace(result, ranking=replace(result.ranking, best=best, rivals=tuple(rivals)))
