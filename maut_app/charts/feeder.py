"""Charts of a feeder's weak points, its front and one plan."""

import numpy as np

from maut_app.charts.chart import Bar, Bracket, Chart, Dots, Layer, Line, Mark, Panel
from maut_app.charts.feeder_map import WORST_TONE
from maut_app.core.language import tr
from maut_app.core.numbers import fixed, percent, plural
from maut_app.models.feeder.feeder import IDLE
from maut_app.models.feeder.findings import front_headline
from maut_app.models.feeder.front import Front
from maut_app.models.feeder.measures import CREW, full_heading
from maut_app.models.feeder.plans import Plans, plan_name
from maut_app.narrative.feeder.network import shared_index
from maut_app.narrative.feeder.plans import Shown
from maut_app.narrative.table import sentence

_MOST_BARS = 8
_MOST_DOTS = 120
_VISIBLE_GAP = 0.02
"""A plan further than this from its bound gets a stroke down to it."""


def contributors_chart(plans: Plans) -> Chart:
    shares, components, noun = plans.shares, plans.feeder.inputs.components, shared_index(plans).noun
    rows = np.argsort(-shares, kind="stable")[:_MOST_BARS].tolist()
    bars = [Bar(components[row].id, 100 * shares[row], percent(shares[row]), WORST_TONE) for row in rows]
    few = min(len(rows), max(len(shares) // 4, 1))
    title = plural(
        few,
        "{n} component of {count} causes {share} of {index}",
        "{n} components of {count} cause {share} of {index}",
        count=fixed(len(shares)),
        share=percent(shares[rows[:few]].sum(), 0),
        index=noun,
    )
    return Chart(
        title,
        tr("Share of {index} with no maintenance (%)", index=noun),
        [Panel("", bars)],
        (0, 130 * (shares.max() or 1)),
    )


def plans_chart(plans: Plans, front: Front, chosen: int | None = None) -> Chart:
    """`front` may be one that is still being searched for."""
    points = front.points
    cost, index = np.array([each.cost for each in points]), np.array([each.index for each in points])
    layers: list[Layer] = [
        Bracket((each.cost, each.cost), (each.lower_bound, each.index), "muted")
        for each in points
        if each.lower_bound and (each.gap or 0) > _VISIBLE_GAP and len(points) <= _MOST_DOTS
    ]
    if len(points) > _MOST_DOTS:
        layers.append(Line(np.repeat(cost, 2)[1:], np.repeat(index, 2)[:-1], 0))
    else:
        layers.append(Dots(cost, index, 0))
    if own := plans.own_alternative:
        layers.append(Mark(own.levels["cost"], own.levels[plans.index.name], sentence(own.name), 1))
    if chosen is not None:
        layers.append(Mark(cost[chosen], index[chosen], plan_name(chosen), strong=True))
    return Chart(front_headline(front), plans.cost.heading, [Panel(full_heading(plans.index), layers)])


def months_chart(shown: Shown) -> Chart:
    """The index against doing nothing, over the crew's hours."""
    plans, index = shown.plans, shown.plans.index
    with_plan, without = plans.monthly(shown.plan), plans.monthly(plans.feeder.nothing())
    months = np.arange(1.0, plans.feeder.shape[1] + 1)
    edges = np.repeat(np.append(months - 0.5, months[-1] + 0.5), 2)[1:-1]
    name = sentence(shown.alternative.name)
    levels = [
        Line(edges, np.repeat(without[index.name], 2), "muted", tr("No maintenance")),
        Line(edges, np.repeat(with_plan[index.name], 2), 0, name),
    ]
    crew, most = [Line(edges, np.repeat(with_plan["crew_hours"], 2), 2)], with_plan["crew_hours"].max()
    if limit := plans.feeder.inputs.crew_hours_per_month:
        crew.append(Line(edges, np.full(len(edges), limit), "muted", tr("Limit"), dashed=True))
    busy = np.flatnonzero((shown.plan != IDLE).any(axis=0))
    title = (
        tr("The work of {plan} is done by month {month}", plan=shown.alternative.name, month=busy[-1] + 1)
        if len(busy)
        else tr("{plan} has no work", plan=name)
    )
    panels = [
        Panel(full_heading(index), levels),
        Panel(CREW.heading, crew, (0, 1.35 * (max(most, limit or 0) or 1))),
    ]
    return Chart(title, tr("Month"), panels, (0.5, months[-1] + 0.5), stature=1.2)
