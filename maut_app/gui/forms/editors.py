"""Editors of single fields. Each gives and takes a value as it stands in the study file."""

import re
from abc import abstractmethod
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLabel, QWidget

from maut_app.core.errors import Place, Problem, StudyError
from maut_app.core.language import tr
from maut_app.core.numbers import parse_number, significant
from maut_app.core.quantities import LARGEST, Quantity, Whole
from maut_app.core.units import HumanUnit, Units
from maut_app.gui.widgets.basics import STRETCH, Choice, LineEdit, column, label, row, set_role, show_text


class Editor(QWidget):
    edited = Signal(object)
    """Carries the innermost editor that the user touched, or None for a change of structure."""

    wide = False
    """It takes a whole row of a form."""

    def attach(self, action: QWidget) -> None:
        """Show something that can be done to this field."""
        layout = self.layout()
        assert layout, "An editor is laid out when it is made."
        layout.addWidget(action)

    @abstractmethod
    def value(self) -> Any:
        """None leaves the field out. What cannot be read raises `StudyError`, placed inside the editor."""

    @abstractmethod
    def set_value(self, value: Any, units: Units) -> None: ...

    @abstractmethod
    def show_problems(self, problems: Sequence[Problem]) -> QWidget | None:
        """Mark these, and only these. Gives the first control at fault."""


def inside(problems: Sequence[Problem], key: str | int) -> list[Problem]:
    return [Problem(each.place[1:], each.message) for each in problems if each.place[:1] == (key,)]


def under(place: Place, error: StudyError) -> list[Problem]:
    return [Problem(place + each.place, each.message) for each in error.problems]


def show_problem(
    control: QWidget, note: QLabel, help_text: str, problems: Sequence[Problem]
) -> QWidget | None:
    """The first problem takes the place of the help. Gives the control, if it is at fault."""
    # The messages name fields of the file in brackets, which mean nothing here.
    message = re.sub(r" \([a-z_]+\)", "", problems[0].message) if problems else help_text
    show_text(note, message)
    set_role(note, "error" if problems else "small")
    control.setAccessibleDescription(message)
    return control if problems else None


class LineField(Editor):
    """A label, a line to type in, and help that gives way to an error."""

    def __init__(self, title: str, help_text: str = "", *beside: QWidget) -> None:
        super().__init__()
        self.line, self._help, self._note = LineEdit(title), help_text, label(help_text, "small")
        self._title = label(title)
        self.line.setAccessibleDescription(help_text)
        self.line.textEdited.connect(self._typed)
        self._row = row(self.line, *beside, gap=6)
        self._column = column(self._title, self._row, self._note, STRETCH, gap=3)
        self.setLayout(self._column)
        self._note.setHidden(not help_text)
        self.setFocusProxy(self.line)

    def attach(self, action: QWidget) -> None:
        self._column.insertWidget(self._column.count() - 1, action)

    def retitle(self, title: str) -> None:
        self._title.setText(title)
        self.line.setAccessibleName(title)

    def _typed(self) -> None:
        self.edited.emit(self)

    def _show(self, text: str) -> None:
        if text != self.line.text():
            self.line.setText(text)
            self.line.setCursorPosition(0)

    def show_problems(self, problems: Sequence[Problem]) -> QWidget | None:
        set_role(self.line, "invalid" if problems else "")
        return show_problem(self.line, self._note, self._help, problems)


class TextField(LineField):
    def __init__(self, title: str, help_text: str = "", *, optional: bool = False) -> None:
        super().__init__(title, help_text)
        self._optional = optional

    def value(self) -> str | None:
        return self.line.text() if self.line.text().strip() or not self._optional else None

    def set_value(self, value: str | None, _units: Units) -> None:
        self._show(value or "")


class NumberField(LineField):
    """A number in a unit of the user's choice. The stored value keeps every digit until it is retyped."""

    def __init__(
        self,
        title: str,
        help_text: str,
        quantity: Quantity,
        *,
        optional: bool = False,
        unit: HumanUnit | None = None,
    ) -> None:
        self._unit_choice, self._unit_label = (
            Choice(tr("{title}: unit", title=title)),
            label("", "muted", wrap=False),
        )
        super().__init__(title, help_text, self._unit_choice, self._unit_label)
        self._quantity, self._optional, self._fixed_unit = quantity, optional, unit
        self._units: list[HumanUnit] = []
        self._stored: Any = None
        self._retyped = False
        self._unit_choice.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToContents)
        self._unit_choice.activated.connect(self._typed)

    def _typed(self) -> None:
        self._retyped = True
        super()._typed()

    @property
    def _size(self) -> float:
        return self._units[self._unit_choice.currentIndex()].size

    def _read(self, text: str) -> Any:
        return self._from_human(text)

    def _from_human(self, text: str) -> float:
        # 35% is then 0.35, and not 0.35000000000000003.
        return float(f"{parse_number(text) * self._size:.15g}")

    def _numbers(self, value: Any) -> list[float]:
        return [] if value is None else [self._quantity.read(value)]

    def value(self) -> Any:
        if not self._retyped:
            return self._stored
        return None if self._optional and not self.line.text().strip() else self._read(self.line.text())

    def set_value(self, value: Any, units: Units) -> None:
        dimension, numbers = self._quantity.dimension, self._numbers(value)
        choices = [self._fixed_unit] if self._fixed_unit else units.choices(dimension)
        unchanged = choices == self._units and self._holds(value)
        if choices != self._units:
            self._units = choices
            self._unit_choice.offer({each.label: each.label for each in choices})
            self._unit_choice.setHidden(len(choices) == 1)
            show_text(self._unit_label, choices[0].label if len(choices) == 1 else "")
        if not unchanged:
            unit = self._fixed_unit or units.best_unit(numbers[0] if numbers else 0.0, dimension)
            self._unit_choice.choose(unit.label)
            digits = 4 if self._fixed_unit else 7
            self._show("; ".join(typeable(number / unit.size, digits) for number in numbers))
        self._stored, self._retyped = value, False

    def follow_unit_of(self, neighbours: Sequence[Editor]) -> None:
        """An empty field offers the unit of the first neighbour that is filled in."""
        filled = [each for each in neighbours if isinstance(each, NumberField) and each.line.text()]
        if filled and not self.line.text():
            self._unit_choice.choose(filled[0]._unit_choice.currentData())

    def _holds(self, value: Any) -> bool:
        try:
            return bool(self.value() == value)
        except StudyError:
            return False


class CountField(NumberField):
    """For a plain int, whose limits are the schema's to check."""

    def __init__(self, title: str, help_text: str, *, optional: bool = False) -> None:
        super().__init__(title, help_text, Whole(least=-LARGEST), optional=optional)

    def _read(self, text: str) -> float:
        number = self._from_human(text)
        return int(number) if number.is_integer() else number


class NumberListField(NumberField):
    def _read(self, text: str) -> list[float]:
        return [self._from_human(part) for part in re.split(r"[;\s]+|,\s+", text.strip(" ;,")) if part]

    def _numbers(self, value: Any) -> list[float]:
        return list(value or ())


def typeable(number: float, digits: int) -> str:
    return significant(number, digits, group=False)
