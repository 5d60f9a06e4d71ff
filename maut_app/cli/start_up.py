"""Spares a command the work that its libraries would do unasked, which is a third of a short run."""

import atexit
import gc
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from importlib.util import LazyLoader, find_spec, module_from_spec

_SELDOM_USED = ("f2py", "testing", "ma", "random", "polynomial")


@contextmanager
def lean() -> Iterator[None]:
    """For a command that does no linear algebra, and makes no garbage with cycles in it."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        if "numpy" not in sys.modules:
            _load_numpy()
            atexit.register(gc.freeze)  # Or Python searches every module for garbage on its way out.
        yield
    finally:
        if was_collecting:
            gc.enable()


def _load_numpy() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Its idle threads spin.
    numpy = import_module("numpy")
    # scipy.special touches every part of numpy, even its Fortran compiler. These now load when they are used.
    for part in _SELDOM_USED:
        if (name := f"numpy.{part}") not in sys.modules and (spec := find_spec(name)) and spec.loader:
            spec.loader = LazyLoader(spec.loader)
            sys.modules[name] = module = module_from_spec(spec)
            spec.loader.exec_module(module)
            setattr(numpy, part, module)
