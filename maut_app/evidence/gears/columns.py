"""Gives a record's columns their meaning, and checks that each is fit to use."""

import re
from dataclasses import dataclass

import numpy as np

from maut_app.core.arrays import Floats
from maut_app.core.errors import StudyError
from maut_app.core.language import tr
from maut_app.core.numbers import fixed, percent, plural, significant
from maut_app.evidence.gears.recording import Recording
from maut_app.evidence.gears.setup import Setup, SetupError, same_rate
from maut_app.evidence.gears.shaft import looks_like_pulses

_FEWEST_SAMPLES = 256
_MOST_MISSING = 0.01
_LONGEST_FLAT = 0.05
_MOST_AT_A_LIMIT = 0.001
_TIME_UNITS = {"ms": 1e-3, "us": 1e-6, "µs": 1e-6, "μs": 1e-6}


@dataclass(frozen=True, eq=False)
class Signals:
    channels: Floats
    """In single precision, each with a mean of zero."""
    numbers: tuple[int, ...]
    """Their columns in the file, counted from 1."""
    tachometer: Floats | None
    rate: float
    notes: tuple[str, ...]


def signals_of(recording: Recording, setup: Setup) -> Signals:
    columns, notes = dict(enumerate(recording.columns, 1)), list(recording.notes)
    if (length := recording.columns.shape[1]) < _FEWEST_SAMPLES:
        raise StudyError(
            plural(
                length,
                "It has only {n} sample, too few revolutions to average. Record for longer.",
                "It has only {n} samples, too few revolutions to average. Record for longer.",
            )
        )
    clock = next(
        (number for number, column in columns.items() if len(columns) > 1 and _only_rises(column)), None
    )
    timed = _rate_of(columns[clock], clock, recording.headings, setup.rate) if clock else None
    rate = _agreed_rate(recording.rate or timed, setup.rate)
    tach, chosen = int(setup.tach_column or 0), list(dict.fromkeys(map(int, setup.channels or ())))
    for field, numbers in (("tach_column", [tach] if tach else []), ("channels", chosen)):
        for number in numbers:
            if number not in columns:
                raise SetupError(
                    field,
                    tr(
                        "There is no column {number}: the file has {count}. Count from 1.",
                        number=number,
                        count=len(columns),
                    ),
                )
            if number == clock:
                raise SetupError(
                    field, tr("Column {number} holds the time. Count it too, as a column.", number=number)
                )
    others = [number for number in columns if number not in (clock, tach, *chosen, *recording.unused)]
    notes += [
        tr("Column {number} holds no numbers, and was left out.", number=number)
        for number in sorted(recording.unused)
    ]
    pulsed = [number for number in others if looks_like_pulses(columns[number])]
    if pulsed and tach and not looks_like_pulses(columns[tach]):
        raise SetupError(
            "tach_column",
            tr(
                "The tachometer seems to be in column {likely}, not {stated}. Choose that.",
                likely=pulsed[0],
                stated=tach,
            ),
        )
    if not (tach or setup.rpm):
        hints = [tr("Column {number} looks like a tachometer.", number=number) for number in pulsed[:1]]
        raise SetupError(
            "tach_column" if pulsed else "rpm",
            " ".join(
                [
                    tr(
                        "The shaft's speed is not known. State it, or give the tachometer's column and "
                        "pulses."
                    ),
                    *hints,
                ]
            ),
        )
    if not chosen:
        chosen = [number for number in others if number not in pulsed]
        notes += [
            tr("Column {number} looks like a tachometer, and was not taken as vibration.", number=number)
            for number in pulsed
        ]
    if not chosen:
        raise SetupError("channels", tr("No column is left for the vibration. Check which is which."))
    channels = np.empty((len(chosen), length), np.float32)
    for channel, number in zip(channels, chosen, strict=True):
        column = _without_gaps(columns[number], number, notes)
        _check_sensor(column, number, notes)
        channel[:] = column - column.mean()
    tachometer = _without_gaps(columns[tach], tach, notes) if tach else None
    return Signals(channels, tuple(chosen), tachometer, rate, tuple(notes))


