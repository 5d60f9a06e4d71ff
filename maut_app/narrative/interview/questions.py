"""The interview's questions and answers in words."""

from collections.abc import Sequence
from datetime import datetime

from maut_app.core.attributes import Attribute
from maut_app.core.language import tr, tr_in
from maut_app.core.numbers import day, listed, percent
from maut_app.core.space import DecisionSpace
from maut_app.core.units import A_YEAR
from maut_app.interview.assessment import Assessment
from maut_app.interview.contradictions import Contradiction
from maut_app.interview.record import Answer, Entry, InterviewRecord, Method
from maut_app.interview.series import Question, Series, Topic
from maut_app.narrative.table import Cell, Column, Table, sentence
from maut_app.utility.lotteries import Lottery, Outcome

METHODS: dict[Method, str] = {
    "probability": tr("A sure amount against a gamble whose chance changes"),
    "certainty": tr("A 50–50 gamble against a sure amount that changes"),
    "lottery": tr("Two gambles, so that nothing is sure"),
}
ANSWERS: dict[Answer, str] = {"left": "A", "right": "B", "indifferent": tr("No preference")}

_MEASURED: dict[Method, str] = {
    "probability": tr("The curves were measured with a sure amount against a gamble whose chance changes."),
    "certainty": tr("The curves were measured with a 50–50 gamble against a sure amount that changes."),
    "lottery": tr("The curves were measured with two gambles, so that nothing is sure."),
}


def topic_in_words(topic: Topic, space: DecisionSpace) -> str:
    label = space.attribute(topic.attribute).label if topic.attribute else ""
    number, total = topic.number, topic.of
    return {
        "practice": tr("Practice"),
        "quick": tr("Quick interview"),
        "curve": tr("{attribute} · point {number} of {total}", attribute=label, number=number, total=total),
        "repeat": tr("{attribute} · independence", attribute=label),
        "dependent": tr(
            "{attribute} again · point {number} of {total}", attribute=label, number=number, total=total
        ),
        "additive": tr("Together or apart · {number} of {total}", number=number, total=total),
        "scaling": tr("{attribute} · how much it matters", attribute=label),
        "sharpen": tr("A close call"),
        "consistency": tr("Final check"),
    }[topic.purpose]


def prompt(space: DecisionSpace) -> str:
    if any(attribute.period == A_YEAR for attribute in space.attributes):
        return tr("Which year would you rather face?")
    return tr("Which outcome would you rather face?")


def indifference_prompt(series: Series, space: DecisionSpace) -> str:
    if series.varies is None:
        return tr("The chance of B's better outcome (%) at which both sides are equally good")
    return tr(
        "{attribute} in B at which both sides are equally good",
        attribute=space.attribute(series.varies).heading,
    )


def varying(choice: Question | Entry, space: DecisionSpace) -> list[Attribute]:
    """The attributes that differ somewhere in the choice."""
    outcomes = choice.left + choice.right
    differing = [each for each in space.attributes if len({o.consequences[each.name] for o in outcomes}) > 1]
    return differing or list(space.attributes)


def _held(choice: Question | Entry, space: DecisionSpace) -> list[Attribute]:
    shown = varying(choice, space)
    return [each for each in space.attributes if each not in shown]


def held_in_words(choice: Question | Entry, space: DecisionSpace) -> str:
    """Such as "Downtime is 361 hours a year in both.", or nothing when every attribute differs."""
    levels = choice.left[0].consequences
    held = [
        tr("{attribute} is {amount}", attribute=each.noun, amount=each.show(levels[each.name]))
        for each in _held(choice, space)
    ]
    return sentence(tr("{statements} in both.", statements=listed(held))) if held else ""


def outcome_in_words(outcome: Outcome, attributes: Sequence[Attribute]) -> str:
    """Two yearly amounts tell themselves apart by their units; any others need their names."""
    amounts = [each.amount(outcome.consequences[each.name]) for each in attributes]
    if len(attributes) > 2 or not all(each.period for each in attributes):
        amounts = [
            tr("{attribute} {amount}", attribute=each.noun, amount=amount)
            for each, amount in zip(attributes, amounts, strict=True)
        ]
    return listed(amounts)


