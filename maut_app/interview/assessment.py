"""Where an interview stands: a pure function of its log."""

from dataclasses import dataclass

from maut_app.core.memo import memo_by_identity
from maut_app.core.space import DecisionSpace
from maut_app.interview.closing import CHECKS, check_topic, consistency_question, sharpening_question
from maut_app.interview.contradictions import Check, Contradiction, find_contradictions, run_check
from maut_app.interview.findings import Findings, Protocol
from maut_app.interview.record import InterviewRecord
from maut_app.interview.series import Question
from maut_app.utility.forms import Verdict, uncovered

CHOICES_PER_ATTRIBUTE = 30
MOST_CHOICES_WHEN_DEPENDENT = 100


@dataclass(frozen=True, eq=False)
class Assessment:
    record: InterviewRecord
    found: Findings
    question: Question | None
    """None when the interview is finished."""
    checks: tuple[Check, ...]
    contradictions: tuple[Contradiction, ...]

    @property
    def verdicts(self) -> dict[str, Verdict]:
        verdicts = {name: check.verdict for name, check in self.found.independence.items()}
        return verdicts | ({"additive": self.found.additive} if self.found.additive else {})

    @property
    def open_contradictions(self) -> list[Contradiction]:
        return [each for each in self.contradictions if not each.kept]

    @property
    def failed_practice(self) -> bool:
        index = self.found.choices.get("practice")
        return index is not None and self.record.log[index].answer != "right"


@memo_by_identity(32)
def assess(record: InterviewRecord, space: DecisionSpace) -> Assessment:
    protocol = Protocol(record)
    found = protocol.findings()
    topics = [check_topic(number) for number in range(1, CHECKS + 1)]
    answered = {rows[-1]: topic for topic in topics if (rows := protocol.standing.get(topic.key))}
    found.used |= answered
    question = found.open_questions[0] if found.open_questions else None
    utility = found.utility
    if question is None and utility and space.ranges and not uncovered(record.ranges, space.extremes):
        limit = max(
            CHOICES_PER_ATTRIBUTE * len(record.ranges), MOST_CHOICES_WHEN_DEPENDENT * bool(found.dependent)
        )
        # Once a check is the latest answer, an edit of the model does not reopen the interview.
        if len(found.used) + CHECKS - len(answered) < limit and max(found.used) not in answered:
            question = sharpening_question(protocol, found, utility, space)
        if question is None and (missing := [topic for topic in topics if topic not in answered.values()]):
            question = consistency_question(protocol, utility, space, missing[0].number)
    checks = tuple(run_check(record, utility, index) for index in answered) if utility else ()
    return Assessment(record, found, question, checks, tuple(find_contradictions(record, found, checks)))
