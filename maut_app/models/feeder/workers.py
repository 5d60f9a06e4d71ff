"""Runs solves side by side. HiGHS releases the interpreter's lock, so threads are enough."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from threading import Event
from typing import TypeVar

from maut_app.core.progress import Cancelled, watched_by

Result = TypeVar("Result")

_MOST_WORKERS = 4
_TICK_SECONDS = 0.05


def side_by_side(jobs: Sequence[Callable[[], Result]], tick: Callable[[], None]) -> list[Result]:
    """Calls `tick` on this thread while it waits. An error there, such as Cancel, stops the jobs."""
    stop = Event()

    def watch(_share_done: float | None) -> None:
        if stop.is_set():
            raise Cancelled

    def run(job: Callable[[], Result]) -> Result:
        with watched_by(watch):
            watch(None)
            return job()

    with ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_WORKERS), "maut-plan") as pool:
        futures = [pool.submit(run, job) for job in jobs]
        try:
            while True:
                done, waiting = wait(futures, _TICK_SECONDS, FIRST_EXCEPTION)
                for future in done:
                    future.result()
                tick()
                if not waiting:
                    return [future.result() for future in futures]
        finally:
            stop.set()
