"""A table of alternatives, and a file that is being imported, as people read them."""

from maut_app.core.language import tr, tr_in
from maut_app.core.numbers import exact
from maut_app.core.units import Units
from maut_app.evidence.records import Records
from maut_app.models.table import TableAttribute, TableModel
from maut_app.narrative.table import Cell, Column, Table
from maut_app.study.table_draft import GOALS

_MOST_SIDE_BY_SIDE = 6


def table_inputs(model: TableModel, _units: Units) -> list[tuple[str, Table]]:
    """The attributes, then the figures with every digit, in as many parts as a page's width needs."""
    rows, attributes = model.alternatives, model.attributes
    about: list[list[Cell | str]] = [
        [each.name, each.unit or "–", GOALS[each.goal], _cell(levels.min()), _cell(levels.max())]
        for each, levels in zip(attributes, rows.levels.values(), strict=True)
    ]
    headings: list[Column | str] = [
        tr("Attribute"),
        tr("Unit"),
        tr_in("attribute", "Goal"),
        Column(tr("Lowest"), True),
        Column(tr("Highest"), True),
    ]

    def figures(first: int, count: int) -> Table:
        shown = attributes[first : first + count]
        columns = [Column(_heading(a), numeric=True) for a in shown]
        return Table(
            [Column(tr("Alternative")), *columns],
            len(rows),
            lambda row: [Cell(rows.names[row]), *(_cell(rows.levels[a.name].item(row)) for a in shown)],
        )

    parts = -(-len(attributes) // _MOST_SIDE_BY_SIDE)
    count = -(-len(attributes) // parts)
    return [
        (tr("What counts"), Table.of(headings, about)),
        *(
            (
                tr("The alternatives, part {part}", part=part + 1) if parts > 1 else tr("The alternatives"),
                figures(part * count, count),
            )
            for part in range(parts)
        ),
        *([(tr("Low and high values"), _ranges(model))] if rows.ranges else []),
    ]


def _ranges(model: TableModel) -> Table:
    """Apart from the likely values, so that a spreadsheet gets each end as a number."""
    rows, spots = model.alternatives, model.alternatives.ranged()
    headings = {each.name: _heading(each) for each in model.attributes}
    spans = any(len(each.points) == 4 for each in rows.ranges.values())
    corners = {
        tr("Low"): 0,
        **({tr("Likely from"): 1, tr("Likely up to"): -2} if spans else {tr("Likely"): 1}),
        tr("High"): -1,
    }

    def row(index: int) -> list[Cell]:
        number, key = spot = spots[index]
        points = (_cell(rows.ranges[spot].points[corner]) for corner in corners.values())
        return [Cell(rows.names[number]), Cell(headings[key]), *points]

    columns = [Column(tr("Alternative")), Column(tr("Attribute")), *(Column(each, True) for each in corners)]
    return Table(columns, len(spots), row)


def _heading(attribute: TableAttribute) -> str:
    return f"{attribute.name} ({attribute.unit})" if attribute.unit else attribute.name


def _cell(level: float) -> Cell:
    return Cell(exact(float(level)), float(level))


def records_table(records: Records) -> Table:
    """The cells as the file has them, beside their rows' numbers."""

    def row(index: int) -> list[Cell]:
        cells = (column[index] for column in records.columns)
        shown = (Cell(cell) if isinstance(cell, str) else _cell(cell) for cell in cells)
        return [Cell(str(records.row_numbers[index])), *shown]

    return Table([Column(tr("Row")), *map(Column, records.headings)], len(records), row)
