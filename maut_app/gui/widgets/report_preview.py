"""The pages of any report, as wide as there is room for."""

import time

from PySide6.QtCore import QBuffer, QSize, Qt, Signal
from PySide6.QtGui import QImageReader, QPixmap, QResizeEvent
from PySide6.QtWidgets import QLabel, QSizePolicy, QVBoxLayout

from maut_app.core.language import tr
from maut_app.core.progress import Cancelled, checkpoint
from maut_app.gui.background import Refusal, Runner
from maut_app.gui.exporting import MakeReport
from maut_app.gui.widgets.basics import STRETCH, Scrolled, Slot, button, column, label, row
from maut_app.report.export import MOST_PREVIEW_PAGES, preview

_WIDEST = 900
_A4 = 297 / 210
_GAP = 16
_PIXELS_PER_INCH = 110
_PAUSE_IN_TYPING = 0.35
"""Seconds."""


class _Sheet(QLabel):
    """Holds its page compressed, and decodes it only while it is in view."""

    def __init__(self, number: int) -> None:
        super().__init__()
        self._png, self._drawn = b"", QSize()
        self.setObjectName("paper")
        self.setAccessibleName(tr("Page {number}", number=number))

    def hold(self, png: bytes) -> None:
        self._png, self._drawn = png, QSize()

    def draw(self, in_view: bool) -> None:
        scale = self.devicePixelRatioF()
        size = self.contentsRect().size() * scale
        if not in_view:
            self._drawn = QSize()
            self.clear()
        elif size != self._drawn:
            self._drawn, source = size, QBuffer()
            source.setData(self._png)
            reader = QImageReader(source)
            reader.setScaledSize(size)
            picture = QPixmap.fromImage(reader.read())
            picture.setDevicePixelRatio(scale)
            self.setPixmap(picture)


class ReportPreview(Scrolled):
    """Its owner has the status bar follow `runner`, and closes that at the end."""

    laid_out = Signal(list)
    """The keys of the report's sections."""

    def __init__(self) -> None:
        self._message, self._ending = Slot(), Slot()
        self._stack: QVBoxLayout = column(gap=_GAP)
        super().__init__(column(self._message, self._stack, self._ending, STRETCH))
        self.runner = Runner(self, tr("Laying out the report"))
        self._sheets: list[_Sheet] = []
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName(tr("Preview of the report"))
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.verticalScrollBar().valueChanged.connect(self._draw)

    def show_report(self, make: MakeReport, *, while_typing: bool = False) -> None:
        """While typing, the old pages stay, and the new ones wait for a pause."""
        ppi = _PIXELS_PER_INCH * max(self.devicePixelRatioF(), 1.3)
        start = time.monotonic() + (_PAUSE_IN_TYPING if while_typing else 0)

        def lay_out() -> tuple[list[str], list[bytes]]:
            while time.monotonic() < start:
                time.sleep(0.02)
                checkpoint()
            report = make()
            return [each.key for each in report.sections], preview(report, ppi)

        def done(result: tuple[list[str], list[bytes]]) -> None:
            self.laid_out.emit(result[0])
            self._show(result[1])

        if not (while_typing and self._sheets):
            self._show([])
            self._message.fill(label(tr("Laying out the pages…"), "muted"))
        self.runner.start(lay_out, done, lambda refusal: self._refused(refusal, make))

    def _show(self, pages: list[bytes]) -> None:
        self._message.fill()
        cut = tr(
            "The preview ends after {count} pages. An exported report has them all.",
            count=MOST_PREVIEW_PAGES,
        )
        self._ending.fill(label(cut, "muted") if len(pages) == MOST_PREVIEW_PAGES else None)
        while len(self._sheets) > len(pages):
            sheet = self._sheets.pop()
            sheet.hide()
            sheet.deleteLater()
        while len(self._sheets) < len(pages):
            self._sheets.append(sheet := _Sheet(len(self._sheets) + 1))
            self._stack.addWidget(sheet, 0, Qt.AlignmentFlag.AlignHCenter)
            sheet.show()
        for sheet, png in zip(self._sheets, pages, strict=True):
            sheet.hold(png)
        self._fit()

    def _refused(self, refusal: Refusal, make: MakeReport) -> None:
        self._show([])
        text = tr("The preview was cancelled.") if isinstance(refusal, Cancelled) else str(refusal)
        self._message.fill(
            label(text, "muted"), row(button(tr("Try again"), lambda: self.show_report(make)), STRETCH)
        )

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _fit(self) -> None:
        width = min(self.viewport().width(), _WIDEST)
        for sheet in self._sheets:
            sheet.setFixedSize(width, round(width * _A4))
        self._draw()

    def _draw(self) -> None:
        """Places are worked out here, since the layout may not have run yet."""
        top = self.verticalScrollBar().value()
        for number, sheet in enumerate(self._sheets):
            start = number * (sheet.height() + _GAP) - top
            sheet.draw(-sheet.height() - _GAP < start < self.viewport().height() + _GAP)
