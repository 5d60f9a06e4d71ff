"""Dates and durations as logs spell them. A moment is a number of days since 1 January 1970."""

import datetime
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import islice
from typing import Literal, get_args

import numpy as np
from babel.dates import format_date, get_month_names

from maut_app.core import numbers
from maut_app.core.arrays import Floats
from maut_app.core.errors import StudyError, shorten
from maut_app.core.language import language, tr
from maut_app.core.progress import checkpoint
from maut_app.core.units import unit_word
from maut_app.evidence.layout import Ambiguous, as_text
from maut_app.evidence.parsing.numerals import is_number
from maut_app.evidence.records import Records
from maut_app.evidence.words import HOURS_IN_SPAN, SPAN_OF, plain, unit_in, words_of

DateOrder = Literal["day-first", "month-first", "year-first"]
DATE_ORDERS = {
    "day-first": tr("Day first: 31/12/24"),
    "month-first": tr("Month first: 12/31/24"),
    "year-first": tr("Year first: 24/12/31"),
}
DATE_WORDS = frozenset({"date", "data", "datum", "fecha", "dt", "timestamp", "datetime"})

_ORDERS: tuple[DateOrder, ...] = get_args(DateOrder)
_FIRST = {
    "day-first": tr("the day first"),
    "month-first": tr("the month first"),
    "year-first": tr("the year first"),
}
_EPOCH = datetime.datetime(1970, 1, 1)
_SPREADSHEET_EPOCH = 25569
_SERIALS = range(_SPREADSHEET_EPOCH + 1, 55000)
"""From 1970 to 2050."""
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
    return numbers.day(to_date(day))


def _with_month_named(day: float) -> str:
    """Some languages' usual dates are all digits, which cannot show the order."""
    return format_date(to_date(day), "d MMM y", language())  # untranslated


@cache
def _months() -> dict[str, int]:
    names = {
        plain(name): number
        for locale in reversed(_LANGUAGES)
        for number, name in get_month_names("wide", locale=locale).items()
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
    parts, words = re.findall(r"\d+", text, re.ASCII), re.findall(r"[a-z]{3,}", text)
    months = [_months()[word] for word in words if word in _months()]
    if months and len(parts) == 2 and len(words) <= 3:
        year, day = parts if len(parts[0]) == 4 else reversed(parts)
        return (_day(year, months[-1], day) + share,) * 3  # "mar." before the month is a Tuesday.
    if len(parts) != 3 or len(words) > 2 or re.search(r"^[a-z]{1,2}-|\d,\d", text):
        return _NO_DATE
    a, b, c = parts
    if len(a) == 4:
        return (_day(a, b, c) + share,) * 3
    return _day(c, b, a) + share, _day(c, a, b) + share, _day(a, b, c) + share


def _first_texts(records: Records, place: int) -> list[str]:
    """Of the whole file, however many empty cells come before them."""
    filled = (cell for cell in (records.whole or records).columns[place] if cell != "")
    return list(map(as_text, islice(filled, _SAMPLE_ROWS)))


def holds_dates(records: Records, place: int) -> bool:
    """Most of the column's first cells do."""
    texts = _first_texts(records, place)
    dates = sum(not all(map(math.isnan, _readings(text))) for text in texts)
    return 2 * dates > len(texts) or _holds_serials(records, place)


def _holds_serials(records: Records, place: int) -> bool:
    """Day numbers, as a spreadsheet shows dates that have lost their format."""
    if DATE_WORDS.isdisjoint(words_of(records.headings[place])):
        return False
    wholes = [re.split("[.,]", text)[0] for text in _first_texts(records, place)]
    return 2 * sum(bool(re.fullmatch(r"\d{5}", each)) and int(each) in _SERIALS for each in wholes) > len(
        wholes
    )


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
        note = tr('The numbers under "{heading}" were read as a spreadsheet\'s dates.', heading=heading)
        is_day = (serials >= _SERIALS.start) & (serials < _SERIALS.stop)
        return Dates(np.where(is_day, serials - _SPREADSHEET_EPOCH, math.nan), None, (note,))
    readings = _all_readings(whole.texts(place))
    own = readings[np.searchsorted(whole.row_numbers, records.row_numbers)]
    alike = (readings == readings[:, :1]).all(axis=1) | np.isnan(readings).all(axis=1)
    if alike.all():
        return Dates(own[:, 0])
    order = order or _order_shown(whole, place, readings)
    note = tr('The dates under "{heading}" were read with {order}.', heading=heading, order=_FIRST[order])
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
        days = numbers.either(
            [_with_month_named(each) for each in dict.fromkeys(readings[row, fits].tolist())]
        )
        doubt = tr('"{text}" may be {days}.', text=shorten(texts[row]), days=days)
    else:
        usual = int(valid.sum(axis=0).argmax())
        row = int(np.argmax(readable & ~valid[:, usual]))
        doubt = tr(
            '"{text}" cannot have {order}, as other dates there do.',
            text=shorten(texts[row]),
            order=_FIRST[_ORDERS[usual]],
        )
    cure = tr("Choose the order of the dates, or write them as 2024-12-31.")
    message = f"{records.cell_name(row, place)}: {doubt} {cure}"
    raise Ambiguous(message, "dates", DATE_ORDERS, records.source)


def typed_date(text: str, order: DateOrder | None) -> float:
    """One date, in the order of the file's own if it needs one, or else as dates are shown."""
    readings = _readings(text.strip())
    if order and not math.isnan(day := readings[_ORDERS.index(order)]):
        return day
    days = {each for each in readings if not math.isnan(each)}
    days = {each for each in days if date_in_words(each) == text.strip()} or days
    if not days:
        raise StudyError(tr('"{text}" is not a date. Write one such as 2024-12-31.', text=shorten(text, 30)))
    if len(days) > 1:
        raise StudyError(
            tr('"{text}" can be read in several ways. Write one such as 2024-12-31.', text=shorten(text, 30))
        )
    return days.pop()


def read_hours(records: Records, place: int) -> tuple[Floats, tuple[str, ...]]:
    """Durations such as 1:30, "1h 30m" and "90 min", with NaN for what is none, and notes."""
    bare = records.numbers(place, allow_empty=True, allow_text=True)
    unit = unit_in(records.headings[place]) or "hour"
    hours, notes = bare.values * HOURS_IN_SPAN[unit], bare.notes
    if np.isfinite(hours).any():
        notes += (
            tr(
                'Bare numbers under "{heading}" were read as {units}.',
                heading=shorten(records.headings[place]),
                units=tr("seconds") if unit == "second" else unit_word(unit),
            ),
        )
    for row, cell in enumerate(records.columns[place]):
        if not is_number(cell):
            hours[row] = to_hours(as_text(cell))
    return np.where((hours >= 0) & np.isfinite(hours), hours, math.nan), notes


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
