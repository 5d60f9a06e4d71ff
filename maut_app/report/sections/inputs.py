"""The inputs and the assumptions."""

from collections.abc import Iterator

from maut_app.core.language import tr
from maut_app.core.numbers import significant
from maut_app.narrative.inputs import input_tables
from maut_app.narrative.sources import SOURCES_NOTE, SOURCES_TITLE, sources_table
from maut_app.report.content import Block, Bullets, Heading, Listing, Paragraph
from maut_app.report.sections.subject import Subject

_MOST_ROWS = 100


def blocks(subject: Subject) -> Iterator[Block]:
    model, units = subject.solution.study.model, subject.solution.study.units
    yield Paragraph(
        tr("Every figure in this report follows from these inputs, and is only as good as they are.")
    )
    for title, table in input_tables(model, units):
        yield Listing(table, title, _MOST_ROWS)
    if (sources := sources_table(subject.solution.study)).length:
        yield Listing(sources, SOURCES_TITLE, _MOST_ROWS)
        yield Paragraph(SOURCES_NOTE, aside=True)
    assumptions = list(model.assumptions)
    if any(attribute.period for attribute in subject.space.attributes):
        hours = significant(units.operating_hours_per_year, 6)
        assumptions.append(
            tr("A year has {hours} operating hours, and all times are operating time.", hours=hours)
        )
    yield Heading(tr("What the model assumes"), 3)
    yield Bullets(assumptions)
    yield Paragraph(model.source, aside=True)
