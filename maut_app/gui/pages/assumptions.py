"""The two forms of the Robustness step: the inputs' ranges, and the scenarios."""

from abc import abstractmethod
from collections.abc import Callable
from itertools import groupby
from typing import Any

from maut_app.core.errors import Problem, StudyError
from maut_app.core.inputs import (
    MOST_LISTED,
    Input,
    has_unlisted_inputs,
    offered_inputs,
    with_inputs,
    with_rough_ranges,
    without_ranges,
)
from maut_app.core.language import tr
from maut_app.core.numbers import percent
from maut_app.core.quantities import ROUGHLY, as_written
from maut_app.core.schema import Value
from maut_app.gui.dialogs import ask
from maut_app.gui.document import Document
from maut_app.gui.forms.binding import Binding
from maut_app.gui.forms.editors import Editor, inside
from maut_app.gui.forms.groups import Group, grid
from maut_app.gui.forms.ranged_field import RangedField
from maut_app.gui.forms.scenarios import ScenarioListEditor
from maut_app.gui.widgets.basics import Item, Slot, card, column, label
from maut_app.study.schema import Study

TRY_RANGES = tr("Try ±{share} on every input", share=percent(ROUGHLY))
_UNLISTED = tr(
    "Only the first {most} figures are offered here, and those with a range. To add another, give "
    "it a range under Problem.",
    most=MOST_LISTED,
)


class _InputsForm(Slot):
    """Its fields follow the model's inputs, and are rebuilt only when those are others."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self._binding: Binding | None = None
        self._built_for: object = None

    @abstractmethod
    def _describes(self, each: Input) -> object:
        """What the form shows of an input, beyond what its binding keeps up to date."""

    @abstractmethod
    def _build(self, inputs: list[Input]) -> Binding | None: ...

    def _named(self, study: Study) -> list[str]:
        """The keys of inputs that must be offered, however many the model has."""
        return []

    def _note(self) -> Item:
        return label(_UNLISTED, "note") if has_unlisted_inputs(self.document.study.model) else None

    def refresh(self) -> None:
        study = self.document.study
        inputs = offered_inputs(study.model, self._named(study))
        if (wanted := [self._describes(each) for each in inputs]) != self._built_for:
            if self._binding:
                self._binding.release()
            self._built_for, self._binding = wanted, self._build(inputs)
        if self._binding:
            self._binding.refresh()


class RangesForm(_InputsForm):
    def try_rough_ranges(self) -> None:
        try:
            self._change(with_rough_ranges, tr("the ranges"))
        except StudyError as error:
            ask(self, tr("There are too many figures to give each a range."), str(error))

    def remove_ranges(self) -> None:
        self._change(without_ranges, tr("removing the ranges"))

    def _change(self, change: Callable[[Value], Value], name: str) -> None:
        if self._binding:
            self._binding.drop_draft()  # Or mending it would write the old ranges back.
        study = self.document.study
        if (model := change(study.model)) is not study.model:
            self.document.edit(study.edit(model=model), name)

    def _describes(self, each: Input) -> object:
        return each.key, each.label, each.unit

    def _build(self, inputs: list[Input]) -> Binding | None:
        if not inputs:
            self.fill()
            return None
        fields: dict[str, Editor] = {
            each.key: RangedField(each.label, each.unit, each.quantity) for each in inputs
        }
        cards = []
        for alternative, own in groupby(inputs, key=lambda each: each.alternative):
            editors = [fields[each.key] for each in own]
            cells = grid(editors, columns=4 if alternative and len(editors) > 3 else 3)
            cells.setSpacing(22)
            cards.append(card(cells, margin=16))
        group = Group(fields, column(self._note(), *cards))
        self.fill(group)
        return Binding(group, self.document, tr("the change to the inputs"), _read_inputs, _write_inputs)


def _read_inputs(study: Study) -> dict[str, Any]:
    return {each.key: as_written(each.value) for each in offered_inputs(study.model)}


def _write_inputs(study: Study, values: dict[str, Any]) -> Study:
    keys = {each.place: each.key for each in offered_inputs(study.model)}
    before = _read_inputs(study)
    changed = {place: values[key] for place, key in keys.items() if values[key] != before[key]}
    try:
        return study.edit(model=with_inputs(study.model, changed)) if changed else study
    except StudyError as error:
        # A problem's place starts at the block that was refused, so it is shown at a changed field.
        problems = []
        for each in error.problems:
            place = max(changed, key=lambda place: place[-len(each.place) :] == each.place)
            problems.append(Problem((keys[place],), each.message))
        raise StudyError(problems) from None


class ScenariosForm(_InputsForm):
    def _named(self, study: Study) -> list[str]:
        return [each.input for scenario in study.scenarios or () for each in scenario.changes]

    def _describes(self, each: Input) -> object:
        return each.key, each.label, each.unit, float(each.value), self.document.study.units

    def _build(self, inputs: list[Input]) -> Binding:
        editor = ScenarioListEditor(inputs)
        self.fill(self._note(), editor)
        return Binding(
            editor, self.document, tr("the change to the scenarios"), _read_scenarios, _write_scenarios
        )


def _read_scenarios(study: Study) -> list[dict[str, Any]]:
    return [scenario.plain() for scenario in study.scenarios or ()]


def _write_scenarios(study: Study, values: list[dict[str, Any]]) -> Study:
    try:
        return study.edit(scenarios=values or None)
    except StudyError as error:
        raise StudyError(inside(error.problems, "scenarios")) from None
