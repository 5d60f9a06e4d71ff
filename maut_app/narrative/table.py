"""A table for people to read, whatever shows it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from maut_app.core.attributes import Measure
from maut_app.core.numbers import decade, fixed


@dataclass(frozen=True)
class Cell:
    text: str
    value: float | None = None
    """The number behind the text, in the same human unit."""


@dataclass(frozen=True)
class Column:
    heading: str
    numeric: bool = False


@dataclass(frozen=True)
class Table:
    columns: Sequence[Column]
    length: int
    row: Callable[[int], Sequence[Cell]]
    """Rows are made on demand, since a ranking can have 100,000."""
    emphasised: frozenset[int] = frozenset()

    @classmethod
    def of(
        cls,
        columns: Sequence[Column | str],
        rows: Sequence[Sequence[Cell | str]],
        emphasised: Sequence[int] = (),
    ) -> "Table":
        cells = [[Cell(cell) if isinstance(cell, str) else cell for cell in row] for row in rows]
        heads = [Column(column) if isinstance(column, str) else column for column in columns]
        return cls(heads, len(cells), cells.__getitem__, frozenset(emphasised))

    def rows(self, most: int | None = None) -> list[Sequence[Cell]]:
        return [self.row(index) for index in range(min(self.length, most or self.length))]


def measure_column(measure: Measure) -> Column:
    return Column(measure.heading, numeric=True)


def measure_cell(measure: Measure, level: float) -> Cell:
    """Trailing zeros stay, so that a column's digits line up."""
    amount = level * measure.factor
    text = fixed(amount, max(2 - decade(amount), 0)) if measure.decimals is None else measure.number(level)
    return Cell(text, amount)


def sentence(text: str) -> str:
    """With a capital first letter, and the rest left as it is."""
    return text[:1].upper() + text[1:]
