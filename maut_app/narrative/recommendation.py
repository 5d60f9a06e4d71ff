"""The recommendation, how sure it is, and whether the two rankers agree."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from maut_app.core.alternatives import Alternative
from maut_app.core.attributes import Attribute
from maut_app.core.language import tr
from maut_app.core.numbers import fixed, percent, plural, significant
from maut_app.core.units import HOURS_IN
from maut_app.narrative.goals import goals_alone
from maut_app.narrative.interview.progress import settledness_in_words
from maut_app.narrative.promethee import rank_cell
from maut_app.narrative.stability import firmness
from maut_app.narrative.sureness import agreement_in_words, flow_lead, utility_lead
from maut_app.narrative.table import Cell, Column, Table, measure_cell, measure_column, sentence
from maut_app.study.solution import PersonResult, Solution
from maut_app.utility.forms import NEAR_BEST

Trend = Literal["better", "worse", "same"]


@dataclass(frozen=True)
class KeyFigure:
    label: str
    amount: str
    against_today: str = ""
    trend: Trend = "same"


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
        choice, sureness = space.dominant, [tr("It does not depend on anyone's preferences.")]
        basis = (
            tr("Of those within the hard limits, it is best on every count, so no preferences are needed.")
            if space.screening
            else tr("It is best on every count, so no preferences are needed.")
        )
    elif result and (ranking := result.ranking):
        choice, basis = ranking.best.alternative, _by_utility(result)
        sureness = [*utility_lead(space, ranking), _settled(result)]
        agreement = agreement_in_words(space, ranking, flows) if flows else ""
    elif flows:
        choice = space.candidates[int(flows.order[0])]
        basis = tr("By PROMETHEE alone, since MAUT has no ranking.")
        sureness = [flow_lead(space, flows), *firmness(solution)]
    elif (goals := solution.satisfaction) and goals.best:
        choice, basis, sureness = goals_alone(goals, goals.best)
    else:
        return None
    units = solution.study.units
    if space.axis and units.operating_hours_per_year < HOURS_IN["year"]:
        days = significant(365 * space.axis.at(choice) / units.per_year, 2)
        basis += " " + tr("This is operating time: about {days} days on the calendar.", days=days)
    figures = tuple(_key_figure(attribute, choice, space.current) for attribute in space.attributes)
    return Recommendation(choice, basis, figures, tuple(filter(None, sureness)), agreement)


def _by_utility(result: PersonResult) -> str:
    if result.assessment is None:
        return tr(
            "By multiattribute utility (MAUT), from the stated preferences of {name}.", name=result.name
        )
    return plural(
        len(result.assessment.found.used),
        "By multiattribute utility (MAUT), from the {n} answer of {name}.",
        "By multiattribute utility (MAUT), from the {n} answers of {name}.",
        name=result.name,
    )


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
        return KeyFigure(attribute.label, attribute.show(level), tr("The same as today"))
    # From the rounded amounts, so that the reader's own subtraction agrees.
    change = abs(
        round(level * attribute.factor, attribute.decimals or 0)
        - round(now * attribute.factor, attribute.decimals or 0)
    )
    amount = replace(attribute, period="").difference(change / attribute.factor)
    if now and attribute.unit != "%":  # A percentage of a percentage would be misread.
        share = abs(level / now - 1)
        amount += f" ({percent(share, 0 if share > 0.1 else 1)})"
    text = (
        tr("{amount} less than today", amount=amount)
        if level < now
        else tr("{amount} more than today", amount=amount)
    )
    trend: Trend = "better" if attribute.sign * (level - now) > 0 else "worse"
    return KeyFigure(attribute.label, attribute.show(level), text, trend)


def ranking_table(solution: Solution, result: PersonResult | None) -> Table:
    """The candidates by utility, or by net flow without one, with both rankers side by side."""
    space, flows, ranking = solution.space, solution.promethee, result.ranking if result else None
    ranker = ranking or flows or solution.satisfaction
    order = ranker.order if ranker else np.arange(len(space.candidates))
    columns = [Column(sentence(space.noun)), *map(measure_column, space.attributes)]
    columns += [Column(tr("Utility"), True), Column(tr("MAUT rank"), True)] if ranking else []
    columns += [Column(tr("Net flow"), True), Column(tr("PROMETHEE rank"), True)] if flows else []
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
            remark = tr("Nearly as good") if rank > 1 and utility >= ranking.best.utility - NEAR_BEST else ""
        if flows:
            flow = float(flows.net[index])
            cells += [Cell(fixed(flow, 3), flow), rank_cell(flows, index)]
        if (dominator := int(space.dominators[index])) >= 0:
            remark = tr("Beaten outright by {name}", name=space.candidates.name_of(dominator))
        if (
            space.current
            and space.axis
            and math.isclose(space.axis.at(space.current), space.axis.at(candidate))
        ):
            remark = ". ".join(filter(None, (tr("Today"), remark)))
        return [*cells, Cell(remark)]

    return Table(
        [*columns, Column(tr("Remark"))], len(order), row, frozenset([0] if ranking or flows else [])
    )


def people_table(solution: Solution) -> Table:
    """Each decision maker's own best."""
    space = solution.space
    waiting = {
        "not_started": tr("not interviewed"),
        "in_progress": tr("interview unfinished"),
        "out_of_date": tr("out of date"),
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
    return Table.of(
        [tr("Decision maker"), tr("Best {noun}", noun=space.noun), *map(measure_column, space.attributes)],
        rows,
    )
