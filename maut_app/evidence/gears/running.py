"""Which references ran at a record's own speed and load."""

from maut_app.core.errors import shorten, suggest
from maut_app.core.language import tr
from maut_app.core.numbers import decade, fixed, significant
from maut_app.evidence.gears.examination import Examined, same_speed
from maut_app.evidence.gears.library import Library
from maut_app.evidence.gears.setup import SetupError
from maut_app.evidence.gears.tones import speed_by_tones
from maut_app.evidence.records import folded


def references_for(library: Library, record: Examined) -> tuple[list[int], str]:
    """The references to compare it with, and why their speed is not its own, if it is not."""
    load = _load_of(library, record)
    among = library.alike(record, load)
    at_load = [
        each.record for each in library.references if not load or folded(each.record.load) == folded(load)
    ]
    closest = min(at_load, key=lambda each: abs(each.rpm - record.rpm))
    if among and record.setup.tach_column:
        return among, ""
    compared = among or library.alike(closest, load)
    others = [library.references[each].record for each in compared]
    known = [(each.tones, each.rpm) for each in others if each.tones is not None]
    heard = None if record.tones is None else speed_by_tones(record.tones, known)
    return compared, _speed_in_doubt(record, closest.rpm, heard, found=bool(among))


def _load_of(library: Library, record: Examined) -> str | None:
    loads = {folded(each.record.load): each.record.load for each in library.references}
    load = record.setup.load if any(loads) else None
    if load and folded(load) not in loads:
        cure = suggest(load, filter(None, loads.values()))
        raise SetupError(
            "load",
            tr(
                'The library has no references at the load "{load}". {suggestion}',
                load=shorten(load),
                suggestion=cure,
            ),
        )
    return load


def _speed_in_doubt(record: Examined, closest: float, heard: float | None, *, found: bool) -> str:
    """`heard` is the speed that its tones show. `found` says that references lie at its supposed speed."""
    measured = bool(record.setup.tach_column)
    supposed = record.rpm if measured else record.setup.rpm or record.rpm
    own, theirs = significant(supposed), significant(closest)
    if heard and not same_speed(heard, supposed):
        if not same_speed(heard, closest):
            about = fixed(heard, 1 - decade(heard))
            return tr(
                "It seems to be from another speed, about {about} rpm: its spectrum fits that of the "
                "references at {theirs} rpm only when stretched. Check the speed and the sample rate, and "
                "record again as for the references.",
                about=about,
                theirs=theirs,
            )
        if measured:
            return tr(
                "The tachometer gives {own} rpm, but the spectrum fits that of the references at {theirs} "
                "rpm. Check the pulses a revolution.",
                own=own,
                theirs=theirs,
            )
        return tr(
            "Its speed is stated as {own} rpm, but the spectrum fits that of the references at {theirs} "
            "rpm. Correct the stated speed.",
            own=own,
            theirs=theirs,
        )
    if found:
        return ""
    return tr(
        "It was taken at another speed, {own} rpm; the closest references are at {theirs} rpm. Record "
        "again at their speed, or add references for this one.",
        own=own,
        theirs=theirs,
    )
