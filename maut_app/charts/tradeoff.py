"""Charts of a model's consequences, before anyone's preferences."""

import numpy as np

from maut_app.charts.chart import Band, Chart, Dots, Layer, Limits, Line, Mark, Panel, Tone
from maut_app.charts.limits import limit_lines
from maut_app.core.alternatives import Alternative
from maut_app.core.attributes import Measure
from maut_app.core.numbers import listed
from maut_app.core.space import Axis, DecisionSpace
from maut_app.narrative.table import sentence
from maut_app.narrative.tradeoff import conflict_finding, superlative

MOST_DOTS = 80
_MOST_BANDS = 12


def bands(axis: Axis, spans: tuple[Limits, ...], label: str) -> list[Layer]:
    """Only the first is labelled."""
    factor = axis.measure.factor
    return [
        Band(low * factor, high * factor, "" if n else label)
        for n, (low, high) in enumerate(spans[:_MOST_BANDS])
    ]


def along(axis: Axis, title: str, panels: list[Panel], window: Limits) -> Chart:
    low, high = (end * axis.measure.factor for end in window)
    return Chart(title, axis.measure.heading, panels, (low, high), log_x=high > 40 * low)


def _window(space: DecisionSpace, axis: Axis) -> Limits:
    """The conflict zone with room to see the curves turn, and today's practice."""
    sweep, front = axis.of(axis.sweep), axis.of(space.front)
    low, high = max(front.min() / 1.8, sweep[0]), min(front.max() * 1.8, sweep[-1])
    if not axis.continuous and len(space.whole.candidates) <= 12:
        low, high = sweep[0], sweep[-1]
    if space.current:
        low, high = min(low, axis.at(space.current) / 1.05), max(high, axis.at(space.current) * 1.05)
    return float(low), float(high)


def _curve(
    space: DecisionSpace, axis: Axis, measure: Measure, tone: int, choice: Alternative | None
) -> list[Layer]:
    """One measure along the axis, with the conflict zone, today's practice and the choice."""
    (low, high), factor = _window(space, axis), axis.measure.factor
    x = axis.of(axis.sweep)
    shown = slice(max(int(np.searchsorted(x, low)) - 1, 0), int(np.searchsorted(x, high)) + 1)
    layers = bands(axis, axis.zones, "Conflict zone")
    layers.append(Line(x[shown] * factor, axis.sweep.levels[measure.name][shown] * measure.factor, tone))
    layers += limit_lines(
        space, measure, (low * factor, high * factor), axis.sweep.levels[measure.name][shown]
    )
    listed_x = axis.of(space.candidates)
    if not axis.continuous and (inside := (listed_x >= low) & (listed_x <= high)).sum() <= MOST_DOTS:
        layers.append(
            Dots(
                listed_x[inside] * factor,
                space.candidates.levels[measure.name][inside] * measure.factor,
                tone,
            )
        )
    if space.current:
        layers.append(_mark(axis, measure, space.current, "Today", "muted"))
    if choice:
        layers.append(_mark(axis, measure, choice, "Recommended", "ink"))
    return layers


def _mark(axis: Axis, measure: Measure, alternative: Alternative, label: str, tone: Tone) -> Mark:
    x, y = axis.at(alternative) * axis.measure.factor, alternative.levels[measure.name] * measure.factor
    return Mark(x, y, label, tone, strong=tone == "ink")


def _coincide(first: float, second: float, window: Limits) -> bool:
    """One mark would hide the other, on a linear or a logarithmic axis."""
    return abs(first - second) <= min(0.012 * (window[1] - window[0]), 0.05 * first)


def conflict_chart(space: DecisionSpace, choice: Alternative | None = None) -> Chart:
    """Each attribute along the axis, or the front where there is no axis."""
    if (axis := space.axis) is None:
        return front_chart(space, choice)
    panels, window = [], _window(space, axis)
    for tone, attribute in enumerate(space.attributes):
        optimum = space.optima[attribute.name]
        label = f"{sentence(superlative(attribute))}: {optimum.name}"
        if choice and _coincide(axis.at(choice), axis.at(optimum), window):
            about = "" if choice.name == optimum.name else "almost the "
            layers = _curve(space, axis, attribute, tone, None)
            label = f"Recommended: {about}{superlative(attribute)}"
            layers.append(_mark(axis, attribute, choice, label, "ink"))
        else:
            layers = _curve(space, axis, attribute, tone, choice)
            layers.append(_mark(axis, attribute, optimum, label, tone))
        panels.append(Panel(attribute.heading, layers))
    return along(axis, conflict_finding(space), panels, window)


def detail_chart(space: DecisionSpace, choice: Alternative | None = None) -> Chart | None:
    """The model's first detail, such as the share of defects that end as failures."""
    if (axis := space.axis) is None or not space.details:
        return None
    measure = space.details[0]
    ends = {measure.amount(space.front[row].levels[measure.name]): None for row in (0, len(space.front) - 1)}
    where = "in the conflict zone" if axis.zones else f"at the best {space.noun}"
    title = f"{measure.label}: {' to '.join(ends)} {where}"
    panel = Panel(measure.heading, _curve(space, axis, measure, 2, choice))
    return along(axis, title, [panel], _window(space, axis))


def front_chart(space: DecisionSpace, choice: Alternative | None = None) -> Chart:
    """The first two attributes against each other."""
    across, up = space.attributes[:2]

    def mark(alternative: Alternative, label: str, tone: Tone) -> Mark:
        x, y = (alternative.levels[each.name] * each.factor for each in (across, up))
        return Mark(x, y, label, tone, strong=tone == "ink")

    x, y = (space.front.levels[each.name] * each.factor for each in (across, up))
    layers: list[Layer] = []
    if space.axis and space.axis.continuous:
        places = space.axis.of(space.front)
        layers += [
            Line(x[rows], y[rows], "muted")
            for low, high in space.axis.zones
            if (rows := (places >= low) & (places <= high)).any()
        ]
        x, y = (space.candidates.levels[each.name] * each.factor for each in (across, up))
    thinning = len(x) // (5 * MOST_DOTS) + 1
    layers.append(Dots(x[::thinning], y[::thinning], "muted"))
    if not space.dominant:
        layers += [
            mark(space.optima[each.name], sentence(space.optima[each.name].name), n)
            for n, each in enumerate((across, up))
            if choice is None or space.optima[each.name].name != choice.name
        ]
    if choice := choice or space.dominant:
        layers.append(mark(choice, sentence(choice.name), "ink"))
    gain, loss = "Less" if up.goal == "min" else "More", "more" if across.goal == "min" else "less"
    title = f"{gain} {up.noun} means {loss} {across.noun}"
    if space.dominant:
        title = f"One {space.noun} is best on {listed([each.noun for each in space.attributes])}"
    return Chart(title, across.heading, [Panel(up.heading, layers)])
