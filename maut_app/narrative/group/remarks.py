"""Where a group's members agree, and where they differ."""

from collections.abc import Iterator

from maut_app.core.arrays import runs
from maut_app.core.attributes import Attribute
from maut_app.core.errors import shorten
from maut_app.core.language import tr
from maut_app.core.numbers import listed, plural
from maut_app.narrative.group.wording import MOST_NAMED, as_share, contender_names, some
from maut_app.narrative.tradeoff import spans_in_words
from maut_app.ranking.group import TIE, Compromise
from maut_app.ranking.maut import RIVAL_MARGIN
from maut_app.study.group import Group

_CONTENT = 0.8
"""The satisfaction from which a choice is common ground."""
_MOST_CHANGES = 4


def agreements(group: Group, found: Compromise) -> list[str]:
    lines = [*_shared_favourites(group, found), *_common_ground(group, found)]
    best = int(found.weighted[0])
    if len(beaten := found.outvoted_by(best)):
        choice, rivals = group.contender(best).name, contender_names(group, beaten)
        lines.append(tr("Everyone prefers {choice} to {rivals}.", choice=choice, rivals=rivals))
    return lines or [tr("No two people share a favourite, and no contender suits everyone well.")]


def _shared_favourites(group: Group, found: Compromise) -> Iterator[str]:
    camps: dict[int, list[str]] = {}
    for name, place in zip(group.members, found.favourites.tolist(), strict=True):
        camps.setdefault(place, []).append(name)
    for place, names in sorted(camps.items(), key=lambda camp: -len(camp[1]))[:2]:
        choice = group.contender(place).name
        if len(camps) == 1:
            yield tr("Everyone would choose {choice}.", choice=choice)
        elif len(names) > 1:
            yield tr("{names} would choose {choice}.", names=some(names), choice=choice)


def _common_ground(group: Group, found: Compromise) -> Iterator[str]:
    space, best, share = group.space, int(found.weighted[0]), as_share(_CONTENT)
    if (content := found.largest_regret <= 1 - _CONTENT + TIE).any():
        where = contender_names(group, found.order[content[found.order]])
        if space.axis and content.sum() > MOST_NAMED:
            grid = space.axis.of(space.candidates)[found.rows]
            where = spans_in_words(space.axis, [(grid[a], grid[b]) for a, b in runs(content)])
        yield tr(
            "There is common ground: everyone is at least {share} satisfied with {choices}.",
            share=share,
            choices=where,
        )
    elif (pleased := int((found.satisfaction[:, best] >= _CONTENT - TIE).sum())) > 1:
        yield tr(
            "{count} of the {total} people are at least {share} satisfied with {choice}.",
            count=pleased,
            total=len(group.members),
            share=share,
            choice=group.contender(best).name,
        )


def differences(group: Group, found: Compromise) -> list[str]:
    lines = list(_widest_gap(group, found))
    if (least := 1 - found.largest_regret.min()) < _CONTENT - TIE:
        lines.append(
            tr(
                "Whichever {noun} is chosen, someone is at most {share} satisfied.",
                noun=group.space.noun,
                share=as_share(least),
            )
        )
    lines += _cautions(group, found)
    return lines or [tr("Nobody with a say would choose differently.")]


def _widest_gap(group: Group, found: Compromise) -> Iterator[str]:
    one, other = found.furthest_apart()
    mine, theirs = found.favourites[[one, other]]
    if mine == theirs:
        return
    first, second = group.contender(mine), group.contender(theirs)
    changes = [
        _change(each, change)
        for each in group.space.attributes
        if (change := second.levels[each.name] - first.levels[each.name])
    ]
    meaning = listed(changes[:_MOST_CHANGES]) or tr("the same consequences")
    if len(changes) > _MOST_CHANGES:
        meaning = tr("{changes}, among other changes", changes=meaning)
    gap = tr(
        "{one} would choose {first}, and {other} {second}, which means {changes}.",
        one=shorten(group.members[one]),
        first=first.name,
        other=shorten(group.members[other]),
        second=second.name,
        changes=meaning,
    )
    yield tr("The widest gap: {gap}", gap=gap) if len(group.members) > 2 else gap


def _change(attribute: Attribute, change: float) -> str:
    values = {"amount": attribute.difference(abs(change)), "attribute": attribute.noun}
    return (
        tr("{amount} more {attribute}", **values) if change > 0 else tr("{amount} less {attribute}", **values)
    )


def _cautions(group: Group, found: Compromise) -> Iterator[str]:
    people = list(zip(group.members, found.stakes, found.shares, strict=True))
    if calm := [name for name, stake, share in people if share and TIE < stake < RIVAL_MARGIN]:
        yield tr(
            "The contenders are all nearly as good to {names}. Satisfaction stretches such slight "
            "preferences to the full scale, so consider a smaller say.",
            names=some(calm),
        )
    if observers := [name for name, _, share in people if not share]:
        yield plural(
            len(observers),
            "With a say of zero, {names} counts in neither choice.",
            "With a say of zero, {names} count in neither choice.",
            names=some(observers),
        )
