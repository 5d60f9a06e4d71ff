"""Lets long work report progress and be cancelled without knowing who is watching."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Watcher = Callable[[float | None], None]

_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


class Cancelled(Exception):
    """Raised by a watcher to stop the work at its next checkpoint."""


def checkpoint(share_done: float | None = None) -> None:
    """Call this inside any loop that can take long."""
    if (watcher := _watcher.get()) is not None:
        watcher(share_done)


@contextmanager
def watched_by(watcher: Watcher) -> Iterator[None]:
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)
