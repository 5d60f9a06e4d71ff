"""Why the attributes conflict."""

from collections.abc import Sequence

import numpy as np

from maut_app.core.alternatives import Alternative
from maut_app.core.attributes import Attribute
from maut_app.core.language import tr
from maut_app.core.numbers import fixed, from_to, listed, plural
from maut_app.core.space import Axis, DecisionSpace, Span
from maut_app.narrative.table import Cell, Column, Table, measure_cell, measure_column, sentence

_MOST_SPANS = 4
_MOST_NAMED = 4


def spans_in_words(axis: Axis, spans: Sequence[Span]) -> str:
    """Such as "11.5 to 12.1 and 22.4 to 24 hours"."""
    ends = [from_to(*(axis.measure.number(end, trim=True) for end in span)) for span in spans[:_MOST_SPANS]]
    text = f"{listed(ends)} {axis.measure.unit}"
    return tr("{spans}, among others", spans=text) if len(spans) > _MOST_SPANS else text


def superlative(attribute: Attribute) -> str:
    if attribute.goal == "min":
        return tr("least {attribute}", attribute=attribute.noun)
    return tr("most {attribute}", attribute=attribute.noun)


def contested(space: DecisionSpace) -> list[Attribute]:
    """The attributes that differ along the front."""
    return [each for each in space.attributes if each.name in space.ranges]


def _nouns(attributes: Sequence[Attribute]) -> str:
    if len(attributes) > _MOST_NAMED:
        return plural(len(attributes), "{n} attribute", "{n} attributes")
    return listed([each.noun for each in attributes])


def _is_alone(space: DecisionSpace) -> bool:
    return space.axis is None and len(space.candidates) == 1


def _nothing_to_trade(space: DecisionSpace, best: Alternative) -> str:
    name = best.name
    if _is_alone(space) and len(space.whole.candidates) > 1:
        return tr("{name} is the only {noun} within the limits", name=name, noun=space.noun)
    if _is_alone(space):
        return tr("{name} is the only {noun}", name=name, noun=space.noun)
    if len(space.attributes) == 1:
        return _gives(name, space.attributes)
    return tr("{name} is best on every count", name=name)


def _gives(name: str, won: Sequence[Attribute]) -> str:
    return tr("{name} gives the {extremes}", name=name, extremes=listed([superlative(each) for each in won]))


def _winners(space: DecisionSpace) -> list[tuple[Alternative, list[Attribute]]]:
    """Each alternative that is best on something contested, with what it is best on."""
    won: dict[str, tuple[Alternative, list[Attribute]]] = {}
    for each in contested(space) or space.attributes:
        optimum = space.optima[each.name]
        # Along an axis, two optima may differ and still round to one name.
        won.setdefault(each.name if space.axis else optimum.name, (optimum, []))[1].append(each)
    return list(won.values())


def _strengths(attributes: Sequence[Attribute]) -> str:
    if len(attributes) > 2:
        return tr("best on {attributes}", attributes=_nouns(attributes))
    return listed([superlative(each) for each in attributes])


def conflict_finding(space: DecisionSpace) -> str:
    nouns = _nouns(space.attributes if space.dominant else contested(space))
    if space.dominant and (len(space.attributes) == 1 or _is_alone(space)):
        return sentence(_nothing_to_trade(space, space.dominant))
    if space.dominant:
        return sentence(tr("{attributes} agree: {name} is best", attributes=nouns, name=space.dominant.name))
    if space.axis:
        spans = spans_in_words(space.axis, space.axis.zones)
        return sentence(tr("{attributes} conflict from {spans}", attributes=nouns, spans=spans))
    return sentence(
        tr(
            "{attributes} conflict among {number} {noun}s",
            attributes=nouns,
            number=fixed(len(space.front)),
            noun=space.noun,
        )
    )


