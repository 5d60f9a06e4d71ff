"""The hard limits, typed in human units, with what they rule out."""

from typing import Any

from PySide6.QtWidgets import QWidget

from maut_app.core.attributes import Attribute
from maut_app.core.errors import Problem, StudyError
from maut_app.core.language import tr
from maut_app.core.limits import SIDES
from maut_app.core.numbers import significant
from maut_app.core.quantities import Quantity
from maut_app.core.space import DecisionSpace
from maut_app.core.units import HumanUnit, Units
from maut_app.gui.document import Document
from maut_app.gui.forms.binding import Binding
from maut_app.gui.forms.editors import NumberField
from maut_app.gui.forms.groups import Group, grid
from maut_app.gui.widgets.basics import STRETCH, Slot, button, card, column, label, row, set_role, show_text
from maut_app.gui.widgets.table_view import table_card
from maut_app.narrative.limits import EXCLUDED_TITLE, LIMITS_EXPLAINED, excluded_table
from maut_app.study.schema import Study
from maut_app.study.screening_words import nothing_is_left

_COLUMNS = 3
_ROWS_SHOWN = 6
_LIST = tr("List what is ruled out")


class LimitField(NumberField):
    def __init__(self, attribute: Attribute) -> None:
        self._side, self._factor = SIDES[attribute.goal], attribute.factor
        super().__init__(
            tr("{attribute}: at least", attribute=attribute.label)
            if attribute.goal == "max"
            else tr("{attribute}: at most", attribute=attribute.label),
            "",
            Quantity(least=-1e100, most=1e100),
            optional=True,
            unit=HumanUnit(attribute.full_unit, 1 / attribute.factor),
        )
        self.line.setPlaceholderText(tr("No limit"))

    def value(self) -> dict[str, float] | None:
        return None if (level := super().value()) is None else {self._side: level}

    def set_value(self, value: dict[str, float] | None, units: Units) -> None:
        level, typed = value[self._side] if value else None, self._holds(value) and self.line.text()
        super().set_value(level, units)
        if level is not None:
            # Four digits would turn 99.995% into 100%.
            self._show(typed or significant(level * self._factor, 7, group=False))


class LimitsPanel(QWidget):
    """Keep it outside whatever its page rebuilds, so that typing goes on while the results follow."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._attributes: tuple[Attribute, ...] = ()
        self._binding: Binding | None = None
        self._fields, self._excluded, self._effect = Slot(), Slot(), label("", "note")
        self._clear = button(tr("Remove the limits"), self._remove, "link")
        self._listing = button(_LIST, self._toggle_list, "link")
        self._listed = False
        self._unfold, self._unfolded = button(tr("Set limits"), self._show_fields, "link"), False
        self.warning = ""
        """Why nothing is left, which the page need not repeat."""
        heading = row(
            label(tr("Hard limits"), "strong", wrap=False),
            label(LIMITS_EXPLAINED, "small", wrap=False),
            STRETCH,
            self._unfold,
            self._listing,
            self._clear,
        )
        self.setLayout(column(card(heading, self._fields, self._effect, gap=8, margin=12), self._excluded))

    def _show_fields(self) -> None:
        self._unfolded = True
        self.refresh()
        if first := self._fields.findChild(LimitField):
            first.setFocus()

    def _toggle_list(self) -> None:
        self._listed = not self._listed
        self.refresh()

    def _remove(self) -> None:
        if self._binding:
            self._binding.drop_draft()
        self._document.edit(self._document.study.edit(limits=None), tr("the removal of the hard limits"))

    def refresh(self) -> None:
        study, space = self._document.study, self._document.solution.space
        if (attributes := study.model.judged_on(study.units)) != self._attributes or not self._binding:
            self._attributes = attributes
            if self._binding:
                self._binding.drop_draft()
            fields = {each.name: LimitField(each) for each in attributes}
            group = Group(dict(fields), grid(list(fields.values()), _COLUMNS))
            self._binding = Binding(group, self._document, tr("the change to the hard limits"), _read, _write)
            self._fields.fill(group)
        self._binding.refresh()
        self._clear.setVisible(bool(study.limits))
        # Several rows of empty fields would push the page's charts out of sight.
        self._unfolded = self._unfolded or bool(study.limits)
        self._fields.setVisible(self._unfolded)
        self._unfold.setHidden(self._unfolded)
        self._show_effect(space)

    def _show_effect(self, space: DecisionSpace) -> None:
        screening = space.screening
        self.warning = nothing_is_left(screening) if screening and screening.shortfalls else ""
        show_text(self._effect, self.warning or (space.findings[-1].in_words if screening else ""))
        set_role(self._effect, "warning" if self.warning else "note")
        table = excluded_table(space)
        self._listing.setVisible(table is not None)
        self._listing.setText(tr("Hide the list") if self._listed else _LIST)
        self._excluded.fill(
            table_card(EXCLUDED_TITLE, table, _ROWS_SHOWN) if table and self._listed else None
        )


def _read(study: Study) -> dict[str, Any]:
    return {name: limit.plain() for name, limit in (study.limits or {}).items()}


def _write(study: Study, values: dict[str, Any]) -> Study:
    try:
        return study.edit(limits={name: value for name, value in values.items() if value} or None)
    except StudyError as error:
        raise StudyError([Problem(each.place[1:2], each.message) for each in error.problems]) from None
