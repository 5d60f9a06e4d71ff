"""PROMETHEE's own pictures: the partial order, the rainbow, the GAIA plane and the stability of weights."""

import numpy as np

from maut_app.charts.chart import (
    Arrow,
    Band,
    Bar,
    Chart,
    Dots,
    Layer,
    Line,
    Link,
    Mark,
    Node,
    Panel,
    Part,
    Stack,
    Tone,
)
from maut_app.charts.scales import padded_limits
from maut_app.charts.theme import LIGHT
from maut_app.core.language import tr
from maut_app.core.numbers import fixed, percent
from maut_app.core.space import DecisionSpace
from maut_app.narrative.promethee import (
    criteria_of,
    gaia_finding,
    group_name,
    order_finding,
    ranked_name,
    shares_finding,
)
from maut_app.narrative.stability import reign_finding, span_in_words, stability_finding
from maut_app.narrative.table import sentence
from maut_app.ranking.gaia import Gaia
from maut_app.ranking.partial_order import LEADERS, PartialOrder
from maut_app.ranking.promethee import PrometheeRanking
from maut_app.ranking.stability import Stability

_LANE = 0.25
"""The room of a link that passes a tier, in nodes."""
_MOST_NAMED = 8
_MOST_DOTS = 400


def _tones(space: DecisionSpace, flows: PrometheeRanking) -> dict[str, Tone]:
    """Each criterion's colour elsewhere in the product, or if there are too few, one for the heaviest."""
    if len(space.attributes) <= len(LIGHT.series):
        return {each.name: tone for tone, each in enumerate(space.attributes) if each.name in flows.weights}
    heaviest = sorted(flows.weights, key=lambda name: -flows.weights[name])[: len(LIGHT.series)]
    return {name: tone for tone, name in enumerate(heaviest)}


def order_chart(space: DecisionSpace, flows: PrometheeRanking, order: PartialOrder) -> Chart:
    """In tiers. Within one, those that both win and lose more stand to the right."""
    tiers, heads = order.tiers, [int(group[0]) for group in order.groups]
    side = (flows.leaving[heads].argsort().argsort() + flows.entering[heads].argsort().argsort()).tolist()
    # A stop is a node, or the place where a link passes a tier. Each has its sideways order and its room.
    stops: dict[tuple[int, int, int], tuple[float, float]] = {
        (tier, group, group): (side[group], 1.0) for group, tier in enumerate(tiers)
    }
    for a, b in order.arrows:
        for tier in range(tiers[a] + 1, tiers[b]):
            stops[tier, a, b] = (float(np.interp(tier, (tiers[a], tiers[b]), (side[a], side[b]))), _LANE)
    depth = max(tiers) + 1
    rows = [sorted((key for key in stops if key[0] == tier), key=stops.__getitem__) for tier in range(depth)]
    widths = [sum(stops[key][1] for key in row) for row in rows]
    x, unit = {}, 1 / max(*widths, 2)
    for row, width in zip(rows, widths, strict=True):
        left = 0.5 - width * unit / 2
        for key in row:
            x[key] = left + stops[key][1] * unit / 2
            left += stops[key][1] * unit
    layers: list[Layer] = [
        Node(x[tier, n, n], -tier, group_name(space, order.groups[n]), unit, bool(flows.ranks[heads[n]] == 1))
        for n, tier in enumerate(tiers)
    ]
    for a, b in order.arrows:
        way = [(tiers[a], a, a), *((tier, a, b) for tier in range(tiers[a] + 1, tiers[b])), (tiers[b], b, b)]
        layers.append(Link([x[key] for key in way], [-key[0] for key in way]))
    spare = 0.45 + max(4 - depth, 0) / 2
    panel = Panel("", layers, (1 - depth - spare, spare))
    return Chart(order_finding(space, flows), "", [panel], (0, 1), frame="none", stature=max(depth / 6, 1))


