"""The views of PROMETHEE's result that only show it: the two orders, the rainbow and the GAIA plane."""

from collections.abc import Callable

from PySide6.QtWidgets import QFrame

from maut_app.charts.promethee import gaia_chart, order_chart, shares_chart
from maut_app.charts.ranking import flow_bars
from maut_app.core.language import tr
from maut_app.core.space import DecisionSpace
from maut_app.gui.widgets.basics import STRETCH, Item, card, column, label, row
from maut_app.gui.widgets.chart_view import ChartView
from maut_app.gui.widgets.table_view import table_card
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
from maut_app.ranking.gaia import gaia_plane
from maut_app.ranking.partial_order import partial_order
from maut_app.ranking.promethee import PrometheeRanking

View = Callable[[DecisionSpace, PrometheeRanking], list[Item]]


def orders_view(space: DecisionSpace, flows: PrometheeRanking) -> list[Item]:
    order = partial_order(flows)
    height = max(36 * len(order.groups) + 20, 200)
    charts = row(
        ChartView(order_chart(space, flows, order), height, note=order_note(flows, order)),
        ChartView(flow_bars(space, flows), height, note=NET_FLOW_EXPLAINED),
    )
    charts.setStretch(0, 4)
    charts.setStretch(1, 3)
    return [charts, table_card(tr("Every candidate's flows"), flows_table(space, flows))]


def shares_view(space: DecisionSpace, flows: PrometheeRanking) -> list[Item]:
    chart = shares_chart(space, flows)
    return [
        ChartView(chart, 100 + 28 * len(chart.panels[0].layers), note=SHARES_EXPLAINED),
        table_card(tr("Each criterion's share of the net flow"), shares_table(space, flows)),
    ]


def gaia_view(space: DecisionSpace, flows: PrometheeRanking) -> list[Item]:
    if (plane := gaia_plane(flows)) is None:
        return [label(why_no_plane(space, flows), "note"), STRETCH]
    warning = gaia_warning(plane)
    words = card(
        label(tr("What it shows"), "strong"),
        *map(label, gaia_reading(space, plane)),
        6,
        label(tr("How to read it"), "strong"),
        *(label(text, "muted") for text in GAIA_EXPLAINED),
        STRETCH,
        gap=8,
        margin=14,
    )
    both = row(ChartView(gaia_chart(space, flows, plane), 340), column(words))
    both.setStretch(0, 2)
    both.setStretch(1, 1)
    return [label(warning, "warning") if warning else None, both]


def invitation(title: str, text: str, *actions: Item) -> QFrame:
    return card(
        STRETCH, label(title, "heading"), label(text, "muted"), row(*actions, STRETCH), STRETCH, margin=28
    )