def conflict_in_words(space: DecisionSpace) -> str:
    if space.dominant:
        return tr(
            "{finding}, so there is nothing to trade.",
            finding=sentence(_nothing_to_trade(space, space.dominant)),
        )
    traded, winners = contested(space), _winners(space)
    if len(traded) > _MOST_NAMED:
        conflict = tr(
            "No {noun} is best on all {number} attributes: a gain on one is a loss on another.",
            noun=space.noun,
            number=len(space.attributes),
        )
    else:
        optima = [_gives(best.name, won) for best, won in winners]
        conflict = tr(
            "{optima}. Between them, a gain on one is a loss on another. At stake are {stakes}.",
            optima=sentence("; ".join(optima) if len(winners) < len(traded) else listed(optima)),
            stakes=listed([_stake(space, each) for each in traded]),
        )
    return conflict + " " + tr("No calculation can settle that: it depends on what matters to you.")


def _stake(space: DecisionSpace, attribute: Attribute) -> str:
    """A yearly amount explains itself. A bare "3" does not."""
    amount = attribute.difference(space.ranges[attribute.name].span)
    return (
        amount if attribute.period else tr("{amount} in {attribute}", amount=amount, attribute=attribute.noun)
    )


def asides(space: DecisionSpace) -> list[str]:
    """What takes no part in the choice among listed alternatives."""
    if space.axis or space.dominant:
        return []
    said = [_beaten(space)] if len(space.candidates) > len(space.front) else []
    return said + [
        tr(
            "{attribute} is {level} for all that are in the running, so it decides nothing.",
            attribute=sentence(each.noun),
            level=each.show(space.extremes[each.name][0]),
        )
        for each in space.attributes
        if each.name not in space.ranges
    ]


def _beaten(space: DecisionSpace) -> str:
    count = len(space.candidates) - len(space.front)
    names = [space.candidates.name_of(int(row)) for row in np.flatnonzero(space.dominators >= 0)[:3]]
    if count == len(names):
        return plural(
            count,
            "{names} is beaten outright: another {noun} is as good on everything, and better on something.",
            "{names} are each beaten outright: another {noun} is as good on everything, and better on "
            "something.",
            names=sentence(listed(names)),
            noun=space.noun,
        )
    return tr(
        "{number} of the {total} {noun}s are each beaten outright: another {noun} is as good on "
        "everything, and better on something.",
        number=fixed(count),
        total=fixed(len(space.candidates)),
        noun=space.noun,
    )


def consequences_table(space: DecisionSpace, chosen: Sequence[tuple[str, Alternative]] = ()) -> Table:
    """The `chosen` alternatives, each attribute's optimum and today's practice, with every measure."""
    rows = [*chosen, *((sentence(_strengths(won)), best) for best, won in _winners(space))]
    rows = rows[:1] if space.dominant else rows
    rows += [(tr("Today"), space.current)] if space.current else []
    measures = (*space.attributes, *space.details)
    return Table.of(
        ["", sentence(space.noun), *map(measure_column, measures)],
        [[role, each.name, *(measure_cell(m, each.levels[m.name]) for m in measures)] for role, each in rows],
        range(len(chosen)),
    )


def extremes_table(space: DecisionSpace, choice: Alternative | None = None) -> Table:
    """One row for each attribute, which suits a long list of them."""
    rows: list[list[Cell | str]] = []
    for each in space.attributes:
        best, worst = space.extremes[each.name]
        levels = [choice.levels[each.name]] if choice else []
        leader = space.optima[each.name].name if best != worst or space.dominant else tr("All alike")
        rows.append([each.heading, leader, *(measure_cell(each, x) for x in (best, worst, *levels))])
    numbers = [tr("Best"), tr("Worst in the running"), *([tr("Recommended")] if choice else [])]
    return Table.of(
        [tr("Attribute"), tr("Best on it"), *(Column(text, numeric=True) for text in numbers)], rows
    )


def trade_off_table(space: DecisionSpace, choice: Alternative | None = None) -> Table:
    if len(space.attributes) > _MOST_NAMED:
        return extremes_table(space, choice)
    return consequences_table(space, [(tr("Recommended"), choice)] if choice else ())
