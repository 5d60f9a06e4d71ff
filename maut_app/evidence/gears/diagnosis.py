"""Which known condition a record is nearest to (3.8), and whether that can be trusted."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Literal

import numpy as np

from maut_app.core.errors import StudyError, shorten, suggest
from maut_app.core.numbers import significant
from maut_app.core.progress import checkpoint
from maut_app.evidence.gears.examination import Examined, Trace, examine_file
from maut_app.evidence.gears.library import Library, Reference
from maut_app.evidence.gears.setup import Setup, SetupError
from maut_app.evidence.records import folded

Verdict = Literal["match", "too_close", "no_match"]

LEAD = 0.1
"""The runner-up must be this much further away than the nearest."""
_SCATTERS = 2.0
_SHARE_OF_GAP = 0.75
_REAL_CHANGE_DECIBELS = 3.0
"""Twice the power."""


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
        return self.record.notes + self.notes


@dataclass(frozen=True, eq=False)
class Outcome:
    """What became of one file of a batch: a diagnosis with its trace, or a refusal."""

    path: Path
    diagnosis: Diagnosis | None = None
    trace: Trace | None = None
    refusal: StudyError | None = None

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
        raise StudyError("The library has no references. Add a record of each known condition.")
    library.check_comparable(record)
    loads = {folded(each.record.load): each.record.load for each in library.references}
    load = record.setup.load if any(loads) else None
    if load and folded(load) not in loads:
        cure = suggest(load, filter(None, loads.values()))
        raise SetupError("load", f'The library has no references at the load "{shorten(load)}". {cure}')
    notes, among = [], library.alike(record, load)
    if not (at_known_speed := bool(among)):
        at_load = [
            each.record for each in library.references if not load or folded(each.record.load) == folded(load)
        ]
        closest = min(at_load, key=lambda each: abs(each.rpm - record.rpm))
        among = library.alike(closest, load)
        notes.append(
            f"It was taken at another speed, {significant(record.rpm)} rpm; the closest references are at "
            f"{significant(closest.rpm)} rpm. Record again at their speed, or add references for this one."
        )
    signature = replace(record.signature)  # Its cached spectrum would double what a batch keeps.
    found = judge(
        library,
        record,
        among,
        [signature.distance(library.references[each].record.signature) for each in among],
    )
    if len({folded(library.references[each].record.load) for each in among}) > 1:
        notes.append("Its load is not stated, so it was compared with the references at every load.")
    if missing := [each for each in library.conditions if each not in found.distances]:
        notes.append(f"There is no reference at this speed and load for: {', '.join(missing)}.")
    if found.reference.record.digest == record.digest:
        notes.append("This very record is in the library, so its match proves nothing.")
    return replace(found, at_known_speed=at_known_speed, notes=tuple(notes))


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
        record, by_condition, library.references[nearest], _limit(library, record, peers, nearest)
    )


def _limit(library: Library, record: Examined, among: Sequence[int], nearest: int) -> float:
    """Twice the usual distance between records of one condition, or most of the way to the next condition.

    Halves of one record show its noise, but not what changes from one day to the next. Repeats show that, and
    without them the gap to the next condition says how much of it a reference can bear.
    """
    references, between = [library.references[each] for each in among], library.distances(among)
    conditions = np.array([each.condition for each in references])
    same = conditions[:, None] == conditions
    # Noise falls as 1 / revolutions, so a record shorter than the references is allowed more.
    halves = [
        each.record.scatter * (1 + each.record.revolutions / record.revolutions) / 2 for each in references
    ]
    repeats = np.where(same & ~np.eye(len(same), dtype=bool), between, np.inf).min(axis=1)
    repeats = repeats[np.isfinite(repeats)]
    noise = float(np.median(halves))
    scatter = max(noise, float(np.median(repeats)) if len(repeats) else 0.0)
    gap = float(np.where(same, np.inf, between)[list(among).index(nearest)].min())
    real_change = noise / 2 + library.references[nearest].record.signature.distance_of(_REAL_CHANGE_DECIBELS)
    return max(_SCATTERS * scatter, min(_SHARE_OF_GAP * gap, real_change))
