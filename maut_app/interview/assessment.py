"""Where an interview stands: a pure function of its log."""

from dataclasses import dataclass, replace

import numpy as np

from maut_app.core.attributes import verdict_key
from maut_app.core.memo import memo_by_identity
from maut_app.core.space import DecisionSpace
from maut_app.interview.choices import Choices
from maut_app.interview.closing import CHECKS, CLOSE_CALLS, check, close_call
from maut_app.interview.contradictions import Check, Contradiction, find_contradictions, run_check
from maut_app.interview.estimate import Settledness
from maut_app.interview.findings import Findings, IndependenceCheck
from maut_app.interview.posterior import Posterior
from maut_app.interview.protocol import IndependenceChecks, Protocol
from maut_app.interview.quick import Quick, is_quick, quick_answers
from maut_app.interview.record import InterviewRecord
from maut_app.interview.series import Question
from maut_app.interview.sharpening import Sharpening
from maut_app.utility.forms import Utility, Verdict

CHOICES_PER_ATTRIBUTE = 30
MOST_CHOICES_WHEN_DEPENDENT = 100
FEWEST_CHECKS = 2
_PLAINLY_AGAINST = 0.25
"""No error of measurement makes the side chosen this much worse than the other."""


@dataclass(frozen=True, eq=False)
class Assessment:
    record: InterviewRecord
    found: Findings
    question: Question | None
    """None when the interview is finished."""
    checks: tuple[Check, ...] = ()
    contradictions: tuple[Contradiction, ...] = ()
    unexplained: tuple[int, ...] = ()
    """The entries that go against the utility that fits the rest."""
    settledness: Settledness | None = None
    posterior: Posterior | None = None
    """Both are None for a full interview."""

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
    if record.mode == "quick" and not needs_full_protocol(record):
        return _assess_quick(record, space)
    return _assess_full(record, space)


def needs_full_protocol(record: InterviewRecord) -> bool:
    """Whether the log holds more than a quick interview can: a utility measured in full, or another form."""
    if all(is_quick(entry) for entry in record.log):
        return False
    dependent = len(record.ranges) == 2 and IndependenceChecks(record).found.dependent
    return bool(dependent or Protocol(record).found.utility)


def _assess_quick(record: InterviewRecord, space: DecisionSpace) -> Assessment:
    answers, found = quick_answers(record), Findings()
    if record.checking or not all(is_quick(entry) for entry in record.log):
        found = IndependenceChecks(record).found
        found.used = Protocol(record).found.used | found.used
        found.open_questions = found.open_questions if record.checking else []
    found.used |= answers
    quick = Quick.of(record, found, space)
    unchecked = dict.fromkeys(record.ranges, IndependenceCheck("assumed", ()))
    found = replace(
        quick.found, independence=unchecked | found.independence, additive=found.additive or "assumed"
    )
    question = found.open_questions[0] if found.open_questions else quick.question()
    return Assessment(record, found, question, (), (), quick.unexplained, quick.settledness, quick.posterior)


def _assess_full(record: InterviewRecord, space: DecisionSpace) -> Assessment:
    protocol, quick = Protocol(record), quick_answers(record)
    next_call, next_check = protocol.follow(CLOSE_CALLS), protocol.follow(CHECKS)
    found = protocol.found
    found.used |= quick
    if quick:
        found.open_questions = [each for each in found.open_questions if each.topic.purpose != "practice"]
    question = found.open_questions[0] if found.open_questions else None
    sharpening = Sharpening(protocol, found.utility) if found.utility else None
    found = sharpening.found if sharpening else found
    if question is None and sharpening and record.covers(space) and not record.log[-1].final:
        limit = CHOICES_PER_ATTRIBUTE * len(record.ranges)
        limit = max(limit, MOST_CHOICES_WHEN_DEPENDENT) if found.dependent else limit
        room = limit - len(found.used) + len(quick)
        if next_call and room + len(found.entries_for("consistency")) > FEWEST_CHECKS:
            question = close_call(protocol, sharpening, space, next_call)
        if question is None and next_check and room > 0:
            question = check(protocol, sharpening.utility, space, next_check)
    answered = found.entries_for("consistency")
    checks = tuple(run_check(record, found.utility, index) for index in answered) if found.utility else ()
    contradictions = tuple(find_contradictions(record, found, checks))
    if found.utility:
        return Assessment(
            record, found, question, checks, contradictions, _unexplained(record, found, found.utility)
        )
    # Until the full protocol has a utility of its own, the quick one stands, and learns from every answer.
    if quick:
        found.used = IndependenceChecks(record).found.used | found.used
        found = Quick.of(record, found, space).found
    return Assessment(record, found, question, (), contradictions)


def _unexplained(record: InterviewRecord, found: Findings, utility: Utility) -> tuple[int, ...]:
    entries = sorted(found.used.keys() - found.entries_for("practice"))
    choices = Choices.of([record.log[index] for index in entries], list(record.ranges))
    gaps = choices.gaps(utility)
    against = np.where(choices.signs == 0, np.abs(gaps), -choices.signs * gaps)
    return tuple(entries[row] for row in np.flatnonzero(against > _PLAINLY_AGAINST))
