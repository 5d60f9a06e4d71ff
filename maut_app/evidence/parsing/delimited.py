"""Splits CSV, TSV and clipboard text into cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from maut_app.core.language import tr
from maut_app.core.progress import checkpoint
from maut_app.evidence.layout import SEPARATORS, Grid, Layout, check_size, rows_in_words
from maut_app.evidence.parsing.numerals import is_number

_SAMPLE_ROWS = 200
_ROWS_A_CHECKPOINT = 10_000
_DECLARED = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)
_FENCE = "```"
"""Chats and wikis put a table between two such lines."""
_NEVER = "\x1f"
"""Stands in for the separator of a file that has none."""


def split_text(text: str, layout: Layout) -> Grid:
    text = text.replace("\u00a0", " ")
    lines = io.StringIO(text.rstrip("\x1a"), newline="").readlines()  # DOS ends a file with that character.
    separator, notes = layout.separator, []
    if lines and lines[0].startswith(_FENCE) and lines[-1].strip() == _FENCE:
        lines = ["\n", *lines[1:-1]]
    if lines and (declared := _DECLARED.fullmatch(lines[0])):
        separator, lines[0] = declared.group(1) if separator is None else separator, "\n"
    if separator is None:
        separator = _find_separator(lines[:_SAMPLE_ROWS])
        if not separator and any("," in line for line in lines[:_SAMPLE_ROWS]):
            notes.append(tr("The file was read as one column, so its commas do not separate cells."))
    rows, mended, tall, widest = [], [], [], 0
    for cells, lines_taken, regular in _rows(lines, separator):
        rows.append(cells)
        if len(cells) > widest:
            widest = len(cells)
        if not regular:
            mended.append(len(rows))
        if lines_taken > 1:
            tall.append(len(rows))
        if len(rows) % _ROWS_A_CHECKPOINT == 0:
            check_size(len(rows), widest)
            checkpoint(0.8 * len(rows) / len(lines))
    check_size(len(rows), widest)
    if mended:
        notes.append(
            tr(
                "Quotes inside a text are not doubled, or not closed, in {rows}. They were kept as part of "
                "the text.",
                rows=rows_in_words(mended),
            )
        )
    if tall:
        notes.append(
            tr("A quoted text runs over several lines in {rows}. It is one cell.", rows=rows_in_words(tall))
        )
    return Grid(rows, replace(layout, separator=separator), tuple(notes))


def _rows(lines: Sequence[str], separator: str) -> Iterator[tuple[tuple[str, ...], int, bool]]:
    """Each row, the lines that it takes, and whether its quotes follow the standard."""
    separator, position, strip = separator or _NEVER, 0, str.strip
    while position < len(lines):
        start, rest = position, map(lines.__getitem__, range(position, len(lines)))
        reader = csv.reader(rest, delimiter=separator, strict=True, skipinitialspace=True)
        try:
            for cells in reader:
                before, position = position, start + reader.line_num
                yield tuple(map(strip, cells)), position - before, True
        except csv.Error:
            cells, regular = _split_loosely(lines[position].rstrip("\r\n"), separator)
            yield tuple(cells), 1, regular
            position += 1


def _split_loosely(line: str, separator: str) -> tuple[list[str], bool]:
    """A quote closes a cell only before a separator, so that a stray one cannot swallow the rows below."""
    mark = re.escape(separator)
    inside = r'\\"|""|\\(?!")|"(?!")|[^\\"]'
    cell = re.compile(rf' *"((?:{inside})*?)" *(?={mark}|$)|[^{mark}]*')
    cells, position, regular = [], 0, True
    while position <= len(line) and (match := cell.match(line, position)):
        quoted = match.group(1)
        regular &= '"' not in (match.group() if quoted is None else quoted.replace('""', ""))
        cells.append((match.group() if quoted is None else re.sub(r'\\"|""', '"', quoted)).strip())
        position = match.end() + 1
    return cells, regular


def _find_separator(lines: Sequence[str]) -> str:
    """The one that splits the most rows, most evenly, into the most numbers. Commas lose a tie."""
    scores = {separator: _score(lines, separator) for separator in SEPARATORS if separator}
    if lines and "," not in lines[0] and all(";" in line for line in lines if line.strip()):
        del scores[","]  # Semicolons in every row, and no comma in the headings: the commas are decimal.
    best = max(scores, key=scores.__getitem__)
    return best if scores[best] and not (best == "," and _is_one_column(lines)) else ""


def _score(lines: Sequence[str], separator: str) -> float:
    split = [cells for cells, _, _ in islice(_rows(lines, separator), _SAMPLE_ROWS) if len(cells) > 1]
    if 2 * len(split) < sum(bool(line.strip()) for line in lines) and len(split) < 2:
        return 0.0
    even = max(Counter(map(len, split)).values(), default=0)
    return len(split) + even + 2 * sum(sum(map(is_number, cells[:30])) / len(cells[:30]) for cells in split)


def _is_one_column(lines: Sequence[str]) -> bool:
    """One heading over numbers with decimal commas."""
    texts = [text for line in lines if (text := line.strip())]
    first = next((position for position, text in enumerate(texts) if is_number(text)), 0)
    return first > 0 and "," not in texts[first - 1] and all(map(is_number, texts[first:]))
