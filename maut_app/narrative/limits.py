"""What the hard limits ruled out."""

from maut_app.core.language import tr
from maut_app.core.numbers import listed
from maut_app.core.space import DecisionSpace
from maut_app.narrative.table import Cell, Column, Table, measure_cell, measure_column, sentence

EXCLUDED_TITLE = tr("Ruled out by the hard limits")
LIMITS_EXPLAINED = tr("Optional. What breaks one is ruled out before ranking.")


def excluded_table(space: DecisionSpace) -> Table | None:
    """Each candidate that breaks a limit, and why. None where nothing was ruled out, or there is no list."""
    screening = space.screening
    if not screening or screening.shortfalls or (space.axis and space.axis.continuous):
        return None
    excluded, attributes = screening.excluded, screening.whole.attributes

    def row(index: int) -> list[Cell]:
        each = excluded[index]
        needs = listed(list(map(str, screening.broken_by(each))))
        levels = (measure_cell(attribute, each.levels[attribute.name]) for attribute in attributes)
        return [Cell(each.name), *levels, Cell(sentence(needs))]

    columns = [Column(sentence(space.noun)), *map(measure_column, attributes), Column(tr("Fails to give"))]
    return Table(columns, len(excluded), row) if len(excluded) else None
