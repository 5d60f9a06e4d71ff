"""A chart in the window."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QFrame, QSizePolicy, QWidget

from maut_app.charts.chart import Chart
from maut_app.charts.drawing import to_file_content, to_pixels
from maut_app.core.files import write_atomically
from maut_app.core.language import tr
from maut_app.gui.dialogs import file_to_write, write_with_retries
from maut_app.gui.style import theme
from maut_app.gui.widgets.basics import CANVAS, button, column, label, row

_SAVED_SIZE = (480, 330)


class _Canvas(QWidget):
    """Draws only when it is painted, so a hidden chart and a burst of edits cost nothing."""

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName(CANVAS)
        self.chart: Chart | None = None
        self._image, self._drawn = QImage(), object()
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def paintEvent(self, _event: QPaintEvent) -> None:
        if self.chart is None:
            return
        wanted = (self.chart, self.width(), self.height(), theme(), self.devicePixelRatioF())
        if wanted != self._drawn:
            pixels = to_pixels(*wanted)
            height, width, _ = pixels.shape
            self._image = QImage(pixels.data, width, height, QImage.Format.Format_RGBA8888).copy()
            self._image.setDevicePixelRatio(self.devicePixelRatioF())
            self._drawn = wanted
        with QPainter(self) as painter:
            painter.drawImage(0, 0, self._image)


class ChartView(QFrame):
    def __init__(
        self, chart: Chart | None = None, height: int = 220, *, framed: bool = True, note: str = ""
    ) -> None:
        """`note` says, under the chart, how to read it."""
        super().__init__()
        self._title, self._canvas = label("", "strong"), _Canvas()
        self._canvas.setMinimumSize(240, height)
        save = button(tr("Save…"), self._save, "link")
        save.setAccessibleName(tr("Save this chart"))
        heading = row(self._title, save)
        heading.setStretch(0, 1)
        content = column(heading, self._canvas, label(note, "small") if note else None, gap=0)
        if framed:
            self.setObjectName("card")
            content.setContentsMargins(16, 8, 12, 8)
        self.setLayout(content)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.addAction(tr("Save chart…"), self._save)
        copy = self.addAction(tr("Copy chart"), self._copy)
        copy.setShortcut(QKeySequence.StandardKey.Copy)
        copy.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        if chart:
            self.show_chart(chart)

    @property
    def chart(self) -> Chart | None:
        return self._canvas.chart

    def show_chart(self, chart: Chart | None) -> None:
        if (chart is None) != self.isHidden() and self.parent():
            self.setHidden(chart is None)
        self._canvas.chart = chart
        self._title.setText(chart.title if chart else "")
        self._canvas.setAccessibleName(tr("Chart: {title}", title=self._title.text()))
        self._canvas.update()

    def _content(self, file_type: str) -> bytes:
        assert self.chart, "A view without a chart is hidden."
        return to_file_content(self.chart, file_type, *_SAVED_SIZE, titled=True)

    def _save(self) -> None:
        write_with_retries(
            self,
            None,
            lambda: file_to_write(
                self, tr("Save the chart"), self._title.text(), {"png": tr("Picture"), "svg": tr("Drawing")}
            ),
            lambda path: write_atomically(
                path, self._content("svg" if path.suffix.lower() == ".svg" else "png")
            ),
        )

    def _copy(self) -> None:
        QApplication.clipboard().setImage(QImage.fromData(self._content("png")))
