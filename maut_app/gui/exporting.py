"""Writing a report from the window."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from maut_app.core.errors import StudyError
from maut_app.core.language import tr
from maut_app.gui.background import Refusal, Runner
from maut_app.gui.dialogs import after_failed_write, ask, despite_errors, file_to_write
from maut_app.gui.document import Document
from maut_app.report.export import FORMATS, export
from maut_app.study.schema import Study

if TYPE_CHECKING:
    from maut_app.report.content import Report

MakeReport = Callable[[], "Report"]  # untranslated
"""Runs off the GUI thread."""


class ExportFlow(QObject):
    """Asks for a file, writes any report to it in the background, and offers a way out if that fails."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._parent = parent
        self.runner = Runner(self, tr("Writing the report"))

    def start(
        self, name: str, make: MakeReport, on_written: Callable[[Path], object], suffix: str = "pdf"
    ) -> None:
        """Every format is on offer, with that of `suffix` first."""
        kinds = {each: FORMATS[each].name for each in (suffix, *FORMATS)}
        choose = partial(file_to_write, self._parent, tr("Export the report"), name, kinds)

        def write(path: Path | None) -> None:
            if path:
                self.runner.start(
                    lambda: export(make(), path), lambda _: on_written(path), partial(failed, path)
                )

        def failed(path: Path, refusal: Refusal) -> None:
            if isinstance(refusal, OSError):
                write(after_failed_write(self._parent, path, refusal, choose))
            elif isinstance(refusal, StudyError):
                ask(self._parent, tr("The report could not be written."), str(refusal))

        write(choose())


class Exporter(ExportFlow):
    """For the open study."""

    exported = Signal()

    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self._document = document
        self.last_exported: Study | None = None
        self.last_path: Path | None = None

    def export(self, suffix: str = "pdf") -> None:
        document = self._document
        if not despite_errors(self._parent, document.faulty_drafts.values(), tr("Export")):
            return
        document.solver.finish()
        study = document.solution.study

        def written(path: Path) -> None:
            self.last_exported, self.last_path = study, path
            document.notice.emit(tr("Wrote {path}", path=path))
            self.exported.emit()

        self.start(document.title, report_of(document), written, suffix)


def report_of(document: Document) -> MakeReport:
    """As the study stands now."""
    from maut_app.report.building import build_report

    return partial(build_report, document.solution, document.leading_name)
