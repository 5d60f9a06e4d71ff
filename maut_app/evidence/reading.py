"""The one table reader: CSV, TSV, XLSX, XLS, ODS and the clipboard's text.

    records = read_table(path, Layout(sheet="Log")).where(["asset=P-101"])
    hours = records.numbers("hours").values

Nothing is dropped or guessed without a note, and what can be read in two ways raises `Ambiguous`.
"""

import os
from collections.abc import Sequence
from dataclasses import replace
from itertools import repeat
from operator import itemgetter
from pathlib import Path

import numpy as np

from maut_app.core.errors import StudyError, shorten
from maut_app.core.files import read_bytes
from maut_app.core.language import tr, tr_in
from maut_app.core.numbers import listed
from maut_app.core.progress import checkpoint
from maut_app.evidence.layout import (
    MOST_MEGABYTES,
    NO_HEADINGS,
    Cell,
    Grid,
    Layout,
    Row,
    as_text,
    column_letters,
    rows_in_words,
)
from maut_app.evidence.parsing.delimited import split_text
from maut_app.evidence.parsing.encodings import to_text
from maut_app.evidence.parsing.headings import extent, find_header_row
from maut_app.evidence.parsing.plain_rows import read_plainly
from maut_app.evidence.records import Records, Skipped, total_doubt
from maut_app.evidence.words import name_key

FILE_KINDS = tr("Tables (*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods)")
AS_FOUND = Layout()

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_NOT_TABLES = {
    "%PDF": tr("a PDF"),
    "<?xml": "XML",
    "<html": tr("a web page"),
    "<!doctype": tr("a web page"),
    '{"': "JSON",
}
_SUMS = (  # untranslated
    *("total", "totals", "sum", "grand total", "subtotal", "average"),
    *("total geral", "totais", "soma", "summe", "gesamt"),
)


def read_table(path: str | os.PathLike[str], layout: Layout = AS_FOUND) -> Records:
    """The content says what kind of file it is, since exports often have the wrong suffix."""
    try:
        content = read_bytes(Path(path), MOST_MEGABYTES)
        return replace(_read(content, layout), source=str(path))
    except StudyError as error:
        raise error.in_file(path) from None


def read_text(text: str, layout: Layout = AS_FOUND) -> Records:
    """Such as the clipboard's."""

    def read(text: str) -> Records:
        return _records(split_text(text, layout))

    return read_plainly(text, read) or read(text)


def _read(content: bytes, layout: Layout) -> Records:
    if content.startswith(_WORKBOOK_STARTS):
        from maut_app.evidence.parsing.workbooks import split_workbook

        return _records(split_workbook(content, layout))
    start = "".join(content[:200].decode("ascii", "ignore").split()).casefold()
    for mark, kind in _NOT_TABLES.items():
        if start.startswith(mark.casefold()):
            raise StudyError(tr("This is {kind}, not a table. Save the table as XLSX or CSV.", kind=kind))
    text, encoding, notes = to_text(content, layout.encoding)
    if layout.sheet:
        notes += (
            tr('A text file has no sheets, so "{sheet}" was not looked for.', sheet=shorten(layout.sheet)),
        )
    records = read_text(text, replace(layout, encoding=encoding, sheet=None))
    return replace(records, notes=notes + records.notes)


