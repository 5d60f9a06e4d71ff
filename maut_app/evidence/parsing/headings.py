"""Finds the row of headings among titles, notes and data."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import islice

from maut_app.evidence.layout import NO_HEADINGS, Cell, Row
from maut_app.evidence.parsing.numerals import is_number

_SAMPLE_ROWS = 100
_DATE = re.compile(r"\d{1,4}[-/.:]\d\d?[-/.:]\d")


def extent(row: Row) -> int:
    """Its width without the empty cells at its end."""
    return next((len(row) - back for back, cell in enumerate(reversed(row)) if cell != ""), 0)


def find_header_row(rows: Sequence[Row]) -> int:
    """The first full row of words above the data, counted from 1; or `NO_HEADINGS`."""
    filled = ((number, row) for number, row in enumerate(rows, 1) if extent(row))
    sample = dict(islice(filled, _SAMPLE_ROWS))
    sample = {number: row for number, row in sample.items() if not _is_comment(row)} or sample
    counts = Counter(map(_filled, sample.values()))
    usual = max(counts, key=lambda count: (counts[count] * (count > 1), count))
    wide = {
        number: row for number, row in sample.items() if 2 * _filled(row) > usual or _has_corner(row, usual)
    }
    reach = Counter(map(extent, wide.values())).most_common(1)[0][0]
    data = next(
        (number for number, row in wide.items() if extent(row) >= reach and any(map(_is_datum, row))), None
    )
    above = [number for number in wide if data is None or number < data]
    above = [number for number in above if not any(map(_is_datum, wide[number]))]
    if not above:
        first, *below = wide
        return NO_HEADINGS if below and _looks_like(wide[first], [wide[each] for each in below]) else first
    if data is not None and usual == 1:
        return above[-1]
    return next((number for number in above if extent(wide[number]) >= reach), above[-1])


def _filled(row: Row) -> int:
    return len(row) - row.count("")


def _has_corner(row: Row, usual: int) -> bool:
    """The column of names often has no heading."""
    return usual == len(row) == 2 and row[0] == ""


def _is_comment(row: Row) -> bool:
    return isinstance(row[0], str) and row[0].startswith(("# ", "// "))


def _is_datum(cell: Cell) -> bool:
    return is_number(cell) or bool(_DATE.match(str(cell)))


def _looks_like(row: Row, others: Sequence[Row]) -> bool:
    """It has words only where the next rows have words. Headings such as years leave the corner empty."""
    words = [position for position, cell in enumerate(row) if not _is_datum(cell)]
    return all(
        any(
            position >= len(other)
            or (not _is_datum(other[position]) and bool(row[position]) == bool(other[position]))
            for other in others
        )
        for position in words
    )
