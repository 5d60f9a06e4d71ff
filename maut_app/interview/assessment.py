"""Where an interview stands: a pure function of its log."""

from dataclasses import dataclass

from maut_app.core.attributes import verdict_key
from maut_app.core.memo import memo_by_identity
from maut_app.core.space import DecisionSpace
from maut_app.interview.closing import CHECKS, CLOSE_CALLS, check, close_call
from maut_app.interview.contradictions import Check, Contradiction, find_contradictions, run_check
from maut_app.interview.findings import Findings
from maut_app.interview.protocol import Protocol
from maut_app.interview.record import InterviewRecord
from maut_app.interview.series import Question
from maut_app.interview.sharpening import Sharpening
from maut_app.utility.forms import Verdict, uncovered

CHOICES_PER_ATTRIBUTE = 30
MOST_CHOICES_WHEN_DEPENDENT = 100
FEWEST_CHECKS = 2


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
        verdicts = {verdict_key(name): check.verdict for name, check in self.found.independence.items()}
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
    """The result's `record` is in the units of `space`, whichever it was asked in."""
    record = record.in_units_of(space)
    protocol = Protocol(record)
    next_call, next_check = protocol.follow(CLOSE_CALLS), protocol.follow(CHECKS)
    found = protocol.found
    question = found.open_questions[0] if found.open_questions else None
    sharpening = Sharpening(protocol, found.utility) if found.utility else None
    found = sharpening.found if sharpening else found
    comparable = space.ranges and not uncovered(record.ranges, space.extremes)
    if question is None and sharpening and comparable and not record.log[-1].final:
        limit = CHOICES_PER_ATTRIBUTE * len(record.ranges)
        room = (max(limit, MOST_CHOICES_WHEN_DEPENDENT) if found.dependent else limit) - len(found.used)
        if next_call and room + len(found.entries_for("consistency")) > FEWEST_CHECKS:
            question = close_call(protocol, sharpening, space, next_call)
        if question is None and next_check and room > 0:
            question = check(protocol, sharpening.utility, space, next_check)
    answered = found.entries_for("consistency")
    checks = tuple(run_check(record, found.utility, index) for index in answered) if found.utility else ()
    return Assessment(record, found, question, checks, tuple(find_contradictions(record, found, checks)))
