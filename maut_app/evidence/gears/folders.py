"""References laid out in folders."""

import re
from pathlib import Path

from maut_app.core.errors import StudyError, shorten
from maut_app.core.language import tr
from maut_app.evidence.gears.files import entries_of, records_in
from maut_app.evidence.gears.library import Source
from maut_app.evidence.gears.setup import Setup

_SPEED = re.compile(
    r"[ _,-]*([1-9]\d{0,2}(?:[., ]\d{3})|[1-9]\d{0,5})(?:[.,](\d\d?))?[ _]?rpm[ _,-]*", re.IGNORECASE
)


def sources_in(folder: Path, setup: Setup) -> list[Source]:
    """One folder a condition. A folder inside that names a load, a speed in rpm, or both."""
    sources = []
    for condition in filter(Path.is_dir, entries_of(folder)):
        found = [Source(_name(condition), path, setup) for path in records_in(condition)]
        for inner in filter(Path.is_dir, entries_of(condition)):
            found += [Source(_name(condition), path, _running(inner, setup)) for path in records_in(inner)]
        if not found:
            raise StudyError(
                tr("This condition's folder holds no records. Add one, or remove the folder."), str(condition)
            )
        sources += found
    if not sources:
        message = tr(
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
