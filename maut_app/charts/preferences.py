"""Charts of what a person prefers."""

from collections.abc import Sequence

import numpy as np

from maut_app.charts.chart import Bar, Bracket, Chart, Layer, Line, Panel
from maut_app.core.arrays import Floats
from maut_app.core.attributes import Attribute
from maut_app.core.language import tr
from maut_app.core.numbers import fixed
from maut_app.core.space import DecisionSpace
from maut_app.narrative.curves import PersonalCurve
from maut_app.narrative.preferences import constants_finding, constants_of
from maut_app.narrative.table import sentence
from maut_app.ranking.criteria import Criterion
from maut_app.study.solution import PersonResult


def curve_chart(curves: Sequence[PersonalCurve], space: DecisionSpace) -> Chart:
    """One attribute's curves, with each assessed point and the bracket that its answers leave."""
    attribute, span = curves[0].attribute, curves[0].range
    z = np.linspace(0, 1, 101)

    def amounts(positions: Sequence[float] | Floats) -> Floats:
        return np.interp(positions, (0, 1), (span.worst, span.best)) * attribute.factor

    layers: list[Layer] = [
        Line(amounts(z), z, "muted", "" if len(curves) > 1 else tr("Neutral"), dashed=True)
    ]
    for number, each in enumerate(curves):
        tone = space.attributes.index(attribute) if number == 0 else len(space.attributes) + number - 1
        layers.insert(number, Line(amounts(z), each.curve.over(span)(z), tone, sentence(each.condition)))
        for point in each.points:
            start, end = amounts(point.levels)
            layers.append(Bracket((start, end), point.utilities, "ink" if len(curves) == 1 else tone))
    finding = curves[0].attitude if len(curves) == 1 else tr("the attitude to risk depends on the rest")
    low, high = sorted(amounts([0, 1]))
    return Chart(
        f"{attribute.label}: {finding}",
        attribute.heading,
        [Panel(tr("Utility"), layers, (0, 1))],
        (low, high),
    )


def constants_chart(result: PersonResult, space: DecisionSpace) -> Chart:
    constants = constants_of(result)
    bars = [
        Bar(each.label, constants[each.name], fixed(constants[each.name], 2), tone)
        for tone, each in enumerate(space.attributes)
        if each.name in constants
    ]
    return Chart(constants_finding(result, space), tr("Scaling constant"), [Panel("", bars)], (0, 1.1))


def criterion_chart(attribute: Attribute, criterion: Criterion, space: DecisionSpace) -> Chart:
    """A PROMETHEE preference function."""
    best, worst = space.extremes[attribute.name]
    q, p, s = (criterion.threshold(name) for name in "qps")
    reach = max(abs(best - worst), 1.2 * q, 1.2 * p, 3 * s) or 1.0
    # Points on both sides of each threshold keep the jumps upright.
    jumps = np.array([0, q, p])
    difference = np.unique(np.concatenate((np.linspace(0, reach, 121), jumps, jumps + 1e-9 * reach)))
    line = Line(
        difference * attribute.factor,
        100 * criterion.preference(difference),
        space.attributes.index(attribute),
    )
    return Chart(
        tr("How an advantage in {attribute} counts", attribute=attribute.noun),
        tr("Advantage ({unit})", unit=attribute.full_unit) if attribute.full_unit else tr("Advantage"),
        [Panel(tr("Counts (%)"), [line], (0, 100))],
        (0, reach * attribute.factor),
    )
