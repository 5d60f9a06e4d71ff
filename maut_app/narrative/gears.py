"""A gear diagnosis and its library, in words and tables."""

from collections import Counter
from collections.abc import Iterator, Sequence

from maut_app.core.language import tr, tr_in
from maut_app.core.numbers import decade, fixed, percent, plural, significant
from maut_app.evidence.gears.accuracy import CONFIDENCE, Accuracy, Share
from maut_app.evidence.gears.diagnosis import LEAD, Diagnosis, Outcome
from maut_app.evidence.gears.library import Library
from maut_app.evidence.gears.limit import FACTORS
from maut_app.evidence.gears.setup import METHODS
from maut_app.narrative.table import Cell, Column, Table

TITLE = tr("Gear diagnosis")
SIMULATED = tr("The references come from a simulated gearbox. They say nothing about a real one.")
CONFUSION_TITLE = tr("Known condition (rows) against verdict (columns)")
SIGNATURES = tr(
    "A signature is the vibration's strength at each frequency and shaft angle, averaged over all "
    "revolutions. Orange is louder than the reference's usual level and blue is quieter. An upright stripe "
    "is a knock once a revolution."
)
METHOD = tr(
    "Each record's Morlet wavelet transform is averaged over its revolutions, after Ferreira (2008). The "
    "distance is the mean squared difference between two such signatures. A record matches its nearest "
    "reference if it is within the limit, and the next condition is at least {lead} further. The limit "
    "allows for the reference's noise and for {drift} dB of drift between runs, and grows with how much "
    "the library's repeats differ and how far apart its conditions lie.",
    lead=percent(LEAD),
    drift=significant(FACTORS.drift),
)

_NOT_NAMED = {"too_close": tr("Too close to call"), "no_match": tr("Matches no reference")}


def distance_in_words(distance: float) -> str:
    return fixed(distance, max(2 - decade(distance), 0))


def verdict_name(found: Diagnosis) -> str:
    return found.condition or _NOT_NAMED[found.verdict]


def headline(found: Diagnosis) -> str:
    if not found.at_known_speed:
        return tr("Matches no reference: check the speed")
    if found.verdict == "too_close":
        return tr("Too close to call: {nearest} or {next}", nearest=found.nearest, next=found.runner_up)
    return tr("Matches “{condition}”", condition=found.condition) if found.condition else verdict_name(found)


def reasons(found: Diagnosis) -> str:
    return " ".join(_reasons(found))


def _reasons(found: Diagnosis) -> Iterator[str]:
    if not found.at_known_speed:
        yield tr("References hold only for their own speed, so these distances mean little.")
        return
    nearest, distance, limit = (
        found.nearest,
        distance_in_words(found.distance),
        distance_in_words(found.limit),
    )
    if found.verdict == "no_match":
        yield tr(
            "The nearest is {nearest}, but its distance of {distance} is beyond the limit of {limit}.",
            nearest=nearest,
            distance=distance,
            limit=limit,
        )
        if found.record.setup.tach_column:
            yield tr("This may be a fault that the library lacks, another load, or a moved sensor.")
        else:
            yield tr("This may be a fault that the library lacks, another speed or load, or a moved sensor.")
        yield tr("Look at the gearbox.")
        return
    yield tr(
        "Its distance to {nearest} is {distance}, within the limit of {limit}.",
        nearest=nearest,
        distance=distance,
        limit=limit,
    )
    if (rival := found.runner_up) is None:
        yield tr("There is no other condition to compare it with.")
        return
    further = distance_in_words(found.distances[rival])
    if found.verdict == "too_close":
        yield tr(
            "But {next} is about as near, at {distance}. Take a longer record.", next=rival, distance=further
        )
    else:
        yield tr("The next is {next}, at {distance}.", next=rival, distance=further)


