"""Dates and durations as logs spell them. A moment is a number of days since 1 January 1970."""

import datetime
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Literal, get_args

import numpy as np
from babel.dates import format_date, get_month_names

from maut_app.core.arrays import Floats
from maut_app.core.errors import StudyError, shorten
from maut_app.core.progress import checkpoint
from maut_app.evidence.layout import Ambiguous, as_text
from maut_app.evidence.numerals import is_number
from maut_app.evidence.records import Records
from maut_app.evidence.words import HOURS_IN_SPAN, SPAN_OF, plain, unit_in, words_of

DateOrder = Literal["day-first", "month-first", "year-first"]
DATE_ORDERS = {
    "day-first": "Day first: 31/12/24",
    "month-first": "Month first: 12/31/24",
    "year-first": "Year first: 24/12/31",
}
DATE_WORDS = frozenset({"date", "data", "datum", "fecha", "dt", "timestamp", "datetime"})

_ORDERS: tuple[DateOrder, ...] = get_args(DateOrder)
_EPOCH = datetime.datetime(1970, 1, 1)
_SPREADSHEET_EPOCH = 25569
_YEARS = range(1901, 2200)
"""Systems write 1900-01-01 and 9999-12-31 for "no date"."""
_NO_DATE = (math.nan,) * 3
_SAMPLE_ROWS = 300
_LANGUAGES = ("en", "pt", "es", "fr", "de", "it", "nl")
_CLOCK = re.compile(
    r"(?:(?<=\d)t|(?<![\d:]))(\d\d?)[:h](\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*(?:([ap])\.?\s?m\b\.?)?"
    r"\s*(?:z\b|utc|gmt)?(?:([+-])(\d\d):?(\d\d)?)?"
)
_AMOUNT = re.compile(r"(\d+(?:[.,]\d+)?)\s*([a-z]+)[\s,.]*")
_ELAPSED = re.compile(r"(?:(\d+)\s*(?:d|days?|\.),?\s*)?(\d+)[:h](\d\d)(?::(\d\d(?:\.\d+)?))?")


@dataclass(frozen=True, eq=False)
class Dates:
    days: Floats
    """NaN where a cell holds no date."""
    order: DateOrder | None = None
    """None where the spelling leaves no choice."""
    notes: tuple[str, ...] = ()


def to_date(day: float) -> datetime.date:
    return (_EPOCH + datetime.timedelta(days=day + 1e-8)).date()


def date_in_words(day: float) -> str:
    return format_date(to_date(day), "d MMM y", "en")


@cache
def _months() -> dict[str, int]:
    names = {
        plain(name): number
        for language in reversed(_LANGUAGES)
        for number, name in get_month_names("wide", locale=language).items()
    }
    return {name[:length]: number for name, number in names.items() for length in (3, 4, 20)} | {"mrz": 3}


def _day(year: str, month: str | int, day: str) -> float:
    number = int(year)
    if len(year) == 2:
        number += 2000 if number < 50 else 1900
        if number > datetime.date.today().year + 1:
            return math.nan
    try:
        return (
            (datetime.datetime(number, int(month), int(day)) - _EPOCH).days if number in _YEARS else math.nan
        )
    except (ValueError, OverflowError):
        return math.nan


def _share_of_day(clock: re.Match[str]) -> float:
    hours, minutes, seconds, half, sign, zone_hours, zone_minutes = clock.groups("")
    if int(hours) > 24 or int(minutes) > 59:
        return math.nan
    hour = int(hours) % 12 + 12 * (half == "p") if half else int(hours)
    zone = int(f"{sign}1") * (60 * int(zone_hours or 0) + int(zone_minutes or 0))
    return (60 * (60 * hour + int(minutes) - zone) + float(seconds.replace(",", ".") or 0)) / 86400


def _readings(text: str) -> tuple[float, ...]:
    """The moment in each of `_ORDERS`."""
    if not 6 <= len(text) <= 60:
        return _NO_DATE
    text, share = plain(text), 0.0
    if clock := _CLOCK.search(text):
        text, share = f"{text[: clock.start()]} {text[clock.end() :]}".strip(), _share_of_day(clock)
    if compact := re.fullmatch(r"(\d{4})(\d\d)(\d\d)", text):
        return (_day(*compact.groups()) + share,) * 3
    numbers, words = re.findall(r"\d+", text, re.ASCII), re.findall(r"[a-z]{3,}", text)
    months = [_months()[word] for word in words if word in _months()]
    if months and len(numbers) == 2 and len(words) <= 3:
        year, day = numbers if len(numbers[0]) == 4 else reversed(numbers)
        return (_day(year, months[-1], day) + share,) * 3  # "mar." before the month is a Tuesday.
    if len(numbers) != 3 or len(words) > 2 or re.search(r"^[a-z]{1,2}-|\d,\d", text):
        return _NO_DATE
    a, b, c = numbers
    if len(a) == 4:
        return (_day(a, b, c) + share,) * 3
    return _day(c, b, a) + share, _day(c, a, b) + share, _day(a, b, c) + share


def holds_dates(records: Records, place: int) -> bool:
    """Most of the column's first cells do."""
    cells = [cell for cell in (records.whole or records).columns[place][:_SAMPLE_ROWS] if cell != ""]
    dates = sum(not all(map(math.isnan, _readings(as_text(cell)))) for cell in cells)
    return 2 * dates > len(cells) or _holds_serials(records, place)


