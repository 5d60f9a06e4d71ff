"""A slider for a share of a whole, with a stretch of its track marked."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen, QWheelEvent
from PySide6.QtWidgets import QSlider

from maut_app.gui.style import theme

STEPS = 100
_KNOB = 8.0
_INSET = _KNOB + 3


class ShareSlider(QSlider):
    """A press anywhere takes hold of the knob. Scrolling past does not move it."""

    def __init__(self, name: str) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.setAccessibleName(name)
        self.setRange(0, STEPS)
        self.setMinimumSize(140, 24)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self._share = 0.0
        self._marked: tuple[float, float] | None = None

    def show_share(self, share: float, marked: tuple[float, float] | None) -> None:
        """Without a signal. The knob shows the share exactly, even between two steps."""
        self._share, self._marked = share, marked
        self.blockSignals(True)
        self.setValue(round(STEPS * share))
        self.blockSignals(False)
        self.update()

    def place_of(self, share: float) -> QPointF:
        return QPointF(_INSET + share * (self.width() - 2 * _INSET), self.height() / 2)

    def paintEvent(self, _event: QPaintEvent) -> None:
        colours = theme()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            for span, colour, half in (((0, 1), colours.border, 2), (self._marked, colours.good, 4)):
                if span:
                    corner = QPointF(1, half)
                    track = QRectF(self.place_of(span[0]) - corner, self.place_of(span[1]) + corner)
                    painter.setBrush(QColor(colour))
                    painter.drawRoundedRect(track, 2, 2)
            painter.setPen(QPen(QColor(colours.accent if self.isEnabled() else colours.border), 2.5))
            painter.setBrush(QColor(colours.accent if self.hasFocus() else colours.surface))
            painter.drawEllipse(self.place_of(self._share), _KNOB, _KNOB)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.setSliderDown(True)
            if abs(event.position().x() - self.place_of(self._share).x()) > _KNOB:
                self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.isSliderDown():
            self.setValue(round(STEPS * (event.position().x() - _INSET) / (self.width() - 2 * _INSET)))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.setSliderDown(False)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()
