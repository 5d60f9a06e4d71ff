"""A table on a page, with its column widths in points."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from maut_app.charts.lettering import text_width
from maut_app.core.arrays import Floats
from maut_app.narrative.table import Table
from maut_app.report.paper import MOST_LINES_KEPT_TOGETHER

TEXT_SIZE = 8.0
CELL_PADDING = 5.5
_SHORT = 0.23
"""A column whose cells seldom need more than this share of the page is given what they need."""


@dataclass(frozen=True)
class PaperTable:
    headings: list[str]
    numeric: list[bool]
    widths: list[float]
    rows: list[list[str]]
    breakable: bool


def on_paper(table: Table, most_rows: int | None, room: float) -> PaperTable:
    """The first rows, without the columns that are empty in them."""
    rows = [[cell.text for cell in row] for row in table.rows(most_rows)]
    kept = [n for n in range(len(table.columns)) if any(row[n] for row in rows)]
    if not kept:
        return PaperTable([], [], [], [], False)
    headings = [_with_unit_unbroken(table.columns[n].heading) for n in kept]
    rows = [[_with_star_unbroken(row[n]) for n in kept] for row in rows]
    widths = column_widths(headings, rows, room)
    if (_longest_words(headings) > np.add(widths, CELL_PADDING)).any():
        headings = [table.columns[n].heading for n in kept]  # Better a broken unit than two that touch.
        widths = column_widths(headings, rows, room)
    breakable = line_count(rows, widths) > MOST_LINES_KEPT_TOGETHER
    return PaperTable(headings, [table.columns[n].numeric for n in kept], widths, rows, breakable)


def lines_of(text: str, size: float, width: float, *, bold: bool = False) -> int:
    """About how many lines the text takes, when it breaks between words."""
    if text_width(text, size, bold=bold) <= width:
        return 1
    lines, taken, space = 0, math.inf, text_width(" ", size, bold=bold)
    for word in text.split(" "):
        own = text_width(word, size, bold=bold)
        if (taken := taken + space + own) > width:
            more = max(math.ceil(own / width), 1)
            lines, taken = lines + more, own - (more - 1) * width
    return lines


def _with_unit_unbroken(heading: str) -> str:
    return re.sub(r"\(.{,16}\)$", lambda unit: unit[0].replace(" ", "\N{NO-BREAK SPACE}"), heading)


def _with_star_unbroken(text: str) -> str:
    """A footnote's star must not stand alone on a line."""
    return re.sub(r" \*$", "\N{NO-BREAK SPACE}*", text)


def _widths(texts: Sequence[str], bold: bool = True) -> Floats:
    return np.array([text_width(text, TEXT_SIZE, bold=bold) + 2 * CELL_PADDING + 1 for text in texts])


def _longest_words(headings: Sequence[str]) -> Floats:
    return np.array([_widths(heading.split(" ")).max() for heading in headings])


def column_widths(headings: Sequence[str], rows: Sequence[Sequence[str]], room: float) -> list[float]:
    """Where room is short, headings wrap first, and then the columns with the most text."""
    cells = [_widths(column) for column in zip(*rows, strict=True)]
    words = _longest_words(headings)
    for lines in (1, 1.6, 2.4):
        wanted = np.maximum([column.max() for column in cells], np.maximum(words, _widths(headings) / lines))
        if wanted.sum() <= room:
            return [float(width) for width in wanted * room / wanted.sum()]
    usual = np.maximum([np.quantile(column, 0.9, method="higher") for column in cells], words)
    least = np.where(usual <= _SHORT * room, usual, _SHORT * room / 2)
    least = np.maximum(least, np.minimum(wanted, _SHORT * room / 2))
    if least.sum() > 0.85 * room:
        least = np.minimum(wanted, 0.85 * room / len(wanted))
        if np.maximum(least, words).sum() <= 0.95 * room:
            least = np.maximum(least, words)
    bulk = np.array([column.mean() for column in cells]) ** 0.6
    trials = np.clip(np.geomspace(0.01, room, 2000)[:, None] * bulk, least, wanted)
    widths = trials[trials.sum(axis=1) <= room][-1]
    return [float(width) for width in widths * room / widths.sum()]


def line_count(rows: Sequence[Sequence[str]], widths: Sequence[float]) -> int:
    """About how many lines the rows take."""
    return sum(int(np.ceil(_widths(row, bold=False) / widths).max()) for row in rows)
