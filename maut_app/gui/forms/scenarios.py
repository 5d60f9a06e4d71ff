"""Editors of the named scenarios."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from maut_app.core.errors import Problem, StudyError
from maut_app.core.inputs import Input
from maut_app.core.language import tr
from maut_app.core.quantities import Quantity
from maut_app.core.units import Units
from maut_app.gui.forms.editors import Editor, NumberField, TextField, under
from maut_app.gui.forms.groups import gather
from maut_app.gui.widgets.basics import (
    STRETCH,
    Choice,
    Item,
    Slot,
    button,
    card,
    column,
    label,
    panel,
    row,
    show_text,
)

_ANY_NUMBER = Quantity(least=-1e100, most=1e100, may_be_uncertain=False)


class ChangeEditor(Editor):
    """Which input, and its value in the scenario."""

    def __init__(self, inputs: Mapping[str, Input], remove: Item) -> None:
        super().__init__()
        self._inputs, self._choice, self._slot = inputs, Choice(tr("Input")), Slot()
        self._choice.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self._choice.activated.connect(self._change_input)
        self._field: NumberField | None = None
        self._key: str | None = None
        self._units = Units()
        line = row(panel(column(label(tr("Input")), self._choice, STRETCH, gap=3)), self._slot, even=True)
        whole = row(line, column(22, remove, STRETCH, gap=0))
        whole.setStretch(0, 1)
        self.setLayout(whole)

    def _change_input(self) -> None:
        if (key := self._choice.currentData()) != self._key:
            # An input that was only renamed keeps the value that the scenario gave it.
            value = float(self._inputs[key].value) if self._key in self._inputs else self._given
            self.set_value({"input": key, "value": value}, self._units)
            self.edited.emit(None)

    def value(self) -> dict[str, Any]:
        assert self._field, "A value is set before it is read."
        values = gather({"value": self._field})
        try:
            if known := self._inputs.get(str(self._key)):
                known.quantity.check(values["value"])
        except ValueError as error:
            raise StudyError([Problem(("value",), str(error))]) from None
        return {"input": self._key} | values

    def set_value(self, value: dict[str, Any], units: Units) -> None:
        self._units, self._given, key = units, value["value"], value["input"]
        if self._field is None or key != self._key:
            self._key, known = key, self._inputs.get(key)
            options = {each.key: each.heading for each in self._inputs.values()}
            self._choice.offer(options if known else {key: key} | options)
            self._choice.choose(key)
            usual = (
                tr("Usually {value}.", value=units.show(known.value, known.quantity.dimension))
                if known
                else ""
            )
            quantity = Quantity(known.quantity.dimension, -1e100, 1e100) if known else _ANY_NUMBER
            self._field = NumberField(tr("In this scenario"), usual, quantity)
            self._field.edited.connect(self.edited)
            self._slot.fill(self._field)
        self._field.set_value(value["value"], units)

    def show_problems(self, problems: Sequence[Problem]) -> QWidget | None:
        return self._field.show_problems(problems) if self._field else None


class ScenarioListEditor(Editor):
    """A card for each scenario, with a row for each input that differs."""

    def __init__(self, inputs: Sequence[Input]) -> None:
        super().__init__()
        self._inputs = {each.key: each for each in inputs}
        self._names: list[TextField] = []
        self._changes: list[dict[int, Editor]] = []
        self._cards, self._problem, self._units = Slot(), label("", "error"), Units()
        self._add = button(tr("Add a scenario"), self._add_scenario)
        self._add.setEnabled(bool(inputs))
        self.setLayout(column(self._cards, self._problem, row(self._add, STRETCH)))
        self._problem.hide()

    def value(self) -> list[dict[str, Any]]:
        return self._read()

    def _read(self, skip: tuple[int, ...] | None = None) -> list[dict[str, Any]]:
        """Without the scenario, or the scenario's change, at `skip`."""
        scenarios, problems = [], []
        for number, (name, changes) in enumerate(zip(self._names, self._changes, strict=True)):
            kept = {position: each for position, each in changes.items() if (number, position) != skip}
            try:
                if (number,) != skip:
                    scenarios.append({"name": name.value(), "changes": list(gather(kept).values())})
            except StudyError as error:
                problems += under((number, "changes"), error)
        if problems:
            raise StudyError(problems)
        return scenarios

    def set_value(self, value: list[dict[str, Any]], units: Units) -> None:
        self._units, sizes = units, [len(scenario["changes"]) for scenario in value]
        if sizes != [len(changes) for changes in self._changes]:
            self._names, self._changes = [], []
            self._cards.fill(*(self._card(number, size) for number, size in enumerate(sizes)))
        for scenario, name, changes in zip(value, self._names, self._changes, strict=True):
            name.set_value(scenario["name"], units)
            for position, editor in changes.items():
                editor.set_value(scenario["changes"][position], units)

    def _card(self, number: int, size: int) -> QWidget:
        name = TextField(tr("Scenario"))
        changes: dict[int, Editor] = {
            position: ChangeEditor(
                self._inputs, button(tr("Remove"), partial(self._remove, (number, position)), "link")
            )
            for position in range(size)
        }
        for editor in (name, *changes.values()):
            editor.edited.connect(self.edited)
        self._names.append(name)
        self._changes.append(changes)
        more = button(tr("Change another input"), partial(self._add_change, number), "link")
        more.setEnabled(size < len(self._inputs))
        remove = button(tr("Remove this scenario"), partial(self._remove, (number,)), "link")
        return card(name, *changes.values(), row(more, STRETCH, remove), margin=16)

    def _new_change(self, others: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
        taken = {change["input"] for change in others}
        first = next(each for key, each in self._inputs.items() if key not in taken)
        return {"input": first.key, "value": float(first.value)}

    def _add_scenario(self) -> None:
        if (scenarios := self._readable()) is not None:
            taken = {scenario["name"] for scenario in scenarios}
            name = next(
                text for n in range(1, len(taken) + 2) if (text := tr("Scenario {n}", n=n)) not in taken
            )
            self._become([*scenarios, {"name": name, "changes": [self._new_change([])]}])
            self._names[-1].setFocus()
            self._names[-1].line.selectAll()

    def _add_change(self, number: int) -> None:
        if (scenarios := self._readable()) is not None:
            scenarios[number]["changes"].append(self._new_change(scenarios[number]["changes"]))
            self._become(scenarios)

    def _remove(self, place: tuple[int, ...]) -> None:
        if (scenarios := self._readable(place)) is not None:
            self._become(scenarios)

    def _become(self, scenarios: list[dict[str, Any]]) -> None:
        self._add.setFocus()
        self.set_value(scenarios, self._units)
        self.edited.emit(None)

    def _readable(self, skip: tuple[int, ...] | None = None) -> list[dict[str, Any]] | None:
        """The scenarios, or None after sending the user to a field that must be mended first."""
        try:
            return self._read(skip)
        except StudyError as error:
            if faulty := self.show_problems(error.problems):
                faulty.setFocus()
            return None

    def show_problems(self, problems: Sequence[Problem]) -> QWidget | None:
        own = [each.message for each in problems if len(each.place) < 2]
        show_text(self._problem, " ".join(own))
        editors: dict[tuple[Any, ...], Editor] = {(n, "name"): name for n, name in enumerate(self._names)}
        for number, changes in enumerate(self._changes):
            editors |= {(number, "changes", position): editor for position, editor in changes.items()}
        faulty = [
            editor.show_problems([each for each in problems if each.place[: len(place)] == place])
            for place, editor in editors.items()
        ]
        return next(filter(None, faulty), self._add if own else None)
