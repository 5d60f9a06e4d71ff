"""The feeder's inputs that are not tables."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtWidgets import QWidget

from maut_app.core.errors import Problem
from maut_app.core.fields import FieldSpec, fields_of
from maut_app.core.quantities import Quantity
from maut_app.core.units import Units
from maut_app.evidence.rows import whole_if_due
from maut_app.gui.forms.blocks import editor_for
from maut_app.gui.forms.editors import Editor, NumberField
from maut_app.gui.widgets.basics import STRETCH, Choice, column, label, set_role
from maut_app.models.feeder.model import FeederModel
from maut_app.narrative.feeder.inputs import CHOICES

SPECS = {spec.name: spec for spec in fields_of(FeederModel)}
_ORDER = (
    "horizon_months",
    "crew_hours_per_month",
    "task_points_limit",
    "source_node",
    "switching_hours",
    "search_minutes",
    "method",
    "index",
    "counting",
    "weighting",
    "seed",
)


class _Picked(Editor):
    def __init__(self, title: str, help_text: str, options: dict[str, str]) -> None:
        super().__init__()
        self._choice, self._help, self._note = Choice(title, options), help_text, label(help_text, "small")
        self._choice.setMinimumWidth(60)
        self._choice.activated.connect(lambda _: self.edited.emit(None))
        self.setLayout(column(label(title), self._choice, self._note, STRETCH, gap=3))

    def value(self) -> Any:
        return self._choice.currentData()

    def set_value(self, value: str | None, _units: Units) -> None:
        self._choice.setCurrentIndex(max(self._choice.findData(value), 0))

    def show_problems(self, problems: Sequence[Problem]) -> QWidget | None:
        self._note.setText(problems[0].message if problems else self._help)
        set_role(self._note, "error" if problems else "small")
        return self._choice if problems else None


class _Count(NumberField):
    def __init__(self, spec: FieldSpec) -> None:
        super().__init__(spec.label, spec.help, Quantity(may_be_uncertain=False), optional=not spec.required)
        self._spec = spec

    def _read(self, text: str) -> float:
        return whole_if_due(super()._read(text), self._spec)


def setting_editors() -> dict[str, Editor]:
    def make(spec: FieldSpec) -> Editor:
        if spec.name in CHOICES:
            return _Picked(*CHOICES[spec.name])
        return _Count(spec) if spec.scalar is int else editor_for(spec)

    return {name: make(SPECS[name]) for name in _ORDER}
