"""The interview's questions and answers in words."""

from collections.abc import Sequence
from datetime import datetime

from maut_app.core.attributes import Attribute
from maut_app.core.numbers import counted, fixed, listed, percent
from maut_app.core.space import DecisionSpace
from maut_app.interview.assessment import Assessment
from maut_app.interview.contradictions import Contradiction
from maut_app.interview.pacing import questions_left
from maut_app.interview.record import Answer, Entry, InterviewRecord, Method
from maut_app.interview.series import Purpose, Question, Series, Topic
from maut_app.narrative.table import Cell, Column, Table
from maut_app.study.solution import PersonResult
from maut_app.utility.forms import NEAR_BEST
from maut_app.utility.lotteries import Lottery, Outcome

METHODS: dict[Method, str] = {
    "probability": "A sure amount against a gamble whose chance changes",
    "certainty": "A 50–50 gamble against a sure amount that changes",
    "lottery": "Two gambles, so that nothing is sure",
}
ANSWERS: dict[Answer, str] = {"left": "A", "right": "B", "indifferent": "No preference"}

PRACTICE_EXPLAINED = (
    "That was practice, and B was better whatever happened: even its worse outcome beat the sure outcome "
    "of A. From here on, no side is the right one."
)

REASONS: dict[Purpose, str] = {
    "practice": (
        "This one is for practice. One side is better whatever happens, which shows how to read them."
    ),
    "curve": (
        "Your choices show how you feel about risk: whether a bad outcome hurts you more than an equally "
        "good one helps. Each answer moves the offer, until the two sides are about equal to you. There is "
        "no wrong answer."
    ),
    "quick": (
        "Of all the choices that could be asked now, this one does most to settle the recommendation. "
        "The interview stops when more questions would not change it."
    ),
    "repeat": (
        "You have met this choice before, with the other amount at its worst. Now it is at its best. If "
        "you choose much the same way, the two can be weighed separately, and few more questions are "
        "needed."
    ),
    "dependent": (
        "Your attitude to risk in one amount changed with the other. So it is measured again here, "
        "and the ranking will follow both attitudes."
    ),
    "additive": (
        "Both sides give the same amounts with the same chances. They differ only in whether good and bad "
        "news come together. It is fine to have no preference."
    ),
    "scaling": (
        "The sure side is the best on one count and the worst on the rest. The chance at which you would "
        "give it up for an all-or-nothing gamble shows how much that count matters to you."
    ),
    "sharpen": (
        "Two alternatives are nearly level for you, and this choice helps to decide between them. "
        "If you cannot tell the sides apart, say that you have no preference."
    ),
    "consistency": (
        "These are two real alternatives. Your earlier answers predict which you will pick, "
        "so this checks that they were understood."
    ),
}


def topic_in_words(topic: Topic, space: DecisionSpace) -> str:
    label = space.attribute(topic.attribute).label if topic.attribute else ""
    count = f"{topic.number} of {topic.of}"
    return {
        "practice": "Practice",
        "quick": "Quick interview",
        "curve": f"{label} · point {count}",
        "repeat": f"{label} · independence",
        "dependent": f"{label} again · point {count}",
        "additive": f"Together or apart · {count}",
        "scaling": f"{label} · how much it matters",
        "sharpen": "A close call",
        "consistency": "Final check",
    }[topic.purpose]


def prompt(space: DecisionSpace) -> str:
    yearly = any(attribute.period == "a year" for attribute in space.attributes)
    return f"Which {'year' if yearly else 'outcome'} would you rather face?"


def progress_in_words(assessment: Assessment) -> str:
    answered = len(assessment.found.used)
    if assessment.settledness and assessment.question and assessment.question.topic.purpose == "quick":
        return f"Choice {answered + 1} · {_confidence(assessment.settledness.confidence)} settled"
    return f"Choice {answered + 1} of about {answered + questions_left(assessment)}"


def _confidence(share: float) -> str:
    """Never 100%: the people imagined are only a sample."""
    return percent(min(share, 0.99), 0)


def settledness_in_words(assessment: Assessment) -> str:
    """How far a quick interview has come; nothing for a full one."""
    if (state := assessment.settledness) is None:
        return ""
    chance = (
        f"After {counted(len(assessment.found.used), 'answer')}, the chance is "
        f"{_confidence(state.confidence)} that the recommendation scores within {fixed(NEAR_BEST, 2)} of "
        "this person's true best."
    )
    outlook = "are unlikely to" if state.settled else "could"
    return f"{chance} More questions {outlook} change it."


def running_recommendation(result: PersonResult) -> str:
    if result.ranking is None:
        return "There is no recommendation yet."
    so_far = " so far" if result.assessment and result.assessment.question else ""
    state = result.assessment.settledness if result.assessment else None
    settled = f" ({_confidence(state.confidence)} settled)" if state else ""
    return f"Recommended{so_far}: {result.ranking.best.alternative.name}{settled}"


def indifference_prompt(series: Series, space: DecisionSpace) -> str:
    if series.varies is None:
        return "The chance of B's better outcome (%) at which both sides are equally good"
    return f"{space.attribute(series.varies).heading} in B at which both sides are equally good"


