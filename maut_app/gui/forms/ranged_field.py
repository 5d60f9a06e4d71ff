"""A number that may carry a low and a high value, with their shape drawn."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QPointF, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from maut_app.core.errors import Problem, StudyError
from maut_app.core.language import tr, tr_in
from maut_app.core.quantities import Quantity, Uncertain, as_written
from maut_app.core.units import Units
from maut_app.gui.forms.editors import NumberField, typeable
from maut_app.gui.style import theme
from maut_app.gui.widgets.basics import LineEdit, button, column, label, panel, row, set_role


class RangeShape(QWidget):
    """A triangle or a trapezoid: the higher, the more likely."""

    def __init__(self) -> None:
        super().__init__()
        self.points: Sequence[float] = ()
        self.setFixedHeight(26)

    def show_points(self, points: Sequence[float]) -> None:
        self.points = points
        self.update()

    def paintEvent(self, _event: QPaintEvent) -> None:
        if not self.points:
            return
        low, width = self.points[0], self.points[-1] - self.points[0]
        corners = [
            QPointF(
                2 + (self.width() - 4) * ((point - low) / width if width else 0.5),
                3 if 0 < number < len(self.points) - 1 else self.height() - 2,
            )
            for number, point in enumerate(self.points)
        ]
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(theme().accent), 1.3))
            painter.setBrush(QColor(theme().tint))
            painter.drawPolygon(corners)


class _RangeLines(QWidget):
    """The lines around a field's own, which holds the likely value, or the start of a likely span."""

    typed = Signal(object)
    """Carries the line, so that each line's typing is undone by itself."""
    span_toggled = Signal()

    def __init__(self, title: str) -> None:
        super().__init__()
        self.low, self.top, self.high = (
            LineEdit(f"{title}: {part}")
            for part in (tr_in("range", "low"), tr("likely up to"), tr_in("range", "high"))
        )
        self.shape = RangeShape()
        self._top = panel(row(label(tr("Likely up to"), "small", wrap=False), self.top, gap=6))
        self._toggle = button("", self.span_toggled.emit, "link")
        self._toggle.setAccessibleName(tr("{title}: one likely value or a span", title=title))
        ends = row(
            label(tr_in("range", "Low"), "small", wrap=False),
            self.low,
            label(tr_in("range", "High"), "small", wrap=False),
            self.high,
            gap=6,
        )
        drawn = row(self.shape, self._toggle, gap=6)
        drawn.setStretch(0, 1)
        self.setLayout(column(self._top, ends, drawn, gap=4))
        for line in (self.low, self.top, self.high):
            line.textEdited.connect(lambda _, line=line: self.typed.emit(line))

    def show_span(self, shown: bool) -> None:
        self._top.setVisible(shown)
        self._toggle.setText(tr("Peak") if shown else tr("Flat top"))
        self._toggle.setToolTip(
            tr("Give one likely value") if shown else tr("Give a span of equally likely values")
        )


class RangedField(NumberField):
    """A number whose ± button opens its range. All its numbers are in the one unit."""

    def __init__(self, title: str, help_text: str, quantity: Quantity, *, optional: bool = False) -> None:
        super().__init__(title, help_text, quantity, optional=optional)
        self._range: _RangeLines | None = None
        self._lines = [self.line]
        """Those in use, lowest first."""
        self._exact: dict[tuple[LineEdit, str, float], float] = {}
        """The stored number behind a line's text in a unit, so that the others keep their digits."""
        self._toggle, self._study_units = button("±", self._toggle_range, "link"), Units()
        self._row.addWidget(self._toggle)
        self._name_toggle()

    def _name_toggle(self) -> None:
        ranged = len(self._lines) > 1
        action = tr("Remove the range") if ranged else tr("Add a range")
        self._toggle.setText("×" if ranged else "±")
        self._toggle.setToolTip(
            action if ranged else tr("{action}: how low and how high it could be", action=action)
        )
        self._toggle.setAccessibleName(f"{action}: {self.line.accessibleName()}")

    def _number(self, line: LineEdit) -> float:
        exact = self._exact.get((line, line.text(), self._size))
        return self._from_human(line.text()) if exact is None else exact

    def _read(self, _text: str) -> Any:
        points = [self._number(line) for line in self._lines]
        if len(points) == 1:
            return points[0]
        if points != sorted(points):
            raise StudyError(
                tr("The likely value must lie between low and high. Change them, or press × to drop them.")
            )
        return as_written(Uncertain(tuple(points)))

    def _numbers(self, value: Any) -> list[float]:
        return [each.points[1] if isinstance(each, Uncertain) else each for each in super()._numbers(value)]

    def set_value(self, value: Any, units: Units) -> None:
        unchanged = units == self._study_units and bool(self._units) and self._holds(value)
        super().set_value(value, units)
        self._study_units = units
        number = None if value is None else self._quantity.read(value)
        points = number.points if isinstance(number, Uncertain) else () if number is None else (number,)
        self._use_lines(len(points))
        for line, point in zip(self._lines, points, strict=False):
            if not unchanged and line is not self.line:
                line.setText(typeable(point / self._size, 7))
                line.setCursorPosition(0)
        self._exact = {
            (line, line.text(), self._size): point for line, point in zip(self._lines, points, strict=False)
        }
        self._draw()

    def _use_lines(self, count: int) -> None:
        if count > 1 and self._range is None:
            self._range = _RangeLines(self.line.accessibleName())
            self._range.typed.connect(self._typed_in)
            self._range.span_toggled.connect(self._toggle_span)
            self._column.insertWidget(2, self._range)
        if lines := self._range:
            tops = [self.line, lines.top] if count == 4 else [self.line]
            self._lines = [lines.low, *tops, lines.high] if count > 1 else tops
            lines.show_span(count == 4)
            lines.setVisible(count > 1)
        self._name_toggle()

    def _typed(self) -> None:
        self._typed_in(self)

    def _typed_in(self, source: object) -> None:
        self._retyped = True
        self._draw()
        self.edited.emit(source)

    def _draw(self) -> None:
        if self._range:
            try:
                points = [self._number(line) for line in self._lines]
            except StudyError:
                points = []
            self._range.shape.show_points(points if points == sorted(points) else ())

    def _toggle_range(self) -> None:
        if len(self._lines) > 1:
            self._use_lines(1)
            self._typed_in(None)
            return
        try:
            around = self._quantity.around(self._quantity.check(self._number(self.line)))
        except ValueError:
            self.line.setFocus()  # A range needs a likely value first.
            return
        self.set_value(as_written(around), self._study_units)
        self.edited.emit(None)
        self._lines[0].setFocus()
        self._lines[0].selectAll()

    def _toggle_span(self) -> None:
        assert self._range, "Its button was pressed."
        self._range.top.setText(self.line.text())
        self._use_lines(4 if len(self._lines) == 3 else 3)
        self._typed_in(None)

    def show_problems(self, problems: Sequence[Problem]) -> QWidget | None:
        super().show_problems(problems)
        faulty = (
            ([line for line in self._lines if not self._is_allowed(line)] or self._lines) if problems else []
        )
        for line in (
            self.line,
            *((self._range.low, self._range.top, self._range.high) if self._range else ()),
        ):
            set_role(line, "invalid" if line in faulty else "")
        return faulty[0] if faulty else None

    def _is_allowed(self, line: LineEdit) -> bool:
        try:
            self._quantity.check(self._number(line))
        except ValueError:
            return False
        return True
