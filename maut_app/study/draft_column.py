"""One attribute's cells while a table is being typed."""

import math
from dataclasses import dataclass, field
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import NDArray

from maut_app.core.arrays import Floats, Mask
from maut_app.core.errors import StudyError
from maut_app.core.language import tr
from maut_app.core.quantities import Uncertain
from maut_app.models.table_rows import LARGEST_LEVEL
from maut_app.study.range_text import parse_figure

Goal = Literal["min", "max"]


def checked_figure(text: str) -> float:
    figure = parse_figure(text)
    if max(map(abs, figure.points if isinstance(figure, Uncertain) else (figure,))) > LARGEST_LEVEL:
        raise StudyError(tr("Is too large. Use a larger unit."))
    return figure


@dataclass(eq=False)
class DraftColumn:
    values: Floats
    """NaN where there is no number, and the likely value where there is a range."""
    texts: NDArray[Any]
    """What was typed where it is no number, and else "". """
    name: str = ""
    unit: str = ""
    goal: Goal | None = None
    known_as: str | None = None
    """Its name in the study, which preferences refer to."""
    ranges: dict[int, Uncertain] = field(default_factory=dict)
    """By row."""

    @classmethod
    def of(cls, values: Floats, **about: Any) -> Self:
        return cls(values.copy(), np.full(len(values), "", dtype=object), **about)

    @property
    def filled(self) -> Mask:
        filled = ~np.isnan(self.values)
        filled[~filled] = self.texts[~filled] != ""
        return filled

    def figure(self, row: int) -> float:
        return self.ranges.get(row, self.values.item(row))

    def type(self, row: int, text: str) -> None:
        try:
            figure, text = checked_figure(text), ""
        except StudyError:
            figure = math.nan
        self.values[row], self.texts[row] = figure, text
        if isinstance(figure, Uncertain):
            self.ranges[row] = figure
        else:
            self.ranges.pop(row, None)

    def clear(self, rows: slice) -> None:
        self.values[rows], self.texts[rows] = math.nan, ""
        self.ranges = {row: each for row, each in self.ranges.items() if not rows.start <= row < rows.stop}

    def insert(self, at: int, count: int) -> None:
        self.values = np.insert(self.values, at, np.full(count, math.nan))
        self.texts = np.insert(self.texts, at, np.full(count, "", dtype=object))
        self._shift(at, count)

    def remove(self, rows: slice) -> None:
        self.clear(rows)
        self.values, self.texts = np.delete(self.values, rows), np.delete(self.texts, rows)
        self._shift(rows.stop, rows.start - rows.stop)

    def _shift(self, start: int, by: int) -> None:
        self.ranges = {row + by * (row >= start): each for row, each in self.ranges.items()}
