"""A chart as plain data, in the units that people read."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from maut_app.core.arrays import Floats

Tone = int | Literal["ink", "muted"]
"""A number picks one of the theme's series colours."""
Limits = tuple[float, float]


@dataclass(frozen=True, eq=False)
class Line:
    x: Floats
    y: Floats
    tone: Tone = 0
    label: str = ""
    dashed: bool = False


@dataclass(frozen=True, eq=False)
class Dots:
    x: Floats
    y: Floats
    tone: Tone = 0


@dataclass(frozen=True)
class Mark:
    """One labelled point."""

    x: float
    y: float
    label: str
    tone: Tone = "ink"
    strong: bool = False


@dataclass(frozen=True)
class Bracket:
    """A point that is known only to lie between limits."""

    x: Limits
    y: Limits
    tone: Tone = "ink"


@dataclass(frozen=True)
class Band:
    """A shaded stretch of the horizontal axis."""

    low: float
    high: float
    label: str = ""


@dataclass(frozen=True)
class Bar:
    """A horizontal bar. A panel's bars stand one under another."""

    name: str
    value: float
    label: str
    tone: Tone = 0
    start: float = 0.0
    """Where it begins, when it shows a span."""


@dataclass(frozen=True)
class Part:
    label: str
    value: float
    tone: Tone


@dataclass(frozen=True)
class Stack:
    """A bar of parts: gains to the right of zero, losses to the left, and a tick at their sum."""

    name: str
    parts: Sequence[Part]
    label: str

    @property
    def reach(self) -> Limits:
        values = [part.value for part in self.parts]
        return sum(min(each, 0) for each in values), sum(max(each, 0) for each in values)


@dataclass(frozen=True)
class Arrow:
    """From the origin to a labelled point."""

    x: float
    y: float
    label: str
    tone: Tone = "ink"
    strong: bool = False


@dataclass(frozen=True)
class Node:
    """A named box of a graph, whose tiers lie at y = 0, −1, −2 and so on."""

    x: float
    y: float
    label: str
    room: float
    """The widest that it may be."""
    strong: bool = False


@dataclass(frozen=True)
class Link:
    """An arrow from the node at the first point to the node at the last, by way of the others."""

    x: Sequence[float]
    y: Sequence[float]


@dataclass(frozen=True, eq=False)
class Heat:
    """Colour by value over the whole panel, whose limits must be given. The first row is the lowest."""

    values: Floats
    reach: float
    """The value, either side of zero, at which the colour is full."""
    unit: str


Layer = Heat | Line | Dots | Mark | Bracket | Band | Bar | Stack | Arrow | Node | Link


@dataclass(frozen=True, eq=False)
class Panel:
    y_label: str
    layers: Sequence[Layer]
    y_limits: Limits | None = None
    log_y: bool = False
    y_ticks: Sequence[tuple[float, str]] = ()
    """Heights with their labels, for a scale of its own such as probability paper."""


@dataclass(frozen=True, eq=False)
class Chart:
    """Panels, one above another, that share their horizontal axis."""

    title: str
    """States the finding. Whatever shows the chart sets it as text."""
    x_label: str
    panels: Sequence[Panel]
    x_limits: Limits | None = None
    log_x: bool = False
    frame: Literal["axes", "map", "none"] = "axes"
    """A map has one scale both ways, and a cross at its origin in place of axes."""
    stature: float = 1.0
    """The height that it needs on a page, as a multiple of the usual."""