def batch_in_words(outcomes: Sequence[Outcome]) -> str:
    counts = Counter(each.diagnosis.verdict if each.diagnosis else "" for each in outcomes)
    kinds = {
        "match": plural(counts["match"], "{n} named", "{n} named"),
        "too_close": tr("{count} too close to call", count=fixed(counts["too_close"])),
        "no_match": tr("{count} matching no reference", count=fixed(counts["no_match"])),
        "": tr("{count} not diagnosed", count=fixed(counts[""])),
    }
    verdicts = ", ".join(words for kind, words in kinds.items() if counts[kind])
    return plural(len(outcomes), "{n} record: {verdicts}", "{n} records: {verdicts}", verdicts=verdicts)


def verdicts_table(outcomes: Sequence[Outcome], *, brief: bool = False) -> Table:
    def row(outcome: Outcome) -> list[Cell | str]:
        if not (found := outcome.diagnosis):
            return [outcome.path.name, tr("Not diagnosed"), "", "", "", ""]
        numbers = [Cell(distance_in_words(each), each) for each in (found.distance, found.limit)]
        return [outcome.path.name, verdict_name(found), found.nearest, *numbers, _speed(found.record.rpm)]

    numeric = [Column(heading, numeric=True) for heading in (tr("Distance"), tr("Limit"), tr("Speed (rpm)"))]
    columns: list[Column | str] = [tr_in("vibration", "Record"), tr("Verdict"), tr("Nearest"), *numeric]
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
        [
            tr("Condition"),
            tr_in("vibration", "Record"),
            tr("Load"),
            Column(tr("Speed (rpm)"), True),
            Column(tr("Revolutions"), True),
        ],
        rows,
    )


def library_in_words(library: Library) -> str:
    record = library.references[0].record
    return tr(
        "{records} of {conditions}, on {channels} at {rate} Hz. Method: {method}.",
        records=plural(len(library.references), "{n} reference record", "{n} reference records"),
        conditions=plural(len(library.conditions), "{n} condition", "{n} conditions"),
        channels=plural(len(record.signature.logs), "{n} channel", "{n} channels"),
        rate=significant(record.rate),
        method=METHODS.of[record.setup.method],
    )


def accuracy_in_words(accuracy: Accuracy) -> str:
    if not accuracy.trials:
        return tr(
            "The library's accuracy is not known. To measure it, give it two or more conditions with two "
            "or more records each, at one speed and load."
        )
    measured = tr(
        "With each reference left out in turn, the library names {share} rightly, and the nearest "
        "condition is right for {count}. Records taken on another day may do worse.",
        share=_share(accuracy.named_right),
        count=fixed(accuracy.nearest_right.count),
    )
    if not (untried := len(accuracy.library.references) - len(accuracy.trials)):
        return measured
    lacking = plural(
        untried,
        "Not tried, for want of a repeat: {n} reference.",
        "Not tried, for want of a repeat: {n} references.",
    )
    return f"{measured} {lacking}"


def detection_in_words(accuracy: Accuracy, fault: str | None = None) -> str:
    if not (found := accuracy.detection(fault)):
        return ""
    if fault:
        raised = tr(
            "It raises the alarm for {share} of the records of {fault}.", share=_share(found), fault=fault
        )
    else:
        raised = tr("It raises the alarm for {share} of the records of a fault.", share=_share(found))
    if not (alarms := accuracy.false_alarms):
        return raised
    falsely = tr(
        "It does so falsely for {count} of {total} of {healthy}.",
        count=fixed(alarms.count),
        total=fixed(alarms.total),
        healthy=accuracy.library.healthy,
    )
    return f"{raised} {falsely}"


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
    return Table.of([tr("Known to be"), *(Column(name, numeric=True) for name, _ in answers)], rows)


def _share(share: Share) -> str:
    low, high = (percent(each, 0) for each in share.interval)
    return tr(
        "{count} of {total} ({share}; {confidence} bounds: {low} to {high})",
        count=fixed(share.count),
        total=fixed(share.total),
        share=percent(share.value, 0),
        confidence=percent(CONFIDENCE),
        low=low,
        high=high,
    )


def _speed(rpm: float) -> Cell:
    return Cell(significant(rpm), rpm)


def _count(count: int) -> Cell:
    return Cell(fixed(count) if count else "·", count)
