"""Feeder fronts against their baselines: python -m benchmarks.feeder [small] [large] [--counting supply]

small: 14 components, against a plain sweep of one MILP a point. About two minutes.
large: 257 components, against NSGA-II given the same time. About three minutes.
"""

import argparse
import os
import time

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

import maut_app
from maut_app.core.resources import resource
from maut_app.models.feeder import search  # noqa: F401  Loaded before the clock starts.
from maut_app.models.feeder.evolution import evolve
from maut_app.models.feeder.feeder import Feeder
from maut_app.models.feeder.merging import efficient
from maut_app.models.feeder.schedules import Choices
from maut_app.models.feeder.stray_output import without_stray_output
from tests.support.feeders import hypervolume


def example(name, counting):
    return maut_app.load(resource("examples", f"{name}.json")).model.edit(front=None, counting=counting)


def processor_time():
    """With that of the solver's own processes."""
    return sum(os.times()[:4])


def timed(label, work):
    wall, processor = time.perf_counter(), processor_time()
    result = work()
    wall, processor = time.perf_counter() - wall, processor_time() - processor
    load = f", load average {os.getloadavg()[0]:.1f}" if hasattr(os, "getloadavg") else ""
    print(f"{label}: {wall:.1f} s, {processor:.1f} s of processor time{load}", flush=True)
    return result, wall, processor


def pairs(front):
    return np.array([(point.cost, point.index) for point in front.points])


def searched(model):
    started, seen = time.perf_counter(), []

    def note(front):
        if not seen and len(front.points) >= 15:
            seen.append(
                f"  {len(front.points)} plans after {time.perf_counter() - started:.2f} s, within "
                f"{max(point.gap for point in front.points):.1%} of their bounds"
            )

    result = timed("Search", lambda: model.search(note))
    print(*seen)
    return result


def plain_sweep(model):
    """The best plan for a budget, then for one step less than it costs. It too uses only the early months."""
    choices = Choices(Feeder(model))
    every = np.arange(len(choices.cost))
    rows = [
        LinearConstraint((choices.owners == np.arange(len(choices.sizes))[:, None]).astype(float), 1, 1),
        LinearConstraint(choices.crew(every).T, ub=choices.feeder.crew_limit),
    ]
    budget, points = np.inf, []
    while budget >= 0:
        limits = [*rows, LinearConstraint(choices.cost, ub=budget)]
        with without_stray_output():
            result = milp(
                choices.index * 1e4 / choices.index.max(),
                integrality=1,
                bounds=Bounds(0, 1),
                constraints=limits,
                options={"mip_rel_gap": 0},
            )
        taken = result.x > 0.5
        points.append((choices.cost[taken].sum(), choices.index[taken].sum()))
        budget = points[-1][0] - choices.cost_step
    return np.array(points)[efficient(*np.array(points).T)]


def small(counting):
    model = example("misari-2017", counting)
    front, wall, processor = searched(model)
    expected, plain_wall, plain_processor = timed("Plain sweep", lambda: plain_sweep(model))
    found = pairs(front)
    same = found.shape == expected.shape and np.allclose(found, expected, rtol=1e-9)
    print(
        f"  {len(found)} points from {found[0]} to {found[-1]}; complete: {front.complete}; the same: {same}"
    )
    print(f"  {plain_wall / wall:.1f} times faster, and {plain_processor / processor:.1f} in processor time")


def large(counting):
    model = example("misari-2017-large", counting)
    front, wall, processor = searched(model)
    gaps, found = [point.gap for point in front.points], pairs(front)
    print(
        f"  {len(gaps)} plans from {found[0]} to {found[-1]}; gaps: median {np.median(gaps):.2%}, widest "
        f"{max(gaps):.2%}"
    )
    # NSGA-II runs on one core, so it gets the longer of the two times.
    rival, _, _ = timed(
        "NSGA-II", lambda: evolve(Feeder(model), max(wall, processor), lambda _: None, generations=10**6)
    )
    worst = tuple(1.1 * np.vstack((found, pairs(rival))).max(axis=0))
    ours, theirs = (hypervolume(*each.T, worst) for each in (found, pairs(rival)))
    print(
        f"  hypervolume {ours:.4f} against {theirs:.4f}, {ours / theirs:.2f} times; NSGA-II ends at "
        f"{pairs(rival)[-1]}"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("feeders", nargs="*", default=["small", "large"])
    parser.add_argument("--counting", choices=["section", "supply"], default="section")
    options = parser.parse_args()
    np.set_printoptions(suppress=True, precision=6)
    for name in options.feeders:
        {"small": small, "large": large}[name](options.counting)
