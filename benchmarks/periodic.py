"""The search over 200 numbers of periods against one SciPy call for each, and the fuzzy case's redraw.

    python -m benchmarks.periodic    (about 20 seconds)

Times are medians of processor time. The baseline minimises a plain NumPy cost to the tolerance at which it
agrees with ours. The window uses the display if there is one, and Qt's offscreen platform otherwise.
"""

import math
import os
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from scipy.optimize import minimize_scalar

import maut_app
from maut_app.core.resources import resource
from maut_app.gui.style import apply_style
from maut_app.gui.window import MainWindow
from maut_app.models.periodic.model import PeriodicModel
from maut_app.models.periodic.optimum import optima
from tests.support.user import Key, User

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


def keystrokes(user: User, name: str) -> list[float]:
    """From each key to the finished paint, on all threads: validating, solving, drawing and autosaving."""
    field, times = user.field(name), []
    field.setFocus()
    QTest.keyClick(field, Key.Key_End)
    for key in [Key.Key_5, Key.Key_Backspace] * 15:
        before, start = user.charts(), time.process_time()
        QTest.keyClick(field, key)
        user.document.solver.finish()
        for _ in range(3):  # Layout, then the paint that it asks for.
            QApplication.processEvents()
        times.append(time.process_time() - start)
        user.settle()
        assert all(new is not old for new, old in zip(user.charts(), before, strict=True)), "It redrew."
    return times


def redraws() -> None:
    apply_style(QApplication([]))
    window = MainWindow()
    window.resize(1366, 730)
    window.show()
    user = User(window)
    user.settle()
    user.click("Servicing from rough figures")
    for case in ("with its goals", "without goals"):
        for name in ("Cost of a service", "Cost of a replacement"):
            times = keystrokes(user, name)
            verdict = "meets" if max(times) <= TARGET_SECONDS else "misses"
            print(
                f"Key to paint, fuzzy case {case}, {name.lower()}: median "
                f"{1e3 * statistics.median(times):.0f} ms, worst {1e3 * max(times):.0f} ms, {verdict} "
                f"{1e3 * TARGET_SECONDS:.0f} ms"
            )
        user.document.edit(user.document.study.edit(satisfaction=None), "the removal of the goals")
        user.settle()
    user.leave()


def main() -> None:
    print(f"{'200 numbers of periods':26}{'ours ms':>9}{'SciPy ms':>10}{'ratio':>7}")
    compare("carvalho-2012", interval_min=0.005)
    compare("carvalho-2012-wind-farm", interval_max=200_000)
    redraws()


if __name__ == "__main__":
    if sys.platform == "linux" and not os.environ.get("DISPLAY"):
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    with tempfile.TemporaryDirectory() as os.environ["MAUT_HOME"]:
        main()
