"""A censored Weibull fit of 100,000 simulated lives, against surpyval, ReLife and reliability.

    python -m benchmarks.lifetimes    (about 30 seconds; needs the three peers)

Every side starts from the same arrays, and ends with the shape, the scale and their uncertainty.
"""

import statistics
import time
from collections.abc import Callable
from importlib import import_module

import numpy as np

from maut_app.evidence.families import WEIBULL
from maut_app.evidence.lifetimes import fit_family
from maut_app.evidence.lives import Lives

TARGET = 15
_LIVES = 100_000


def contenders() -> dict[str, Callable[[], float]]:
    """Each gives its shape."""
    random = np.random.default_rng(0)
    lives, stops = 1000 * random.weibull(2.5, _LIVES), random.uniform(0, 2000, _LIVES)
    ages, failed = np.minimum(lives, stops), lives <= stops
    surpyval, relife = import_module("surpyval"), import_module("relife.lifetime_models")
    fitters = import_module("reliability.Fitters")
    quietly = {"show_probability_plot": False, "print_results": False}
    return {
        "ours": lambda: fit_family(Lives.of(ages, failed), WEIBULL).estimated.parameters["shape"].value,
        "surpyval": lambda: surpyval.Weibull.fit(x=ages, c=(~failed).astype(int)).params[1],
        "ReLife": lambda: relife.Weibull().fit(ages, event=failed).get_params()[0],
        "reliability": lambda: fitters.Fit_Weibull_2P(ages[failed], ages[~failed], **quietly).beta,
    }


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def main() -> None:
    sides = contenders()
    shapes = {name: float(work()) for name, work in sides.items()}
    rounds = [{name: seconds(work) for name, work in sides.items()} for _ in range(5)]
    times = {name: statistics.median(each[name] for each in rounds) for name in sides}
    print(f"{'':12}{'ms':>9}{'ratio':>8}{'shape':>11}")
    for name, taken in times.items():
        print(f"{name:12}{1e3 * taken:9.1f}{taken / times['ours']:8.1f}{shapes[name]:11.6f}")
    ratio = min(taken for name, taken in times.items() if name != "ours") / times["ours"]
    print(f"{ratio:.0f} times the fastest peer: {'meets' if ratio >= TARGET else 'misses'} {TARGET}x.")
    print("Times are medians of processor time.")


if __name__ == "__main__":
    main()
