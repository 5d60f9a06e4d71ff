"""The charts and tables that the study's model has of its own."""

from collections.abc import Iterator

from maut_app.charts.showcases import exhibits_of
from maut_app.report.content import Block, Figure, Figures, Heading, Listing, Paragraph
from maut_app.report.sections.subject import Subject

_MOST_ROWS = 25


def blocks(subject: Subject) -> Iterator[Block]:
    for each in exhibits_of(subject.solution.study, subject.choice):
        yield Heading(each.title)
        if each.text:
            yield Paragraph(each.text)
        yield from (Figures([Figure(chart)]) for chart in each.charts)
        yield from (Listing(table, title, _MOST_ROWS) for title, table in each.tables.items())
