"""How far the choice meets each goal."""

from maut_app.charts.chart import Bar, Chart, Panel
from maut_app.core.language import tr
from maut_app.core.numbers import percent
from maut_app.narrative.table import sentence
from maut_app.ranking.satisfaction import GoalRanking


def degrees_chart(ranking: GoalRanking) -> Chart:
    """Of the best; or, where nothing meets the goals, of the best on the first attribute."""
    shown = ranking.best or ranking.benchmark
    name, levels, weakest = shown.alternative.name, shown.alternative.levels, min(shown.degrees)
    bars = [
        Bar(f"{aim.label}: {aim.show(levels[aim.name])}", 100 * degree, percent(degree, 0), 0)
        for aim, degree in zip(ranking.aims, shown.degrees, strict=True)
    ]
    if weakest == 1:
        title = tr("{name} meets every goal in full", name=name)
    elif weakest:
        title = tr(
            "{name} meets each goal to {degree} or more", name=name, degree=percent(int(100 * weakest) / 100)
        )
    else:
        title = tr("{name} misses a goal", name=name)
    return Chart(sentence(title), tr("Goal met (%)"), [Panel("", bars)], stature=0.6)
