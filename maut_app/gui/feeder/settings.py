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

SPECS = {spec.name: spec for spec in fields_of(FeederModel)}
_CHOICES = {
    "method": (
        "What a task changes",
        "The failure rate is solved exactly. Age is rated by fuzzy rules.",
        {
            "failure_rate": "The failure rate",
            "age_restoration": "Age, by years",
            "age_multiplier": "Age, by a share",
        },
    ),
    "index": (
        "Weigh cost against",
        "The fuzzy methods use their own score.",
        {"saifi": "Interruptions (SAIFI)", "saidi": "Hours off (SAIDI)", "ens_kwh": "Energy not supplied"},
    ),
    "counting": (
        "A failure interrupts",
        "Counting by section understates.",
        {"supply": "All who lose supply", "section": "Its own section only"},
    ),
    "weighting": (
        "Average over",
        "What each load counts for.",
        {"customers": "Customers", "load": "Load in kW"},
    ),
}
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
        if spec.name in _CHOICES:
            return _Picked(*_CHOICES[spec.name])
        return _Count(spec) if spec.scalar is int else editor_for(spec)

    return {name: make(SPECS[name]) for name in _ORDER}
