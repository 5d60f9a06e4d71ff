"""PROMETHEE against pymcdm at 4,000 alternatives, and alone at 100,000.

    python -m benchmarks.promethee    (about 40 seconds; needs pymcdm)

The tables are simulated, with independent uniform levels. pymcdm takes one function for all criteria, so both
sides use the linear one. "Flows" starts from an array; "solve" starts from a loaded study, with nothing
remembered, and also finds the front. Memory is the peak that tracemalloc sees, in a run of its own.
"""

import statistics
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from pymcdm.methods import PROMETHEE_II

import maut_app
from maut_app.core.arrays import Floats
from maut_app.ranking.criteria import Criterion
from maut_app.ranking.gaia import gaia_plane
from maut_app.ranking.partial_order import partial_order
from maut_app.ranking.promethee import unicriterion_flows
from maut_app.ranking.stability import stabilities
from maut_app.study.schema import Study

LINEAR = Criterion(weight=1, function="linear", q=0.05, p=0.5)
GAUSSIAN = Criterion(weight=1, function="gaussian", s=0.05)


def simulated(alternatives: int, criteria: int) -> Floats:
    return np.random.default_rng(1).random((alternatives, criteria))


def as_study(table: Floats) -> Study:
    names = [f"C{n}" for n in range(table.shape[1])]
    rows = [
        {"name": f"A{n}", "consequences": dict(zip(names, row, strict=True))}
        for n, row in enumerate(table.tolist())
    ]
    model = {"kind": "table", "attributes": [{"name": n, "goal": "max"} for n in names], "alternatives": rows}
    return Study.parse(
        {"format": 1, "model": model, "promethee": {"criteria": dict.fromkeys(names, LINEAR.plain())}}
    )


def net_flows(table: Floats, criterion: Criterion = LINEAR) -> Floats:
    leaving, entering = np.mean([unicriterion_flows(column, criterion) for column in table.T], axis=0)
    return leaving - entering


def peer_flows(table: Floats) -> Floats:
    count = table.shape[1]
    method = PROMETHEE_II("vshape_2", p=np.full(count, LINEAR.p), q=np.full(count, LINEAR.q))
    return method(table, np.full(count, 1 / count), np.ones(count), validation=False)


def cold_solve(study: Study) -> Any:
    """Results are remembered by identity, so a copy of the model forgets them."""
    return maut_app.solve(study.model_copy(update={"model": study.model.model_copy()}))


def seconds(work: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return statistics.median(times)


def megabytes(work: Callable[[], object]) -> float:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def against_peer(criteria: int) -> None:
    table = simulated(4000, criteria)
    study, peer = as_study(table), partial(peer_flows, table)
    np.testing.assert_allclose(cold_solve(study).promethee.net, peer(), atol=1e-12)
    slow = seconds(peer, 3)
    print(f"{criteria:8}  {'pymcdm':7}{1e3 * slow:8.0f}{megabytes(peer):8.0f}")
    for label, work, target in (
        ("flows", partial(net_flows, table), 100),
        ("solve", partial(cold_solve, study), 20),
    ):
        fast = seconds(work, 15)
        verdict = f"{'meets' if slow / fast >= target else 'misses'} {target}x"
        print(f"{criteria:8}  {label:7}{1e3 * fast:8.1f}{megabytes(work):8.1f}{slow / fast:8.0f}  {verdict}")


def at_scale() -> None:
    table = simulated(100_000, 3)
    study = as_study(table)
    solution = cold_solve(study)

    def reweigh() -> object:
        flows = maut_app.solve(
            study.model_copy(update={"promethee": study.promethee.with_share("C0", 0.5)})
        ).promethee
        return flows.order, [each.winner for each in stabilities(flows)]

    print(f"\n{'100,000 alternatives, 3 criteria':34}{'ms':>7}{'MB':>8}")
    for label, work in (
        ("new weights, order and stability", reweigh),
        ("flows, linear", partial(net_flows, table)),
        ("flows, Gaussian", partial(net_flows, table, GAUSSIAN)),
        ("solve", partial(cold_solve, study)),
        ("PROMETHEE I of the leaders", partial(partial_order, solution.promethee)),
        ("GAIA", partial(gaia_plane, solution.promethee)),
        ("to_dict", solution.to_dict),
    ):
        print(f"{label:34}{1e3 * seconds(work, 3):7.0f}{megabytes(work):8.0f}")


def main() -> None:
    print(f"{'criteria':8}  {'':7}{'ms':>8}{'MB':>8}{'ratio':>8}")
    for criteria in (2, 5):
        against_peer(criteria)
    at_scale()
    print("Times are medians of processor time. The flows agree with pymcdm's to 1e-12.")


if __name__ == "__main__":
    main()
