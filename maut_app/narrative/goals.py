"""The ranking by goals, in words and tables."""

from maut_app.core.alternatives import Alternative
from maut_app.core.attributes import Attribute
from maut_app.core.language import tr
from maut_app.core.limits import in_full
from maut_app.core.numbers import fixed, listed, percent
from maut_app.core.space import DecisionSpace
from maut_app.narrative.table import Cell, Column, Table, measure_cell, measure_column, sentence
from maut_app.narrative.tradeoff import superlative
from maut_app.ranking.goals import Aggregation
from maut_app.ranking.satisfaction import GoalRanking, Satisfied

GOALS_EXPLAINED = tr(
    "Goals are a third opinion that needs no interview (Bellman–Zadeh). Say which level would fully "
    "satisfy you and which would not do at all. In between, a goal is met by degrees, from 100% to 0%."
)
DEGREES_EXPLAINED = tr("A goal is met by degrees, in a straight line from 100% to 0% (Bellman–Zadeh).")
AGGREGATIONS: dict[Aggregation, str] = {
    "min": tr("By the goal met worst"),
    "weighted_sum": tr("By the weighted average"),
    "weighted_min": tr("By the goal met worst, weighted"),
}
MEASURES = {"possibility": tr("Hopeful: it could be met"), "necessity": tr("Cautious: it is sure to be met")}
_READINGS = {
    "possibility": tr("A goal's degree says how far it could be met over the inputs' ranges (possibility)."),
    "necessity": tr("A goal's degree says how far it is sure to be met over the inputs' ranges (necessity)."),
}


def goals_verdict(ranking: GoalRanking, space: DecisionSpace) -> str:
    if (best := ranking.best) is None:
        return ranking.warnings[0]
    text = sentence(
        tr(
            "{name} meets the goals best, at {degree}.",
            name=best.alternative.name,
            degree=percent(best.satisfaction),
        )
    )
    other, least = ranking.benchmark, superlative(ranking.tie_breaker)
    if other.alternative.name == best.alternative.name:
        return f"{text} " + tr("It also has the {least}.", least=least)
    return f"{text} " + tr(
        "The {noun} with the {least}, {name}, scores {degree}.",
        noun=space.noun,
        least=least,
        name=other.alternative.name,
        degree=percent(other.satisfaction),
    )


def goals_basis(ranking: GoalRanking) -> str:
    rule, least = AGGREGATIONS[ranking.settings.aggregation].lower(), superlative(ranking.tie_breaker)
    text = tr("Satisfaction goes {rule}, and ties go to the {least}.", rule=rule, least=least)
    if not ranking.fuzzy:
        return f"{text} {tr('Every input is taken at its likely value.')}"
    return f"{text} {_READINGS[ranking.settings.measure]} {tr('The amounts shown are the likely ones.')}"


def goals_table(ranking: GoalRanking) -> Table:
    weighted = ranking.settings.aggregation != "min"
    rows: list[list[Cell | str]] = [
        [
            aim.label,
            in_full(aim, goal.fully_met),
            in_full(aim, goal.not_met),
            *[percent(weight, 0)] * weighted,
        ]
        for aim, goal, weight in zip(
            ranking.aims, ranking.settings.goals, ranking.settings.weights, strict=True
        )
    ]
    return Table.of([tr("Goal"), tr("Fully met at"), tr("Not met at"), *[tr("Weight")] * weighted], rows)


def _measures(ranking: GoalRanking) -> list[Attribute]:
    return list({aim.name: aim for aim in ranking.aims}.values())


def _columns(ranking: GoalRanking, noun: str) -> list[Column]:
    return [
        Column(sentence(noun)),
        Column(tr("Satisfaction (%)"), True),
        *map(measure_column, _measures(ranking)),
    ]


def _cells(ranking: GoalRanking, found: Satisfied) -> list[Cell]:
    levels, score = found.alternative.levels, 100 * found.satisfaction
    amounts = (measure_cell(aim, levels[aim.name]) for aim in _measures(ranking))
    return [Cell(found.alternative.name), Cell(fixed(score, 1), score), *amounts]


def comparison_table(ranking: GoalRanking, space: DecisionSpace) -> Table:
    roles = {
        tr("Best for the goals"): ranking.best,
        sentence(superlative(ranking.tie_breaker)): ranking.benchmark,
        tr("Today"): ranking.today,
    }
    rows = [[Cell(role), *_cells(ranking, each)] for role, each in roles.items() if each]
    return Table.of(["", *_columns(ranking, space.noun)], rows, [0] if ranking.best else [])


def goal_ranking_table(ranking: GoalRanking, space: DecisionSpace) -> Table:
    def row(place: int) -> list[Cell]:
        index = int(ranking.order[place])
        rank = int(ranking.ranks[index])
        return [*_cells(ranking, ranking.candidate(index)), Cell(fixed(rank), rank)]

    return Table([*_columns(ranking, space.noun), Column(tr("Rank"), True)], len(ranking.order), row)


def goals_alone(ranking: GoalRanking, best: Satisfied) -> tuple[Alternative, str, list[str]]:
    """The choice, its basis and how sure it is, when no other ranker has a result."""
    degrees = [
        tr("{degree} on {attribute}", degree=percent(each, 0), attribute=aim.noun)
        for aim, each in zip(ranking.aims, best.degrees, strict=True)
    ]
    sureness = [
        tr("It meets the goals to {degrees}.", degrees=listed(degrees)),
        tr("It rests on where each goal starts and ends."),
    ]
    first = ranking.candidate(int(ranking.order[0]))
    if first.satisfaction and first.alternative.name != best.alternative.name:
        sureness.append(
            tr(
                "The best of the listed candidates is {name}, which scores {degree}.",
                name=first.alternative.name,
                degree=percent(first.satisfaction),
            )
        )
    return best.alternative, tr("By the goals alone, since MAUT and PROMETHEE have no ranking."), sureness
