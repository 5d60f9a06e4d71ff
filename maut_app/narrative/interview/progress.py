"""How far an interview has come."""

from maut_app.core.language import tr
from maut_app.core.numbers import fixed, percent, plural
from maut_app.interview.assessment import Assessment
from maut_app.interview.pacing import questions_left
from maut_app.study.solution import PersonResult
from maut_app.utility.forms import NEAR_BEST


def _confidence(share: float) -> str:
    """Never 100%: the people imagined are only a sample."""
    return percent(min(share, 0.99), 0)


def progress(assessment: Assessment) -> tuple[float, str]:
    """The share that is done, and the same in words."""
    answered, state = len(assessment.found.used), assessment.settledness
    if state and assessment.question and assessment.question.topic.purpose == "quick":
        return state.confidence, tr(
            "Choice {number} · {share} settled", number=answered + 1, share=_confidence(state.confidence)
        )
    total = answered + questions_left(assessment)
    return answered / total, tr("Choice {number} of about {total}", number=answered + 1, total=total)


def settledness_in_words(assessment: Assessment) -> str:
    """How far a quick interview has come; nothing for a full one."""
    if (state := assessment.settledness) is None:
        return ""
    chance = plural(
        len(assessment.found.used),
        "After {n} answer, the chance is {chance} that the recommendation scores within {margin} of this "
        "person's true best.",
        "After {n} answers, the chance is {chance} that the recommendation scores within {margin} of this "
        "person's true best.",
        chance=_confidence(state.confidence),
        margin=fixed(NEAR_BEST, 2),
    )
    outlook = (
        tr("More questions are unlikely to change it.")
        if state.settled
        else tr("More questions could change it.")
    )
    return f"{chance} {outlook}"


def running_recommendation(result: PersonResult) -> str:
    if result.ranking is None:
        return tr("There is no recommendation yet.")
    name, assessment = result.ranking.best.alternative.name, result.assessment
    if assessment and assessment.settledness:
        name = tr("{name} ({share} settled)", name=name, share=_confidence(assessment.settledness.confidence))
    if assessment and assessment.question:
        return tr("Recommended so far: {name}", name=name)
    return tr("Recommended: {name}", name=name)
