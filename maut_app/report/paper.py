"""The page that the PDF and the Word file share. Lengths are in points."""

from maut_app.charts.chart import Bar
from maut_app.report.content import Figures, Logo

WIDTH = 487.0
HEIGHT = 730.0
TOP_MARGIN = 50.0
GUTTER = 22.0
CHART_HEIGHT = 155.0
MOST_LINES_KEPT_TOGETHER = 14
LEAST_ROWS_ON_A_PAGE = 4
"""Of a table that runs over a page's end."""
_LOGO_WIDTH, _LOGO_HEIGHT = 130.0, 34.0
_BAR_HEIGHT = 12.0


def chart_size(block: Figures) -> tuple[float, float]:
    """Of each chart in the block."""
    panels = max(len(figure.chart.panels) for figure in block.items)
    bars = max(
        sum(isinstance(layer, Bar) for panel in each.chart.panels for layer in panel.layers)
        for each in block.items
    )
    stature = max(figure.chart.stature for figure in block.items)
    height = max(
        CHART_HEIGHT * stature * (1 + 0.6 * (panels - 1)), min(_BAR_HEIGHT * (bars + 3), 0.7 * HEIGHT)
    )
    return (WIDTH if len(block.items) == 1 else (WIDTH - GUTTER) / 2), height


def logo_size(logo: Logo) -> tuple[float, float]:
    width = min(_LOGO_WIDTH, _LOGO_HEIGHT * logo.aspect)
    return width, width / logo.aspect
