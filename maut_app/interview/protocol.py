"""The full protocol up to the scaling constants: which questions it asks, given the answers so far."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from statistics import fmean

import numpy as np

from maut_app.core.attributes import Range
from maut_app.interview.findings import (
    BEST,
    INNER,
    WORST,
    Assessed,
    Findings,
    IndependenceCheck,
    Row,
    constants_summing_to_one,
    judge_shifts,
)
from maut_app.interview.fitting import CurveFit, Point, fit_curve
from maut_app.interview.record import Answer, InterviewRecord
from maut_app.interview.script import POINT_POSITIONS, PointPlan, Script
from maut_app.interview.series import Purpose, Question, Reading, Series, Topic, read_series
from maut_app.utility.curves import ScaledCurve
from maut_app.utility.forms import Edges, Utility, direct, independent, one_way, uncovered

_LEANS: dict[tuple[Answer | None, ...], int] = {("left", "right"): 1, ("right", "left"): -1}
_LEAST_CONSTANT = 1e-4
"""No multiplicative utility has a lone constant below 1, so a constant of 0 is read as this."""


@dataclass(frozen=True)
class Assembly:
    """Makes the form that the verdicts call for, from curves and constants."""

    ranges: tuple[tuple[str, Range], ...]
    dependent: tuple[str, ...]
    inner: float
    """The scaled level of the second attribute at which the direct form's inner curve is asked."""

    def __call__(self, curves: Mapping[Row, ScaledCurve], constants: Mapping[str, float]) -> Utility:
        ranges = dict(self.ranges)
        if len(ranges) > 2 and abs(sum(constants.values()) - 1) > 1e-9:
            constants = {name: max(constant, _LEAST_CONSTANT) for name, constant in constants.items()}
        if not self.dependent or len(ranges) > 2:
            return independent(ranges, {name: curves[name, WORST] for name in ranges}, constants)
        edges = [Edges(curves[name, WORST], curves[name, BEST]) for name in self.dependent]
        if len(edges) == 1:
            free = next(name for name in ranges if name not in self.dependent)
            return one_way(ranges, free, curves[free, WORST], edges[0], constants)
        return direct(ranges, edges, (self.inner, curves[self.dependent[0], INNER]), constants)


