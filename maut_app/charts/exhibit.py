"""A topic of a model's own, as the window and the report both show it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from maut_app.charts.chart import Chart
from maut_app.narrative.table import Table


@dataclass(frozen=True)
class Exhibit:
    title: str
    text: str = ""
    charts: Sequence[Chart] = ()
    """One or two, since the window sets them side by side."""
    tables: Mapping[str, Table] = field(default_factory=dict)
    """By their titles."""
