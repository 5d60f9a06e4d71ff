"""Charts of the rankers' scores."""

import numpy as np

from maut_app.charts.chart import Bar, Chart, Dots, Layer, Line, Mark, Panel
from maut_app.charts.scales import padded_limits
from maut_app.charts.tradeoff import MOST_DOTS, along, bands
from maut_app.core.arrays import Floats, Indices
from maut_app.core.language import tr
from maut_app.core.numbers import fixed
from maut_app.core.space import Axis, DecisionSpace
from maut_app.narrative.promethee import flow_finding, ranked_name
from maut_app.narrative.table import sentence
from maut_app.ranking.maut import MautRanking, allowed_utilities
from maut_app.ranking.promethee import PrometheeRanking
from maut_app.utility.forms import Utility

_MOST_BARS = 10


def _leaders(space: DecisionSpace, title: str, label: str, scores: Floats, order: Indices) -> Chart:
    rows = [row for row in order[:_MOST_BARS].tolist() if np.isfinite(scores[row])]
    bars = [
        Bar(space.candidates.name_of(row), float(scores[row]), fixed(scores[row], 3), "muted" if place else 0)
        for place, row in enumerate(rows)
    ]
    return Chart(title, label, [Panel("", bars)])


def _scores_along(axis: Axis, title: str, label: str, layers: list[Layer], lowest: float) -> Chart:
    x = (
        np.concatenate([layer.x[np.isfinite(layer.y)] for layer in layers if isinstance(layer, Line)])
        / axis.measure.factor
    )
    low, high = float(x.min()), float(x.max())
    room = (high / low) ** 0.04 if high > low else 1.2
    bottom, top = padded_limits([layer.y for layer in layers if isinstance(layer, Line | Mark)], 0.2, 0.25)
    limits = max(bottom, lowest - 0.04), min(top, 1.04)
    return along(axis, title, [Panel(label, layers, limits)], (low / room, high * room))


def utility_chart(space: DecisionSpace, utility: Utility, ranking: MautRanking) -> Chart:
    title = tr("MAUT: utility is highest for {name}", name=ranking.best.alternative.name)
    if (axis := space.axis) is None:
        return _leaders(space, title, tr("Utility"), ranking.utilities, ranking.order)
    factor = axis.measure.factor
    shown = axis.sweep if axis.continuous else space.candidates
    x, heights = axis.of(shown), allowed_utilities(space, utility, shown.levels)
    stretches = tuple((low, high) for low, high in ranking.near_best if high > low)
    layers = [*bands(axis, stretches, tr("Nearly as good")), Line(x * factor, heights)]
    if np.isfinite(ranking.utilities).sum() <= MOST_DOTS:
        layers.append(Dots(axis.of(space.candidates) * factor, ranking.utilities))
    best = ranking.best
    layers.append(
        Mark(axis.at(best.alternative) * factor, best.utility, sentence(best.alternative.name), strong=True)
    )
    for rival in ranking.rivals[:3]:
        label = tr("Rival: {name}", name=rival.alternative.name)
        layers.append(Mark(axis.at(rival.alternative) * factor, rival.utility, label, 1))
    return _scores_along(axis, title, tr("Utility (0 to 1)"), layers, 0)


def flow_bars(space: DecisionSpace, flows: PrometheeRanking) -> Chart:
    """PROMETHEE II: the leaders, each with its rank."""
    bars = [
        Bar(
            ranked_name(space, flows, row),
            flows.net.item(row),
            fixed(flows.net[row], 3),
            0 if flows.ranks[row] == 1 else "muted",
        )
        for row in flows.order[:_MOST_BARS].tolist()
    ]
    return Chart(flow_finding(space, flows), tr("Net flow (wins less losses)"), [Panel("", bars)])


def flow_chart(space: DecisionSpace, flows: PrometheeRanking) -> Chart:
    if (axis := space.axis) is None:
        return flow_bars(space, flows)
    title, (first, *tied) = flow_finding(space, flows), flows.winners[:MOST_DOTS].tolist()
    x = axis.of(space.candidates) * axis.measure.factor
    label = sentence(space.candidates.name_of(first))
    label = tr("{name} (tied)", name=label) if tied else label
    layers: list[Layer] = [Line(x, flows.net), Mark(x[first], flows.net[first], label, strong=True)]
    layers += [Mark(x[row], flows.net[row], "") for row in tied]
    layers += [Dots(x, flows.net)] if len(x) <= MOST_DOTS else []
    return _scores_along(axis, title, tr("Net flow (−1 to 1)"), layers, -1)
