"""MAUT Workbench. The names in `__all__` are the whole public API; see docs/api.md."""

from importlib import import_module
from typing import TYPE_CHECKING

from maut_app.core.errors import StudyError
from maut_app.version import VERSION as __version__

if TYPE_CHECKING:
    from maut_app.study.file import load, save
    from maut_app.study.interviewing import Interview
    from maut_app.study.solving import solve

__all__ = ["Interview", "StudyError", "__version__", "load", "save", "solve"]  # untranslated

# Loaded on first use, so that the window can appear before numpy and pydantic do.
_HOMES = {"load": "file", "save": "file", "Interview": "interviewing", "solve": "solving"}  # untranslated


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"maut_app.study.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
