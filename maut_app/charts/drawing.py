"""The one place where a chart is drawn.

Artists go straight onto the figure, in points. Matplotlib's Axes spend most of a redraw on their tick objects,
which would not let the charts follow typing.
"""

import io
import textwrap
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from threading import Lock
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontEntry, FontProperties, fontManager
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.transforms import Affine2D, Bbox, TransformedBbox
from numpy.typing import ArrayLike, NDArray

from maut_app.charts.chart import Band, Bar, Chart, Dots, Line, Mark, Panel, Tone
from maut_app.charts.labels import Box, LabelPlacer, elide, text_width
from maut_app.charts.scales import Scale, padded_limits
from maut_app.charts.theme import BOLD_FONT, LIGHT, REGULAR_FONT, Theme

POINTS_PER_PIXEL = 0.75
TEXT_SIZE = 9.0

# Matplotlib's font caches are shared, and a report may be drawn while the window redraws.
_drawing = Lock()


def to_pixels(chart: Chart, width: int, height: int, theme: Theme, scale: float = 1.0) -> NDArray[np.uint8]:
    """RGBA rows for a screen area of `width` × `height` logical pixels."""
    with _figure(
        chart, width * POINTS_PER_PIXEL, height * POINTS_PER_PIXEL, theme, 96 * scale, False
    ) as figure:
        canvas = FigureCanvasAgg(figure)
        canvas.draw()  # type: ignore[no-untyped-call]
        return np.array(canvas.buffer_rgba())  # type: ignore[no-untyped-call]


def to_file_content(
    chart: Chart, file_type: str, width: float, height: float, *, titled: bool = False
) -> bytes:
    """An "svg" or "png" of `width` × `height` points, on white."""
    with _figure(chart, width, height, LIGHT, 240, titled) as figure:
        content = io.BytesIO()
        figure.savefig(content, format=file_type, metadata={"Date": None} if file_type == "svg" else None)
        return content.getvalue()


@contextmanager
def _figure(
    chart: Chart, width: float, height: float, theme: Theme, dpi: float, titled: bool
) -> Iterator[Figure]:
    with _drawing, warnings.catch_warnings():
        # A letter that no font has is drawn as a box, which is all that can be done.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure((width / 72, height / 72), dpi, facecolor=theme.surface)
        _Drawing(figure, theme).draw(chart, Box(0, 0, width, height), titled)
        yield figure


@cache
def _font(size: float, bold: bool) -> FontProperties:
    """The product's own typeface, whatever is installed, with a wider one behind it for rare letters."""
    family = f"Workbench {'bold' if bold else 'regular'}"
    fontManager.ttflist.append(
        FontEntry(fname=str(BOLD_FONT if bold else REGULAR_FONT), name=family, size="scalable")
    )
    return FontProperties(family=[family, "DejaVu Sans"], size=size)


