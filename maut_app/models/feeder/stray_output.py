"""Keeps what a library prints from C out of a program's results."""

import ctypes
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from threading import Lock


class _Diversion:
    """HiGHS prints stray lines from C, whatever its options. They must not reach a program's results."""

    def __init__(self) -> None:
        self._lock, self._users, self._kept = Lock(), 0, -1

    @contextmanager
    def __call__(self) -> Iterator[None]:
        with self._lock:
            self._users += 1
            if self._users == 1:
                self._begin()
        try:
            yield
        finally:
            with self._lock:
                self._users -= 1
                if self._users == 0 and self._kept >= 0:
                    _flush_c_streams()
                    os.dup2(self._kept, 1)
                    os.close(self._kept)

    def _begin(self) -> None:
        self._kept = -1
        with suppress(OSError, AttributeError, ValueError):  # A windowed program has no standard output.
            sys.stdout.flush()
            _flush_c_streams()
            self._kept = os.dup(1)
            os.dup2(nowhere := os.open(os.devnull, os.O_WRONLY), 1)
            os.close(nowhere)


def _flush_c_streams() -> None:
    with suppress(OSError):
        ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).fflush(None)


without_stray_output = _Diversion()
