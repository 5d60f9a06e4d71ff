"""How one person's answers in a copy of a study join those that the study has."""

import math
from collections.abc import Mapping
from itertools import count

from maut_app.core.attributes import Range
from maut_app.core.language import tr
from maut_app.core.numbers import plural
from maut_app.interview.record import Entry, InterviewRecord
from maut_app.study.schema import DecisionMaker, Preferences, Study

_LONGEST_STEM = 190
"""Of a name that gets a number, which must stay a valid name."""
_IDENTITY = ("topic", "setting", "left", "right", "answer", "revises")
_OWN_SETTINGS = {"weight": tr("the say"), "promethee_weights": tr("the PROMETHEE weights")}

Ranges = Mapping[str, Range]
Arrival = tuple[DecisionMaker, list[str]]
"""A person, and what happened to them."""


def arrive(study: Study, theirs: DecisionMaker, ranges: Ranges, copy: Study) -> Arrival:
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
        return theirs, [tr("Added {name}, with {answers}.", name=name, answers=_holding(theirs))]
    return theirs.edit(name=name), [
        tr(
            "{name} has different preferences there. Both sets are kept, and the copy's is now called "
            "“{new_name}”. If they are one person, remove one, or that person counts twice.",
            name=theirs.name,
            new_name=name,
        )
    ]


def _reconciled(ours: DecisionMaker, theirs: DecisionMaker, ranges: Ranges) -> Arrival | None:
    """None when each holds answers that the other lacks."""
    name, mine, other = ours.name, ours.interview, theirs.interview
    if _is_blank(theirs):
        return ours, []
    if mine and other and mine.log and (_continues(mine, other) or _continues(other, mine)):
        if (record := _joined(mine, other)) == mine:
            return ours, []
        gained = len(record.log) - len(mine.log)
        news = (
            plural(gained, "{n} more answer", "{n} more answers")
            if gained
            else tr("notes on the same answers")
        )
        return ours.edit(interview=record), [_updated(name, news)]
    if any(_holds(each, theirs, ranges) for each in (ours, *ours.earlier)):
        return ours, []
    if _is_blank(ours):
        return ours.edit(stated=theirs.stated, interview=other), [_updated(name, _holding(theirs))]
    if any(_holds(each, ours, ranges) for each in theirs.earlier):
        note = tr(
            "{name} started again there, with {answers}. The earlier ones stay in the file, unused.",
            name=name,
            answers=_holding(theirs),
        )
        return ours.starting_over(theirs.stated, other), [note]
    return None


def _updated(name: str, answers: str) -> str:
    return tr("Updated {name} with {answers}.", name=name, answers=answers)


def _with_the_rest(person: DecisionMaker, theirs: DecisionMaker, ranges: Ranges, notes: list[str]) -> Arrival:
    """What the copy has set aside, and the person's own settings."""
    held = (person, *person.earlier)
    if unseen := [each for each in theirs.earlier if not any(_holds(own, each, ranges) for own in held)]:
        person = person.edit(earlier=(*person.earlier, *unseen))
        notes = notes or [
            tr("Kept the preferences that {name} set aside there. They are not used.", name=person.name)
        ]
    for key, setting in _OWN_SETTINGS.items():
        if (value := getattr(theirs, key)) is None or value == getattr(person, key):
            continue
        if getattr(person, key) is None:
            person = person.edit(**{key: value})
            notes = [*notes, tr("Took {setting} of {name} from it.", setting=setting, name=person.name)]
        else:
            notes = [
                *notes,
                tr(
                    "It differs in {setting} of {name}. This study keeps its own.",
                    setting=setting,
                    name=person.name,
                ),
            ]
    return person, notes


def _is_blank(preferences: Preferences) -> bool:
    return not (preferences.stated or (preferences.interview and preferences.interview.log))


def _holding(preferences: Preferences) -> str:
    if preferences.interview and preferences.interview.log:
        return plural(len(preferences.interview.log), "{n} answer", "{n} answers")
    return tr("stated preferences") if preferences.stated else tr("no answers yet")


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
