"""One side of a choice, drawn: the chances as a pie, and each amount on its scale from best to worst."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy

from maut_app.core.attributes import Attribute, Range
from maut_app.core.language import tr
from maut_app.core.numbers import percent
from maut_app.gui.style import font, theme
from maut_app.gui.widgets.basics import Button
from maut_app.narrative.interview.questions import lottery_in_words
from maut_app.utility.lotteries import Lottery, Outcome

Align = Qt.AlignmentFlag
_LEFT, _RIGHT = Align.AlignLeft | Align.AlignVCenter, Align.AlignRight | Align.AlignVCenter

_MOST_ON_SCALES = 2
_SMALLEST = 11
_WIDTH = 520.0
"""The card is laid out at this width, and scaled to the room that it has."""
_PADDING, _PIE, _LINE, _SCALE, _HEADER = 24.0, 96.0, 30.0, 42.0, 52.0


class LotteryCard(Button):
    def __init__(self, letter: str) -> None:
        super().__init__()
        self._letter = letter
        self.lottery: Lottery = ()
        self._attributes: Sequence[Attribute] = ()
        self._ranges: Mapping[str, Range] = {}
        self.setMinimumSize(220, 200)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)

    def show_lottery(
        self, lottery: Lottery, attributes: Sequence[Attribute], ranges: Mapping[str, Range]
    ) -> None:
        self.lottery, self._attributes, self._ranges = lottery, attributes, ranges
        self.setAccessibleName(f"{self._letter}: {lottery_in_words(lottery, attributes)}")
        self.update()

    def paintEvent(self, _event: QPaintEvent) -> None:
        colours, count = theme(), len(self._attributes)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            hovered = self.underMouse() and self.isEnabled()
            painter.setPen(QPen(QColor(colours.accent if hovered else colours.border), 2 if hovered else 1))
            painter.setBrush(QColor(colours.tint if self.isDown() else colours.surface))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(1, 1, -1, -1), 12, 12)
            if not self.lottery:
                return
            if count > _MOST_ON_SCALES:
                self._paint_columns(painter)
                return
            # Both sides are sized for two outcomes, so that their type matches.
            needed = _HEADER + max(2 * count * _LINE + 30, _PIE + 20) + count * _SCALE + 16
            zoom = min(self.width() / _WIDTH, self.height() / needed)
            painter.scale(zoom, zoom)
            width, height = self.width() / zoom, self.height() / zoom
            self._paint_header(painter, width)
            self._paint_outcomes(
                painter,
                QRectF(_PADDING, _HEADER, width - 2 * _PADDING, height - _HEADER - count * _SCALE - 16),
            )
            for number, attribute in enumerate(self._attributes):
                top = height - 14 - (count - number) * _SCALE
                self._paint_scale(painter, attribute, QRectF(_PADDING, top, width - 2 * _PADDING, _SCALE))

    def _paint_columns(self, painter: QPainter) -> None:
        """Many attributes: one line each, and a column for each outcome under its chance."""
        zoom = min(self.width() / _WIDTH, self.height() / (_HEADER + 70 + len(self._attributes) * _LINE))
        painter.scale(zoom, zoom)
        width, height = self.width() / zoom, self.height() / zoom
        self._paint_header(painter, width)
        line = min((height - _HEADER - 66) / len(self._attributes), 1.5 * _LINE)
        share = 0.27 * (width - 2 * _PADDING)
        names = width - 2 * _PADDING - 2 * share
        for number, outcome in enumerate(self.lottery):
            head = QRectF(_PADDING + names + number * share, _HEADER + 4, share, 40)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(theme().border))
            painter.drawEllipse(pie := QRectF(head.left(), head.top(), 40, 40))
            painter.setBrush(self._colour(number))
            painter.drawPie(pie, 90 * 16, -round(outcome.probability * 360 * 16))
            _text(
                painter,
                head.adjusted(48, 0, 0, 0),
                percent(outcome.probability),
                22,
                self._colour(number).name(),
                bold=True,
            )
            for place, attribute in enumerate(self._attributes):
                cell = QRectF(head.left(), head.bottom() + 10 + place * line, share - 8, line)
                _fitted(
                    painter,
                    cell,
                    attribute.number(outcome.consequences[attribute.name], trim=True),
                    17,
                    theme().ink,
                    bold=True,
                )
                if number == 0:
                    _fitted(
                        painter,
                        QRectF(_PADDING, cell.top(), names - 8, line),
                        attribute.heading,
                        14,
                        theme().muted,
                    )

    def _colour(self, number: int) -> QColor:
        return QColor(theme().muted if len(self.lottery) == 1 else theme().series[number])

    def _paint_header(self, painter: QPainter, width: float) -> None:
        badge = QRectF(_PADDING, 16, 30, 30)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(theme().tint))
        painter.drawRoundedRect(badge, 7, 7)
        _text(painter, badge, self._letter, 16, theme().accent, bold=True, align=Align.AlignCenter)
        kind = tr("For certain") if len(self.lottery) == 1 else tr("A gamble")
        _text(painter, QRectF(badge.right() + 12, 16, width, 30), kind, 16, theme().ink, bold=True)

    def _paint_outcomes(self, painter: QPainter, area: QRectF) -> None:
        pie = QRectF(area.left(), area.center().y() - _PIE / 2, _PIE, _PIE)
        start, block = 90 * 16, len(self._attributes) * _LINE + 14
        top = area.center().y() - len(self.lottery) * block / 2 + 7
        for number, outcome in enumerate(self.lottery):
            sweep = -round(outcome.probability * 360 * 16)
            painter.setPen(QPen(QColor(theme().surface), 2))
            painter.setBrush(self._colour(number))
            if outcome.probability == 1:
                painter.drawEllipse(pie)
            else:
                painter.drawPie(pie, start, sweep)
            start += sweep
            line = QRectF(pie.right() + 18, top + number * block, area.right() - pie.right() - 18, _LINE)
            chance = QRectF(line.left(), line.top(), 72, block - 14)
            _text(painter, chance, percent(outcome.probability), 22, self._colour(number).name(), bold=True)
            self._paint_amounts(painter, outcome, line.adjusted(78, 0, 0, 0))

    def _paint_amounts(self, painter: QPainter, outcome: Outcome, line: QRectF) -> None:
        for attribute in self._attributes:
            amount = attribute.amount(outcome.consequences[attribute.name])
            note = f"{attribute.noun} {attribute.period}".strip()
            # The note gives way first: an amount in smaller type than its rival would seem to count for less.
            room = line.width() - min(_width(note, _SMALLEST), line.width() / 2) - 8
            size = min(int(22 * room / _width(amount, 22, bold=True)), 22)
            _text(painter, line, amount, size, theme().ink, bold=True)
            _fitted(
                painter, line.adjusted(_width(amount, size, bold=True) + 8, 5, 4, 0), note, 14, theme().muted
            )
            line = line.translated(0, _LINE)

    def _paint_scale(self, painter: QPainter, attribute: Attribute, area: QRectF) -> None:
        span, y = self._ranges[attribute.name], area.top() + 10
        left, right = area.left() + 7, area.right() - 7
        painter.setPen(QPen(QColor(theme().border), 4, c=Qt.PenCapStyle.RoundCap))
        painter.drawLine(QPointF(left, y), QPointF(right, y))
        for number, outcome in enumerate(self.lottery):
            position = min(max(span.position(outcome.consequences[attribute.name]), 0), 1)
            painter.setPen(QPen(QColor(theme().surface), 2))
            painter.setBrush(self._colour(number))
            painter.drawEllipse(QPointF(right - position * (right - left), y), 8, 8)
        below = QRectF(area.left(), y + 9, area.width(), 18)
        worst = tr("worst: {amount}", amount=attribute.amount(span.worst))
        _text(painter, below, worst, 12, theme().muted, align=_RIGHT)
        below.setWidth(below.width() - _width(worst, 12) - 12)
        best = tr("best {attribute}: {amount}", attribute=attribute.noun, amount=attribute.amount(span.best))
        _fitted(painter, below, best, 12, theme().muted)


def _width(text: str, size: int, *, bold: bool = False) -> float:
    return max(QFontMetricsF(font(max(size, 1), bold=bold)).horizontalAdvance(text), 1.0)


def _fitted(
    painter: QPainter, area: QRectF, text: str, size: int, colour: str, *, bold: bool = False
) -> None:
    """Smaller if it is too wide, and cut short only when that is not enough."""
    size = max(min(size, int(size * area.width() / _width(text, size, bold=bold))), _SMALLEST)
    # A text ends with its amount or its unit, which must stay.
    text = QFontMetricsF(font(size, bold=bold)).elidedText(text, Qt.TextElideMode.ElideMiddle, area.width())
    _text(painter, area, text, size, colour, bold=bold)


def _text(
    painter: QPainter,
    area: QRectF,
    text: str,
    size: int,
    colour: str,
    *,
    bold: bool = False,
    align: Align = _LEFT,
) -> None:
    painter.setFont(font(max(size, 6), bold=bold))
    painter.setPen(QColor(colour))
    painter.drawText(area, align, text)
