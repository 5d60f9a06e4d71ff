"""A table of alternatives while it is being typed, when any cell may be empty or wrong."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Self

import numpy as np

from maut_app.core.arrays import Mask
from maut_app.core.errors import Problem, StudyError, shorten
from maut_app.core.language import tr
from maut_app.core.numbers import fixed
from maut_app.core.schema import repeats_among, used_twice
from maut_app.models.table import MOST_ATTRIBUTES, TableModel
from maut_app.models.table_rows import LONGEST_NAME, MOST_ALTERNATIVES, Rows, are_plain_names
from maut_app.study.draft_column import DraftColumn, Goal, checked_figure
from maut_app.study.file import MOST_MEGABYTES
from maut_app.study.range_text import figure_text

NAME_ROW, UNIT_ROW, GOAL_ROW = range(3)
TOP = 3
"""The rows above the alternatives. Column 0 holds the alternatives' names."""
GOALS = {"min": tr("Less is better"), "max": tr("More is better")}

Place = tuple[int, int]

_GOAL_WORDS: dict[Goal, tuple[str, ...]] = {
    "min": ("min", "less", "low", "mín", "menos", "menor", "baix"),
    "max": ("max", "more", "high", "máx", "mais", "maior", "alto", "alta"),
}
_TOO_LONG = tr("Is too long. Keep it within {most} characters.", most=LONGEST_NAME)


def goal_in(text: str) -> Goal | None:
    return next((goal for goal, words in _GOAL_WORDS.items() if text.lower().startswith(words)), None)


def tidy(text: str) -> str:
    """On one line, and with nothing invisible."""
    if not text.isprintable():
        text = "".join(letter if letter.isprintable() or letter in "\u200c\u200d" else " " for letter in text)
    return text.strip()


@dataclass(eq=False)
class TableDraft:
    """Cells are addressed as the editor shows them. Rows and columns that are wholly empty do not count."""

    names: list[str] = field(default_factory=list)
    columns: list[DraftColumn] = field(default_factory=list)

    @classmethod
    def of(cls, model: TableModel) -> Self:
        levels = model.alternatives.levels
        columns = [DraftColumn.of(levels[a.name], **dict(a), known_as=a.name) for a in model.attributes]
        named = {each.name: each for each in columns}
        for (row, key), figure in model.alternatives.ranges.items():
            named[key].ranges[row] = figure
        return cls(list(model.alternatives.names), columns)

    def text(self, row: int, column: int, *, group: bool = True) -> str:
        if row >= TOP + len(self.names) or (column == 0 and row < TOP):
            return ""
        if column == 0:
            return self.names[row - TOP]
        each = self.columns[column - 1]
        if row < TOP:
            return (each.name, each.unit, GOALS[each.goal] if each.goal else "")[row]
        value = each.figure(row - TOP)
        return str(each.texts[row - TOP]) if math.isnan(value) else figure_text(value, group=group)

    def number(self, row: int, column: int) -> float | None:
        """An `Uncertain` where the cell has a range."""
        inside = 0 < column <= len(self.columns) and 0 <= row - TOP < len(self.names)
        value = self.columns[column - 1].figure(row - TOP) if inside else math.nan
        return None if math.isnan(value) else value

    def write(self, row: int, column: int, block: Sequence[Sequence[str]]) -> None:
        """Type or paste from this cell on. The table grows as needed."""
        height, width = row + len(block) - TOP, column + max(map(len, block), default=0) - 1
        check_size(height, width)
        self.insert_rows(TOP + len(self.names), max(height - len(self.names), 0))
        while len(self.columns) < width:
            self.insert_column(len(self.columns) + 1)
        for down, texts in enumerate(block, row):
            for across, text in enumerate(texts, column):
                self._set(down, across, tidy(text))

    def write_columns(self, column: int, block: Sequence[Sequence[str]]) -> None:
        """Headings with their numbers straight under them, as a spreadsheet has them."""
        self.write(TOP, column, block[1:])
        self.write(NAME_ROW, column, block[:1])

    def _set(self, row: int, column: int, text: str) -> None:
        if column == 0:
            if row >= TOP:
                self.names[row - TOP] = text
            return
        each = self.columns[column - 1]
        if row >= TOP:
            each.type(row - TOP, text)
        elif row == GOAL_ROW:
            each.goal = goal_in(text)
        elif row == UNIT_ROW:
            each.unit = text
        else:
            each.name = text

    def clear(self, rows: range, columns: range) -> None:
        body = _body(rows)
        for column in columns:
            for row in range(rows.start, min(rows.stop, TOP)):
                self._set(row, column, "")
            if column:
                self.columns[column - 1].clear(body)
            else:
                self.names[body] = [""] * len(self.names[body])

    def insert_rows(self, row: int, count: int = 1) -> None:
        if count:
            check_size(len(self.names) + count, 0)
            at = row - TOP
            self.names[at:at] = [""] * count
            for each in self.columns:
                each.insert(at, count)

    def insert_column(self, column: int) -> None:
        check_size(0, len(self.columns) + 1)
        self.columns.insert(column - 1, DraftColumn.of(np.full(len(self.names), math.nan)))

    def remove_rows(self, rows: range) -> None:
        body = _body(rows)
        del self.names[body]
        for each in self.columns:
            each.remove(body)

    def remove_columns(self, columns: range) -> None:
        self.columns = [each for place, each in enumerate(self.columns, 1) if place not in columns]

    def _in_use(self) -> tuple[Mask, dict[int, DraftColumn]]:
        filled = [each.filled for each in self.columns]
        rows = np.logical_or.reduce([np.fromiter(map(bool, self.names), bool, len(self.names)), *filled])
        used = zip(self.columns, filled, strict=True)
        return rows, {place: each for place, (each, cells) in enumerate(used, 1) if each.name or cells.any()}

    def faults(self) -> "Faults":
        rows, columns = self._in_use()
        missing = np.zeros((len(self.names), 1 + len(self.columns)), dtype=bool)
        for place, each in columns.items():
            missing[:, place] = rows & np.isnan(each.values)
        worded = dict(_heading_faults(columns))
        if not columns:
            worded[NAME_ROW, 1] = tr("Name something to judge the alternatives on, such as Cost.")
        if not rows.any():
            worded[TOP, 0] = tr("Name at least one alternative.")
        used = np.flatnonzero(rows)
        for position, message in _name_faults(self._names_in(rows), tr("Give this alternative a name.")):
            worded[TOP + int(used[position]), 0] = message
        return Faults(self, worded, missing)

    def _names_in(self, rows: Mask) -> list[str]:
        return self.names if rows.all() else [self.names[row] for row in np.flatnonzero(rows).tolist()]

    def model(self) -> TableModel:
        if first := self.faults().first:
            raise StudyError([Problem(first, tr("A cell is marked."))])
        rows, columns = self._in_use()
        names = tuple(self._names_in(rows))
        kept = rows.cumsum() - 1
        ranges = {(kept.item(row), a.name): each for a in columns.values() for row, each in a.ranges.items()}
        _check_file_size(names, [each.name for each in columns.values()], len(ranges))
        attributes = [{"name": a.name, "goal": a.goal, "unit": a.unit} for a in columns.values()]
        alternatives = Rows(names, {each.name: each.values[rows] + 0.0 for each in columns.values()}, ranges)
        return TableModel.parse({"kind": "table", "attributes": attributes, "alternatives": alternatives})

    @property
    def renamed(self) -> dict[str, str]:
        return {each.known_as: each.name for each in self.columns if each.known_as and each.name}

    def mark_accepted(self) -> None:
        """The study now knows the columns by their present names."""
        for each in self.columns:
            each.known_as = each.name or None


