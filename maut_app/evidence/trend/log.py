"""From the rows of a file to each unit's history, with the reason for every row that is left out."""

import math
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from maut_app.core.arrays import Floats
from maut_app.core.errors import StudyError, shorten
from maut_app.core.language import tr
from maut_app.core.numbers import exact, parse_number
from maut_app.core.progress import checkpoint
from maut_app.evidence.parsing.dates import date_in_words, read_dates, typed_date
from maut_app.evidence.parsing.numerals import is_number
from maut_app.evidence.trend.history import History
from maut_app.evidence.work_orders import WorkOrders, is_end, is_start

Form = Literal["moments", "gaps", "lives"]

_RANGE = (1e-12, 1e15)


class _Bound(NamedTuple):
    """The words for one end of observation."""

    title: str
    reason: str
    repeated: str


_START = _Bound(
    tr("The start of observation"), tr("Marks the start of observation"), tr("A second start of observation")
)
_END = _Bound(
    tr("The end of observation"), tr("Marks the end of observation"), tr("A second end of observation")
)


@dataclass(frozen=True, kw_only=True)
class Observation:
    form: Form = "moments"
    """Moments are dates or cumulative times. Lives are those of a lot of parts that are not repaired."""
    start: str = ""
    end: str = ""
    """As typed: a date, or a time. They serve each unit that has no such row of its own."""
    age: float = 0.0
    """When the file's clock stood at 0."""
    keep_ties: bool = False


@dataclass(frozen=True, eq=False)
class FailureLog:
    histories: list[History] = field(default_factory=list)
    counted: list[int] = field(default_factory=list)
    """The positions of the rows that count as failures."""
    left_out: dict[int, str] = field(default_factory=dict)
    """Why, by the row's position."""
    filtered: frozenset[int] = frozenset()
    """Those of them that did not meet the filters."""
    kinds: dict[int, str] = field(default_factory=dict)
    """A reason without its particulars, where it has any."""
    undated: list[int] = field(default_factory=list)
    tied: list[int] = field(default_factory=list)
    calendars: dict[str, tuple[Floats, Floats]] = field(default_factory=dict)
    """For each unit of a dated log, times on its own clock and the days on which they fell."""

    @property
    def unusable(self) -> list[int]:
        """The rows that met the filters, and were left out all the same."""
        return [row for row in self.left_out if row not in self.filtered]

    def day_at(self, history: History, time: float) -> float | None:
        calendar = self.calendars.get(history.name)
        return None if calendar is None else float(np.interp(time, *calendar))


def read_log(orders: WorkOrders, observation: Observation) -> FailureLog:
    return _Reader(orders, observation).read()


def read_lives(orders: WorkOrders) -> tuple[FailureLog, Floats]:
    reader = _Reader(orders, Observation(form="lives"))
    reader.log.counted.extend(reader.rows.tolist())
    return reader.log, reader.times[reader.rows]


