"""Step 1: the model's inputs, with charts that follow the typing."""

from typing import Any

from PySide6.QtCore import Qt

from maut_app.charts.showcases import live_charts_of
from maut_app.core.fields import fields_of
from maut_app.core.language import tr
from maut_app.core.numbers import listed
from maut_app.core.space import DecisionSpace
from maut_app.core.units import Units
from maut_app.gui.document import Document
from maut_app.gui.forms.binding import Binding
from maut_app.gui.forms.blocks import editor_for
from maut_app.gui.forms.editors import Editor, TextField
from maut_app.gui.forms.groups import Group, grid
from maut_app.gui.forms.model_inputs import UNIT_FIELDS, inputs_for
from maut_app.gui.pages.page import Page
from maut_app.gui.steps import Step
from maut_app.gui.widgets.basics import (
    STRETCH,
    Item,
    Scrolled,
    Slot,
    Warnings,
    card,
    column,
    label,
    row,
    set_role,
)
from maut_app.gui.widgets.chart_view import ChartView
from maut_app.gui.widgets.findings import findings_card
from maut_app.study.schema import Study

_WHILE_INVALID = tr("A field is marked in red. Changes to the inputs count again once it is mended.")


def _read_about(study: Study) -> dict[str, Any]:
    return {"title": study.title} | {name: getattr(study.units, name) for name in UNIT_FIELDS}


def _write_about(study: Study, values: dict[str, Any]) -> Study:
    values = _read_about(study) | values
    currency = (values["currency"] or "").strip()
    values = values | {
        "currency": currency.upper() if len(currency) == 3 and currency.isalpha() else currency or None
    }
    units = Units.parse(
        {"time": study.units.time} | {key: values[key] for key in UNIT_FIELDS if values[key] is not None}
    )
    return study.edit(title=values["title"], units=study.units if units == study.units else units)


def _about_layout(title: Editor, *units: Editor) -> Item:
    """A lone field stands beside the title, which needs more of the line."""
    if len(units) != 1:
        return grid([title, *units])
    line = row(title, *units, even=True)
    line.setStretch(0, 2)
    line.setAlignment(title, Qt.AlignmentFlag.AlignTop)
    return line


class ProblemPage(Page):
    usable_while_solving = True

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        schema = type(document.study.model)
        title = TextField(tr("Title"))
        self._inputs = model = inputs_for(schema)
        title.wide = True
        fields = {"title": title} | {
            spec.name: editor_for(spec) for spec in fields_of(Units) if spec.name in model.unit_fields
        }
        about = Group(fields, column(card(_about_layout(*fields.values()), margin=16)))
        self._bindings = (
            Binding(about, document, tr("the change to the study"), _read_about, _write_about),
            Binding(model.editor, document, tr("the change to the inputs"), model.read, model.write),
        )
        self._starter = label(
            tr("These numbers are only there to start from. Type your own over them."), "note"
        )
        self._untouched = document.study.model if not (document.origin or document.study.title) else None
        inputs = column(self._starter, about, model.editor, None if model.fills_page else STRETCH)
        inputs.setStretch(2, model.fills_page)
        self._form = Scrolled(inputs)
        self._form.setMinimumWidth(440)
        self._conflict, self._detail, self._warnings = (
            ChartView(height=250),
            ChartView(height=130),
            Warnings(),
        )
        self._findings = Slot()
        results = column(self._warnings, self._conflict, self._detail, self._findings)
        results.setStretch(1, 5)
        results.setStretch(2, 3)
        self._drawn: DecisionSpace | None = None
        body = row(self._form, Scrolled(results), gap=8, even=True)
        if model.fills_page:
            body.setStretch(0, 2)
        self.lay_out(schema.question, model.purpose, body)
        self.offer(tr("Next: {step}", step=Step.TRADE_OFF), self._go_on)
        if self._untouched:
            self.setFocusProxy(title)
        document.drafts_changed.connect(self._warn)

    def _go_on(self) -> None:
        if faulty := next(filter(None, (binding.faulty for binding in self._bindings)), None):
            self._form.ensureWidgetVisible(faulty, 0, 90)
            faulty.setFocus()
        else:
            self.go.emit(Step.TRADE_OFF)

    def refresh(self) -> None:
        for binding in self._bindings:
            binding.refresh()
        self._starter.setVisible(self._untouched is not None)
        if (space := self.document.solution.space) is not self._drawn:
            self._drawn = space
            self._findings.fill(findings_card(space.whole.findings[: 1 if self._inputs.fills_page else None]))
            self._inputs.show_results(self.document.solution)
            conflict, detail = live_charts_of(self.document.solution)
            self._conflict.show_chart(conflict)
            self._detail.show_chart(detail)
        self._warn()

    def _warn(self) -> None:
        """In the purpose's place, so that the page does not jump while a number is half typed."""
        invalid = any(binding.faulty for binding in self._bindings)
        self.purpose.setText(_WHILE_INVALID if invalid else self._inputs.purpose)
        set_role(self.purpose, "worse" if invalid else "muted")
        solution = self.document.solution
        outdated = listed([each.name for each in solution.people if each.status == "out_of_date"])
        lapsed = tr(
            "These inputs go beyond the ranges that {people} weighed, so those preferences must be given "
            "again. Putting the old inputs back restores them.",
            people=outdated,
        )
        self._warnings.tell(
            *self._inputs.notices(), *solution.model_warnings, *([lapsed] if outdated else [])
        )
