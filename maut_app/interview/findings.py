"""What an interview's answers establish, and the thresholds that turn answers into verdicts."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from statistics import fmean

from maut_app.interview.fitting import CurveFit, Point
from maut_app.interview.series import Bracket, Question, Reading, Topic
from maut_app.utility.forms import Utility, Verdict

HOLDS_WITHIN = 0.1
FAILS_FROM = 0.2
NEGLIGIBLE_INTERACTION = 0.1
_SLACK = 1e-6

WORST, INNER, BEST = 0.0, 0.5, 1.0
"""The scaled levels at which the other attributes are held."""
Row = tuple[str, float]
"""Names a curve: its attribute, and the level at which the rest were held."""


@dataclass(frozen=True)
class IndependenceCheck:
    verdict: Verdict
    shifts: tuple[float, ...]
    """How far the probability of indifference moved, in each probe."""


@dataclass(frozen=True)
class Assessed:
    """A point of a curve with the answers behind it."""

    point: Point
    reading: Reading


@dataclass
class Findings:
    """What the answers so far establish. Parts that still lack answers are absent."""

    open_questions: list[Question] = field(default_factory=list)
    """The next question of each unfinished topic, in the order in which they are to be asked."""
    used: dict[int, Topic] = field(default_factory=dict)
    """The log entries that count."""
    readings: dict[str, Reading] = field(default_factory=dict)
    points: dict[Row, list[Assessed]] = field(default_factory=dict)
    curves: dict[Row, CurveFit] = field(default_factory=dict)
    independence: dict[str, IndependenceCheck] = field(default_factory=dict)
    choices: dict[str, int] = field(default_factory=dict)
    """The entry that answers each single question."""
    lean: int | None = None
    """1 if all-or-nothing was preferred in both additive questions, −1 if the mix was, and otherwise 0."""
    additive: Verdict | None = None
    constants: dict[str, float] = field(default_factory=dict)
    utility: Utility | None = None

    @property
    def dependent(self) -> list[str]:
        """The attributes that a check did not find utility independent."""
        return [name for name, check in self.independence.items() if check.verdict in ("fails", "unclear")]

    @property
    def checked(self) -> bool:
        """Independence has been put to the test, and is not merely assumed."""
        return any(check.verdict != "assumed" for check in self.independence.values())

    def entries_for(self, purpose: str) -> list[int]:
        return [index for index, topic in self.used.items() if topic.purpose == purpose]

    def scaling(self, name: str) -> Reading:
        return self.readings[f"scaling/{name}"]


def judge_shifts(shifts: Sequence[float]) -> Verdict:
    """A second probe clears the first if it is small, and so is their mean."""
    if abs(shifts[-1]) >= FAILS_FROM - _SLACK:
        return "fails"
    return "holds" if max(abs(shifts[-1]), abs(fmean(shifts))) <= HOLDS_WITHIN + _SLACK else "unclear"


def constants_summing_to_one(brackets: Mapping[str, Bracket], lean: int) -> dict[str, float] | None:
    """The additive form's constants, or None when the answers rule that form out.

    The constants' sum is the measure of additive independence, and `lean` is its check.
    """
    middles = {name: bracket.middle for name, bracket in brackets.items()}
    widths = {name: bracket.width for name, bracket in brackets.items()}
    gap = 1 - sum(middles.values())
    # Many brackets together leave room for a real interaction, which the two choices then show.
    shown = len(brackets) > 2 and lean * gap > 0 and abs(gap) > math.hypot(*widths.values()) / 2 + _SLACK
    if abs(gap) <= sum(widths.values()) / 2 + _SLACK and not shown:
        # Shared by the brackets' widths, the gap leaves each constant inside its own.
        shares = widths if any(widths.values()) else middles
    elif abs(gap) < NEGLIGIBLE_INTERACTION - _SLACK and lean * gap <= 0:
        shares = middles
    else:
        return None
    return {name: k + gap * shares[name] / sum(shares.values()) for name, k in middles.items()}
