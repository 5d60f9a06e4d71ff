"""A shortcut through a long text whose rows are all plain: full, unquoted and unpadded.

The table reader reads the start as usual. The cells then stay in the file's bytes until someone asks for
them, since making a million strings is most of the time that reading takes.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, overload

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from pydantic_core import from_json

from maut_app.core.arrays import Floats, Indices
from maut_app.core.errors import StudyError
from maut_app.core.progress import checkpoint, watched_by
from maut_app.evidence.layout import Cell, DecimalMark, check_size

if TYPE_CHECKING:
    from maut_app.evidence.records import Records

_SAMPLE_LINES = 300
"""More than the reader looks at to find the separator and the headings."""
_FEWEST_LINES = 5000
_BATCH = 10_000
_LONGEST_NUMBER = 32
_WIDE_SPACE = re.compile(r"[^\S\x00-\x7f]")
_NEWLINE, _SPACE, _COMMA, _ODD = b"\n ,?"
_AS_JSON = {
    mark: bytes(
        ord(".") if byte == ord(mark) else byte if byte in b"0123456789eE+-" else _ODD for byte in range(256)
    )
    for mark in ".,"
}


@dataclass(frozen=True, eq=False, repr=False)
class PlainColumn(Sequence[Cell]):
    content: bytes
    before: Indices
    after: Indices
    """Where the separators or line breaks around each cell are."""

    def __len__(self) -> int:
        return len(self.before)

    @overload
    def __getitem__(self, rows: int) -> str: ...

    @overload
    def __getitem__(self, rows: slice | Indices) -> list[str]: ...

    def __getitem__(self, rows: int | slice | Indices) -> str | list[str]:
        if not isinstance(rows, slice | np.ndarray):
            return self.content[self.before.item(rows) + 1 : self.after.item(rows)].decode()
        spans = zip(self.before[rows].tolist(), self.after[rows].tolist(), strict=True)
        return [self.content[before + 1 : after].decode() for before, after in spans]

    def __iter__(self) -> Iterator[str]:
        for start in range(0, len(self), _SAMPLE_LINES):
            yield from self[start : start + _SAMPLE_LINES]

    def __repr__(self) -> str:
        """As a list's, so that a table's hash does not depend on how it was read."""
        return repr(self[:])

    def count(self, value: object) -> int:
        return int(np.sum(self.after - self.before == 1)) if value == "" else super().count(value)

    def bare_numbers(self, decimal: DecimalMark) -> tuple[Floats, Indices]:
        """NaN for the other cells, and the positions of those that are not empty."""
        values, lengths = np.full(len(self), np.nan), self.after - self.before - 1
        content = np.frombuffer(self.content, np.uint8)
        for start in range(0, len(self), _BATCH):
            checkpoint()
            batch = lengths[start : start + _BATCH]
            if not (rows := start + np.flatnonzero((batch > 0) & (batch <= _LONGEST_NUMBER))).size:
                continue
            # Side by side at one width, the cells make a JSON list, which reads several times faster.
            width = int(lengths[rows].max()) + 1
            windows = sliding_window_view(content, width)[self.before[rows] + 1].tobytes()
            letters = np.frombuffer(windows.translate(_AS_JSON[decimal]), np.uint8).reshape(-1, width)
            inside = np.tri(width, k=-1, dtype=np.uint8).take(lengths[rows], axis=0)
            letters = (letters - _SPACE) * inside + _SPACE
            letters[:, -1] = _COMMA
            if (letters == _ODD).any():
                bare = (letters != _ODD).all(axis=1)
                rows, letters = rows[bare], letters[bare]
            try:
                values[rows] = np.fromiter(from_json(b"[" + letters.tobytes()[:-1] + b"]"), float, len(rows))
            except ValueError:
                continue  # JSON has no ".5" or "007".
        values[np.isinf(values)] = np.nan
        return values, np.flatnonzero(np.isnan(values) & (lengths > 0))


def as_written(records: "Records", rows: slice) -> str | None:
    """Those rows' lines, if they were read by the shortcut."""
    first, last = records.columns[0], records.columns[-1]
    if not (isinstance(first, PlainColumn) and isinstance(last, PlainColumn)):
        return None
    return first.content[first.before[rows][0] + 1 : last.after[rows][-1]].decode()


def read_plainly(text: str, read: Callable[[str], "Records"]) -> "Records | None":
    """What `read(text)` gives, or None unless the text is long and its rows are plain."""
    if text.count("\n") < _FEWEST_LINES or (not text.isascii() and _WIDE_SPACE.search(text)):
        return None
    *lines, rest = text.replace("\r\n", "\n").split("\n", _SAMPLE_LINES)
    rest += "" if rest.endswith("\n") else "\n"
    try:
        with watched_by(lambda _share: None):  # The sample's progress is not the file's.
            sample = read("\n".join([*lines, rest[rest.rfind("\n", 0, -1) + 1 : -1]]))
    except StudyError:
        return None
    header_row, separator = sample.layout.header_row or 0, sample.layout.separator
    if (
        not (separator and separator.isascii() and len(sample.headings) > 1)
        or header_row + len(sample) != len(lines) + 1
    ):
        return None
    body = "\n".join(["", *lines[header_row:], rest])
    headings = {separator.join(sample.headings), *lines[header_row - 1 : header_row]}
    if sample.total_row or '"' in body or "\r" in body or any(f"\n{line}\n" in body for line in headings):
        return None
    content, width = body.encode(errors="replace") + bytes(_LONGEST_NUMBER), len(sample.headings)
    if (marks := _marks(content, separator, width)) is None:
        return None
    check_size(header_row + len(marks) // width, width)
    return replace(
        sample,
        columns=tuple(
            PlainColumn(content, marks[at:-1:width], marks[at + 1 :: width]) for at in range(width)
        ),
        row_numbers=header_row + 1 + np.arange(len(marks) // width),
    )


def _marks(content: bytes, separator: str, width: int) -> Indices | None:
    """Where the separators and line breaks are, if every line has `width` cells, not all empty, unpadded."""
    checkpoint()
    letters = np.frombuffer(content, np.uint8)[:-_LONGEST_NUMBER]
    is_break = letters == _NEWLINE
    is_mark = is_break | (letters == ord(separator))
    marks, breaks = np.flatnonzero(is_mark), np.flatnonzero(is_break)
    spaces = np.flatnonzero((letters <= _SPACE) & ~is_mark)
    padded = (is_mark[spaces - 1] | is_mark[spaces + 1]).any()
    full = np.array_equal(marks[::width], breaks) and (np.diff(breaks) > width).all()
    return marks if full and not padded else None
