"""The lotteries of the full protocol (Ferreira 2008, sections 4.4 to 4.7), in rounded amounts."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from maut_app.interview.findings import BEST, INNER, WORST
from maut_app.interview.fitting import Point
from maut_app.interview.record import InterviewRecord, Method
from maut_app.interview.series import FINE_GRID, GRID, Bracket, Pair, Purpose, Question, Series, Topic
from maut_app.utility.curves import ScaledCurve
from maut_app.utility.lotteries import Lottery, gamble, sure

POINT_POSITIONS = (0.5, 0.25, 0.75)
"""Where a curve is assessed, in the order asked: scaled levels, or utilities for certainty equivalents."""

_HELD_NAMES = {WORST: "worst", INNER: "middle", BEST: "best"}
_INDIFFERENCE_WIDTH = 0.005
"""People are not exact: "no preference" at 70% allows 69.5% to 70.5%."""
_TIE_BREAK = 1e-6
"""Keeps the last digits, which a change of units disturbs, from deciding which way an amount is rounded."""


@dataclass(frozen=True)
class PointPlan:
    """How one point of a curve is asked for."""

    series: Series
    point: Callable[[Bracket], Point]
    """What a bracket of the series says about the curve."""
    setting_for: Callable[[ScaledCurve], float]
    """Where a person with that curve would be indifferent."""


def _point_key(name: str, held: float, number: int) -> str:
    return f"curve/{name}/rest at {_HELD_NAMES[held]}/{number}"  # untranslated


_Levels = tuple[tuple[str, float], ...]


@lru_cache(maxsize=1024)
def _offer(chance: float, better: _Levels, worse: _Levels | None = None) -> Lottery:
    """Every walk poses the whole log again, and validating its lotteries afresh is most of the work."""
    return sure(dict(better)) if worse is None else gamble(chance, dict(better), dict(worse))


def _slack(bracket: Bracket) -> float:
    return 0.0 if bracket.width else _INDIFFERENCE_WIDTH


class Script:
    def __init__(self, record: InterviewRecord) -> None:
        self.record = record
        self.names = list(record.ranges)
        self.held = record.held or {}
        self.best = self.held | {name: span.best for name, span in record.ranges.items()}
        self.worst = self.held | {name: span.worst for name, span in record.ranges.items()}
        self.methods = {name: self._method_of(name) for name in self.names}

    def _method_of(self, name: str) -> Method:
        """An attribute keeps the method that reached its last point: a repeat must be asked the same way."""
        key = _point_key(name, WORST, len(POINT_POSITIONS))
        entry = next((entry for entry in self.record.log if entry.topic == key), None)
        if entry is None:
            return self.record.method
        return "probability" if len(entry.left) == 1 else "certainty" if len(entry.right) == 1 else "lottery"

    def rounded(self, name: str, level: float, coarseness: int = 1) -> float:
        span, step = self.record.ranges[name], self.record.rounding[name] * coarseness
        low, high = sorted((span.best, span.worst))
        return min(max(math.floor(level / step + 0.5 + _TIE_BREAK) * step, low), high)

    def level(self, name: str, position: float, *, fine: bool = False) -> float:
        """The amount at a scaled level, as round as its range allows."""
        span = self.record.ranges[name]
        if position in (0, 1):
            return span.best if position else span.worst
        coarseness, steps = 1, span.span / self.record.rounding[name] + _TIE_BREAK
        while not fine and steps >= 200 * coarseness:
            coarseness *= 10
        return self.rounded(name, span.level(position), coarseness)

    def position(self, name: str, position: float, *, fine: bool = False) -> float:
        """The scaled level that is really asked for `position`."""
        return self.record.ranges[name].position(self.level(name, position, fine=fine))

    def at(self, position: float) -> dict[str, float]:
        return self.held | {name: self.level(name, position) for name in self.names}

    def practice(self) -> Question:
        """The right side is better whichever outcome comes."""
        return Question(
            sure(self.at(0.25)), gamble(0.5, self.best, self.at(0.75)), Topic("practice", "practice")
        )

    def point(
        self, name: str, held: float, number: int, purpose: Purpose, first: Point | None
    ) -> PointPlan | None:
        """A point of `name`'s curve, the rest held at the scaled level `held`.

        Certainty equivalents halve the range and then each half, so the later ones wait for the `first`.
        """
        topic = Topic(_point_key(name, held, number), purpose, name, number, len(POINT_POSITIONS))
        others, target = self.at(held), POINT_POSITIONS[number - 1]
        if self.methods[name] != "certainty":
            return self._by_chance(topic, name, others, target)
        if number == 1:
            return self._by_amount(topic, name, others, (0.0, 1.0), (0.0, 1.0))
        if first is None:
            return None
        middle = self.position(name, first.level, fine=True)
        if target < 0.5:
            return self._by_amount(topic, name, others, (0.0, middle), (0.0, 0.5))
        return self._by_amount(topic, name, others, (middle, 1.0), (0.5, 1.0))

    def _by_chance(self, topic: Topic, name: str, others: dict[str, float], target: float) -> PointPlan:
        best, worst, between = (others | {name: self.level(name, z)} for z in (1, 0, target))
        halved, position = self.methods[name] == "lottery", self.position(name, target)
        fixed = gamble(0.5, between, worst) if halved else sure(between)

        def pose(setting: float) -> Pair:
            return fixed, _offer(
                setting / 2 if halved else setting, tuple(best.items()), tuple(worst.items())
            )

        def point(bracket: Bracket) -> Point:
            slack = _slack(bracket)
            return Point((position, position), (max(bracket.low - slack, 0), min(bracket.high + slack, 1)))

        return PointPlan(Series(topic, pose), point, lambda curve: float(curve(np.asarray(position))))

    def _by_amount(
        self,
        topic: Topic,
        name: str,
        others: dict[str, float],
        stretch: tuple[float, float],
        utilities: tuple[float, float],
    ) -> PointPlan:
        """The sure amount that is as good as an even gamble between the ends of `stretch`."""
        start, end = stretch

        def amount(setting: float) -> float:
            return self.level(name, start + setting * (end - start), fine=True)

        def point(bracket: Bracket) -> Point:
            low, high = (self.record.ranges[name].position(amount(s)) for s in (bracket.low, bracket.high))
            return Point((low, high), (0.5 - _slack(bracket), 0.5 + _slack(bracket)), stretch, utilities)

        def setting_for(curve: ScaledCurve) -> float:
            heights = curve(np.linspace(start, end, 41))
            return float(np.interp((heights[0] + heights[-1]) / 2, heights, np.linspace(0, 1, 41)))

        # In a short stretch several settings round to one amount, which is asked once.
        offers, ends = {amount(setting): setting for setting in GRID}, (amount(1), amount(0))
        grid = tuple(setting for offer, setting in offers.items() if offer not in ends)
        even = gamble(0.5, *(others | {name: level} for level in ends))

        def pose(setting: float) -> Pair:
            return even, _offer(1.0, tuple((others | {name: amount(setting)}).items()))

        return PointPlan(Series(topic, pose, name, grid), point, setting_for)

    def additive(self, number: int) -> Question:
        """The same levels and chances on both sides, paired as all-or-nothing or as a mix.

        The all-or-nothing side is the left in the first question and the right in the second,
        so that a habit of picking one side does not pass for a preference.
        """
        good, bad = (self.best, self.worst) if number == 1 else (self.at(0.75), self.at(0.25))
        half = self.names[::2]
        together = gamble(0.5, good, bad)
        mixed = gamble(
            0.5, bad | {name: good[name] for name in half}, good | {name: bad[name] for name in half}
        )
        sides = (together, mixed) if number == 1 else (mixed, together)
        return Question(*sides, Topic(f"additive/{number}", "additive", None, number, 2))

    def scaling(self, name: str) -> Series:
        """Indifference at p makes p the attribute's scaling constant (4.5–4.12)."""
        corner = sure(self.worst | {name: self.best[name]})
        topic = Topic(f"scaling/{name}", "scaling", name, self.names.index(name) + 1, len(self.names))
        best, worst = tuple(self.best.items()), tuple(self.worst.items())
        grid = FINE_GRID if len(self.names) > 3 else GRID
        return Series(topic, lambda setting: (corner, _offer(setting, best, worst)), grid=grid)
