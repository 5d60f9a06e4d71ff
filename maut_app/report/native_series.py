"""A chart's layers as the series of a scatter chart, and the side on which each label has room."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from maut_app.charts.chart import Band, Bracket, Dots, Limits, Line, Mark, Panel, Tone
from maut_app.charts.lettering import text_width
from maut_app.charts.scales import Scale
from maut_app.charts.theme import LIGHT
from maut_app.core.arrays import Floats

TEXT_SIZE = 8
_MOST_POINTS = 400
_SIDES = {"above": (0, 1), "below": (0, -1), "right": (1, 0), "left": (-1, 0)}


@dataclass(frozen=True, eq=False)
class Series:
    x: Floats
    y: Floats
    style: dict[str, Any]
    """As XlsxWriter takes it."""
    label: str = ""
    ink: str = LIGHT.ink
    strong: bool = False

    @property
    def labelled(self) -> int:
        """The point that carries the label."""
        finite = np.flatnonzero(np.isfinite(self.y))
        return int(finite[len(finite) // 2]) if len(finite) else 0


def colour(tone: Tone) -> str:
    return LIGHT.series[tone % len(LIGHT.series)] if isinstance(tone, int) else str(getattr(LIGHT, tone))


def _stroke(ink: str, width: float, dashed: bool = False) -> dict[str, Any]:
    return {"line": {"color": ink, "width": width, "dash_type": "dash" if dashed else "solid"}}


def _marker(tone: Tone, size: int, shape: str = "circle") -> dict[str, Any]:
    ink = {"color": colour(tone)}
    return {"marker": {"type": shape, "size": size, "fill": ink, "border": ink}}


def _line(line: Line, _: Limits) -> Series:
    rows = np.arange(len(line.x))
    if len(rows) > _MOST_POINTS:
        # Each stretch keeps its ends and its extremes, so that no peak is lost.
        heights = np.nan_to_num(line.y)
        parts = np.array_split(rows, _MOST_POINTS // 4)
        rows = np.unique(
            [part[[0, int(heights[part].argmin()), int(heights[part].argmax()), -1]] for part in parts]
        )
    style = _stroke(colour(line.tone), 1 if line.dashed else 1.75, line.dashed)
    return Series(np.asarray(line.x)[rows], np.asarray(line.y)[rows], style, line.label, colour(line.tone))


def _band(band: Band, y: Limits) -> Series:
    """A frame, since a scatter chart cannot shade."""
    x = np.array([band.low, band.low, (band.low + band.high) / 2, band.high, band.high])
    style = _stroke(LIGHT.accent, 0.5, dashed=True)
    return Series(x, np.array(y)[[0, 1, 1, 1, 0]], style, band.label, LIGHT.accent)


def _dots(dots: Dots, _: Limits) -> Series:
    return Series(np.asarray(dots.x), np.asarray(dots.y), _marker(dots.tone, 4))


def _bracket(bracket: Bracket, _: Limits) -> Series:
    style = _stroke(colour(bracket.tone), 1.25) | _marker(bracket.tone, 3, "square")
    return Series(np.array(bracket.x), np.array(bracket.y), style)


def _mark(mark: Mark, _: Limits) -> Series:
    style = _marker(mark.tone, 8 if mark.strong else 6)
    return Series(np.array([mark.x]), np.array([mark.y]), style, mark.label, colour(mark.tone), mark.strong)


SERIES_OF: dict[type, Callable[[Any, Limits], Series]] = {
    Band: _band,
    Line: _line,
    Dots: _dots,
    Bracket: _bracket,
    Mark: _mark,
}


def series_of(panel: Panel, y_limits: Limits) -> list[Series]:
    made = (
        make(each, y_limits)
        for kind, make in SERIES_OF.items()
        for each in panel.layers
        if type(each) is kind
    )
    # LibreOffice loses points when a series is longer than the one before it.
    return sorted((series for series in made if len(series.x)), key=lambda series: -len(series.x))


def label_sides(series: Sequence[Series], x: Scale, y: Scale) -> list[str]:
    """For each series, the side where its label hides least; empty without a label."""
    with np.errstate(divide="ignore", invalid="ignore"):
        points = [np.column_stack((x(each.x), y(each.y))) for each in series]
    ink = np.vstack([_traced(each) for each in points])
    corner, sides = np.array([x.span[1] + TEXT_SIZE, y.span[1]]), [""] * len(series)
    taken: list[tuple[Floats, Floats]] = []
    for number in sorted(range(len(series)), key=lambda n: (len(series[n].x) > 1, -len(series[n].label))):
        each = series[number]
        if not each.label:
            continue
        half = np.array([text_width(each.label, TEXT_SIZE) / 2, 0.7 * TEXT_SIZE])
        centres = {side: points[number][each.labelled] + (half + 5) * way for side, way in _SIDES.items()}
        costs = {
            side: 3 * (np.abs(ink - centre) < half).all(axis=1).sum()
            + 2 * (np.maximum(half - centre, 0) + np.maximum(centre + half - corner, 0)).sum()
            + sum(np.maximum(half + size - np.abs(centre - other), 0).prod() for other, size in taken)
            for side, centre in centres.items()
        }
        sides[number] = min(costs, key=costs.__getitem__)
        taken.append((centres[sides[number]], half))
    return sides


def _traced(points: Floats) -> Floats:
    """Points along a series."""
    along = np.linspace(0, len(points) - 1, 150 if len(points) > 1 else 8)
    return np.column_stack([np.interp(along, np.arange(len(points)), column) for column in points.T])
