"""The recommendation, how sure it is, and whether the two rankers agree."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from maut_app.core.alternatives import Alternative
from maut_app.core.attributes import Attribute
from maut_app.core.numbers import counted, fixed, listed, percent, significant
from maut_app.core.space import DecisionSpace
from maut_app.core.units import HOURS_IN
from maut_app.narrative.goals import goals_alone
from maut_app.narrative.preferences import basis_in_words
from maut_app.narrative.promethee import rank_cell
from maut_app.narrative.questions import settledness_in_words
from maut_app.narrative.stability import firmness
from maut_app.narrative.table import Cell, Column, Table, measure_cell, measure_column, sentence
from maut_app.narrative.tradeoff import spans_in_words
from maut_app.ranking.criteria import Criterion, Function
from maut_app.ranking.maut import MautRanking
from maut_app.ranking.promethee import PrometheeRanking
from maut_app.study.solution import PersonResult, Solution
from maut_app.utility.forms import NEAR_BEST

PROMETHEE_EXPLAINED = (
    "PROMETHEE is a second opinion that needs no interview. It compares every pair of candidates on each "
    "count. A candidate's net flow, from −1 to 1, is how much it wins less how much it loses."
)
FUNCTIONS: dict[Function, str] = {
    "usual": "Any difference counts in full (usual)",
    "u_shape": "All or nothing (U-shape)",
    "v_shape": "In proportion (V-shape)",
    "level": "Nothing, half or all (level)",
    "linear": "Ignore small, then rise (linear)",
    "gaussian": "Rise smoothly (Gaussian)",
}


@dataclass(frozen=True)
class KeyFigure:
    label: str
    amount: str
    against_today: str = ""
    trend: Literal["better", "worse", "same"] = "same"


@dataclass(frozen=True)
class Recommendation:
    choice: Alternative
    basis: str
    figures: tuple[KeyFigure, ...]
    sureness: tuple[str, ...]
    agreement: str
    """Empty unless both rankers have a result."""

    @property
    def headline(self) -> str:
        return sentence(self.choice.name)


def leading_person(solution: Solution, name: str | None = None) -> PersonResult | None:
    """The person called `name` if they have a ranking, and otherwise the first who has."""
    ranked = [result for result in solution.people if result.ranking]
    return next((result for result in ranked if result.name == name), ranked[0] if ranked else None)


def recommend(solution: Solution, result: PersonResult | None) -> Recommendation | None:
    """By `result`'s utility, or else by PROMETHEE, or else by the goals. None when none has a result."""
    space, flows = solution.space, solution.promethee
    agreement = ""
    if space.dominant:
        among = "Of those within the hard limits, it" if space.screening else "It"
        choice, basis = space.dominant, f"{among} is best on every count, so no preferences are needed."
        sureness = ["It does not depend on anyone's preferences."]
    elif result and (ranking := result.ranking):
        choice, basis = (
            ranking.best.alternative,
            f"By multiattribute utility (MAUT), from {basis_in_words(result)}.",
        )
        sureness = [
            *_sureness(space, ranking),
            _settled(result),
        ]
        agreement = _agreement(space, ranking, flows) if flows else ""
    elif flows:
        choice, basis = (
            space.candidates[int(flows.order[0])],
            "By PROMETHEE alone, since MAUT has no ranking.",
        )
        sureness = [_margin(space, flows), *firmness(solution)]
    elif (goals := solution.satisfaction) and goals.best:
        choice, basis, sureness = goals_alone(goals, goals.best)
    else:
        return None
    units = solution.study.units
    if space.axis and units.operating_hours_per_year < HOURS_IN["year"]:
        days = significant(365 * space.axis.at(choice) / units.per_year, 2)
        basis += f" This is operating time: about {days} days on the calendar."
    figures = tuple(_key_figure(attribute, choice, space.current) for attribute in space.attributes)
    return Recommendation(choice, basis, figures, tuple(filter(None, sureness)), agreement)


def _settled(result: PersonResult) -> str:
    """An unsettled quick interview is told among the warnings."""
    assessment = result.assessment
    return (
        settledness_in_words(assessment)
        if assessment and assessment.settledness and assessment.settledness.settled
        else ""
    )


