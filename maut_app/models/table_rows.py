"""A table's alternatives, kept as columns."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import chain
from operator import itemgetter
from typing import Any, Self

import numpy as np
from pydantic import Field

from maut_app.core.alternatives import Alternatives
from maut_app.core.arrays import Floats, Indices
from maut_app.core.errors import shorten, suggest
from maut_app.core.language import tr
from maut_app.core.memo import memo_by_identity
from maut_app.core.quantities import Quantity, Uncertain, UncertainLevel, as_written
from maut_app.core.schema import Name, Value, refuse

MOST_ALTERNATIVES = 100_000
LARGEST_LEVEL = 1e100
LONGEST_NAME = 200
FIGURE = Quantity(least=-LARGEST_LEVEL, most=LARGEST_LEVEL)

Spot = tuple[int, str]
"""A figure's row and attribute."""


class TableAlternative(Value):
    """A row of the table."""

    name: Name = Field(description="What it is called.")
    consequences: dict[str, UncertainLevel] = Field(description="A number for each attribute.")


@dataclass(frozen=True, eq=False)
class Rows:
    """Valid alternatives as columns. An object for each of 100,000 would slow every load and every edit."""

    names: tuple[str, ...]
    levels: dict[str, Floats]
    """The likely values."""
    ranges: Mapping[Spot, Uncertain] = field(default_factory=dict)
    """Only of the figures that have one, so that plain tables pay nothing."""
    cases: Mapping[Spot, Floats] = field(default_factory=dict)
    """While cases are sampled: (n, 1) arrays that stand in for figures."""

    def __len__(self) -> int:
        return len(self.names)

    def __getitem__(self, row: int) -> TableAlternative:
        consequences = {key: self.figure(row % len(self), key) for key in self.levels}
        return TableAlternative(name=self.names[row], consequences=consequences)

    def __iter__(self) -> Iterator[TableAlternative]:
        return map(self.__getitem__, range(len(self)))

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Rows)
            and (self.names, self.levels.keys()) == (other.names, other.levels.keys())
            and self.ranges == other.ranges
            and all(np.array_equal(column, other.levels[name]) for name, column in self.levels.items())
        )

    def figure(self, row: int, key: str) -> float:
        return self.ranges.get((row, key), self.levels[key].item(row))

    def row_of(self, name: str) -> int | None:
        return _positions(self.names).get(name)

    def ranged(self) -> list[Spot]:
        """In reading order."""
        columns = {key: position for position, key in enumerate(self.levels)}
        return sorted(self.ranges, key=lambda spot: (spot[0], columns[spot[1]]))

    def plain(self) -> Iterator[dict[str, Any]]:
        columns = {key: column.tolist() for key, column in self.levels.items()}
        for (row, key), figure in self.ranges.items():
            columns[key][row] = as_written(figure)
        keys = list(columns)
        for name, figures in zip(self.names, zip(*columns.values(), strict=True), strict=True):
            yield {"name": name, "consequences": dict(zip(keys, figures, strict=True))}

    def with_figures(self, figures: Mapping[Spot, object]) -> Self:
        """Each is a number or a range, and is checked."""
        levels = self.levels | {key: self.levels[key].copy() for key in {key for _, key in figures}}
        ranges = dict(self.ranges)
        for (row, key), given in figures.items():
            try:
                levels[key][row] = figure = FIGURE.read(given)
            except ValueError as error:
                refuse(("alternatives", row, "consequences", key), str(error))
            if isinstance(figure, Uncertain):
                ranges[row, key] = figure
            else:
                ranges.pop((row, key), None)
        return replace(self, levels=levels, ranges=ranges)

    def levels_of(self, some: Alternatives) -> dict[str, Floats]:
        """With one row for each case, in the columns that `cases` reach."""
        rows, columns = _rows_of(self.names, some)
        levels = {key: column[rows] for key, column in self.levels.items()}
        for (row, key), values in self.cases.items():
            if (column := columns[row]) >= 0:
                if levels[key].ndim == 1:
                    levels[key] = np.tile(levels[key], (len(values), 1))
                levels[key][:, column] = values[:, 0]
        return levels


@memo_by_identity(2)
def _positions(names: Sequence[str]) -> dict[str, int]:
    return {name: row for row, name in enumerate(names)}


@memo_by_identity(4)
def _rows_of(names: Sequence[str], some: Alternatives) -> tuple[Indices, Indices]:
    """Where each of `some` stands in the table, and where each row of the table stands among them, or -1."""
    positions = _positions(names)
    rows = np.array([positions[some.name_of(each)] for each in range(len(some))], dtype=np.intp)
    columns = np.full(len(names), -1, dtype=np.intp)
    columns[rows] = np.arange(len(rows))
    return rows, columns


def are_plain_names(names: Sequence[str]) -> bool:
    """A quick test that passes only valid names. What fails it may still be valid."""
    return (
        all(names)
        and "".join(names).isprintable()
        and max(map(len, names), default=0) <= LONGEST_NAME
        and list(map(str.strip, names)) == list(names)
    )


def plainly_valid(given: Any, keys: Sequence[str]) -> Rows | None:
    """Checks whole columns at once. Where it finds anything unusual, the schema goes through the rows."""
    with suppress(TypeError, KeyError, OverflowError, ValueError):
        if type(given) is not list or not 0 < len(given) <= MOST_ALTERNATIVES:
            return None
        names, blocks = (tuple(map(itemgetter(key), given)) for key in ("name", "consequences"))
        columns = [list(map(itemgetter(key), blocks)) for key in keys]
        types = set(map(type, chain.from_iterable(columns)))
        ranges = _take_ranges(columns, keys) if dict in types else {}
        if (
            set(map(len, given)) == {2}
            and set(map(len, blocks)) == {len(keys)}
            and types <= {int, float, dict}
            and are_plain_names(names)
            and (np.abs(levels := np.array(columns, dtype=float)) <= LARGEST_LEVEL).all()
        ):
            return Rows(names, dict(zip(keys, levels + 0.0, strict=True)), ranges)  # Turns −0 into 0.
    return None


def _take_ranges(columns: Sequence[list[Any]], keys: Sequence[str]) -> dict[Spot, Uncertain]:
    """Leaves their likely values in the columns."""
    ranges = {}
    for key, column in zip(keys, columns, strict=True):
        for row in [row for row, given in enumerate(column) if type(given) is dict]:
            column[row] = figure = FIGURE.read(column[row])
            if isinstance(figure, Uncertain):
                ranges[row, key] = figure
    return ranges


def complete(alternatives: Sequence[TableAlternative], keys: Sequence[str]) -> Rows:
    for position, alternative in enumerate(alternatives):
        for key in sorted(alternative.consequences.keys() ^ keys, key=lambda each: (each in keys, each)):
            cure = (
                tr('Is missing for "{name}". Give a number.', name=shorten(alternative.name))
                if key in keys
                else tr("No such attribute. {suggestion}", suggestion=suggest(key, keys))
            )
            refuse((position, "consequences", key), cure)
    levels = {key: np.array([each.consequences[key] for each in alternatives]) for key in keys}
    ranges = {
        (row, key): figure
        for row, each in enumerate(alternatives)
        for key, figure in each.consequences.items()
        if isinstance(figure, Uncertain)
    }
    return Rows(tuple(each.name for each in alternatives), levels, ranges)
