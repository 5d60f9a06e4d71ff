"""Choosing whose preferences the pages show."""

from PySide6.QtWidgets import QDialog, QWidget

from maut_app.core.errors import StudyError
from maut_app.gui.dialogs import run_dialog
from maut_app.gui.document import Document
from maut_app.gui.forms.editors import TextField
from maut_app.gui.widgets.basics import STRETCH, Choice, button, column, label, panel, row
from maut_app.study.schema import DecisionMaker, Study


def check_new_name(study: Study, name: str | None) -> DecisionMaker:
    person = DecisionMaker.parse({"name": name or ""})
    if study.person(person.name):
        raise StudyError("The study has someone of this name already. Choose another.")
    return person


class PersonPicker(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._choice = Choice("Decision maker")
        self._choice.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self._choice.activated.connect(lambda: document.select(self._choice.currentData() or None))
        self._actions = panel(
            row(
                button("Rename…", self._rename, "link"),
                button("Remove", self._remove, "link"),
                STRETCH,
                gap=2,
            )
        )
        self._names: list[str] | None = None
        self.setLayout(column(label("Decision maker", "small"), self._choice, self._actions, gap=4))

    def refresh(self) -> None:
        names = [person.name for person in self._document.study.decision_makers]
        if names != self._names:
            self._names = names
            self._choice.offer({name: name for name in names} | {"": "Someone new"})
        self._choice.choose(self._document.person_name or "")
        self._actions.setEnabled(self._document.person_name is not None)
        self.setHidden(not names)

    def _remove(self) -> None:
        study, name = self._document.study, self._document.person_name
        others = tuple(person for person in study.decision_makers if person.name != name)
        self._document.edit(
            study.edit(decision_makers=others), f"removing {name}", person=others[0].name if others else None
        )
        self._document.notice.emit(f"Removed {name}. Undo brings them back.")

    def _rename(self) -> None:
        study, old = self._document.study, self._document.person_name
        dialog, field = QDialog(self), TextField("Name or role")
        dialog.setWindowTitle("Rename")
        field.set_value(old, study.units)

        def rename() -> None:
            try:
                if field.value() != old:
                    name = check_new_name(study, field.value()).name
                    people = tuple(
                        each.edit(name=name) if each.name == old else each for each in study.decision_makers
                    )
                    self._document.edit(study.edit(decision_makers=people), "renaming", person=name)
                dialog.accept()
            except StudyError as error:
                field.show_problems(error.problems)

        field.line.returnPressed.connect(rename)
        field.line.setMinimumWidth(320)
        field.line.selectAll()
        dialog.setLayout(
            column(
                field,
                row(STRETCH, button("Cancel", dialog.reject), button("Rename", rename, "primary")),
                margin=16,
            )
        )
        run_dialog(dialog)
