"""A record's tones. They move with the shaft's speed, while the housing's resonances stay where they are."""

import math
from collections.abc import Sequence

import numpy as np
from scipy import fft

from maut_app.core.arrays import Floats

_STEP = 0.004
"""From one pitch to the next, as a share of its frequency. A steady machine wanders by less."""
_SAMPLES = 2**16
_LOWEST_BIN = 8
PITCHES = int(math.log(_SAMPLES / 2 / _LOWEST_BIN) / _STEP)
_FLOOR_PITCHES = 50
_FEWEST_FLOOR_BINS = 32
_OVER_FLOOR = 10
"""Noise rises this far over its median in one bin of a thousand."""
_MOST_STRETCH = 3
_LEAST_LIKENESS = 0.3
"""A correlation. Unrelated spectra stay under it at every stretch."""


def tones_of(channels: Floats) -> Floats:
    """How far the spectrum rises over its own floor at each pitch. A change of speed only shifts them."""
    size = min(channels.shape[1], _SAMPLES)
    window = np.hanning(size).astype(np.float32)
    edges = (_LOWEST_BIN * np.exp(_STEP * np.arange(PITCHES + 1))).astype(np.intp)
    marks = edges[::_FLOOR_PITCHES]
    widths = np.maximum(marks * _FLOOR_PITCHES * _STEP, _FEWEST_FLOOR_BINS * _SAMPLES / size).astype(int)
    around = [
        slice(max(at - width // 2, 0), at + width // 2) for at, width in zip(marks, widths, strict=True)
    ]
    tones = np.zeros(PITCHES)
    for channel in channels:
        power = np.square(np.abs(fft.rfft(channel[:size] * window, _SAMPLES)), dtype=float)
        floor = np.interp(edges[:-1], marks, [np.median(power[each]) for each in around]) + 1e-300
        tones += np.log(np.maximum(np.maximum.reduceat(power, edges)[:-1] / (_OVER_FLOOR * floor), 1))
    # A crowd of tones is no better a match than a single one.
    tones -= np.convolve(tones, np.full(_FLOOR_PITCHES + 1, 1 / (_FLOOR_PITCHES + 1)), "same")
    return (tones / (np.linalg.norm(tones) or 1)).astype(np.float32)


def speed_by_tones(tones: Floats, known: Sequence[tuple[Floats, float]]) -> float | None:
    """The speed at which `tones` best fit those that are `known`, each with its speed. None if none fits."""
    if not known:
        return None
    reach = round(math.log(_MOST_STRETCH) / _STEP)
    stretches = np.exp(_STEP * np.arange(-reach, reach + 1))
    speeds, padded = known[0][1] * stretches, np.pad(tones, reach)
    likeness = np.mean(
        [np.interp(speeds, rpm * stretches, np.correlate(padded, other), 0, 0) for other, rpm in known],
        axis=0,
    )
    return float(speeds[likeness.argmax()]) if likeness.max() >= _LEAST_LIKENESS else None
