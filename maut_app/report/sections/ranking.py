"""The candidates in order, by both rankers, and PROMETHEE's settings."""

from collections.abc import Iterator

from maut_app.charts.ranking import flow_chart, utility_chart
from maut_app.core.language import tr
from maut_app.core.numbers import fixed, percent
from maut_app.core.space import DecisionSpace
from maut_app.narrative.promethee import FUNCTIONS, PROMETHEE_EXPLAINED, criterion_in_words
from maut_app.narrative.recommendation import ranking_table
from maut_app.narrative.table import Cell, Column, Table
from maut_app.ranking.criteria import PrometheeSettings
from maut_app.report.content import Block, Heading, Listing, Paragraph
from maut_app.report.paper import in_rows
from maut_app.report.sections import outranking
from maut_app.report.sections.subject import Subject
from maut_app.report.sections.wide_tables import across_pages

_MOST_ROWS = 14


def blocks(subject: Subject) -> Iterator[Block]:
    solution, space, lead, advice = subject.solution, subject.space, subject.lead, subject.advice
    flows, settings = solution.promethee, solution.study.promethee
    if advice is None or not (lead or flows):
        return
    if space.dominant and (flows is None or len(space.candidates) == 1):
        return
    charts = (
        [utility_chart(space, lead.utility, lead.ranking)] if lead and lead.utility and lead.ranking else []
    )
    # With nothing to trade, no one has utilities to list.
    table = ranking_table(solution, lead if charts else None)
    order = (
        tr("The candidates are ranked by their utility to {name}, best first.", name=lead.name)
        if lead and charts
        else tr("The candidates are ranked by PROMETHEE's net flow, best first.")
    )
    yield Paragraph(f"{order} {advice.agreement}".strip())
    charts += [flow_chart(space, flows)] if flows else []
    yield from in_rows(*charts)
    title = (
        tr("The leaders among {count} candidates", count=fixed(table.length))
        if table.length > _MOST_ROWS
        else tr("The candidates")
    )
    yield from across_pages(table, title, _MOST_ROWS)
    if space.axis and space.axis.continuous:
        note = tr(
            "Any {noun} between the limits is allowed. The table lists round ones, easy to schedule.",
            noun=space.noun,
        )
        yield Paragraph(note, aside=True)
    if settings:
        yield Heading(tr("How PROMETHEE was set"), 3)
        yield Paragraph(PROMETHEE_EXPLAINED)
        yield Listing(_settings_table(settings, space))
    if settings and flows:
        yield from outranking.blocks(space, settings, flows)


def _settings_table(settings: PrometheeSettings, space: DecisionSpace) -> Table:
    rows: list[list[Cell | str]] = [
        [
            each.label,
            Cell(percent(settings.weights[each.name]), 100 * settings.weights[each.name]),
            FUNCTIONS[criterion.function],
            criterion_in_words(each, criterion),
        ]
        for each in space.attributes
        if (criterion := settings.criteria.get(each.name))
    ]
    return Table.of(
        [tr("Criterion"), Column(tr("Weight"), numeric=True), tr("Rule"), tr("What it means")], rows
    )
