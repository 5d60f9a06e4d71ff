"""Each person's preferences: curves, scaling constants, independence and contradictions."""

from collections.abc import Iterator

from maut_app.charts.preferences import curve_chart
from maut_app.core.language import tr
from maut_app.core.numbers import plural
from maut_app.core.progress import checkpoint
from maut_app.core.space import DecisionSpace
from maut_app.interview.assessment import Assessment
from maut_app.narrative import preferences as words
from maut_app.narrative.interview.questions import answer_in_words, contradiction_in_words
from maut_app.narrative.recommendation import people_table
from maut_app.narrative.table import Table
from maut_app.report.content import Block, Bullets, Figure, Figures, Heading, Listing, Notice, Paragraph
from maut_app.report.sections.subject import Subject
from maut_app.study.solution import PersonResult

_CURVES_EXPLAINED = tr(
    "Each curve turns one amount into such a score. A curve above the dashed line shows someone who would "
    "give something up to avoid a gamble; one below it, someone who would take the gamble."
)
_BRACKETS_EXPLAINED = tr("A bracket on a curve marks the range that the answers allow.")


def blocks(subject: Subject) -> Iterator[Block]:
    people = [result for result in subject.people if result.status != "not_started"]
    if subject.space.dominant or not people:
        return
    brackets = [_BRACKETS_EXPLAINED] if any(result.assessment for result in people) else []
    yield Paragraph(" ".join([words.UTILITY_EXPLAINED, _CURVES_EXPLAINED, *brackets]))
    yield Paragraph(words.CONSTANTS_EXPLAINED)
    if len(subject.people) > 1:
        yield Listing(people_table(subject.solution), tr("Each person's own choice"))
    for result in people:
        checkpoint()
        yield from _person(result, subject.space)


def _person(result: PersonResult, space: DecisionSpace) -> Iterator[Block]:
    yield Heading(result.name)
    if result.ranking:
        yield Paragraph(_verdict(result.ranking.best.alternative.name, result.assessment, space))
    else:
        yield Notice(tr("No ranking"), result.warnings)
    yield from _curves(result, space)
    if constants := words.constants_in_words(result, space):
        complete = len(constants) == len(words.ranges_of(result))
        yield Heading(
            words.constants_finding(result, space) if complete else tr("Scaling constants so far"), 3
        )
        yield Bullets([*constants, *([words.FORMS[result.utility.form]] if result.utility else [])])
    if findings := words.independence_of(result, space):
        rows = [[each.title, words.VERDICTS[each.verdict], each.text] for each in findings]
        table = Table.of([tr("Condition"), tr("Verdict"), tr("What it means")], rows)
        yield Listing(table, tr("Can the amounts be weighed separately?"))
    if result.assessment:
        yield from _contradictions(result.assessment, space)


def _verdict(best: str, assessment: Assessment | None, space: DecisionSpace) -> str:
    if assessment is None:
        return tr(
            "The preferences were stated directly, and make {name} the best {noun}.",
            name=best,
            noun=space.noun,
        )
    verdict = plural(
        len(assessment.found.used),
        "The {n} answer of the interview makes {name} the best {noun}.",
        "The {n} answers of the interview make {name} the best {noun}.",
        name=best,
        noun=space.noun,
    )
    return f"{verdict} {words.checks_in_words(assessment)}".strip()


def _curves(result: PersonResult, space: DecisionSpace) -> Iterator[Block]:
    figures = [
        Figure(curve_chart(curves, space), [f"{each.in_words} {each.shape_in_words}" for each in curves])
        for curves in words.curves_of(result, space).values()
    ]
    if figures:
        yield Figures(figures)


def _contradictions(assessment: Assessment, space: DecisionSpace) -> Iterator[Block]:
    for each in assessment.contradictions:
        title = tr("A contradiction, kept after review") if each.kept else tr("A contradiction, not resolved")
        answers = [answer_in_words(assessment.record, index, space) for index in each.entries]
        yield Notice(title, [*answers, contradiction_in_words(each, space)])
