"""The last step: the report, as it will look, and what goes into it."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices

from maut_app.core.language import tr
from maut_app.gui.document import Document
from maut_app.gui.exporting import Exporter, report_of
from maut_app.gui.forms.binding import Binding
from maut_app.gui.pages.page import Page
from maut_app.gui.widgets.basics import STRETCH, Scrolled, Slot, button, card, column, label, row
from maut_app.gui.widgets.report_preview import ReportPreview
from maut_app.report.export import FORMATS
from maut_app.study.report_options import ReportOptions
from maut_app.study.schema import Study

_OPTIONS_WIDTH = 296


def _read(study: Study) -> dict[str, Any]:
    return study.report.plain() if study.report else {}


def _write(study: Study, value: dict[str, Any] | None) -> Study:
    return study.edit(report=value and ReportOptions.parse(value))


class ReportPage(Page):
    usable_while_solving = True

    def __init__(self, document: Document, exporter: Exporter, save: Callable[[], object]) -> None:
        # These load every section and the picture library, which only this page needs.
        from maut_app.gui.forms.report_options import ReportOptionsEditor
        from maut_app.report.building import optional_sections

        super().__init__(document)
        self._exporter, self._preview, self._written = exporter, ReportPreview(), Slot()
        self.runners = (self._preview.runner,)
        self._previewed: tuple[Study, str | None] | None = None
        editor = ReportOptionsEditor(optional_sections(document.study.model))
        self._preview.laid_out.connect(editor.offer_sections)
        self._binding = Binding(editor, document, tr("the report's options"), _read, _write)
        others = [
            button(f"{each.name}…", partial(exporter.export, suffix))
            for suffix, each in FORMATS.items()
            if suffix != "pdf"
        ]
        editable = card(
            label(tr("Export a copy to edit"), "strong"), row(*others, gap=8, even=True), margin=14
        )
        options = Scrolled(column(editable, card(editor, margin=14), STRETCH))
        options.setFixedWidth(_OPTIONS_WIDTH)
        body = column(self._written, row(self._preview, options))
        body.setStretch(1, 1)
        purpose = tr("Page one is enough to decide and sign. The rest shows the evidence.")
        self.lay_out(tr("A report for the committee"), purpose, body, button(tr("Save the study"), save))
        self.offer(tr("Export PDF…"), exporter.export)
        exporter.exported.connect(self.refresh)

    def refresh(self) -> None:
        self._binding.refresh()
        study, person = self.document.solution.study, self.document.leading_name
        path = self._exporter.last_path if self._exporter.last_exported is study else None
        if path:
            done = row(
                label(tr("The report is in {path}", path=path), "note"),
                button(tr("Open it"), lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(path))),
            )
            done.setStretch(0, 1)
        self._written.fill(done if path else None)
        before, self._previewed = self._previewed, (study, person)
        if before is None or before[0] is not study or before[1] != person:
            typing = before is not None and before[0].report != study.report
            self._preview.show_report(report_of(self.document), while_typing=typing)
