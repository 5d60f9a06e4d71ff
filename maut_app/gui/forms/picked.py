"""Editors of the fields that are picked and not typed: a choice, and a yes or no."""

from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtWidgets import QCheckBox, QWidget

from maut_app.core.errors import Problem
from maut_app.core.units import Units
from maut_app.gui.forms.editors import Editor, show_problem
from maut_app.gui.widgets.basics import STRETCH, Choice, Item, column, label, literal, row

_NOT_GIVEN = {"": "–"}


class _Picked(Editor):
    """A control among `items`, and help that gives way to an error."""

    def __init__(self, control: QWidget, help_text: str, *items: Item) -> None:
        super().__init__()
        self._control, self._help, self._note = control, help_text, label("", "small")
        self.setLayout(column(*items, self._note, STRETCH, gap=3))
        self.setFocusProxy(control)
        self.show_problems(())

    def _picked(self) -> None:
        self.edited.emit(None)

    def show_problems(self, problems: Sequence[Problem]) -> QWidget | None:
        return show_problem(self._control, self._note, self._help, problems)


class ChoiceField(_Picked):
    def __init__(
        self, title: str, help_text: str, options: Mapping[str, str], default: str | None, *, optional: bool
    ) -> None:
        """`default` shows for a value that is absent or not on offer."""
        self._choice = Choice(title, (_NOT_GIVEN if optional and default is None else {}) | dict(options))
        super().__init__(self._choice, help_text, label(title), self._choice)
        self._default = default
        self._choice.setMinimumWidth(60)
        self._choice.activated.connect(self._picked)

    def value(self) -> Any:
        return self._choice.currentData() or None

    def set_value(self, value: str | None, _units: Units) -> None:
        self._choice.choose(value if value and self._choice.findData(value) >= 0 else self._default or "")


class TickField(_Picked):
    wide = True
    """A tick's label cannot wrap."""

    def __init__(self, title: str, help_text: str) -> None:
        self._box = QCheckBox(literal(title))
        super().__init__(self._box, help_text, row(self._box, STRETCH))
        self._box.clicked.connect(self._picked)

    def value(self) -> bool:
        return self._box.isChecked()

    def set_value(self, value: bool | None, _units: Units) -> None:
        self._box.setChecked(bool(value))
