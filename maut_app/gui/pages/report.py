"""Step 7: the report, as it will look."""

from collections.abc import Callable

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices, QPixmap
from PySide6.QtWidgets import QLabel

from maut_app.core.progress import Cancelled
from maut_app.gui.background import Refusal, Runner
from maut_app.gui.document import Document
from maut_app.gui.exporting import Exporter
from maut_app.gui.pages.page import Page
from maut_app.gui.widgets.basics import STRETCH, Scrolled, Slot, button, column, label, row

_PAGE_PIXELS_PER_INCH = 96


class ReportPage(Page):
    def __init__(self, document: Document, exporter: Exporter, save: Callable[[], object]) -> None:
        super().__init__(document)
        self._exporter, self._previewer = exporter, Runner(self, "Laying out the report")
        self.runners = (self._previewer,)
        self._previewed: object = None
        self._pages, self._written = Slot(), Slot()
        self._save = button("Save the study", save)
        self._scrolled = Scrolled(column(self._pages))
        self._scrolled.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self._scrolled.setAccessibleName("Preview of the report")
        purpose = "Page one is enough to decide and sign. The rest shows the evidence."
        self.lay_out("A report for the committee", purpose, column(self._written, self._scrolled), self._save)
        self.offer("Export PDF…", exporter.export)
        exporter.exported.connect(self.refresh)

    def refresh(self) -> None:
        solution, person, scale = self.document.solution, self.document.leading_name, self.devicePixelRatioF()
        path = self._exporter.last_path if self._exporter.last_exported is solution.study else None
        if path:
            done = row(
                label(f"The report is in {path}", "note"),
                button("Open it", lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(path))),
            )
            done.setStretch(0, 1)
        self._written.fill(done if path else None)
        if (solution, person) == self._previewed:
            return
        self._previewed = solution, person

        def render() -> list[bytes]:
            from maut_app.report.export import preview_pages  # The typesetter is slow to load.

            return preview_pages(solution, person, _PAGE_PIXELS_PER_INCH * scale)

        self._pages.fill(label("Laying out the pages…", "muted"), STRETCH)
        self._previewer.start(render, lambda pages: self._show_pages(pages, scale), self._no_preview)

    def _show_pages(self, pages: list[bytes], scale: float) -> None:
        sheets = []
        for number, content in enumerate(pages, start=1):
            picture, sheet = QPixmap(), QLabel()
            picture.loadFromData(content)
            picture.setDevicePixelRatio(scale)
            sheet.setPixmap(picture)
            sheet.setObjectName("paper")
            sheet.setAccessibleName(f"Page {number}")
            sheets.append(row(STRETCH, sheet, STRETCH))
        self._pages.fill(*sheets, gap=16)

    def _no_preview(self, refusal: Refusal) -> None:
        self._previewed = None
        text = "The preview was cancelled." if isinstance(refusal, Cancelled) else str(refusal)
        self._pages.fill(
            row(label(text, "muted", wrap=False), button("Try again", self.refresh), STRETCH), STRETCH
        )
