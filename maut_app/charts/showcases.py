"""Which charts and tables a model has of its own. A model that has none needs no entry."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from maut_app.charts import feeder, periodic
from maut_app.charts.chart import Chart
from maut_app.charts.exhibit import Exhibit
from maut_app.charts.tradeoff import conflict_chart, detail_chart
from maut_app.core.alternatives import Alternative
from maut_app.core.units import Units
from maut_app.models.base import Model
from maut_app.models.feeder.model import FeederModel
from maut_app.models.periodic.model import PeriodicModel
from maut_app.narrative.feeder.plans import plans_of
from maut_app.study.schema import Study
from maut_app.study.solution import Solution

LiveCharts = tuple[Chart, Chart | None]


def _usual(solution: Solution) -> LiveCharts:
    return conflict_chart(solution.space), detail_chart(solution.space)


def _of_feeder(solution: Solution) -> LiveCharts:
    plans = plans_of(solution.study)
    assert plans, "A feeder's study has plans."
    return feeder.contributors_chart(plans), None


@dataclass(frozen=True)
class Showcase:
    exhibits: Callable[[Any, Units, Alternative | None], Sequence[Exhibit]] = lambda *_: ()
    """For the Trade-off page and the report. It takes the model, and any recommended alternative."""
    live_charts: Callable[[Solution], LiveCharts] = _usual
    """Those that follow the typing on the Problem page."""


_SHOWCASES: dict[type[Model], Showcase] = {
    PeriodicModel: Showcase(periodic.exhibits, periodic.live_charts),
    FeederModel: Showcase(live_charts=_of_feeder),
}


def has_exhibits(model: Model) -> bool:
    return _SHOWCASES.get(type(model), Showcase()).exhibits is not Showcase.exhibits


def exhibits_of(study: Study, choice: Alternative | None = None) -> Sequence[Exhibit]:
    return _SHOWCASES.get(type(study.model), Showcase()).exhibits(study.model, study.units, choice)


def live_charts_of(solution: Solution) -> LiveCharts:
    return _SHOWCASES.get(type(solution.study.model), Showcase()).live_charts(solution)
