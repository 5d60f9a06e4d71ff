"""Why the attributes conflict."""

from collections.abc import Sequence

from maut_app.core.alternatives import Alternative
from maut_app.core.attributes import Attribute
from maut_app.core.numbers import counted, listed
from maut_app.core.space import Axis, DecisionSpace, Span
from maut_app.narrative.table import Table, measure_cell, measure_column, sentence

_MOST_SPANS = 4


def spans_in_words(axis: Axis, spans: Sequence[Span]) -> str:
    """Such as "11.5 to 12.1 and 22.4 to 24 hours"."""
    ends = [
        dict.fromkeys(axis.measure.number(end, trim=True) for end in span) for span in spans[:_MOST_SPANS]
    ]
    more = ", among others" if len(spans) > _MOST_SPANS else ""
    return f"{listed([' to '.join(pair) for pair in ends])} {axis.measure.unit}{more}"


def superlative(attribute: Attribute) -> str:
    return f"{'least' if attribute.goal == 'min' else 'most'} {attribute.noun}"


def conflict_finding(space: DecisionSpace) -> str:
    nouns = listed([attribute.noun for attribute in space.attributes])
    if space.dominant:
        return sentence(f"{nouns} agree: {space.dominant.name} is best")
    if space.axis:
        return sentence(f"{nouns} conflict from {spans_in_words(space.axis, space.axis.zones)}")
    return sentence(f"{nouns} conflict among {counted(len(space.front), space.noun)}")


def conflict_in_words(space: DecisionSpace) -> str:
    if space.dominant:
        return f"{sentence(space.dominant.name)} is best on every count, so there is nothing to trade."
    optima = [f"{space.optima[each.name].name} gives the {superlative(each)}" for each in space.attributes]
    stakes = listed(
        [each.show(space.ranges[each.name].span) for each in space.attributes if each.name in space.ranges]
    )
    return (
        f"{sentence(listed(optima))}. Between them, a gain on one is a loss on another. At stake are "
        f"{stakes}. No calculation can settle that: it depends on what matters to you."
    )


def consequences_table(space: DecisionSpace, chosen: Sequence[tuple[str, Alternative]] = ()) -> Table:
    """The `chosen` alternatives, each attribute's optimum and today's practice, with every measure."""
    rows = [*chosen, *((sentence(superlative(each)), space.optima[each.name]) for each in space.attributes)]
    rows = rows[:1] if space.dominant else rows
    rows += [("Today", space.current)] if space.current else []
    measures = (*space.attributes, *space.details)
    return Table.of(
        ["", sentence(space.noun), *map(measure_column, measures)],
        [[role, each.name, *(measure_cell(m, each.levels[m.name]) for m in measures)] for role, each in rows],
        range(len(chosen)),
    )
