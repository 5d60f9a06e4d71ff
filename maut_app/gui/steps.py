"""The steps of a study, and how far each has come."""

from enum import StrEnum
from typing import Literal

from maut_app.core.language import tr, tr_in
from maut_app.interview.series import Purpose, Topic
from maut_app.narrative.recommendation import leading_person
from maut_app.study.solution import PersonResult, Solution

State = Literal["done", "open", "waiting", "out_of_date", "not_needed", "assumed", "faulty"]

STATE_WORDS: dict[State, str] = {
    "done": tr_in("step", "done"),
    "open": tr_in("step", "open"),
    "waiting": tr_in("step", "waiting"),
    "out_of_date": tr_in("step", "out of date"),
    "not_needed": tr_in("step", "not needed"),
    "assumed": tr_in("step", "assumed"),
    "faulty": tr_in("step", "has an error"),
}


class Step(StrEnum):
    """Each is its title, which is never stored."""

    PROBLEM = tr("Problem")
    TRADE_OFF = tr("Trade-off")
    UTILITIES = tr("Utilities")
    INDEPENDENCE = tr("Independence")
    SCALING = tr("Scaling")
    RANKING = tr("Ranking")
    ROBUSTNESS = tr("Robustness")
    REPORT = tr("Report")

    @property
    def number(self) -> int:
        return list(Step).index(self)

    def moved(self, by: int) -> "Step":
        return list(Step)[max(0, min(self.number + by, len(Step) - 1))]


INTERVIEW_STEPS = (Step.UTILITIES, Step.INDEPENDENCE, Step.SCALING)
_STEP_OF: dict[Purpose, Step] = {
    "practice": Step.UTILITIES,
    "curve": Step.UTILITIES,
    "quick": Step.UTILITIES,
    "repeat": Step.INDEPENDENCE,
    "dependent": Step.INDEPENDENCE,
    "additive": Step.INDEPENDENCE,
}


def step_of(topic: Topic) -> Step:
    return _STEP_OF.get(topic.purpose, Step.SCALING)


def interview_step(result: PersonResult | None) -> Step | None:
    """Where the person's interview goes on; None when nothing is left to ask."""
    if result is None or result.status == "out_of_date":
        return Step.UTILITIES
    if result.assessment and (question := result.assessment.question):
        return step_of(question.topic)
    return Step.UTILITIES if result.status == "not_started" else None


def _unchecked(result: PersonResult) -> bool:
    return not (result.assessment and result.assessment.found.checked)


def states(solution: Solution, result: PersonResult | None) -> dict[Step, State]:
    """What the study alone says of each step. The workspace adds what the user has seen and exported."""
    found: dict[Step, State] = dict.fromkeys(Step, "open")
    if solution.space.pending:
        found.update(dict.fromkeys(list(Step)[Step.TRADE_OFF.number + 1 :], "waiting"))
        found[Step.TRADE_OFF] = "out_of_date"
        return found
    asking, outdated = interview_step(result), bool(result and result.status == "out_of_date")
    for step in INTERVIEW_STEPS:
        if solution.space.dominant:
            found[step] = "not_needed"
        elif outdated:
            found[step] = "out_of_date"
        elif step == Step.INDEPENDENCE and asking is None and result and _unchecked(result):
            found[step] = "assumed"
        elif asking is None or step.number < asking.number:
            found[step] = "done"
        elif step != asking:
            found[step] = "waiting"
    if not (solution.space.dominant or solution.promethee or leading_person(solution)):
        found[Step.RANKING] = found[Step.ROBUSTNESS] = found[Step.REPORT] = "waiting"
    if solution.satisfaction and solution.satisfaction.best:
        found[Step.RANKING] = found[Step.ROBUSTNESS] = found[Step.REPORT] = "open"
    if outdated:
        found[Step.RANKING] = "out_of_date"
    return found