def shares_chart(space: DecisionSpace, flows: PrometheeRanking) -> Chart:
    """What Visual PROMETHEE calls the rainbow."""
    tones, stacks = _tones(space, flows), []
    for row in flows.order[:LEADERS].tolist():
        shares = flows.shares(row)
        parts = [Part(space.attribute(name).label, shares.pop(name), tone) for name, tone in tones.items()]
        parts += [Part(tr("The rest"), sum(shares.values()), "muted")] if shares else []
        stacks.append(Stack(ranked_name(space, flows, row), parts, fixed(flows.net[row], 3)))
    label = tr("← pulls it down   ·   share of the net flow   ·   lifts it →")
    return Chart(shares_finding(space, flows), label, [Panel("", stacks)], stature=0.75 + 0.08 * len(stacks))


def gaia_chart(space: DecisionSpace, flows: PrometheeRanking, plane: Gaia) -> Chart:
    points, tones = plane.candidates, _tones(space, flows)
    # Arrows have no unit in common with the candidates, so they are stretched to the cloud's size.
    stretch = np.hypot(*points.T).max() / max(np.hypot(*tip) for tip in plane.criteria.values())
    named = flows.order[: _MOST_NAMED if len(points) <= _MOST_NAMED else max(_MOST_NAMED - len(tones), 3)]
    rest = flows.order[len(named) :: len(points) // _MOST_DOTS + 1]
    arrows = [
        Arrow(tip[0], tip[1], each.label, tones[each.name])
        for each in criteria_of(space, flows)
        if each.name in tones and (tip := stretch * plane.criteria[each.name]).round(9).any()
    ]
    across, up = stretch * plane.decision_axis
    arrows.append(Arrow(across, up, tr("Decision axis"), strong=True))
    marks = [
        Mark(x, y, sentence(space.candidates.name_of(row)), "ink" if first else "muted", first)
        for row, (x, y), first in zip(
            named.tolist(), points[named].tolist(), (flows.ranks[named] == 1).tolist(), strict=True
        )
    ]
    extent = np.vstack((points.min(axis=0), points.max(axis=0), [(each.x, each.y) for each in arrows]))
    margin = 0.09 * np.ptp(extent, axis=0).max()
    (left, bottom), (right, top) = extent.min(axis=0) - margin, extent.max(axis=0) + margin
    layers: list[Layer] = [Dots(points[rest, 0], points[rest, 1], "muted"), *arrows, *marks]
    panel = Panel("", layers, (bottom, top))
    return Chart(
        gaia_finding(plane),
        "",
        [panel],
        (left, right),
        frame="map",
        stature=min(1.3 + 0.08 * len(arrows), 2.3),
    )


def stability_chart(space: DecisionSpace, found: list[Stability]) -> Chart:
    """For each criterion, the weights that keep the winner, and a dot at the present one."""
    layers: list[Layer] = []
    for row, each in enumerate(found):
        low, high, label = each.winner.low, each.winner.high, space.attribute(each.criterion).label
        layers.append(Bar(label, 100 * high, span_in_words(low, high), 0, 100 * low))
        layers.append(Mark(100 * each.weight, -row, ""))
    label = tr("Weight (%). The dot is the present one.")
    stature = 0.35 + 0.11 * min(len(found), 30)
    return Chart(stability_finding(space, found), label, [Panel("", layers)], (0, 119), stature=stature)


def reign_chart(space: DecisionSpace, found: Stability) -> Chart:
    """The net flows, as one weight runs from nothing to everything, of the winner and who succeeds it."""
    flows, winner, shares = found.flows, found.winner, np.linspace(0, 1, 41)
    reigns = [winner, *found.successors(1, 1), *found.successors(-1, 1)]
    rows = list(dict.fromkeys([*(each.row for each in reigns), *flows.order[:2].tolist()]))
    lines = [
        Line(100 * shares, found.start[row] + shares * found.slope[row], tone, space.candidates.name_of(row))
        for tone, row in enumerate(rows)
    ]
    now = Mark(
        100 * found.weight,
        flows.net[winner.row],
        tr("Now: {weight}", weight=percent(found.weight)),
        strong=True,
    )
    low, high = padded_limits([each.y for each in lines], 0.05, 0.2)
    panel = Panel(
        tr("Net flow"),
        [Band(100 * winner.low, 100 * winner.high), *lines, now],
        (max(low, -1.04), min(high, 1.04)),
    )
    label = tr("Weight on {attribute} (%)", attribute=space.attribute(found.criterion).noun)
    return Chart(reign_finding(space, found), label, [panel], (0, 100))
