"""The state of an interview in progress, for its facilitator."""

from maut_app.core.language import tr
from maut_app.core.numbers import from_to, percent, plural
from maut_app.core.space import DecisionSpace
from maut_app.interview.assessment import Assessment
from maut_app.interview.findings import WORST
from maut_app.interview.fitting import fit_curve
from maut_app.interview.series import Reading
from maut_app.narrative.curves import PersonalCurve
from maut_app.narrative.interview.questions import topic_in_words
from maut_app.study.solution import PersonResult

_MOST_BRACKETS = 4


def _bracket_in_words(reading: Reading, space: DecisionSpace) -> str:
    series = reading.series
    outcomes = [series.pose(setting)[1][0] for setting in (reading.bracket.low, reading.bracket.high)]
    if series.varies is None:
        ends = [percent(outcome.probability) for outcome in outcomes]
    else:
        levels = sorted(outcome.consequences[series.varies] for outcome in outcomes)
        ends = [space.attribute(series.varies).amount(level) for level in levels]
    return f"{topic_in_words(series.topic, space)}: {from_to(*ends)}"


def brackets_in_words(assessment: Assessment, space: DecisionSpace) -> list[str]:
    """Where the two sides balance in the latest series, the present one first."""
    begun = [reading for reading in assessment.found.readings.values() if reading.entries]
    latest = sorted(begun, key=lambda reading: -reading.entries[-1])[:_MOST_BRACKETS]
    return (
        [tr("The sides balance at:"), *(_bracket_in_words(each, space) for each in latest)] if latest else []
    )


def contradictions_so_far(assessment: Assessment) -> str:
    pairs = []
    for each in assessment.contradictions:
        first, second = (index + 1 for index in each.entries)
        pairs.append(
            tr("answers {first} and {second} (kept)", first=first, second=second)
            if each.kept
            else tr("answers {first} and {second}", first=first, second=second)
        )
    if not pairs:
        return tr("No contradictions so far.")
    return plural(
        len(pairs), "{n} contradiction: {pairs}.", "{n} contradictions: {pairs}.", pairs="; ".join(pairs)
    )


def curve_so_far(result: PersonResult, space: DecisionSpace) -> PersonalCurve | None:
    """The curve of the attribute being asked about, or of the last one that has any points."""
    if (assessment := result.assessment) is None:
        return None
    found, ranges = assessment.found, assessment.record.ranges
    asked = assessment.question.topic.attribute if assessment.question else None
    for name in (*([asked] if asked else []), *reversed(ranges)):
        points = tuple(each.point for each in found.points.get((name, WORST), ()))
        if fit := found.curves.get((name, WORST)) or (fit_curve(ranges[name], points) if points else None):
            return PersonalCurve(space.attribute(name), ranges[name], fit.curve, "", fit.points, fit.misfit)
    return None
