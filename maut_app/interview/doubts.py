"""What a reader must be told about the utility that an interview gives."""

from collections.abc import Iterator

from maut_app.core.language import tr
from maut_app.core.numbers import fixed, listed, percent, plural
from maut_app.core.space import DecisionSpace
from maut_app.interview.assessment import Assessment
from maut_app.utility.forms import NEAR_BEST

_MOST_NAMED = 8


def doubts_about_utility(name: str, assessment: Assessment, space: DecisionSpace) -> Iterator[str]:
    found, state = assessment.found, assessment.settledness
    if found.utility is None:
        return
    if state and not state.settled:
        yield plural(
            len(found.used),
            "The quick interview with {name} is not settled after {n} answer: the chance that its "
            "recommendation is within {margin} of their best utility is {chance}. More answers would make "
            "it surer.",
            "The quick interview with {name} is not settled after {n} answers: the chance that its "
            "recommendation is within {margin} of their best utility is {chance}. More answers would make "
            "it surer.",
            name=name,
            margin=fixed(NEAR_BEST, 2),
            chance=percent(state.confidence, 0),
        )
    if "assumed" in assessment.verdicts.values():
        yield tr(
            "The quick interview with {name} assumes utility independence: that the attitude to risk in "
            "one amount does not change with the rest. Add the independence checks to test that.",
            name=name,
        )
    if found.dependent and len(assessment.record.ranges) > 2:
        yield tr(
            "For {name}, the attitude to risk in {attributes} may change with the other amounts. With "
            "three or more attributes no form allows for that, so the ranking uses the average attitude "
            "and is approximate.",
            name=name,
            attributes=listed([space.attribute(each).noun for each in found.dependent]),
        )
    if odd := assessment.unexplained:
        numbers = [str(index + 1) for index in odd[:_MOST_NAMED]]
        numbers += [tr("{number} more", number=len(odd) - _MOST_NAMED)] if len(odd) > _MOST_NAMED else []
        yield plural(
            len(odd),
            "No utility fits all the answers of {name}: answer {numbers} goes against the rest. The "
            "ranking uses the nearest fit. Review the answers, and change any that was a slip.",
            "No utility fits all the answers of {name}: answers {numbers} go against the rest. The ranking "
            "uses the nearest fit. Review the answers, and change any that was a slip.",
            name=name,
            numbers=listed(numbers),
        )
