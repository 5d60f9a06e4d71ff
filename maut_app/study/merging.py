"""Bringing together the answers that people gave in separate copies of one study."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count, islice
from pathlib import Path
from typing import Any

from maut_app.core.attributes import Range
from maut_app.core.errors import Place, Problem, StudyError, shorten
from maut_app.core.numbers import counted, listed
from maut_app.core.progress import checkpoint
from maut_app.interview.record import Entry, InterviewRecord
from maut_app.study.file import load, save
from maut_app.study.schema import DecisionMaker, Preferences, Study
from maut_app.study.solving import space_of

_MUST_MATCH = ("units", "model")
_MOST_DIFFERENCES = 6
_LONGEST_STEM = 190
"""Of a name that gets a number, which must stay a valid name."""
_IDENTITY = ("topic", "setting", "left", "right", "answer", "revises")
_OWN_SETTINGS = {"weight": "say", "promethee_weights": "PROMETHEE weights"}
_SETTINGS = {"promethee": "PROMETHEE settings"}

Ranges = Mapping[str, Range]


@dataclass(frozen=True)
class Merged:
    study: Study
    """The very same object when the copies hold nothing new."""
    notes: tuple[str, ...]
    """What happened, a sentence at a time."""


def merge_files(study: Study, paths: Sequence[Path]) -> Merged:
    """All of the copies or none: the error names every file that cannot be merged."""
    notes: list[str] = []
    refusals: list[Problem] = []
    names = [path.name for path in paths]
    for position, path in enumerate(paths):
        checkpoint(position / len(paths))
        source = path.name if names.count(path.name) == 1 else str(path)
        try:
            merged = merge(study, load(path))
        except StudyError as error:
            refusals.append(Problem((), str(error.in_file(source))))
        else:
            study = merged.study
            notes += [f"{source}: {note}" for note in merged.notes]
    if refusals:
        raise StudyError(refusals)
    return Merged(study, tuple(notes))


def merge_to_file(path: Path, copies: Sequence[Path], output: Path) -> Merged:
    """`output` may be `path`, but no file whose answers the result lacks. Writing may raise `OSError`."""
    merged = merge_files(load(path), copies)
    if output.is_file() and not output.samefile(path):
        if any(output.samefile(copy) for copy in copies):
            raise StudyError("This is one of the copies. Give the result another name.", str(output))
        if not _may_replace(output, merged.study):
            raise StudyError(
                "This file is another study, and would be lost. Choose another name.", str(output)
            )
    save(merged.study, output)
    return merged


def _may_replace(path: Path, study: Study) -> bool:
    try:
        old = load(path)
    except StudyError:
        return True
    same_but_for_people = all(getattr(study, key) == value for key, value in old if key != "decision_makers")
    return same_but_for_people and merge(study, old).study is study


def merge(study: Study, copy: Study) -> Merged:
    """`study` with the people and answers of `copy`. In everything else, `study` has the last word."""
    _check_same_problem(study, copy)
    ranges, notes = space_of(study).ranges, []
    for person in copy.decision_makers:
        arrival, said = _arrive(study, person, ranges, copy)
        if arrival != study.person(arrival.name):
            study = study.with_person(arrival)
        notes += said
    if copy.promethee and not study.promethee:
        study = study.edit(promethee=copy.promethee)
        notes.append("Took its PROMETHEE settings, since this study had none.")
    if others := [
        _SETTINGS.get(key, key.replace("_", " "))
        for key, value in copy
        if key not in (*_MUST_MATCH, "decision_makers") and value and value != getattr(study, key)
    ]:
        notes.append(f"It differs in its {listed(others)}. This study keeps its own.")
    return Merged(study, tuple(notes) or ("Nothing new: this study has all of its answers already.",))


def _check_same_problem(study: Study, copy: Study) -> None:
    problems: list[Problem] = []
    for key in _MUST_MATCH:
        if (ours := getattr(study, key)) != (theirs := getattr(copy, key)):
            problems += islice(_differences(ours.plain(), theirs.plain(), (key,)), _MOST_DIFFERENCES + 1)
    if problems:
        parts = listed(list(dict.fromkeys(str(each.place[0]) for each in problems)))
        more = " These are only the first differences." if len(problems) > _MOST_DIFFERENCES else ""
        why = f"It differs from this study in its {parts}, so its answers are about another decision."
        cure = f"Make the two match and merge again, or ask again in a fresh copy.{more}"
        raise StudyError([Problem((), why), *problems[:_MOST_DIFFERENCES], Problem((), cure)])


def _differences(ours: Any, theirs: Any, place: Place) -> Iterator[Problem]:
    if isinstance(ours, dict) and isinstance(theirs, dict):
        # Blocks of different kinds differ in every field, and only the kind is worth telling.
        tags = [key for key in ("kind", "distribution") if ours.get(key) != theirs.get(key)]
        for key in tags or ours | theirs:
            yield from _differences(ours.get(key), theirs.get(key), (*place, key))
    elif isinstance(ours, list) and isinstance(theirs, list) and len(ours) == len(theirs):
        for position, pair in enumerate(zip(ours, theirs, strict=True)):
            yield from _differences(pair[0], pair[1], (*place, position))
    elif ours != theirs:
        yield Problem(place, f"Is {_quoted(theirs)} in the copy, and {_quoted(ours)} in this study.")


def _quoted(value: object) -> str:
    match value:
        case None:
            return "not given"
        case list():
            return f"a list of {len(value):,}"
        case str():
            return f'"{shorten(value, 40)}"'
    return shorten(str(value).removesuffix(".0"))


def _arrive(
    study: Study, theirs: DecisionMaker, ranges: Ranges, copy: Study
) -> tuple[DecisionMaker, list[str]]:
    """The person as the study should hold them. An earlier merge may have put them under a numbered name."""
    for number in count(1):
        name = theirs.name if number == 1 else f"{theirs.name[:_LONGEST_STEM]} ({number})"
        if number > 1 and copy.person(name):
            continue
        if (ours := study.person(name)) is None:
            break
        if joined := _reconciled(ours, theirs, ranges):
            return _with_the_rest(joined[0], theirs, ranges, joined[1])
    if name == theirs.name:
        return theirs, [f"Added {name}, with {_holding(theirs)}."]
    return theirs.edit(name=name), [
        f"{theirs.name} has different preferences there. Both sets are kept, and the copy's is now called "
        f"“{name}”. If they are one person, remove one, or that person counts twice."
    ]


def _reconciled(
    ours: DecisionMaker, theirs: DecisionMaker, ranges: Ranges
) -> tuple[DecisionMaker, list[str]] | None:
    """None when each holds answers that the other lacks."""
    name, mine, other = ours.name, ours.interview, theirs.interview
    if _is_blank(theirs):
        return ours, []
    if mine and other and mine.log and (_continues(mine, other) or _continues(other, mine)):
        record = _joined(mine, other)
        gained = len(record.log) - len(mine.log)
        news = counted(gained, "more answer") if gained else "notes on the same answers"
        return ours.edit(interview=record), [f"Updated {name} with {news}."] if record != mine else []
    if any(_holds(each, theirs, ranges) for each in (ours, *ours.earlier)):
        return ours, []
    if _is_blank(ours):
        person = ours.edit(stated=theirs.stated, interview=other)
        return person, [f"Updated {name} with {_holding(theirs)}."]
    if any(_holds(each, ours, ranges) for each in theirs.earlier):
        note = (
            f"{name} started again there, with {_holding(theirs)}. The earlier ones stay in the file, unused."
        )
        return ours.starting_over(theirs.stated, other), [note]
    return None


def _with_the_rest(
    person: DecisionMaker, theirs: DecisionMaker, ranges: Ranges, notes: list[str]
) -> tuple[DecisionMaker, list[str]]:
    """What the copy has set aside, and the person's own settings."""
    held = (person, *person.earlier)
    if unseen := [each for each in theirs.earlier if not any(_holds(own, each, ranges) for own in held)]:
        person = person.edit(earlier=(*person.earlier, *unseen))
        notes = notes or [f"Kept the preferences that {person.name} set aside there. They are not used."]
    for key, words in _OWN_SETTINGS.items():
        if (value := getattr(theirs, key)) is None or value == getattr(person, key):
            continue
        if getattr(person, key) is None:
            person = person.edit(**{key: value})
            notes = [*notes, f"Took the {words} of {person.name} from it."]
        else:
            notes = [*notes, f"It differs in the {words} of {person.name}. This study keeps its own."]
    return person, notes


