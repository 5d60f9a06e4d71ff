"""Reference records of named conditions, by speed and load."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from maut_app.core.arrays import Floats
from maut_app.core.errors import StudyError, shorten, suggest
from maut_app.core.language import tr
from maut_app.core.numbers import fixed, plural, significant
from maut_app.core.progress import checkpoint
from maut_app.evidence.gears.examination import Examined, examine_file, same_speed
from maut_app.evidence.gears.setup import METHODS, Method, Setup, SetupError, same_rate
from maut_app.evidence.records import folded

MOST_REFERENCES = 1000

_HEALTHY = frozenset(  # untranslated
    map(
        folded,
        [
            "healthy",
            "good",
            "normal",
            "ok",
            "baseline",
            "new",
            "sound",
            "intact",
            "no fault",
            "saudável",
            "saudavel",
            "bom",
            "boa",
            "novo",
            "nova",
            "sem defeito",
            "sem falha",
        ],
    )
)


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
        """What several references have in common is said once."""
        names: dict[str, list[str]] = {}
        for each in self.references:
            for note in each.record.notes:
                names.setdefault(note, []).append(each.record.name)
        return [
            tr("Reference {name}: {note}", name=first, note=note)
            if not others
            else plural(
                len(others),
                "Reference {name} and {n} other: {note}",
                "Reference {name} and {n} others: {note}",
                name=first,
                note=note,
            )
            for note, (first, *others) in names.items()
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
            message = tr(
                "Its sample rate is {own} Hz and the references' is {theirs} Hz, so their signatures do "
                "not compare. Record again at the references' rate.",
                own=significant(record.rate),
                theirs=significant(known.rate),
            )
            raise SetupError("rate", message, record.source)
        if channels != known_channels:
            message = plural(
                channels,
                "It has {n} vibration channel and the references have {theirs}. Use the same sensors, in "
                "the same order.",
                "It has {n} vibration channels and the references have {theirs}. Use the same sensors, in "
                "the same order.",
                theirs=known_channels,
            )
            raise SetupError("channels", message, record.source)
        if record.setup.method != known.setup.method:
            message = tr(
                'The library was made by the method "{name}". Choose that.',
                name=METHODS.of[known.setup.method],
            )
            raise SetupError("method", message, record.source)

    def adding(self, reference: Reference) -> "Library":
        self.check_comparable(record := reference.record)
        if twin := next((each for each in self.references if each.record.digest == record.digest), None):
            message = tr(
                'The library has these samples already, as {name} under "{condition}". Leave one copy out.',
                name=shorten(twin.record.name),
                condition=shorten(twin.condition),
            )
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
                tr(
                    "A library holds at most {most} records. Keep a few of each condition.",
                    most=fixed(MOST_REFERENCES),
                )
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
                tr(
                    'The library has no condition "{condition}". {suggestion}',
                    condition=shorten(condition),
                    suggestion=suggest(condition, self.conditions),
                )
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
            message = tr(
                "Changing the method needs this reference's file, which is gone. Keep the library's method."
            )
            raise SetupError("method", message, str(lost))
        return replace(self, references=()).reading(sources)
