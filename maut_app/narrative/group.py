"""A group's choices, and where its members agree and differ."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from maut_app.core.alternatives import Alternative
from maut_app.core.arrays import Indices, runs
from maut_app.core.errors import shorten
from maut_app.core.numbers import counted, fixed, listed, percent
from maut_app.narrative.table import Cell, Column, Table, measure_cell, measure_column, sentence
from maut_app.narrative.tradeoff import spans_in_words
from maut_app.ranking.group import TIE, Compromise, GroupFlows
from maut_app.ranking.maut import RIVAL_MARGIN
from maut_app.study.group import ABSENCES, Group

WEIGHTED, LEAST_REGRET = "Weighted choice", "Least regret"
GROUP_FLOWS_EXPLAINED = (
    "The group's net flow is the average of everyone's own, weighted by their say. All share the study's "
    "thresholds, and whoever has no weights of their own goes by the study's. It needs no interview."
)
_CONTENT = 0.8
"""The satisfaction from which a choice is common ground."""
_MOST_NAMED = 3


@dataclass(frozen=True)
class GroupChoice:
    label: str
    alternative: Alternative
    consequences: str
    reason: str


def some(names: Sequence[str], most: int = _MOST_NAMED) -> str:
    """Such as "A, B and 4 others"."""
    if len(names) <= most:
        return listed([shorten(name) for name in names])
    return listed([*map(shorten, names[: most - 1]), counted(len(names) - most + 1, "other")])


def _share(value: float) -> str:
    return percent(value, 0)


def _share_cell(value: float, decimals: int = 0) -> Cell:
    return Cell(f"{fixed(100 * value, decimals)}%", 100 * float(value))


def _names(group: Group, places: Indices) -> str:
    """Only those that are shown are named, since there may be 100,000."""
    names = [group.contender(place).name for place in places[:_MOST_NAMED]]
    return some(names + [""] * (len(places) - len(names)))


def group_basis(group: Group) -> str:
    """What the choices rest on."""
    space = group.space
    kind = f"round {space.noun}s" if space.axis and space.axis.continuous else f"{space.noun}s"
    return (
        f"The contenders are the {kind} that no other beats on every count. Each person's satisfaction runs "
        "from 0% at the contender they like least to 100% at their favourite, and their regret is what it "
        "lacks of 100%. The weighted choice has the highest average satisfaction, counting each person by "
        "their say. The choice of least regret does best by whoever is least satisfied."
    )


def why_no_choice(group: Group) -> str:
    if len(group.members) >= 2:
        return "A group's choice needs two people with a say above zero."
    so_far = f"only {shorten(group.members[0])} has" if group.members else "nobody has"
    return f"A group's choice needs two people with complete preferences, and so far {so_far} them."


def group_choices(group: Group, found: Compromise) -> list[GroupChoice]:
    """The weighted choice and the choice of least regret; one item when they are the same."""

    def choice(label: str, places: Indices, reason: str) -> GroupChoice:
        place = int(places[0])
        alternative, least = group.contender(place), 1 - found.largest_regret[place]
        who = some([group.members[each] for each in found.worst_off(place)], 2)
        amounts = [
            f"{each.noun} {each.show(alternative.levels[each.name])}" for each in group.space.attributes
        ]
        scores = (
            f"Satisfaction averages {_share(found.mean[place])}, and is lowest for {who}, at {_share(least)}."
        )
        parts = [reason, "It is everyone's favourite." if least >= 1 - TIE else scores]
        parts += [f"It ties with {_names(group, places[1:])}."] if len(places) > 1 else []
        return GroupChoice(label, alternative, f"{sentence(listed(amounts))}.", " ".join(parts))

    if found.weighted[0] == found.least_regret[0]:
        tied = found.weighted[found.largest_regret[found.weighted] <= found.largest_regret.min() + TIE]
        both = "It does best both on average and by whoever is least satisfied."
        return [choice("Weighted choice, and least regret", tied, both)]
    return [
        choice(WEIGHTED, found.weighted, "It does best on average."),
        choice(LEAST_REGRET, found.least_regret, "It does best by whoever is least satisfied."),
    ]


def agreements(group: Group, found: Compromise) -> list[str]:
    space, lines = group.space, []
    camps: dict[int, list[str]] = {}
    for name, place in zip(group.members, found.favourites.tolist(), strict=True):
        camps.setdefault(place, []).append(name)
    for place, names in sorted(camps.items(), key=lambda camp: -len(camp[1]))[:2]:
        if len(names) > 1:
            who = "Everyone" if len(camps) == 1 else some(names)
            lines.append(f"{who} would choose {group.contender(place).name}.")
    content = found.largest_regret <= 1 - _CONTENT + TIE
    if content.any():
        where = _names(group, found.order[content[found.order]])
        if space.axis and content.sum() > _MOST_NAMED:
            grid = space.axis.of(space.candidates)[found.rows]
            where = spans_in_words(space.axis, [(grid[a], grid[b]) for a, b in runs(content)])
        lines.append(
            f"There is common ground: everyone is at least {_share(_CONTENT)} satisfied with {where}."
        )
    best = int(found.weighted[0])
    if not content.any() and (pleased := int((found.satisfaction[:, best] >= _CONTENT - TIE).sum())) > 1:
        lines.append(
            f"{pleased} of the {len(group.members)} people are at least {_share(_CONTENT)} satisfied with "
            f"{group.contender(best).name}."
        )
    if len(beaten := found.outvoted_by(best)):
        lines.append(f"Everyone prefers {group.contender(best).name} to {_names(group, beaten)}.")
    return lines or ["No two people share a favourite, and no contender suits everyone well."]


def differences(group: Group, found: Compromise) -> list[str]:
    space, lines = group.space, []
    one, other = found.furthest_apart()
    mine, theirs = found.favourites[[one, other]]
    if mine != theirs:
        first, second = group.contender(mine), group.contender(theirs)
        names = shorten(group.members[one]), shorten(group.members[other])
        changes = [
            f"{each.show(abs(change))} {'more' if change > 0 else 'less'} {each.noun}"
            for each in space.attributes
            if (change := second.levels[each.name] - first.levels[each.name])
        ]
        opening = "The widest gap: " if len(group.members) > 2 else ""
        lines.append(
            f"{opening}{names[0]} would choose {first.name}, and {names[1]} "
            f"{second.name}, which means {listed(changes[:4]) or 'the same consequences'}"
            f"{', among other changes' if len(changes) > 4 else ''}."
        )
    if (least := 1 - found.largest_regret.min()) < _CONTENT - TIE:
        lines.append(f"Whichever {space.noun} is chosen, someone is at most {_share(least)} satisfied.")
    lines += _cautions(group, found)
    return lines or ["Nobody with a say would choose differently."]


def _cautions(group: Group, found: Compromise) -> Iterator[str]:
    people = list(zip(group.members, found.stakes, found.shares, strict=True))
    if calm := [name for name, stake, share in people if share and TIE < stake < RIVAL_MARGIN]:
        yield (
            f"The contenders are all nearly as good to {some(calm)}. Satisfaction stretches such slight "
            "preferences to the full scale, so consider a smaller say."
        )
    if observers := [name for name, _, share in people if not share]:
        yield (
            f"With a say of zero, {some(observers)} {'counts' if len(observers) == 1 else 'count'} in "
            "neither choice."
        )


def members_table(group: Group, found: Compromise) -> Table:
    choices = dict.fromkeys((int(found.weighted[0]), int(found.least_regret[0])))
    rows: list[list[Cell | str]] = [
        [
            name,
            group.contender(found.favourites[number]).name,
            _share_cell(found.shares[number]),
            *(_share_cell(found.satisfaction[number, place]) for place in choices),
        ]
        for number, name in enumerate(group.members)
    ]
    rows += [
        [name, f"Left out: {ABSENCES[why]}", "–", *("–" for _ in choices)]
        for name, why in group.left_out.items()
    ]
    scores = [
        Column(f"Satisfaction with {shorten(group.contender(place).name, 30)}", True) for place in choices
    ]
    return Table.of(["Decision maker", "Favourite", Column("Say", True), *scores], rows)


def contenders_table(group: Group, found: Compromise) -> Table:
    space = group.space
    roles = ((WEIGHTED, set(found.weighted.tolist())), (LEAST_REGRET, set(found.least_regret.tolist())))

    def row(position: int) -> list[Cell]:
        place = int(found.order[position])
        contender = group.contender(place)
        return [
            Cell(contender.name),
            *(measure_cell(each, contender.levels[each.name]) for each in space.attributes),
            _share_cell(found.mean[place], 1),
            _share_cell(found.largest_regret[place], 1),
            Cell(", ".join(role for role, places in roles if place in places).capitalize()),
        ]

    scores = [Column("Average satisfaction", True), Column("Largest regret", True), Column("Remark")]
    columns = [Column(sentence(space.noun)), *map(measure_column, space.attributes), *scores]
    return Table(columns, len(found.rows), row, frozenset([0]))


def flows_in_words(group: Group, flows: GroupFlows) -> str:
    winners = flows.ranking.winners.tolist()
    names = some([group.space.candidates.name_of(row) for row in winners])
    own = some([person.name for person, own in zip(group.people, flows.own, strict=True) if own])
    weights = (
        "each person's own weights"
        if all(flows.own)
        else f"the weights of {own}, and the study's for the rest"
    )
    return (
        f"The group puts {names} first{', in a tie,' if len(winners) > 1 else ''} by PROMETHEE, with "
        f"{weights}."
    )


def weights_table(group: Group, flows: GroupFlows) -> Table:
    """Each person's PROMETHEE weights and first choice, then the group's."""
    name_of = group.space.candidates.name_of
    rows: list[list[Cell | str]] = [
        [
            person.name if flows.own[number] else f"{person.name} (the study's weights)",
            name_of(flows.favourites[number]),
            *map(_share_cell, (flows.shares[number], *flows.weights[number])),
        ]
        for number, person in enumerate(group.people)
    ]
    first = name_of(int(flows.ranking.order[0]))
    rows.append(["The group", first, *map(_share_cell, (1.0, *flows.mean_weights))])
    weights = [Column(f"Weight of {group.space.attribute(name).noun}", True) for name in flows.criteria]
    return Table.of(["Decision maker", "First choice", Column("Say", True), *weights], rows, [len(rows) - 1])


def flows_table(group: Group, flows: GroupFlows) -> Table:
    space, ranking = group.space, flows.ranking

    def row(position: int) -> list[Cell]:
        index = int(ranking.order[position])
        candidate, flow, rank = space.candidates[index], ranking.net.item(index), ranking.ranks.item(index)
        levels = (measure_cell(each, candidate.levels[each.name]) for each in space.attributes)
        return [Cell(candidate.name), *levels, Cell(fixed(flow, 3), flow), Cell(fixed(rank), rank)]

    scores = [Column("Group's net flow", True), Column("Rank", True)]
    columns = [Column(sentence(space.noun)), *map(measure_column, space.attributes), *scores]
    return Table(columns, len(space.candidates), row, frozenset(range(len(ranking.winners))))
