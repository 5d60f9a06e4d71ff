"""Which charts and tables a model has of its own. A model that has none needs no entry."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from maut_app.charts import periodic
from maut_app.charts.chart import Chart
from maut_app.charts.exhibit import Exhibit
from maut_app.core.alternatives import Alternative
from maut_app.core.units import Units
from maut_app.models.base import Model
from maut_app.models.periodic.model import PeriodicModel
from maut_app.study.schema import Study


@dataclass(frozen=True)
class Showcase:
    """Each function takes the model first."""

    exhibits: Callable[[Any, Units, Alternative | None], Sequence[Exhibit]] = lambda *_: ()
    """For the Trade-off page and the report. It is given the recommended alternative, if there is one."""
    live_charts: Callable[[Any, Units], Sequence[Chart]] = lambda *_: ()
    """Two that follow the typing on the Problem page, in place of the usual two."""


_SHOWCASES: dict[type[Model], Showcase] = {PeriodicModel: Showcase(periodic.exhibits, periodic.live_charts)}


def exhibits_of(study: Study, choice: Alternative | None = None) -> Sequence[Exhibit]:
    return _SHOWCASES.get(type(study.model), Showcase()).exhibits(study.model, study.units, choice)


def live_charts_of(study: Study) -> Sequence[Chart]:
    return _SHOWCASES.get(type(study.model), Showcase()).live_charts(study.model, study.units)
