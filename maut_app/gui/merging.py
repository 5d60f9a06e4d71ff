"""File > Merge answers from a copy."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from maut_app.core.language import tr
from maut_app.core.progress import Cancelled
from maut_app.gui.background import Refusal
from maut_app.gui.dialogs import ask, files_to_open
from maut_app.gui.study_files import StudyFiles

if TYPE_CHECKING:
    from maut_app.study.merging import Merged

_MOST_LINES = 12


def merge_copies(window: QWidget, files: StudyFiles) -> None:
    if paths := files_to_open(window, tr("Merge answers from one or more copies"), tr("Studies (*.json)")):
        _merge(window, files, paths)


def _merge(window: QWidget, files: StudyFiles, paths: list[Path]) -> None:
    from maut_app.study.merging import merge_files  # Heavy, and the start page does without it.

    if (document := files.document) is None:
        return
    study = document.study

    def done(merged: "Merged") -> None:
        if files.document is not document:
            return
        if document.study is not study:  # It was edited while the copies were read.
            _merge(window, files, paths)
        elif merged.study is study:
            _tell(window, tr("There is nothing new to merge."), list(merged.notes))
        else:
            document.edit(merged.study, tr("merging answers"))
            _tell(
                window,
                tr("The answers are merged."),
                list(merged.notes),
                tr("Undo takes the whole merge back."),
            )

    def refused(refusal: Refusal) -> None:
        if not isinstance(refusal, Cancelled):
            _tell(
                window,
                tr("Nothing was merged."),
                str(refusal).splitlines(),
                tr("No file or answer has changed."),
            )

    files.opener.start(lambda: merge_files(study, paths), done, refused, patience=0.1)


def _tell(window: QWidget, headline: str, lines: list[str], ending: str = "") -> None:
    """A long account would push the button off the screen, so its rest goes under Details."""
    cut = len(lines) > _MOST_LINES
    shown = [*lines[:_MOST_LINES], *([tr("The details list the rest.")] if cut else []), "", ending]
    ask(window, headline, "\n".join(shown).strip(), details="\n".join(lines) if cut else "")
