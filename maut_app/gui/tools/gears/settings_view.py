"""The form that says how the records were taken."""

from collections.abc import Callable

from PySide6.QtWidgets import QLineEdit, QWidget

from maut_app.core.errors import Problem, StudyError
from maut_app.core.fields import fields_of
from maut_app.core.language import tr
from maut_app.core.units import Units
from maut_app.evidence.gears.setup import METHODS, Setup, SetupError
from maut_app.gui.forms.blocks import Group, editor_for, grid
from maut_app.gui.widgets.basics import STRETCH, Choice, Scrolled, button, card, column, label, row
from maut_app.narrative.gears import METHOD


class SettingsView(QWidget):
    """Nothing follows the typing: "666" on the way to "66667" would be a valid rate, and read every file."""

    def __init__(self, apply: Callable[[Setup], object]) -> None:
        super().__init__()
        self._apply, self._shown = apply, Setup()
        editors = {spec.name: editor_for(spec) for spec in fields_of(Setup) if not spec.choices}
        order = ("rate", "tach_column", "pulses", "rpm", "channels", "load")
        self._form = Group(editors, grid([editors[name] for name in order], 3))
        self._form.set_value({}, Units())
        self._form.edited.connect(self._read)
        for line in self._form.findChildren(QLineEdit):
            line.returnPressed.connect(self._submit)
        self._method = Choice(tr("Method"), {str(key): text for key, text in METHODS.items()})
        records = card(
            label(tr("How the records are taken"), "heading"),
            label(
                tr("For the records to diagnose, and for the references that you add from now on."), "muted"
            ),
            self._form,
        )
        method = card(
            label(tr("Method"), "heading"),
            row(
                self._method,
                label(tr("The aligned form is right more often on real gearboxes."), "muted", wrap=False),
                STRETCH,
            ),
            label(METHOD, "small"),
        )
        self.setLayout(
            column(
                Scrolled(
                    column(
                        records, method, row(button(tr("Apply"), self._submit, "primary"), STRETCH), STRETCH
                    )
                )
            )
        )

    def show_setup(self, setup: Setup) -> None:
        if setup != self._shown:
            self._shown = setup
            self._form.set_value(setup.plain(), Units())
            self._form.show_problems(())
            self._method.choose(setup.method)

    def point_at(self, error: SetupError) -> None:
        if error.field in self._form.editors and (
            field := self._form.show_problems([Problem((error.field,), error.problems[0].message)])
        ):
            field.setFocus()

    def _read(self) -> Setup | None:
        try:
            setup = Setup.parse(self._form.value() | {"method": self._method.currentData()})
        except StudyError as error:
            self._form.show_problems(error.problems)
            return None
        self._form.show_problems(())
        return setup

    def _submit(self) -> None:
        if setup := self._read():
            self._shown = setup
            self._apply(setup)
