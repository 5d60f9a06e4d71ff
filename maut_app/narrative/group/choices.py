"""A group's two choices, and how each person and contender fares."""

from dataclasses import dataclass

from maut_app.core.alternatives import Alternative
from maut_app.core.arrays import Indices
from maut_app.core.errors import shorten
from maut_app.core.language import tr, tr_in
from maut_app.core.numbers import listed
from maut_app.narrative.group.wording import as_share, contender_names, share_cell, some
from maut_app.narrative.table import Cell, Column, Table, measure_cell, measure_column, sentence
from maut_app.ranking.group import TIE, Compromise
from maut_app.study.group import ABSENCES, Group

WEIGHTED, LEAST_REGRET = tr("Weighted choice"), tr("Least regret")
_CHOICES_EXPLAINED = tr(
    "Each person's satisfaction runs from 0% at the contender they like least to 100% at their favourite, "
    "and their regret is what it lacks of 100%. The weighted choice has the highest average satisfaction, "
    "counting each person by their say. The choice of least regret does best by whoever is least satisfied."
)


@dataclass(frozen=True)
class GroupChoice:
    label: str
    alternative: Alternative
    consequences: str
    reason: str


def group_basis(group: Group) -> str:
    """What the choices rest on."""
    space = group.space
    contenders = (
        tr("The contenders are the round intervals that no other beats on every count.")
        if space.axis and space.axis.continuous
        else tr("The contenders are the {noun}s that no other beats on every count.", noun=space.noun)
    )
    return f"{contenders} {_CHOICES_EXPLAINED}"


def why_no_choice(group: Group) -> str:
    if len(group.members) >= 2:
        return tr("A group's choice needs two people with a say above zero.")
    if not group.members:
        return tr("A group's choice needs two people with complete preferences, and so far nobody has them.")
    return tr(
        "A group's choice needs two people with complete preferences, and so far only {name} has them.",
        name=shorten(group.members[0]),
    )


def group_choices(group: Group, found: Compromise) -> list[GroupChoice]:
    """The weighted choice and the choice of least regret; one item when they are the same."""

    def choice(label: str, places: Indices, reason: str) -> GroupChoice:
        place = int(places[0])
        alternative, least = group.contender(place), 1 - found.largest_regret[place]
        amounts = [
            tr_in(
                "level of",
                "{attribute} {amount}",
                attribute=each.noun,
                amount=each.show(alternative.levels[each.name]),
            )
            for each in group.space.attributes
        ]
        scores = tr(
            "Satisfaction averages {mean}, and is lowest for {names}, at {least}.",
            mean=as_share(found.mean[place]),
            names=some([group.members[each] for each in found.worst_off(place)], 2),
            least=as_share(least),
        )
        parts = [reason, tr("It is everyone's favourite.") if least >= 1 - TIE else scores]
        parts += (
            [tr("It ties with {rivals}.", rivals=contender_names(group, places[1:]))]
            if len(places) > 1
            else []
        )
        return GroupChoice(label, alternative, f"{sentence(listed(amounts))}.", " ".join(parts))

    if found.weighted[0] == found.least_regret[0]:
        tied = found.weighted[found.largest_regret[found.weighted] <= found.largest_regret.min() + TIE]
        both = tr("It does best both on average and by whoever is least satisfied.")
        return [choice(tr("Weighted choice, and least regret"), tied, both)]
    return [
        choice(WEIGHTED, found.weighted, tr("It does best on average.")),
        choice(LEAST_REGRET, found.least_regret, tr("It does best by whoever is least satisfied.")),
    ]


def members_table(group: Group, found: Compromise) -> Table:
    choices = dict.fromkeys((int(found.weighted[0]), int(found.least_regret[0])))
    rows: list[list[Cell | str]] = [
        [
            name,
            group.contender(found.favourites[number]).name,
            share_cell(found.shares[number]),
            *(share_cell(found.satisfaction[number, place]) for place in choices),
        ]
        for number, name in enumerate(group.members)
    ]
    rows += [
        [name, tr("Left out: {reason}", reason=ABSENCES[why]), "–", *("–" for _ in choices)]
        for name, why in group.left_out.items()
    ]
    scores = [
        Column(tr("Satisfaction with {choice}", choice=shorten(group.contender(place).name, 30)), True)
        for place in choices
    ]
    return Table.of([tr("Decision maker"), tr("Favourite"), Column(tr("Say"), True), *scores], rows)


def contenders_table(group: Group, found: Compromise) -> Table:
    space = group.space
    roles = ((WEIGHTED, set(found.weighted.tolist())), (LEAST_REGRET, set(found.least_regret.tolist())))

    def row(position: int) -> list[Cell]:
        place = int(found.order[position])
        contender = group.contender(place)
        return [
            Cell(contender.name),
            *(measure_cell(each, contender.levels[each.name]) for each in space.attributes),
            share_cell(found.mean[place], 1),
            share_cell(found.largest_regret[place], 1),
            Cell(", ".join(role for role, places in roles if place in places).capitalize()),
        ]

    scores = [
        Column(tr("Average satisfaction"), True),
        Column(tr("Largest regret"), True),
        Column(tr("Remark")),
    ]
    columns = [Column(sentence(space.noun)), *map(measure_column, space.attributes), *scores]
    return Table(columns, len(found.rows), row, frozenset([0]))
