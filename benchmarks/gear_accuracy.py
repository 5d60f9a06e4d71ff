"""Gear diagnosis on the labelled gearbox records of the PHM Society's 2009 Data Challenge.

    python -m benchmarks.gear_accuracy FOLDER    (about a minute for 36 records)

FOLDER holds files named as spur1_30hz_high_1.txt.gz. Each record is diagnosed within its gear family, speed
and load, from the other repeat of each condition: one reference a condition.
"""

import sys
from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np
from scipy import fft, ndimage, signal

from maut_app.core.arrays import Floats
from maut_app.evidence.gears.diagnosis import Diagnosis, diagnose
from maut_app.evidence.gears.examination import Examined, examine
from maut_app.evidence.gears.files import read_recording, records_in
from maut_app.evidence.gears.library import Library, Reference
from maut_app.evidence.gears.recording import Recording
from maut_app.evidence.gears.setup import Setup

Key = tuple[str, ...]
"""Condition, speed, load and repeat."""

RATE = 200_000 / 3
TACHOMETER = Setup(rate=RATE, tach_column=3, pulses=10)
_DRIVE_HERTZ = 7000
"""Above it, these records hold the whine of the motor's drive, which stays put at any speed."""


def key_of(path: Path) -> Key:
    return tuple(path.name.split(".")[0].split("_"))


def read_folder(folder: Path) -> dict[Key, Floats]:
    return {key_of(path): read_recording(path).columns for path in records_in(folder)}


def examined(columns: Floats, setup: Setup = TACHOMETER) -> Examined:
    return examine(Recording(columns), setup)[0]


def stated(key: Key) -> Setup:
    return Setup(rate=RATE, rpm=60 * float(key[1].removesuffix("hz")), channels=(1, 2))


def libraries(records: Mapping[Key, Examined], *, own: bool = True) -> Iterator[tuple[Key, Library]]:
    """For each record, the other repeats. Without `own`, they lack its condition."""
    for key in records:
        references = [
            Reference(other[0], record)
            for other, record in records.items()
            if other[0][0] == key[0][0] and other[1:3] == key[1:3] and other[3] != key[3]
            if own or other[0] != key[0]
        ]
        if references:
            yield key, Library(tuple(references))


def trials(records: Mapping[Key, Examined], *, own: bool = True) -> Iterator[tuple[str, Diagnosis]]:
    """Each record's true condition and its diagnosis."""
    return ((key[0], diagnose(library, records[key])) for key, library in libraries(records, own=own))


def sped_up(columns: Floats, factor: float) -> Floats:
    """A mock of the same run at another speed: its tones and pulses move, its resonances and drive do not."""
    length = int(columns.shape[1] / factor) // 2 * 2
    moved, still = fft.rfft(signal.resample(columns[:2], length, axis=1)), fft.rfft(columns[:2, :length])
    moved *= np.exp(ndimage.uniform_filter1d(np.log((np.abs(still) + 1e-9) / (np.abs(moved) + 1e-9)), 200))
    first = int(length * _DRIVE_HERTZ / RATE)
    moved[:, first:] = still[:, first:]
    pulses = np.interp(np.arange(length) * columns.shape[1] / length, np.arange(columns.shape[1]), columns[2])
    return np.array([*fft.irfft(moved), pulses])


def report(name: str, records: Mapping[Key, Examined]) -> None:
    found = list(trials(records))
    nearest = sum(each.nearest == truth for truth, each in found)
    named = sum(each.condition == truth for truth, each in found)
    wrong = sum(each.condition not in (None, truth) for truth, each in found)
    print(f"{name}: of {len(found)}, nearest right {nearest}, named right {named}, named wrong {wrong}")
    strangers = list(trials(records, own=False))
    for family in ("spur", "helical"):
        verdicts = Counter(each.verdict for truth, each in strangers if truth.startswith(family))
        print(f"    {family} left out of the library: no match {verdicts['no_match']} of {verdicts.total()}")
    if doubted := sum(not each.at_known_speed for _, each in found + strangers):
        print(f"    wrongly said to be from another speed: {doubted}")


def main(folder: Path) -> None:
    files = read_folder(folder)
    files = {key: each for key, each in files.items() if (*key[:3], "2") in files}
    report("With the tachometer", {key: examined(each) for key, each in files.items()})
    report(
        "From the stated speed", untimed := {key: examined(each, stated(key)) for key, each in files.items()}
    )
    report(
        "As printed", {key: examined(each, stated(key).edit(method="printed")) for key, each in files.items()}
    )
    for factor in (7 / 6, 5 / 3):
        faster = {key: sped_up(each, factor) for key, each in files.items()}
        report(f"Sped up {factor:.2f} times", {key: examined(each) for key, each in faster.items()})
        told = [
            not diagnose(library, examined(faster[key], stated(key))).at_known_speed
            for key, library in libraries(untimed)
        ]
        print(f"    said to be from another speed, without a tachometer: {sum(told)} of {len(told)}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
