"""Alternatives that lie along one or more curves, and the search for the highest of them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from maut_app.core.alternatives import Alternatives
from maut_app.core.arrays import Floats, Indices, Mask
from maut_app.core.namesakes import Speller
from maut_app.core.progress import checkpoint
from maut_app.core.search import peak_rows

Height = Callable[[Alternatives], Floats]

_PEAKS = 4
_ZOOM = np.linspace(0.0, 1.0, 17)
_CURVES_NEARBY = 4
_AT_ONCE = 10_000


@dataclass(frozen=True, eq=False)
class Continuum:
    grid: Floats
    """Positive places, from one limit to the other."""
    evaluate: Callable[[Floats], Alternatives]
    """For each place in turn, its alternative on every curve."""
    curves: int = 1
    possible: Callable[[Alternatives], Mask | bool] = lambda _: True
    """Which of them the model stands by."""
    spell: Speller | None = None
    """Needed where the space has no axis."""

    def around(self, place: float, height: Height) -> Self:
        """Only the stretch near `place`, of the few curves that are highest there."""
        row, there = int(self.grid.searchsorted(place)), self.evaluate(np.array([place]))
        heights = np.where(self.possible(there), height(there), -np.inf)
        kept = np.sort(np.argsort(-heights, kind="stable")[:_CURVES_NEARBY])

        def evaluate(places: Floats) -> Alternatives:
            return self.evaluate(places).take((self.curves * np.arange(len(places))[:, None] + kept).ravel())

        grid = np.union1d(self.grid[max(row - 2, 0) : row + 2], [place])
        return replace(self, grid=grid, evaluate=evaluate, curves=len(kept))

    def summits(self, height: Height, width: float) -> tuple[Floats, Alternatives]:
        """The few highest peaks, and their places. They may be kinks or cliffs, so the search only zooms.

        It stops at a bracket of this relative `width`.
        """
        tops, _ = self._envelope(height, self.grid)
        rows = peak_rows(tops)
        rows = rows[np.argsort(-tops[rows], kind="stable")[:_PEAKS]] if len(rows) else np.arange(1)
        low, high = self.grid[np.maximum(rows - 1, 0)], self.grid[np.minimum(rows + 1, len(tops) - 1)]
        each, best, reached = np.arange(len(rows)), self.grid[rows], tops[rows]
        while (high - low > width * high).any():
            places = np.minimum(low[:, None] + (high - low)[:, None] * _ZOOM, high[:, None])
            heights = self._envelope(height, places.ravel())[0].reshape(places.shape)
            top = heights.argmax(axis=1)
            best = np.where(heights[each, top] > reached, places[each, top], best)
            reached, step = np.maximum(heights[each, top], reached), (high - low) * _ZOOM[1]
            low, high = np.maximum(best - step, low), np.minimum(best + step, high)
        rows = each * self.curves + self._envelope(height, best)[1]
        return best[reached > -np.inf], self.evaluate(best).take(rows[reached > -np.inf])

    def _envelope(self, height: Height, places: Floats) -> tuple[Floats, Indices]:
        """At each place, the greatest height and the curve that has it."""
        parts = []
        for some in np.array_split(places, min(len(places) * self.curves // _AT_ONCE + 1, len(places))):
            checkpoint()
            found = self.evaluate(some)
            parts.append(np.where(self.possible(found), height(found), -np.inf).reshape(len(some), -1))
        heights = np.concatenate(parts)
        return heights.max(axis=1), heights.argmax(axis=1)
