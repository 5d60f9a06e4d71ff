"""Turns a log of states into the periodic model's inputs, showing what they rest on."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QDialog, QGridLayout, QWidget

from maut_app.core.errors import StudyError, shorten
from maut_app.core.fields import title_of
from maut_app.core.schema import Value
from maut_app.core.units import Units
from maut_app.evidence.event_log import TWO_MEGAWATTS, EventLog, read_event_log, read_power_curve
from maut_app.gui.background import Refusal, Runner
from maut_app.gui.dialogs import CANCEL, run_dialog
from maut_app.gui.forms.blocks import BlockEditor
from maut_app.gui.import_dialog import import_file
from maut_app.gui.widgets.basics import (
    STRETCH,
    Choice,
    Scrolled,
    Slot,
    button,
    card,
    column,
    label,
    literal,
    row,
)
from maut_app.gui.widgets.table_view import table_card
from maut_app.models.base import Model
from maut_app.models.periodic.model import PeriodicModel
from maut_app.narrative import event_log as words
from maut_app.study.log_inputs import (
    FleetFacts,
    LogChoices,
    LogEstimate,
    ModeFacts,
    estimate,
    suggested_states,
)

_LOG = 'One row for each change of state, with the columns "time", "unit", "state" and "wind" (in m/s).'
_CURVE = "Wind speeds in m/s in the first column, rising, and kilowatts in the second."


class PeriodicEditor(BlockEditor):
    """The usual form, which an event log can fill in."""

    def __init__(self, schema: type[Model]) -> None:
        super().__init__(
            schema, title_of(schema), corner=button("Fill in from an event log…", self._import, "link")
        )
        self._units = Units()

    def set_value(self, value: dict[str, Any], units: Units) -> None:
        self._units = units
        # As a list the levels would differ from their default, and so unfold the options.
        super().set_value(value | {"alpha_levels": tuple(value["alpha_levels"])}, units)

    def _import(self) -> None:
        try:
            model = PeriodicModel.parse(self.value())
        except StudyError as error:
            if faulty := self.show_problems(error.problems):
                faulty.setFocus()
            return
        if log := import_file(self, _LOG, read_event_log):
            dialog = EventLogDialog(self, log, model, self._units)
            if run_dialog(dialog) and dialog.outcome:
                self.set_value(dialog.outcome.applied_to(model.plain()), self._units)
                self.edited.emit(None)


class EventLogDialog(QDialog):
    def __init__(self, parent: QWidget, log: EventLog, model: PeriodicModel, units: Units) -> None:
        super().__init__(parent)
        self.outcome: LogEstimate | None = None
        self._log, self._model, self._units, self._curve = log, model, units, TWO_MEGAWATTS
        self.runner = Runner(self, "Fitting")
        names = {str(state): shorten(name, 40) for state, name in enumerate(log.names)}
        self._states = [Choice(f"{mode}: state", names) for mode in words.MODE_NAMES]
        self._facts = [BlockEditor(ModeFacts, columns=3) for _ in self._states]
        self._fleet = BlockEditor(FleetFacts)
        self._fleet.set_value({"trigger_within": 24 / units.hours}, units)
        self._method = Choice("Fit by", {str(key): text for key, text in words.METHODS.items()})
        self._idle = [QCheckBox(literal(shorten(name, 18))) for name in log.names]
        idle, cards = QGridLayout(), []
        for place, box in enumerate(self._idle):
            idle.addWidget(box, *divmod(place, 4))
            box.clicked.connect(self._start)
        resets = ("a service resets", "only replacement resets")
        for name, reset, choice, facts, state in zip(
            words.MODE_NAMES, resets, self._states, self._facts, suggested_states(log), strict=True
        ):
            choice.choose(str(state))
            facts.set_value({}, units)
            heading = row(label(f"{name}, which {reset}", "strong", wrap=False), STRETCH, choice)
            cards.append(card(heading, facts, gap=6, margin=12))
        for choice in (*self._states, self._method):
            choice.activated.connect(self._start)
        for editor in (*self._facts, self._fleet):
            editor.edited.connect(self._start)
        self._curve_name, self._table, self._results = label("", "small"), Slot(), Slot()
        curve = row(self._curve_name, button("Import a power curve…", self._import_curve, "link"))
        curve.setStretch(0, 1)
        idling = card(label("Idle states, in which nothing ages", "strong"), idle, gap=6, margin=12)
        form = column(*cards, card(self._fleet, curve, gap=4, margin=12), idling, STRETCH, gap=8)
        results = column(self._results, self._table, label(words.CAUTION, "small"), STRETCH, gap=8)
        self._accept = button("Use these inputs", self.accept, "primary")
        footer = row(
            label("Fit by", wrap=False), self._method, STRETCH, button(CANCEL, self.reject), self._accept
        )
        title = column(
            label("From the event log to the inputs", "heading"), label(log.summary, "muted"), gap=2
        )
        content = column(title, row(Scrolled(form), Scrolled(results), even=True), footer, margin=16)
        content.setStretch(1, 1)
        self.setLayout(content)
        self.setWindowTitle("Inputs from an event log")
        self.setWindowModality(Qt.WindowModality.ApplicationModal)
        self.resize(1180, 680)
        self._show_curve()

    def done(self, result: int) -> None:
        self.runner.close()
        super().done(result)

    def _import_curve(self) -> None:
        self._curve = import_file(self, _CURVE, read_power_curve) or self._curve
        self._show_curve()

    def _show_curve(self) -> None:
        self._curve_name.setText(f"Power curve: {self._curve.summary}.")
        self._table.fill(table_card("Time in each state", words.states_table(self._log, self._curve), 6))
        self._start()

    def _start(self) -> None:
        self._accept.setEnabled(False)
        facts: list[Any] = []
        schemas: list[type[Value]] = [ModeFacts, ModeFacts, FleetFacts]
        for editor, schema in zip((*self._facts, self._fleet), schemas, strict=True):
            try:
                facts.append(schema.parse(editor.value()))
                editor.show_problems(())
            except StudyError as error:
                editor.show_problems(error.problems)
                self.runner.cancel()
                self._refuse(StudyError("Mend the field that is marked in red."))
                return
        first, second = (int(choice.currentData()) for choice in self._states)
        idle = frozenset(state for state, box in enumerate(self._idle) if box.isChecked())
        choices = LogChoices(
            (first, second), (facts[0], facts[1]), facts[2], self._curve, idle, self._method.currentData()
        )
        log, units = self._log, self._units
        self.runner.start(lambda: estimate(log, choices, units), self._show, self._refuse)

    def _show(self, found: LogEstimate) -> None:
        self.outcome = found
        self._results.fill(
            *(label(text, "warning") for text in words.estimate_warnings(found)),
            table_card("What the log gives", words.estimates_table(found, self._units)),
            label(words.estimate_in_words(found, self._model, self._units), "note"),
            gap=8,
        )
        self._accept.setEnabled(True)

    def _refuse(self, refusal: Refusal) -> None:
        self.outcome = None
        self._results.fill(label(str(refusal), "warning"))
