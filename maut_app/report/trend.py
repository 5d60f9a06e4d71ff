"""The report on a failure log."""

import hashlib
from collections.abc import Iterator

from maut_app.charts.trend import count_chart, rates_chart
from maut_app.core.language import tr
from maut_app.evidence.trend.analysis import Analysis
from maut_app.evidence.trend.diagnosis import Diagnosis
from maut_app.narrative.recommendation import KeyFigure
from maut_app.narrative.trend import tables
from maut_app.narrative.trend import verdict as words
from maut_app.narrative.trend.cautions import cautions_of, reading_notes
from maut_app.narrative.trend.settings import settings_in_words
from maut_app.report.content import (
    Block,
    Bullets,
    Fact,
    Facts,
    Figure,
    Figures,
    Headline,
    Listing,
    Notice,
    Paragraph,
    Report,
    Section,
)
from maut_app.version import PRODUCT, VERSION

_MOST_ROWS = 30


def trend_report(analysis: Analysis) -> Report:
    sections = []
    if found := analysis.diagnosis:
        sections.append(Section("summary", words.QUESTION, list(_summary(analysis, found)), one_page=True))
        sections.append(Section("statistics", tr("Tests and fits"), list(_statistics(analysis, found))))
    if analysis.ageing or not found:
        sections.append(Section("ageing", tr("Ageing checks"), list(_ageing(analysis))))
    sections.append(Section("rows", tr("The rows"), list(_rows(analysis))))
    records = analysis.orders.records
    cells = repr((records.headings, records.columns)).encode(errors="replace")
    title = f"{words.TITLE}: {words.record_name(analysis)}"
    return Report(
        title, f"{PRODUCT} {VERSION}", hashlib.sha256(cells).hexdigest(), sections, source=tr("Table")
    )


def _listings(titled: list[tables.Titled]) -> list[Listing]:
    return [Listing(table, title, _MOST_ROWS) for title, table in titled]


def _summary(analysis: Analysis, found: Diagnosis) -> Iterator[Block]:
    figures = [
        KeyFigure(each.label, each.headline, each.text) for each in words.key_findings(analysis, found)
    ]
    yield Headline(words.extent_in_words(analysis), words.HEADLINES[found.verdict], figures)
    yield Paragraph(words.verdict_in_words(analysis, found))
    yield Figures([Figure(count_chart(analysis, found))])
    if cautions := cautions_of(analysis):
        yield Notice(tr("Before you rely on it"), cautions)
    yield Paragraph(f"{words.bounds_explained(found)} {words.USE_OF_THE_RATE}", aside=True)


def _statistics(analysis: Analysis, found: Diagnosis) -> Iterator[Block]:
    yield Paragraph(tables.tests_explained(found))
    yield from _listings(tables.statistics(analysis, found))
    yield Paragraph(tables.FITS_EXPLAINED, aside=True)
    yield Bullets(words.outlook(analysis, found))
    if not found.only_unit:
        yield from _listings([tables.units_table(analysis, found)])


def _ageing(analysis: Analysis) -> Iterator[Block]:
    yield Notice(tr("A description, not a test"), [words.AGEING_CAPTION])
    yield Paragraph(words.ageing_in_words(analysis))
    if ageing := analysis.ageing:
        yield Figures([Figure(rates_chart(analysis, ageing))])
        yield from _listings(tables.ageing_tables(analysis, ageing))


def _rows(analysis: Analysis) -> Iterator[Block]:
    yield Paragraph(words.rows_in_brief(analysis))
    yield Facts([Fact(label, text) for label, text in settings_in_words(analysis).items()])
    if notes := reading_notes(analysis):
        yield Bullets(notes)
    yield from _listings(tables.row_tables(analysis))