def _holds_serials(records: Records, place: int) -> bool:
    """Day numbers from 1970 to 2050, as a spreadsheet shows dates that have lost their format."""
    cells = [cell for cell in (records.whole or records).columns[place][:_SAMPLE_ROWS] if cell != ""]
    wholes = [re.split("[.,]", as_text(cell))[0] for cell in cells]
    in_range = all(re.fullmatch(r"\d{5}", each) and _SPREADSHEET_EPOCH < int(each) < 55000 for each in wholes)
    return bool(cells) and in_range and not DATE_WORDS.isdisjoint(words_of(records.headings[place]))


def _all_readings(texts: Sequence[str]) -> Floats:
    known: dict[str, tuple[float, ...]] = {}
    for count, text in enumerate(dict.fromkeys(texts)):
        if count % 5000 == 0:
            checkpoint()
        known[text] = _readings(text)
    return np.array([known[text] for text in texts]).reshape(-1, 3)


def read_dates(records: Records, place: int, order: DateOrder | None = None) -> Dates:
    """The whole file settles the order of day and month, whatever was filtered out; or else the user must."""
    heading, whole = shorten(records.headings[place]), records.whole or records
    if _holds_serials(records, place):
        serials = records.numbers(place, allow_empty=True, allow_text=True).values
        note = f'The numbers under "{heading}" were read as a spreadsheet\'s dates.'
        return Dates(serials - _SPREADSHEET_EPOCH, None, (note,))
    readings = _all_readings(whole.texts(place))
    own = readings[np.searchsorted(whole.row_numbers, records.row_numbers)]
    alike = (readings == readings[:, :1]).all(axis=1) | np.isnan(readings).all(axis=1)
    if alike.all():
        return Dates(own[:, 0])
    order = order or _order_shown(whole, place, readings)
    note = f'The dates under "{heading}" were read with the {order.replace("-", " ")}.'
    return Dates(own[:, _ORDERS.index(order)], order, (note,))


def _order_shown(records: Records, place: int, readings: Floats) -> DateOrder:
    valid = ~np.isnan(readings)
    readable = valid.any(axis=1)
    fits = np.flatnonzero(valid[readable].all(axis=0)).tolist()
    if len(fits) > 1 and fits[-1] == 2:
        # Days of the month, taken for years, scatter a log over decades.
        spans = np.ptp(readings[readable][:, fits], axis=0)
        fits = fits if spans[-1] <= spans.min() else fits[:-1]
    if fits and (readings[readable][:, fits] == readings[readable][:, fits[:1]]).all():
        return _ORDERS[int(fits[0])]
    texts = records.texts(place)
    if fits:
        row = int(np.argmax(readable & (readings[:, fits[0]] != readings[:, fits[1]])))
        doubt = f"may be {' or '.join(date_in_words(readings[row, each]) for each in fits)}"
    else:
        usual = int(valid.sum(axis=0).argmax())
        row = int(np.argmax(readable & ~valid[:, usual]))
        doubt = f"cannot have the {_ORDERS[usual].replace('-', ' ')}, as other dates there do"
    message = (
        f'{records.cell_name(row, place)}: "{shorten(texts[row])}" {doubt}. '
        "Choose the order of the dates, or write them as 2024-12-31."
    )
    raise Ambiguous(message, "dates", DATE_ORDERS, records.source)


def typed_date(text: str, order: DateOrder | None) -> float:
    """One date, in the order of the file's own if it needs one."""
    readings = _readings(text.strip())
    if order and not math.isnan(day := readings[_ORDERS.index(order)]):
        return day
    days = {each for each in readings if not math.isnan(each)}
    if len(days) != 1:
        fault = "can be read in several ways" if days else "is not a date"
        raise StudyError(f'"{shorten(text, 30)}" {fault}. Write one such as 2024-12-31.')
    return days.pop()


def read_hours(records: Records, place: int) -> tuple[Floats, tuple[str, ...]]:
    """Durations such as 1:30, "1h 30m" and "90 min", with NaN for what is none, and notes."""
    bare = records.numbers(place, allow_empty=True, allow_text=True)
    unit = unit_in(records.headings[place]) or "hour"
    hours, notes = bare.values * HOURS_IN_SPAN[unit], bare.notes
    if np.isfinite(hours).any():
        notes += (f'Bare numbers under "{shorten(records.headings[place])}" were read as {unit}s.',)
    for row, cell in enumerate(records.columns[place]):
        if not is_number(cell):
            hours[row] = to_hours(as_text(cell))
    return np.where(hours >= 0, hours, math.nan), notes


def to_hours(text: str) -> float:
    """A duration that carries its own unit, or NaN."""
    text = plain(text[:60])
    if elapsed := _ELAPSED.fullmatch(text):
        days, hours, minutes, seconds = map(float, elapsed.groups("0"))
        return 24 * days + hours + minutes / 60 + seconds / 3600
    text = re.sub(r"^p(\d+d)?t?", r"\1", text)  # ISO 8601
    parts = _AMOUNT.findall(text)
    if not parts or _AMOUNT.sub("", text) or any(word not in SPAN_OF for _, word in parts):
        return math.nan
    return sum(float(amount.replace(",", ".")) * HOURS_IN_SPAN[SPAN_OF[word]] for amount, word in parts)
