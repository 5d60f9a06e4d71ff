"""Charts of how sure the recommendation is."""

import numpy as np

from maut_app.charts.chart import Bar, Chart, Layer, Line, Panel
from maut_app.charts.scales import padded_limits
from maut_app.core.language import tr
from maut_app.core.numbers import decade, fixed, from_to, percent
from maut_app.core.space import DecisionSpace
from maut_app.narrative.robustness.chances import share_in_words
from maut_app.narrative.robustness.wording import named
from maut_app.narrative.table import sentence
from maut_app.ranking.robustness.chances import Chances
from maut_app.ranking.robustness.price import paid_in
from maut_app.ranking.robustness.what_if import Outcome
from maut_app.study.robustness.result import Robustness

MOST_BARS = 8


def chances_chart(space: DecisionSpace, chances: Chances) -> Chart:
    """How often each alternative is the very best, with the choice in colour."""
    pool, shares = chances.pool, chances.best_shares
    rows = chances.leaders(MOST_BARS - 1).tolist()
    bars = [
        Bar(
            pool.name_of(row),
            100 * shares.item(row),
            share_in_words(shares.item(row)),
            0 if row == chances.chosen else "muted",
        )
        for row in (rows if space.axis else sorted(rows, key=shares.item, reverse=True))
    ]
    top = int(shares.argmax())
    title = sentence(tr("{name} is most often the very best", name=named(space, pool.name_of(top))))
    return Chart(title, tr("Cases in which it is the best (%)"), [Panel("", bars)])


def tornado_chart(found: Robustness) -> Chart | None:
    """How far each input's range moves the best along the axis, or else the choice's lead over the rest."""
    if found.goals:
        return _satisfaction_tornado(found)
    axis = found.space.axis

    def place(outcome: Outcome) -> float:
        return axis.at(outcome.best) * axis.measure.factor if axis and outcome.best else outcome.lead * scale

    def text(value: float) -> str:
        return axis.measure.number(value / axis.measure.factor, trim=True) if axis else fixed(value, places)

    swings = [each for each in found.swings if each.low.best and each.high.best][:MOST_BARS]
    if not swings:
        return None
    judge, paid = swings[0].low.judge, paid_in(found.space)
    scale = judge.worth * paid.factor if judge.basis == "price" else 1.0
    # Three digits of the largest, and as many places for the rest.
    places = min(
        2 - decade(max(abs(place(end)) for each in swings for end in (each.low, each.high))),
        3 if scale == 1 else 12,
    )
    bars = []
    for swing in swings:
        low, high = sorted((place(swing.low), place(swing.high)))
        label = from_to(text(low), text(high))
        bars.append(Bar(swing.input.label, high, label, 1 if low < 0 else 0, low))
    title, heading = _tornado_words(found, bars[0], by_price=judge.basis == "price")
    best = found.person.ranking.best.alternative if found.person and found.person.ranking else found.choice
    centre = axis.at(best) * axis.measure.factor if axis else 0.0
    line = _centre_line(centre, len(bars))
    limits = padded_limits([(bar.start, bar.value, centre) for bar in bars], 0.05, 0.25 if axis else 0.4)
    return Chart(title, heading, [Panel("", [*bars, line])], limits)


def _tornado_words(found: Robustness, widest: Bar, *, by_price: bool) -> tuple[str, str]:
    """The title, and the heading of the axis."""
    space, moves, name = found.space, widest.value > widest.start, named(found.space, found.choice.name)
    if space.axis:
        title = (
            tr("“{input}” moves the best {noun} most", input=widest.name, noun=space.noun)
            if moves
            else tr("No input's range moves the best {noun}", noun=space.noun)
        )
        measure = space.axis.measure
        return title, tr(
            "Best {noun} ({unit}); dashed at the likely values", noun=measure.noun, unit=measure.full_unit
        )
    title = (
        tr("“{input}” moves the lead of {name} most", input=widest.name, name=name)
        if moves
        else tr("No input's range moves the lead of {name}", name=name)
    )
    if not by_price:
        return title, tr("Lead over the next best. Below 0, it loses")
    money = paid_in(space)
    return title, tr(
        "Lead over the next best, in {unit}. Below 0, it loses", unit=money.full_unit or money.noun
    )


def _satisfaction_tornado(found: Robustness) -> Chart | None:
    """How far each input's range moves the choice's own satisfaction, which may peak at the likely value."""
    assert found.jury.first.scores, "Goals score each alternative."
    likely, bars = found.jury.first.scores(found.trial.nominal).item(0, found.chosen), list[Bar]()
    for swing in found.swings:
        reached = np.array([swing.low.satisfaction, likely, swing.high.satisfaction], dtype=float)
        if np.isfinite(reached).all():
            low, high = float(reached.min()), float(reached.max())
            label = from_to(percent(low, 0), percent(high, 0))
            bars.append(Bar(swing.input.label, 100 * high, label, 0 if low else 1, 100 * low))
    if not (bars := sorted(bars, key=lambda bar: bar.start - bar.value)[:MOST_BARS]):
        return None
    name = named(found.space, found.choice.name)
    if bars[0].value > bars[0].start:
        title = tr("“{input}” moves the satisfaction of {name} most", input=bars[0].name, name=name)
    else:
        title = tr("No input's range moves the satisfaction of {name}", name=name)
    layers: list[Layer] = [*bars, _centre_line(100 * likely, len(bars))]
    return Chart(title, tr("Satisfaction (%); dashed at the likely values"), [Panel("", layers)], (0, 118))


def _centre_line(centre: float, bars: int) -> Line:
    return Line(np.full(2, centre), np.array([0.6, 0.4 - bars]), "ink", dashed=True)
