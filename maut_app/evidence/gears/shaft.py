"""Where the shaft stands at each sample: from a tachometer, or from the rhythm of the vibration."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import fft

from maut_app.core.arrays import Floats
from maut_app.core.errors import StudyError
from maut_app.core.language import tr
from maut_app.core.numbers import percent, plural
from maut_app.core.progress import checkpoint
from maut_app.evidence.gears.wavelet import octaves

SPEED_TOLERANCE = 0.05
"""Speeds this close are one operating condition. It covers the slip of an induction motor."""

_MOST_MENDED = 0.2
_NEIGHBOURS = 15
_SEARCH_REVOLUTIONS = 128
_SEARCH_SAMPLES = 2**19
_ORDERS = 100


@dataclass(frozen=True, eq=False)
class Turning:
    """The shaft has made `turns[k]` revolutions at sample `samples[k]`, and turns evenly in between."""

    turns: Floats
    samples: Floats

    @classmethod
    def steady(cls, period: float, length: int) -> "Turning":
        return cls(np.array([0.0, length / period]), np.array([0.0, length]))

    @property
    def revolutions(self) -> int:
        return int(self.turns[-1] + 1e-9)

    @property
    def period(self) -> float:
        """The mean number of samples in a revolution."""
        return float((self.samples[-1] - self.samples[0]) / self.turns[-1])

    @property
    def unsteadiness(self) -> float:
        """How much longer the slowest revolution takes than the fastest, as a share."""
        periods = np.diff(self.positions(np.arange(self.revolutions + 1.0)))
        return float(periods.max() / periods.min() - 1)

    def positions(self, turns: Floats) -> Floats:
        return np.asarray(np.interp(turns, self.turns, self.samples))


def looks_like_pulses(column: Floats) -> bool:
    """It switches between two levels, and is seldom anywhere else."""
    sample = column[:200_000]
    sample = sample[np.isfinite(sample)]
    if not len(sample):
        return False
    low, high = _levels(sample)
    between = np.abs(sample - (low + high) / 2) < 0.3 * (high - low)
    return bool(high > low and between.mean() < 0.1 and _are_regular(np.diff(_rising_edges(sample))))


def follow_tachometer(column: Floats, pulses: int) -> tuple[Turning, list[str]]:
    """Each pulse is a known angle. Lost pulses are counted in, and stray ones left out."""
    edges = _rising_edges(column)
    if len(edges) < 3:
        raise StudyError(
            tr("It has no pulses. Check the tachometer's column and cable, or state the speed instead.")
        )
    usual = _usual_gaps(np.diff(edges))
    kept, counts = [0], [0]
    times, gaps = edges.tolist(), usual.tolist()
    for index in range(1, len(times)):
        steps = (times[index] - times[kept[-1]]) / gaps[index - 1]
        following = (times[index + 1] - times[kept[-1]]) / gaps[index - 1] if index + 1 < len(times) else 0
        whole = round(steps)
        if whole >= 1 and abs(steps - whole) <= min(abs(following - whole), 0.3):
            kept.append(index)
            counts.append(counts[-1] + whole)
        elif len(kept) == 1:  # The first pulse may be the stray one.
            kept = [index]
    lost, stray = counts[-1] + 1 - len(kept), len(edges) - len(kept)
    if len(kept) < 3 or lost + stray > _MOST_MENDED * (counts[-1] + 1):
        raise StudyError(
            tr(
                "Its pulses are too irregular to follow: over {share} are lost or out of step. Check "
                "the tachometer's column and sensor, or state the speed instead.",
                share=percent(_MOST_MENDED),
            )
        )
    notes = []
    if lost:
        notes.append(
            plural(
                lost,
                "The tachometer dropped {n} pulse, filled in from the others. Check its sensor.",
                "The tachometer dropped {n} pulses, filled in from the others. Check its sensor.",
            )
        )
    if stray:
        notes.append(
            plural(
                stray,
                "The tachometer gave {n} stray pulse, left out. Check its cable.",
                "The tachometer gave {n} stray pulses, left out. Check its cable.",
            )
        )
    turns, samples = np.array(counts) / pulses, edges[kept]
    # One mark a revolution: its pulses are seldom evenly spaced, and a record starts at any of them.
    whole_turns = np.arange(max(int(turns[-1]), 1) + 1.0).clip(max=turns[-1])
    return Turning(whole_turns, np.interp(whole_turns, turns, samples)), notes


def _levels(column: Floats) -> tuple[float, float]:
    """Its low and its high, whatever a few spikes do."""
    spikes = min(2, (len(column) - 1) // 2)
    ordered = np.partition(column, (spikes, len(column) - 1 - spikes))
    low, high = float(ordered[spikes]), float(ordered[-1 - spikes])
    usual_low, usual_high = np.quantile(column[:: len(column) // 100_000 + 1], (0.01, 0.99)).tolist()
    return (usual_low, usual_high) if usual_high - usual_low > 0.3 * (high - low) else (low, high)


def _rising_edges(column: Floats) -> Floats:
    """Where it rises through 60% of its range, having been under 40%, so that noise does not count twice."""
    low, high = _levels(column)
    upper = low + 0.6 * (high - low)
    above, below = column > upper, column < low + 0.4 * (high - low)
    rises = np.flatnonzero(above[1:] & ~above[:-1])
    falls = np.flatnonzero(below & ~np.concatenate(([False], below[:-1])))
    rises = rises[np.diff(np.searchsorted(falls, rises, side="right"), prepend=0) > 0]
    return np.asarray(rises + (upper - column[rises].astype(float)) / (column[rises + 1] - column[rises]))


def _usual_gaps(gaps: Floats) -> Floats:
    """A running median, which follows a drifting speed and not a lost pulse."""
    padded = np.pad(gaps, _NEIGHBOURS, mode="symmetric")
    return np.asarray(
        np.median(np.lib.stride_tricks.sliding_window_view(padded, 2 * _NEIGHBOURS + 1), axis=1)
    )


def _are_regular(gaps: Floats) -> bool:
    return len(gaps) >= 3 and bool(np.mean(np.abs(gaps / np.median(gaps) - 1) < 0.2) > 0.6)


def refine_period(channels: Floats, period: float) -> float:
    """The samples in a revolution, within `SPEED_TOLERANCE` of `period`.

    Gears hum and knock at whole multiples of the shaft's speed. So the speed is the one whose multiples
    collect the most peaks, in the spectra of the signal and of its envelope in each octave.
    """
    length = min(channels.shape[1], _SEARCH_SAMPLES, int(_SEARCH_REVOLUTIONS * period))
    size = 8 * 2 ** math.ceil(math.log2(length + 256))
    orders = np.arange(1, max(min(_ORDERS, int(period / 2.2)), 1) + 1)
    peaks = np.zeros(int(1.1 * orders[-1] * size / period) + 2)
    for channel in channels[:, :length]:
        series = [(channel, 1)]
        for octave in octaves(channel, 0, length):
            inside = slice(-octave.start // octave.step, (length - octave.start) // octave.step)
            series.append((octave.modulus[:, inside].mean(axis=0), octave.step))
        for values, step in series:
            checkpoint()
            found = _peaks(values, size // step, len(peaks), 4 * size / period)
            peaks[: len(found)] += found
    count = int(16 * SPEED_TOLERANCE * orders[-1] * length / period) + 3
    speeds = (1 + np.linspace(-SPEED_TOLERANCE, SPEED_TOLERANCE, count)) / period
    scores = np.interp(np.outer(speeds * size, orders), np.arange(len(peaks)), peaks).sum(axis=1)
    # A lone mesh tone fits one tooth more or fewer just as well, so a near tie goes to the stated speed.
    trust = 1 - np.linspace(-0.5, 0.5, count) ** 2
    return float(1 / speeds[np.argmax(trust * (scores - np.median(scores)))])


def _peaks(values: Floats, size: int, bins: int, width: float) -> Floats:
    """How far the spectrum rises over its own floor, on a logarithmic scale so that no one tone decides."""
    tapered = (values - values.mean()) * np.hanning(len(values)).astype(np.float32)
    power = np.square(np.abs(fft.rfft(tapered, size)[:bins]), dtype=float)
    pieces = np.array_split(np.arange(len(power)), max(int(len(power) / width), 1))
    floor = np.interp(
        np.arange(len(power)),
        [piece.mean() for piece in pieces],
        [np.median(power[piece]) for piece in pieces],
    )
    return np.asarray(np.log1p(power / (10 * floor + 1e-300)))
