"""The ranking by goals, in words and tables."""

from maut_app.core.alternatives import Alternative
from maut_app.core.attributes import Attribute
from maut_app.core.limits import in_full
from maut_app.core.numbers import fixed, listed, percent
from maut_app.core.space import DecisionSpace
from maut_app.narrative.table import Cell, Column, Table, measure_cell, measure_column, sentence
from maut_app.narrative.tradeoff import superlative
from maut_app.ranking.goals import Aggregation
from maut_app.ranking.satisfaction import GoalRanking, Satisfied

GOALS_EXPLAINED = (
    "Goals are a third opinion that needs no interview (Bellman–Zadeh). Say which level would fully "
    "satisfy you and which would not do at all. In between, a goal is met by degrees, from 100% to 0%."
)
DEGREES_EXPLAINED = "A goal is met by degrees, in a straight line from 100% to 0% (Bellman–Zadeh)."
AGGREGATIONS: dict[Aggregation, str] = {
    "min": "By the goal met worst",
    "weighted_sum": "By the weighted average",
    "weighted_min": "By the goal met worst, weighted",
}
MEASURES = {"possibility": "Hopeful: it could be met", "necessity": "Cautious: it is sure to be met"}


def goals_verdict(ranking: GoalRanking, space: DecisionSpace) -> str:
    if (best := ranking.best) is None:
        return ranking.warnings[0]
    text = f"{sentence(best.alternative.name)} meets the goals best, at {percent(best.satisfaction)}."
    other, least = ranking.benchmark, superlative(ranking.tie_breaker)
    if other.alternative.name == best.alternative.name:
        return f"{text} It also has the {least}."
    return (
        f"{text} The {space.noun} with the {least}, {other.alternative.name}, scores "
        f"{percent(other.satisfaction)}."
    )


def goals_basis(ranking: GoalRanking) -> str:
    settings = ranking.settings
    text = (
        f"Satisfaction goes {AGGREGATIONS[settings.aggregation].lower()}, and ties go to the "
        f"{superlative(ranking.tie_breaker)}."
    )
    if not ranking.fuzzy:
        return f"{text} Every input is taken at its likely value."
    reading = "could be met" if settings.measure == "possibility" else "is sure to be met"
    return (
        f"{text} A goal's degree says how far it {reading} over the inputs' ranges ({settings.measure}). "
        "The amounts shown are the likely ones."
    )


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
    return Table.of(["Goal", "Fully met at", "Not met at", *["Weight"] * weighted], rows)


def _measures(ranking: GoalRanking) -> list[Attribute]:
    return list({aim.name: aim for aim in ranking.aims}.values())


def _columns(ranking: GoalRanking, noun: str) -> list[Column]:
    return [
        Column(sentence(noun)),
        Column("Satisfaction (%)", True),
        *map(measure_column, _measures(ranking)),
    ]


def _cells(ranking: GoalRanking, found: Satisfied) -> list[Cell]:
    levels, score = found.alternative.levels, 100 * found.satisfaction
    amounts = (measure_cell(aim, levels[aim.name]) for aim in _measures(ranking))
    return [Cell(found.alternative.name), Cell(fixed(score, 1), score), *amounts]


def comparison_table(ranking: GoalRanking, space: DecisionSpace) -> Table:
    roles = {
        "Best for the goals": ranking.best,
        sentence(superlative(ranking.tie_breaker)): ranking.benchmark,
        "Today": ranking.today,
    }
    rows = [[Cell(role), *_cells(ranking, each)] for role, each in roles.items() if each]
    return Table.of(["", *_columns(ranking, space.noun)], rows, [0] if ranking.best else [])


def goal_ranking_table(ranking: GoalRanking, space: DecisionSpace) -> Table:
    def row(place: int) -> list[Cell]:
        index = int(ranking.order[place])
        rank = int(ranking.ranks[index])
        return [*_cells(ranking, ranking.candidate(index)), Cell(fixed(rank), rank)]

    return Table([*_columns(ranking, space.noun), Column("Rank", True)], len(ranking.order), row)


def goals_alone(ranking: GoalRanking, best: Satisfied) -> tuple[Alternative, str, list[str]]:
    """The choice, its basis and how sure it is, when no other ranker has a result."""
    degrees = [
        f"{percent(each, 0)} on {aim.noun}" for aim, each in zip(ranking.aims, best.degrees, strict=True)
    ]
    sureness = [f"It meets the goals to {listed(degrees)}.", "It rests on where each goal starts and ends."]
    return best.alternative, "By the goals alone, since MAUT and PROMETHEE have no ranking.", sureness