class _Drawing:
    def __init__(self, figure: Figure, theme: Theme) -> None:
        self._figure, self._theme = figure, theme
        self._points = Affine2D().scale(1 / 72) + figure.dpi_scale_trans

    def draw(self, chart: Chart, page: Box, titled: bool) -> None:
        top, bottom = page.top, 3.4 * TEXT_SIZE
        for line in textwrap.wrap(chart.title, int(page.right / 7)) if titled else ():
            self._text(4, top - 12, line, "ink", "left", bold=True, size=12)
            top -= 20
        each_height = (top - bottom) / len(chart.panels)
        heading = 2.1 * TEXT_SIZE
        scales = [_y_scale(panel) for panel in chart.panels]
        ticks = [
            _y_ticks(panel, y, each_height - heading, page.right / 3)
            for panel, y in zip(chart.panels, scales, strict=True)
        ]
        left = 9 + max((text_width(label, TEXT_SIZE) for each in ticks for _, label in each), default=0.0)
        x = Scale(chart.x_limits or _x_limits(chart), (left, page.right - 12), chart.log_x)
        for number, panel in enumerate(chart.panels):
            panel_top = top - number * each_height
            box = Box(
                left, panel_top - each_height + 3, x.span[1], panel_top - (heading if panel.y_label else 4)
            )
            self._text(2, panel_top - TEXT_SIZE, elide(panel.y_label, TEXT_SIZE, page.right), "muted", "left")
            self._panel(panel, box, x, scales[number].across(box.bottom, box.top), ticks[number], number == 0)
        widest = max((text_width(label, TEXT_SIZE) for _, label in x.ticks(5)), default=0.0)
        for value, label in x.ticks(min((x.span[1] - left) / (widest + 22), 9)):
            self._line([x(value)] * 2, [bottom, bottom + 3], color=self._theme.muted, linewidth=0.6)
            centre = min(float(x(value)), page.right - text_width(label, TEXT_SIZE) / 2)
            self._text(centre, bottom - 0.8 * TEXT_SIZE, label, "muted")
        self._text(
            (left + x.span[1]) / 2,
            TEXT_SIZE * 0.9,
            elide(chart.x_label, TEXT_SIZE, page.right - left),
            "muted",
        )

    def _panel(
        self, panel: Panel, box: Box, x: Scale, y: Scale, ticks: list[tuple[float, str]], first: bool
    ) -> None:
        clip = TransformedBbox(
            Bbox.from_extents(box.left - 4, box.bottom - 4, box.right + 4, box.top + 4), self._points
        )
        placer = LabelPlacer(box, TEXT_SIZE)
        bars = [layer for layer in panel.layers if isinstance(layer, Bar)]
        for value, label in ticks:
            self._text(box.left - 6, float(y(value)), label, "ink" if bars else "muted", "right")
            if not bars:
                self._line(
                    [box.left, box.right], [y(value)] * 2, color=self._theme.grid, linewidth=0.7, zorder=1
                )
        self._line([box.left, box.right], [box.bottom] * 2, color=self._theme.muted, linewidth=0.6)
        for layer in panel.layers:
            match layer:
                case Band(low, high):
                    start, end = np.clip(x([low, high]), box.left, box.right)
                    self._rectangle(
                        Box(start, box.bottom, max(end, start + 1.5), box.top), self._theme.tint, 0
                    )
                case Line():
                    style = {"linewidth": 1.0, "dashes": (3, 3)} if layer.dashed else {"linewidth": 1.9}
                    self._line(x(layer.x), y(layer.y), color=self._colour(layer.tone), clip_box=clip, **style)
                    placer.avoid(x(layer.x), y(layer.y), joined=True)
                case Dots():
                    self._dots(x(layer.x), y(layer.y), layer.tone, 5.5, clip_box=clip)
                    placer.avoid(x(layer.x), y(layer.y), joined=False)
                case Mark():
                    self._dots(x([layer.x]), y([layer.y]), layer.tone, 10 if layer.strong else 8, zorder=4)
                    placer.avoid(x([layer.x]), y([layer.y]), joined=False)
        for row, bar in enumerate(bars):
            start, end = sorted((float(x(0)), float(x(bar.value))))
            middle, half = float(y(-row)), min(abs(float(y(0.32) - y(0))), 10)
            self._rectangle(Box(start, middle - half, end, middle + half), self._colour(bar.tone), 2)
            self._text(end + 5, middle, bar.label, "ink", "left")
        self._name_layers(panel, box, x, y, placer, first)

    def _name_layers(
        self, panel: Panel, box: Box, x: Scale, y: Scale, placer: LabelPlacer, first: bool
    ) -> None:
        def name(text: str, tone: Tone, *anchors: tuple[float, float], bold: bool = False) -> None:
            if text := elide(text, TEXT_SIZE, 0.8 * (box.right - box.left)):
                self._text(*placer.place(text, *anchors).centre, text, tone, bold=bold)

        for mark in sorted(
            (each for each in panel.layers if isinstance(each, Mark)), key=lambda each: not each.strong
        ):
            name(mark.label, mark.tone, (float(x(mark.x)), float(y(mark.y))), bold=mark.strong)
        for layer in panel.layers:
            if isinstance(layer, Band) and first:
                middle = float(np.clip(x([layer.low, layer.high]), box.left, box.right).mean())
                name(layer.label, 0, (middle, box.top), (middle, box.bottom))
            elif isinstance(layer, Line) and len(layer.x):
                rows = [int(share * (len(layer.x) - 1)) for share in (0.5, 0.35, 0.65, 0.2, 0.8)]
                name(
                    layer.label,
                    layer.tone,
                    *((float(x(layer.x[row])), float(y(layer.y[row]))) for row in rows),
                )

    def _colour(self, tone: Tone) -> str:
        series = self._theme.series
        return series[tone % len(series)] if isinstance(tone, int) else str(getattr(self._theme, tone))

    def _line(self, x: ArrayLike, y: ArrayLike, **style: Any) -> None:
        self._figure.add_artist(Line2D(x, y, transform=self._points, solid_capstyle="round", **style))

    def _dots(self, x: ArrayLike, y: ArrayLike, tone: Tone, size: float, **style: Any) -> None:
        colours = {"markerfacecolor": self._colour(tone), "markeredgecolor": self._theme.surface}
        self._line(x, y, linestyle="", marker="o", markersize=size, **colours, **({"zorder": 3} | style))

    def _rectangle(self, box: Box, colour: str, zorder: int) -> None:
        size = box.right - box.left, box.top - box.bottom
        shape = Rectangle(
            (box.left, box.bottom), *size, facecolor=colour, linewidth=0, transform=self._points
        )
        self._figure.add_artist(shape).set_zorder(zorder)

    def _text(
        self,
        x: float,
        y: float,
        text: str,
        tone: Tone,
        align: str = "center",
        *,
        bold: bool = False,
        size: float = TEXT_SIZE,
    ) -> None:
        """Centred on `y`. Dollar signs stay dollar signs."""
        if text:
            style = {
                "color": self._colour(tone),
                "fontproperties": _font(size, bold),
                "parse_math": False,
                "zorder": 5,
            }
            self._figure.text(x, y - 0.36 * size, text, None, ha=align, transform=self._points, **style)


def _y_scale(panel: Panel) -> Scale:
    if bars := sum(isinstance(layer, Bar) for layer in panel.layers):
        return Scale((0.4 - bars, 0.6))
    samples = [layer.y for layer in panel.layers if isinstance(layer, Line | Dots | Mark)]
    return Scale(panel.y_limits or padded_limits(samples, 0.22, 0.12))


def _y_ticks(panel: Panel, y: Scale, height: float, widest: float) -> list[tuple[float, str]]:
    bars = [layer for layer in panel.layers if isinstance(layer, Bar)]
    return [(-row, elide(bar.name, TEXT_SIZE, widest)) for row, bar in enumerate(bars)] or y.ticks(
        min(height / 20, 6)
    )


def _x_limits(chart: Chart) -> tuple[float, float]:
    layers = [layer for panel in chart.panels for layer in panel.layers]
    if bars := [layer.value for layer in layers if isinstance(layer, Bar)]:
        return padded_limits([[0.0, *bars]], 0.0, 0.2)
    return padded_limits([layer.x for layer in layers if isinstance(layer, Line | Dots | Mark)], 0.06, 0.06)
