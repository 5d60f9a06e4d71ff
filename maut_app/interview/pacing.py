"""How much of an interview is left."""

import math

from maut_app.core.space import DecisionSpace
from maut_app.interview.assessment import Assessment, assess
from maut_app.interview.closing import CHECKS
from maut_app.interview.estimate import SETTLED_CONFIDENCE, Settledness
from maut_app.interview.findings import BEST, Findings
from maut_app.interview.quick import FEWEST_QUESTIONS, most_questions
from maut_app.interview.record import Mode, open_record
from maut_app.interview.script import POINT_POSITIONS

_TYPICAL_SERIES = 4
_QUICK_PER_ATTRIBUTE = 8
_HALVING = 1.1
"""The quick answers, for each attribute, that halve the doubt about the recommendation."""


def expected_lengths(space: DecisionSpace) -> dict[Mode, int]:
    """The choices that each kind of interview takes, as estimated before it begins."""
    return {
        "full": questions_left(assess(open_record(space), space)),
        "quick": _QUICK_PER_ATTRIBUTE * len(space.ranges),
    }


def questions_left(assessment: Assessment) -> int:
    """An estimate, which takes it that the checks still to come will hold."""
    if assessment.question is None:
        return 0
    found, names = assessment.found, assessment.record.ranges
    if assessment.settledness:
        return max(_in_checks(assessment) or _in_quick(assessment, assessment.settledness), 1)
    unbegun = sum((name, BEST) not in found.points for name in names)  # Their checks of independence.
    for name in names:
        begun = sum(
            each.series.topic.purpose == "curve" and each.series.topic.attribute == name
            for each in found.readings.values()
        )
        unbegun += len(POINT_POSITIONS) - begun
    left = unbegun * _TYPICAL_SERIES + len(CHECKS) - len(found.entries_for("consistency"))
    left += _in_open_topics(found)
    if len(found.independence) < len(names) and not found.dependent:
        left += 2  # Additive independence.
    return max(left, 1)


def _in_open_topics(found: Findings) -> int:
    readings = (found.readings.get(question.topic.key) for question in found.open_questions)
    return sum(
        max(round(math.log2(max(each.bracket.width, 0.05) / 0.05)), 1) if each else 1 for each in readings
    )


def _in_checks(assessment: Assessment) -> int:
    """Of a quick interview."""
    found = assessment.found
    if not found.open_questions:
        return 0
    unbegun = sum((name, BEST) not in found.points for name in assessment.record.ranges)
    additive = 0 if found.open_questions[0].topic.purpose == "additive" else 2
    return _in_open_topics(found) + unbegun * _TYPICAL_SERIES + additive


def _in_quick(assessment: Assessment, state: Settledness) -> int:
    record, answered = assessment.record, len(assessment.found.entries_for("quick"))
    halvings = math.log2((1 - state.confidence) / (1 - SETTLED_CONFIDENCE))
    needed = max(math.ceil(halvings * _HALVING * len(record.ranges)), FEWEST_QUESTIONS - answered)
    return max(min(needed, most_questions(record) - answered), (record.ask_until or 0) - answered)