def _key_figure(attribute: Attribute, choice: Alternative, today: Alternative | None) -> KeyFigure:
    level = choice.levels[attribute.name]
    if today is None:
        return KeyFigure(attribute.label, attribute.show(level))
    now = today.levels[attribute.name]
    if attribute.number(level) == attribute.number(now):
        return KeyFigure(attribute.label, attribute.show(level), "The same as today")
    # From the rounded amounts, so that the reader's own subtraction agrees.
    change = abs(
        round(level * attribute.factor, attribute.decimals or 0)
        - round(now * attribute.factor, attribute.decimals or 0)
    )
    share = f" ({percent(abs(level / now - 1), 0 if abs(level / now - 1) > 0.1 else 1)})" if now else ""
    amount = f"{attribute.amount(change / attribute.factor)}{share}"
    if attribute.unit == "%":  # A percentage of a percentage would be misread.
        amount = f"{attribute.number(change / attribute.factor)} points"
    text = f"{amount} {'less' if level < now else 'more'} than today"
    return KeyFigure(
        attribute.label,
        attribute.show(level),
        text,
        "better" if attribute.sign * (level - now) > 0 else "worse",
    )


def _loss(utility: float) -> str:
    return f"less than {fixed(0.001, 3)}" if utility < 0.001 else fixed(utility, 3)


def _sureness(space: DecisionSpace, ranking: MautRanking) -> list[str]:
    best, close = ranking.best, ranking.near_best_rows
    margin = f"within {fixed(NEAR_BEST, 2)} of the best score, where scores run from 0 to 1"
    if space.axis and space.axis.continuous:
        lines = [
            f"Anything from {spans_in_words(space.axis, ranking.near_best)} is nearly as good: {margin}."
        ]
        if ranking.scheduled.alternative.name != best.alternative.name:
            loss = _loss(best.utility - ranking.scheduled.utility)
            lines.append(
                f"The best round {space.noun} is {ranking.scheduled.alternative.name}, which scores {loss} "
                "lower."
            )
    elif len(close) == 1:
        lines = [f"It is a clear choice: no other {space.noun} comes {margin}."]
    else:
        names = listed([space.candidates.name_of(row) for row in close[1:4].tolist()])
        many = (
            spans_in_words(space.axis, ranking.near_best)
            if space.axis
            else counted(len(close) - 1, f"other {space.noun}")
        )
        others = names if len(close) <= 4 else many
        lines = [f"Nearly as good: {others}. That is {margin}."]
    for rival in ranking.rivals[:2] if space.axis else ():
        lines.append(
            f"A quite different {space.noun}, {rival.alternative.name}, is a close rival: it trails by "
            f"{_loss(best.utility - rival.utility)}. A small change of mind could make it the best."
        )
    return lines


def _margin(space: DecisionSpace, flows: PrometheeRanking) -> str:
    if len(flows.order) < 2:
        return ""
    first, second = flows.order[:2].tolist()
    if flows.ranks[second] == 1:
        return f"It ties with {space.candidates.name_of(second)}."
    return (
        f"It leads {space.candidates.name_of(second)} by {_loss(flows.net[first] - flows.net[second])} in "
        "net flow."
    )


def _agreement(space: DecisionSpace, ranking: MautRanking, flows: PrometheeRanking) -> str:
    by_utility, by_flow = int(ranking.order[0]), int(flows.order[0])
    first, second = space.candidates[by_utility], space.candidates[by_flow]
    among = f"of the round {space.noun}s, " if space.axis and space.axis.continuous else ""
    if flows.ranks[by_utility] == 1 and len(flows.winners) > 1:
        others = counted(len(flows.winners) - 1, f"other {space.noun}")
        return f"MAUT puts {first.name} first, and PROMETHEE ties it with {others}."
    if flows.ranks[by_utility] == 1:
        return f"MAUT and PROMETHEE agree: {among}both put {first.name} first."
    loss = ranking.scheduled.utility - float(ranking.utilities[by_flow])
    if loss <= NEAR_BEST:
        return (
            f"MAUT and PROMETHEE nearly agree: {among}MAUT puts {first.name} first and PROMETHEE "
            f"{second.name}, which MAUT scores {'only ' if loss >= 0.001 else ''}{_loss(loss)} lower."
        )
    changes = [
        f"{each.difference(abs(change))} {'more' if change > 0 else 'less'} {each.noun}"
        for each in space.attributes
        if (change := second.levels[each.name] - first.levels[each.name])
    ]
    return (
        f"MAUT and PROMETHEE differ: {among}MAUT puts {first.name} first and PROMETHEE {second.name}, which "
        f"means {listed(changes)}. PROMETHEE follows its weights and thresholds, and knows nothing of "
        "attitudes to risk."
    )


