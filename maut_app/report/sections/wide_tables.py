"""Tables with more columns than fit across a page."""

import math
from collections.abc import Iterator
from dataclasses import replace

from maut_app.core.language import tr
from maut_app.narrative.table import Table
from maut_app.report.content import Listing

_MOST_COLUMNS = 8
"""Beside the first, which names the rows."""


def across_pages(table: Table, title: str, most_rows: int) -> Iterator[Listing]:
    """In parts of about equal width, each with the first column."""
    others = range(1, len(table.columns))
    parts = math.ceil(len(others) / _MOST_COLUMNS)
    width = math.ceil(len(others) / parts)
    for part in range(parts):
        kept = [0, *others[part * width : (part + 1) * width]]
        yield Listing(
            _only(table, kept),
            tr("{title} ({part} of {parts})", title=title, part=part + 1, parts=parts)
            if parts > 1
            else title,
            most_rows,
        )


def _only(table: Table, kept: list[int]) -> Table:
    return replace(
        table,
        columns=[table.columns[each] for each in kept],
        row=lambda place: [cell for each, cell in enumerate(table.row(place)) if each in kept],
    )
