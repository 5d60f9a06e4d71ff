"""Reads a table of changes of state, or of single events such as work orders, as an `EventLog`."""

from dataclasses import replace
from typing import Literal

import numpy as np

from maut_app.core.arrays import Floats, Indices
from maut_app.core.errors import StudyError, shorten
from maut_app.core.language import tr
from maut_app.core.numbers import fixed, plural
from maut_app.core.units import HOURS_IN
from maut_app.evidence.event_log import EventLog
from maut_app.evidence.parsing.dates import DateOrder, holds_dates, read_dates, read_hours, to_hours
from maut_app.evidence.power_curve import not_negative
from maut_app.evidence.records import Records
from maut_app.evidence.roles import Columns, Reader, Role
from maut_app.evidence.work_orders import tidy_names

RowKind = Literal["states", "events"]

ROLES = (  # untranslated
    Role(
        "time",
        tr("When"),
        tr("A date with its time, or the running time so far."),
        "timestamp data date datetime time hours days horas dias",
    ),
    Role(
        "clock",
        tr("Time of day"),
        tr("If it has a column of its own."),
        "clock horario hora inicio start time",
        True,
    ),
    Role(
        "unit",
        tr("Machine"),
        tr("Which one of the fleet."),
        "turbine turbina aerogerador wtg machine maquina asset ativo unit engine equipment equipamento",
        True,
    ),
    Role(
        "state",
        tr("State or event"),
        tr("Such as running, or the kind of failure."),
        "state estado event evento fault falha alarm alarme classificacao type tipo status code codigo",
    ),
    Role(
        "duration",
        tr("Duration"),
        tr("How long each event stopped the machine."),
        "duration duracao downtime total",
        True,
    ),
    Role("cost", tr("Cost"), tr("What was spent on each row."), "cost custo", True),
    Role(
        "wind",
        tr("Wind speed"),
        tr("In m/s. It values a turbine's lost output."),
        "wind vento windspeed",
        True,
    ),
)
MOST_STATES = 500

_FAR_LONGER = 4


def read_event_log(
    records: Records,
    columns: Columns,
    kind: RowKind | None = None,
    unit: str | None = None,
    order: DateOrder | None = None,
) -> EventLog:
    """`unit` is that of times that are plain numbers. Without a `kind`, the rows themselves suggest one."""
    reader = Reader(records, ROLES, columns)
    places, notes = reader.places, reader.notes
    times = _hours(reader, unit, order)
    named = tidy_names(records, places["state"])
    if not 2 <= len(named.labels) <= MOST_STATES:
        message = plural(
            len(named.labels),
            "“{heading}” holds {n} state, and a log needs from 2 to {most}. Choose the column that names "
            "the state or the kind of failure.",
            "“{heading}” holds {n} states, and a log needs from 2 to {most}. Choose the column that names "
            "the state or the kind of failure.",
            heading=shorten(records.headings[places["state"]]),
            most=fixed(MOST_STATES),
        )
        raise StudyError(message, records.source)
    units = tidy_names(records, places["unit"]).codes if "unit" in places else np.zeros_like(named.codes)
    rows = _in_order(times, units)
    hours = np.append(np.where(np.diff(units[rows]) == 0, np.diff(times[rows]), 0.0), 0.0)
    if not hours.any():
        raise StudyError(tr("No machine has rows at two different times. Check the columns."), records.source)
    if undated := len(times) - len(rows):
        notes.append(
            plural(
                undated, "{n} row has no time, and is left out.", "{n} rows have no time, and are left out."
            )
        )
    fleet = np.unique(units[rows], return_inverse=True)[1]
    log = EventLog(named.labels, named.codes[rows], fleet, hours, _wind(reader)[rows], _costs(reader)[rows])
    if kind == "events" or (kind is None and ("duration" in places or not _has_a_running_state(log))):
        log = _with_running_between(log, _durations(reader)[rows])
    if log.wind.any() and log.costs.any():
        notes.append(
            tr(
                "The output lost to the wind is added to the costs. If they hold it already, use no wind "
                "speed."
            )
        )
    notes.append(tr("Each machine is observed from its first row to its last."))
    return replace(log, notes=tuple(notes))


