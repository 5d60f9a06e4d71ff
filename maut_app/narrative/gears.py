"""A gear diagnosis and its library, in words and tables."""

from collections import Counter
from collections.abc import Sequence

from maut_app.core.numbers import counted, decade, fixed, percent, significant
from maut_app.evidence.gears.accuracy import CONFIDENCE, Accuracy, Share
from maut_app.evidence.gears.diagnosis import LEAD, Diagnosis, Outcome
from maut_app.evidence.gears.library import Library
from maut_app.evidence.gears.setup import METHODS
from maut_app.narrative.table import Cell, Column, Table

TITLE = "Gear diagnosis"
SIMULATED = "The references come from a simulated gearbox. They say nothing about a real one."
CONFUSION_TITLE = "Known condition (rows) against verdict (columns)"
SIGNATURES = (
    "A signature is the vibration's strength at each frequency and shaft angle, averaged over all "
    "revolutions. Orange is louder than the reference's usual level and blue is quieter. An upright stripe "
    "is a knock once a revolution."
)
METHOD = (
    "Each record's Morlet wavelet transform is averaged over its revolutions, after Ferreira (2008). The "
    "distance is the mean squared difference between two such signatures. A record matches its nearest "
    f"reference if it is within the limit, and the next condition is at least {percent(LEAD)} further. The "
    "limit comes from the library: from how much records of one condition differ, and from how far apart "
    "its conditions lie."
)

_NOT_NAMED = {"too_close": "Too close to call", "no_match": "Matches no reference"}


def distance_in_words(distance: float) -> str:
    return fixed(distance, max(2 - decade(distance), 0))


def verdict_name(found: Diagnosis) -> str:
    return found.condition or _NOT_NAMED[found.verdict]


def headline(found: Diagnosis) -> str:
    if found.verdict == "too_close":
        return f"{verdict_name(found)}: {found.nearest} or {found.runner_up}"
    return f"Matches “{found.condition}”" if found.condition else verdict_name(found)


def reasons(found: Diagnosis) -> str:
    if not found.at_known_speed:
        return "References hold only for their own speed, so these distances mean little."
    distance, limit = distance_in_words(found.distance), distance_in_words(found.limit)
    if found.verdict == "no_match":
        running = "load" if found.record.setup.tach_column else "speed or load"
        return (
            f"The nearest is {found.nearest}, but its distance of {distance} is beyond the limit of "
            f"{limit}. This may be a fault that the library lacks, another {running}, or a moved sensor. "
            "Look at the gearbox."
        )
    within = f"Its distance to {found.nearest} is {distance}, within the limit of {limit}."
    if found.runner_up is None:
        return f"{within} There is no other condition to compare it with."
    following = distance_in_words(found.distances[found.runner_up])
    if found.verdict == "too_close":
        return f"{within} But {found.runner_up} is about as near, at {following}. Take a longer record."
    return f"{within} The next is {found.runner_up}, at {following}."


def batch_in_words(outcomes: Sequence[Outcome]) -> str:
    counts = Counter(each.diagnosis.verdict if each.diagnosis else "" for each in outcomes)
    kinds = {
        "match": "named",
        "too_close": "too close to call",
        "no_match": "matching no reference",
        "": "not diagnosed",
    }
    found = ", ".join(f"{fixed(counts[kind])} {words}" for kind, words in kinds.items() if counts[kind])
    return f"{counted(len(outcomes), 'record')}: {found}"


def verdicts_table(outcomes: Sequence[Outcome], *, brief: bool = False) -> Table:
    def row(outcome: Outcome) -> list[Cell | str]:
        if not (found := outcome.diagnosis):
            return [outcome.path.name, "Not diagnosed", "", "", "", ""]
        numbers = [Cell(distance_in_words(each), each) for each in (found.distance, found.limit)]
        return [outcome.path.name, verdict_name(found), found.nearest, *numbers, _speed(found.record.rpm)]

    numeric = [Column(heading, numeric=True) for heading in ("Distance", "Limit", "Speed (rpm)")]
    columns: list[Column | str] = ["Record", "Verdict", "Nearest", *numeric]
    rows = list(map(row, outcomes))
    # In a narrow list, it is the end of a long file name that may be cut off.
    return Table.of(columns[1::-1], [each[1::-1] for each in rows]) if brief else Table.of(columns, rows)


def references_table(library: Library) -> Table:
    rows: list[list[Cell | str]] = [
        [
            each.condition,
            each.record.name,
            each.record.load or "–",
            _speed(each.record.rpm),
            _count(each.record.revolutions),
        ]
        for each in library.references
    ]
    return Table.of(
        ["Condition", "Record", "Load", Column("Speed (rpm)", True), Column("Revolutions", True)], rows
    )


def library_in_words(library: Library) -> str:
    record = library.references[0].record
    return (
        f"{counted(len(library.references), 'reference record')} of "
        f"{counted(len(library.conditions), 'condition')}, on "
        f"{counted(len(record.signature.logs), 'channel')} at {significant(record.rate)} Hz. Method: "
        f"{METHODS[record.setup.method]}."
    )


def accuracy_in_words(accuracy: Accuracy) -> str:
    if not accuracy.trials:
        return (
            "The library's accuracy is not known. To measure it, give it two or more conditions with two "
            "or more records each, at one speed and load."
        )
    named, untried = accuracy.named_right, len(accuracy.library.references) - len(accuracy.trials)
    return (
        f"With each reference left out in turn, the library names {_share(named)} rightly, and the nearest "
        f"condition is right for {fixed(accuracy.nearest_right.count)}. Records taken on another day may do "
        "worse."
    ) + (f" Not tried, for want of a repeat: {counted(untried, 'reference')}." if untried else "")


def detection_in_words(accuracy: Accuracy, fault: str | None = None) -> str:
    if not (found := accuracy.detection(fault)):
        return ""
    alarms = accuracy.false_alarms
    return f"It raises the alarm for {_share(found)} of the records of {fault or 'a fault'}" + (
        f", and falsely for {alarms.count} of {alarms.total} of {accuracy.library.healthy}."
        if alarms
        else "."
    )


def confusion_table(accuracy: Accuracy) -> Table:
    named = {each.diagnosis.condition for each in accuracy.trials} | set(accuracy.tried)
    answers = [(name, "match") for name in accuracy.library.conditions if name in named]
    answers += [(name, verdict) for verdict, name in _NOT_NAMED.items()]
    counts = Counter(
        (each.truth, verdict_name(each.diagnosis), str(each.diagnosis.verdict)) for each in accuracy.trials
    )
    rows: list[list[Cell | str]] = [
        [truth, *(_count(counts[truth, *answer]) for answer in answers)] for truth in accuracy.tried
    ]
    return Table.of(["Known to be", *(Column(name, numeric=True) for name, _ in answers)], rows)


def _share(share: Share) -> str:
    low, high = (percent(each, 0) for each in share.interval)
    interval = f"{percent(CONFIDENCE)} interval {low} to {high}"
    return f"{fixed(share.count)} of {fixed(share.total)} ({percent(share.value, 0)}; {interval})"


def _speed(rpm: float) -> Cell:
    return Cell(significant(rpm), rpm)


def _count(count: int) -> Cell:
    return Cell(fixed(count) if count else "·", count)
