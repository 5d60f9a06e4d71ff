"""What a reader must be told about the utility that an interview gives."""

from collections.abc import Iterator

from maut_app.core.numbers import counted, fixed, listed, percent
from maut_app.core.space import DecisionSpace
from maut_app.interview.assessment import Assessment
from maut_app.utility.forms import NEAR_BEST

_MOST_NAMED = 8


def doubts_about_utility(name: str, assessment: Assessment, space: DecisionSpace) -> Iterator[str]:
    found, state = assessment.found, assessment.settledness
    if found.utility is None:
        return
    if state and not state.settled:
        yield (
            f"The quick interview with {name} is not settled after {counted(len(found.used), 'answer')}: "
            f"the chance that its recommendation is within {fixed(NEAR_BEST, 2)} of their best utility "
            f"is {percent(state.confidence, 0)}. More answers would make it surer."
        )
    if "assumed" in assessment.verdicts.values():
        yield (
            f"The quick interview with {name} assumes utility independence: that the attitude to risk in one "
            "amount does not change with the rest. Add the independence checks to test that."
        )
    if found.dependent and len(assessment.record.ranges) > 2:
        nouns = listed([space.attribute(each).noun for each in found.dependent])
        yield (
            f"For {name}, the attitude to risk in {nouns} may change with the other amounts. With three or "
            "more attributes no form allows for that, so the ranking uses the average attitude and is "
            "approximate."
        )
    if odd := assessment.unexplained:
        numbers = [str(index + 1) for index in odd[:_MOST_NAMED]]
        numbers += [f"{len(odd) - _MOST_NAMED} more"] if len(odd) > _MOST_NAMED else []
        subject = f"answers {listed(numbers)} go" if len(odd) > 1 else f"answer {numbers[0]} goes"
        yield (
            f"No utility fits all the answers of {name}: {subject} against the rest. The ranking uses the "
            "nearest fit. Review the answers, and change any that was a slip."
        )
