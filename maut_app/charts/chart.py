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


Layer = Line | Dots | Mark | Bracket | Band | Bar


@dataclass(frozen=True, eq=False)
class Panel:
    y_label: str
    layers: Sequence[Layer]
    y_limits: Limits | None = None


@dataclass(frozen=True, eq=False)
class Chart:
    """Panels, one above another, that share their horizontal axis."""

    title: str
    """States the finding. Whatever shows the chart sets it as text."""
    x_label: str
    panels: Sequence[Panel]
    x_limits: Limits | None = None
    log_x: bool = False
