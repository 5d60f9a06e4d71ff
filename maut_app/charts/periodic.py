"""The periodic model's own charts."""

import numpy as np

from maut_app.charts.chart import Bar, Chart, Dots, Layer, Line, Mark, Panel
from maut_app.charts.exhibit import Exhibit
from maut_app.charts.tradeoff import MOST_DOTS
from maut_app.core.alternatives import Alternative
from maut_app.core.fuzzy import Cuts
from maut_app.core.language import tr
from maut_app.core.numbers import percent, plural
from maut_app.core.units import HOURS_IN, Units, unit_word
from maut_app.models.periodic.findings import life_unit
from maut_app.models.periodic.model import PeriodicModel
from maut_app.models.periodic.vagueness import Vagueness, cost_optima, vagueness_of
from maut_app.narrative import periodic as words
from maut_app.narrative.periodic import Focus
from maut_app.narrative.table import sentence
from maut_app.study.solution import Solution

_CURVES = (0.4, 0.7, 1.0, 1.5, 2.2)
"""The numbers of stops that are drawn, as multiples of the best."""
_HEADROOM = 1.4
"""Costs are drawn up to this multiple of the least."""
_MOST_BARS = 8


def cost_chart(focus: Focus) -> Chart:
    """Cost over the interval, with a curve for each of a few numbers of stops."""
    shortest, longest = focus.model.search.limits
    if shortest == longest:
        return periods_chart(focus)
    by_cost, cost, measure = cost_optima(focus.model), focus.cost, focus.policies.measure
    best = by_cost.best
    wanted = (
        best.periods + np.arange(-2, 3) if best.periods < 5 else np.round(best.periods * np.array(_CURVES))
    )
    rows = np.flatnonzero(np.isin(by_cost.periods, wanted) & (by_cost.levels < 0.95 * _HEADROOM * best.level))
    low, high = (
        max(by_cost.intervals[rows].min() / 1.6, shortest),
        min(by_cost.intervals[rows].max() * 1.6, longest),
    )
    x, tones = np.geomspace(low, high, 160), iter(range(1, 5))
    layers: list[Layer] = []
    for periods in by_cost.periods[rows].tolist():
        y = focus.policies(x, np.full(len(x), periods)).levels["cost"]
        shown, tone = y <= _HEADROOM * best.level, 0 if periods == best.periods else next(tones)
        layers.append(
            Line(
                x[shown] * measure.factor,
                y[shown] * cost.factor,
                tone,
                plural(periods, "{n} stop", "{n} stops"),
            )
        )
    layers.append(Mark(best.interval * measure.factor, best.level * cost.factor, tr("Cheapest"), strong=True))
    for interval, periods in focus.policies.today:
        today = focus.policies.one(interval, periods).levels["cost"]
        if low <= interval <= high and today <= _HEADROOM * best.level:
            layers.append(Mark(interval * measure.factor, today * cost.factor, tr("Today"), "muted"))
    window, wide = (low * measure.factor, high * measure.factor), high > 40 * low
    title = tr("Cheapest: {name}", name=focus.policies.name(best.interval, best.periods))
    return Chart(title, measure.heading, [Panel(cost.heading, layers)], window if wide else None, log_x=wide)


def periods_chart(focus: Focus) -> Chart:
    """The least cost for each number of stops."""
    by_cost, cost = cost_optima(focus.model), focus.cost
    best = by_cost.best
    shown = (by_cost.levels <= _HEADROOM * best.level) & (by_cost.periods <= 3 * best.periods + 6)
    x, y = by_cost.periods[shown].astype(float), by_cost.levels[shown] * cost.factor
    layers: list[Layer] = [Line(x, y), *([Dots(x, y)] if len(x) <= MOST_DOTS / 2 else [])]
    layers.append(Mark(best.periods, best.level * cost.factor, cost.amount(best.level), strong=True))
    stops = plural(best.periods, "{n} stop", "{n} stops")
    if len(by_cost.periods) > 1:
        title = tr("A life of {stops} costs least", stops=stops)
    else:
        title = tr("A life of {stops} costs {cost}", stops=stops, cost=cost.show(best.level))
    return Chart(title, tr("Stops in a life, the last being the replacement"), [Panel(cost.heading, layers)])


