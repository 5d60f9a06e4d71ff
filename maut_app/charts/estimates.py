"""Charts of estimated lifetimes and delay times."""

import numpy as np

from maut_app.charts.chart import Bracket, Chart, Dots, Layer, Line, Mark, Panel
from maut_app.core.distributions import Distribution
from maut_app.core.language import tr
from maut_app.core.numbers import percent
from maut_app.evidence.delay_times import predicted_share
from maut_app.evidence.inspections import InspectionFit
from maut_app.evidence.lifetimes import LifeFit
from maut_app.evidence.likelihood import Estimate
from maut_app.evidence.weibull import weibull_height
from maut_app.models.delay_time import failure_share
from maut_app.narrative.estimates import LEVEL, Origin, amount

_MOST_DOTS = 400
_PAPER = (1e-6, 1e-5, 1e-4, 0.001, 0.003, 0.01, 0.03, 0.1, 0.25, 0.5, 0.9, 0.999)


def probability_plot(fit: LifeFit, origin: Origin, time: str = tr("Age")) -> Chart:
    """On Weibull paper for every family, so that a change of family moves only the line."""
    ages, shares = fit.lives.median_ranks(_MOST_DOTS)
    # Nothing is known of ages before the first entry, so there the dots take the fit's word.
    unseen = float(fit.distribution.cdf(fit.lives.entries.min()))
    heights = weibull_height(np.clip(unseen + (1 - unseen) * shares, 1e-12, 1 - 1e-9))
    low, high = float(heights.min()) - 0.6, min(max(float(heights.max()) + 0.6, -2.0), 2.1)
    levels = np.linspace(low, high, 9)
    bounds = [fit.age_at(share) for share in (-np.expm1(-np.exp(levels))).tolist()]
    left, right = float(ages.min()) / 1.6, max(float(ages.max()) * 1.6, bounds[-1].value)
    across = np.geomspace(left, right, 120)
    fitted = weibull_height(np.clip(fit.distribution.cdf(across), 1e-300, 1 - 1e-12))
    shown = (low - 0.3 < fitted) & (fitted < high + 0.3)
    layers: list[Layer] = [Line(across[shown], fitted[shown])]
    for side, label in (
        ([each.low for each in bounds], tr("{level} bounds", level=LEVEL)),
        ([each.high for each in bounds], ""),
    ):
        limits = np.array(side)
        known = (limits > 0) & np.isfinite(limits)
        layers.append(Line(limits[known], levels[known], "muted", label, dashed=True))
    layers.append(Dots(ages, heights, "ink"))
    marks = zip(weibull_height(np.array(_PAPER)).tolist(), _PAPER, strict=True)
    ticks = [(height, percent(share, 4)) for height, share in marks if low <= height <= high]
    panel = Panel(tr("Share failed, on Weibull paper"), layers, (low, high), y_ticks=ticks)
    title = tr(
        "Half fail within {age}. The line is the {pattern} fit",
        age=amount(fit.distribution.quantile(0.5), origin.times),
        pattern=fit.family.title,
    )
    return Chart(title, origin.axis(time), [panel], (left, right), log_x=True)


def share_chart(
    delay_time: Distribution,
    detection: float,
    origin: Origin,
    interval: float | None,
    seen: Estimate | None = None,
) -> Chart:
    """What the estimate means for the choice of interval. `seen` is the observed share at `interval`."""
    typical = interval or delay_time.quantile(0.5)
    intervals = np.linspace(0.02, 3, 80) * typical
    layers: list[Layer] = [Line(intervals, 100 * failure_share(delay_time, intervals, detection))]
    now, halved = (predicted_share(delay_time, each, detection) for each in (typical, typical / 2))
    title = tr(
        "Inspecting every {interval}, {now} of defects would fail",
        interval=amount(typical, origin.times),
        now=percent(now, 0),
    )
    if interval:
        title = tr(
            "Halving the interval takes the share that fail from {now} to {halved}",
            now=percent(now, 0),
            halved=percent(halved, 0),
        )
        if seen and seen.is_bounded:
            layers.append(Bracket((interval, interval), (100 * seen.low, 100 * seen.high)))
        layers.append(
            Mark(interval, 100 * (seen.value if seen else now), tr("Observed") if seen else tr("Usual"))
        )
    panel = Panel(tr("Defects that end as failures (%)"), layers, (0, 100))
    return Chart(title, origin.axis(tr("Inspection interval")), [panel], (0, 3 * typical))


def finds_chart(fit: InspectionFit, origin: Origin) -> Chart:
    """A steady rate of defects keeps the two lines together."""
    times = np.append(0, fit.log.inspections)
    found, expected = (np.append(0, np.cumsum(each)) for each in (fit.log.found, fit.expected_finds()))
    layers = [Line(times, found, "ink", tr("Found")), Line(times, expected, 0, tr("Expected"), dashed=True)]
    title = (
        tr("The finds keep pace with a steady rate")
        if fit.is_steady
        else tr("The rate of defects seems to change")
    )
    return Chart(
        title, origin.axis(tr("Time")), [Panel(tr("Defects caught so far"), layers)], (0, float(times[-1]))
    )
