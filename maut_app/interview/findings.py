"""The full protocol: which questions it asks, and what their answers establish."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from statistics import fmean

import numpy as np

from maut_app.interview.fitting import CurveFit, Point, fit_curve
from maut_app.interview.record import Answer, InterviewRecord
from maut_app.interview.script import POINT_POSITIONS, PointPlan, Script
from maut_app.interview.series import COARSE, Bracket, Purpose, Question, Reading, Series, Topic, read_series
from maut_app.utility.forms import Edges, Utility, Verdict, direct, independent, one_way

HOLDS_WITHIN = 0.1
FAILS_FROM = 0.2
NEGLIGIBLE_INTERACTION = 0.1
_SLACK = 1e-6

WORST, INNER, BEST = 0.0, 0.5, 1.0
"""The scaled levels at which the other attributes are held."""
_HELD_NAMES = {WORST: "worst", INNER: "middle", BEST: "best"}
_INDIFFERENCE_WIDTH = 0.005
"""People are not exact: "no preference" at 70% allows 69.5% to 70.5%."""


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
    points: dict[tuple[str, float], list[Assessed]] = field(default_factory=dict)
    """By attribute, and the level at which the rest were held."""
    curves: dict[tuple[str, float], CurveFit] = field(default_factory=dict)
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
        """The attributes not shown to be utility independent."""
        return [name for name, check in self.independence.items() if check.verdict != "holds"]


class Protocol:
    """Walks the protocol over one record. It never stops at an open question, so a revision loses nothing."""

    def __init__(self, record: InterviewRecord) -> None:
        self.record, self.script, self.standing = record, Script(record), record.standing()
        self._readings: dict[str, Reading] = {}
        self._plans: dict[tuple[str, float, int], PointPlan] = {}

    def findings(self, supposing: Mapping[str, Reading] | None = None) -> Findings:
        """`supposing` stands in for some topics' readings, to see what another answer would change."""
        self._found, self._supposed = Findings(), supposing or {}
        found, names = self._found, self.script.names
        self._choose(self.script.practice())
        for name in names:
            self._assess_curve(name, WORST, "curve")
        for name in names:
            if (name, WORST) in found.curves:
                self._check_independence(name)
        checked = len(found.independence) == len(names)
        if checked and found.dependent:
            found.additive = "fails"
        if checked and found.dependent and len(names) == 2:
            for name in found.dependent:
                self._assess_curve(name, BEST, "dependent")
            if len(found.dependent) == 2:
                self._assess_curve(names[0], INNER, "dependent")
        elif checked and not found.dependent:
            self._ask_additive()
        scaling = {name: self._read(self.script.scaling(name)) for name in names}
        if all(reading.closed for reading in scaling.values()):
            self._settle_constants({name: reading.bracket for name, reading in scaling.items()})
        if all(question.topic.purpose == "practice" for question in found.open_questions):
            found.utility = self._assemble()
        return found

    def _choose(self, question: Question) -> Answer | None:
        key = question.topic.key
        if not self.standing.get(key):
            self._found.open_questions.append(question)
            return None
        index = self._found.choices[key] = self.standing[key][-1]
        self._found.used[index] = question.topic
        return self.record.log[index].answer

    def _read(self, series: Series) -> Reading:
        key = series.topic.key
        if key not in self._readings:
            self._readings[key] = read_series(series, self.record, self.standing.get(key, ()))
        reading = self._supposed.get(key) or self._readings[key]
        if key not in self._found.readings:
            self._found.readings[key] = reading
            self._found.used |= dict.fromkeys(reading.entries, series.topic)
            if not reading.closed:
                self._found.open_questions.append(series.question(reading.bracket.split(COARSE)))
        return reading

    def _assess_point(self, name: str, held: float, purpose: Purpose) -> bool:
        """Add the next point of a curve, if its series is finished."""
        assessed = self._found.points.setdefault((name, held), [])
        number = len(assessed) + 1
        if (name, held, number) not in self._plans:
            key = f"curve/{name}/rest at {_HELD_NAMES[held]}/{number}"
            topic = Topic(key, purpose, name, number, len(POINT_POSITIONS))
            anchor = self._point(assessed[0].reading.coarse(), name, held, 1).level if assessed else None
            anchor = anchor and self.script.position(name, anchor, fine=True)
            self._plans[name, held, number] = self.script.point(
                topic, name, held, POINT_POSITIONS[number - 1], anchor
            )
        reading = self._read(self._plans[name, held, number].series)
        if reading.closed:
            assessed.append(Assessed(self._point(reading, name, held, number), reading))
        return reading.closed

    def _point(self, reading: Reading, name: str, held: float, number: int) -> Point:
        plan, bracket = self._plans[name, held, number], reading.bracket
        width = _INDIFFERENCE_WIDTH if bracket.low == bracket.high else 0.0
        if plan.series.varies is None:
            return Point(
                (plan.target, plan.target), (max(bracket.low - width, 0), min(bracket.high + width, 1))
            )
        start, end = plan.stretch
        low, high = (
            self.script.position(name, start + setting * (end - start), fine=True)
            for setting in (bracket.low, bracket.high)
        )
        reach = min(plan.target, 1 - plan.target)
        return Point(
            (low, high), (0.5 - width, 0.5 + width), plan.stretch, (plan.target - reach, plan.target + reach)
        )

    def _assess_curve(self, name: str, held: float, purpose: Purpose) -> None:
        while len(assessed := self._found.points.get((name, held), [])) < len(POINT_POSITIONS):
            if not self._assess_point(name, held, purpose):
                self._count_later_points(name, held, purpose, len(assessed) + 2)
                return
        self._found.curves[name, held] = fit_curve(
            self.record.ranges[name], tuple(each.point for each in assessed)
        )

    def _count_later_points(self, name: str, held: float, purpose: Purpose, first: int) -> None:
        """Points that do not build on the open one keep their answers while it is asked again."""
        if self.record.method == "certainty":
            return
        for number in range(first, len(POINT_POSITIONS) + 1):
            key = f"curve/{name}/rest at {_HELD_NAMES[held]}/{number}"
            topic = Topic(key, purpose, name, number, len(POINT_POSITIONS))
            self._read(self.script.point(topic, name, held, POINT_POSITIONS[number - 1], None).series)

    def _coarse_points(self, name: str, held: float) -> tuple[Point, ...]:
        assessed = enumerate(self._found.points[name, held], start=1)
        return tuple(self._point(each.reading.coarse(), name, held, number) for number, each in assessed)

    def _check_independence(self, name: str) -> None:
        """Repeat a point with the rest at their best. Verdicts use coarse brackets, so sharpening moves none."""
        span, near = self.record.ranges[name], self._coarse_points(name, WORST)
        curve = fit_curve(span, near).function

        def residual(point: Point) -> float:
            return point.utility - float(curve(np.asarray(point.level)))

        shifts: list[float] = []
        verdict: Verdict = "unclear"
        while verdict == "unclear" and len(shifts) < 2:
            if not self._assess_point(name, BEST, "repeat"):
                return
            shifts.append(residual(self._coarse_points(name, BEST)[-1]) - residual(near[len(shifts)]))
            if abs(shifts[-1]) >= FAILS_FROM - _SLACK:
                verdict = "fails"
            elif abs(fmean(shifts)) <= HOLDS_WITHIN + _SLACK and abs(shifts[-1]) <= HOLDS_WITHIN + _SLACK:
                verdict = "holds"
        self._found.independence[name] = IndependenceCheck(verdict, tuple(shifts))
        if verdict == "holds" or len(self.script.names) > 2:
            repeats = tuple(each.point for each in self._found.points[name, BEST])
            self._found.curves[name, WORST] = fit_curve(span, self._found.curves[name, WORST].points, repeats)

    def _ask_additive(self) -> None:
        answers = tuple(self._choose(self.script.additive(number)) for number in (1, 2))
        if None not in answers:
            self._found.lean = (
                1 if answers == ("left", "right") else -1 if answers == ("right", "left") else 0
            )

    def _settle_constants(self, brackets: Mapping[str, Bracket]) -> None:
        """The constants' sum is the measure of additive independence, and the two choices are its check."""
        found = self._found
        found.constants = {name: bracket.middle for name, bracket in brackets.items()}
        if found.lean is None:
            return
        interaction = 1 - sum(found.constants.values())
        widths = {name: bracket.high - bracket.low for name, bracket in brackets.items()}
        small = abs(interaction) < NEGLIGIBLE_INTERACTION - _SLACK
        if abs(interaction) <= sum(widths.values()) / 2 + _SLACK or (small and found.lean * interaction <= 0):
            # The gap is shared by the brackets' widths, so each constant stays inside its own if it can.
            shares = widths if sum(widths.values()) >= 2 * abs(interaction) > 0 else found.constants
            total = sum(shares.values()) or 1
            found.constants = {
                name: k + interaction * shares[name] / total for name, k in found.constants.items()
            }
            found.additive = "holds"
        else:
            first = self.record.log[found.choices["additive/1"]].answer
            agrees = first == ("left" if interaction > 0 else "right")
            found.additive = "fails" if agrees and not small else "unclear"

    def _assemble(self) -> Utility:
        found, ranges, names = self._found, self.record.ranges, self.script.names
        curves = {key: fit.function for key, fit in found.curves.items()}
        if not found.dependent or len(names) > 2:
            return independent(ranges, {name: curves[name, WORST] for name in names}, found.constants)
        edges = [Edges(curves[name, WORST], curves[name, BEST]) for name in found.dependent]
        if len(edges) == 1:
            free = next(name for name in names if name not in found.dependent)
            return one_way(ranges, free, curves[free, WORST], edges[0], found.constants)
        row = self.script.position(names[1], INNER), curves[names[0], INNER]
        return direct(ranges, edges, row, found.constants)
