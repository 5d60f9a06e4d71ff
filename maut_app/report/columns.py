"""Column widths for a table on a page, in points."""

from collections.abc import Sequence

import numpy as np

from maut_app.charts.lettering import text_width
from maut_app.core.arrays import Floats

TEXT_SIZE = 8.0
CELL_PADDING = 5.5
_SHORT = 0.23
"""A column whose cells seldom need more than this share of the page is given what they need."""


def _widths(texts: Sequence[str], bold: bool = True) -> Floats:
    return np.array([text_width(text, TEXT_SIZE, bold=bold) + 2 * CELL_PADDING + 1 for text in texts])


def column_widths(headings: Sequence[str], rows: Sequence[Sequence[str]], room: float) -> list[float]:
    """Where room is short, headings wrap first, and then the columns with the most text."""
    cells = [_widths(column) for column in zip(*rows, strict=True)]
    words = np.array([_widths(heading.split(" ")).max() for heading in headings])
    for lines in (1, 1.6, 2.4):
        wanted = np.maximum([column.max() for column in cells], np.maximum(words, _widths(headings) / lines))
        if wanted.sum() <= room:
            return [float(width) for width in wanted * room / wanted.sum()]
    usual = np.maximum([np.quantile(column, 0.9, method="higher") for column in cells], words)
    least = np.where(usual <= _SHORT * room, usual, _SHORT * room / 2)
    least = np.maximum(least, np.minimum(wanted, _SHORT * room / 2))
    if least.sum() > 0.85 * room:
        least = np.minimum(wanted, 0.85 * room / len(wanted))
    bulk = np.array([column.mean() for column in cells]) ** 0.6
    trials = np.clip(np.geomspace(0.01, room, 2000)[:, None] * bulk, least, wanted)
    widths = trials[trials.sum(axis=1) <= room][-1]
    return [float(width) for width in widths * room / widths.sum()]


def line_count(rows: Sequence[Sequence[str]], widths: Sequence[float]) -> int:
    """About how many lines the rows take."""
    return sum(int(np.ceil(_widths(row, bold=False) / widths).max()) for row in rows)
