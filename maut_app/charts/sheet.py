"""A matplotlib artist that holds a whole chart as paths, in points.

One artist for each line and label would cost more to set up than to draw.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.colors import to_rgba
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Bbox
from numpy.typing import ArrayLike

from maut_app.charts.labels import Box
from maut_app.charts.lettering import CAP_HEIGHT, X_HEIGHT, outline

Align = Literal["left", "center", "right"]
_SHARE_BEFORE: dict[Align, float] = {"left": 0.0, "center": 0.5, "right": 1.0}


@dataclass(frozen=True)
class _Shape:
    path: Path
    fill: str | None = None
    stroke: str | None = None
    width: float = 0.0
    dashes: Sequence[float] | None = None
    clip: Box | None = None
    snap: bool = False


class Sheet(Artist):
    """What is added later lies on top. `pixel` is a pixel's size in points, or None for vector output."""

    def __init__(self, pixel: float | None) -> None:
        super().__init__()
        self._pixel = pixel
        self._shapes: list[_Shape | Callable[[RendererBase], None]] = []

    def paint(self, painter: Callable[[RendererBase], None]) -> None:
        """For what is no path."""
        self._shapes.append(painter)

    def rule(self, x: ArrayLike, y: ArrayLike, colour: str, width: float) -> None:
        """Level or upright, and kept sharp."""
        self._shapes.append(_Shape(Path(np.column_stack((x, y))), None, colour, width, snap=True))

    def line(
        self, x: ArrayLike, y: ArrayLike, colour: str, width: float, clip: Box, dashed: bool = False
    ) -> None:
        path = Path(np.column_stack((x, y)))
        self._shapes.append(_Shape(path, None, colour, width, (3, 3) if dashed else None, clip))

    def rectangle(self, box: Box, colour: str) -> None:
        corners = Path.unit_rectangle().vertices * np.array([box.right - box.left, box.top - box.bottom])
        path = Path(corners + np.array([box.left, box.bottom]), closed=True)
        self._shapes.append(_Shape(path, colour, snap=True))

    def polygon(self, corners: ArrayLike, colour: str) -> None:
        points = np.asarray(corners, dtype=float)
        self._shapes.append(_Shape(Path(np.vstack((points, points[:1])), closed=True), colour))

    def rounded(self, box: Box, radius: float, fill: str, stroke: str) -> None:
        inner, turn = box.grown(-radius), np.linspace(0, np.pi / 2, 5)
        pivots = (
            (inner.right, inner.top),
            (inner.left, inner.top),
            (inner.left, inner.bottom),
            (inner.right, inner.bottom),
        )
        angles = turn + np.pi / 2 * np.arange(4)[:, None]
        arcs = np.array(pivots)[:, None] + radius * np.stack((np.cos(angles), np.sin(angles)), axis=-1)
        points = arcs.reshape(-1, 2)
        self._shapes.append(_Shape(Path(np.vstack((points, points[:1])), closed=True), fill, stroke, 0.7))

    def dots(self, x: ArrayLike, y: ArrayLike, size: float, colour: str, rim: str, clip: Box) -> None:
        centres, circle = np.column_stack((x, y)), Path.unit_circle()
        centres = centres[np.isfinite(centres).all(axis=1), None]
        codes = np.tile(np.asarray(circle.codes), len(centres))
        # All rims go under all dots, or close neighbours would wipe each other out.
        for radius, fill in ((size / 2 + 0.5, rim), (size / 2 - 0.5, colour)) if len(centres) else ():
            points = (centres + radius * np.asarray(circle.vertices)).reshape(-1, 2)
            self._shapes.append(_Shape(Path(points, codes), fill, clip=clip))

    def text(
        self, x: float, y: float, text: str, colour: str, size: float, align: Align, bold: bool = False
    ) -> None:
        """With its capitals centred on `y`."""
        if not text.strip():
            return
        letters = outline(text, bold)
        points = size * np.asarray(letters.vertices)
        origin = np.array([x - _SHARE_BEFORE[align] * points[:, 0].max(initial=0), y - CAP_HEIGHT * size / 2])
        if pixel := self._pixel:
            # Like a font's hinting: the baseline and the tops of letters fall on the edges of pixels.
            heights = size * np.array([-2, 0, X_HEIGHT, CAP_HEIGHT, 2])
            points[:, 1] = np.interp(points[:, 1], heights, np.round(heights / pixel) * pixel)
            origin = np.round(origin / pixel) * pixel
        self._shapes.append(_Shape(Path(points + origin, letters.codes), colour))

    def draw(self, renderer: RendererBase) -> None:
        to_output = Affine2D().scale(float(np.asarray(renderer.points_to_pixels(1.0))))
        for shape in self._shapes:
            if not isinstance(shape, _Shape):
                shape(renderer)
                continue
            pen = renderer.new_gc()
            pen.set_linewidth(shape.width)
            pen.set_snap(shape.snap)
            if shape.stroke:
                pen.set_foreground(shape.stroke)
            if shape.dashes:
                pen.set_dashes(0, shape.dashes)
            if clip := shape.clip:
                edges = Bbox.from_extents(clip.left, clip.bottom, clip.right, clip.top)
                pen.set_clip_rectangle(edges.transformed(to_output))
            renderer.draw_path(pen, shape.path, to_output, to_rgba(shape.fill) if shape.fill else None)
            pen.restore()
