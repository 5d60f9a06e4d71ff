"""The form that says how the records were taken."""

from collections.abc import Callable

from PySide6.QtWidgets import QLineEdit, QWidget

from maut_app.core.errors import Problem, StudyError
from maut_app.core.fields import fields_of
from maut_app.core.language import tr
from maut_app.core.units import Units
from maut_app.evidence.gears.setup import Setup, SetupError
from maut_app.gui.forms.blocks import editor_for
from maut_app.gui.forms.groups import Group, grid
from maut_app.gui.widgets.basics import STRETCH, Scrolled, button, card, column, label, row
from maut_app.narrative.gears import METHOD


class SettingsView(QWidget):
    """Nothing follows the typing: "666" on the way to "66667" would be a valid rate, and read every file."""

    def __init__(self, apply: Callable[[Setup], object]) -> None:
        super().__init__()
        self._apply, self._shown = apply, Setup()
        editors = {spec.name: editor_for(spec) for spec in fields_of(Setup)}
        order = ("rate", "tach_column", "pulses", "rpm", "channels", "load")
        records = card(
            label(tr("How the records are taken"), "heading"),
            label(
                tr("For the records to diagnose, and for the references that you add from now on."), "muted"
            ),
            grid([editors[name] for name in order], 3),
        )
        method = card(grid([editors["method"]], 3), label(METHOD, "small"))
        self._form = Group(editors, column(records, method))
        self._form.set_value({}, Units())
        self._form.edited.connect(self._read)
        for line in self._form.findChildren(QLineEdit):
            line.returnPressed.connect(self._submit)
        actions = row(button(tr("Apply"), self._submit, "primary"), STRETCH)
        self.setLayout(column(Scrolled(column(self._form, actions, STRETCH))))

    def show_setup(self, setup: Setup) -> None:
        if setup != self._shown:
            self._shown = setup
            self._form.set_value(setup.plain(), Units())
            self._form.show_problems(())

    def point_at(self, error: SetupError) -> None:
        if error.field in self._form.editors and (
            field := self._form.show_problems([Problem((error.field,), error.problems[0].message)])
        ):
            field.setFocus()

    def _read(self) -> Setup | None:
        try:
            setup = Setup.parse(self._form.value())
        except StudyError as error:
            self._form.show_problems(error.problems)
            return None
        self._form.show_problems(())
        return setup

    def _submit(self) -> None:
        if setup := self._read():
            self._shown = setup
            self._apply(setup)
