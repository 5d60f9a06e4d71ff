"""A table that has been read: columns by name, as text or numbers, with each row's number in the file."""

import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from maut_app.core.arrays import Floats, Indices
from maut_app.core.errors import Problem, StudyError, shorten, suggest
from maut_app.core.language import tr
from maut_app.core.numbers import fixed
from maut_app.evidence.layout import (
    DECIMAL_MARKS,
    Ambiguous,
    Cell,
    DecimalMark,
    Layout,
    as_text,
)
from maut_app.evidence.parsing.numerals import marked_numbers, to_numbers
from maut_app.evidence.words import name_key, spellings_of

Key = str | int
"""A column's heading, or its position counted from 0."""

BLANK = tr("(blank)")

_MOST_PROBLEMS = 5
_SAMPLE_ROWS = 2000


def folded(text: str) -> str:
    """The same for texts that differ only in case, spacing or the way that an accent is stored."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def filter_reason(heading: str, name: str) -> str:
    """Why a row was filtered out."""
    return tr("{heading} is {name}", heading=shorten(heading), name=shorten(name) or BLANK)


def total_doubt(row_number: int) -> str:
    return tr(
        "Row {row} looks like a total, and was read as any other. Remove it if it is one.", row=row_number
    )


class Skipped(NamedTuple):
    """A line of the file that is no row of the table, such as a title."""

    number: int
    reason: str
    text: str = ""


@dataclass(frozen=True, eq=False)
class Numbers:
    values: Floats
    """NaN where a cell holds no number."""
    sign: str = ""
    """The currency or percent sign that stood beside them. "12%" is 12."""
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class Records:
    headings: tuple[str, ...]
    columns: tuple[Sequence[Cell], ...]
    row_numbers: Indices
    """As a spreadsheet would number the file's rows."""
    letters: tuple[str, ...]
    layout: Layout
    """How the file was read."""
    notes: tuple[str, ...] = ()
    """All that was left out, filled in or guessed. Show them to the user."""
    sheets: tuple[str, ...] = ()
    source: str = ""
    whole: "Records | None" = None
    """The table that these rows were taken from."""
    skipped: Sequence[Skipped] = ()
    filtered: Mapping[int, str] = field(default_factory=dict)
    """Why `where` left out each other row of `whole`, by its number."""
    total_row: int | None = None
    """The number of a last row that looks like a total."""
    long_rows: Sequence[int] = ()
    """The numbers of the rows with too many cells, whose last cell holds the rest."""

    def __len__(self) -> int:
        return len(self.row_numbers)

    def position(self, column: Key) -> int:
        if isinstance(column, int):
            return column
        alike = [place for place, heading in enumerate(self.headings) if folded(heading) == folded(column)]
        found = [place for place in alike if self.headings[place] == column.strip()] or alike
        if not found:
            known = map(shorten, self.headings[:30])
            raise StudyError(
                tr(
                    'There is no column "{column}". {suggestion}',
                    column=shorten(column),
                    suggestion=suggest(column, known),
                ),
                self.source,
            )
        if len(found) > 1:
            first, second = (self.letters[place] for place in found[:2])
            message = tr(
                'Columns {first} and {second} are both headed "{column}". Rename one.',
                first=first,
                second=second,
                column=shorten(column),
            )
            raise StudyError(message, self.source)
        return found[0]

    def cell_name(self, row: int, column: Key) -> str:
        """Such as 'row 7, column "Cost" (C7)'."""
        place, number = self.position(column), self.row_numbers[row]
        return tr(
            'row {number}, column "{heading}" ({letter}{number})',
            number=number,
            heading=shorten(self.headings[place]),
            letter=self.letters[place],
        )

    def refusal(self, row: int, column: Key, message: str) -> StudyError:
        """An error that names the file and the cell."""
        return StudyError(f"{self.cell_name(row, column)}: {message}", self.source)

    def texts(self, column: Key) -> list[str]:
        """Without their outer spaces."""
        return list(map(as_text, self.columns[self.position(column)]))

    def numbers(self, column: Key, *, allow_empty: bool = False, allow_text: bool = False) -> Numbers:
        """A cell that holds no number is refused by name, or else allowed as NaN."""
        place = self.position(column)
        cells, heading = self.columns[place], shorten(self.headings[place])
        decimal, notes = (self.whole or self)._decimal_mark(place)
        values, sign = to_numbers(cells, decimal)
        gaps = [] if allow_empty and allow_text else np.flatnonzero(np.isnan(values)).tolist()
        if wrong := [row for row in gaps if not (allow_text if cells[row] else allow_empty)]:
            problems = [
                Problem(
                    (), f"{self.cell_name(row, place)}: {_not_a_number(as_text(cells[row]), decimal, sign)}"
                )
                for row in wrong[:_MOST_PROBLEMS]
            ]
            if rest := len(wrong) - len(problems):
                problems.append(
                    Problem((), tr("The same goes for {rest} more in that column.", rest=fixed(rest)))
                )
            raise StudyError(problems, self.source)
        if sign:
            notes += (
                tr(
                    'The {sign} beside the numbers under "{heading}" was taken as their unit.',
                    sign=sign,
                    heading=heading,
                ),
            )
        return Numbers(values, sign, notes)

    def take(self, rows: Indices) -> "Records":
        """The rows keep their numbers, and the decimal mark that the whole file shows."""
        chosen = rows.tolist()
        columns = tuple([cells[row] for row in chosen] for cells in self.columns)
        return replace(self, columns=columns, row_numbers=self.row_numbers[rows], whole=self.whole or self)

    def where(self, conditions: Iterable[str]) -> "Records":
        """The rows that meet every "COLUMN=VALUE". Several values for one column are alternatives."""
        wanted: dict[int, list[str]] = {}
        for condition in conditions:
            name, equals, value = condition.partition("=")
            if not equals:
                raise StudyError(
                    tr('"{condition}" is no filter. Write it as COLUMN=VALUE.', condition=shorten(condition))
                )
            wanted.setdefault(self.position(name), []).append(value)
        if not wanted:
            return self
        reasons: dict[int, str] = {}
        for place, values in reversed(wanted.items()):
            reasons |= self._unmatched(place, values)
        if len(reasons) == len(self):
            raise StudyError(tr("No row meets all the filters at once. Leave one out."), self.source)
        taken = self.take(np.flatnonzero(~np.isin(self.row_numbers, list(reasons))))
        note = tr("The filters kept {kept} of {total} rows.", kept=fixed(len(taken)), total=fixed(len(self)))
        return replace(taken, notes=(*self.notes, note), filtered={**self.filtered, **reasons})

    def _unmatched(self, place: int, values: Sequence[str]) -> dict[int, str]:
        """Why, by the row's number."""
        texts, heading = self.texts(place), self.headings[place]
        keys, commonest = spellings_of(texts)
        for value in values:
            if name_key(value) not in commonest:
                cure = suggest(value, map(shorten, islice(keys, 20)))
                message = tr(
                    'No row has "{value}" under "{heading}". {cure}',
                    value=shorten(value),
                    heading=shorten(heading),
                    cure=cure,
                )
                raise StudyError(message, self.source)
        wanted = set(map(name_key, values))
        why = {
            text: filter_reason(heading, commonest[key]) for text, key in keys.items() if key not in wanted
        }
        return {
            number: why[text]
            for number, text in zip(self.row_numbers.tolist(), texts, strict=True)
            if text in why
        }

    @cached_property
    def _marks_shown(self) -> set[DecimalMark]:
        """The decimal marks that the first rows leave no doubt about, in any column."""
        cells = chain.from_iterable(column[:_SAMPLE_ROWS] for column in self.columns)
        return {marks[0] for _, marks in marked_numbers(cells) if len(marks) == 1}

    def _decimal_mark(self, place: int) -> tuple[DecimalMark, tuple[str, ...]]:
        """The column's own cells decide, then the other columns, and else the user must."""
        if self.layout.decimal:
            return self.layout.decimal, ()
        cells, doubtful = self.columns[place], None
        for row, marks in marked_numbers(cells):
            if len(marks) == 1:
                return marks[0], ()
            doubtful = row if doubtful is None else doubtful
        if doubtful is None:
            return ".", ()
        text = as_text(cells[doubtful])
        if len(self._marks_shown) == 1:
            (mark,) = self._marks_shown
        elif self.layout.separator == "," and "." in text:
            mark = "."  # Where commas separate the cells, they are seldom the decimal mark.
        else:
            whole = text.replace(".", "").replace(",", "")
            message = tr(
                '{cell}: "{text}" may have decimals, or mean {whole}. Choose the decimal mark, or '
                "save the file without thousands marks.",
                cell=self.cell_name(doubtful, place),
                text=text,
                whole=whole,
            )
            raise Ambiguous(message, "decimal", DECIMAL_MARKS, self.source)
        heading = shorten(self.headings[place])
        note = (
            tr(
                'Numbers such as "{text}" under "{heading}" were read as having decimals.',
                text=text,
                heading=heading,
            )
            if mark in text
            else tr(
                'Numbers such as "{text}" under "{heading}" were read as thousands.',
                text=text,
                heading=heading,
            )
        )
        return mark, (note,)


def _not_a_number(text: str, decimal: DecimalMark, sign: str) -> str:
    if not text:
        return tr("Is empty. Give a number, or remove the row.")
    return tr(
        '"{text}" is not a number like the others. Write one such as {example}.',
        text=shorten(text, 30),
        example=f"12{decimal}5{sign}",
    )
