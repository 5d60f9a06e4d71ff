"""The fields for each person's say, and for their own PROMETHEE weights."""

from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from maut_app.core.errors import Problem, StudyError, shorten
from maut_app.core.language import tr
from maut_app.core.quantities import Quantity
from maut_app.core.units import HumanUnit
from maut_app.gui.document import Document
from maut_app.gui.forms.binding import Binding
from maut_app.gui.forms.editors import Editor, NumberField, inside, under
from maut_app.gui.forms.groups import Group, grid
from maut_app.gui.people import PersonChoice
from maut_app.gui.widgets.basics import STRETCH, Slot, button, card, column, label, row
from maut_app.study.group import own_weights, say_of, with_says
from maut_app.study.schema import Study

_WEIGHT = Quantity(may_be_uncertain=False)


def _fields(titles: dict[str, str]) -> Group:
    fields: dict[str, Editor] = {
        key: NumberField(title, "", _WEIGHT, unit=HumanUnit("", 1)) for key, title in titles.items()
    }
    return Group(fields, grid(list(fields.values())))


class _Form(QWidget):
    """Its fields are rebuilt only when they must be, so that typing keeps its place."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._slot = document, Slot()
        self._binding: Binding | None = None
        self._built_for: object = None

    def drop_draft(self) -> None:
        if self._binding:
            self._binding.drop_draft()

    def _is_stale(self, key: object) -> bool:
        stale, self._built_for = key != self._built_for, key
        if stale:
            self.drop_draft()
        return stale


class SayForm(_Form):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        hint = tr("A say of 2 counts twice as much as a say of 1. With 0, a person is shown but not counted.")
        heading = label(tr("Each person's say"), "strong")
        self.setLayout(column(card(heading, label(hint, "small"), self._slot, STRETCH, gap=6, margin=14)))

    def refresh(self) -> None:
        names = [person.name for person in self._document.study.decision_makers]
        if self._is_stale(names):
            fields = _fields({name: shorten(name, 30) for name in names})
            self._binding = Binding(fields, self._document, tr("the say"), _says, _write_says)
            self._slot.fill(fields)
        if self._binding:
            self._binding.refresh()


def _says(study: Study) -> dict[str, float]:
    return {person.name: say_of(person) for person in study.decision_makers}


def _write_says(study: Study, says: dict[str, Any]) -> Study:
    problems: list[Problem] = []
    for person in study.decision_makers:
        try:
            person.edit(weight=says.get(person.name))
        except StudyError as error:
            problems += under((person.name,), StudyError(inside(error.problems, "weight")))
    if problems:
        raise StudyError(problems)
    return with_says(study, says)


class WeightsForm(_Form):
    """One person at a time, since a study may have dozens of both people and criteria."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._who, self._state = PersonChoice(tr("Whose PROMETHEE weights")), label("", "small")
        self._who.activated.connect(self.refresh)
        self._reset = button(tr("Use the study's"), self._use_the_studys, "link")
        top = row(label(tr("PROMETHEE weights of"), "strong", wrap=False), self._who, self._reset)
        top.setStretch(1, 1)
        self.setLayout(column(card(top, self._state, self._slot, STRETCH, gap=6, margin=14)))

    def refresh(self) -> None:
        study, space = self._document.study, self._document.solution.space
        chosen = self._who.currentData()
        self._who.list_people([person.name for person in study.decision_makers])
        self._who.choose(chosen if study.person(chosen) else study.decision_makers[0].name)
        name, criteria = self._who.currentData(), list(study.promethee.criteria if study.promethee else ())
        if self._is_stale((name, criteria)):
            fields = _fields(
                {key: tr("Weight of {attribute}", attribute=space.attribute(key).noun) for key in criteria}
            )
            read, write = partial(_weights, name), partial(_write_weights, name)
            self._binding = Binding(fields, self._document, tr("the PROMETHEE weights"), read, write)
            self._slot.fill(fields)
        if self._binding:
            self._binding.refresh()
        own = bool((person := study.person(name)) and person.promethee_weights)
        self._reset.setEnabled(own)
        self._state.setText(
            tr("These are their own. Only the proportions count.")
            if own
            else tr("These are the study's. Change one to give this person weights of their own.")
        )
        self.setHidden(not criteria)

    def _use_the_studys(self) -> None:
        self.drop_draft()
        study = _write_weights(self._who.currentData(), self._document.study, None)
        self._document.edit(study, tr("the PROMETHEE weights"))


def _weights(name: str, study: Study) -> dict[str, float] | None:
    person, settings = study.person(name), study.promethee
    if not (person and settings):
        return None
    weights = own_weights(person, settings) or [each.weight for each in settings.criteria.values()]
    return dict(zip(settings.criteria, weights, strict=True))


def _write_weights(name: str, study: Study, weights: dict[str, Any] | None) -> Study:
    person = study.person(name)
    try:
        return study.with_person(person.edit(promethee_weights=weights)) if person else study
    except StudyError as error:
        raise StudyError(inside(error.problems, "promethee_weights")) from None
