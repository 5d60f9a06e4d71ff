"""Reference records of named conditions, by speed and load."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from maut_app.core.arrays import Floats
from maut_app.core.errors import StudyError, shorten, suggest
from maut_app.core.numbers import counted, significant
from maut_app.core.progress import checkpoint
from maut_app.evidence.gears.examination import Examined, examine_file, same_speed
from maut_app.evidence.gears.files import entries_of, records_in
from maut_app.evidence.gears.setup import METHODS, Method, Setup, SetupError, same_rate
from maut_app.evidence.records import folded

MOST_REFERENCES = 1000

_SPEED = re.compile(
    r"[ _,-]*([1-9]\d{0,2}(?:[., ]\d{3})|[1-9]\d{0,5})(?:[.,](\d\d?))?[ _]?rpm[ _,-]*", re.IGNORECASE
)
_HEALTHY = frozenset({"healthy", "good", "normal", "ok", "baseline", "new", "sound", "intact", "no fault"})


@dataclass(frozen=True, eq=False)
class Reference:
    condition: str
    record: Examined


@dataclass(frozen=True)
class Source:
    """A reference that is yet to be read."""

    condition: str
    path: Path
    setup: Setup


@dataclass(frozen=True, eq=False)
class Library:
    references: tuple[Reference, ...] = ()
    healthy: str | None = None
    """The condition that means no fault."""
    simulated: bool = False

    @cached_property
    def conditions(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(each.condition for each in self.references))

    @property
    def setup(self) -> Setup:
        """Its latest reference's, which new records are likely to share, less a speed or load that varies."""
        setups = [each.record.setup for each in self.references] or [Setup()]
        varying = [name for name in ("rpm", "load") if len({getattr(each, name) for each in setups}) > 1]
        return setups[-1].edit(**dict.fromkeys(varying))

    @property
    def notes(self) -> list[str]:
        return [
            f"Reference {each.record.name}: {note}" for each in self.references for note in each.record.notes
        ]

    def alike(self, record: Examined, load: str | None) -> list[int]:
        """The references at the record's speed and at `load`; None is any load."""
        return [
            index
            for index, each in enumerate(self.references)
            if same_speed(each.record.rpm, record.rpm)
            and (load is None or folded(load) == folded(each.record.load))
        ]

    @cached_property
    def _distances(self) -> Floats:
        return np.where(np.eye(len(self.references)), 0.0, np.nan)

    def distances(self, indices: Sequence[int]) -> Floats:
        """Between these references. Each pair is worked out once."""
        grid = np.ix_(indices, indices)
        for row, column in np.argwhere(np.triu(np.isnan(self._distances[grid]))).tolist():
            checkpoint()
            one, other = indices[row], indices[column]
            distance = self.references[one].record.signature.distance(self.references[other].record.signature)
            self._distances[[one, other], [other, one]] = distance
        return self._distances[grid]

    def check_comparable(self, record: Examined) -> None:
        if not self.references:
            return
        known = self.references[0].record
        channels, known_channels = len(record.signature.logs), len(known.signature.logs)
        if not same_rate(record.rate, known.rate):
            field, message = (
                "rate",
                (
                    f"Its sample rate is {significant(record.rate)} Hz and the references' is "
                    f"{significant(known.rate)} Hz, so their signatures do not compare. Record again at the "
                    "references' rate."
                ),
            )
        elif channels != known_channels:
            field, message = (
                "channels",
                (
                    f"It has {counted(channels, 'vibration channel')} and the references have "
                    f"{known_channels}. Use the same sensors, in the same order."
                ),
            )
        elif record.setup.method != known.setup.method:
            name = METHODS[known.setup.method]
            field, message = "method", f'The library was made by the method "{name}". Choose that.'
        else:
            return
        raise SetupError(field, message, record.source)

    def adding(self, reference: Reference) -> "Library":
        self.check_comparable(record := reference.record)
        if twin := next((each for each in self.references if each.record.digest == record.digest), None):
            known = f'{shorten(twin.record.name)} under "{shorten(twin.condition)}"'
            message = f"The library has these samples already, as {known}. Leave one copy out."
            raise StudyError(message, record.source)
        name = next(
            (each for each in self.conditions if folded(each) == folded(reference.condition)),
            reference.condition,
        )
        healthy = self.healthy or (name if folded(name) in _HEALTHY else None)
        return replace(self, references=(*self.references, Reference(name, record)), healthy=healthy)

    def reading(self, sources: Sequence[Source]) -> "Library":
        """With these added. One bad file refuses them all, since a gap would mislead every verdict."""
        if len(self.references) + len(sources) > MOST_REFERENCES:
            raise StudyError(
                f"A library holds at most {MOST_REFERENCES:,} records. Keep a few of each condition."
            )
        library = self
        for done, source in enumerate(sources):
            checkpoint(done / len(sources))
            library = library.adding(Reference(source.condition, examine_file(source.path, source.setup)[0]))
        return library

    def with_healthy(self, condition: str | None) -> "Library":
        known = {folded(each): each for each in self.conditions}
        if condition and folded(condition) not in known:
            raise StudyError(
                f'The library has no condition "{shorten(condition)}". {suggest(condition, self.conditions)}'
            )
        return replace(self, healthy=known[folded(condition)] if condition else None)

    def without(self, gone: Sequence[Reference]) -> "Library":
        kept = tuple(each for each in self.references if each not in gone)
        healthy = self.healthy if any(each.condition == self.healthy for each in kept) else None
        return Library(kept, healthy, self.simulated and bool(kept))

    def by_method(self, method: Method) -> "Library":
        """Another method needs the references' own files again."""
        if not self.references or method == self.setup.method:
            return self
        sources = [
            Source(each.condition, Path(each.record.source), each.record.setup.edit(method=method))
            for each in self.references
        ]
        if lost := next((each.path for each in sources if not each.path.is_file()), None):
            message = (
                "Changing the method needs this reference's file, which is gone. Keep the library's method."
            )
            raise SetupError("method", message, str(lost))
        return replace(self, references=()).reading(sources)


def sources_in(folder: Path, setup: Setup) -> list[Source]:
    """One folder a condition. A folder inside that names a load, a speed in rpm, or both."""
    sources = []
    for condition in filter(Path.is_dir, entries_of(folder)):
        found = [Source(_name(condition), path, setup) for path in records_in(condition)]
        for inner in filter(Path.is_dir, entries_of(condition)):
            found += [Source(_name(condition), path, _running(inner, setup)) for path in records_in(inner)]
        if not found:
            raise StudyError(
                "This condition's folder holds no records. Add one, or remove the folder.", str(condition)
            )
        sources += found
    if not sources:
        message = (
            "There are no folders in it. Make one for each condition, such as Healthy, and put its records "
            "there."
        )
        raise StudyError(message, str(folder))
    return sources


def _running(folder: Path, setup: Setup) -> Setup:
    if not (speed := _SPEED.search(name := _name(folder))):
        return setup.edit(load=name)
    rpm = float(re.sub(r"\D", "", speed[1]) + "." + (speed[2] or ""))
    return setup.edit(rpm=rpm, load=_SPEED.sub(" ", name).strip() or setup.load)


def _name(folder: Path) -> str:
    return shorten(folder.name, 200).strip() or "?"