def _hours(reader: Reader, unit: str | None, order: DateOrder | None) -> Floats:
    """NaN for an empty cell."""
    records, place = reader.records, reader.places["time"]
    if not len(records):
        raise StudyError(tr("The log has no rows."), records.source)
    if holds_dates(records, place):
        dates = read_dates(records, place, order)
        reader.notes += dates.notes
        hours = 24 * dates.days
        reader.refuse(
            np.isnan(hours) & ~reader.empty("time"),
            "time",
            tr("Is no date and time. Write one such as 2009-03-25 14:30."),
        )
    elif np.isnan(numbers := records.numbers(place, allow_empty=True, allow_text=True).values).all():
        raise StudyError(
            tr(
                "“{heading}” holds neither dates nor numbers. Choose the column that says when each row "
                "happened.",
                heading=shorten(records.headings[place]),
            ),
            records.source,
        )
    elif unit is None:
        raise StudyError(tr("The times are plain numbers. Choose the unit that they are in."), records.source)
    else:
        hours = np.where(np.isnan(numbers), np.nan, reader.amounts("time", 0.0)) * HOURS_IN[unit]
    if "clock" in reader.places and np.nanmax(hours % 24) > 0:
        reader.notes.append(
            tr("The column for the time of day is not used, since the times are whole without it.")
        )
    elif "clock" in reader.places:
        clock = np.array([to_hours(text) if text else 0.0 for text in records.texts(reader.places["clock"])])
        reader.refuse(
            ~(clock <= 24), "clock", tr("Is no time of day. Write one such as 14:30, or use no such column.")
        )
        hours = hours + clock
    # To the millisecond, so that equal gaps are equal.
    return np.round((hours - np.nanmin(hours)) * 3.6e6) / 3.6e6


def _in_order(times: Floats, units: Indices) -> Indices:
    """The dated rows by unit and time. Rows of one moment keep their order, even if the newest came first."""
    rows = np.flatnonzero(~np.isnan(times))
    rows = rows[::-1] if np.sign(np.diff(times[rows])).sum() < 0 else rows
    return rows[np.lexsort((times[rows], units[rows]))]


def _wind(reader: Reader) -> Floats:
    if "wind" not in reader.places:
        return np.zeros(len(reader.records))
    wind = not_negative(reader.records, reader.places["wind"], allow_missing=True)
    if unknown := int(np.isnan(wind).sum()):
        reader.notes.append(
            plural(
                unknown,
                "The wind speed is missing in {n} row, where no lost output is counted.",
                "The wind speed is missing in {n} rows, where no lost output is counted.",
            )
        )
    return np.nan_to_num(wind)


def _costs(reader: Reader) -> Floats:
    if "cost" not in reader.places:
        return np.zeros(len(reader.records))
    costs = reader.records.numbers(reader.places["cost"], allow_empty=True)
    reader.notes += costs.notes
    return np.nan_to_num(costs.values)


def _durations(reader: Reader) -> Floats:
    if "duration" not in reader.places:
        return np.zeros(len(reader.records))
    hours, notes = read_hours(reader.records, reader.places["duration"])
    reader.notes += notes
    if unknown := int(np.isnan(hours).sum()):
        reader.notes.append(
            plural(
                unknown,
                "{n} row has no duration that can be read, and counts as no stop.",
                "{n} rows have no duration that can be read, and count as no stop.",
            )
        )
    return np.nan_to_num(hours)


def _has_a_running_state(log: EventLog) -> bool:
    """A log of states has one that lasts far longer than most others. Work orders all seem to last alike."""
    rows = np.bincount(log.states, minlength=len(log.names))
    rest = (np.arange(len(rows)) != log.hours_in.argmax()) & (rows > 0)
    lengths = log.hours_in / np.maximum(rows, 1)
    usual = np.median(np.repeat(lengths[rest], rows[rest])) if rest.any() else 0
    return bool(log.wind.any() or lengths[log.hours_in.argmax()] > _FAR_LONGER * usual > 0)


def _with_running_between(log: EventLog, durations: Floats) -> EventLog:
    """An event lasts its duration, or until its machine's next event if that comes sooner."""
    last = np.append(np.diff(log.units) != 0, True)
    stopped, nothing = np.where(last, durations, np.minimum(durations, log.hours)), np.zeros(len(durations))
    return EventLog(
        (*log.names, tr("(between events)")),
        np.column_stack((log.states, np.full_like(log.states, len(log.names)))).ravel(),
        np.repeat(log.units, 2),
        np.column_stack((stopped, np.maximum(log.hours - stopped, 0))).ravel(),
        np.column_stack((log.wind, nothing)).ravel(),
        np.column_stack((log.costs, nothing)).ravel(),
        of_events=True,
    )
