"""Charts of a model's consequences, before anyone's preferences."""

from itertools import combinations

import numpy as np

from maut_app.charts.chart import Band, Bar, Chart, Dots, Layer, Limits, Line, Mark, Panel, Tone
from maut_app.charts.limits import limit_lines
from maut_app.core.alternatives import Alternative
from maut_app.core.arrays import Floats
from maut_app.core.attributes import Attribute, Measure
from maut_app.core.errors import shorten
from maut_app.core.language import tr
from maut_app.core.numbers import from_to, listed
from maut_app.core.space import Axis, DecisionSpace
from maut_app.narrative.table import sentence
from maut_app.narrative.tradeoff import conflict_finding, contested, superlative

MOST_DOTS = 80
_MOST_BANDS = 12
_MOST_BARS = 10
_MOST_NAMED = 8
_LONGEST_LABEL = 28
_LONGEST_NAME = 40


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
    layers = bands(axis, axis.zones, tr("Conflict zone"))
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
        layers.append(_mark(axis, measure, space.current, tr("Today"), "muted"))
    if choice:
        layers.append(_mark(axis, measure, choice, tr("Recommended"), "ink"))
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
            layers = _curve(space, axis, attribute, tone, None)
            label = (
                tr("Recommended: {extreme}", extreme=superlative(attribute))
                if choice.name == optimum.name
                else tr("Recommended: almost the {extreme}", extreme=superlative(attribute))
            )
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
    ends = (measure.amount(space.front[row].levels[measure.name]) for row in (0, len(space.front) - 1))
    amounts = f"{from_to(*ends)} {measure.period}".strip()
    title = (
        tr("{measure}: {amounts} in the conflict zone", measure=measure.label, amounts=amounts)
        if axis.zones
        else tr(
            "{measure}: {amounts} at the best {noun}", measure=measure.label, amounts=amounts, noun=space.noun
        )
    )
    panel = Panel(measure.heading, _curve(space, axis, measure, 2, choice))
    return along(axis, title, [panel], _window(space, axis))


def front_chart(space: DecisionSpace, choice: Alternative | None = None) -> Chart:
    """The two attributes that conflict most, against each other."""
    pairs = _pairs(space)
    if not pairs or (space.axis is None and len(space.candidates) == 1):
        return _levels_chart(space, choice)
    return _pair_chart(space, *pairs[0], choice)


def second_front_chart(space: DecisionSpace) -> Chart | None:
    """The sharpest conflict that brings in the most other attributes."""
    if len(pairs := [pair for pair in _pairs(space) if _conflict(space, *pair)]) < 2:
        return None
    return _pair_chart(space, *min(pairs[1:], key=lambda pair: len({*pair} & {*pairs[0]})), None)


def _pairs(space: DecisionSpace) -> list[tuple[Attribute, Attribute]]:
    """The sharpest conflict first: the most negative correlation of the gains along the front."""
    attributes = contested(space) or list(space.attributes)
    pairs = list(combinations(range(len(attributes)), 2))
    if len(pairs) > 1 and not space.dominant:
        gains = space.front.gains(attributes)
        agreement = np.corrcoef((gains - gains.min(axis=0)) / np.ptp(gains, axis=0), rowvar=False)
        pairs.sort(key=lambda pair: round(float(agreement[pair]), 9))
    return [(attributes[first], attributes[second]) for first, second in pairs]


def _levels_chart(space: DecisionSpace, choice: Alternative | None) -> Chart:
    """The leaders on the first attribute, where there is no pair to draw."""
    attribute = space.attributes[0]
    levels = space.candidates.levels[attribute.name]
    bars = []
    for row in np.argsort(-attribute.sign * levels, kind="stable")[:_MOST_BARS].tolist():
        name, level = space.candidates.name_of(row), float(levels[row])
        leads = name == (choice or space.optima[attribute.name]).name
        bars.append(Bar(name, level * attribute.factor, attribute.number(level), 0 if leads else "muted"))
    return Chart(conflict_finding(space), attribute.heading, [Panel("", bars)])


def _pair_chart(space: DecisionSpace, across: Attribute, up: Attribute, choice: Alternative | None) -> Chart:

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
    beaten = np.flatnonzero(space.dominators >= 0) if space.axis is None else np.arange(0)
    if len(beaten):
        x_beaten, y_beaten = (space.candidates.levels[a.name][beaten] * a.factor for a in (across, up))
        layers.append(_dots(x_beaten, y_beaten, "muted"))
    layers.append(_dots(x, y, "muted" if space.axis else 0))
    named = {}
    if space.axis is None and len(space.candidates) <= _MOST_NAMED:
        for row in range(len(space.candidates)):
            each = space.candidates[row]
            named[each.name] = mark(each, _label(each), "muted" if row in beaten else 0)
    if not space.dominant:
        for tone, attribute in enumerate((across, up)):
            each = space.optima[attribute.name]
            named[each.name] = mark(each, _label(each), tone if space.axis else 0)
    if choice := choice or space.dominant:
        named[choice.name] = mark(choice, _label(choice), "ink")
    title = _pair_finding(space, across, up)
    if len(beaten) and not space.dominant:
        title = tr("{finding}. Grey is beaten outright", finding=title)
    return Chart(title, across.heading, [Panel(up.heading, [*layers, *named.values()])])


def _dots(x: Floats, y: Floats, tone: Tone) -> Dots:
    thinning = len(x) // (5 * MOST_DOTS) + 1
    return Dots(x[::thinning], y[::thinning], tone)


def _label(alternative: Alternative) -> str:
    return sentence(shorten(alternative.name, _LONGEST_NAME))


def _pair_finding(space: DecisionSpace, across: Attribute, up: Attribute) -> str:
    if space.dominant and len(space.attributes) < 4:
        nouns = listed([each.noun for each in space.attributes])
        return tr("One {noun} is best on {attributes}", noun=space.noun, attributes=nouns)
    if space.dominant:
        return tr("One {noun} is best on every count", noun=space.noun)
    if not _conflict(space, across, up):
        return tr("These two tend to agree")
    always = len(contested(space)) == 2
    if len(up.noun + across.noun) > 2 * _LONGEST_LABEL:
        if always:
            return tr("A gain on one of these means a loss on the other")
        return tr("A gain on one of these tends to mean a loss on the other")
    gain, loss = sentence(_moved(up, up.sign)), _moved(across, -across.sign)
    if always:
        return tr("{gain} means {loss}", gain=gain, loss=loss)
    return tr("{gain} tends to mean {loss}", gain=gain, loss=loss)


def _moved(attribute: Attribute, direction: float) -> str:
    if direction > 0:
        return tr("more {attribute}", attribute=attribute.noun)
    return tr("less {attribute}", attribute=attribute.noun)


def _conflict(space: DecisionSpace, *pair: Attribute) -> bool:
    first, second = space.front.gains(pair).T
    return bool(np.dot(first - first.mean(), second - second.mean()) < 0)
