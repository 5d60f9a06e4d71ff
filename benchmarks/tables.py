"""Reading a million rows, and loading and solving 100,000 alternatives, in processor time.

    python -m benchmarks.tables    (about 40 seconds)

The baselines are `csv.reader` with `float` on each number, which finds and checks nothing; the schema's check
of one row at a time; and dominance by comparing each non-dominated row with all that remain.
"""

import csv
import json
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import maut_app
from maut_app.core.alternatives import dominating, dominators
from maut_app.core.arrays import Floats
from maut_app.evidence.reading import read_table
from maut_app.models.table import TableModel

ALTERNATIVES = 100_000


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def reading(folder: Path) -> None:
    path = folder / "log.csv"
    lines = (f"P-{n % 97},2024-01-{n % 28 + 1:02},repair,{n % 977 / 8},{n % 13}\n" for n in range(1_000_000))
    path.write_text("asset,date,kind,cost,hours\n" + "".join(lines))

    def plain() -> object:
        with path.open(newline="") as file:
            return [float(row[3]) for row in list(csv.reader(file))[1:]]

    ours, theirs = seconds(lambda: read_table(path).numbers("cost")), seconds(plain)
    print(f"A million rows: {ours:.2f} s, {ours / theirs:.1f} times as long as csv.reader")


def study_data(levels: Floats) -> dict[str, Any]:
    names = [f"x{column}" for column in range(levels.shape[1])]
    rows = [dict(zip(names, row, strict=True)) for row in levels.tolist()]
    stated = {
        "utilities": {name: {"shape": "linear"} for name in names},
        "scaling_constants": dict.fromkeys(names, 1 / len(names)),
    }
    model = {
        "kind": "table",
        "attributes": [{"name": name, "goal": "max"} for name in names],
        "alternatives": [{"name": f"A{n}", "consequences": row} for n, row in enumerate(rows)],
    }
    return {"format": 1, "model": model, "decision_makers": [{"name": "Planner", "stated": stated}]}


def one_by_one(gains: Floats) -> None:
    order = np.lexsort(-gains.T[::-1])
    while len(order):
        order = order[1:][~dominating(gains[order[0]], gains[order[1:]])]


def main() -> None:
    random = np.random.default_rng(0)
    with tempfile.TemporaryDirectory() as folder:
        reading(Path(folder))
        path = Path(folder, "study.json")
        for count in (2, 3, 6):
            shapes = {
                "independent": random.random((ALTERNATIVES, count)),
                "none dominated": random.dirichlet(np.ones(count), ALTERNATIVES),
            }
            for shape, levels in shapes.items():
                path.write_text(json.dumps(data := study_data(levels)))
                start, study = time.process_time(), maut_app.load(path)
                load, solve = time.process_time() - start, seconds(partial(maut_app.solve, study))
                print(f"{count} attributes, {shape}: load {load:.2f} s, solve {solve:.2f} s")
    by_row = data["model"] | {"alternatives": tuple(data["model"]["alternatives"])}
    quick, slow = (seconds(partial(TableModel.parse, each)) for each in (data["model"], by_row))
    print(f"Checking columns: {slow / quick:.0f} times as fast as checking rows")
    quick, slow = (seconds(partial(find, levels[:8000])) for find in (dominators, one_by_one))
    print(f"Dominance among 8,000 on 6 attributes: {slow / quick:.0f} times as fast as one by one")


if __name__ == "__main__":
    main()
