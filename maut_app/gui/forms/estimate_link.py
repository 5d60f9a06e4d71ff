"""The link to a tool, beside each input that resources/tools.json says the tool estimates."""

from collections.abc import Sequence
from functools import cache, partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QMenu, QWidget

from maut_app.core.errors import Place
from maut_app.core.fields import FieldSpec
from maut_app.core.language import tr
from maut_app.core.schema import Value
from maut_app.gui.study_files import StudyFiles
from maut_app.gui.tools.catalogue import Tool, tools
from maut_app.gui.tools.taking import Taker
from maut_app.gui.widgets.basics import STRETCH, button, column, label, literal, row, show_text
from maut_app.study.estimates import estimated_inputs, input_key

_TEXT = tr("Estimate from data")


@cache
def _tools_for(key: str) -> Sequence[Tool]:
    return [tool for tool in tools() if key in tool.estimates]


def estimate_link(schema: type[Value], spec: FieldSpec, place: Place) -> QWidget | None:
    """`place` is that of the block that has the field."""
    able = _tools_for(input_key(schema, spec.name))
    return _Link(able, spec, place) if able else None


class _Link(QWidget):
    """It also says where the input came from, for as long as it holds an estimate."""

    def __init__(self, able: Sequence[Tool], spec: FieldSpec, place: Place) -> None:
        super().__init__()
        self._spec, self._place = spec, place
        self._files: StudyFiles | None = None
        self._source = label("", "small")
        link = button(_TEXT, partial(self._open, able[0]) if len(able) == 1 else lambda: None, "link")
        link.setAccessibleName(f"{_TEXT}: {spec.label}")
        if len(able) > 1:
            menu = QMenu(link)
            for tool in able:
                menu.addAction(f"{literal(tool.title)}…", partial(self._open, tool))
            link.setMenu(menu)
        self.setLayout(column(row(link, STRETCH), self._source, gap=0))
        self._source.hide()

    def showEvent(self, _event: QShowEvent) -> None:
        if self._files is None:
            self._files = self.window().findChild(StudyFiles)
            if self._files and self._files.document:
                self._files.document.changed.connect(self._show_source)
        self._show_source()

    def _show_source(self) -> None:
        if self._files and (document := self._files.document) and self.isVisible():
            found = (
                source.data
                for target, spec, source in estimated_inputs(document.study)
                if target.place == self._place and spec.name == self._spec.name
            )
            show_text(self._source, "".join(tr("Source: {data}", data=data) for data in found))

    def _open(self, tool: Tool) -> None:
        if self._files and (taker := tool.open(self._files).findChild(Taker)):
            taker.aim_at(self._place)
