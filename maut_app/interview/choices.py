"""Answered choices as arrays, so that any utility can be held against all of them at once."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from maut_app.core.arrays import Floats, Levels
from maut_app.core.attributes import Range
from maut_app.interview.record import Entry
from maut_app.utility.forms import Utility

_SIGNS = {"left": -1.0, "indifferent": 0.0, "right": 1.0}


def scaled_levels(ranges: Mapping[str, Range], levels: Levels) -> Floats:
    """A row an outcome and a column an attribute, from 0 at worst to 1 at best."""
    return np.array([span.scale(levels[name]) for name, span in ranges.items()]).T


@dataclass(frozen=True, eq=False)
class Choices:
    levels: dict[str, Floats]
    """The different outcomes that were shown."""
    chances: Floats
    """Each outcome's chance, a row, on the right less that on the left of each choice, a column."""
    signs: Floats
    """1 where the right side was chosen, −1 where the left was, and 0 for no preference."""

    @classmethod
    def of(cls, entries: Sequence[Entry], names: Sequence[str]) -> "Choices":
        rows: dict[tuple[float, ...], int] = {}
        chances = np.zeros((4 * len(entries), len(entries)))
        for column, entry in enumerate(entries):
            for sign, side in ((-1, entry.left), (1, entry.right)):
                for outcome in side:
                    row = rows.setdefault(tuple(outcome.consequences[name] for name in names), len(rows))
                    chances[row, column] += sign * outcome.probability
        levels = dict(zip(names, np.array(list(rows)).reshape(-1, len(names)).T, strict=True))
        return cls(levels, chances[: len(rows)], np.array([_SIGNS[entry.answer] for entry in entries]))

    def gaps(self, utility: Utility) -> Floats:
        """The right side's expected utility less the left's."""
        return np.asarray(utility(self.levels) @ self.chances)