def ranking_table(solution: Solution, result: PersonResult | None) -> Table:
    """The candidates by utility, or by net flow without one, with both rankers side by side."""
    space, flows, ranking = solution.space, solution.promethee, result.ranking if result else None
    ranker = ranking or flows or solution.satisfaction
    order = ranker.order if ranker else np.arange(len(space.candidates))
    columns = [Column(sentence(space.noun)), *map(measure_column, space.attributes)]
    columns += [Column("Utility", True), Column("MAUT rank", True)] if ranking else []
    columns += [Column("Net flow", True), Column("PROMETHEE rank", True)] if flows else []
    descending = -ranking.utilities[order] if ranking else np.empty(0)

    def row(place: int) -> list[Cell]:
        index = int(order[place])
        candidate, remark = space.candidates[index], ""
        cells = [
            Cell(candidate.name),
            *(measure_cell(each, candidate.levels[each.name]) for each in space.attributes),
        ]
        if ranking and math.isnan(ranking.utilities[index]):
            cells += [Cell("–"), Cell("–")]
        elif ranking:
            utility = float(ranking.utilities[index])
            rank = int(np.searchsorted(descending, -utility - 1e-12)) + 1
            cells += [Cell(fixed(utility, 3), utility), Cell(fixed(rank), rank)]
            remark = "Nearly as good" if rank > 1 and utility >= ranking.best.utility - NEAR_BEST else ""
        if flows:
            flow = float(flows.net[index])
            cells += [Cell(fixed(flow, 3), flow), rank_cell(flows, index)]
        if (dominator := int(space.dominators[index])) >= 0:
            remark = f"Beaten outright by {space.candidates.name_of(dominator)}"
        if (
            space.current
            and space.axis
            and math.isclose(space.axis.at(space.current), space.axis.at(candidate))
        ):
            remark = f"Today. {remark}" if remark else "Today"
        return [*cells, Cell(remark)]

    return Table([*columns, Column("Remark")], len(order), row, frozenset([0] if ranking or flows else []))


def people_table(solution: Solution) -> Table:
    """Each decision maker's own best."""
    space = solution.space
    waiting = {
        "not_started": "not interviewed",
        "in_progress": "interview unfinished",
        "out_of_date": "out of date",
    }
    rows: list[list[Cell | str]] = []
    for result in solution.people:
        if result.ranking:
            best = result.ranking.best.alternative
            rows.append(
                [
                    result.name,
                    best.name,
                    *(measure_cell(each, best.levels[each.name]) for each in space.attributes),
                ]
            )
        else:
            rows.append([result.name, waiting[result.status], *("–" for _ in space.attributes)])
    return Table.of(["Decision maker", f"Best {space.noun}", *map(measure_column, space.attributes)], rows)


def criterion_in_words(attribute: Attribute, criterion: Criterion) -> str:
    q, p, s = (attribute.show(criterion.threshold(name)) for name in "qps")
    return {
        "usual": "Any difference, however small, counts in full.",
        "u_shape": f"A difference of up to {q} is ignored, and a larger one counts in full.",
        "v_shape": f"A difference counts in proportion to its size, and in full from {p}.",
        "level": (
            f"A difference of up to {q} is ignored, one of up to {p} counts half, and a larger one in full."
        ),
        "linear": f"A difference of up to {q} is ignored, and one of {p} or more counts in full.",
        "gaussian": (
            f"A difference counts more the larger it is: 39% at {s}, and nearly in full at three times that."
        ),
    }[criterion.function]
