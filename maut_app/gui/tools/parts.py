"""The parts that the tools share, so that each has one name, place and look."""

from collections.abc import Callable, Iterable, Sequence

from PySide6.QtWidgets import QApplication, QLayout, QWidget

from maut_app.charts.chart import Chart
from maut_app.core.language import tr
from maut_app.gui.widgets.basics import (
    STRETCH,
    Item,
    Tile,
    bullets,
    button,
    card,
    column,
    label,
    panel,
    row,
    warning_box,
)
from maut_app.gui.widgets.chart_view import ChartView
from maut_app.gui.widgets.findings import findings_card
from maut_app.gui.widgets.table_view import table_card
from maut_app.narrative.estimates import Account
from maut_app.narrative.table import Table

OpenTable = Callable[[str | None], object]
"""Takes the clipboard's text, or None to ask for a file."""

_SIDE_WIDTH = 380


def paste_into(open_table: OpenTable) -> None:
    open_table(QApplication.clipboard().text())


def example_tile(about: str, try_it: Callable[[], object]) -> Tile:
    return Tile(tr("Try an example"), about, try_it)


def table_tiles(open_table: OpenTable, example: Tile) -> QLayout:
    """The ways to start."""
    return row(
        Tile(tr("Open a table"), tr("A CSV file or a workbook. Or drop it here."), lambda: open_table(None)),
        Tile(
            tr("Paste from a spreadsheet"),
            tr("Copy the rows with their headings first."),
            lambda: paste_into(open_table),
        ),
        example,
        even=True,
    )


def table_buttons(open_table: OpenTable) -> QLayout:
    """The ways to another table."""
    return row(
        button(tr("Open a table…"), lambda: open_table(None)),
        button(tr("Paste"), lambda: paste_into(open_table)),
        STRETCH,
        gap=6,
    )


def side(above: Item, form: QWidget, *below: Item) -> QWidget:
    """The left of a tool: its form, with what to do with the result at the foot."""
    content = column(above, form, *below, gap=8)
    content.setStretchFactor(form, 1)
    result = panel(content)
    result.setFixedWidth(_SIDE_WIDTH)
    return result


def account_view(
    account: Account, charts: Sequence[Chart], tables: Iterable[tuple[str, Table]] = ()
) -> list[Item]:
    """`tables` go before the account's own."""
    basis = "\n".join((account.data, account.method, *account.assumptions))
    return [
        column(label(account.headline, "heading"), label(account.verdict, "muted"), gap=2),
        findings_card(account.findings),
        warning_box(*account.cautions),
        row(*(ChartView(chart, 240) for chart in charts), even=True),
        label(bullets(account.notes), "note") if account.notes else None,
        *(table_card(title, table, 12) for title, table in (*tables, *account.tables)),
        card(label(tr("What this rests on"), "strong"), label(basis, "muted"), gap=4, margin=14),
    ]