def varying(choice: Question | Entry, space: DecisionSpace) -> list[Attribute]:
    """The attributes that differ somewhere in the choice."""
    outcomes = choice.left + choice.right
    differing = [each for each in space.attributes if len({o.consequences[each.name] for o in outcomes}) > 1]
    return differing or list(space.attributes)


def held_in_words(choice: Question | Entry, space: DecisionSpace) -> str:
    """Such as "Downtime is 361 hours a year in both.", or nothing when every attribute differs."""
    shown, levels = varying(choice, space), choice.left[0].consequences
    held = [
        f"{each.label} is {each.show(levels[each.name])}" for each in space.attributes if each not in shown
    ]
    return f"{listed(held)} in both." if held else ""


def outcome_in_words(outcome: Outcome, attributes: Sequence[Attribute]) -> str:
    """Two yearly amounts tell themselves apart by their units; any others need their names."""
    named = len(attributes) > 2 or not any(each.period for each in attributes)
    return listed(
        [
            f"{each.noun + ' ' if named else ''}{each.amount(outcome.consequences[each.name])}"
            for each in attributes
        ]
    )


def lottery_in_words(lottery: Lottery, attributes: Sequence[Attribute]) -> str:
    if len(lottery) == 1:
        return f"{outcome_in_words(lottery[0], attributes)} for certain"
    first, second = (outcome_in_words(outcome, attributes) for outcome in lottery)
    return f"{percent(lottery[0].probability)} chance of {first}, otherwise {second}"


def answer_in_words(record: InterviewRecord, index: int, space: DecisionSpace) -> str:
    entry = record.log[index]
    left, right = (f"“{lottery_in_words(side, varying(entry, space))}”" for side in (entry.left, entry.right))
    said = {
        "left": f"{left} is better than {right}",
        "right": f"{right} is better than {left}",
        "indifferent": f"{left} is as good as {right}",
    }[entry.answer]
    return f"Answer {index + 1}: {said}."


def contradiction_in_words(contradiction: Contradiction, space: DecisionSpace) -> str:
    noun = space.attribute(contradiction.attribute).noun if contradiction.attribute else ""
    return {
        "curve": (
            f"You gave up the better {noun} for a gamble, but held on to a worse {noun} against a gamble "
            "that is as good or better."
        ),
        "additive": "These answers disagree on whether good and bad news should come together or apart.",
        "consistency": f"The later choice makes {noun} matter more than the earlier answers did.",
    }[contradiction.kind]


def ranges_table(record: InterviewRecord, space: DecisionSpace) -> Table:
    rows = [
        [each.label, each.show(span.best), each.show(span.worst)]
        for each in space.attributes
        if (span := record.ranges.get(each.name))
    ]
    return Table.of(["", Column("At best", numeric=True), Column("At worst", numeric=True)], rows)


def log_table(assessment: Assessment, space: DecisionSpace) -> Table:
    """Every question and answer, withdrawn ones too. Row n is entry n of the log."""
    log, used = assessment.record.log, assessment.found.used
    clashing = {index for each in assessment.contradictions for index in each.entries}
    timed = any(entry.at for entry in log)

    def row(index: int) -> list[Cell]:
        entry, shown = log[index], varying(log[index], space)
        held = [
            each.amount(entry.left[0].consequences[each.name])
            for each in space.attributes
            if each not in shown
        ]
        remarks = [
            f"With {listed(held)} in both." if held else "",
            "Typed in." if entry.typed else "",
            f"Replaces answer {entry.revises + 1}." if entry.revises is not None else "",
            "In a contradiction." if index in clashing else "",
            "" if index in used else "No longer used.",
            f"Note: {entry.note}" if entry.note else "",
        ]
        moment = _moment(entry)
        texts = (
            *([f"{moment:%H:%M:%S}" if moment else ""] if timed else []),
            ANSWERS[entry.answer],
            topic_in_words(used[index], space) if index in used else "",
            lottery_in_words(entry.left, shown),
            lottery_in_words(entry.right, shown),
            " ".join(filter(None, remarks)),
        )
        return [Cell(str(index + 1), index + 1), *map(Cell, texts)]

    headings = (*["Time"] * timed, "Answer", "About", "A", "B", "Remarks")
    return Table([Column("No.", True), *map(Column, headings)], len(log), row)


def _moment(entry: Entry) -> datetime | None:
    try:
        return datetime.fromisoformat(entry.at or "")
    except ValueError:
        return None


def interview_in_words(record: InterviewRecord) -> str:
    """Which protocol it followed, and when."""
    method = METHODS[record.method]
    how = f"The curves were measured with {method[0].lower()}{method[1:]}."
    if record.mode == "quick":
        how = "A quick interview: each question was the one most likely to improve the recommendation."
    days = list(dict.fromkeys(f"{moment:%Y-%m-%d}" for moment in map(_moment, record.log) if moment))
    return f"{how} Answered on {listed(days)}." if days else how
