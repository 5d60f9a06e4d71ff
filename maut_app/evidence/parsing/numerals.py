"""Numbers as files spell them."""

import math
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress

import numpy as np

from maut_app.core.arrays import Floats
from maut_app.core.progress import checkpoint
from maut_app.evidence.layout import Cell, DecimalMark
from maut_app.evidence.parsing.plain_rows import PlainColumn

_SPACES = " \u00a0\u202f\u2009'’"
_SIGN = r"(?:[A-Z]{0,2}\$|[€£¥₹₽₩₺%])"
_WITH_SIGN = re.compile(rf"([+−-]?)({_SIGN})\s*(.+)|(.+?)\s*({_SIGN})")
_FULL_WIDTH = {ord(letter) + 0xFEE0: letter for letter in "0123456789.,+-%"}
_BATCH = 50_000


def _spelling(decimal: str, group: str) -> re.Pattern[str]:
    thousands = rf"[1-9]\d{{0,2}}([{group}{_SPACES}])\d{{3}}(?:\1\d{{3}})*"
    lakhs = rf"[1-9]\d?(?:[{group}]\d\d)+[{group}]\d{{3}}" if group == "," else "(?!)"
    digits = rf"(?:\d+|{thousands}|{lakhs})(?:[{decimal}]\d*)?|[{decimal}]\d+"
    return re.compile(rf"[+−-]?(?:{digits})(?:[eE][+-]?\d+)?", re.ASCII)


_SPELLINGS = {".": _spelling(".", ","), ",": _spelling(",", ".")}
_TO_PLAIN = {
    mark: str.maketrans({"−": "-", mark: "."} | dict.fromkeys(_SPACES + group))
    for mark, group in (".,", ",.")
}
_NOT_PLAIN = {mark: re.compile(rf"[^0-9eE+{mark}-]") for mark in ".,"}


def without_sign(text: str) -> tuple[str, str]:
    """The number, and the currency or percent sign that stands beside it."""
    text = text if text.isascii() else text.translate(_FULL_WIDTH)
    if len(text) < 40 and (match := _WITH_SIGN.fullmatch(text)):
        minus, before, digits, other_digits, after = match.groups("")
        return minus + digits + other_digits, before + after
    return text, ""


def marks_that_fit(text: str) -> list[DecimalMark]:
    digits, _ = without_sign(text)
    marks: tuple[DecimalMark, ...] = (".", ",")
    return [mark for mark in marks if _SPELLINGS[mark].fullmatch(digits)]


def is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(marks_that_fit(cell))


def marked_numbers(cells: Iterable[Cell]) -> Iterable[tuple[int, list[DecimalMark]]]:
    """The positions of the numbers with a point or a comma in them, and which of those may be decimal."""
    for position, cell in enumerate(cells):
        if position % _BATCH == 0:
            checkpoint()
        if isinstance(cell, str) and ("." in cell or "," in cell) and (marks := marks_that_fit(cell)):
            yield position, marks


def to_numbers(cells: Sequence[Cell], decimal: DecimalMark) -> tuple[Floats, str]:
    """NaN for what is no number, and the first sign found. A number with another sign is none."""
    if isinstance(cells, PlainColumn):
        values, others = cells.bare_numbers(decimal)
        values[others], sign = to_numbers(cells[others], decimal)
        return values, sign
    values, signs = np.empty(len(cells)), list[str]()

    def read(cell: Cell) -> float:
        if not isinstance(cell, str):
            return cell
        digits, sign = without_sign(cell)
        if not _SPELLINGS[decimal].fullmatch(digits):
            return math.nan
        if sign and not signs:
            signs.append(sign)
        # Beside "12%", a bare "0.12" may or may not be the same; `Records.numbers` tells of the sign.
        return math.nan if sign and sign != signs[0] else float(digits.translate(_TO_PLAIN[decimal]))

    for start in range(0, len(cells), _BATCH):
        checkpoint()
        batch = cells[start : start + _BATCH]
        values[start : start + _BATCH] = _plain(batch, decimal) or list(map(read, batch))
    values[np.isinf(values)] = math.nan
    return values, "".join(signs)


def _plain(cells: Sequence[Cell], decimal: DecimalMark) -> list[float] | None:
    """The quick way, for text that holds nothing but bare numbers and gaps."""
    with suppress(TypeError, ValueError):
        texts: Sequence[str] = cells  # type: ignore[assignment]
        if not _NOT_PLAIN[decimal].search("".join(texts)):
            return [float(text.replace(",", ".") or "nan") for text in texts]
    return None
