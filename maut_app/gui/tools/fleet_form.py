"""What a fleet's assets share: units, the price of downtime and the standard intervals."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from maut_app.core.errors import StudyError, shorten
from maut_app.core.fields import fields_of
from maut_app.core.language import tr
from maut_app.core.quantities import SMALLEST, Quantity
from maut_app.core.units import HOURS_IN, Units
from maut_app.gui.dialogs import file_to_open
from maut_app.gui.forms.blocks import editor_for
from maut_app.gui.forms.editors import Editor, NumberField, NumberListField
from maut_app.gui.tools.table_form import choice_field
from maut_app.gui.widgets.basics import STRETCH, Choice, button, card, column, label, panel, row
from maut_app.study.fleet import Terms
from maut_app.study.fleet_price import implied_price
from maut_app.study.solution import Solution

_IN_HOURS = Units()
"""The fields keep their values in hours, so that they do not change with the register's unit."""
_STANDARD_WEEKS = (1, 2, 4, 8, 13, 26, 52)
_PRICE, _INTERVAL = Quantity("rate"), Quantity("time", least=SMALLEST)


class FleetForm(QWidget):
    changed = Signal()
    study_chosen = Signal(Path)

    def __init__(self, open_study: Callable[[], Solution | None]) -> None:
        super().__init__()
        self._open_study = open_study
        self._from_file: Solution | None = None
        self._solution: Solution | None = None
        self._price_is_typed = False
        specs = {spec.name: spec for spec in fields_of(Units)}
        self._name = label("", "strong")
        self._unit = Choice(tr("Times are in"), {"": tr("Choose…"), **specs["time"].labels})
        self._units = {name: editor_for(specs[name]) for name in ("currency", "operating_hours_per_year")}
        self._source, self._person = Choice(tr("Price of downtime")), Choice(tr("Decision maker"))
        self._price = NumberField(
            tr("What downtime is worth"),
            tr("What you would pay to avoid a stop, beyond the costs in the register."),
            _PRICE,
            optional=True,
        )
        self._rounding = QCheckBox(tr("Round to standard intervals"))
        self._standard = NumberListField(
            tr("Standard intervals"), tr("Each asset takes the best of these."), _INTERVAL
        )
        self._person_field = choice_field(self._person)
        self._more = panel(column(*self._units.values(), gap=6))
        self._toggle = button(tr("Currency and operating hours"), self._show_more, "link")
        unit = choice_field(self._unit, tr("Of the rates, warning times, stops and today's intervals."))
        cards = (
            (self._name, unit, row(self._toggle, STRETCH), self._more),
            (label(tr("Price of downtime"), "strong"), self._source, self._price, self._person_field),
            (self._rounding, self._standard),
        )
        self.setLayout(column(*(card(*items, gap=8, margin=14) for items in cards), STRETCH, gap=10))
        self._start()

    def _start(self) -> None:
        for name, editor in self._units.items():
            editor.set_value(getattr(_IN_HOURS, name), _IN_HOURS)
        self._price.set_value(None, _IN_HOURS)
        self._standard.set_value([weeks * HOURS_IN["week"] for weeks in _STANDARD_WEEKS], _IN_HOURS)
        for hidden in (self._more, self._standard, self._person_field):
            hidden.hide()
        self.offer_sources()
        self._source.activated.connect(self._source_chosen)
        self._price.edited.connect(self._note_typing)
        self._rounding.toggled.connect(self._standard.setVisible)
        edits = [each.edited for each in (*self._units.values(), self._price, self._standard)]
        for signal in (*edits, self._unit.activated, self._person.activated, self._rounding.toggled):
            signal.connect(self.changed)

    def _note_typing(self) -> None:
        self._price_is_typed = bool(self._price.line.text())

    def show_register(self, name: str, unit: str | None, hourly_price: float | None = None) -> None:
        """The last register's unit says nothing of this one's. Only a price that the user typed stays."""
        self._name.setText(name)
        self._unit.choose(unit if unit and self._unit.findData(unit) > 0 else "")
        if not self._price_is_typed:
            self._price.set_value(hourly_price, _IN_HOURS)
        self.changed.emit()

    def take_study(self, solution: Solution) -> None:
        self._from_file = solution
        self.offer_sources("file")

    def offer_sources(self, source: str = "") -> None:
        """Call it whenever the open study may have changed."""
        studies = {"open": self._open_study(), "file": self._from_file}
        options = {"typed": tr("Typed here")}
        if studies["open"]:
            options["open"] = tr("Implied by the open study")
        if self._from_file:
            title = self._from_file.study.title or self._from_file.study.model.question
            options["file"] = tr("Implied by “{study}”", study=shorten(title, 24))
        source = next(each for each in (source, self._source.currentData(), "typed") if each in options)
        self._source.offer(options | {"choose": tr("Implied by a study in a file…")})
        self._source.choose(source)
        self._shown_source, before, self._solution = source, self._solution, studies.get(source)
        if self._solution is not before:
            self._list_people()
            self.changed.emit()

    def _list_people(self) -> None:
        everyone = self._solution.people if self._solution else ()
        people, chosen = [each for each in everyone if each.ranking] or everyone, self._person.currentData()
        self._person.offer({each.name: shorten(each.name) for each in people})
        self._person.setCurrentIndex(max(self._person.findData(chosen), 0))
        self._person_field.setVisible(bool(people))
        self._price.setVisible(self._solution is None)

    def _source_chosen(self) -> None:
        if self._source.currentData() != "choose":
            self.offer_sources()
            return
        self._source.choose(self._shown_source)
        if path := file_to_open(self, tr("Open a study"), f"{tr('Studies')} (*.json)"):
            self.study_chosen.emit(path)

    def _show_more(self) -> None:
        self._more.setVisible(self._more.isHidden())

    def terms(self) -> Callable[[], Terms] | str:
        """Work that touches no widget, or else what the user has yet to do."""
        solution, faults = self._solution, list[Editor]()

        def read(editor: Editor, check: Callable[[Any], object]) -> Any:
            try:
                check(value := editor.value())
            except ValueError as error:
                refusal = error if isinstance(error, StudyError) else StudyError(str(error))
                editor.show_problems(refusal.problems)
                faults.append(editor)
                return None
            editor.show_problems(())
            return value

        given = {name: read(each, partial(_check_unit, name)) for name, each in self._units.items()}
        price: Any = None if solution else read(self._price, lambda value: _PRICE.check(value or 0))
        standard = read(self._standard, _check_standard) if self._rounding.isChecked() else ()
        if faults:
            return tr("Mend the field that is marked.")
        if not self._unit.currentData():
            return tr("Choose the unit that the register's rates and times are in.")
        if price is None and not solution:
            return tr("Type what downtime is worth, or take the price from a study.")
        units, person = Units.parse(given | {"time": self._unit.currentData()}), self._person.currentData()
        return lambda: Terms.of(
            units, implied_price(solution, person) if solution else price, standard, _IN_HOURS
        )


def _check_unit(name: str, value: object) -> None:
    Units.parse({name: value})


def _check_standard(intervals: list[float]) -> None:
    if not intervals:
        raise StudyError(tr("List at least one interval, such as 1; 2; 4."))
    for each in intervals:
        _INTERVAL.check(each)
