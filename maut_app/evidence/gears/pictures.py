"""A record's signature beside its nearest reference's, in decibels and coarse enough to draw."""

from dataclasses import dataclass

import numpy as np

from maut_app.core.arrays import Floats
from maut_app.evidence.gears.diagnosis import Diagnosis
from maut_app.evidence.gears.signature import DECIBELS
from maut_app.evidence.gears.wavelet import frequencies

_ANGLES = 180


@dataclass(frozen=True, eq=False)
class Pictures:
    record: Floats
    """By frequency, lowest first, and shaft angle. Zero is the reference's mean level at that frequency."""
    reference: Floats
    hertz: Floats

    @property
    def difference(self) -> Floats:
        return self.record - self.reference

    @property
    def largest_difference(self) -> float:
        return float(np.abs(self.difference).max())


def pictures_of(diagnosis: Diagnosis) -> list[Pictures]:
    """One for each channel."""
    own = diagnosis.record.signature
    angles = own.logs.shape[-1]
    starts = np.unique(np.arange(_ANGLES) * angles // _ANGLES)
    record, reference = (
        DECIBELS * np.add.reduceat(each.logs[:, ::-1], starts, axis=-1) / np.diff(starts, append=angles)
        for each in (own, diagnosis.reference.record.signature.facing(own))
    )
    level, hertz = reference.mean(axis=-1, keepdims=True), frequencies(diagnosis.record.rate)[::-1]
    return [Pictures(one, other, hertz) for one, other in zip(record - level, reference - level, strict=True)]


def most_different(pictures: list[Pictures]) -> int:
    return int(np.argmax([np.square(each.difference).mean() for each in pictures]))
