"""What every tool's window has: a purpose, a body, background work and a report."""

from abc import abstractmethod
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeySequence

from maut_app.core.language import tr
from maut_app.core.progress import Cancelled
from maut_app.gui.background import Refusal, Runner
from maut_app.gui.document import Document
from maut_app.gui.exporting import ExportFlow, MakeReport
from maut_app.gui.status import StatusBar
from maut_app.gui.study_files import StudyFiles
from maut_app.gui.tools.parts import paste_into
from maut_app.gui.widgets.basics import Item, Warnings, button, column, label, panel, row
from maut_app.gui.widgets.keyboard import KeyboardWindow
from maut_app.version import PRODUCT

Result = TypeVar("Result")


class ToolWindow(KeyboardWindow):
    """A subclass builds its body, calls `lay_out`, and does its arithmetic through `compute`."""

    def __init__(self, files: StudyFiles, title: str, purpose: str) -> None:
        super().__init__(files.window)
        self._files, self._title, self._purpose = files, title, purpose
        self.setWindowTitle(f"{title} – {PRODUCT}")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setAcceptDrops(True)
        self.status, self.refusal = StatusBar(self), Warnings()
        self.setStatusBar(self.status)
        self.runner, self._exporter = Runner(self, tr("Working")), ExportFlow(self)
        for each in (self.runner, self._exporter.runner):
            self.status.follow(each)
        self._report: MakeReport | None = None
        self._export = button(tr("Export the report…"), self._export_report)
        self._export.setEnabled(False)
        self.on_keys(QKeySequence.StandardKey.Open, lambda: self.open_data(None))
        self.on_keys(QKeySequence.StandardKey.Paste, lambda: paste_into(self.open_data))
        self.on_keys("Ctrl+E", self._export_report)
        self.on_keys("Ctrl+W", self.close)
        self.resize(files.window.size() * 0.96)
        files.closing.connect(self.close)

    @property
    def document(self) -> Document | None:
        """The open study, which a result may be taken into."""
        return self._files.document

    def lay_out(self, body: Item) -> None:
        header = row(column(label(self._title, "title"), label(self._purpose, "muted"), gap=2), self._export)
        header.setStretch(0, 1)
        content = column(header, self.refusal, body, gap=14)
        content.setContentsMargins(24, 16, 24, 14)
        content.setStretch(2, 1)
        page = panel(content)
        page.setObjectName("page")
        self.setCentralWidget(page)

    def compute(self, work: Callable[[], Result], show: Callable[[Result | None], object]) -> None:
        """Bad input is told above the body, and `show` then gets None, so that no old result stays."""

        def done(result: Result) -> None:
            self.refusal.tell()
            show(result)

        def refused(refusal: Refusal) -> None:
            self.refusal.tell(tr("Cancelled.") if isinstance(refusal, Cancelled) else str(refusal))
            self.offer_report(None)
            show(None)

        self.runner.start(work, done, refused, patience=0.1)

    def offer_report(self, make: MakeReport | None) -> None:
        self._report = make
        self._export.setEnabled(make is not None)

    def take_files(self, paths: list[Path]) -> None:
        """Files were dropped on the window."""
        if paths:
            self.open_data(paths[0])

    @abstractmethod
    def open_data(self, source: Path | str | None) -> None:
        """From a file or the clipboard's text. None asks for a file."""

    def _export_report(self) -> None:
        if self._report:
            self._exporter.start(
                self._title, self._report, lambda path: self.status.tell(tr("Wrote {path}", path=path))
            )

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        self.take_files([Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()])

    def closeEvent(self, event: QCloseEvent) -> None:
        self._exporter.runner.finish()  # A report that was asked for is still wanted.
        for runner in self.findChildren(Runner):
            runner.close()
        super().closeEvent(event)
