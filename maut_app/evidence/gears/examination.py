"""From a record's file to its signature."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from maut_app.core.arrays import Floats
from maut_app.core.errors import StudyError
from maut_app.core.language import tr
from maut_app.core.numbers import percent, plural, significant
from maut_app.evidence.gears.columns import Signals, signals_of
from maut_app.evidence.gears.files import read_recording
from maut_app.evidence.gears.recording import Recording
from maut_app.evidence.gears.setup import Setup, SetupError
from maut_app.evidence.gears.shaft import SPEED_TOLERANCE, Turning, follow_tachometer, refine_period
from maut_app.evidence.gears.signature import Signature, sign
from maut_app.evidence.gears.tones import tones_of

FEWEST_REVOLUTIONS = 4
_ENOUGH_REVOLUTIONS = 10
_PERIODS = (16, 2**20)
"""The samples that a revolution may have."""
_TRACE_POINTS = 400


@dataclass(frozen=True, eq=False)
class Examined:
    source: str
    setup: Setup
    signature: Signature
    scatter: float
    """The distance between the signatures of its two halves."""
    rate: float
    rpm: float
    revolutions: int
    digest: str
    """Of the samples, to know a record under another name."""
    notes: tuple[str, ...] = ()
    tones: Floats | None = None
    """A saved library may lack them."""

    @property
    def name(self) -> str:
        return Path(self.source).name

    @property
    def load(self) -> str:
        return self.setup.load or ""


@dataclass(frozen=True, eq=False)
class Trace:
    """The signal thinned for drawing: the least and the greatest sample of each short stretch."""

    seconds: Floats
    channels: Floats
    columns: tuple[int, ...]


def examine_file(path: Path, setup: Setup) -> tuple[Examined, Trace]:
    try:
        return examine(read_recording(path), setup, str(path))
    except StudyError as error:
        raise error.in_file(path) from None


def examine(recording: Recording, setup: Setup, source: str = "") -> tuple[Examined, Trace]:
    signals = signals_of(recording, setup)
    notes = list(signals.notes)
    turning = _turning(signals, setup, notes)
    rpm = 60 * signals.rate / turning.period
    if setup.method == "printed":
        nominal = setup.rpm if setup.rpm and same_speed(setup.rpm, rpm) else rpm
        turning = _checked(
            Turning.steady(round(60 * signals.rate / nominal), signals.channels.shape[1]), setup
        )
    if turning.revolutions < _ENOUGH_REVOLUTIONS:
        notes.append(
            tr(
                "It covers only {count} revolutions, so its signature is noisy. Record {enough} or more.",
                count=turning.revolutions,
                enough=_ENOUGH_REVOLUTIONS,
            )
        )
    signature, scatter = sign(signals.channels, turning, aligned=setup.method == "aligned")
    digest = hashlib.sha256(signals.channels.data).hexdigest()
    examined = Examined(
        source,
        setup,
        signature,
        scatter,
        signals.rate,
        rpm,
        turning.revolutions,
        digest,
        tuple(notes),
        tones_of(signals.channels),
    )
    return examined, _trace(signals)


def same_speed(one: float, other: float) -> bool:
    return abs(one - other) <= SPEED_TOLERANCE * max(one, other)


def _turning(signals: Signals, setup: Setup, notes: list[str]) -> Turning:
    length = signals.channels.shape[1]
    if signals.tachometer is None:
        assert setup.rpm, "A record without a tachometer has a stated speed."
        stated = _checked(Turning.steady(60 * signals.rate / setup.rpm, length), setup)
        if setup.method == "printed":
            return stated
        return _checked(Turning.steady(refine_period(signals.channels, stated.period), length), setup)
    try:
        turning, found = follow_tachometer(signals.tachometer, int(setup.pulses or 1))
    except StudyError as error:
        raise SetupError(
            "tach_column",
            tr("Column {number}: {problem}", number=int(setup.tach_column or 0), problem=error),
        ) from None
    notes += found
    rpm = 60 * signals.rate / _checked(turning, setup).period
    if setup.rpm and not same_speed(rpm, setup.rpm):
        notes.append(
            tr(
                "The tachometer gives a speed of {rpm} rpm, not the stated {stated}, and was believed. Check "
                "the pulses a revolution and the sample rate.",
                rpm=significant(rpm),
                stated=significant(setup.rpm),
            )
        )
    if turning.unsteadiness > SPEED_TOLERANCE:
        notes.append(
            tr(
                "The speed varies by {share} within it. Record at a steady speed.",
                share=percent(turning.unsteadiness, 0),
            )
        )
    return turning


def _checked(turning: Turning, setup: Setup) -> Turning:
    if turning.revolutions < FEWEST_REVOLUTIONS:
        problem = plural(
            turning.revolutions,
            "Too few revolutions: it covers {n} whole revolution, and a signature needs {fewest}. Record "
            "for longer.",
            "Too few revolutions: it covers {n} whole revolutions, and a signature needs {fewest}. Record "
            "for longer.",
            fewest=FEWEST_REVOLUTIONS,
        )
    elif not _PERIODS[0] <= turning.period <= _PERIODS[1]:
        problem = tr(
            "A revolution would have {count} samples, and needs from {fewest} to a million.",
            count=significant(turning.period),
            fewest=_PERIODS[0],
        )
    else:
        return turning
    if setup.tach_column:
        raise SetupError("pulses", " ".join((problem, tr("Check the pulses a revolution."))))
    raise SetupError("rpm", " ".join((problem, tr("Check the speed and the sample rate."))))


def _trace(signals: Signals) -> Trace:
    length = signals.channels.shape[1]
    starts = np.arange(0, length, max(length // _TRACE_POINTS, 1))
    extremes = [each.reduceat(signals.channels, starts, axis=1) for each in (np.minimum, np.maximum)]
    channels = np.stack(extremes, axis=-1).reshape(len(signals.channels), -1)
    return Trace(np.repeat(starts, 2) / signals.rate, channels, signals.numbers)
