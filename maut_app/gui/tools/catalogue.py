"""The tools on offer, listed in resources/tools.json so that none is loaded until it is opened."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pkgutil import resolve_name
from typing import TYPE_CHECKING

from PySide6.QtCore import QLocale

from maut_app.core.resources import resource
from maut_app.core.shipped import read_shipped
from maut_app.gui.study_files import StudyFiles

if TYPE_CHECKING:
    from maut_app.gui.tools.tool import ToolWindow


@dataclass(frozen=True)
class Tool:
    title: str
    summary: str
    window: str
    """Such as "package.module:Class"; the class takes the `StudyFiles`."""
    estimates: Sequence[str] = ()
    """The inputs that it stands beside, such as "Defect.rate". Its window then holds a `Taker`."""
    decision: Mapping[str, str] | None = None
    """Its `title` is the question that the tool decides, which the start page shows among the others."""

    def open(self, files: StudyFiles) -> "ToolWindow":
        from maut_app.core.numbers import use_locale

        use_locale(QLocale().name())
        window: ToolWindow = resolve_name(self.window)(files)
        window.show()
        return window


def tools() -> list[Tool]:
    return [Tool(**each) for each in read_shipped(resource("tools.json"))]