class Protocol:
    """One walk over a record. It never stops at an open question, so a revision loses nothing."""

    def __init__(self, record: InterviewRecord) -> None:
        self.record, self.script, self.standing = record, Script(record), record.standing()
        self.found = Findings()
        self._walk()

    def _walk(self) -> None:
        found, names = self.found, self.script.names
        self._choose(self.script.practice())
        for name in names:
            self._assess_curve(name, WORST, "curve")
        for name in names:
            self._check_independence(name)
        if len(found.independence) == len(names):
            if found.dependent:
                self._assess_dependence()
            else:
                self._ask_additive()
        self._assess_constants()
        if all(question.topic.purpose == "practice" for question in found.open_questions):
            curves = {row: fit.function for row, fit in found.curves.items()}
            found.utility = self.assemble(curves, found.constants)

    @property
    def assemble(self) -> Assembly:
        inner = self.script.position(self.script.names[-1], INNER)
        return Assembly(tuple(self.record.ranges.items()), tuple(self.found.dependent), inner)

    def follow(self, topics: list[Topic]) -> Topic | None:
        """Count the answers to choices between real alternatives; the first of `topics` that has none."""

        def is_usable(index: int) -> bool:
            entry = self.record.log[index]
            if len(entry.left) + len(entry.right) > 2:
                return False
            left, right = entry.left[0].consequences, entry.right[0].consequences
            return not uncovered(self.record.ranges, {name: (left[name], right[name]) for name in left})

        unanswered = [topic for topic in topics if self._answer_to(topic, is_usable) is None]
        return unanswered[0] if unanswered else None

    def _answer_to(self, topic: Topic, counts: Callable[[int], bool]) -> Answer | None:
        index = next(filter(counts, reversed(self.standing.get(topic.key, ()))), None)
        if index is None:
            return None
        self.found.choices[topic.key], self.found.used[index] = index, topic
        return self.record.log[index].answer

    def _choose(self, question: Question) -> Answer | None:
        answer = self._answer_to(question.topic, lambda index: question.asked(self.record.log[index]))
        if answer is None:
            self.found.open_questions.append(question)
        return answer

    def _read(self, series: Series, guess: Callable[[], float | None]) -> Reading:
        reading = read_series(series, self.record, self.standing.get(series.topic.key, ()))
        self.found.readings[series.topic.key] = reading
        self.found.used |= dict.fromkeys(reading.entries, series.topic)
        if not reading.closed:
            self.found.open_questions.append(reading.next_question(guess()))
        return reading

    def _points(self, name: str, held: float) -> tuple[Point, ...]:
        return tuple(each.point for each in self.found.points.get((name, held), ()))

    def _assess_point(self, name: str, held: float, number: int, purpose: Purpose) -> bool:
        """Whether the point's series is finished. If so, it joins the curve's points."""
        assessed = self.found.points.setdefault((name, held), [])
        plan = self.script.point(name, held, number, purpose, assessed[0].point if assessed else None)
        if plan is None:
            return False
        reading = self._read(plan.series, lambda: self._guess(plan, name, held))
        if reading.closed:
            assessed.append(Assessed(plan.point(reading.bracket), reading))
        return reading.closed

    def _guess(self, plan: PointPlan, name: str, held: float) -> float | None:
        """From the curve's earlier points, or else from the first points of the attribute's other curves."""
        if points := self._points(name, held):
            return plan.setting_for(fit_curve(self.record.ranges[name], points).function)
        firsts = [rows[0] for (other, _), rows in self.found.points.items() if other == name and rows]
        return fmean(each.reading.bracket.middle for each in firsts) if firsts else None

    def _assess_curve(self, name: str, held: float, purpose: Purpose) -> None:
        numbers = range(len(self._points(name, held)) + 1, len(POINT_POSITIONS) + 1)
        finished = [self._assess_point(name, held, number, purpose) for number in numbers]
        if all(finished):
            self.found.curves[name, held] = fit_curve(self.record.ranges[name], self._points(name, held))

    def _baseline(self, name: str, number: int) -> CurveFit | None:
        """The curve with the rest at their worst, once it has the point that is to be repeated."""
        return self.found.curves.get((name, WORST))

    def _check_independence(self, name: str) -> None:
        """Repeat the first point with the rest at their best, and the second too if that is unclear."""
        found = self.found

        def residual(point: Point, fit: CurveFit) -> float:
            return point.utility - float(fit.function(np.asarray(point.level)))

        shifts: list[float] = []
        for number in (1, 2):
            fit = self._baseline(name, number)
            if fit is None or not self._assess_point(name, BEST, number, "repeat"):
                return
            shifts.append(residual(self._points(name, BEST)[-1], fit) - residual(fit.points[number - 1], fit))
            if (verdict := judge_shifts(shifts)) != "unclear":
                break
        # Doubt is cleared once. Two doubts are hardly chance, and would not fit in 60 choices.
        cleared = any(
            len(each.shifts) > 1 and each.verdict == "holds" for each in found.independence.values()
        )
        if verdict == "holds" and len(shifts) > 1 and cleared:
            verdict = "unclear"
        found.independence[name] = IndependenceCheck(verdict, tuple(shifts))
        if verdict == "holds" or len(self.script.names) > 2:
            found.curves[name, WORST] = fit_curve(
                self.record.ranges[name], self._points(name, WORST), self._points(name, BEST)
            )

    def _assess_dependence(self) -> None:
        """The further curves that the one-way and direct forms need. Both are for two attributes."""
        names, dependent = self.script.names, self.found.dependent
        self.found.additive = "fails"
        if len(names) == 2:
            for name in dependent:
                self._assess_curve(name, BEST, "dependent")
            if len(dependent) == 2:
                self._assess_curve(names[0], INNER, "dependent")

    def _ask_additive(self) -> None:
        answers = tuple(self._choose(self.script.additive(number)) for number in (1, 2))
        if None not in answers:
            self.found.lean = _LEANS.get(answers, 0)

    def _assess_constants(self) -> None:
        found, names = self.found, self.script.names
        readings: dict[str, Reading] = {}

        def remainder() -> float | None:
            """Where the last constant of an additive person lies."""
            expected = found.lean == 0 and len(readings) == len(names) - 1
            return 1 - sum(each.bracket.middle for each in readings.values()) if expected else None

        for name in names:
            readings[name] = self._read(self.script.scaling(name), remainder)
        if not all(reading.closed for reading in readings.values()):
            return
        brackets = {name: reading.bracket for name, reading in readings.items()}
        found.constants = {name: bracket.middle for name, bracket in brackets.items()}
        if found.lean is None:
            return
        if additive := constants_summing_to_one(brackets, found.lean):
            found.additive, found.constants = "holds", additive
        else:
            expected = "left" if sum(found.constants.values()) < 1 else "right"
            agrees = self.record.log[found.choices["additive/1"]].answer == expected
            found.additive = "fails" if agrees else "unclear"


class IndependenceChecks(Protocol):
    """Only the checks, for a quick interview. They are the full protocol's own, so it never repeats them."""

    def _walk(self) -> None:
        found, names = self.found, self.script.names
        for name in names:
            self._check_independence(name)
        if len(found.independence) < len(names):
            return
        if found.dependent:
            found.additive = "fails"
            return
        self._ask_additive()
        if found.lean is not None:
            first, second = (self.record.log[found.choices[f"additive/{number}"]].answer for number in (1, 2))
            # The second pair is closer, so a real liking may show in the first alone.
            unclear = first != "indifferent" and second == "indifferent"
            found.additive = "fails" if found.lean else "unclear" if unclear else "holds"

    def _baseline(self, name: str, number: int) -> CurveFit | None:
        if not self._assess_point(name, WORST, number, "repeat"):
            return None
        return fit_curve(self.record.ranges[name], self._points(name, WORST))
