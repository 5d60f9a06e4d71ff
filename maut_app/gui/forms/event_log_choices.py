"""What the user adds to a log: which states are the failures, and what the log does not say."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from maut_app.core.errors import StudyError, shorten
from maut_app.core.inputs import Block
from maut_app.core.language import tr
from maut_app.core.units import Units
from maut_app.evidence.event_log import EventLog
from maut_app.evidence.power_curve import TWO_MEGAWATTS, read_power_curve
from maut_app.gui.forms.blocks import BlockEditor
from maut_app.gui.import_dialog import import_file
from maut_app.gui.widgets.basics import (
    STRETCH,
    Choice,
    Slot,
    button,
    card,
    column,
    label,
    literal,
    panel,
    row,
)
from maut_app.narrative import event_log as words
from maut_app.study.log_inputs import (
    FleetFacts,
    LogChoices,
    Method,
    ModeFacts,
    suggested_states,
)

_CURVE = tr("Wind speeds in m/s in the first column, rising, and kilowatts in the second.")
_MOST_IDLE = 30


class ChoicesForm(QWidget):
    changed = Signal()

    def __init__(self, units: Units) -> None:
        super().__init__()
        self.curve, self._names = TWO_MEGAWATTS, tuple[str, ...]()
        self._states = [Choice(tr("{mode}: state", mode=mode)) for mode in words.MODE_NAMES]
        self._facts = [BlockEditor(ModeFacts, columns=3) for _ in self._states]
        self._fleet = BlockEditor(FleetFacts)
        self._fleet.set_value({"trigger_within": 24 / units.hours}, units)
        self._idle: dict[int, QCheckBox] = {}
        self._idling, self._curve_name = Slot(), label("", "small")
        titles = (
            tr("Wear failures, which a service resets"),
            tr("Age failures, which only replacement resets"),
        )
        cards = []
        for title, choice, facts in zip(titles, self._states, self._facts, strict=True):
            facts.set_value({}, units)
            choice.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            choice.activated.connect(self.changed)
            cards.append(card(row(label(title, "strong"), choice, even=True), facts, gap=6, margin=12))
        for editor in (*self._facts, self._fleet):
            editor.edited.connect(self.changed)
        curve = row(self._curve_name, button(tr("Import a power curve…"), self._import_curve, "link"))
        curve.setStretch(0, 1)
        self._wind = panel(curve)
        self.setLayout(
            column(*cards, card(self._fleet, self._wind, gap=4, margin=12), self._idling, STRETCH, gap=8)
        )
        self._name_curve()

    def show_log(self, log: EventLog) -> None:
        """What was chosen stays for as long as the states do."""
        for widget in (self._wind, self._fleet.editors["price"]):
            widget.setVisible(bool(log.wind.any()))
        if log.names == self._names:
            return
        self._names = log.names
        for choice, state in zip(self._states, suggested_states(log), strict=True):
            choice.offer({str(each): shorten(log.names[each], 40) for each in log.logged_states})
            choice.choose(str(state))
        longest = sorted(log.logged_states, key=lambda state: -log.hours_in[state])[:_MOST_IDLE]
        self._idle = {
            state: QCheckBox(literal(shorten(log.names[state], 16)))
            for state in longest
            if log.hours_in[state]
        }
        boxes = QGridLayout()
        for place, box in enumerate(self._idle.values()):
            boxes.addWidget(box, *divmod(place, 3))
            box.clicked.connect(self.changed)
        title = tr("Idle states, in which nothing ages")
        self._idling.fill(card(label(title, "strong"), boxes, gap=6, margin=12) if self._idle else None)

    def choices(self, method: Method) -> LogChoices:
        """Raises `StudyError` once it has marked a field."""
        wear, age = (_checked(editor, ModeFacts) for editor in self._facts)
        first, second = (int(choice.currentData()) for choice in self._states)
        idle = frozenset(state for state, box in self._idle.items() if box.isChecked())
        return LogChoices(
            (first, second), (wear, age), _checked(self._fleet, FleetFacts), self.curve, idle, method
        )

    def _import_curve(self) -> None:
        self.curve = import_file(self, _CURVE, read_power_curve) or self.curve
        self._name_curve()
        self.changed.emit()

    def _name_curve(self) -> None:
        self._curve_name.setText(tr("Power curve: {curve}.", curve=self.curve.summary))


def _checked(editor: BlockEditor, schema: type[Block]) -> Block:
    try:
        facts = schema.parse(editor.value())
    except StudyError as error:
        editor.show_problems(error.problems)
        raise StudyError(tr("Mend the field that is marked in red.")) from None
    editor.show_problems(())
    return facts
