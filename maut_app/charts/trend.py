"""A failure log: the count against time with the fitted curves, and Daltro's control chart."""

import numpy as np

from maut_app.charts.chart import Band, Chart, Dots, Layer, Line, Mark, Panel
from maut_app.core.arrays import Floats, thinned
from maut_app.core.language import tr
from maut_app.core.numbers import plural
from maut_app.core.units import HOURS_IN
from maut_app.evidence.parsing.dates import date_in_words
from maut_app.evidence.trend.ageing import Ageing
from maut_app.evidence.trend.analysis import Analysis
from maut_app.evidence.trend.diagnosis import Diagnosis
from maut_app.evidence.trend.history import mean_cumulative
from maut_app.narrative.table import sentence
from maut_app.narrative.trend.clock import Clock

_TITLES = {
    "worsening": tr("The count of failures bends upwards"),
    "improving": tr("The count of failures levels off"),
    "no_trend": tr("The count of failures strays from a straight line no more than chance allows"),
    "too_few": tr("The failures so far"),
}
_MOST_DOTS = 150
_MOST_POINTS = 1500
_DAYS_A_YEAR = HOURS_IN["year"] / HOURS_IN["day"]


def _axis(analysis: Analysis, end: float) -> tuple[float, str]:
    """The length of its unit, and its label."""
    clock, day = Clock(analysis), analysis.day_at(0.0)
    if not analysis.orders.dates:
        return 1.0, sentence(clock.units)
    size, units = (_DAYS_A_YEAR, clock.named("year")) if end > 3 * _DAYS_A_YEAR else (1.0, clock.units)
    if analysis.request.observation.age:
        return size, tr("Age in {units}", units=units)
    if day is None:
        return size, tr("{units} since each unit's record began", units=sentence(units))
    return size, tr("{units} since {day}", units=sentence(units), day=date_in_words(day))


def _thinned(values: Floats) -> Floats:
    return values[thinned(len(values), _MOST_POINTS)]


def count_chart(analysis: Analysis, found: Diagnosis) -> Chart:
    start, end = min(each.start for each in found.histories), max(each.end for each in found.histories)
    size, x_label = _axis(analysis, end)
    times, counts = map(_thinned, mean_cumulative(found.histories))
    ages, law = np.linspace(start, end, 120), found.power_law
    layers: list[Layer] = [
        Line(ages / size, found.average.value * (ages - start), "muted", tr("Steady rate"), True)
    ]
    if law and found.verdict != "too_few":
        layers.append(
            Line(ages / size, law.expected_by(ages) - law.expected_by(ages[:1]), 1, tr("Power law"))
        )
    if (step := found.step) and found.verdict == "worsening":
        before = float(np.interp(step.time, times, counts))
        corners = np.array([start, step.time, end]) / size
        layers.append(Line(corners, np.array([0.0, before, found.failures]), 2, tr("One step")))
        if found.change_point:
            layers.append(Band(step.earliest / size, step.latest / size))
            layers.append(Mark(step.time / size, before, Clock(analysis).moment(step.time), strong=True))
    layers.append(
        Dots(times / size, counts)
        if len(times) <= _MOST_DOTS
        else Line(times / size, counts, 0, tr("Recorded"))
    )
    y_label = tr("Failures so far") if found.only_unit else tr("Failures so far, of an average unit")
    top = max(float(np.max(each.y, initial=1.0)) for each in layers if isinstance(each, Line | Dots))
    return Chart(_TITLES[found.verdict], x_label, [Panel(y_label, layers, (0.0, 1.08 * top))])


def rates_chart(analysis: Analysis, ageing: Ageing) -> Chart:
    clock, chart = Clock(analysis), ageing.chart
    (period, per), times = clock.period, ageing.curves.times[1:] + ageing.start
    size, x_label = _axis(analysis, float(times[-1]))
    layers: list[Layer] = [Line(_thinned(times) / size, _thinned(ageing.curves.rates[1:]) * period)]
    title = tr("The rates that the checks see")
    if chart:
        x, y = (chart.times + ageing.start) / size, chart.rates * period
        for name, level in (
            (tr("Mean"), chart.centre),
            (tr("Mean + 3σ"), chart.centre + 3 * chart.deviation),
        ):
            layers.append(
                Line(np.linspace(x[0], x[-1], 20), np.full(20, level * period), "muted", name, True)
            )
        layers.append(Dots(_thinned(x[chart.kept]), _thinned(y[chart.kept])))
        if removed := int(np.sum(~chart.kept)):
            layers.append(Dots(_thinned(x[~chart.kept]), _thinned(y[~chart.kept]), "muted"))
            title = plural(
                removed,
                "The control chart removed {n} point, shown in grey",
                "The control chart removed {n} points, shown in grey",
            )
    onset, length = ageing.mean_onset, float((chart or ageing.curves).times[-1])
    layers.append(
        Band(
            onset / size,
            (onset + 0.006 * length) / size,
            tr("Mean onset: {moment}", moment=clock.moment(onset)),
        )
    )
    limits = (ageing.start / size, (ageing.start + 1.03 * length) / size)
    return Chart(title, x_label, [Panel(tr("Failures {per}", per=per), layers)], limits)
