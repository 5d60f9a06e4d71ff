"""The modulus of the Morlet transform (3.1–3.3), each octave at the low rate that its band needs."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import fft

from maut_app.core.arrays import Floats

CENTRE = 6.0
"""ω₀, in radians for each unit of scale."""
VOICES = 6
SCALES = 2.0 * 2.0 ** (np.arange(49) / VOICES)
"""In samples."""

_REACH = 5.0
"""In standard deviations, of the wavelet and of its filter. Beyond it they are under 4e-6 of their peak."""
_MARGIN = int(_REACH * SCALES[-1])
_LENGTH_UNIT = 1024
"""Every octave's step divides it."""


@dataclass(frozen=True, eq=False)
class Octave:
    rows: slice
    """Its place among `SCALES`."""
    modulus: Floats
    """|W| by scale and time."""
    start: int
    step: int
    """Column k belongs to sample `start + k × step`."""

    def at(self, positions: Floats) -> Floats:
        """|W| by scale, at sample positions that need not be whole."""
        places = (positions - self.start) / self.step
        before = places.astype(np.intp)
        low, high = self.modulus.take(before, axis=1), self.modulus.take(before + 1, axis=1)
        high -= low
        high *= (places - before).astype(np.float32)
        high += low
        return np.asarray(high)


def frequencies(rate: float) -> Floats:
    """Where each scale's filter peaks, in hertz."""
    return CENTRE * rate / (2 * math.pi * SCALES)


def octaves(signal: Floats, first: int, last: int, *, every_sample: bool = False) -> Iterator[Octave]:
    """The transform from sample `first` to `last`, with silence beyond the signal's ends.

    Moving a band down to zero frequency changes only the phase of W, so a short inverse FFT of the band alone
    gives the exact modulus at every `step`-th sample.
    """
    start, end = first - _MARGIN, last + _MARGIN
    length = _LENGTH_UNIT * fft.next_fast_len(math.ceil((end - start) / _LENGTH_UNIT), real=True)
    block, piece = np.zeros(length, np.float32), signal[max(start, 0) : end]
    block[max(-start, 0) :][: len(piece)] = piece
    spectrum = fft.rfft(block)
    for row in range(0, len(SCALES), VOICES):
        step, filters = _filters(length, row, every_sample)
        bands = np.zeros((len(filters), length // step), np.complex64)
        for band, (lowest, gains) in zip(bands, filters, strict=True):
            np.multiply(spectrum[lowest : lowest + len(gains)], gains, out=band[: len(gains)])
        modulus = np.abs(fft.ifft(bands, overwrite_x=True))
        yield Octave(slice(row, row + len(filters)), modulus, start, step)


@lru_cache(maxsize=36)
def _filters(length: int, row: int, every_sample: bool) -> tuple[int, list[tuple[int, Floats]]]:
    """An octave's step, and for each of its scales the first FFT bin of the band and the gains from there."""
    step, filters = 1 if every_sample else round(SCALES[row] / 2), []
    for scale in SCALES[row : row + VOICES]:
        per_bin = 2 * math.pi * scale / length
        lowest = math.ceil((CENTRE - _REACH) / per_bin)
        bins = np.arange(lowest, min(int((CENTRE + _REACH) / per_bin), length // 2) + 1)
        peak = math.sqrt(2 * scale) * math.pi**0.25 / step
        filters.append((lowest, (peak * np.exp(-0.5 * (bins * per_bin - CENTRE) ** 2)).astype(np.float32)))
    return step, filters
