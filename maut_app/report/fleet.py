"""The report on a fleet, for a committee."""

import hashlib
from collections.abc import Iterator

from maut_app.charts.fleet import fleet_charts
from maut_app.core.language import tr
from maut_app.narrative.estimates import Account
from maut_app.narrative.fleet.plan import TITLE
from maut_app.narrative.fleet.rows import asset_tables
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
    Signatures,
)
from maut_app.study.fleet import FleetPlan
from maut_app.version import PRODUCT, VERSION

_MOST_ROWS = 10


def fleet_report(plan: FleetPlan, account: Account) -> Report:
    records, question = plan.register.records, tr("How often should we inspect each asset?")
    sections = [
        Section("summary", question, list(_summary(plan, account)), one_page=True),
        Section("assets", tr("The assets"), list(_assets(plan, account))),
        Section("basis", tr("What this rests on"), list(_basis(account))),
    ]
    cells = repr((records.headings, records.columns)).encode(errors="replace")
    return Report(
        TITLE, f"{PRODUCT} {VERSION}", hashlib.sha256(cells).hexdigest(), sections, source=tr("Table")
    )


def _summary(plan: FleetPlan, account: Account) -> Iterator[Block]:
    figures = [KeyFigure(each.label, each.headline, each.text) for each in account.findings]
    yield Headline(tr("Recommendation"), account.headline, figures[:3])
    yield Paragraph(account.verdict)
    yield from (Paragraph(f"{each.label}: {each.in_words}") for each in account.findings[3:])
    if account.cautions:
        yield Notice(tr("Before you rely on it"), account.cautions)
    if charts := fleet_charts(plan):
        yield Figures([Figure(chart) for chart in charts])
    if not account.cautions:
        yield from _totals(account)
    yield Signatures(
        tr("The recommendation is"),
        (tr("approved"), tr("approved with changes"), tr("not approved")),
        (tr("Prepared by"), tr("Reviewed by"), tr("For the committee")),
    )


def _totals(account: Account) -> list[Listing]:
    """They stand on page one unless cautions take their room."""
    return [Listing(table, title) for title, table in account.tables]


def _assets(plan: FleetPlan, account: Account) -> Iterator[Block]:
    if account.cautions:
        yield from _totals(account)
    yield from (Listing(table, title, _MOST_ROWS) for title, table in asset_tables(plan, _MOST_ROWS).items())
    yield Paragraph(tr("The saved table of intervals has every row of the register."), aside=True)


def _basis(account: Account) -> Iterator[Block]:
    yield Facts([Fact(tr("Data"), account.data), Fact(tr("Method"), account.method)])
    yield Bullets(account.assumptions)
    if account.notes:
        yield from (Heading(tr("How the table was read"), 3), Bullets(account.notes))
