"""Questions, and the short series of them that closes in on a point of indifference."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from maut_app.interview.record import Answer, Entry, InterviewRecord
from maut_app.utility.lotteries import Lottery, same_lottery

Pair = tuple[Lottery, Lottery]
Purpose = Literal["practice", "curve", "repeat", "dependent", "additive", "scaling", "sharpen", "consistency"]

COARSE = 5
"""In per cent. On this grid, a shift of at most 0.1 never reads as more, nor one of 0.2 as less."""
FINE = 1


@dataclass(frozen=True)
class Topic:
    """What a question, or a series of them, is about."""

    key: str
    purpose: Purpose
    attribute: str | None = None
    number: int = 1
    of: int = 1


@dataclass(frozen=True)
class Question:
    """A choice between two lotteries."""

    left: Lottery
    right: Lottery
    topic: Topic
    setting: float | None = None

    def answered(self, answer: Answer, *, typed: bool = False) -> Entry:
        return Entry(
            topic=self.topic.key,
            setting=self.setting,
            left=self.left,
            right=self.right,
            answer=answer,
            typed=typed or None,
        )


@dataclass(frozen=True)
class Series:
    """One question at many settings. The right side gets better as the setting rises from 0 to 1."""

    topic: Topic
    pose: Callable[[float], Pair]
    varies: str | None = None
    """The attribute whose sure amount changes with the setting; None when a chance does."""

    def question(self, setting: float) -> Question:
        return Question(*self.pose(setting), self.topic, setting)

    def asked(self, entry: Entry) -> bool:
        if entry.setting is None:
            return False
        left, right = self.pose(entry.setting)
        return same_lottery(entry.left, left) and same_lottery(entry.right, right)


@dataclass(frozen=True)
class Bracket:
    """The settings between which the point of indifference lies."""

    low: float = 0.0
    high: float = 1.0
    low_entry: int | None = None
    high_entry: int | None = None

    @property
    def middle(self) -> float:
        return (self.low + self.high) / 2

    def within(self, percent: int) -> bool:
        return self.high - self.low <= percent / 100 + 1e-9

    def split(self, percent: int) -> float:
        """The multiple of `percent` nearest the middle; of two, the one nearer an even chance."""
        return round((self.middle + (1e-6 if self.middle < 0.5 else -1e-6)) * 100 / percent) * percent / 100

    def narrowed(self, setting: float, answer: Answer, index: int | None = None) -> "Bracket":
        if answer == "indifferent":
            return Bracket(setting, setting, index, index)
        if not self.low < setting < self.high:
            return self
        if answer == "left":
            return replace(self, low=setting, low_entry=index)
        return replace(self, high=setting, high_entry=index)


@dataclass(frozen=True)
class Reading:
    """What the answers to one series say."""

    series: Series
    bracket: Bracket
    first_closed: Bracket | None
    """The bracket when it was first narrow enough. Later questions build on it, so it is never sharpened."""
    entries: tuple[int, ...]

    @property
    def closed(self) -> bool:
        return self.first_closed is not None

    def coarse(self) -> "Reading":
        return replace(self, bracket=self.first_closed or self.bracket)


def read_series(series: Series, record: InterviewRecord, standing: Sequence[int]) -> Reading:
    """An entry counts only if this series would ask it, so answers to outdated questions drop out alone."""
    bracket, first_closed, used = Bracket(), None, []
    for index in standing:
        entry = record.log[index]
        if entry.setting is not None and series.asked(entry):
            bracket = bracket.narrowed(entry.setting, entry.answer, index)
            used.append(index)
            if first_closed is None and bracket.within(COARSE):
                first_closed = bracket
    return Reading(series, bracket, first_closed, tuple(used))
