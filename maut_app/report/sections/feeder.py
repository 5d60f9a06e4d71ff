"""The feeder's weak points, and the recommended plan month by month."""

from collections.abc import Iterator

from maut_app.charts.feeder import contributors_chart, months_chart, plans_chart
from maut_app.charts.feeder_map import feeder_map
from maut_app.core.language import tr
from maut_app.narrative.feeder.network import contributors_table, indices_table
from maut_app.narrative.feeder.plans import (
    Shown,
    calendar_table,
    front_table,
    months_table,
    plans_of,
    work_by_month,
)
from maut_app.report.content import Block, Fact, Figure, Figures, Heading, Listing, Paragraph
from maut_app.report.sections.subject import Subject

_MOST_CALENDAR_COLUMNS = 8
_MOST_PLANS = 25


def network_blocks(subject: Subject) -> Iterator[Block]:
    if plans := plans_of(subject.solution.study):
        yield Figures([Figure(feeder_map(plans))])
        yield Listing(indices_table(plans), tr("Reliability with no maintenance, counted both ways"))
        yield Paragraph(
            tr(
                "Counting all who lose supply is the industry's rule. Counting a failure's own section "
                "only leaves out the loads further down, and so understates."
            ),
            aside=True,
        )
        yield Figures([Figure(contributors_chart(plans))])
        yield Listing(contributors_table(plans), tr("The components that contribute most"), 10)


def facts(subject: Subject) -> Iterator[Fact]:
    """For page one, since a plan's number does not say what is being approved."""
    plans = plans_of(subject.solution.study)
    if plans and plans.front and (row := plans.row_of(subject.choice)) is not None:
        yield Fact(tr("The work"), Shown.of(plans, row).summary)


def plan_blocks(subject: Subject) -> Iterator[Block]:
    plans = plans_of(subject.solution.study)
    if not (plans and plans.front):
        return
    row = plans.row_of(subject.choice)
    if row is not None:
        shown = Shown.of(plans, row)
        yield Heading(shown.headline, 3)
        yield Paragraph(shown.summary)
        calendar = calendar_table(shown, every_month=False)
        if calendar.length:
            fits = len(calendar.columns) <= _MOST_CALENDAR_COLUMNS
            yield Listing(calendar if fits else work_by_month(shown), tr("The calendar"))
            yield Figures([Figure(months_chart(shown))])
            yield Listing(months_table(shown), tr("Month by month"))
    if len(plans.points) > 1:
        yield Figures([Figure(plans_chart(plans, plans.front, row))])
        table = front_table(plans, row, _MOST_PLANS)
        whole = table.length == len(plans.points)
        yield Listing(
            table, tr("The plans, cheapest first") if whole else tr("Some plans from along the front")
        )
