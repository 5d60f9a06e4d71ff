import subprocess
import sys
import threading

import numpy as np
import pytest

from maut_app.core.progress import Cancelled, watched_by
from maut_app.models.feeder import highs


@pytest.fixture
def children(monkeypatch):
    """No programme is solved in this process for want of time, and every process started is listed."""
    started = []

    def start(*arguments, real=subprocess.Popen, **options):
        started.append(real(*arguments, **options))
        return started[-1]

    monkeypatch.setattr(highs, "_SECONDS_IN_PROCESS", 1e-9)
    monkeypatch.setattr(subprocess, "Popen", start)
    return started


def knapsack(items=10, rows=2):
    """Each item is a group of two columns: to leave it, or to take it."""
    random = np.random.default_rng(1)
    use = np.zeros((rows, 2 * items))
    use[:, 1::2] = random.integers(1, 1000, (rows, items))
    return -use.sum(axis=0), np.repeat(np.arange(items), 2), use, use.sum(axis=1) // 2


def least(costs, _groups, use, limits):
    taken = np.arange(2**10)[:, None] >> np.arange(10) & 1
    return (taken @ costs[1::2])[(taken @ use[:, 1::2].T <= limits).all(axis=1)].min()


def test_one_process_serves_a_whole_search_and_ends_with_it(children):
    problem = knapsack()
    with highs.solving():
        for _ in range(2):
            chosen = highs.choose(*problem, 60)
            assert (chosen.proven, problem[0][chosen.columns].sum()) == (True, least(*problem))
    (child,) = children
    assert child.poll() is not None


def test_cancel_ends_a_solve_that_would_take_an_hour(children):
    def watch(_share_done):
        if children:
            raise Cancelled

    with watched_by(watch), pytest.raises(Cancelled), highs.solving():
        highs.choose(*knapsack(100, 10), 3600)
    assert children[0].poll() is not None
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("maut")]


@pytest.mark.usefixtures("children")
@pytest.mark.parametrize("fault", ["missing", "dies"])
def test_without_a_process_the_programme_is_solved_here(monkeypatch, tmp_path, fault):
    if fault == "missing":
        monkeypatch.setattr(sys, "executable", str(tmp_path / "missing"))
    else:
        monkeypatch.setattr(sys, "frozen", True, raising=False)  # Python refuses the bundle's arguments.
    problem = knapsack()
    with highs.solving():
        assert problem[0][highs.choose(*problem, 60).columns].sum() == least(*problem)
