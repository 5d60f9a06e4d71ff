"""The form for what a report adds and leaves out."""

import base64
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QKeyEvent, QPixmap
from PySide6.QtWidgets import QCheckBox, QLabel, QPlainTextEdit, QWidget

from maut_app.core.errors import Problem, StudyError
from maut_app.core.language import tr
from maut_app.core.units import Units
from maut_app.gui.dialogs import ask, file_to_open
from maut_app.gui.forms.editors import Editor, TextField, inside
from maut_app.gui.widgets.basics import STRETCH, button, column, label, literal, row, show_text
from maut_app.report.logo import SUFFIXES, read_logo

_THUMBNAIL = QSize(90, 30)


class _Remarks(QPlainTextEdit):
    def event(self, event: QEvent) -> bool:
        """Leaves the menus their shortcuts. The study's own Undo includes the typing."""
        claiming = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride
        return False if claiming else super().event(event)


class ReportOptionsEditor(Editor):
    def __init__(self, sections: Mapping[str, str]) -> None:
        """`sections` has the title of each that may be left out, by its key."""
        super().__init__()
        self._organisation = TextField(tr("Organisation"), optional=True)
        self._organisation.edited.connect(self.edited)
        self._logo: str | None = None
        self._thumbnail = QLabel()
        self._thumbnail.setObjectName("paper")
        self._thumbnail.setAccessibleName(tr("Logo"))
        self._choose = button(tr("Add a logo…"), self._choose_logo, "link")
        self._remove = button(tr("Remove"), lambda: self._change_logo(None), "link")
        self._remove.setAccessibleName(tr("Remove the logo"))
        self._remarks, self._error = _Remarks(), label("", "error")
        self._remarks.setAccessibleName(tr("Your remarks"))
        self._remarks.setPlaceholderText(tr("They follow page one."))
        self._remarks.setTabChangesFocus(True)
        self._remarks.setUndoRedoEnabled(False)
        self._remarks.setFixedHeight(104)
        self._remarks.textChanged.connect(lambda: self.edited.emit(self._remarks))
        self._boxes = {key: QCheckBox(literal(title)) for key, title in sections.items()}
        for box in self._boxes.values():
            box.clicked.connect(lambda: self.edited.emit(None))
        note = label(
            tr("Page one and the warnings are always in. A section with nothing to show is left out."),
            "small",
        )
        self.setLayout(
            column(
                column(
                    self._organisation,
                    row(self._thumbnail, self._choose, self._remove, STRETCH, gap=4),
                    gap=4,
                ),
                column(label(tr("Your remarks")), self._remarks, self._error, gap=3),
                column(label(tr("Sections"), "strong"), *self._boxes.values(), note, gap=6),
            )
        )
        self._error.hide()

    def value(self) -> dict[str, Any] | None:
        remarks = self._remarks.toPlainText()
        fields = {
            "organisation": self._organisation.value(),
            "logo": self._logo,
            "remarks": remarks if remarks.strip() else None,
            "left_out": [key for key, box in self._boxes.items() if not box.isChecked()],
        }
        return {name: value for name, value in fields.items() if value} or None

    def set_value(self, value: Mapping[str, Any] | None, units: Units) -> None:
        value = value or {}
        self._organisation.set_value(value.get("organisation"), units)
        self._show_logo(value.get("logo"))
        if (remarks := value.get("remarks", "")) != self._remarks.toPlainText():
            self._remarks.blockSignals(True)
            self._remarks.setPlainText(remarks)
            self._remarks.blockSignals(False)
        for key, box in self._boxes.items():
            box.setChecked(key not in value.get("left_out", ()))

    def offer_sections(self, present: Collection[str]) -> None:
        """A ticked section that the report lacks has nothing to show in this study."""
        for key, box in self._boxes.items():
            box.setVisible(key in present or not box.isChecked())

    def show_problems(self, problems: Sequence[Problem]) -> QWidget | None:
        remarks = inside(problems, "remarks")
        show_text(self._error, remarks[0].message if remarks else "")
        return self._organisation.show_problems(inside(problems, "organisation")) or (
            self._remarks if remarks else None
        )

    def _choose_logo(self) -> None:
        kinds = tr("Pictures ({patterns})", patterns=" ".join(f"*.{suffix}" for suffix in SUFFIXES))
        if path := file_to_open(self, tr("Choose a logo"), kinds):
            try:
                self._change_logo(read_logo(path))
            except StudyError as error:
                ask(self, tr("That file cannot be the logo."), str(error))

    def _change_logo(self, logo: str | None) -> None:
        self._choose.setFocus()
        self._show_logo(logo)
        self.edited.emit(None)

    def _show_logo(self, logo: str | None) -> None:
        self._logo, picture, scale = logo, QPixmap(), self.devicePixelRatioF()
        if logo and picture.loadFromData(base64.b64decode(logo)):
            smooth = Qt.TransformationMode.SmoothTransformation
            picture = picture.scaled(_THUMBNAIL * scale, Qt.AspectRatioMode.KeepAspectRatio, smooth)
            picture.setDevicePixelRatio(scale)
        self._thumbnail.setPixmap(picture)
        self._thumbnail.setHidden(picture.isNull())
        self._remove.setHidden(not logo)
        self._choose.setText(tr("Change…") if logo else tr("Add a logo…"))