def _records(grid: Grid) -> Records:
    rows = grid.rows
    if not any(map(extent, rows)):
        raise StudyError(tr("There is nothing in it. Choose a table with headings and at least one row."))
    header_row = find_header_row(rows) if grid.layout.header_row is None else grid.layout.header_row
    if header_row != NO_HEADINGS and not (0 < header_row <= len(rows) and extent(rows[header_row - 1])):
        raise StudyError(
            tr(
                "Row {header_row} is empty, so it cannot hold the headings. Choose another.",
                header_row=header_row,
            )
        )
    header = rows[header_row - 1] if header_row else ()
    long_rows: list[int] = []
    if grid.layout.keep_long_rows and header and grid.layout.separator:
        rows, long_rows = _folded(rows, header_row, grid.layout.separator)
    body, numbers, skipped, notes = _body(rows, header_row, header, is_text=not grid.sheets)
    if titles := _titles(rows, header_row):
        named, first = rows_in_words([each.number for each in titles]), shorten(titles[0].text, 40)
        notes.insert(0, tr('Left out above the headings: {rows} ("{text}").', rows=named, text=first))
    if total_row := numbers[-1] if name_key(as_text(body[-1][0])) in _SUMS else None:
        notes.append(total_doubt(total_row))
    checkpoint(0.9)
    columns: dict[int, list[Cell]] = {}
    for place in range(len(body[0])):
        checkpoint()
        cells = list(map(itemgetter(place), body))
        if (place < len(header) and header[place] != "") or cells.count("") < len(cells):
            columns[place] = cells
    given = {place: " ".join(as_text(header[place]).split()) for place in columns if place < len(header)}
    if not header_row:
        notes.insert(0, tr("No row was taken as headings, so the columns are named by their letters."))
    elif unnamed := [column_letters(place) for place in columns if not given.get(place)]:
        notes.append(
            tr(
                "There is no heading over column {letters}, so its letter names it.",
                letters=listed(unnamed[:12]),
            )
        )
    return Records(
        headings=tuple(
            given.get(place) or tr("Column {letter}", letter=column_letters(place)) for place in columns
        ),
        columns=tuple(columns.values()),
        row_numbers=np.array(numbers, dtype=np.intp),
        letters=tuple(map(column_letters, columns)),
        layout=replace(grid.layout, header_row=header_row),
        notes=(*grid.notes, *notes),
        sheets=grid.sheets,
        skipped=sorted(titles + skipped),
        total_row=total_row,
        long_rows=long_rows,
    )


def _folded(rows: Sequence[Row], header_row: int, separator: str) -> tuple[list[Row], list[int]]:
    """With what a row has beyond the headings joined to its last cell, and the numbers of those rows."""
    rows, width = list(rows), len(rows[header_row - 1])
    long = [at for at in range(header_row, len(rows)) if len(rows[at]) > width and extent(rows[at]) > width]
    for at in long:
        rows[at] = (*rows[at][: width - 1], separator.join(map(as_text, rows[at][width - 1 :])))
    return rows, [at + 1 for at in long]


def _in_one_line(row: Row) -> str:
    return shorten(" ".join(" ".join(map(as_text, row)).split()), 100)


def _titles(rows: Sequence[Row], header_row: int) -> list[Skipped]:
    above = enumerate(rows[: max(header_row - 1, 0)], 1)
    return [
        Skipped(number, tr("Above the headings"), _in_one_line(row)) for number, row in above if extent(row)
    ]


def _body(
    rows: Sequence[Row], header_row: int, header: Row, *, is_text: bool
) -> tuple[list[Row], list[int], list[Skipped], list[str]]:
    """The rows under the headings, all of one width, with their numbers, the lines skipped, and notes."""
    width = len(header) if header and is_text else max(map(len, rows))
    body, numbers, empty, short, repeated = list[Row](), list[int](), list[int](), list[int](), list[int]()
    for number in range(header_row + 1, len(rows) + 1):
        if number % 50_000 == 0:
            checkpoint()
        row = rows[number - 1]
        if not any(row) and not extent(row):
            empty.append(number)
        elif row == header:
            repeated.append(number)
        else:
            if len(row) != width:
                if extent(row) > width:
                    raise StudyError(
                        tr(
                            "Row {number} has {cells} cells, but the headings in row {header_row} have "
                            "{width}. Put quotes around a cell that holds the separator, or add the "
                            "heading.",
                            number=number,
                            cells=extent(row),
                            header_row=header_row,
                            width=width,
                        )
                    )
                if len(row) < extent(header):
                    short.append(number)
                row = (row + ("",) * width)[:width]
            body.append(row)
            numbers.append(number)
    if not body:
        raise StudyError(
            tr(
                "There is no row under the headings in row {header_row}. Is it the right table?",
                header_row=header_row,
            )
        )
    notes = [
        note
        for found, note in (
            (empty, tr("Left out as empty: {rows}.", rows=rows_in_words(empty))),
            (repeated, tr("Left out as repeating the headings: {rows}.", rows=rows_in_words(repeated))),
            (
                short,
                tr("Cells are missing at the end of {rows}. They count as empty.", rows=rows_in_words(short)),
            ),
        )
        if found
    ]
    skipped = list(map(Skipped, empty, repeat(tr_in("row", "Empty"))))
    skipped += [Skipped(number, tr("Repeats the headings"), _in_one_line(header)) for number in repeated]
    return body, numbers, skipped, notes
