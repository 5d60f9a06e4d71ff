"""Finds room for labels beside what they name."""

from dataclasses import dataclass

import numpy as np

from maut_app.core.arrays import Floats

Point = tuple[float, float]

_GAP = 6.0
_DIRECTIONS = np.array([(0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1), (1, 0), (-1, 0)])
_REACHES = (0.0, 0.8, 1.6, 2.6)
"""Beyond the gap, in lines of text."""
_INK_SPACING = 3.0
_DOT_WEIGHT = 4
_MISLEADING = 12
"""The cost of a line's label that could be read as another line's."""
LINE_HEIGHT = 1.2


@dataclass(frozen=True)
class Box:
    left: float
    bottom: float
    right: float
    top: float

    @property
    def centre(self) -> Point:
        return (self.left + self.right) / 2, (self.bottom + self.top) / 2

    def grown(self, margin: float) -> "Box":
        return Box(self.left - margin, self.bottom - margin, self.right + margin, self.top + margin)

    def nearest(self, x: float, y: float) -> Point:
        return min(max(x, self.left), self.right), min(max(y, self.bottom), self.top)


class LabelPlacer:
    """Puts each label where it hides the least ink and no other label, inside one panel."""

    def __init__(self, panel: Box, size: float) -> None:
        self._panel, self._height = panel, LINE_HEIGHT * size
        self._ink = np.empty((0, 2))
        self._taken: list[Box] = []
        self._curves: dict[object, Floats] = {}

    def avoid(self, x: Floats, y: Floats, *, joined: bool, curve: object = None) -> None:
        """`curve` identifies a line that a label may name, or be mistaken to name."""
        points = np.column_stack((x, y))
        points = points[np.isfinite(points).all(axis=1)]
        if joined and len(points) > 1:
            travelled = np.r_[0, np.cumsum(np.hypot(*np.diff(points, axis=0).T))]
            even = np.linspace(0, travelled[-1], int(min(travelled[-1] / _INK_SPACING, 400)) + 2)
            points = np.column_stack([np.interp(even, travelled, column) for column in points.T])
        if curve is not None and len(points):
            self._curves[curve] = points
        self._ink = np.vstack((self._ink, points if joined else np.repeat(points, _DOT_WEIGHT, axis=0)))

    def reserve(self, box: Box) -> None:
        self._taken.append(box)

    def place(self, width: float, *anchors: Point, lines: int = 1, curve: object = None) -> Box:
        """Close to the first of `anchors` that has room, and nearer to `curve` than to any other."""
        height = lines * self._height
        panel, size = self._panel, np.array([width, height])
        steps = [_DIRECTIONS * (size / 2 + (_GAP, _GAP + reach * self._height)) for reach in _REACHES]
        corners = np.array([anchor + step - size / 2 for step in steps for anchor in np.array(anchors)])
        corners = np.minimum(corners.reshape(-1, 2), (panel.right - width, panel.top - height))
        left, bottom = np.maximum(corners, (panel.left + 2, panel.bottom + 1)).T
        right, top = left + width, bottom + height
        x, y = self._ink.T[:, :, None]
        cost = ((x > left - 2) & (x < right + 2) & (y > bottom - 1.5) & (y < top + 1.5)).sum(
            axis=0, dtype=float
        )
        cost += np.linspace(0, 3, len(cost))
        if curve in self._curves and len(self._curves) > 1:
            gaps = {key: _gaps(each, left, bottom, right, top) for key, each in self._curves.items()}
            own = gaps.pop(curve)
            cost += _MISLEADING * np.clip((own + _GAP - np.min(list(gaps.values()), axis=0)) / _GAP, 0, 2)
        for other in self._taken:
            across = np.minimum(right, other.right + 4) - np.maximum(left, other.left - 4)
            up = np.minimum(top, other.top) - np.maximum(bottom, other.bottom)
            cost += 2 * np.maximum(across, 0) * np.maximum(up, 0)
        best = int(cost.argmin())
        self.reserve(box := Box(left[best], bottom[best], right[best], top[best]))
        return box


def _gaps(points: Floats, left: Floats, bottom: Floats, right: Floats, top: Floats) -> Floats:
    """From each box to the nearest of the points."""
    x, y = points[:: len(points) // 80 + 1].T[:, :, None]
    across, up = x - np.clip(x, left, right), y - np.clip(y, bottom, top)
    return np.asarray(np.sqrt((across * across + up * up).min(axis=0)))
