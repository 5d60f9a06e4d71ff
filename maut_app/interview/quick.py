"""The quick protocol: what its answers say, and whether to ask more."""

from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from maut_app.core.space import DecisionSpace
from maut_app.interview.asking import best_question
from maut_app.interview.choices import Choices
from maut_app.interview.contest import Contest
from maut_app.interview.estimate import Settledness, estimate, settledness
from maut_app.interview.findings import WORST, Findings
from maut_app.interview.posterior import SLIPS, Likelihood, Posterior, infer
from maut_app.interview.record import Entry, InterviewRecord
from maut_app.interview.script import Script
from maut_app.interview.series import Question, Topic
from maut_app.utility.forms import RANGE_TOLERANCE

FEWEST_QUESTIONS = 4
"""So that no recommendation is called settled on the prior and one slip."""
A_FEW_MORE = 4
_PREFIX = "quick/"
_UNEXPLAINED_BELOW = 2 * SLIPS


def most_questions(record: InterviewRecord) -> int:
    """Where the interview stops although it has not settled."""
    return min(10 + 5 * len(record.ranges), 40)


def is_quick(entry: Entry) -> bool:
    return entry.topic.startswith(_PREFIX)


def quick_answers(record: InterviewRecord) -> dict[int, Topic]:
    """The entries that answer quick questions. None depends on another, so a revision withdraws only one."""
    answers: dict[int, Topic] = {}
    margins = {name: RANGE_TOLERANCE * span.span / 2 for name, span in record.ranges.items()}
    limits = [
        (name, min(span.best, span.worst) - margins[name], max(span.best, span.worst) + margins[name])
        for name, span in record.ranges.items()
    ]
    for key, standing in record.standing().items():
        entry = record.log[standing[-1]]
        shown = (outcome.consequences for outcome in entry.left + entry.right)
        if is_quick(entry) and all(low <= each[name] <= high for each in shown for name, low, high in limits):
            answers[standing[-1]] = Topic(key, "quick", None, len(answers) + 1, most_questions(record))
    return answers


@dataclass(frozen=True, eq=False)
class Quick:
    """What every answer that counts, of whichever protocol, says about the person."""

    record: InterviewRecord
    found: Findings
    choices: Choices
    posterior: Posterior
    contest: Contest | None
    """None when the model has left the record's ranges."""
    settledness: Settledness
    unexplained: tuple[int, ...]
    """The entries that can only be read as slips."""

    @classmethod
    def of(cls, record: InterviewRecord, found: Findings, space: DecisionSpace) -> "Quick":
        """`found` gains the curves, the constants and the utility."""
        entries = sorted(
            (index for index, topic in found.used.items() if topic.purpose != "practice"),
            key=lambda index: (record.log[index].topic, index),
        )
        choices = Choices.of([record.log[index] for index in entries], list(record.ranges))
        likelihood = Likelihood(record.ranges, choices)
        posterior = infer(record.ranges, likelihood, additive=found.additive == "holds")
        contest = Contest.of(posterior, space) if record.covers(space) else None
        best = estimate(posterior, contest, may_add=found.additive in (None, "holds"))
        found = replace(
            found,
            curves={(name, WORST): fit for name, fit in best.curves.items()},
            constants=dict(best.utility.constants),
            utility=best.utility,
        )
        state = settledness(posterior, contest, best.utility, space) if contest else Settledness(0, 1, False)
        state = replace(state, settled=state.settled and len(entries) >= FEWEST_QUESTIONS)
        odd = np.flatnonzero(likelihood.of_each(posterior.people).mean(axis=0) < _UNEXPLAINED_BELOW)
        return cls(
            record, found, choices, posterior, contest, state, tuple(sorted(entries[row] for row in odd))
        )

    def question(self) -> Question | None:
        record, answers = self.record, self.found.entries_for("quick")
        # The answers to checks that were added later do not reopen an interview that had ended.
        ended = bool(answers and (record.log[max(answers)].final or record.log[-1].final))
        enough = ended or self.settledness.settled or len(answers) >= most_questions(record)
        if self.contest is None or (enough and len(answers) >= (record.ask_until or 0)):
            return None
        taken = {entry.topic for entry in record.log}
        key = next(key for number in count(len(answers) + 1) if (key := f"{_PREFIX}{number}") not in taken)
        topic = Topic(
            key, "quick", None, len(answers) + 1, max(most_questions(record), record.ask_until or 0)
        )
        return best_question(Script(record), self.posterior, self.contest, self.choices, topic)
