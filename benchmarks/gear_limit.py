"""How the verdicts of gear diagnosis move when a factor of the match limit is halved or doubled.

    python -m benchmarks.gear_limit FOLDER    (about two minutes; FOLDER as for gear_accuracy)

Each cell gives the share of records named rightly from one reference a condition, and then the share that
match no reference when their condition is left out.

Halves of one record differ only by noise. So the drifted sets pass one of each pair through a random smooth
filter, which adds up to 0.07 to their distance. With the noise of a whole record, that spans the 0.01 to 0.09
found between repeats of the spur gears over all five speeds.
"""

import sys
from collections.abc import Iterator, Mapping
from dataclasses import asdict, replace
from itertools import product
from pathlib import Path

import numpy as np
from scipy import fft

from benchmarks.gear_accuracy import RATE, Key, examined, libraries, read_folder
from maut_app.core.arrays import Floats
from maut_app.evidence.gears.diagnosis import diagnose
from maut_app.evidence.gears.examination import Examined
from maut_app.evidence.gears.limit import FACTORS, Factors, match_limit
from maut_app.evidence.gears.simulation import BEARING_FAULT, CONDITIONS, SETUP, simulate
from maut_app.evidence.gears.wavelet import frequencies

Records = Mapping[Key, Examined]

MOST_DRIFT = 0.07
SPEEDS = (30, 35, 40, 45, 50)
NOISES = (0.5, 1, 2)
_SLIP = 0.02
_SAMPLES = 65_536


def drifted(columns: Floats, distance: float, random: np.random.Generator, rate: float = RATE) -> Floats:
    """With a gain for each octave of each channel, whose logarithms have the mean square `distance`."""
    pitches = np.log(frequencies(rate))[::-1]
    gains = np.array([np.interp(pitches, pitches[::6], each) for each in random.standard_normal((2, 9))])
    gains *= np.sqrt(distance / np.mean(gains**2))
    bins = np.log(fft.rfftfreq(columns.shape[1], 1 / rate).clip(min=1))
    spectra = fft.rfft(columns[:2]) * np.exp([np.interp(bins, pitches, each) for each in gains])
    return np.array([*fft.irfft(spectra, columns.shape[1]), columns[2]])


def halves(files: Mapping[Key, Floats], most_drift: float, seed: int = 0) -> Records:
    random, records = np.random.default_rng(seed), dict[Key, Examined]()
    for key, columns in files.items():
        early, late = np.array_split(columns, 2, axis=1)
        records[*key[:3], "early"] = examined(early)
        records[*key[:3], "late"] = examined(drifted(late, random.uniform(0, most_drift), random))
    return records


def further(files: Mapping[Key, Floats], records: Records, seed: int) -> Records:
    """Real repeats, with drift on top of their own."""
    random = np.random.default_rng(seed)
    return {
        key: each if key[3] == "1" else examined(drifted(files[key], random.uniform(0, MOST_DRIFT), random))
        for key, each in records.items()
    }


def simulated(hertz: float, noise: float) -> Records:
    random, records = np.random.default_rng([int(hertz), int(10 * noise)]), dict[Key, Examined]()
    for (name, fault), repeat in product((CONDITIONS | {"Bearing": BEARING_FAULT}).items(), (0, 1)):
        rpm = 60 * hertz * (1 - random.uniform(0, _SLIP))
        columns = simulate(
            fault, int(random.integers(2**30)), rpm=rpm, seconds=_SAMPLES / RATE, rate=RATE, noise=noise
        )
        columns = drifted(columns, repeat * random.uniform(0, MOST_DRIFT), random)
        records[f"simulated {name}", "", "", str(repeat)] = examined(columns, SETUP.edit(rate=RATE))
    return records


def variations() -> Iterator[tuple[str, Factors]]:
    yield "as shipped", FACTORS
    for (name, value), times in product(asdict(FACTORS).items(), (0.5, 2)):
        yield f"{name} {value * times:g}", replace(FACTORS, **{name: value * times})


def outcomes(records: Records, *, own: bool, both: bool = False) -> Iterator[list[bool]]:
    """For each record, whether it is nearest to its own condition, and whether each variation is right.

    With `both`, the library also holds the record's own repeat of every other condition.
    """
    for key, library in libraries(records, own=own):
        if both:
            others = [
                replace(library.references[0], condition=each[0], record=record)
                for each, record in records.items()
                if each[3] == key[3] and each[0] != key[0]
            ]
            library = replace(library, references=(*library.references, *others))
        found, among = diagnose(library, records[key]), range(len(library.references))
        nearest = library.references.index(found.reference)
        judged = [
            replace(found, limit=match_limit(library, found.record, among, nearest, factors))
            for _, factors in variations()
        ]
        right = [each.condition == key[0] if own else each.verdict == "no_match" for each in judged]
        yield [found.nearest == key[0], *right]


def main(folder: Path) -> None:
    files = read_folder(folder)
    paired = {key: examined(each) for key, each in files.items() if (*key[:3], "2") in files}
    single = {key: each for key, each in files.items() if key not in paired}
    spur, helical = ({key: each for key, each in paired.items() if key[0][0] == family} for family in "sh")
    sets: dict[str, Iterator[Records]] = {
        "spur": iter([spur]),
        "spur, repeats": iter([spur]),
        "helical": iter([helical]),
        "both, drifted": (further(files, paired, seed) for seed in range(2)),
        "halves": iter([halves(single, 0)]),
        "halves, drifted": (halves(single, MOST_DRIFT, seed) for seed in range(4)),
        **{f"simulated {hertz} Hz": map(simulated, [hertz] * len(NOISES), NOISES) for hertz in SPEEDS},
    }
    print(f"{'':18}{'records':>8}{'nearest':>8}" + "".join(f"{name:>12}" for name, _ in variations()))
    for name, groups in sets.items():
        known, unknown = list[list[bool]](), list[list[bool]]()
        for records in groups:
            known += outcomes(records, own=True, both=name.endswith("repeats"))
            unknown += outcomes(records, own=False, both=name.endswith("repeats"))
        (nearest, *named), (_, *refused) = (100 * np.mean(each, axis=0) for each in (known, unknown))
        cells = "".join(
            f"{f'{one:.0f} / {other:.0f}':>12}" for one, other in zip(named, refused, strict=True)
        )
        print(f"{name:18}{len(known):8}{nearest:8.0f}{cells}", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
