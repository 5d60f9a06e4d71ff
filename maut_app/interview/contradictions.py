"""Pairs of answers that no utility function explains together."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import permutations
from typing import Literal

from maut_app.interview.findings import FAILS_FROM, NEGLIGIBLE_INTERACTION, Findings
from maut_app.interview.record import InterviewRecord
from maut_app.utility.forms import Utility

_UNCERTAINTY = 0.05
"""A predicted gap this small may be an error of measurement, so either answer agrees with it."""
_INDIFFERENCE = 0.15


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
    clashes = [*_within_curves(found), *_about_pairing(record, found), *_with_checks(record, found, checks)]
    kept = {frozenset(pair) for pair in record.kept}
    return [
        Contradiction(
            kind, (min(first, second), max(first, second)), name, frozenset((first, second)) in kept
        )
        for kind, first, second, name in clashes
        if first is not None and second is not None
    ]


_Clash = tuple[Literal["curve", "additive", "consistency"], int | None, int | None, str | None]


def _within_curves(found: Findings) -> Iterator[_Clash]:
    """A better amount was valued less than a worse one."""
    for (name, _), assessed in found.points.items():
        for worse, better in permutations(assessed, 2):
            below, above = better.reading.bracket, worse.reading.bracket
            strict = below.high < above.low or (below.high == above.low and below.low < above.high)
            if worse.reading.series.varies is None and worse.point.level < better.point.level and strict:
                yield "curve", above.low_entry, below.high_entry, name


def _about_pairing(record: InterviewRecord, found: Findings) -> Iterator[_Clash]:
    """The choice between all-or-nothing and a mix goes against the sum of the scaling constants."""
    if found.additive != "unclear":
        return
    index, interaction = found.choices["additive/1"], 1 - sum(found.constants.values())
    answer = record.log[index].answer
    if abs(interaction) < (FAILS_FROM if answer == "indifferent" else NEGLIGIBLE_INTERACTION):
        return
    name = list(found.constants)[-1]
    bracket = found.readings[f"scaling/{name}"].bracket
    bound, other = (bracket.high_entry, bracket.low_entry)[:: 1 if interaction > 0 else -1]
    yield "additive", index, other if bound is None else bound, name


def _with_checks(record: InterviewRecord, found: Findings, checks: Sequence[Check]) -> Iterator[_Clash]:
    """The side chosen is strong on an attribute that an earlier answer made count for too little."""
    for check in checks:
        if check.agrees:
            continue
        entry = record.log[check.entry]
        predicted, other = (
            side[0].consequences for side in (entry.left, entry.right)[:: -1 if check.gap > 0 else 1]
        )
        gains = {
            name: span.position(other[name]) - span.position(predicted[name])
            for name, span in record.ranges.items()
        }
        name = max(gains, key=gains.__getitem__)
        bracket = found.readings[f"scaling/{name}"].bracket
        yield (
            "consistency",
            bracket.low_entry if bracket.high_entry is None else bracket.high_entry,
            check.entry,
            name,
        )
