"""Why the attributes conflict."""

from collections.abc import Sequence

import numpy as np

from maut_app.core.alternatives import Alternative
from maut_app.core.attributes import Attribute
from maut_app.core.numbers import counted, fixed, listed
from maut_app.core.space import Axis, DecisionSpace, Span
from maut_app.narrative.table import Cell, Column, Table, measure_cell, measure_column, sentence

_MOST_SPANS = 4
_MOST_NAMED = 4


def spans_in_words(axis: Axis, spans: Sequence[Span]) -> str:
    """Such as "11.5 to 12.1 and 22.4 to 24 hours"."""
    ends = [
        dict.fromkeys(axis.measure.number(end, trim=True) for end in span) for span in spans[:_MOST_SPANS]
    ]
    more = ", among others" if len(spans) > _MOST_SPANS else ""
    return f"{listed([' to '.join(pair) for pair in ends])} {axis.measure.unit}{more}"


def superlative(attribute: Attribute) -> str:
    return f"{'least' if attribute.goal == 'min' else 'most'} {attribute.noun}"


def contested(space: DecisionSpace) -> list[Attribute]:
    """The attributes that differ along the front."""
    return [each for each in space.attributes if each.name in space.ranges]


def _nouns(attributes: Sequence[Attribute]) -> str:
    if len(attributes) > _MOST_NAMED:
        return counted(len(attributes), "attribute")
    return listed([each.noun for each in attributes])


def _is_alone(space: DecisionSpace) -> bool:
    return space.axis is None and len(space.candidates) == 1


def _nothing_to_trade(space: DecisionSpace, best: Alternative) -> str:
    if _is_alone(space):
        within = " within the limits" if len(space.whole.candidates) > 1 else ""
        return f"{sentence(best.name)} is the only {space.noun}{within}"
    if len(space.attributes) == 1:
        return f"{sentence(best.name)} gives the {superlative(space.attributes[0])}"
    return f"{sentence(best.name)} is best on every count"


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
        return f"best on {_nouns(attributes)}"
    return listed([superlative(each) for each in attributes])


def conflict_finding(space: DecisionSpace) -> str:
    nouns = _nouns(space.attributes if space.dominant else contested(space))
    if space.dominant and (len(space.attributes) == 1 or _is_alone(space)):
        return _nothing_to_trade(space, space.dominant)
    if space.dominant:
        return sentence(f"{nouns} agree: {space.dominant.name} is best")
    if space.axis:
        return sentence(f"{nouns} conflict from {spans_in_words(space.axis, space.axis.zones)}")
    return sentence(f"{nouns} conflict among {counted(len(space.front), space.noun)}")


def conflict_in_words(space: DecisionSpace) -> str:
    if space.dominant:
        return f"{_nothing_to_trade(space, space.dominant)}, so there is nothing to trade."
    traded, winners = contested(space), _winners(space)
    if len(traded) > _MOST_NAMED:
        conflict = (
            f"No {space.noun} is best on all {len(space.attributes)} attributes: a gain on one is a loss on "
            "another."
        )
    else:
        optima = [f"{best.name} gives the {listed([superlative(a) for a in won])}" for best, won in winners]
        joined = "; ".join(optima) if len(winners) < len(traded) else listed(optima)
        stakes = listed([_stake(space, each) for each in traded])
        conflict = (
            f"{sentence(joined)}. Between them, a gain on one is a loss on another. At stake are {stakes}."
        )
    return f"{conflict} No calculation can settle that: it depends on what matters to you."


def _stake(space: DecisionSpace, attribute: Attribute) -> str:
    """A yearly amount explains itself. A bare "3" does not."""
    amount = attribute.difference(space.ranges[attribute.name].span)
    return amount if attribute.period else f"{amount} in {attribute.noun}"


def asides(space: DecisionSpace) -> list[str]:
    """What takes no part in the choice among listed alternatives."""
    if space.axis or space.dominant:
        return []
    said, count = [], len(space.candidates)
    if beaten := count - len(space.front):
        names = [space.candidates.name_of(int(row)) for row in np.flatnonzero(space.dominators >= 0)[:3]]
        who = (
            listed(names) if beaten == len(names) else f"{fixed(beaten)} of the {counted(count, space.noun)}"
        )
        said.append(
            f"{sentence(who)} {'is' if beaten == 1 else 'are each'} beaten outright: another {space.noun} is "
            "as good on everything, and better on something."
        )
    for each in space.attributes:
        if each.name not in space.ranges:
            level = each.show(space.extremes[each.name][0])
            said.append(
                f"{sentence(each.noun)} is {level} for all that are in the running, so it decides nothing."
            )
    return said


def consequences_table(space: DecisionSpace, chosen: Sequence[tuple[str, Alternative]] = ()) -> Table:
    """The `chosen` alternatives, each attribute's optimum and today's practice, with every measure."""
    rows = [*chosen, *((sentence(_strengths(won)), best) for best, won in _winners(space))]
    rows = rows[:1] if space.dominant else rows
    rows += [("Today", space.current)] if space.current else []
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
        leader = space.optima[each.name].name if best != worst or space.dominant else "All alike"
        rows.append([each.heading, leader, *(measure_cell(each, x) for x in (best, worst, *levels))])
    numbers = ["Best", "Worst in the running", *(["Recommended"] if choice else [])]
    return Table.of(["Attribute", "Best on it", *(Column(text, numeric=True) for text in numbers)], rows)


def trade_off_table(space: DecisionSpace, choice: Alternative | None = None) -> Table:
    if len(space.attributes) > _MOST_NAMED:
        return extremes_table(space, choice)
    return consequences_table(space, [("Recommended", choice)] if choice else ())
