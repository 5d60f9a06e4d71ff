"""How much of an interview is left."""

import math

from maut_app.interview.assessment import Assessment
from maut_app.interview.closing import CHECKS
from maut_app.interview.findings import WORST
from maut_app.interview.script import POINT_POSITIONS

_TYPICAL_SERIES = 4


def questions_left(assessment: Assessment) -> int:
    """An estimate, which takes it that the checks still to come will hold."""
    if assessment.question is None:
        return 0
    found, names = assessment.found, assessment.record.ranges
    unbegun = sum((name, WORST) not in found.curves for name in names)  # Their checks of independence.
    for name in names:
        begun = sum(
            each.series.topic.purpose == "curve" and each.series.topic.attribute == name
            for each in found.readings.values()
        )
        unbegun += len(POINT_POSITIONS) - begun
    left = unbegun * _TYPICAL_SERIES + len(CHECKS) - len(found.entries_for("consistency"))
    for question in found.open_questions:
        reading = found.readings.get(question.topic.key)
        left += max(round(math.log2(max(reading.bracket.width, 0.05) / 0.05)), 1) if reading else 1
    if len(found.independence) < len(names) and not found.dependent:
        left += 2  # Additive independence.
    return max(left, 1)
