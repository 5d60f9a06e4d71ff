"""The one place where a chart is drawn.

It is laid out in points on one sheet. Matplotlib's Axes spend most of a redraw on their tick objects, which
would not let the charts follow typing.
"""

import io
import math
import textwrap

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from numpy.typing import NDArray

from maut_app.charts.chart import Arrow, Band, Bar, Bracket, Chart, Dots, Line, Mark, Panel, Stack, Tone
from maut_app.charts.diagrams import draw_arrow, draw_graph, draw_key, draw_stack
from maut_app.charts.heat import draw_heat
from maut_app.charts.labels import LINE_HEIGHT, Box, LabelPlacer, Point
from maut_app.charts.lettering import abridge, elide, on_two_lines, text_width
from maut_app.charts.pen import Pen
from maut_app.charts.scales import Scale, alike, padded_limits
from maut_app.charts.sheet import Sheet
from maut_app.charts.theme import LIGHT, Theme

POINTS_PER_PIXEL = 0.75
TEXT_SIZE = 9.0
_TITLE_SIZE = 12.0
_FILE_DPI = 240
_BRACKET_CAP = 4.0
_NAMES_SHARE = 0.45
"""The most of the width that the names of bars may take."""
_WIDEST_LABEL = 24
"""In em."""
_LEADER_FROM = 12.0
"""A label further than this from its point is tied to it with a line."""

Ticks = list[tuple[float, str]]


def to_pixels(chart: Chart, width: int, height: int, theme: Theme, scale: float = 1.0) -> NDArray[np.uint8]:
    """RGBA rows for a screen area of `width` × `height` logical pixels."""
    page = Box(0, 0, width * POINTS_PER_PIXEL, height * POINTS_PER_PIXEL)
    sheet = Sheet(POINTS_PER_PIXEL / scale)
    _Drawing(sheet, theme, TEXT_SIZE).draw(chart, page, False)
    canvas = FigureCanvasAgg(_figure(sheet, page, theme, 96 * scale))
    canvas.draw()  # type: ignore[no-untyped-call]
    return np.array(canvas.buffer_rgba())  # type: ignore[no-untyped-call]


def to_file_content(
    chart: Chart,
    file_type: str,
    width: float,
    height: float,
    *,
    titled: bool = False,
    text_size: float = TEXT_SIZE,
) -> bytes:
    """An "svg" or "png" of `width` × `height` points, on white."""
    page, sheet, content = Box(0, 0, width, height), Sheet(None), io.BytesIO()
    _Drawing(sheet, LIGHT, text_size).draw(chart, page, titled)
    metadata = {"Date": None} if file_type == "svg" else None  # untranslated
    _figure(sheet, page, LIGHT, _FILE_DPI).savefig(content, format=file_type, metadata=metadata)
    return content.getvalue()


def _figure(sheet: Sheet, page: Box, theme: Theme, dpi: float) -> Figure:
    figure = Figure((page.right / 72, page.top / 72), dpi, facecolor=theme.surface)
    figure.add_artist(sheet)
    return figure