class _Reader:
    def __init__(self, orders: WorkOrders, observation: Observation) -> None:
        self._orders, self._observation, self._records = orders, observation, orders.records
        self._column, self._dates = orders.selection.columns.time, orders.dates
        filtered = orders.filtered_out()
        self.log = FailureLog(left_out=filtered, filtered=frozenset(filtered))
        self.rows = np.setdiff1d(np.arange(len(self._records)), list(self.log.left_out))
        if not len(self.rows):
            raise StudyError(tr("No row meets all the filters at once. Widen one."), self._records.source)
        self._starts, self._ends = orders.of_type(is_start), orders.of_type(is_end)
        self.times = self._read_dates(self._dates.days) if self._dates else self._read_numbers()
        self._restored = self._read_restorations()

    def _refusal(self, row: int, message: str) -> StudyError:
        return self._records.refusal(row, self._column, message)

    def _show(self, time: float) -> str:
        return date_in_words(time) if self._dates else exact(time)

    def _read_dates(self, days: Floats) -> Floats:
        if self._observation.form != "moments":
            raise self._refusal(0, tr("Holds a date, not a length of time. Read the column as dates."))
        texts, missing = self._records.texts(self._column), np.isnan(days[self.rows])
        for row in self.rows[missing].tolist():
            self.log.undated.append(row)
            self.log.kinds[row] = tr("No date")
            self.log.left_out[row] = (
                tr('"{text}" is not a date', text=shorten(texts[row], 30)) if texts[row] else tr("No date")
            )
        if missing.all():
            raise self._refusal(int(self.rows[0]), tr("Holds no date, nor does any row that was kept."))
        self.rows = self.rows[~missing]
        return days

    def _read_numbers(self) -> Floats:
        cells = self._records.columns[self._column]
        if not any(is_number(cells[row]) for row in self.rows.tolist()):
            message = tr(
                "Holds neither a date nor a number. Choose the column that says when each failure was."
            )
            raise self._refusal(int(self.rows[0]), message)
        values = self._records.take(self.rows).numbers(self._column).values
        for wrong, message in (
            (values < 0, tr("A time cannot be negative. Correct it, or remove the row.")),
            (
                (values > _RANGE[1]) | ((values > 0) & (values < _RANGE[0])),
                tr("Is out of range. Change its unit."),
            ),
        ):
            if wrong.any():
                raise self._refusal(int(self.rows[wrong.argmax()]), message)
        times = np.full(len(self._records), math.nan)
        times[self.rows] = values
        return times

    def _read_restorations(self) -> Floats | None:
        if (place := self._orders.selection.columns.restored) is None:
            return None
        if self._observation.form != "moments":
            raise StudyError(
                tr("Times of restoration go only with dates or cumulative times. Leave them out.")
            )
        if self._dates:
            order = self._dates.order or self._orders.selection.date_order
            restored = read_dates(self._records, place, order).days
        else:
            restored = self._records.numbers(place, allow_empty=True).values
        if (early := restored[self.rows] < self.times[self.rows]).any():
            message = tr("The unit is restored before it failed. Correct one of the two.")
            raise self._records.refusal(int(self.rows[early.argmax()]), place, message)
        return restored

    def _typed(self, text: str, bound: _Bound, first_day: float) -> float | None:
        if not text.strip():
            return None
        try:
            if self._dates and not (is_number(text.strip()) and len(text.strip()) != 8):
                return typed_date(text, self._dates.order)
            if not 0 <= (time := parse_number(text)) <= (1e5 if self._dates else _RANGE[1]):
                raise StudyError(
                    tr("{text} is out of range. Give a time on the record's clock.", text=shorten(text, 20))
                )
        except StudyError as error:
            raise StudyError(f"{bound.title}: {error}") from None
        return first_day + time

    def read(self) -> FailureLog:
        observation, first_day = self._observation, float(self.times[self.rows].min()) if self._dates else 0.0
        if not 0 <= observation.age <= _RANGE[1]:
            raise StudyError(
                tr("The age at the start is out of range. Give 0 or more, in the record's unit.")
            )
        start, end = (
            self._typed(observation.start, _START, first_day),
            self._typed(observation.end, _END, first_day),
        )
        for name, rows in self._orders.by_asset(self.rows).items():
            checkpoint()
            self._add_unit(name, rows, start, end)
        if not self.log.histories:
            message = tr(
                "The rows span no time. Give at least two dates, or the start and end of observation."
            )
            raise StudyError(message, self._records.source)
        return self.log

    def _bound(self, rows: list[int], bound: _Bound) -> int | None:
        if len(rows) > 1:
            raise self._refusal(
                rows[1],
                tr(
                    "{fault}, after row {row}. Remove one, or name the column that tells the units apart.",
                    fault=bound.repeated,
                    row=self._records.row_numbers[rows[0]],
                ),
            )
        for row in rows:
            self.log.left_out[row] = bound.reason
        return rows[0] if rows else None

    def _add_unit(self, name: str, rows: list[int], start: float | None, end: float | None) -> None:
        times = self.times
        first = self._bound([row for row in rows if self._starts[row]], _START)
        last = self._bound([row for row in rows if self._ends[row]], _END)
        rows = [row for row in rows if row not in (first, last)]
        start = start if first is None else float(times[first])
        if self._observation.form == "gaps":
            # The time in a row that ends observation is the open one after the last failure.
            added = rows if last is None else [*rows, last]
            sums = (start or 0.0) + np.cumsum(times[added])
            times[added] = [float(f"{each:.14g}") for each in sums.tolist()]
        elif self._dates:
            rows.sort(key=times.item)
        elif (falls := np.diff(times[rows]) < 0).any():
            raise self._refusal(
                rows[int(falls.argmax()) + 1],
                tr(
                    "Is less than the time before it. If these are times between failures, read them as "
                    "gaps; if they are of several units, name the column of units; otherwise sort the rows."
                ),
            )
        end = end if last is None else float(times[last])
        if start is None and self._dates and not rows:
            return
        if start is None:
            start = float(times[rows[0]]) if self._dates else 0.0
        if end is not None and rows and end < times[rows[-1]]:
            if end != math.floor(times[rows[-1]]) or not self._dates:
                raise self._refusal(
                    rows[-1],
                    tr(
                        "This failure ({time}) comes after the end of observation ({end}). Give a later end.",
                        time=self._show(times[rows[-1]]),
                        end=self._show(end),
                    ),
                )
            end += 1 - 1e-6  # A day without an hour lasts until midnight.
        if end is not None and end < start:
            raise StudyError(
                tr("Observation ends ({end}) before it starts. Give a later end.", end=self._show(end))
            )
        self._add_history(name, rows, start, end)

    def _add_history(self, name: str, rows: list[int], start: float, end: float | None) -> None:
        """The unit's clock stands still from a failure until it is restored."""
        log, numbers = self.log, self._records.row_numbers
        shift = self._observation.age - (start if self._dates else 0.0)
        was_running, opened = bool(self._dates) or start + shift > 0, False
        clock, moments, up_since, stood, previous = [start + shift], [start], start, 0.0, -1
        for row, moment in zip(rows, self.times[rows].tolist(), strict=True):
            if moment < start:
                log.left_out[row] = tr("Before the start of observation")
                continue
            time = clock[-1] if moment <= up_since else moment + shift - stood
            if time <= clock[-1] and previous < 0:
                log.left_out[row], previous, opened = tr("Only starts the clock"), row, True
            elif time <= clock[-1] and not (self._observation.keep_ties and len(clock) > 1):
                if moment == self.times[previous]:
                    log.left_out[row] = tr("At the same time as row {row}", row=numbers[previous])
                    log.kinds[row] = tr("At the same time as another row")
                else:
                    log.left_out[row] = tr("Still down from row {row}", row=numbers[previous])
                    log.kinds[row] = tr("Still down from another row")
                log.tied.append(row)
            else:
                clock.append(max(time, clock[-1]))
                moments.append(moment)
                log.counted.append(row)
                previous = row
            if self._restored is not None and (restored := self._restored.item(row)) > max(up_since, moment):
                stood, up_since = stood + restored - max(up_since, moment), restored
        until = None if end is None else max(end + shift - stood, clock[-1])
        history = History(np.array(clock[1:]), clock[0], until, name, was_running and not opened)
        if history.length > 0:
            log.histories.append(history)
            if self._dates:
                log.calendars[name] = (
                    np.array([*clock, history.end]),
                    np.array([*moments, moments[-1] if end is None else end]),
                )
