"""A group's ranking by PROMETHEE."""

from maut_app.core.language import tr
from maut_app.core.numbers import fixed, plural
from maut_app.narrative.group.wording import share_cell, some
from maut_app.narrative.table import Cell, Column, Table, measure_cell, measure_column, sentence
from maut_app.ranking.group import GroupFlows
from maut_app.study.group import Group

GROUP_FLOWS_EXPLAINED = tr(
    "The group's net flow is the average of everyone's own, weighted by their say. All share the study's "
    "thresholds, and whoever has no weights of their own goes by the study's. It needs no interview."
)


def flows_in_words(group: Group, flows: GroupFlows) -> str:
    winners = [group.space.candidates.name_of(row) for row in flows.ranking.winners.tolist()]
    own = some([person.name for person, own in zip(group.people, flows.own, strict=True) if own])
    weights = (
        tr("each person's own weights")
        if all(flows.own)
        else tr("the weights of {names}, and the study's for the rest", names=own)
    )
    return plural(
        len(winners),
        "The group puts {winners} first by PROMETHEE, with {weights}.",
        "The group puts {winners} first, in a tie, by PROMETHEE, with {weights}.",
        winners=some(winners),
        weights=weights,
    )


def weights_table(group: Group, flows: GroupFlows) -> Table:
    """Each person's PROMETHEE weights and first choice, then the group's."""
    name_of = group.space.candidates.name_of
    rows: list[list[Cell | str]] = [
        [
            person.name if flows.own[number] else tr("{name} (the study's weights)", name=person.name),
            name_of(flows.favourites[number]),
            *map(share_cell, (flows.shares[number], *flows.weights[number])),
        ]
        for number, person in enumerate(group.people)
    ]
    first = name_of(int(flows.ranking.order[0]))
    rows.append([tr("The group"), first, *map(share_cell, (1.0, *flows.mean_weights))])
    weights = [
        Column(tr("Weight of {attribute}", attribute=group.space.attribute(name).noun), True)
        for name in flows.criteria
    ]
    return Table.of(
        [tr("Decision maker"), tr("First choice"), Column(tr("Say"), True), *weights], rows, [len(rows) - 1]
    )


def flows_table(group: Group, flows: GroupFlows) -> Table:
    space, ranking = group.space, flows.ranking

    def row(position: int) -> list[Cell]:
        index = int(ranking.order[position])
        candidate, flow, rank = space.candidates[index], ranking.net.item(index), ranking.ranks.item(index)
        levels = (measure_cell(each, candidate.levels[each.name]) for each in space.attributes)
        return [Cell(candidate.name), *levels, Cell(fixed(flow, 3), flow), Cell(fixed(rank), rank)]

    scores = [Column(tr("Group's net flow"), True), Column(tr("Rank"), True)]
    columns = [Column(sentence(space.noun)), *map(measure_column, space.attributes), *scores]
    return Table(columns, len(space.candidates), row, frozenset(range(len(ranking.winners))))
