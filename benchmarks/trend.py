"""False alarms, power and coverage of the failure-log analysis on simulated records, and its speed.

    python -m benchmarks.trend    (a few minutes)

The baseline for speed is `datetime.strptime` on each row, told the format, with no analysis at all.
"""

import datetime
import time
from collections.abc import Callable

import numpy as np
from scipy.special import gamma

from maut_app.evidence.reading import read_text
from maut_app.evidence.trend.analysis import analyse
from maut_app.evidence.trend.diagnosis import Diagnosis
from maut_app.evidence.trend.guessing import guess_request
from maut_app.evidence.trend.history import Bounded, History
from tests.support.failures import power_law_until_failure, power_law_until_time, renewals, stepped

random = np.random.default_rng(2017)
Simulation = Callable[[], list[History]]


def records(simulate: Simulation, count: int) -> list[Diagnosis]:
    return [Diagnosis(simulate()) for _ in range(count)]


def holds(bounds: Bounded, truth: float) -> bool:
    return bounds.low <= truth <= bounds.high


def bunched_until(end: float) -> History:
    times = renewals(random, 200, 0.6).times
    return History(times[times < end], 0.0, end)


def verdicts() -> None:
    print("Of 4,000 records each: any trend claimed, worsening claimed, Laplace alone")
    cases: dict[str, Simulation] = {
        "steady, 10 failures": lambda: [renewals(random, 10)],
        "steady, 50": lambda: [renewals(random, 50)],
        "bunched, 50": lambda: [renewals(random, 50, 0.6)],
        "regular, 50": lambda: [renewals(random, 50, 2)],
        "steady, 5 units of about 10": lambda: [power_law_until_time(random, 10, 1) for _ in range(5)],
        "bunched, 5 units of about 10": lambda: [bunched_until(15) for _ in range(5)],
        "shape 1.5, 50": lambda: [power_law_until_failure(random, 50, 1.5)],
        "rate triples, 50": lambda: [stepped(random, 25, 25, 3)],
    }
    for name, simulate in cases.items():
        signals = [
            (
                each.verdict in ("worsening", "improving"),
                each.verdict == "worsening",
                test.laplace.p_value < 0.05,
            )
            for each in records(simulate, 4000)
            if (test := each.tests)
        ]
        print(f"  {name:30}", *(f"{share:6.1%}" for share in np.mean(signals, axis=0)))


def coverage() -> None:
    print("90% bounds that hold the truth, of 1,000: shape, rate now")
    cases: dict[str, Simulation] = {
        "until the 15th failure": lambda: [power_law_until_failure(random, 15, 1.5)],
        "until a set time": lambda: [power_law_until_time(random, 7, 1.5)],
        "three units, from age 1": lambda: [power_law_until_time(random, end, 1.5, 1) for end in (4, 5, 6)],
    }
    for name, simulate in cases.items():
        laws = [each.power_law for each in records(simulate, 1000) if each.power_law]
        held = [(holds(law.shape, 1.5), holds(law.rate_now, 1.5 * law.now**0.5)) for law in laws]
        print(f"  {name:30}", *(f"{share:6.1%}" for share in np.mean(held, axis=0)))
    print("The rate offered, of 400 records of 50 failures: within its 90% bounds, warned of bunches")
    for name, shape in (("steady", 1.0), ("bunched", 0.6)):
        found = [Diagnosis([renewals(random, 50, shape)]) for _ in range(400)]
        held = [(holds(each.offer[0], 1 / gamma(1 + 1 / shape)), each.is_bunched) for each in found]
        print(f"  {name:30}", *(f"{share:6.1%}" for share in np.mean(held, axis=0)))
    found = records(lambda: [stepped(random, 25, 25, 3)], 400)
    steps = [(each.step, each.histories[0].times[24]) for each in found if each.step]
    print(f"  {'rate triples':30} {np.mean([holds(each.offer[0], 3) for each in found]):6.1%}")
    print(f"The step's range holds it in {np.mean([s.earliest <= at <= s.latest for s, at in steps]):.1%}")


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
    verdicts()
    coverage()
    speed()
