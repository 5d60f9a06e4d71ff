"""Several editors as one: laid out, read and marked together."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtWidgets import QGridLayout, QLayout, QWidget

from maut_app.core.errors import Problem, StudyError
from maut_app.core.units import Units
from maut_app.gui.forms.editors import (
    Editor,
    inside,
    under,
)


def grid(editors: Sequence[Editor], columns: int = 2) -> QGridLayout:
    """Even columns, with wide editors across them all."""
    layout = QGridLayout()
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setHorizontalSpacing(16)
    layout.setVerticalSpacing(10)
    cell = 0
    for editor in editors:
        span = columns if editor.wide else 1
        cell += -cell % span
        layout.addWidget(editor, *divmod(cell, columns), 1, span)
        cell += span
    for side in range(columns):
        layout.setColumnStretch(side, 1)
    return layout


def gather(editors: dict[Any, Editor]) -> dict[Any, Any]:
    """Every editor's value, or one error with all their problems."""
    values, problems = {}, []
    for key, editor in editors.items():
        try:
            values[key] = editor.value()
        except StudyError as error:
            problems += under((key,), error)
    if problems:
        raise StudyError(problems)
    return values


def scatter(editors: dict[Any, Editor], problems: Sequence[Problem]) -> QWidget | None:
    faulty = [editor.show_problems(inside(problems, key)) for key, editor in editors.items()]
    return next(filter(None, faulty), None)


class Group(Editor):
    """Editors under keys of the page's choosing, laid out by the page."""

    def __init__(self, editors: dict[str, Editor], layout: QLayout) -> None:
        super().__init__()
        self.editors = editors
        self.setLayout(layout)
        for editor in editors.values():
            editor.edited.connect(self.edited)

    def value(self) -> dict[str, Any]:
        return gather(self.editors)

    def set_value(self, value: dict[str, Any], units: Units) -> None:
        for key, editor in self.editors.items():
            editor.set_value(value.get(key), units)

    def show_problems(self, problems: Sequence[Problem]) -> QWidget | None:
        """A problem of the whole group is shown at its first editor."""
        first = next(iter(self.editors))
        placed = [
            each if each.place[:1] and each.place[0] in self.editors else Problem((first,), each.message)
            for each in problems
        ]
        return scatter(self.editors, placed)
