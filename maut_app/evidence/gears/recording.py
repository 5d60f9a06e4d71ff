"""The numbers in a vibration record's file, before any column has a meaning."""

from dataclasses import dataclass

from maut_app.core.arrays import Floats


@dataclass(frozen=True, eq=False)
class Recording:
    columns: Floats
    """One row for each column of the file; NaN where a number is missing."""
    rate: float | None = None
    """If the file states it."""
    headings: str = ""
    """The line above the numbers."""
    unused: frozenset[int] = frozenset()
    """The columns, counted from 1, that hold words, dates or a margin."""
    notes: tuple[str, ...] = ()
