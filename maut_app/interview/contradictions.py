"""Pairs of answers that no utility function explains together."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import permutations
from typing import Literal

from maut_app.interview.findings import FAILS_FROM, NEGLIGIBLE_INTERACTION, Findings
from maut_app.interview.record import InterviewRecord
from maut_app.utility.forms import Utility

_UNCERTAINTY = 0.05
"""A predicted gap this small may be an error of measurement, so either answer agrees with it."""
_INDIFFERENCE = 0.15
"""People say "no preference" loosely, so it agrees with a gap this large."""


@dataclass(frozen=True)
class Contradiction:
    kind: Literal["curve", "additive", "consistency"]
    entries: tuple[int, int]
    attribute: str | None = None
    kept: bool = False


@dataclass(frozen=True)
class Check:
    """A consistency question with what the fitted utility predicted."""

    entry: int
    gap: float
    """The right side's utility less the left's."""
    agrees: bool


def run_check(record: InterviewRecord, utility: Utility, index: int) -> Check:
    entry = record.log[index]
    gap = utility.of(entry.right[0].consequences) - utility.of(entry.left[0].consequences)
    against = {
        "left": gap > _UNCERTAINTY,
        "right": gap < -_UNCERTAINTY,
        "indifferent": abs(gap) > _INDIFFERENCE,
    }
    return Check(index, gap, not against[entry.answer])


def find_contradictions(
    record: InterviewRecord, found: Findings, checks: Sequence[Check]
) -> list[Contradiction]:
    clashes = [*_within_curves(record, found), *_about_pairing(record, found)]
    clashes += [clash for check in checks if not check.agrees for clash in _with_check(record, found, check)]
    kept = {frozenset(pair) for pair in record.kept}
    return [
        replace(each, entries=(min(each.entries), max(each.entries)), kept=frozenset(each.entries) in kept)
        for each in clashes
    ]


def _within_curves(record: InterviewRecord, found: Findings) -> Iterator[Contradiction]:
    """A better amount was valued less than a worse one. Certainty equivalents leave no room for that."""
    for (name, _), assessed in found.points.items():
        for worse, better in permutations(assessed, 2):
            floor, ceiling = worse.reading.bracket, better.reading.bracket
            if worse.reading.series.varies or worse.point.level >= better.point.level:
                continue
            if floor.low_entry is None or ceiling.high_entry is None:
                continue
            entries = floor.low_entry, ceiling.high_entry
            if floor.width or ceiling.width:
                clash = floor.low >= ceiling.high
            else:
                typed = all(record.log[index].typed for index in entries)
                clash = floor.low - ceiling.high > (0 if typed else _INDIFFERENCE - 1e-9)
            if clash:
                yield Contradiction("curve", entries, name)


def _in_the_way(record: InterviewRecord, found: Findings, name: str, change: float) -> int | None:
    """The first answer that keeps `name`'s constant from changing so much. Revising it reopens the rest."""
    reading, limiting = found.scaling(name), ("right" if change > 0 else "left", "indifferent")
    for index in reading.entries:
        entry = record.log[index]
        if entry.answer in limiting and abs((entry.setting or 0) - reading.bracket.middle) <= abs(change):
            return index
    return None


def _about_pairing(record: InterviewRecord, found: Findings) -> Iterator[Contradiction]:
    """The choice between all-or-nothing and a mix goes against the sum of the scaling constants."""
    if found.additive != "unclear":
        return
    index = found.choices["additive/1"]
    interaction = 1 - sum(found.scaling(name).bracket.middle for name in found.constants)
    least = FAILS_FROM if record.log[index].answer == "indifferent" else NEGLIGIBLE_INTERACTION
    if abs(interaction) < least - 1e-9:
        return
    for name in reversed(found.constants):
        if (other := _in_the_way(record, found, name, interaction)) is not None:
            yield Contradiction("additive", (index, other), name)
            return


def _with_check(record: InterviewRecord, found: Findings, check: Check) -> Iterator[Contradiction]:
    """The side chosen is strong on an attribute that an earlier answer made count for too little."""
    entry, towards_left = record.log[check.entry], 1 if check.gap > 0 else -1
    left, right = entry.left[0].consequences, entry.right[0].consequences
    gains = {
        name: towards_left * (span.position(left[name]) - span.position(right[name]))
        for name, span in record.ranges.items()
    }
    strong, weak = max(gains, key=gains.__getitem__), min(gains, key=gains.__getitem__)
    # About how much of a constant would have to pass from the one attribute to the other.
    change = abs(check.gap) / max(gains[strong] - gains[weak], 1e-9)
    for name, direction in ((strong, 1), (weak, -1)):
        if (other := _in_the_way(record, found, name, direction * change)) is not None:
            yield Contradiction("consistency", (other, check.entry), strong)
            return
