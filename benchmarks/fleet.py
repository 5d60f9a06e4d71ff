"""`maut fleet` on simulated registers, against a loop of `minimize_scalar` and `quad`.

    python -m benchmarks.fleet    (about a minute; add --quick to leave out the million rows)

Ours is the whole command in a process of its own: start-up, reading, solving and writing. The loop only
solves, with bare `math` integrands and scipy's default tolerances. It is timed on a sample of the same assets
and scaled up. Half of the assets have an exponential delay, and half a Weibull.
"""

import csv
import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from itertools import islice
from pathlib import Path

import numpy as np
from scipy.integrate import quad
from scipy.optimize import minimize_scalar

TARGET = 30
ASSETS, SAMPLE, ROUNDS, PRICE = 100_000, 2000, 5, 400.0
_TYPICAL = {
    "rate": 4e-4,
    "delay_mean": 700,
    "delay_shape": 1.8,
    "delay_scale": 800,
    "inspection_cost": 120,
    "repair_cost": 900,
    "failure_cost": 9000,
    "inspection_downtime": 0.5,
    "failure_downtime": 10,
    "current": 730,
}


def write_register(path: Path, assets: int) -> None:
    random = np.random.default_rng(1)
    columns = {"asset": [f"P-{number}" for number in range(assets)]}
    for name, typical in _TYPICAL.items():
        values = typical * random.lognormal(0, 0.35 if name == "delay_shape" else 0.6, assets)
        columns[name] = [f"{value:.4g}" for value in values.tolist()]
        if name.startswith("delay"):
            columns[name][name == "delay_mean" :: 2] = [""] * (assets // 2)
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([columns, *zip(*columns.values(), strict=True)])


def by_search(asset: Mapping[str, float]) -> tuple[float, float]:
    """The interval, and its cost + price × downtime. The search is in the logarithm, which is quicker."""
    rate, stop, repair = asset["rate"], asset["inspection_downtime"], asset["repair_cost"]
    inspection = asset["inspection_cost"] + PRICE * stop
    failure = asset["failure_cost"] + PRICE * asset["failure_downtime"]
    shape, scale = asset.get("delay_shape"), asset.get("delay_scale") or asset["delay_mean"]
    survival = (lambda h: math.exp(-((h / scale) ** shape))) if shape else (lambda h: math.exp(-h / scale))

    def priced(logarithm: float) -> float:
        interval = math.exp(logarithm)
        caught = rate * quad(survival, 0, interval)[0]
        return (inspection + repair * caught + failure * (rate * interval - caught)) / (interval + stop)

    found = minimize_scalar(priced, bounds=(math.log(scale / 200), math.log(scale * 30)), method="bounded")
    return min((math.exp(found.x), found.fun), (math.inf, rate * failure), key=lambda each: each[1])


def loop_seconds(assets: Sequence[Mapping[str, float]]) -> float:
    start = time.process_time()
    for asset in assets:
        by_search(asset)
    return (time.process_time() - start) * ASSETS / len(assets)


def command_seconds(register: Path, output: Path) -> float:
    """With compiled bytecode, as an installed copy has."""
    environment = os.environ | {"PYTHONPYCACHEPREFIX": str(register.parent), "PYTHONDONTWRITEBYTECODE": ""}
    arguments = ["fleet", str(register), "--downtime-price", str(PRICE), "-o", str(output)]
    start = sum(os.times()[2:4])
    subprocess.run(
        [sys.executable, "-m", "maut_app", *arguments], check=True, capture_output=True, env=environment
    )
    return sum(os.times()[2:4]) - start


def compare(rows: Sequence[Mapping[str, str]], assets: Sequence[Mapping[str, float]]) -> None:
    ours = np.array(
        [
            (float(row["interval"] or "inf"), float(row["cost"]) + PRICE * float(row["downtime"]))
            for row in rows
        ]
    )
    theirs = np.array([by_search(asset) for asset in assets])
    np.testing.assert_allclose(ours[:, 1], theirs[:, 1], rtol=1e-7)
    np.testing.assert_allclose(ours[:, 0], theirs[:, 0], rtol=1e-3)
    inspected = np.isfinite(ours[:, 0])
    intervals, totals = np.abs(ours[inspected] / theirs[inspected] - 1).max(axis=0)
    print(
        f"Same answers on the sample: intervals within {intervals:.0e}, cost + price × downtime within "
        f"{totals:.0e}, and the same {np.sum(~inspected)} assets not worth inspecting."
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        register, output = Path(folder, "register.csv"), Path(folder, "intervals.csv")
        write_register(register, ASSETS)
        command_seconds(register, output)
        with output.open(newline="") as file:
            rows = list(islice(csv.DictReader(file), SAMPLE))
        assets = [{name: float(row[name]) for name in _TYPICAL if row[name]} for row in rows]
        compare(rows, assets)
        rounds = [(command_seconds(register, output), loop_seconds(assets)) for _ in range(ROUNDS)]
        ours, loop = map(statistics.median, zip(*rounds, strict=True))
        verdict = "meets" if loop / ours >= TARGET else "misses"
        print(
            f"{ASSETS:>9,} assets: {ours:5.2f} s, the loop {loop:.1f} s: {loop / ours:.0f}x, {verdict} "
            f"{TARGET}x"
        )
        if "--quick" not in sys.argv:
            write_register(register, 10 * ASSETS)
            many = command_seconds(register, output)
            print(f"{10 * ASSETS:>9,} assets: {many:5.2f} s, {many / ours:.1f} times as long")
    print(f"Times are processor time. The loop was timed on {SAMPLE:,} of the assets, and scaled up.")


if __name__ == "__main__":
    main()
