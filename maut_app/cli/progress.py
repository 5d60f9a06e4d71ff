"""Progress on standard error."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from maut_app.core.progress import watched_by

_SECONDS_APART = 2.0


@contextmanager
def progress(activity: str) -> Iterator[None]:
    """Says what is under way, then each further tenth of it, unless they come too fast to read."""
    told_at, told_tenths = time.monotonic(), 0

    def watch(share_done: float | None) -> None:
        nonlocal told_at, told_tenths
        if share_done and int(10 * share_done) > told_tenths and time.monotonic() > told_at + _SECONDS_APART:
            told_at, told_tenths = time.monotonic(), int(10 * share_done)
            print(f"{activity}: {share_done:.0%}", file=sys.stderr, flush=True)

    print(f"{activity}…", file=sys.stderr, flush=True)
    with watched_by(watch):
        yield
