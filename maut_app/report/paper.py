"""The page that the PDF and the Word file share. Lengths are in points."""

from maut_app.charts.chart import Bar, Chart
from maut_app.charts.lettering import text_width
from maut_app.report.content import Figure, Figures, Logo

WIDTH = 487.0
HEIGHT = 730.0
TOP_MARGIN = 50.0
GUTTER = 22.0
CHART_HEIGHT = 155.0
CHART_TEXT = 8.0
MOST_LINES_KEPT_TOGETHER = 14
LEAST_ROWS_ON_A_PAGE = 4
"""Of a table that runs over a page's end."""
_LOGO_WIDTH, _LOGO_HEIGHT = 130.0, 34.0
_THINNEST_BAR, _THICKEST_BAR = 12.0, 19.0
"""With the gap to the next."""
_HALF_WIDTH_NAME = (WIDTH - GUTTER) / 6
"""The room for a bar's name in a chart that shares its row: a third of its width."""


def chart_size(block: Figures) -> tuple[float, float]:
    """Of each chart in the block."""
    width = WIDTH if len(block.items) == 1 else (WIDTH - GUTTER) / 2
    return width, max(_height(figure.chart) for figure in block.items)


def in_rows(*charts: Chart) -> list[Figures]:
    """Side by side, unless that would cut the names of their bars short."""
    names = [bar.name for chart in charts for bar in _bars(chart)]
    if any(text_width(name, CHART_TEXT) > _HALF_WIDTH_NAME for name in names):
        return [Figures([Figure(chart)]) for chart in charts]
    return [Figures([Figure(chart) for chart in charts])]


def _bars(chart: Chart) -> list[Bar]:
    return [layer for panel in chart.panels for layer in panel.layers if isinstance(layer, Bar)]


def _height(chart: Chart) -> float:
    usual = CHART_HEIGHT * chart.stature * (1 + 0.6 * (len(chart.panels) - 1))
    if not (bars := len(_bars(chart))):
        return usual
    least, most = _THINNEST_BAR * (bars + 3), _THICKEST_BAR * (bars + 2.5)
    return max(min(usual, most), min(least, 0.7 * HEIGHT))


def logo_size(logo: Logo) -> tuple[float, float]:
    width = min(_LOGO_WIDTH, _LOGO_HEIGHT * logo.aspect)
    return width, width / logo.aspect
