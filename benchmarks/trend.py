"""False alarms, power and coverage of the failure-log analysis on simulated records, and its speed.

    python -m benchmarks.trend [verdicts] [fits] [rates] [speed]    (a few minutes in all)

The baseline for speed is `datetime.strptime` on each row, told the format, with no analysis at all.
"""

import datetime
import sys
import time
from collections.abc import Callable

import numpy as np

from maut_app.evidence.reading import read_text
from maut_app.evidence.trend.analysis import analyse
from maut_app.evidence.trend.diagnosis import Diagnosis
from maut_app.evidence.trend.guessing import guess_request
from maut_app.evidence.trend.history import Bounded, History
from maut_app.evidence.trend.present import present_bounds
from tests.support.failures import (
    power_law_until_failure,
    power_law_until_time,
    renewals,
    renewals_until,
    stepped,
    with_rate,
)

random = np.random.default_rng(2017)
Simulation = Callable[[], list[History]]


def records(simulate: Simulation, count: int) -> list[Diagnosis]:
    return [Diagnosis(simulate()) for _ in range(count)]


def holds(bounds: Bounded, truth: float) -> bool:
    return bounds.low <= truth <= bounds.high


def fleet(units: int, failures: float, gaps: float, running_for: int = 0) -> Simulation:
    return lambda: [renewals_until(random, failures, gaps, running_for) for _ in range(units)]


def verdicts() -> None:
    print("Of 4,000 records each: any trend claimed, worsening claimed, Lewis–Robinson alone, Laplace alone")
    cases: dict[str, Simulation] = {
        "steady, 10 failures": lambda: [renewals(random, 10)],
        "steady, 50": lambda: [renewals(random, 50)],
        "bunched, 50": lambda: [renewals(random, 50, 0.6)],
        "regular, 50": lambda: [renewals(random, 50, 2)],
        "bunched, about 10, to a set time": fleet(1, 10, 0.6),
        "regular, about 10, to a set time": fleet(1, 10, 2),
        "bunched, about 50, to a set time": fleet(1, 50, 0.6),
        "steady, 5 units of about 10": fleet(5, 10, 1),
        "bunched, 5 units of about 10": fleet(5, 10, 0.6),
        "the same, already running": fleet(5, 10, 0.6, 30),
        "regular, 5 units of about 10": fleet(5, 10, 2),
        "bunched, 20 units of about 4": fleet(20, 4, 0.6),
        "bunched, 5 units of exactly 10": lambda: [renewals(random, 10, 0.6) for _ in range(5)],
        "shape 1.5, 5 units of about 10": lambda: [power_law_until_time(random, 4.64, 1.5) for _ in range(5)],
        "shape 1.5, 50": lambda: [power_law_until_failure(random, 50, 1.5)],
        "rate triples, 50": lambda: [stepped(random, 25, 25, 3)],
    }
    for name, simulate in cases.items():
        signals = [
            (
                each.verdict in ("worsening", "improving"),
                each.verdict == "worsening",
                test.lewis_robinson.p_value < 0.05,
                test.laplace.p_value < 0.05,
            )
            for each in records(simulate, 4000)
            if (test := each.tests) and each.verdict != "too_few"
        ]
        print(f"  {name:34}", *(f"{share:6.1%}" for share in np.mean(signals, axis=0)))


def fits() -> None:
    print("90% bounds that hold the truth, of 1,000: shape, rate now")
    cases: dict[str, Simulation] = {
        "until the 15th failure": lambda: [power_law_until_failure(random, 15, 1.5)],
        "until a set time": lambda: [power_law_until_time(random, 7, 1.5)],
        "three units, from age 1": lambda: [power_law_until_time(random, end, 1.5, 1) for end in (4, 5, 6)],
    }
    for name, simulate in cases.items():
        laws = [each.power_law for each in records(simulate, 1000) if each.power_law]
        held = [(holds(law.shape, 1.5), holds(law.rate_now, 1.5 * law.now**0.5)) for law in laws]
        print(f"  {name:34}", *(f"{share:6.1%}" for share in np.mean(held, axis=0)))
    found = records(lambda: [stepped(random, 25, 25, 3)], 400)
    steps = [(each.step, each.histories[0].times[24]) for each in found if each.step]
    print(f"The step's range holds it in {np.mean([s.earliest <= at <= s.latest for s, at in steps]):.1%}")


def rates() -> None:
    print(
        "The rate to plan for: 90% bounds that hold the present rate, of 1,000, and their median high / low"
    )
    print(f"  {'':34}    15 failures    50 failures    to a set time  5 units of 10")
    cases: dict[str, dict[str, float]] = {
        "steady": {},
        "bunched": {"gaps": 0.6},
        "regular": {"gaps": 2},
        "shape 1.5": {"shape": 1.5},
        "shape 3": {"shape": 3},
        "shape 0.6": {"shape": 0.6},
        "shape 1.5, bunched": {"shape": 1.5, "gaps": 0.6},
        "doubles halfway": {"factor": 2},
        "triples halfway": {"factor": 3},
        "triples halfway, bunched": {"factor": 3, "gaps": 0.6},
        "falls to a third halfway": {"factor": 1 / 3},
        "triples for the last fifth": {"factor": 3, "at": 0.8},
    }
    for name, truth in cases.items():
        cells = []
        for units, count, until_time in ((1, 15, False), (1, 50, False), (1, 50, True), (5, 10, True)):
            held, widths = [], []
            for _ in range(1000):
                drawn = [with_rate(random, count, until_time=until_time, **truth) for _ in range(units)]
                found, present = Diagnosis([history for history, _ in drawn]), drawn[0][1]
                if found.verdict != "too_few":
                    low, high = present_bounds(found.histories, 0.9)
                    # The offer only stretches these, and is slow to make.
                    held.append(low <= present <= high or holds(found.offer[0], present))
                    widths.append(high / low)
            cells.append(f"{np.mean(held):9.1%} {np.median(widths):4.1f}")
        print(f"  {name:34}", *cells, flush=True)


def speed() -> None:
    first = datetime.date(2015, 1, 1)
    days = [
        f"{first + datetime.timedelta(day):%d/%m/%Y}" for day in random.integers(0, 3650, 100_000).tolist()
    ]
    table = read_text("Date,Asset,Type\n" + "".join(f"{day},P-{n % 97},CORR\n" for n, day in enumerate(days)))
    start = time.process_time()
    analyse(table, guess_request(table))
    middle = time.process_time()
    for day in days:
        datetime.datetime.strptime(day, "%d/%m/%Y")
    ours, baseline = middle - start, time.process_time() - middle
    print(f"100,000 work orders of 97 assets: {ours:.2f} s, {ours / baseline:.1f} times the baseline")


if __name__ == "__main__":
    for part in (verdicts, fits, rates, speed):
        if part.__name__ in sys.argv or len(sys.argv) == 1:
            part()
