"""The rail of steps."""

from functools import partial

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QFrame, QWidget

from maut_app.core.language import tr
from maut_app.gui.steps import STATE_WORDS, State, Step
from maut_app.gui.style import font, theme
from maut_app.gui.widgets.basics import STRETCH, Button, column

_ALERTS = ("out_of_date", "faulty")
_CENTRE = Qt.AlignmentFlag.AlignCenter
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


class StepButton(Button):
    """Its state shows in shape and in words as well as in colour."""

    def __init__(self, step: Step) -> None:
        super().__init__(step)
        self.step = step
        self.state: State = "open"
        self.current = False
        self.setFixedHeight(44)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def show_state(self, state: State, current: bool) -> None:
        if (state, current) != (self.state, self.current) or not self.accessibleDescription():
            self.state, self.current = state, current
            self.setAccessibleDescription(
                tr("Step {number}, {state}", number=self.step.number + 1, state=STATE_WORDS[state])
            )
            self.update()

    def paintEvent(self, _event: QPaintEvent) -> None:
        colours, area = theme(), QRectF(self.rect()).adjusted(1, 1, -1, -1)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(colours.accent), 2) if self.hasFocus() else QPen(Qt.PenStyle.NoPen))
            painter.setBrush(
                QColor(
                    colours.tint
                    if self.current
                    else colours.background
                    if self.underMouse()
                    else colours.surface
                )
            )
            painter.drawRoundedRect(area, 8, 8)
            self._paint_badge(painter, QRectF(11, area.center().y() - 11, 22, 22))
            text = area.adjusted(42, 0, 0, 0)
            if self.state in (*_ALERTS, "not_needed", "assumed"):
                painter.setFont(font(12))
                painter.setPen(QColor(colours.caution if self.state in _ALERTS else colours.muted))
                painter.drawText(text.translated(0, 9), _LEFT, STATE_WORDS[self.state])
                text.translate(0, -7)
            painter.setFont(font(14, bold=self.current))
            painter.setPen(QColor(colours.muted if self.state in ("waiting", "not_needed") else colours.ink))
            painter.drawText(text, _LEFT, self.text())

    def _paint_badge(self, painter: QPainter, circle: QRectF) -> None:
        colours = theme()
        colour = QColor(
            {"done": colours.good, "open": colours.accent, **dict.fromkeys(_ALERTS, colours.caution)}.get(
                self.state, colours.muted
            )
        )
        filled = self.state in ("done", *_ALERTS) or self.current
        painter.setPen(QPen(colour, 1.2))
        painter.setBrush(colour if filled else Qt.BrushStyle.NoBrush)
        painter.drawEllipse(circle)
        painter.setPen(QPen(QColor(colours.surface) if filled else colour, 2, c=Qt.PenCapStyle.RoundCap))
        if self.state == "done":
            painter.drawPolyline(
                [circle.center() + QPointF(*offset) for offset in ((-4.5, 0.5), (-1.5, 3.5), (4.5, -3.5))]
            )
        else:
            painter.setFont(font(12, bold=True))
            painter.drawText(circle, _CENTRE, "!" if self.state in _ALERTS else str(self.step.number + 1))


class Rail(QFrame):
    chosen = Signal(str)

    def __init__(self, footer: QWidget) -> None:
        super().__init__()
        self.setObjectName("rail")
        self.setFixedWidth(216)
        self.buttons = {step: StepButton(step) for step in Step}
        for step, each in self.buttons.items():
            each.clicked.connect(partial(self._choose, step))
        self.setLayout(column(6, *self.buttons.values(), STRETCH, footer, gap=2, margin=10))

    def _choose(self, step: Step) -> None:
        self.chosen.emit(step)

    def show_states(self, states: dict[Step, State], current: Step) -> None:
        for step, each in self.buttons.items():
            each.show_state(states[step], step == current)
