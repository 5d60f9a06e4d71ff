"""How a file is to be read, and its cells before any of them has a meaning."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from maut_app.core.errors import StudyError
from maut_app.core.language import tr
from maut_app.core.numbers import fixed, listed, plural

Cell = str | float
"""A float is a number that a workbook stores as one. Dates and times are ISO 8601 text."""
Row = tuple[Cell, ...]
DecimalMark = Literal[".", ","]

MOST_MEGABYTES = 200
MOST_ROWS = 2_000_000
MOST_COLUMNS = 1000
MOST_CELLS = 40_000_000
NO_HEADINGS = 0
SEPARATORS = {
    "\t": tr("Tab"),
    ";": tr("Semicolon"),
    "|": tr("Bar"),
    ",": tr("Comma"),
    "": tr("None: one column"),
}
DECIMAL_MARKS = {".": tr("Point: 1,234.5"), ",": tr("Comma: 1.234,5")}

_MOST_ROWS_NAMED = 5


@dataclass(frozen=True, kw_only=True)
class Layout:
    """What is None is found from the file."""

    sheet: str | None = None
    header_row: int | None = None
    """Counted from 1, or `NO_HEADINGS`."""
    separator: str | None = None
    decimal: DecimalMark | None = None
    encoding: str | None = None
    keep_long_rows: bool = False
    """A row with more cells than the headings is not refused, but listed in `Records.long_rows`."""


class Ambiguous(StudyError):
    """The file can be read in several ways. One of `choices` for the `Layout` field `option` settles it."""

    def __init__(self, message: str, option: str, choices: Mapping[str, str], source: str = "") -> None:
        super().__init__(message, source)
        self.option, self.choices = option, choices

    def in_file(self, source: object) -> "Ambiguous":
        return Ambiguous(self.problems[0].message, self.option, self.choices, str(source))


@dataclass(frozen=True, eq=False)
class Grid:
    """Every row of a file, the empty ones too, so that a row's position is its number less one."""

    rows: Sequence[Row]
    layout: Layout
    notes: tuple[str, ...] = ()
    sheets: tuple[str, ...] = ()


def check_size(rows: int, columns: int) -> None:
    for count, most, limit in (
        (rows, MOST_ROWS, plural(MOST_ROWS, "{n} row", "{n} rows")),
        (columns, MOST_COLUMNS, plural(MOST_COLUMNS, "{n} column", "{n} columns")),
        (rows * columns, MOST_CELLS, plural(MOST_CELLS, "{n} cell", "{n} cells")),
    ):
        if count > most:
            raise StudyError(
                tr("The table is over the limit of {limit}. Export only the part you need.", limit=limit)
            )


def as_text(cell: Cell) -> str:
    """A whole number has no ".0", since it may be an asset's number."""
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def column_letters(position: int) -> str:
    """As a spreadsheet names the column at `position`, counted from 0."""
    before, letter = divmod(position, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + letter)


def rows_in_words(numbers: Sequence[int]) -> str:
    """Such as "rows 4, 9 and 12"."""
    named = [str(number) for number in numbers[:_MOST_ROWS_NAMED]]
    if rest := len(numbers) - len(named):
        named.append(tr("{count} more", count=fixed(rest)))
    return plural(len(numbers), "row {numbers}", "rows {numbers}", numbers=listed(named))