@dataclass(frozen=True, eq=False)
class Faults:
    """Those of numbers are put into words on demand, since a new column has 100,000."""

    draft: TableDraft
    worded: dict[Place, str]
    missing: Mask

    def __len__(self) -> int:
        return len(self.worded) + int(np.count_nonzero(self.missing))

    @property
    def first(self) -> Place | None:
        places = list(self.worded)
        if self.missing.any():
            row, column = divmod(int(self.missing.argmax()), self.missing.shape[1])
            places.append((TOP + row, column))
        return min(places, default=None)

    def at(self, row: int, column: int) -> str:
        height, width = self.missing.shape
        if 0 <= row - TOP < height and column < width and self.missing[row - TOP, column]:
            try:
                checked_figure(self.draft.text(row, column))
            except StudyError as error:
                return str(error)
            return tr("Is not written like the other numbers in its file. Type it again.")
        return self.worded.get((row, column), "")

    def in_words(self, row: int, column: int) -> str:
        """With the cell's name."""
        draft = self.draft
        attribute = draft.text(NAME_ROW, column) if 0 < column <= len(draft.columns) else ""
        where = [tr("Row {row}", row=row - TOP + 1)] if row >= TOP else []
        where += [f"“{shorten(attribute, 30)}”"] if attribute else []
        return f"{', '.join(where)}: {self.at(row, column)}" if where else self.at(row, column)


def check_size(alternatives: int, attributes: int) -> None:
    if alternatives > MOST_ALTERNATIVES:
        sizes = {"count": fixed(alternatives), "most": fixed(MOST_ALTERNATIVES)}
        raise StudyError(
            tr("That makes {count} alternatives, and a table holds {most}. Leave some out.", **sizes)
        )
    if attributes > MOST_ATTRIBUTES:
        sizes = {"count": fixed(attributes), "most": fixed(MOST_ATTRIBUTES)}
        raise StudyError(
            tr("That makes {count} attributes, and a table holds {most}. Leave some out.", **sizes)
        )


def _check_file_size(names: Sequence[str], keys: Sequence[str], ranges: int) -> None:
    """A study that could be saved but not opened again would be lost. The bytes are an upper estimate."""
    each_row = 60 + sum(len(key.encode()) + 32 for key in keys)
    if len(names) * each_row + 180 * ranges + len("".join(names).encode()) > 0.95 * MOST_MEGABYTES * 2**20:
        raise StudyError(
            tr(
                "The study's file could pass its limit of {most} MB. Remove some rows or "
                "columns, or shorten the attributes' names.",
                most=MOST_MEGABYTES,
            )
        )


def _body(rows: range) -> slice:
    return slice(max(rows.start - TOP, 0), max(rows.stop - TOP, 0))


def _heading_faults(columns: dict[int, DraftColumn]) -> Iterator[tuple[Place, str]]:
    places = list(columns)
    names = [each.name for each in columns.values()]
    for position, message in _name_faults(names, tr("Give this attribute a name.")):
        yield (NAME_ROW, places[position]), message
    for place, each in columns.items():
        if len(each.unit) > LONGEST_NAME:
            yield (UNIT_ROW, place), _TOO_LONG
        if each.goal is None:
            yield (GOAL_ROW, place), tr("Choose whether less or more is better.")


def _name_faults(names: Sequence[str], unnamed: str) -> Iterator[tuple[int, str]]:
    for position in repeats_among(names):
        if names[position]:
            yield position, used_twice(names[position])
    if not are_plain_names(names):
        for position, name in enumerate(names):
            if not 0 < len(name) <= LONGEST_NAME:
                yield position, _TOO_LONG if name else unnamed
