"""The report of a tool that estimates an input."""

from collections.abc import Sequence

from maut_app.charts.chart import Chart
from maut_app.core.language import tr
from maut_app.narrative.estimates import Account
from maut_app.narrative.recommendation import KeyFigure
from maut_app.report.content import (
    Block,
    Bullets,
    Fact,
    Facts,
    Figure,
    Figures,
    Heading,
    Headline,
    Listing,
    Notice,
    Paragraph,
    Report,
    Section,
)
from maut_app.version import PRODUCT, VERSION


def estimate_report(title: str, account: Account, charts: Sequence[Chart]) -> Report:
    figures = [KeyFigure(each.label, each.headline, each.text) for each in account.findings]
    summary: list[Block] = [Headline(tr("Finding"), account.headline, figures), Paragraph(account.verdict)]
    if account.cautions:
        summary.append(Notice(tr("Keep in mind"), account.cautions))
    summary += [
        Figures([Figure(chart) for chart in charts]),
        Facts([Fact(tr("Data"), account.data), Fact(tr("Method"), account.method)]),
    ]
    details: list[Block] = [Listing(table, name) for name, table in account.tables]
    details += [Heading(tr("What this assumes"), 3), Bullets(account.assumptions)]
    if account.notes:
        details += [Heading(tr("How the table was read"), 3), Bullets(account.notes)]
    sections = [
        Section("summary", tr("What the data show"), summary),
        Section("details", tr("The figures"), details),
    ]
    return Report(title, f"{PRODUCT} {VERSION}", "", sections)
