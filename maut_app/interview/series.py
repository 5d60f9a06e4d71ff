"""Questions, and the short series of them that closes in on a point of indifference."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from maut_app.interview.record import Answer, Entry, InterviewRecord
from maut_app.utility.lotteries import Lottery, same_lottery

Pair = tuple[Lottery, Lottery]
Purpose = Literal[
    "practice", "curve", "repeat", "dependent", "additive", "scaling", "sharpen", "consistency", "quick"
]

GRID = tuple(percent / 100 for percent in range(5, 100, 5))
"""On this grid, a shift of at most 0.1 never reads as more, nor one of 0.2 as less."""
FINE_GRID = tuple(percent / 100 for percent in (*range(1, 8), *range(8, 30, 2), *range(30, 95, 5)))
"""For the constants of many attributes, which are small. It takes no more choices."""
LONGEST_SERIES = 5
_GUESS_WIDTH = 0.025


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

    def answered(self, answer: Answer, *, typed: bool = False, at: str | None = None) -> Entry:
        asked = {"topic": self.topic.key, "setting": self.setting, "left": self.left, "right": self.right}
        return Entry.parse(asked | {"answer": answer, "typed": typed or None, "at": at})

    def asked(self, entry: Entry) -> bool:
        return same_lottery(entry.left, self.left) and same_lottery(entry.right, self.right)


@dataclass(frozen=True)
class Series:
    """One question at many settings. The right side gets better as the setting rises from 0 to 1."""

    topic: Topic
    pose: Callable[[float], Pair]
    varies: str | None = None
    """The attribute whose sure amount changes with the setting; None when a chance does."""
    grid: tuple[float, ...] = GRID
    """The settings that may be asked."""

    def question(self, setting: float) -> Question:
        return Question(*self.pose(setting), self.topic, setting)

    def asked(self, entry: Entry) -> bool:
        return entry.setting is not None and self.question(entry.setting).asked(entry)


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

    @property
    def width(self) -> float:
        return self.high - self.low

    def narrowed(self, setting: float, answer: Answer, index: int | None = None) -> "Bracket":
        if answer == "indifferent":
            return Bracket(setting, setting, index, index)
        if answer == "left":
            return replace(self, low=setting, low_entry=index)
        return replace(self, high=setting, high_entry=index)


@dataclass(frozen=True)
class Reading:
    """What the answers to one series say."""

    series: Series
    bracket: Bracket = Bracket()
    entries: tuple[int, ...] = ()

    @property
    def open_settings(self) -> list[float]:
        return [each for each in self.series.grid if self.bracket.low < each < self.bracket.high]

    @property
    def closed(self) -> bool:
        return not self.open_settings

    def next_question(self, guess: float | None = None) -> Question:
        """Halves the likely settings, as far as that lets the series end within `LONGEST_SERIES` choices.

        `guess` is where earlier answers put the point. It changes the order of asking, and never a reading.
        """
        settings, low, high = self.open_settings, self.bracket.low, self.bracket.high
        most_left = max(2 ** (LONGEST_SERIES - len(self.entries) - 1) - 1, len(settings) // 2)
        allowed = settings[max(len(settings) - 1 - most_left, 0) : most_left + 1]

        def belief(setting: float) -> float:
            """Cumulative: even over the settings, with a heap at the guess."""
            return setting + (0 if guess is None else 2 * math.tanh((setting - guess) / (2 * _GUESS_WIDTH)))

        half = (belief(low) + belief(high)) / 2
        return self.series.question(
            min(allowed, key=lambda each: (round(abs(belief(each) - half), 9), abs(each - 0.5)))
        )


def read_series(series: Series, record: InterviewRecord, standing: Sequence[int]) -> Reading:
    """An entry counts only if this series could have asked it, so answers to outdated questions drop out."""
    bracket, used = Bracket(), []
    for index in standing:
        entry = record.log[index]
        if entry.setting is not None and bracket.low <= entry.setting <= bracket.high and series.asked(entry):
            bracket = bracket.narrowed(entry.setting, entry.answer, index)
            used.append(index)
    return Reading(series, bracket, tuple(used))
