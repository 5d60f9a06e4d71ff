"""PROMETHEE's weights and preference functions, pictured as they are edited."""

from collections.abc import Sequence
from typing import Any, cast

from PySide6.QtWidgets import QWidget

from maut_app.charts.preferences import criterion_chart
from maut_app.core.attributes import Attribute
from maut_app.core.errors import Problem, StudyError
from maut_app.core.fields import fields_of
from maut_app.core.language import tr
from maut_app.core.numbers import percent
from maut_app.core.quantities import Quantity
from maut_app.core.space import DecisionSpace
from maut_app.core.units import HumanUnit, Units
from maut_app.gui.document import Document
from maut_app.gui.forms.binding import Binding
from maut_app.gui.forms.editors import Editor, NumberField, inside
from maut_app.gui.forms.groups import Group, gather, scatter
from maut_app.gui.widgets.basics import STRETCH, Choice, Slot, button, card, card_grid, column, label, row
from maut_app.gui.widgets.chart_view import ChartView
from maut_app.narrative.promethee import FUNCTIONS, PROMETHEE_EXPLAINED, criterion_in_words, first_place
from maut_app.ranking.criteria import (
    THRESHOLDS,
    Criterion,
    Function,
    PrometheeSettings,
    suggested_criterion,
    suggested_settings,
)
from maut_app.study.schema import Study


class CriterionEditor(Editor):
    def __init__(self, attribute: Attribute, space: DecisionSpace) -> None:
        super().__init__()
        self._attribute, self._space = attribute, space
        self._function = Choice(
            tr("{attribute}: how a difference counts", attribute=attribute.label),
            {str(k): v for k, v in FUNCTIONS.items()},
        )
        self._function.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self._function.activated.connect(self._change_function)
        unit, amount = HumanUnit(attribute.full_unit, 1 / attribute.factor), Quantity(most=1e100)
        self._fields: dict[str, Editor] = {
            spec.name: NumberField(
                spec.label, "", amount, unit=HumanUnit("", 1) if spec.name == "weight" else unit
            )
            for spec in fields_of(Criterion)
            if spec.quantity
        }
        for field in self._fields.values():
            field.edited.connect(self.edited)
        self._share, self._words = label("", "badge", wrap=False), label("", "muted")
        self._chart = ChartView(height=130, framed=False)
        self._units = Units()
        top = row(
            column(label(tr("How a difference counts")), self._function, STRETCH, gap=3),
            self._fields["weight"],
        )
        top.setStretch(0, 3)
        top.setStretch(1, 1)
        heading = row(label(attribute.label, "heading"), self._share)
        heading.setStretch(0, 1)
        thresholds = row(*(self._fields[name] for name in "qps"), even=True)
        self.setLayout(column(card(heading, top, thresholds, self._chart, self._words, gap=8, margin=14)))

    def _used(self) -> dict[str, Editor]:
        needed = ("weight", *THRESHOLDS[self._function.currentData()])
        return {name: field for name, field in self._fields.items() if name in needed}

    def _change_function(self) -> None:
        """Thresholds that the new function adds start from their suggested values."""
        suggested = suggested_criterion(
            self._space, self._attribute.name, cast(Function, self._function.currentData()), 1
        )
        for name, field in self._used().items():
            if field.isHidden():
                field.set_value(suggested.threshold(name), self._units)
        self._show_fields()
        self.edited.emit(None)

    def _show_fields(self) -> None:
        for name, field in self._fields.items():
            field.setHidden(name not in self._used())

    def value(self) -> dict[str, Any]:
        return {"function": self._function.currentData()} | gather(self._used())

    def set_value(self, value: dict[str, Any] | None, units: Units) -> None:
        value, self._units = value or {"weight": 0.0, "function": "usual"}, units
        self._function.choose(value["function"])
        for name, field in self._fields.items():
            field.set_value(value.get(name), units)
        self._show_fields()

    def show_problems(self, problems: Sequence[Problem]) -> QWidget | None:
        return scatter(
            self._fields, [each if each.place else Problem(("weight",), each.message) for each in problems]
        )

    def picture(self, settings: PrometheeSettings) -> None:
        name = self._attribute.name
        criterion = settings.criteria.get(name) or Criterion(weight=0, function="usual")
        self._share.setText(tr("{share} of the say", share=percent(settings.weights.get(name, 0), 0)))
        if (words := criterion_in_words(self._attribute, criterion)) != self._words.text():
            self._words.setText(words)
            self._chart.show_chart(criterion_chart(self._attribute, criterion, self._space))


class PrometheePanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._space: DecisionSpace | None = None
        self._editors: dict[str, CriterionEditor] = {}
        self._binding: Binding | None = None
        self._cards, self._state = Slot(), label("", "note")
        self._accept = button(tr("Use these settings"), self.accept_suggestion)
        self._reset = button(tr("Back to the suggested"), self.accept_suggestion, "link")
        self._remove = button(tr("Turn PROMETHEE off"), lambda: self._set(None), "link")
        status = row(self._state, self._accept, self._reset, self._remove)
        status.setStretch(0, 1)
        content = column(status, self._cards, label(PROMETHEE_EXPLAINED, "small"))
        content.setStretch(1, 1)
        self.setLayout(content)

    def accept_suggestion(self) -> None:
        self._set(suggested_settings(self._document.solution.space))

    def _set(self, settings: PrometheeSettings | None) -> None:
        if self._binding:
            self._binding.drop_draft()
        self._document.edit(self._document.study.edit(promethee=settings), tr("the PROMETHEE settings"))

    def _settings(self, study: Study) -> PrometheeSettings:
        return study.promethee or suggested_settings(self._document.solution.space)

    def refresh(self) -> None:
        solution = self._document.solution
        if solution.space is not self._space or self._binding is None:
            self._space = solution.space
            if self._binding:
                self._binding.drop_draft()
            self._editors = {
                each.name: CriterionEditor(each, solution.space) for each in solution.space.attributes
            }
            group = Group(dict(self._editors), card_grid(list(self._editors.values())))
            self._binding = Binding(
                group,
                self._document,
                tr("the PROMETHEE settings"),
                lambda study: self._settings(study).plain()["criteria"],
                _write,
            )
            self._cards.fill(group)
        self._binding.refresh()
        for editor in self._editors.values():
            editor.picture(self._settings(solution.study))
        flows = solution.promethee
        self._accept.setHidden(flows is not None)
        for each in (self._reset, self._remove):
            each.setHidden(flows is None)
        if flows is None:
            self._state.setText(
                tr("These settings are suggestions. They count once you accept or change them.")
            )
        else:
            self._state.setText(first_place(solution.space, flows))


def _write(study: Study, criteria: dict[str, Any]) -> Study:
    try:
        return study.edit(promethee=PrometheeSettings.parse({"criteria": criteria}))
    except StudyError as error:
        raise StudyError(inside(error.problems, "criteria")) from None
