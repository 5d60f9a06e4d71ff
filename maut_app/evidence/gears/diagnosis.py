"""Which known condition a record is nearest to (3.8), and whether that can be trusted."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Literal

from maut_app.core.errors import StudyError
from maut_app.core.language import tr
from maut_app.core.progress import checkpoint
from maut_app.evidence.gears.examination import Examined, Trace, examine_file
from maut_app.evidence.gears.library import Library, Reference
from maut_app.evidence.gears.limit import match_limit
from maut_app.evidence.gears.running import references_for
from maut_app.evidence.gears.setup import Setup
from maut_app.evidence.records import folded

Verdict = Literal["match", "too_close", "no_match"]

LEAD = 0.1
"""The runner-up must be this much further away than the nearest."""


@dataclass(frozen=True, eq=False)
class Diagnosis:
    record: Examined
    distances: dict[str, float]
    """To each condition's nearest reference, nearest first."""
    reference: Reference
    limit: float
    """The furthest that a record may be from `reference` and still match it."""
    at_known_speed: bool = True
    notes: tuple[str, ...] = ()

    @property
    def nearest(self) -> str:
        return self.reference.condition

    @property
    def distance(self) -> float:
        return self.distances[self.nearest]

    @property
    def runner_up(self) -> str | None:
        return next((each for each in self.distances if each != self.nearest), None)

    @property
    def verdict(self) -> Verdict:
        if self.distance > self.limit or not self.at_known_speed:
            return "no_match"
        if self.runner_up and self.distances[self.runner_up] <= (1 + LEAD) * self.distance:
            return "too_close"
        return "match"

    @property
    def condition(self) -> str | None:
        return self.nearest if self.verdict == "match" else None

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.notes + self.record.notes


@dataclass(frozen=True, eq=False)
class Outcome:
    """What became of one file of a batch: a diagnosis with its trace, or a refusal."""

    path: Path
    diagnosis: Diagnosis | None = None
    trace: Trace | None = None
    refusal: StudyError | None = None

    @property
    def reason(self) -> str:
        """Why it was refused, without the file's name."""
        return " ".join(map(str, self.refusal.problems)) if self.refusal else ""

    def to_dict(self) -> dict[str, Any]:
        if not (found := self.diagnosis):
            unknown = dict.fromkeys(("nearest", "verdict", "condition"))
            return {"file": str(self.path), **unknown, "distances": {}, "error": str(self.refusal)}
        return {
            "file": str(self.path),
            "nearest": found.nearest,
            "verdict": found.verdict,
            "condition": found.condition,
            "distances": found.distances,
            "limit": found.limit,
            "rpm": found.record.rpm,
            "revolutions": found.record.revolutions,
            "warnings": list(found.warnings),
        }


def diagnose_files(library: Library, paths: Sequence[Path], setup: Setup) -> list[Outcome]:
    """A bad file does not stop the others."""
    outcomes = []
    for done, path in enumerate(paths):
        checkpoint(done / len(paths))
        try:
            record, trace = examine_file(path, setup)
            outcomes.append(Outcome(path, diagnose(library, record), trace))
        except StudyError as error:
            outcomes.append(Outcome(path, refusal=error.in_file(path)))
    return outcomes


def diagnose(library: Library, record: Examined) -> Diagnosis:
    """Among the references at the record's own speed and load."""
    if not library.references:
        raise StudyError(tr("The library has no references. Add a record of each known condition."))
    library.check_comparable(record)
    among, other_speed = references_for(library, record)
    notes = [other_speed] if other_speed else []
    signature = replace(record.signature)  # Its cached spectrum would double what a batch keeps.
    found = judge(
        library,
        record,
        among,
        [signature.distance(library.references[each].record.signature) for each in among],
    )
    if len({folded(library.references[each].record.load) for each in among}) > 1:
        notes.append(tr("Its load is not stated, so it was compared with the references at every load."))
    if missing := [each for each in library.conditions if each not in found.distances]:
        notes.append(
            tr("There is no reference at this speed and load for: {missing}.", missing=", ".join(missing))
        )
    if found.reference.record.digest == record.digest:
        notes.append(tr("This very record is in the library, so its match proves nothing."))
    return replace(found, at_known_speed=not other_speed, notes=tuple(notes))


def judge(library: Library, record: Examined, among: Sequence[int], distances: Sequence[float]) -> Diagnosis:
    """From the record's distances to the references `among`. No other reference has a say."""
    ranked = sorted(zip(distances, among, strict=True))
    by_condition: dict[str, float] = {}
    for distance, index in ranked:
        by_condition.setdefault(library.references[index].condition, float(distance))
    nearest = ranked[0][1]
    load = folded(library.references[nearest].record.load)
    peers = [each for each in among if folded(library.references[each].record.load) == load]
    return Diagnosis(
        record, by_condition, library.references[nearest], match_limit(library, record, peers, nearest)
    )
