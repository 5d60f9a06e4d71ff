"""Writing the report from the window."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from maut_app.core.errors import StudyError
from maut_app.gui.background import Refusal, Runner
from maut_app.gui.dialogs import after_failed_write, ask, despite_errors, file_to_write
from maut_app.gui.document import Document
from maut_app.study.schema import Study


class Exporter(QObject):
    exported = Signal()

    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self._parent, self._document = parent, document
        self.runner = Runner(self, "Writing the report")
        self.last_exported: Study | None = None
        self.last_path: Path | None = None

    def export(self) -> None:
        if despite_errors(self._parent, self._document.faulty_drafts.values(), "Export"):
            self._write(self._choose())

    def _choose(self) -> Path | None:
        return file_to_write(self._parent, "Export the report", self._document.title, {"pdf": "PDF"})

    def _write(self, path: Path | None) -> None:
        if path is None:
            return
        self._document.solver.finish()
        solution, person = self._document.solution, self._document.leading_name

        def work() -> None:
            from maut_app.report.export import export_report  # The typesetter is slow to load.

            export_report(solution, path, person)

        def done(_: None) -> None:
            self.last_exported, self.last_path = solution.study, path
            self._document.notice.emit(f"Wrote {path}")
            self.exported.emit()

        def failed(refusal: Refusal) -> None:
            if isinstance(refusal, OSError):
                self._write(after_failed_write(self._parent, path, refusal, self._choose))
            elif isinstance(refusal, StudyError):
                ask(self._parent, "The report could not be written.", str(refusal))

        self.runner.start(work, done, failed)
