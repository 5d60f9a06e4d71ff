"""The lotteries of the full protocol (Ferreira 2008, sections 4.4 to 4.7), in rounded amounts."""

from dataclasses import dataclass

from maut_app.interview.record import InterviewRecord
from maut_app.interview.series import Pair, Question, Series, Topic
from maut_app.utility.lotteries import gamble, sure

POINT_POSITIONS = (0.5, 0.25, 0.75)
"""Where a curve is assessed, in the order asked: scaled levels, or utilities for certainty equivalents."""


@dataclass(frozen=True)
class PointPlan:
    """How one point of a curve is asked for."""

    series: Series
    attribute: str
    target: float
    """The scaled level whose utility is sought, or the utility whose level is."""
    stretch: tuple[float, float] = (0.0, 1.0)
    """The scaled levels of the gamble's two outcomes."""


class Script:
    def __init__(self, record: InterviewRecord) -> None:
        self.record = record
        self.names = list(record.ranges)
        self.best = {name: span.best for name, span in record.ranges.items()}
        self.worst = {name: span.worst for name, span in record.ranges.items()}

    def rounded(self, name: str, level: float, coarseness: int = 1) -> float:
        step = self.record.rounding[name] * coarseness
        return round(level / step) * step

    def level(self, name: str, position: float, *, fine: bool = False) -> float:
        """The amount at a scaled level, as round as its range allows."""
        span = self.record.ranges[name]
        if position in (0, 1):
            return span.best if position else span.worst
        coarseness = 1
        while not fine and 10 * coarseness * self.record.rounding[name] <= span.span / 20:
            coarseness *= 10
        return self.rounded(name, span.level(position), coarseness)

    def position(self, name: str, position: float, *, fine: bool = False) -> float:
        """The scaled level that is really asked for `position`."""
        return self.record.ranges[name].position(self.level(name, position, fine=fine))

    def at(self, position: float) -> dict[str, float]:
        return {name: self.level(name, position) for name in self.names}

    def practice(self) -> Question:
        """The right side is better whichever outcome comes."""
        return Question(
            sure(self.at(0.25)), gamble(0.5, self.best, self.at(0.75)), Topic("practice", "practice")
        )

    def point(self, topic: Topic, name: str, held: float, target: float, anchor: float | None) -> PointPlan:
        """A point of `name`'s curve, the rest held at the scaled level `held`.

        Certainty equivalents halve the range and then each half, at `anchor`.
        """
        others = self.at(held)

        def having(position: float, fine: bool = False) -> dict[str, float]:
            return others | {name: self.level(name, position, fine=fine)}

        if self.record.method == "certainty":
            low, high = (0.0, 1.0) if anchor is None else (0.0, anchor) if target < 0.5 else (anchor, 1.0)
            even = gamble(0.5, having(high, True), having(low, True))
            series = Series(topic, lambda s: (even, sure(having(low + s * (high - low), True))), varies=name)
            return PointPlan(series, name, target, (low, high))

        best, worst = having(1), having(0)
        halved = self.record.method == "lottery"
        fixed = gamble(0.5, having(target), worst) if halved else sure(having(target))

        def pose(setting: float) -> Pair:
            return fixed, gamble(setting / 2 if halved else setting, best, worst)

        return PointPlan(Series(topic, pose), name, self.position(name, target))

    def additive(self, number: int) -> Question:
        """The same levels and chances on both sides, paired as all-or-nothing or as a mix.

        The all-or-nothing side is the left in the first question and the right in the second,
        so that a habit of picking one side does not pass for a preference.
        """
        good, bad = (self.best, self.worst) if number == 1 else (self.at(0.75), self.at(0.25))
        first = self.names[0]
        together = gamble(0.5, good, bad)
        mixed = gamble(0.5, bad | {first: good[first]}, good | {first: bad[first]})
        sides = (together, mixed) if number == 1 else (mixed, together)
        return Question(*sides, Topic(f"additive/{number}", "additive", None, number, 2))

    def scaling(self, name: str) -> Series:
        """Indifference at p makes p the attribute's scaling constant (4.5–4.12)."""
        corner = sure(self.worst | {name: self.best[name]})
        topic = Topic(f"scaling/{name}", "scaling", name, self.names.index(name) + 1, len(self.names))
        return Series(topic, lambda setting: (corner, gamble(setting, self.best, self.worst)))
