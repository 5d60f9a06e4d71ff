"""A library, its accuracy, and the records diagnosed by it."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from maut_app.core.errors import StudyError, shorten
from maut_app.core.language import tr
from maut_app.evidence.gears.accuracy import Accuracy, assess
from maut_app.evidence.gears.diagnosis import Outcome, diagnose_files
from maut_app.evidence.gears.files import entries_of, records_in
from maut_app.evidence.gears.folders import sources_in
from maut_app.evidence.gears.library import Library, Source
from maut_app.evidence.gears.library_file import load_library
from maut_app.evidence.gears.setup import Setup
from maut_app.evidence.gears.simulation import write_example


@dataclass(frozen=True, eq=False)
class Case:
    library: Library = field(default_factory=Library)
    setup: Setup = field(default_factory=Setup)
    paths: tuple[Path, ...] = ()
    """They wait while there are no references."""
    outcomes: tuple[Outcome, ...] = ()
    accuracy: Accuracy = field(default_factory=lambda: assess(Library()))

    @classmethod
    def example(cls, folder: Path) -> "Case":
        library, records = write_example(folder)
        return cls(library, library.setup, tuple(records))

    def set_up(self, setup: Setup) -> "Case":
        return replace(self, setup=setup, library=self.library.by_method(setup.method))

    def opening(self, path: Path) -> "Case":
        library = load_library(path)
        return Case(library, library.setup, self._real().paths)

    def reading(self, folder: Path) -> "Case":
        """With the references in a folder of conditions."""
        case = self._real()
        return replace(case, library=case.library.reading(sources_in(folder, case.setup)))

    def with_references(self, condition: str, paths: Sequence[Path]) -> "Case":
        if not (name := shorten(condition, 200).strip()):
            raise StudyError(
                tr("First type the condition that these records show, such as Healthy. Then add them.")
            )
        case = self._real()
        return replace(case, library=case.library.reading([Source(name, path, case.setup) for path in paths]))

    def taking(self, paths: Sequence[Path]) -> "Case":
        """With these to diagnose. One that is here already is read again, since its file may have changed."""
        outcomes = tuple(each for each in self.outcomes if each.path not in paths)
        return replace(self, paths=tuple(dict.fromkeys((*self.paths, *paths))), outcomes=outcomes)

    def taking_folders(self, folders: Sequence[Path]) -> "Case":
        """A folder of records is a batch to diagnose, and a folder of folders holds references."""
        case = self
        for folder in folders:
            records = _only_records(folder)
            case = case.taking(records) if records else case.reading(folder)
        return case

    def taking_conditions(self, folders: Sequence[Path]) -> "Case":
        """A folder of records is one condition, and a folder of folders holds several."""
        case = self
        for folder in folders:
            records = _only_records(folder)
            case = case.with_references(folder.name, records) if records else case.reading(folder)
        return case

    def _real(self) -> "Case":
        """Real references replace the simulated example, and never mix with it."""
        if not self.library.simulated:
            return self
        return Case(setup=Setup() if self.setup == self.library.setup else self.setup)

    def worked(self, before: "Case | None" = None) -> "Case":
        """With its outcomes and accuracy. Those of `before` are kept where they still hold."""
        known: dict[Path, Outcome] = {}
        if before and before.library.references is self.library.references and before.setup == self.setup:
            known = {each.path: each for each in self.outcomes}
        accuracy = before.accuracy if before and before.library is self.library else assess(self.library)
        paths = self.paths if self.library.references else ()
        fresh = diagnose_files(self.library, [path for path in paths if path not in known], self.setup)
        known |= {each.path: each for each in fresh}
        return Case(self.library, self.setup, self.paths, tuple(known[path] for path in paths), accuracy)

    @property
    def fingerprint(self) -> str:
        """Of the samples, the references' conditions and the settings."""
        parts = [
            f"{each.condition} {each.record.digest} {each.record.setup.plain()}"
            for each in self.library.references
        ]
        parts += [each.diagnosis.record.digest for each in self.outcomes if each.diagnosis]
        return hashlib.sha256(ascii([*parts, self.setup.plain()]).encode()).hexdigest()


def _only_records(folder: Path) -> list[Path]:
    return [] if any(path.is_dir() for path in entries_of(folder)) else records_in(folder)
