"""Draws a heat map and its key."""

from functools import partial

import numpy as np
from matplotlib.backend_bases import RendererBase
from matplotlib.colors import to_rgba
from numpy.typing import NDArray

from maut_app.charts.chart import Heat, Panel
from maut_app.charts.labels import Box
from maut_app.charts.lettering import text_width
from maut_app.charts.pen import Pen
from maut_app.core.arrays import Floats
from maut_app.core.numbers import significant

_KEY_WIDTH = 4.0
"""In em."""


def draw_heat(pen: Pen, panel: Panel, box: Box) -> None:
    for heat in (layer for layer in panel.layers if isinstance(layer, Heat)):
        pen.sheet.paint(partial(_paint, box, _colours(pen, heat.values / heat.reach)))
        low, high = significant(-heat.reach), f"+{significant(heat.reach)} {heat.unit}"
        size, level = pen.size, box.top + 1.5 * pen.size
        right = box.right - text_width(high, size) - 4
        key = Box(right - _KEY_WIDTH * size, level - size / 3, right, level + size / 3)
        pen.sheet.paint(partial(_paint, key, _colours(pen, np.linspace(-1, 1, 41)[None])))
        pen.text(key.left - 4, level, low, "muted", "right")
        pen.text(box.right, level, high, "muted", "right")


def _colours(pen: Pen, shares: Floats) -> NDArray[np.uint8]:
    """From the first series colour, through the background, to the second."""
    stops = np.array([to_rgba(each) for each in (pen.colour(0), pen.theme.grid, pen.colour(1))])
    parts = [np.interp(shares, (-1, 0, 1), part) for part in stops.T]
    return np.asarray(np.round(255 * np.stack(parts, axis=-1)), dtype=np.uint8)


def _paint(box: Box, colours: NDArray[np.uint8], renderer: RendererBase) -> None:
    unit = float(np.asarray(renderer.points_to_pixels(1.0)))
    pixels_a_point = unit * renderer.get_image_magnification()
    counts = (max(round(side * pixels_a_point), 1) for side in (box.top - box.bottom, box.right - box.left))
    rows, columns = (
        np.arange(count) * cells // count for count, cells in zip(counts, colours.shape, strict=False)
    )
    pen = renderer.new_gc()
    renderer.draw_image(pen, box.left * unit, box.bottom * unit, colours[np.ix_(rows, columns)])
    pen.restore()