class _Drawing:
    def __init__(self, sheet: Sheet, theme: Theme, text_size: float) -> None:
        self._sheet, self._theme, self._size = sheet, theme, text_size
        self._pen = Pen(sheet, theme, text_size)

    def draw(self, chart: Chart, page: Box, titled: bool) -> None:
        size = self._size
        top, bottom = page.top, 3.4 * size
        for line in textwrap.wrap(chart.title, int(page.right / 7)) if titled else ():
            self._sheet.text(4, top - _TITLE_SIZE, line, self._theme.ink, _TITLE_SIZE, "left", bold=True)
            top -= 20
        if chart.frame != "axes":
            self._without_axes(chart, Box(2, 2, page.right - 2, top - 4))
            return
        top -= draw_key(self._pen, chart, page.right, top)
        each_height, heading = (top - bottom) / len(chart.panels), 2.7 * size
        scales = [_y_scale(panel) for panel in chart.panels]
        ticks = [
            self._y_ticks(panel, y, each_height - heading, page.right * _NAMES_SHARE)
            for panel, y in zip(chart.panels, scales, strict=True)
        ]
        left = 8 + max((text_width(label, size) for each in ticks for _, label in each), default=0.0)
        x = Scale(chart.x_limits or _x_limits(chart), (left, page.right - 6), chart.log_x)
        for number, panel in enumerate(chart.panels):
            panel_top = top - number * each_height
            box_top = panel_top - (heading if panel.y_label else 4)
            box = Box(left, panel_top - each_height + 3, x.span[1], box_top)
            self._pen.text(
                0.5, panel_top - 1.2 * size, elide(panel.y_label, size, page.right - 2), "muted", "left"
            )
            y = scales[number].across(box.bottom, box.top)
            self._frame(panel, box, x, y, ticks[number])
            draw_heat(self._pen, panel, box)
            self._bars(panel, x, y)
            placer = self._plot(panel, box, x, y)
            self._name_layers(panel, box, x, y, placer, number == 0)
        self._x_axis(chart.x_label, x, bottom, page)

    def _without_axes(self, chart: Chart, box: Box) -> None:
        (panel,) = chart.panels
        x = Scale(chart.x_limits or _x_limits(chart), (box.left, box.right))
        y = _y_scale(panel).across(box.bottom, box.top)
        if chart.frame == "map":
            x, y = alike(x, y)
            self._sheet.rule([box.left, box.right], [y(0)] * 2, self._theme.border, 0.7)
            self._sheet.rule([x(0)] * 2, [box.bottom, box.top], self._theme.border, 0.7)
        draw_graph(self._pen, panel, box, x, y)
        self._name_layers(panel, box, x, y, self._plot(panel, box, x, y), True)

    def _y_ticks(self, panel: Panel, y: Scale, height: float, widest: float) -> Ticks:
        if bars := _bars(panel):
            return [(-row, abridge(bar.name, self._size, widest)) for row, bar in enumerate(bars)]
        return list(panel.y_ticks) or y.ticks(min(height / (1.6 * self._size), 7))

    def _x_axis(self, title: str, x: Scale, height: float, page: Box) -> None:
        size, (left, right) = self._size, x.span
        widest = max((text_width(label, size) for _, label in x.ticks(5)), default=0.0)
        for value, label in x.ticks(min((right - left) / (widest + 1.8 * size), 10)):
            self._sheet.rule([x(value)] * 2, [height, height + 3], self._theme.muted, 0.6)
            half = text_width(label, size) / 2
            self._pen.text(
                min(max(float(x(value)), half), page.right - half), height - 0.8 * size, label, "muted"
            )
        self._pen.text((left + right) / 2, 0.9 * size, elide(title, size, right - left), "muted")

    def _frame(self, panel: Panel, box: Box, x: Scale, y: Scale, ticks: Ticks) -> None:
        for band in panel.layers:
            if isinstance(band, Band):
                start, end = np.clip(x([band.low, band.high]), box.left, box.right)
                self._sheet.rectangle(
                    Box(start, box.bottom, max(end, start + 1.5), box.top), self._theme.tint
                )
        has_bars = bool(_bars(panel))
        for value, label in ticks:
            self._pen.text(box.left - 6, float(y(value)), label, "ink" if has_bars else "muted", "right")
            if not has_bars:
                self._sheet.rule([box.left, box.right], [y(value)] * 2, self._theme.grid, 0.7)
        self._sheet.rule([box.left, box.right], [box.bottom] * 2, self._theme.muted, 0.6)

    def _bars(self, panel: Panel, x: Scale, y: Scale) -> None:
        if (bars := _bars(panel)) and x.limits[0] < 0 < x.limits[1]:
            self._sheet.rule([x(0)] * 2, y.span, self._theme.muted, 0.6)
        for row, bar in enumerate(bars):
            start, end = sorted(x(_reach(bar)).tolist())
            middle, half = float(y(-row)), min(abs(float(y(0.32) - y(0))), 10)
            box = Box(start, middle - half, end, middle + half)
            if isinstance(bar, Stack):
                draw_stack(self._pen, bar, box, x)
            else:
                self._sheet.rectangle(box, self._pen.colour(bar.tone))
            self._pen.text(end + 7, middle, bar.label, "ink", "left")

    def _plot(self, panel: Panel, box: Box, x: Scale, y: Scale) -> LabelPlacer:
        """Lines, then the points on them. The placer that is returned knows where they all are."""
        sheet, rim, clip = self._sheet, self._theme.surface, box.grown(5)
        placer = LabelPlacer(box, self._size)
        for line in (each for each in panel.layers if isinstance(each, Line)):
            width = 1.0 if line.dashed else 1.9
            sheet.line(x(line.x), y(line.y), self._pen.colour(line.tone), width, box.grown(1), line.dashed)
            placer.avoid(x(line.x), y(line.y), joined=True, curve=line)
        for layer in panel.layers:
            if isinstance(layer, Dots):
                sheet.dots(x(layer.x), y(layer.y), 5.5, self._pen.colour(layer.tone), rim, clip)
                placer.avoid(x(layer.x), y(layer.y), joined=False)
            elif isinstance(layer, Bracket):
                placer.reserve(self._bracket(layer, x, y, clip))
            elif isinstance(layer, Arrow):
                shaft = x([0, layer.x]), y([0, layer.y])
                draw_arrow(self._pen, *shaft, layer.tone, 2.8 if layer.strong else 1.3, clip)
                placer.avoid(*shaft, joined=True)
        for mark in sorted(_marks(panel), key=lambda each: each.strong):
            across, up, size = float(x(mark.x)), float(y(mark.y)), 10 if mark.strong else 8
            sheet.dots([across], [up], size, self._pen.colour(mark.tone), rim, clip)
            placer.reserve(Box(across, up, across, up).grown(size / 2 - 1))
        return placer

    def _bracket(self, bracket: Bracket, x: Scale, y: Scale, clip: Box) -> Box:
        """A capped stroke along its longer side, on a halo that sets it off from the curve."""
        ends = np.column_stack((x(bracket.x), y(bracket.y)))
        middle, extent = ends.mean(axis=0), np.abs(ends[1] - ends[0])
        along = np.array([1.0, 0.0] if extent[0] > extent[1] else [0.0, 1.0])
        half, cap = along * max(extent.max() / 2, 1.5), along[::-1] * _BRACKET_CAP
        strokes = middle + np.array([-half - cap, -half + cap, -half, half, half - cap, half + cap])
        for colour, width in ((self._theme.surface, 2.8), (self._pen.colour(bracket.tone), 1.2)):
            self._sheet.line(strokes[:, 0], strokes[:, 1], colour, width, clip)
        return Box(*strokes.min(axis=0), *strokes.max(axis=0))

    def _name_layers(
        self, panel: Panel, box: Box, x: Scale, y: Scale, placer: LabelPlacer, first: bool
    ) -> None:
        def name(
            text: str, tone: Tone, *anchors: Point, bold: bool = False, curve: object = None
        ) -> Box | None:
            if not text.strip():
                return None
            size = self._size
            lines = on_two_lines(
                text, size, min(0.8 * (box.right - box.left), _WIDEST_LABEL * size), bold=bold
            )
            width = max(text_width(line, size, bold=bold) for line in lines)
            room = placer.place(width, *anchors, lines=len(lines), curve=curve)
            for number, line in enumerate(lines):
                up = room.top - (number + 0.5) * LINE_HEIGHT * size
                self._pen.text(room.centre[0], up, line, tone, bold=bold)
            return room

        # The longest label has the fewest places to go.
        named = (layer for layer in panel.layers if isinstance(layer, Mark | Arrow))
        for mark in sorted(named, key=lambda each: -len(each.label)):
            point = float(x(mark.x)), float(y(mark.y))
            if room := name(mark.label, mark.tone, point, bold=mark.strong):
                self._tie(point, room, mark.tone, box, placer)
        for layer in panel.layers:
            if isinstance(layer, Band) and first:
                start, end = np.clip(x([layer.low, layer.high]), box.left, box.right)
                middle = (start + end) / 2
                name(layer.label, 0, (middle, box.top + 5), (middle, box.bottom - 5))
            elif isinstance(layer, Line) and len(layer.x):
                rows = [int(share * (len(layer.x) - 1)) for share in (0.5, 0.35, 0.65, 0.2, 0.8, 0.1, 0.9)]
                points = ((float(x(layer.x[row])), float(y(layer.y[row]))) for row in rows)
                name(layer.label, layer.tone, *points, curve=layer)

    def _tie(self, point: Point, label: Box, tone: Tone, clip: Box, placer: LabelPlacer) -> None:
        end = label.nearest(*point)
        if (distance := math.dist(point, end)) > _LEADER_FROM:
            x, y = (np.array([a + (b - a) * 5 / distance, b]) for a, b in zip(point, end, strict=True))
            self._sheet.line(x, y, self._pen.colour(tone), 0.5, clip)
            placer.avoid(x, y, joined=True)


def _bars(panel: Panel) -> list[Bar | Stack]:
    return [layer for layer in panel.layers if isinstance(layer, Bar | Stack)]


def _reach(bar: Bar | Stack) -> tuple[float, float]:
    return bar.reach if isinstance(bar, Stack) else (bar.start, bar.value)


def _marks(panel: Panel) -> list[Mark]:
    return [layer for layer in panel.layers if isinstance(layer, Mark)]


def _y_scale(panel: Panel) -> Scale:
    if bars := len(_bars(panel)):
        return Scale((0.4 - bars, 0.6))
    samples = [layer.y for layer in panel.layers if isinstance(layer, Line | Dots | Mark)]
    return Scale(panel.y_limits or padded_limits(samples, 0.28, 0.18), log=panel.log_y)


def _x_limits(chart: Chart) -> tuple[float, float]:
    layers = [layer for panel in chart.panels for layer in panel.layers]
    if bars := [_reach(bar) for panel in chart.panels for bar in _bars(panel)]:
        return padded_limits(bars, 0.02, 0.2)
    return padded_limits([layer.x for layer in layers if isinstance(layer, Line | Dots | Mark)], 0.06, 0.06)