def _is_blank(preferences: Preferences) -> bool:
    return not (preferences.stated or (preferences.interview and preferences.interview.log))


def _holding(preferences: Preferences) -> str:
    if preferences.interview and preferences.interview.log:
        return counted(len(preferences.interview.log), "answer")
    return "stated preferences" if preferences.stated else "no answers yet"


def _holds(whole: Preferences, part: Preferences, ranges: Ranges) -> bool:
    """Whether `whole` has everything that `part` says."""
    if whole.stated and part.stated:
        # The window writes the present ranges in, to last digits that may vary between computers.
        one, other = whole.stated.ranges_given(ranges), part.stated.ranges_given(ranges)
        return (
            whole.stated.edit(ranges=None) == part.stated.edit(ranges=None)
            and one.keys() == other.keys()
            and all(_same_range(one[name], other[name]) for name in one)
        )
    if whole.interview and part.interview:
        longer, shorter = whole.interview, part.interview
        return _continues(longer, shorter) and _joined(longer, shorter) == longer
    return _is_blank(part)


def _same_range(one: Range, other: Range) -> bool:
    return all(math.isclose(a, b, abs_tol=1e-5 * one.span) for (_, a), (_, b) in zip(one, other, strict=True))


def _continues(longer: InterviewRecord, shorter: InterviewRecord) -> bool:
    return (
        longer.ranges == shorter.ranges
        and len(longer.log) >= len(shorter.log)
        and all(map(_same_answer, longer.log, shorter.log))
    )


def _same_answer(one: Entry, other: Entry) -> bool:
    """Equal answers at different times are two sittings, and may be two people under one role."""
    same_time = one.at == other.at or not (one.at and other.at)
    return same_time and all(getattr(one, key) == getattr(other, key) for key in _IDENTITY)


def _joined(ours: InterviewRecord, theirs: InterviewRecord) -> InterviewRecord:
    """The longer log, with the notes and the kept contradictions of both."""
    longer, shorter = (theirs, ours) if len(theirs.log) > len(ours.log) else (ours, theirs)
    shared = tuple(map(_annotated, longer.log, shorter.log))
    kept = tuple(dict.fromkeys((*longer.kept, *shorter.kept)))
    return longer.edit(log=shared + longer.log[len(shared) :], kept=kept)


def _annotated(entry: Entry, other: Entry) -> Entry:
    own, more = entry.note or "", other.note or ""
    note = entry.note if more in own else more if own in more else f"{own}\n{more}"
    return entry.edit(note=note, at=entry.at or other.at)