def _only_rises(column: Floats) -> bool:
    values = column[np.isfinite(column)]
    steps = np.diff(values)
    return bool(np.count_nonzero(steps > 0) > 20 and np.all(steps >= 0))


def _rate_of(times: Floats, number: int, headings: str, stated: float | None) -> float | None:
    """None if the column only counts the samples."""
    rows = np.flatnonzero(np.isfinite(times))
    step = float((times[rows[-1]] - times[rows[0]]) / (rows[-1] - rows[0]))
    steps = np.diff(times[rows]) / np.diff(rows)
    rounding = steps[steps > 0].min()
    if steps.max() > 1.5 * step + rounding and steps.max() > 2.5 * rounding:
        raise StudyError(
            tr(
                "The time in column {number} jumps after sample {sample}, so samples are missing. Use an "
                "unbroken stretch.",
                number=number,
                sample=fixed(rows[steps.argmax()] + 1),
            )
        )
    if unit := re.search(r"(?<![^\W_])(ms|[uµμ]s)(?![^\W_]|[-^/⁻])", headings):
        return 1 / (step * _TIME_UNITS[unit[1]])
    if step == 1:
        return None
    in_other_units = [1 / (step * size) for size in _TIME_UNITS.values()]
    return next((rate for rate in in_other_units if stated and same_rate(rate, stated)), 1 / step)


def _agreed_rate(own: float | None, stated: float | None) -> float:
    if own and stated and not same_rate(own, stated):
        raise SetupError(
            "rate",
            tr(
                "The file was sampled at {own} Hz, not at the stated {stated} Hz. Correct the rate, or "
                "record again at the references' rate.",
                own=significant(own),
                stated=significant(stated),
            ),
        )
    if rate := stated or own:
        return rate
    raise SetupError("rate", tr("The file does not say its sample rate. State it, in hertz."))


def _without_gaps(column: Floats, number: int, notes: list[str]) -> Floats:
    known = np.abs(column) < 1e30  # Analysers write 9.9e37 for an overload.
    if known.all():
        return column
    gaps = np.flatnonzero(~known)
    first = fixed(gaps[0] + 1)
    if len(gaps) > _MOST_MISSING * len(column):
        raise StudyError(
            tr(
                "Column {number} has {count} missing values (NaN), from sample {first}. That is too many "
                "to fill in. Export or record it again.",
                number=number,
                count=fixed(len(gaps)),
                first=first,
            )
        )
    notes.append(
        plural(
            len(gaps),
            "Column {number} has {n} missing value (NaN), at sample {first}, filled in from the neighbours.",
            "Column {number} has {n} missing values (NaN), from sample {first}, filled in from the "
            "neighbours.",
            number=number,
            first=first,
        )
    )
    return np.asarray(np.interp(np.arange(len(column)), np.flatnonzero(known), column[known]))


def _check_sensor(column: Floats, number: int, notes: list[str]) -> None:
    changes = np.concatenate(([0], np.flatnonzero(np.diff(column)) + 1, [len(column)]))
    flats = np.diff(changes)
    if flats.max() > _LONGEST_FLAT * len(column):
        cure = tr(
            "Check the sensor and its cable, or leave that column out of the references and the records."
        )
        dead = (
            tr(
                "Column {number} is dead: it does not move for {count} samples from sample {first}.",
                number=number,
                count=fixed(flats.max()),
                first=fixed(changes[flats.argmax()] + 1),
            )
            if len(flats) > 1
            else tr("Column {number} is dead: it does not move.", number=number)
        )
        raise SetupError(
            "channels",
            f"{dead} {cure}",
        )
    at_limit = np.count_nonzero((column == column.max()) | (column == column.min()))
    if at_limit > max(_MOST_AT_A_LIMIT * len(column), 8):
        notes.append(
            tr(
                "Column {number} is clipped: {share} of its samples sit at its limits, which can change "
                "the verdict. Record again with a wider input range.",
                number=number,
                share=percent(at_limit / len(column)),
            )
        )
