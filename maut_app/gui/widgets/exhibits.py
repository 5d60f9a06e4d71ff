"""A model's own charts and tables, down a page."""

from collections.abc import Iterator, Sequence

from maut_app.charts.exhibit import Exhibit
from maut_app.gui.widgets.basics import Item, column, label, row
from maut_app.gui.widgets.chart_view import ChartView
from maut_app.gui.widgets.table_view import table_card


def exhibit_items(exhibits: Sequence[Exhibit]) -> Iterator[Item]:
    for each in exhibits:
        yield column(8, label(each.title, "heading"), label(each.text, "muted") if each.text else None, gap=2)
        if each.charts:
            yield row(*(ChartView(chart, 230) for chart in each.charts), even=True)
        yield from (table_card(title, table, 10) for title, table in each.tables.items())
