"""Hard limits on a chart."""

import numpy as np

from maut_app.charts.chart import Layer, Limits, Line
from maut_app.core.arrays import Floats
from maut_app.core.attributes import Measure
from maut_app.core.language import tr
from maut_app.core.space import DecisionSpace


def limit_lines(space: DecisionSpace, measure: Measure, across: Limits, shown: Floats) -> list[Layer]:
    """A dashed line at the measure's limit, if the `shown` levels reach it."""
    x = np.linspace(*across, 41)  # The label needs places along the line to choose from.
    return [
        Line(x, np.full_like(x, bound.level * measure.factor), "muted", tr("Hard limit"), dashed=True)
        for bound in (space.screening.bounds if space.screening else ())
        if bound.attribute.name == measure.name and shown.min() <= bound.level <= shown.max()
    ]
