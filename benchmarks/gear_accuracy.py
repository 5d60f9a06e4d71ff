"""Gear diagnosis on the labelled gearbox records of the PHM Society's 2009 Data Challenge.

    python -m benchmarks.gear_accuracy FOLDER    (about 25 seconds for 36 records)

FOLDER holds files named as spur1_30hz_high_1.txt.gz. Each record is diagnosed within its gear family, speed
and load, from the other repeat of each condition: one reference a condition.
"""

import sys
from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path

from maut_app.evidence.gears.diagnosis import Diagnosis, diagnose
from maut_app.evidence.gears.examination import Examined, examine
from maut_app.evidence.gears.files import read_recording, records_in
from maut_app.evidence.gears.library import Library, Reference
from maut_app.evidence.gears.setup import Setup

Key = tuple[str, ...]
"""Condition, speed, load and repeat."""

TACHOMETER = Setup(rate=200_000 / 3, tach_column=3, pulses=10)


def key_of(path: Path) -> Key:
    return tuple(path.name.split(".")[0].split("_"))


def trials(records: Mapping[Key, Examined], *, own: bool = True) -> Iterator[tuple[str, Diagnosis]]:
    """Each record's true condition and its diagnosis. Without `own`, the library lacks that condition."""
    for (truth, *running, repeat), record in records.items():
        references = [
            Reference(key[0], other)
            for key, other in records.items()
            if key[0][0] == truth[0]
            and list(key[1:3]) == running
            and key[3] != repeat
            and (own or key[0] != truth)
        ]
        if references:
            yield truth, diagnose(Library(tuple(references)), record)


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


def main(folder: Path) -> None:
    recordings = {key_of(path): read_recording(path) for path in records_in(folder)}
    stated = {"tach_column": None, "pulses": None}
    for name, changes in (
        ("With the tachometer", {}),
        ("From the stated speed", stated),
        ("As printed", stated | {"method": "printed"}),
    ):
        setups = {
            key: TACHOMETER.edit(rpm=60 * float(key[1].removesuffix("hz")), **changes) for key in recordings
        }
        report(name, {key: examine(each, setups[key])[0] for key, each in recordings.items()})


if __name__ == "__main__":
    main(Path(sys.argv[1]))
