"""A record's signature, the average of its transform over revolutions (3.4), and distances between them."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from maut_app.core.arrays import Floats
from maut_app.core.progress import checkpoint
from maut_app.evidence.gears.shaft import Turning
from maut_app.evidence.gears.wavelet import SCALES, octaves

ANGLES = 1024
DECIBELS = 20 / math.log(10)
"""In one unit of ln U."""

_BLOCK_SAMPLES = 35_000
_BLOCK_POINTS = 65_536
"""Blocks of whole revolutions keep the work in the processor's cache, and the memory flat."""
_QUIETEST = 1e-7
"""Of the signal's root mean square: the rounding error of single precision. It keeps logarithms finite."""


@dataclass(frozen=True, eq=False)
class Signature:
    logs: Floats
    """ln U, by channel, scale and shaft angle."""
    aligned: bool
    """Compared on ln U at the best circular shift; or else, as printed, on U where it stands."""

    @cached_property
    def values(self) -> Floats:
        """What is compared."""
        return self.logs if self.aligned else np.exp(self.logs.astype(float))

    @cached_property
    def _spectrum(self) -> NDArray[np.complexfloating[Any, Any]]:
        rows = self.logs.reshape(-1, self.logs.shape[-1])
        return np.asarray(fft.rfft(rows - rows.mean(axis=1, keepdims=True)))

    def facing(self, other: "Signature") -> "Signature":
        """This one, turned to the shaft angle at which it is most like `other`."""
        angles, own = other.logs.shape[-1], self.logs.shape[-1]
        if own != angles:  # As printed, a revolution's length follows the stated speed.
            return Signature(self.logs[..., np.arange(angles) * own // angles], self.aligned)
        if not self.aligned:
            return self
        likeness = fft.irfft((self._spectrum.conj() * other._spectrum).sum(axis=0), angles)
        return Signature(np.roll(self.logs, int(np.argmax(likeness)), axis=-1), True)

    def distance(self, other: "Signature") -> float:
        """The squared prediction error (3.6, 3.7), as a mean over channels, scales and angles."""
        return float(np.square(self.values - other.facing(self).values).mean(dtype=float))

    def distance_of(self, decibels: float) -> float:
        """To the same vibration, that much louder."""
        return self.distance(Signature(self.logs + decibels / DECIBELS, self.aligned))


def sign(channels: Floats, turning: Turning, *, aligned: bool = True) -> tuple[Signature, float]:
    """The signature, and the distance between those of the record's two halves.

    `channels` has one row a channel, each with a mean of zero. As printed, no modulus is interpolated.
    """
    angles = ANGLES if aligned else round(turning.period)
    counts = np.array([turning.revolutions // 2, turning.revolutions - turning.revolutions // 2])
    sums = np.zeros((2, len(channels), len(SCALES), angles))
    floors = [np.float32(_QUIETEST * channel.std()) for channel in channels]
    at_once = max(min(int(_BLOCK_SAMPLES / turning.period), _BLOCK_POINTS // angles), 1)
    for half, count in enumerate(counts):
        revolutions = half * counts[0] + np.arange(count)
        for block in np.array_split(revolutions, math.ceil(count / at_once)):
            checkpoint()
            positions = turning.positions(block[0] + np.arange(len(block) * angles) / angles)
            for channel, floor, total in zip(channels, floors, sums[half], strict=True):
                for octave in octaves(
                    channel, int(positions[0]), int(positions[-1]) + 1, every_sample=not aligned
                ):
                    moduli = octave.at(positions)
                    moduli += floor
                    logs = np.log(moduli, out=moduli)
                    total[octave.rows] += logs.reshape(len(logs), -1, angles).sum(axis=1)
    early, late, whole = (
        Signature((total / count).astype(np.float32), aligned)
        for total, count in zip((*sums, sums.sum(axis=0)), (*counts, counts.sum()), strict=True)
    )
    return whole, early.distance(late)
