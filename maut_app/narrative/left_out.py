"""The lines of a file that are no rows of its table."""

from maut_app.core.language import tr
from maut_app.evidence.records import Records
from maut_app.narrative.table import Cell, Column, Table


def skipped_table(records: Records) -> Table:
    def row(index: int) -> list[Cell]:
        line = records.skipped[index]
        return [Cell(str(line.number)), Cell(line.reason), Cell(line.text)]

    return Table(
        [Column(tr("Row")), Column(tr("Why")), Column(tr("What it holds"))], len(records.skipped), row
    )
