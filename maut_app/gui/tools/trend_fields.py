"""Controls that each set one field of a failure log's request."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import reduce
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from maut_app.core.errors import StudyError, shorten
from maut_app.core.numbers import exact, parse_number
from maut_app.evidence.trend.analysis import Request
from maut_app.gui.widgets.basics import Choice, LineEdit, column, label, literal, panel, set_role, show_text


def _replaced(value: Any, path: list[str], new: object) -> Any:
    name, *rest = path
    return replace(value, **{name: _replaced(getattr(value, name), rest, new) if rest else new})


def titled(title: str, *controls: QWidget) -> QWidget:
    return panel(column(label(title, "small"), *controls, gap=3))


def drop_down(name: str, options: Mapping[Any, str], chosen: object, take: Callable[[Any], object]) -> Choice:
    choice, keys = (
        Choice(name, {str(at): shorten(text) for at, text in enumerate(options.values())}),
        [*options],
    )
    choice.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    choice.setMinimumContentsLength(6)
    choice.setCurrentIndex(keys.index(chosen) if chosen in keys else 0)
    choice.activated.connect(lambda at: take(keys[at]))
    return choice


def chooser(title: str, options: Mapping[Any, str], chosen: object, take: Callable[[Any], object]) -> QWidget:
    return titled(title, drop_down(title, options, chosen, take))


def tick(text: str, is_ticked: bool, take: Callable[[bool], object]) -> QCheckBox:
    box = QCheckBox(literal(text))
    box.setChecked(is_ticked)
    box.toggled.connect(take)
    return box


class Fields(QObject):
    """Holds the request. A path such as "observation.end" names one of its fields."""

    changed = Signal()

    def __init__(self, parent: QObject, request: Request) -> None:
        super().__init__(parent)
        self.request = request

    def get(self, path: str) -> Any:
        return reduce(getattr, path.split("."), self.request)

    def set(self, path: str, value: object) -> None:
        self.request = _replaced(self.request, path.split("."), value)
        self.changed.emit()

    def choice(self, title: str, path: str, options: Mapping[Any, str]) -> QWidget:
        return chooser(title, options, self.get(path), lambda key: self.set(path, key))

    def tick(self, title: str, path: str) -> QWidget:
        return tick(title, self.get(path), lambda is_ticked: self.set(path, is_ticked))

    def text(self, title: str, path: str, hint: str) -> QWidget:
        return self._typed(title, self.get(path), hint, lambda text: self.set(path, text))

    def number(self, title: str, path: str, hint: str = "", empty: float | None = None) -> QWidget:
        def take(text: str) -> None:
            self.set(path, parse_number(text) if text.strip() else empty)

        return self._typed(title, exact(self.get(path), group=False) if self.get(path) else "", hint, take)

    def _typed(self, title: str, text: str, hint: str, take: Callable[[str], object]) -> QWidget:
        edit, problem = LineEdit(title), label("", "error")
        edit.setText(text)
        edit.setPlaceholderText(hint)
        problem.hide()

        def edited(typed: str) -> None:
            try:
                take(typed)
                show_text(problem, "")
            except StudyError as error:
                show_text(problem, str(error))
            set_role(edit, "invalid" if problem.text() else "")

        edit.textEdited.connect(edited)
        return titled(title, edit, problem)
