"""Charts of a group's satisfaction, regret and net flows."""

from dataclasses import replace

import numpy as np

from maut_app.charts.chart import Bar, Chart, Dots, Layer, Line, Mark, Panel
from maut_app.charts.ranking import flow_chart
from maut_app.charts.tradeoff import MOST_DOTS, along
from maut_app.core.arrays import Floats, Indices
from maut_app.core.errors import shorten
from maut_app.core.language import tr
from maut_app.core.numbers import percent
from maut_app.core.space import Axis
from maut_app.narrative.group import LEAST_REGRET, WEIGHTED
from maut_app.narrative.group.wording import some
from maut_app.ranking.group import Compromise, GroupFlows
from maut_app.study.group import Group

_MOST_BARS = 8
_MOST_LABELLED = 6
_MOST_POINTS = 400


def satisfaction_chart(group: Group, found: Compromise) -> Chart:
    """Everyone's curve and their average, or the leaders where there is no axis."""
    best = int(found.weighted[0])
    title = tr("Average satisfaction is highest for {name}", name=group.contender(best).name)
    if (axis := group.space.axis) is None or len(found.rows) < 2:
        return _bars(group, title, tr("Average satisfaction (%)"), found.mean, found.order)
    few = len(group.members) <= _MOST_LABELLED
    x, shown = _places(group, found, axis)
    layers: list[Layer] = [
        Line(x[shown], 100 * scores[shown], n if few else "muted", shorten(name, 24) if few else "", True)
        for n, (name, scores) in enumerate(zip(group.members, found.satisfaction, strict=True))
    ]
    layers.append(Line(x[shown], 100 * found.mean[shown], "ink"))
    layers.append(Mark(x[best], 100 * found.mean[best], WEIGHTED, strong=True))
    return _along(axis, title, tr("Satisfaction (%): each person dashed, the average solid"), layers, x)


def regret_chart(group: Group, found: Compromise) -> Chart:
    best, regret = int(found.least_regret[0]), found.largest_regret
    title = tr("The largest regret is least for {name}", name=group.contender(best).name)
    label = tr("Regret of the least satisfied person (%)")
    if (axis := group.space.axis) is None or len(found.rows) < 2:
        rest = np.argsort(regret, kind="stable")[len(found.least_regret) :]
        return _bars(group, title, label, regret, np.concatenate((found.least_regret, rest)))
    x, shown = _places(group, found, axis)
    layers: list[Layer] = [Line(x[shown], 100 * regret[shown])]
    layers += [Dots(x, 100 * regret)] if len(x) <= MOST_DOTS else []
    layers.append(Mark(x[best], 100 * regret[best], LEAST_REGRET, strong=True))
    if (weighted := int(found.weighted[0])) != best:
        layers.append(Mark(x[weighted], 100 * regret[weighted], WEIGHTED, "muted"))
    return _along(axis, title, label, layers, x)


def group_flow_chart(group: Group, flows: GroupFlows) -> Chart:
    winners = some([group.space.candidates.name_of(row) for row in flows.ranking.winners.tolist()], 2)
    return replace(
        flow_chart(group.space, flows.ranking),
        title=tr("The group's net flow is highest for {winners}", winners=winners),
    )


def _places(group: Group, found: Compromise, axis: Axis) -> tuple[Floats, Indices]:
    """Where each contender lies, and those that are enough to draw a line."""
    x = axis.of(group.space.candidates)[found.rows] * axis.measure.factor
    even = np.linspace(0, len(x) - 1, _MOST_POINTS).round().astype(np.intp)
    return x, np.unique(np.concatenate((even, found.weighted[:1], found.least_regret[:1])))


def _along(axis: Axis, title: str, label: str, layers: list[Layer], x: Floats) -> Chart:
    low, high = x.min() / axis.measure.factor, x.max() / axis.measure.factor
    room = (high / low) ** 0.04
    return along(axis, title, [Panel(label, layers, (-6, 116))], (low / room, high * room))


def _bars(group: Group, title: str, label: str, shares: Floats, order: Indices) -> Chart:
    bars = [
        Bar(group.contender(place).name, 100 * shares[place], percent(shares[place], 0), "muted" if n else 0)
        for n, place in enumerate(order[:_MOST_BARS].tolist())
    ]
    return Chart(title, label, [Panel("", bars)], (0, 115))
