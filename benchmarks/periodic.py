"""The search over 200 numbers of periods against one SciPy call for each, and the fuzzy case's redraw.

    python -m benchmarks.periodic    (about 10 seconds)

Times are medians of processor time. The baseline minimises a plain NumPy cost to the tolerance at which it
agrees with ours.
"""

import math
import statistics
import time
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.optimize import minimize_scalar

import maut_app
from maut_app.charts.drawing import to_pixels
from maut_app.charts.showcases import live_charts_of
from maut_app.charts.theme import LIGHT
from maut_app.core.resources import resource
from maut_app.models.periodic.model import PeriodicModel
from maut_app.models.periodic.optimum import optima
from maut_app.study.schema import Study

TARGET_RATIO, TARGET_SECONDS = 10, 0.2


def seconds(work: Callable[[], object], repeats: int) -> float:
    start = time.process_time()
    for _ in range(repeats):
        work()
    return (time.process_time() - start) / repeats


def by_scipy(model: PeriodicModel) -> list[float]:
    machine = model.machine()
    one, two, cost = machine.maintainable, machine.non_maintainable, machine.cost
    limits = tuple(map(math.log, model.search.limits))

    def least(periods: int) -> float:
        ageing = (machine.dependence - 1) * (np.arange(periods) / two.scale) ** two.shape
        planned = float(cost.planned(np.array(periods)))

        def log_cost(log_interval: float) -> float:
            interval = math.exp(log_interval)
            exponents = ageing * interval**two.shape
            growth = float(np.exp(exponents - exponents[-1]).sum())
            first = math.log(cost.maintainable * (interval / one.scale) ** one.shape * growth) + exponents[-1]
            rest = math.log(planned + cost.non_maintainable * (periods * interval / two.scale) ** two.shape)
            return float(np.logaddexp(first, rest)) - math.log(periods * (interval + machine.outage))

        return math.exp(
            minimize_scalar(log_cost, bounds=limits, method="bounded", options={"xatol": 1e-7}).fun
        )

    return [least(periods) for periods in model.search.periods.tolist()]


def compare(name: str, **search: float) -> None:
    model = maut_app.load(resource("examples", f"{name}.json")).model
    assert isinstance(model, PeriodicModel)
    model = model.edit(search=model.search.edit(periods_max=200, **search))
    ours = partial(optima, model.machine(), model.search)
    np.testing.assert_allclose(ours().levels, by_scipy(model), rtol=1e-6)
    rounds = [(seconds(ours, 20), seconds(partial(by_scipy, model), 1)) for _ in range(9)]
    mine, theirs = map(statistics.median, zip(*rounds, strict=True))
    verdict = "meets" if theirs / mine >= TARGET_RATIO else "misses"
    print(f"{name:26}{1e3 * mine:9.2f}{1e3 * theirs:10.1f}{theirs / mine:7.0f}  {verdict} {TARGET_RATIO}x")


def redraw(study: Study) -> None:
    """What one keystroke asks for: validating, solving, and drawing the Problem page's two charts."""
    study = study.edit(model=study.model.edit(pm_cost=31))
    maut_app.solve(study)
    for chart in live_charts_of(study):
        to_pixels(chart, 560, 240, LIGHT, 1.0)


def main() -> None:
    print(f"{'200 numbers of periods':26}{'ours ms':>9}{'SciPy ms':>10}{'ratio':>7}")
    compare("carvalho-2012", interval_min=0.005)
    compare("carvalho-2012-wind-farm", interval_max=200_000)
    fuzzy = maut_app.load(resource("examples", "carvalho-2012-fuzzy.json"))
    for name, study in (("with its goals", fuzzy), ("without goals", fuzzy.edit(satisfaction=None))):
        taken = statistics.median(seconds(partial(redraw, study), 1) for _ in range(11))
        verdict = "meets" if taken <= TARGET_SECONDS else "misses"
        print(
            f"Redrawing the fuzzy case {name}: {1e3 * taken:.0f} ms, {verdict} {1e3 * TARGET_SECONDS:.0f} ms"
        )


if __name__ == "__main__":
    main()
