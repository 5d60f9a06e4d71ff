"""A figure with its range in one line of text, such as "80 (60 to 120)"."""

import re

from maut_app.core.errors import StudyError, shorten
from maut_app.core.language import tr
from maut_app.core.numbers import decade, exact, parse_number
from maut_app.core.quantities import Uncertain

EXAMPLES = tr("80 (60 to 120) or 80 ± 10%")

_LONGEST = 200
# A hyphen after a digit separates, and any other is a sign.
_TO = re.compile(r"\s*(?:to|at[eé]|a(?![a-z])|\.{2,}|[…–—~;/<]|,\s|(?<=\d)\s*-)\s*", re.IGNORECASE)
_BRACKETS = re.compile(r"([^(\[]+)[(\[](.+)[)\]]")
_EITHER_WAY = re.compile(r"(.+?)(?:±|\+/?[-−])(.+?)(%?)")
_UNMISTAKABLE = re.compile(r"[-−]?\d[^a-z]*(±|\+/?-| (?:to|a|at[eé]) |[(\[])", re.IGNORECASE)


def figure_parts(figure: float, *, group: bool = True) -> tuple[str, str]:
    """The likely value or span, and the range if there is one."""
    if not isinstance(figure, Uncertain):
        return exact(figure, group=group), ""
    low, *likely, high = (exact(point, group=group) for point in figure.points)
    return _span(*likely) if len(likely) > 1 else likely[0], f"({_span(low, high)})"


def _span(low: str, high: str) -> str:
    """`_TO` must know the word of every language."""
    return tr("{low} to {high}", low=low, high=high)


def figure_text(figure: float, *, group: bool = True) -> str:
    return " ".join(figure_parts(figure, group=group)).rstrip()


def parse_figure(text: str) -> float:
    """A number, or else a range."""
    try:
        return parse_number(text)
    except StudyError:
        points = _points(text.strip()) if len(text) <= _LONGEST and re.search(r"\d", text) else ()
        if not points:
            raise
    if list(points) != sorted(points):
        raise StudyError(
            tr("Low, likely and high are out of order. Type a range such as {examples}.", examples=EXAMPLES)
        )
    return Uncertain(points)


def range_in(text: str) -> Uncertain | None:
    """For a file's cells, where 1/2/2024 and 10-20 may well be a date and a part number."""
    try:
        figure = parse_figure(text) if len(text) <= _LONGEST and _UNMISTAKABLE.match(text) else None
    except StudyError:
        return None
    return figure if isinstance(figure, Uncertain) else None


def _points(text: str) -> tuple[float, ...]:
    """Empty for text that is no attempt at a range."""
    refusal = StudyError(
        tr('"{text}" is not a range. Type one such as {examples}.', text=shorten(text, 30), examples=EXAMPLES)
    )

    def numbers(part: str, *counts: int) -> list[float]:
        pieces = _TO.split(part.strip())
        if len(pieces) not in counts or not all(re.fullmatch(r"[-−+.,'’\d\seE]+", each) for each in pieces):
            raise refusal
        return [parse_number(each) + 0.0 for each in pieces]

    if match := _EITHER_WAY.fullmatch(text):
        (likely,), (reach,) = numbers(match[1], 1), numbers(match[2], 1)
        reach *= abs(likely) / 100 if match[3] else 1
        return _tidied(likely - reach, likely), likely, _tidied(likely + reach, likely)
    if match := _BRACKETS.fullmatch(text):
        low, high = numbers(match[2], 2)
        return low, *numbers(match[1], 1, 2), high
    if not _TO.search(text):
        if "(" in text:
            raise refusal
        return ()
    points = numbers(text.strip("()[]"), 2, 3, 4)
    if len(points) == 2:
        if "/" in text or "," in _TO.findall(text)[0]:
            raise refusal  # More likely a fraction, or a slip in one number.
        points.insert(1, _tidied(sum(points) / 2, max(map(abs, points))))
    return tuple(points)


def _tidied(value: float, size: float) -> float:
    """Without the noise of binary arithmetic on numbers of this size, so that 0.3 − 0.1 is 0.2."""
    return round(value, 14 - decade(max(abs(value), abs(size)))) + 0.0
