"""Choosing whose preferences the pages show."""

import html

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDialog, QWidget

from maut_app.core.errors import StudyError
from maut_app.core.language import tr
from maut_app.gui.dialogs import run_dialog
from maut_app.gui.document import Document
from maut_app.gui.forms.editors import TextField
from maut_app.gui.steps import Step, interview_step
from maut_app.gui.widgets.basics import STRETCH, Choice, button, column, label, panel, row
from maut_app.study.schema import DecisionMaker, Study


def check_new_name(study: Study, name: str | None) -> DecisionMaker:
    person = DecisionMaker.parse({"name": name or ""})
    if study.person(person.name):
        raise StudyError(tr("The study has someone of this name already. Choose another."))
    return person


def turn_to(document: Document, name: str | None) -> Step:
    """Select a person, or someone new, and give the step at which their interview goes on."""
    document.select(name)
    return interview_step(document.person) or Step.UTILITIES


class PersonChoice(Choice):
    """A name that is too long loses its middle, since similar names tend to differ at the end."""

    elision = Qt.TextElideMode.ElideMiddle

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._listed: dict[str, str] = {}
        self.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.view().setTextElideMode(self.elision)
        self.currentTextChanged.connect(lambda text: self.setToolTip(_tip(text)))

    def list_people(self, names: list[str], newcomer: str = "") -> None:
        options = {name: name for name in names} | ({"": newcomer} if newcomer else {})
        if list(options) != list(self._listed):
            self._listed = options
            self.offer(options)
            for number, name in enumerate(names):
                self.setItemData(number, _tip(name), Qt.ItemDataRole.ToolTipRole)


def _tip(text: str) -> str:
    """A tooltip guesses whether it is markup, so it is told."""
    return f"<p>{html.escape(text)}</p>"


class PersonPicker(QWidget):
    go = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._choice = PersonChoice(tr("Decision maker"))
        self._choice.activated.connect(lambda: document.select(self._choice.currentData() or None))
        self._add = button(tr("Add"), lambda: self.go.emit(turn_to(document, None)), "link")
        self._add.setAccessibleName(tr("Add a decision maker"))
        self._add.setToolTip(tr("Interview another person"))
        rename, remove = (
            button(tr("Rename…"), self._rename, "link"),
            button(tr("Remove"), self._remove, "link"),
        )
        self._actions = panel(row(rename, STRETCH, remove, gap=0))
        heading = row(label(tr("Decision maker"), "small", wrap=False), STRETCH, self._add, gap=0)
        self.setLayout(column(heading, self._choice, self._actions, gap=2))

    def refresh(self) -> None:
        names = [person.name for person in self._document.study.decision_makers]
        self._choice.list_people(names, tr("Someone new"))
        self._choice.choose(self._document.person_name or "")
        for each in (self._add, self._actions):
            each.setEnabled(self._document.person_name is not None)
        self.setHidden(not names)

    def _remove(self) -> None:
        study, name = self._document.study, self._document.person_name
        others = tuple(person for person in study.decision_makers if person.name != name)
        self._document.edit(
            study.edit(decision_makers=others),
            tr("removing {name}", name=name),
            person=others[0].name if others else None,
        )
        self._document.notice.emit(tr("Removed {name}. Undo brings them back.", name=name))

    def _rename(self) -> None:
        study, old = self._document.study, self._document.person_name
        dialog, field = QDialog(self), TextField(tr("Name or role"))
        dialog.setWindowTitle(tr("Rename"))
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
                row(STRETCH, button(tr("Cancel"), dialog.reject), button(tr("Rename"), rename, "primary")),
                margin=16,
            )
        )
        run_dialog(dialog)
