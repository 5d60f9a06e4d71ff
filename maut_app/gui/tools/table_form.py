"""Chooses a table, its columns, its rows and its unit of time."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QApplication, QWidget

from maut_app.core.errors import shorten
from maut_app.core.language import tr, tr_in
from maut_app.core.numbers import plural
from maut_app.core.units import HOURS_IN, unit_word
from maut_app.evidence.records import Records, folded
from maut_app.evidence.roles import Columns, Role, guess_columns, guess_unit
from maut_app.gui.import_dialog import import_file, import_from
from maut_app.gui.tools.samples import read_sample
from maut_app.gui.widgets.basics import STRETCH, Choice, button, column, label, panel, row, show_text
from maut_app.narrative.estimates import Origin

UNITS = {"": tr("Not given")} | {name: unit_word(name).capitalize() for name in HOURS_IN}
_MOST_VALUES = 500


@dataclass(frozen=True)
class Selection:
    """The form's state, which background work may read."""

    table: Records
    columns: Columns
    only: tuple[int, str] | None
    unit: str | None

    def rows(self) -> tuple[Records, Origin]:
        if self.only is None:
            return self.table, Origin(self.table.source, self.unit)
        # By place, since a heading may be there twice, or hold "=" as "Status (1=failed)" does.
        place, value = self.only
        kept = [row for row, text in enumerate(self.table.texts(place)) if folded(text) == folded(value)]
        origin = Origin(self.table.source, self.unit, [f"{self.table.headings[place]}={value}"])
        return self.table.take(np.array(kept)), origin


@dataclass(frozen=True)
class _Imported:
    records: Records
    summary: str
    notes: Sequence[str] = ()


def choice_field(choice: Choice, help_text: str = "") -> QWidget:
    """Its label beside it. A long heading must not widen the form."""
    choice.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    line = row(label(choice.accessibleName()), choice, gap=6)
    line.setStretch(0, 2)
    line.setStretch(1, 3)
    choice.setAccessibleDescription(help_text)
    field = panel(line)
    field.setToolTip(help_text)
    return field


class TableForm(QWidget):
    changed = Signal()
    columns_changed = Signal()
    opened = Signal()

    def __init__(self, roles: Sequence[Role], purpose: str, sample: str) -> None:
        """`sample` names a file in resources/samples."""
        super().__init__()
        self.roles, self.purpose, self._sample = roles, purpose, sample
        self.table: Records | None = None
        self._choices = {role.name: Choice(role.title) for role in roles}
        self._by, self._value, self.unit = (
            Choice(tr("Filter by")),
            Choice(tr("Keep only")),
            Choice(tr("Times are in"), UNITS),
        )
        self._name, self._value_field = label("", "strong"), choice_field(self._value)
        self.more = column(gap=6)
        """For a tool's own choices about the columns."""
        self._fields = panel(
            column(
                *(choice_field(self._choices[role.name], role.help) for role in roles),
                self.more,
                choice_field(self._by, tr("To use one asset's rows, or one kind of part's.")),
                self._value_field,
                choice_field(self.unit),
                gap=6,
            )
        )
        ways = row(button(tr("Open a table…"), self.open), button(tr("Paste"), self._paste), STRETCH, gap=6)
        self.setLayout(column(ways, self._name, self._fields, gap=8))
        for hidden in (self._name, self._fields, self._value_field):
            hidden.hide()
        for choice in self._choices.values():
            choice.activated.connect(self.columns_changed)
        self._choices[roles[0].name].activated.connect(self._guess_unit)
        self._by.activated.connect(self._list_values)
        for choice in (*self._choices.values(), self._by, self._value, self.unit):
            choice.activated.connect(self.changed)

    @property
    def selection(self) -> Selection | None:
        if self.table is None:
            return None
        chosen = {name: int(each.currentData()) for name, each in self._choices.items() if each.currentData()}
        only = (int(self._by.currentData()), self._value.currentData()) if self._by.currentData() else None
        return Selection(self.table, chosen, only, self.unit.currentData() or None)

    def values_of(self, place: int) -> dict[str, str]:
        texts = sorted(set(self.table.texts(place) if self.table else ()))[:_MOST_VALUES]
        return {text: shorten(text) or tr("(empty)") for text in texts}

    def open(self, source: Path | str | None = None) -> None:
        how = (self.purpose, self._understand)
        if found := import_file(self, *how) if source is None else import_from(self, source, *how):
            self._show(found.records)

    def open_sample(self) -> None:
        self._show(read_sample(self._sample))

    def _paste(self) -> None:
        self.open(QApplication.clipboard().text())

    def _understand(self, records: Records) -> _Imported:
        """A doubtful decimal mark is settled here, where it can be chosen."""
        for place in range(len(records.headings)):
            records.numbers(place, allow_empty=True, allow_text=True)
        summary = plural(
            len(records), "{n} row. The columns are chosen next.", "{n} rows. The columns are chosen next."
        )
        return _Imported(records, summary)

    def _show(self, records: Records) -> None:
        self.table, guessed = records, guess_columns(records, self.roles)
        headings = {str(place): shorten(heading) for place, heading in enumerate(records.headings)}
        for role in self.roles:
            self._choices[role.name].offer(
                {"": tr_in("column", "None") if role.optional else tr("Choose…")} | headings
            )
            self._choices[role.name].choose(str(guessed.get(role.name, "")))
        self._by.offer({"": tr("Nothing")} | headings)
        self._list_values()
        self.unit.choose("")
        self._guess_unit()
        show_text(self._name, Origin(records.source).name)
        self._fields.show()
        self.opened.emit()
        self.columns_changed.emit()
        self.changed.emit()

    def _guess_unit(self) -> None:
        if unit := guess_unit(self._choices[self.roles[0].name].currentText()):
            self.unit.choose(unit)

    def _list_values(self) -> None:
        place = self._by.currentData()
        self._value.offer(self.values_of(int(place)) if place else {})
        self._value_field.setVisible(bool(place))
