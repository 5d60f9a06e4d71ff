"""A fleet: where the saving lies, and how many assets take each interval."""

import numpy as np

from maut_app.charts.chart import Bar, Chart, Limits, Line, Mark, Panel
from maut_app.core.language import tr
from maut_app.core.numbers import fixed, percent, plural
from maut_app.core.units import HOURS_IN
from maut_app.models.fleet import NEVER
from maut_app.narrative.fleet.rows import interval_name, money_measure
from maut_app.narrative.table import sentence
from maut_app.study.fleet import FleetPlan

_MOST_OF_IT = 0.8
_MOST_POINTS = 400
_MOST_BARS = 10
_SHORTEST_AXIS = 6
_BANDS = {
    HOURS_IN["day"]: tr("Up to a day"),
    HOURS_IN["week"]: tr("A day to a week"),
    HOURS_IN["month"]: tr("A week to a month"),
    3 * HOURS_IN["month"]: tr("1 to 3 months"),
    HOURS_IN["year"]: tr("3 months to a year"),
    NEVER: tr("Over a year"),
}


def fleet_charts(plan: FleetPlan) -> list[Chart]:
    return [chart for chart in (_savings_chart(plan), _intervals_chart(plan)) if chart]


def _savings_chart(plan: FleetPlan) -> Chart | None:
    measure = money_measure(tr("Saving"), plan.terms)
    totals = np.cumsum(np.append(0, plan.savings[plan.order[: plan.compared.sum()]])) * measure.factor
    if totals[-1] <= 1e-6:
        return None
    first = int(np.argmax(totals >= _MOST_OF_IT * totals[-1]))
    spaced = np.geomspace(1, len(totals) - 1, _MOST_POINTS).round().astype(np.intp)
    shown = np.unique(np.append(spaced, (0, first)))
    title = plural(
        first,
        "{n} asset brings {share} of the saving",
        "{n} assets bring {share} of the saving",
        share=percent(totals[first] / totals[-1], 0),
    )
    line = Line(shown.astype(float), totals[shown])
    mark = Mark(first, totals[first], plural(first, "{n} asset", "{n} assets"), strong=True)
    panel = Panel(measure.heading, [line, mark], (0.0, 1.08 * totals.max()))
    return Chart(
        title, tr("Assets changed, the biggest savings first"), [panel], _whole_ticks(len(totals) - 1)
    )


def _intervals_chart(plan: FleetPlan) -> Chart | None:
    intervals, terms = plan.chosen.interval[plan.counted], plan.terms
    if not intervals.size:
        return None
    inspected = intervals[intervals < NEVER]
    values, counts = np.unique(inspected, return_counts=True)
    if terms.standard and len(values) <= _MOST_BARS:
        names = [sentence(interval_name(each, terms)) for each in values.tolist()]
    else:
        bands = np.searchsorted(list(_BANDS), inspected * terms.units.hours)
        names, counts = list(_BANDS.values()), np.bincount(bands, minlength=len(_BANDS))
    bars = [
        Bar(name, count, fixed(count)) for name, count in zip(names, counts.tolist(), strict=True) if count
    ]
    if never := len(intervals) - len(inspected):
        bars.append(Bar(tr("Run to failure"), never, fixed(never), "muted"))
    commonest = max(bars, key=lambda bar: bar.value)
    title = tr("The most common plan: {plan}", plan=commonest.name[:1].lower() + commonest.name[1:])
    return Chart(title, tr("Assets"), [Panel("", bars)], _whole_ticks(commonest.value))


def _whole_ticks(assets: float) -> Limits | None:
    """A shorter axis would count halves of an asset."""
    return (0, _SHORTEST_AXIS) if assets < _SHORTEST_AXIS - 1 else None