def hazard_chart(focus: Focus) -> Chart:
    (interval, periods), machine, units = focus.pair, focus.policies.machine, focus.units
    since_stop = interval * np.linspace(0, 1, max(300 // periods, 4)) ** 1.5
    wear, age = machine.hazards(interval, periods, since_stop)
    period = interval + focus.model.outage_duration
    unit = life_unit(periods * period, units)
    x = (period * np.arange(periods)[:, None] + since_stop) * units.hours / HOURS_IN[unit]
    # Nothing fails during a stop.
    stops = ((0, 0), (1, 1))
    whole = Line(
        np.pad(x, stops, "edge").ravel(), np.pad(wear + age, stops).ravel() * units.per_year, 0, tr("All")
    )
    layers = [whole, Line(x.ravel(), age.ravel() * units.per_year, 1, tr("Age alone"), dashed=True)]
    title = tr("Without servicing, failures mount until the replacement")
    if periods > 1:
        title = tr(
            "A service prevents {share} of the next interval's wear failures",
            share=percent(machine.maintainable.prevented, 0),
        )
    elif machine.maintainable.shape == machine.non_maintainable.shape == 1:
        title = tr("Failures come at a steady rate")
    return Chart(title, tr("Age ({units})", units=unit_word(unit)), [Panel(tr("Failures a year"), layers)])


def spending_chart(focus: Focus) -> Chart:
    split, cost = focus.policies.machine.cost_split(*focus.pair), focus.cost
    order, whole = sorted(split, key=lambda name: -split[name]), sum(split.values())
    bars = [Bar(words.SPENDING[name], split[name] * cost.factor, cost.amount(split[name])) for name in order]
    title = tr(
        "{share} of the money goes on {spending}",
        share=percent(split[order[0]] / whole, 0),
        spending=words.SPENDING[order[0]].lower(),
    )
    return Chart(title, cost.heading, [Panel("", bars)])


def membership_chart(focus: Focus, vagueness: Vagueness) -> Chart:
    held, best, cost = focus.cost_of(vagueness), vagueness.achievable, focus.cost

    def outline(cuts: Cuts, tone: int, label: str) -> Line:
        x, y = np.r_[cuts.low, cuts.high[::-1]], np.r_[cuts.alpha, cuts.alpha[::-1]]
        return Line(x * cost.factor, 100 * y, tone, label, dashed=bool(tone))

    shown = held if held.bounded else best
    layers = [
        outline(best, 1, tr("Best achievable")),
        *([outline(held, 0, sentence(focus.role))] if held.bounded else []),
    ]
    ends = {"low": cost.amount(shown.low.item(0)), "high": cost.show(shown.high.item(0))}
    if held.bounded:
        title = tr("The {schedule} costs {low} to {high}", schedule=focus.role, **ends)
    else:
        title = tr("The best achievable cost is {low} to {high}", **ends)
    return Chart(title, cost.heading, [Panel(tr("Plausibility (%)"), layers, (0, 108))])


def worth_chart(focus: Focus, vagueness: Vagueness) -> Chart:
    cost, width = focus.cost, vagueness.achievable.width
    bars = [
        Bar(each.input.label, gain * cost.factor, cost.amount(gain), "muted" if place else 0)
        for place, each in enumerate(vagueness.worth_knowing[:_MOST_BARS])
        for gain in [max(width - each.width, 0.0)]
    ]
    title = (
        tr("Most worth knowing better: “{name}”", name=bars[0].name)
        if bars[0].value
        else tr("No range moves the cost")
    )
    return Chart(title, tr("How much halving its range narrows the yearly cost"), [Panel("", bars)])


def live_charts(solution: Solution) -> tuple[Chart, Chart]:
    model = solution.study.model
    assert isinstance(model, PeriodicModel), "Only its own showcase lists this."
    focus, vagueness = Focus(model, solution.study.units), vagueness_of(model)
    return cost_chart(focus), membership_chart(focus, vagueness) if vagueness else spending_chart(focus)


def exhibits(model: PeriodicModel, units: Units, choice: Alternative | None) -> list[Exhibit]:
    focus, search = Focus(model, units, choice), model.search
    found = []
    if not (search.fixed_interval and search.fixed_periods):
        both_free = not (search.fixed_interval or search.fixed_periods)
        charts = [cost_chart(focus), *([periods_chart(focus)] if both_free else [])]
        tables = {tr("The best interval for each number of stops"): words.periods_table(focus)}
        found.append(Exhibit(tr("What each schedule costs"), "", charts, tables))
    charts = [hazard_chart(focus), spending_chart(focus)]
    found.append(Exhibit(tr("One life of the machine"), words.life_in_sentences(focus), charts))
    if vagueness := vagueness_of(model):
        tables = {
            tr("{heading} at each level of plausibility", heading=focus.cost.heading): words.cuts_table(
                focus, vagueness
            ),
            tr("One figure for the whole range"): words.single_figures_table(focus, vagueness),
        }
        charts = [membership_chart(focus, vagueness), worth_chart(focus, vagueness)]
        found.append(Exhibit(tr("What the ranges do to the cost"), words.RANGES_EXPLAINED, charts, tables))
    return found
