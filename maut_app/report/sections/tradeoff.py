"""Why the attributes conflict, and what each way out brings."""

from collections.abc import Iterator

from maut_app.charts.tradeoff import detail_chart, front_chart
from maut_app.core.language import tr
from maut_app.narrative.limits import EXCLUDED_TITLE, excluded_table
from maut_app.narrative.tradeoff import asides, conflict_in_words, trade_off_table
from maut_app.report.content import Block, Figure, Figures, Paragraph
from maut_app.report.sections.subject import Subject
from maut_app.report.sections.wide_tables import across_pages


def blocks(subject: Subject) -> Iterator[Block]:
    space, choice = subject.space, subject.choice
    if not space.dominant:
        yield Paragraph(subject.solution.study.model.explanation)
    # Without a recommendation, page one has said this already.
    if choice:
        yield Paragraph(" ".join((conflict_in_words(space), *asides(space))))
        yield from across_pages(trade_off_table(space, choice), tr("What each choice brings"), 60)
    if excluded := excluded_table(space):
        yield from across_pages(excluded, EXCLUDED_TITLE, 20)
    charts = [front_chart(space, choice) if space.axis else None, detail_chart(space, choice)]
    if not space.dominant and (figures := [Figure(chart) for chart in charts if chart]):
        yield Figures(figures)