def lottery_in_words(lottery: Lottery, attributes: Sequence[Attribute]) -> str:
    if len(lottery) == 1:
        return tr("{outcome} for certain", outcome=outcome_in_words(lottery[0], attributes))
    first, second = (outcome_in_words(outcome, attributes) for outcome in lottery)
    return tr(
        "{chance} chance of {first}, otherwise {second}",
        chance=percent(lottery[0].probability),
        first=first,
        second=second,
    )


def answer_in_words(record: InterviewRecord, index: int, space: DecisionSpace) -> str:
    entry = record.log[index]
    sides = (entry.right, entry.left) if entry.answer == "right" else (entry.left, entry.right)
    first, second = (lottery_in_words(side, varying(entry, space)) for side in sides)
    if entry.answer == "indifferent":
        return tr(
            "Answer {number}: “{first}” is as good as “{second}”.",
            number=index + 1,
            first=first,
            second=second,
        )
    return tr(
        "Answer {number}: “{first}” is better than “{second}”.", number=index + 1, first=first, second=second
    )


def contradiction_in_words(contradiction: Contradiction, space: DecisionSpace) -> str:
    noun = space.attribute(contradiction.attribute).noun if contradiction.attribute else ""
    return {
        "curve": tr(
            "You gave up the better {attribute} for a gamble, but held on to a worse {attribute} against a "
            "gamble that is as good or better.",
            attribute=noun,
        ),
        "additive": tr("These answers disagree on whether good and bad news should come together or apart."),
        "consistency": tr(
            "The later choice makes {attribute} matter more than the earlier answers did.", attribute=noun
        ),
    }[contradiction.kind]


def ranges_table(record: InterviewRecord, space: DecisionSpace) -> Table:
    rows = [
        [each.label, each.show(span.best), each.show(span.worst)]
        for each in space.attributes
        if (span := record.ranges.get(each.name))
    ]
    return Table.of(["", Column(tr("At best"), numeric=True), Column(tr("At worst"), numeric=True)], rows)


def log_table(assessment: Assessment, space: DecisionSpace) -> Table:
    """Every question and answer, withdrawn ones too. Row n is entry n of the log."""
    log, used = assessment.record.log, assessment.found.used
    clashing = {index for each in assessment.contradictions for index in each.entries}
    timed = any(entry.at for entry in log)

    def row(index: int) -> list[Cell]:
        entry, shown = log[index], varying(log[index], space)
        held = outcome_in_words(entry.left[0], _held(entry, space))
        remarks = [
            tr("With {amounts} in both.", amounts=held) if held else "",
            tr("Typed in.") if entry.typed else "",
            tr("Replaces answer {number}.", number=entry.revises + 1) if entry.revises is not None else "",
            tr("In a contradiction.") if index in clashing else "",
            "" if index in used else tr("No longer used."),
            tr("Note: {note}", note=entry.note) if entry.note else "",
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

    headings = (
        *[tr_in("clock", "Time")] * timed,
        tr("Answer"),
        tr_in("subject", "About"),
        "A",
        "B",
        tr("Remarks"),
    )
    return Table([Column(tr("No."), True), *map(Column, headings)], len(log), row)


def _moment(entry: Entry) -> datetime | None:
    try:
        return datetime.fromisoformat(entry.at or "")
    except ValueError:
        return None


def interview_in_words(record: InterviewRecord) -> str:
    """Which protocol it followed, and when."""
    how = _MEASURED[record.method]
    if record.mode == "quick":
        how = tr("A quick interview: each question was the one most likely to improve the recommendation.")
    days = list(dict.fromkeys(day(moment.date()) for moment in map(_moment, record.log) if moment))
    return " ".join((how, tr("Answered on {days}.", days=listed(days)))) if days else how
