"""The fields in which an analyst states curves and scaling constants."""

import re
from collections.abc import Sequence
from typing import Any

from PySide6.QtWidgets import QLayout, QWidget

from maut_app.core.attributes import Attribute, Range
from maut_app.core.errors import Problem, StudyError
from maut_app.core.fields import fields_of, tag_of, title_of
from maut_app.core.language import tr
from maut_app.core.numbers import parse_number, significant
from maut_app.core.quantities import Quantity
from maut_app.core.space import DecisionSpace
from maut_app.core.units import Units
from maut_app.gui.document import Document
from maut_app.gui.forms.binding import Binding
from maut_app.gui.forms.blocks import editor_for
from maut_app.gui.forms.editors import Editor, LineField, NumberField
from maut_app.gui.forms.groups import Group
from maut_app.gui.widgets.basics import STRETCH, Choice, card, column, label, row
from maut_app.study.schema import Study
from maut_app.study.solution import PersonResult
from maut_app.study.stating import restated
from maut_app.utility.curves import ExponentialCurve, LinearCurve, PointsCurve


class PointsField(LineField):
    def __init__(self, attribute: Attribute) -> None:
        super().__init__(
            tr("Points ({unit})", unit=attribute.full_unit) if attribute.full_unit else tr("Points"),
            tr("Pairs of amount = utility, with ; between them."),
        )
        self._factor = attribute.factor

    def value(self) -> list[list[float]]:
        pairs = [re.split("[=:]", part) for part in self.line.text().split(";") if part.strip()]
        if not pairs or any(len(pair) != 2 for pair in pairs):
            raise StudyError(tr("Type pairs of amount = utility, with ; between them."))
        return [[parse_number(amount) / self._factor, parse_number(utility)] for amount, utility in pairs]

    def set_value(self, value: list[list[float]], _units: Units) -> None:
        pairs = ((significant(level * self._factor, 8, group=False), significant(u, 6)) for level, u in value)
        self._show("; ".join(f"{amount} = {utility}" for amount, utility in pairs))


class CurveEditor(Editor):
    def __init__(self, attribute: Attribute, span: Range) -> None:
        super().__init__()
        title = tr("{attribute}: shape", attribute=attribute.label)
        shapes = (LinearCurve, ExponentialCurve, PointsCurve)
        self._shape = Choice(title, {tag_of(each)[1]: title_of(each) for each in shapes})
        self._shape.activated.connect(self._reshape)
        coefficient = editor_for(fields_of(ExponentialCurve)[1])
        self._fields: dict[str, tuple[str, Editor]] = {
            "exponential": ("coefficient", coefficient),
            "points": ("points", PointsField(attribute)),
        }
        middle = span.level(0.5) * attribute.factor
        self._starting = {
            "coefficient": 1.0,
            "points": [[round(middle, attribute.decimals) / attribute.factor, 0.5]],
        }
        self._given: dict[str, Any] = {}
        for _, field in self._fields.values():
            field.edited.connect(self._touched)
        picker = column(label(title), self._shape, STRETCH, gap=3)
        fields = row(picker, *(field for _, field in self._fields.values()))
        for position, stretch in enumerate((2, 3, 3)):
            fields.setStretch(position, stretch)
        self.setLayout(column(card(fields, margin=14)))

    def _touched(self, source: object) -> None:
        self._given = {}
        self.edited.emit(source)

    def _reshape(self) -> None:
        self._show_fields()
        self._touched(None)

    def _show_fields(self) -> None:
        for shape, (_, field) in self._fields.items():
            field.setHidden(shape != self._shape.currentData())

    def value(self) -> dict[str, Any]:
        shape = self._shape.currentData()
        if self._given or shape not in self._fields:
            return self._given or {"shape": shape}
        key, field = self._fields[shape]
        return {"shape": shape, key: field.value()}

    def set_value(self, value: dict[str, Any], units: Units) -> None:
        self._given = value
        self._shape.choose(value["shape"])
        for key, field in self._fields.values():
            field.set_value(value.get(key, self._starting[key]), units)
        self._show_fields()

    def show_problems(self, problems: Sequence[Problem]) -> QWidget | None:
        shown = self._fields.get(self._shape.currentData())
        return shown[1].show_problems(problems) if shown else None


class StatedEditor(Group):
    """An editor for each attribute, tied to one key of a person's stated preferences."""

    def __init__(
        self, document: Document, result: PersonResult, key: str, editors: dict[str, Editor], layout: QLayout
    ) -> None:
        super().__init__(editors, layout)
        self._subject = self._identify(result, document.solution.space)

        def read(study: Study) -> Any:
            person = study.person(result.name)
            return person and person.stated and person.stated.plain()[key]

        def write(study: Study, values: dict[str, Any]) -> Study:
            return restated(study, result.name, key, values)

        self.binding = Binding(self, document, tr("the change to the preferences"), read, write)

    @staticmethod
    def _identify(result: PersonResult, space: DecisionSpace) -> object:
        return result.name, space.attributes, result.utility and result.utility.ranges

    def serves(self, result: PersonResult, space: DecisionSpace) -> bool:
        return self._subject == self._identify(result, space)


def curves_editor(document: Document, result: PersonResult) -> StatedEditor:
    space, ranges = document.solution.space, result.utility.ranges if result.utility else {}
    editors: dict[str, Editor] = {
        name: CurveEditor(space.attribute(name), span) for name, span in ranges.items()
    }
    return StatedEditor(document, result, "utilities", editors, row(*editors.values(), even=True))


def constants_editor(document: Document, result: PersonResult) -> StatedEditor:
    share = Quantity(most=1)
    editors: dict[str, Editor] = {
        each.name: NumberField(
            tr("Scaling constant of {attribute}", attribute=each.noun), tr("From 0 to 1."), share
        )
        for each in document.solution.space.attributes
    }
    return StatedEditor(
        document,
        result,
        "scaling_constants",
        editors,
        column(card(row(*editors.values(), even=True), margin=14)),
    )
