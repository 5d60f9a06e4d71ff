"""PROMETHEE in full: the partial order, the criteria's shares, the GAIA plane and how firm the winner is."""

from collections.abc import Iterator

from maut_app.charts.promethee import gaia_chart, order_chart, shares_chart, stability_chart
from maut_app.core.language import tr
from maut_app.core.space import DecisionSpace
from maut_app.narrative.promethee import (
    GAIA_EXPLAINED,
    NET_FLOW_EXPLAINED,
    SHARES_EXPLAINED,
    flows_table,
    gaia_reading,
    gaia_warning,
    order_note,
    shares_table,
    why_no_plane,
)
from maut_app.narrative.stability import (
    LISTS_EXPLAINED,
    STABILITY_EXPLAINED,
    lists_finding,
    lists_table,
    stability_table,
    winner_changes,
)
from maut_app.ranking.criteria import PrometheeSettings
from maut_app.ranking.gaia import gaia_plane
from maut_app.ranking.partial_order import LEADERS, partial_order
from maut_app.ranking.promethee import PrometheeRanking
from maut_app.ranking.reversal import check_lists
from maut_app.ranking.stability import stabilities
from maut_app.report.content import Block, Figure, Figures, Heading, Listing, Notice, Paragraph
from maut_app.report.sections.wide_tables import across_pages


def blocks(space: DecisionSpace, settings: PrometheeSettings, flows: PrometheeRanking) -> Iterator[Block]:
    order = partial_order(flows)
    yield Heading(tr("Who beats whom (PROMETHEE I and II)"), 3)
    yield Figures([Figure(order_chart(space, flows, order), [order_note(flows, order)])])
    yield Listing(flows_table(space, flows), tr("The flows"), LEADERS)
    yield Paragraph(NET_FLOW_EXPLAINED, aside=True)
    if len(flows.weights) > 1:
        yield from _criteria(space, flows)

    yield Heading(tr("How firm PROMETHEE's winner is"), 3)
    if found := stabilities(flows):
        yield Figures([Figure(stability_chart(space, found), [STABILITY_EXPLAINED])])
        yield Listing(stability_table(space, found), tr("How far each weight can move"))
    checks = check_lists(space, settings)
    finding = lists_finding(space, checks)
    yield Notice(tr("Rank reversal"), [finding]) if winner_changes(checks) else Paragraph(finding)
    if checks:
        yield Listing(lists_table(checks), tr("The winner on other lists"))
        yield Paragraph(LISTS_EXPLAINED, aside=True)


def _criteria(space: DecisionSpace, flows: PrometheeRanking) -> Iterator[Block]:
    yield Heading(tr("Strengths and weaknesses"), 3)
    yield Figures([Figure(shares_chart(space, flows), [SHARES_EXPLAINED])])
    yield from across_pages(shares_table(space, flows), tr("Each criterion's share of the net flow"), LEADERS)
    if (plane := gaia_plane(flows)) is None:
        yield Paragraph(why_no_plane(space, flows), aside=True)
        return
    yield Figures([Figure(gaia_chart(space, flows, plane), gaia_reading(space, plane))])
    if warning := gaia_warning(plane):
        yield Notice(tr("Read the map with care"), [warning])
    yield Paragraph(" ".join(GAIA_EXPLAINED), aside=True)
