"""Finds room for labels beside what they name."""

from dataclasses import dataclass

import numpy as np

from maut_app.core.arrays import Floats

_GAP = 6.0
_DIRECTIONS = ((0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1), (1, 0), (-1, 0))


def text_width(text: str, size: float) -> float:
    """A slight overestimate, and far quicker than laying the text out."""
    return size * sum(
        0.3 if letter in " .,:;iIlj|'" else 0.85 if letter in "mwMW%" else 0.6 for letter in text
    )


def elide(text: str, size: float, width: float) -> str:
    text = " ".join(text.split())
    if text_width(text, size) <= width:
        return text
    while text and text_width(text + "…", size) > width:
        text = text[:-1]
    return text + "…"


@dataclass(frozen=True)
class Box:
    left: float
    bottom: float
    right: float
    top: float

    @property
    def centre(self) -> tuple[float, float]:
        return (self.left + self.right) / 2, (self.bottom + self.top) / 2

    def overlap(self, other: "Box") -> float:
        width = min(self.right, other.right) - max(self.left, other.left)
        return max(width, 0.0) * max(min(self.top, other.top) - max(self.bottom, other.bottom), 0.0)


class LabelPlacer:
    """Puts each label where it hides the least ink and no other label, inside one panel."""

    def __init__(self, panel: Box, size: float) -> None:
        self._panel, self._size = panel, size
        self._ink = np.empty((0, 2))
        self._taken: list[Box] = []

    def avoid(self, x: Floats, y: Floats, *, joined: bool) -> None:
        points = np.column_stack((x, y))
        points = points[np.isfinite(points).all(axis=1)]
        if joined and len(points) > 1:
            travelled = np.r_[0, np.cumsum(np.hypot(*np.diff(points, axis=0).T))]
            even = np.linspace(0, travelled[-1], 400)
            points = np.column_stack([np.interp(even, travelled, column) for column in points.T])
        self._ink = np.vstack((self._ink, points if joined else np.repeat(points, 5, axis=0)))

    def place(self, text: str, *anchors: tuple[float, float]) -> Box:
        """Beside the first of `anchors` that has room."""
        width, height, panel = text_width(text, self._size), 1.2 * self._size, self._panel
        options = []
        for x, y in anchors:
            for reach in (_GAP, _GAP + height):
                for across, up in _DIRECTIONS:
                    left = x - width / 2 + across * (width / 2 + _GAP)
                    bottom = y - height / 2 + up * (height / 2 + reach)
                    left = max(min(left, panel.right - width - 2), panel.left + 2)
                    bottom = max(min(bottom, panel.top - height), panel.bottom + 1)
                    options.append(Box(left, bottom, left + width, bottom + height))
        best, least = options[0], np.inf
        for rank, box in enumerate(options):
            if (cost := self._hidden_by(box) + 0.05 * rank) < least:
                best, least = box, cost
            if least <= 0.05 * rank:
                break
        self._taken.append(best)
        return best

    def _hidden_by(self, box: Box) -> float:
        x, y = self._ink.T
        hidden = np.count_nonzero(
            (x > box.left - 2) & (x < box.right + 2) & (y > box.bottom - 2) & (y < box.top + 2)
        )
        return float(hidden + sum(box.overlap(other) for other in self._taken))
