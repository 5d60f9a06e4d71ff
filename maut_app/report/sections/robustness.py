"""How sure the recommendation is."""

from collections.abc import Callable, Iterator

from maut_app.charts.robustness import chances_chart, tornado_chart
from maut_app.core.language import tr
from maut_app.narrative.robustness import chances as words
from maut_app.narrative.robustness import sensitivity
from maut_app.narrative.robustness.prices import about_prices, price_warnings
from maut_app.narrative.robustness.wording import Conclusion
from maut_app.narrative.table import Table
from maut_app.report.content import Block, Bullets, Figure, Figures, Heading, Listing, Notice, Paragraph
from maut_app.report.sections.subject import Subject
from maut_app.study.robustness.analysis import robustness_of
from maut_app.study.robustness.result import Robustness

_MOST_ROWS = 15


def in_brief(subject: Subject) -> str:
    found = robustness_of(subject.solution, subject.lead)
    return words.in_brief(found) if found else ""


def blocks(subject: Subject) -> Iterator[Block]:
    if (found := robustness_of(subject.solution, subject.lead)) is None:
        return
    if problems := [*found.omissions, *sensitivity.scenario_problems(found)]:
        yield Notice(tr("Not tried"), problems)
    if found.answers:
        yield from _finding(words.about_answers(found))
        yield Figures([Figure(chances_chart(found.space, found.answers))])
    yield from _inputs(found)
    if (table := sensitivity.scenarios_table(found)).length:
        yield Heading(tr("Scenarios"), 3)
        yield Bullets(sensitivity.scenarios_in_words(found))
        yield from _table(found, table, sensitivity.scenarios_title(found), sensitivity.scenarios_note, None)
    if switching := sensitivity.about_switching(found):
        yield from _finding(switching)
        yield from _table(
            found, sensitivity.switching_table(found), tr("Switching values"), sensitivity.footnote
        )
        yield Paragraph(sensitivity.SWITCHING_EXPLAINED, aside=True)
    yield from _finding(about_prices(found), price_warnings(found))


def _inputs(found: Robustness) -> Iterator[Block]:
    if found.uncertainty is None:
        yield from [] if found.omissions else [Paragraph(words.NO_RANGES)]
        return
    yield from _finding(words.about_inputs(found))
    if beyond := words.beyond_the_ranges(found):
        yield Notice(tr("Beyond what was weighed"), [beyond])
    if chances := found.uncertainty.chances:
        yield Figures([Figure(chances_chart(found.space, chances), [words.RANGES_EXPLAINED])])
    if tornado := tornado_chart(found):
        yield Figures([Figure(tornado)])
    if found.swings:
        yield from _table(
            found, sensitivity.swings_table(found), tr("One input at a time"), sensitivity.swings_note
        )


def _finding(finding: Conclusion | None, more: str = "") -> Iterator[Block]:
    if finding:
        yield Heading(finding.question, 3)
        yield Paragraph(" ".join((finding.answer, *finding.details, more)).strip())


def _table(
    found: Robustness,
    table: Table,
    title: str,
    explain: Callable[[Robustness, Table], str],
    most_rows: int | None = _MOST_ROWS,
) -> Iterator[Block]:
    yield Listing(table, title, most_rows)
    if note := explain(found, table):
        yield Paragraph(note, aside=True)
