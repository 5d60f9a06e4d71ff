"""Turns a log of states or events into the periodic model's inputs, showing what they rest on."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QWidget

from maut_app.core.errors import StudyError
from maut_app.core.fields import title_of
from maut_app.core.language import tr
from maut_app.core.units import Units
from maut_app.evidence.event_log import EventLog
from maut_app.evidence.event_tables import ROLES, read_event_log
from maut_app.evidence.parsing.dates import DATE_ORDERS
from maut_app.gui.background import Refusal, Runner
from maut_app.gui.dialogs import CANCEL, run_dialog
from maut_app.gui.forms.blocks import BlockEditor
from maut_app.gui.forms.event_log_choices import ChoicesForm
from maut_app.gui.tools.table_form import TableForm, choice_field
from maut_app.gui.widgets.basics import (
    STRETCH,
    Choice,
    Scrolled,
    Slot,
    button,
    card,
    column,
    label,
    row,
)
from maut_app.gui.widgets.table_view import table_card
from maut_app.models.base import Model
from maut_app.models.periodic.model import PeriodicModel
from maut_app.narrative import event_log as words
from maut_app.narrative.table import sentence
from maut_app.study.log_inputs import (
    LogEstimate,
    estimate,
)

_PURPOSE = tr("One row for each change of state, or for each event.")
_SAMPLE = "simulated-turbine-log.csv"
_SOURCE_WIDTH, _CHOICES_WIDTH = 280, 460


class PeriodicEditor(BlockEditor):
    """The usual form, which an event log can fill in."""

    def __init__(self, schema: type[Model]) -> None:
        super().__init__(
            schema, title_of(schema), corner=button(tr("Fill in from an event log…"), self._import, "link")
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
        dialog = EventLogDialog(self, model, self._units)
        if run_dialog(dialog) and dialog.outcome:
            self.set_value(dialog.outcome.applied_to(model.plain()), self._units)
            self.edited.emit(None)


class EventLogDialog(QDialog):
    """From left to right: the table and its columns, the failures among its states, and what they give."""

    def __init__(self, parent: QWidget, model: PeriodicModel, units: Units) -> None:
        super().__init__(parent)
        self.outcome: LogEstimate | None = None
        self._log: EventLog | None = None
        self._model, self._units = model, units
        self.runner = Runner(self, tr("Fitting"))
        self._source, self._choices = TableForm(ROLES, _PURPOSE, _SAMPLE), ChoicesForm(units)
        self._kind = Choice(
            tr("Each row is"),
            {"": tr("Automatic")} | {str(key): text for key, text in words.ROW_KINDS.items()},
        )
        self._order = Choice(
            tr("Dates"), {"": tr("Automatic")} | {str(key): text for key, text in DATE_ORDERS.items()}
        )
        self._method = Choice(tr("Fit by"), {str(key): text for key, text in words.METHODS.items()})
        for choice in (self._kind, self._order):
            self._source.more.addWidget(choice_field(choice))
            choice.activated.connect(self._read)
        self._source.changed.connect(self._read)
        self._choices.changed.connect(self._fit)
        self._method.activated.connect(self._fit)
        self._summary, self._results, self._about = label(_PURPOSE, "muted"), Slot(), Slot()
        self._accept = button(tr("Use these inputs"), self.accept, "primary")
        source, self._middle = (
            Scrolled(column(card(self._source, margin=12), STRETCH)),
            Scrolled(column(self._choices)),
        )
        source.setFixedWidth(_SOURCE_WIDTH)
        self._middle.setFixedWidth(_CHOICES_WIDTH)
        body = row(
            source,
            self._middle,
            Scrolled(column(self._results, self._about, STRETCH, gap=8)),
            gap=8,
            even=True,
        )
        footer = row(
            label(self._method.accessibleName(), wrap=False),
            self._method,
            STRETCH,
            button(CANCEL, self.reject),
            self._accept,
        )
        title = column(label(tr("From the event log to the inputs"), "heading"), self._summary, gap=2)
        content = column(title, body, footer, margin=16)
        content.setStretch(1, 1)
        self.setLayout(content)
        self.setWindowTitle(tr("Inputs from an event log"))
        self.setWindowModality(Qt.WindowModality.ApplicationModal)
        self.resize(1330, 680)
        self._middle.hide()
        self._withdraw()
        sample = row(button(tr("Try an example"), self._source.open_sample), STRETCH)
        self._results.fill(card(label(tr("What you need"), "heading"), label(words.NEEDS), sample))

    def done(self, result: int) -> None:
        self.runner.close()
        super().done(result)

    def _withdraw(self) -> None:
        """Until the new result comes, the old one must not be taken for it."""
        self.outcome = None
        self._accept.setEnabled(False)

    def _read(self) -> None:
        if (chosen := self._source.selection) is None:
            return
        kind, order = self._kind.currentData() or None, self._order.currentData() or None
        self._log = None
        self._withdraw()
        self.runner.start(
            lambda: read_event_log(chosen.rows()[0], chosen.columns, kind, chosen.unit, order),
            self._show_log,
            self._not_read,
        )

    def _not_read(self, refusal: Refusal) -> None:
        self._middle.hide()
        self._about.fill()
        self._summary.setText(_PURPOSE)
        self._refuse(refusal)

    def _show_log(self, log: EventLog) -> None:
        self._log = log
        self._summary.setText(words.log_summary(log))
        self._choices.show_log(log)
        self._middle.show()
        self._fit()

    def _fit(self) -> None:
        if (log := self._log) is None:
            return
        self._withdraw()
        self._about.fill(
            table_card(tr("Time in each state"), words.states_table(log, self._choices.curve), 6),
            label(" ".join((*log.notes, words.CAUTION)), "small"),
            gap=8,
        )
        try:
            choices, units = self._choices.choices(self._method.currentData()), self._units
        except StudyError as error:
            self.runner.cancel()
            self._refuse(error)
        else:
            self.runner.start(lambda: estimate(log, choices, units), self._show, self._refuse)

    def _show(self, found: LogEstimate) -> None:
        self.outcome = found
        self._results.fill(
            *(label(text, "warning") for text in words.estimate_warnings(found)),
            table_card(tr("What the log gives"), words.estimates_table(found, self._units)),
            label(words.estimate_in_words(found, self._model, self._units), "note"),
            gap=8,
        )
        self._accept.setEnabled(True)

    def _refuse(self, refusal: Refusal) -> None:
        """The form names the file already, and its whole path would bury the message."""
        problems = refusal.problems if isinstance(refusal, StudyError) else (refusal,)
        self._results.fill(label(sentence("\n".join(map(str, problems))), "warning"))
