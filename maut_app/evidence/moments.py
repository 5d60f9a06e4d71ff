"""A column of dates and times, as hours."""

import datetime
import re

import numpy as np

from maut_app.core.arrays import Floats
from maut_app.core.errors import shorten
from maut_app.core.progress import checkpoint
from maut_app.evidence.records import Key, Records

_YEAR_LAST = re.compile(r"(\d\d?)[/.-](\d\d?)[/.-](\d{4})(?:[ T,]+(\d\d?):(\d\d)(?::(\d\d))?)?", re.ASCII)
_EXAMPLE = "2009-03-25 14:30"
_EPOCH = datetime.datetime(2000, 1, 1)


def hours_of(records: Records, column: Key) -> Floats:
    """From ISO dates, or from dates with the year last, whose order must show in some day above 12."""
    texts = records.texts(column)
    matches = [_YEAR_LAST.fullmatch(text) for text in texts]
    day_first = any(match and int(match[1]) > 12 for match in matches)
    month_first = any(match and int(match[2]) > 12 for match in matches)
    hours = np.empty(len(texts))
    for row, (text, match) in enumerate(zip(texts, matches, strict=True)):
        if row % 10_000 == 0:
            checkpoint(row / len(texts))
        if match and not (day_first or month_first):
            message = f'"{text}" may have the day or the month first. Write dates as {_EXAMPLE}.'
            raise records.refusal(row, column, message)
        try:
            hours[row] = (_moment(text, match, day_first) - _EPOCH).total_seconds() / 3600
        except (ValueError, OverflowError):
            message = f'"{shorten(text, 30)}" is no date and time. Write one such as {_EXAMPLE}.'
            raise records.refusal(row, column, message) from None
    return hours


def _moment(text: str, match: re.Match[str] | None, day_first: bool) -> datetime.datetime:
    if match:
        first, second, year, hour, minute, seconds = map(int, match.groups(default="0"))
        day, month = (first, second) if day_first else (second, first)
        return datetime.datetime(year, month, day, hour, minute, seconds)
    moment = datetime.datetime.fromisoformat(text.replace("/", "-"))
    return moment.astimezone(datetime.UTC).replace(tzinfo=None) if moment.tzinfo else moment
