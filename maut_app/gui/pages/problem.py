"""Step 1: the model's inputs, with charts that follow the typing."""

from typing import Any

from maut_app.charts.tradeoff import conflict_chart, detail_chart
from maut_app.core.errors import StudyError
from maut_app.core.fields import fields_of, title_of
from maut_app.core.numbers import listed
from maut_app.core.space import DecisionSpace
from maut_app.core.units import Units
from maut_app.gui.document import Document
from maut_app.gui.forms.binding import Binding
from maut_app.gui.forms.blocks import BlockEditor, Group, editor_for, grid
from maut_app.gui.forms.editors import TextField
from maut_app.gui.pages.page import Page
from maut_app.gui.steps import Step
from maut_app.gui.widgets.basics import STRETCH, Scrolled, Slot, Warnings, card, column, label, row, set_role
from maut_app.gui.widgets.chart_view import ChartView
from maut_app.gui.widgets.findings import findings_card
from maut_app.study.schema import Study

_PURPOSE = "Describe the equipment. Rough figures will do, and the charts follow as you type."
_WHILE_INVALID = "A field is marked in red. Changes to the inputs count again once it is mended."
_OUTDATED = (
    "These inputs go beyond the ranges that {} weighed, so those preferences must be given again. "
    "Putting the old inputs back restores them."
)
_UNIT_FIELDS = ("currency", "operating_hours_per_year")


def _read_about(study: Study) -> dict[str, Any]:
    return {"title": study.title} | {name: getattr(study.units, name) for name in _UNIT_FIELDS}


def _write_about(study: Study, values: dict[str, Any]) -> Study:
    currency = (values["currency"] or "").strip()
    values = values | {
        "currency": currency.upper() if len(currency) == 3 and currency.isalpha() else currency or None
    }
    units = Units.parse(
        {"time": study.units.time} | {key: values[key] for key in _UNIT_FIELDS if values[key] is not None}
    )
    return study.edit(title=values["title"], units=study.units if units == study.units else units)


def _write_model(study: Study, values: dict[str, Any]) -> Study:
    model = type(study.model).parse(values)
    try:
        return study.edit(model=model)
    except StudyError as error:
        raise StudyError(str(error)) from None


class ProblemPage(Page):
    usable_while_solving = True

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        schema = type(document.study.model)
        title = TextField("Title")
        title.wide = True
        fields = {"title": title} | {
            spec.name: editor_for(spec) for spec in fields_of(Units) if spec.name in _UNIT_FIELDS
        }
        about = Group(fields, column(card(grid(list(fields.values())), margin=16)))
        model = BlockEditor(schema, title_of(schema))
        self._bindings = (
            Binding(about, document, "the change to the study", _read_about, _write_about),
            Binding(
                model, document, "the change to the inputs", lambda study: study.model.plain(), _write_model
            ),
        )
        self._starter = label("These numbers are only there to start from. Type your own over them.", "note")
        self._untouched = document.study.model if not (document.origin or document.study.title) else None
        inputs = column(self._starter, about, model, STRETCH)
        inputs.setContentsMargins(0, 0, 6, 0)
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
        self.lay_out(schema.question, _PURPOSE, row(self._form, Scrolled(results), gap=8, even=True))
        self.offer(f"Next: {Step.TRADE_OFF}", self._go_on)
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
            self._findings.fill(findings_card(space.whole.findings))
            self._conflict.show_chart(conflict_chart(space))
            self._detail.show_chart(detail_chart(space))
        self._warn()

    def _warn(self) -> None:
        """In the purpose's place, so that the page does not jump while a number is half typed."""
        invalid = any(binding.faulty for binding in self._bindings)
        self.purpose.setText(_WHILE_INVALID if invalid else _PURPOSE)
        set_role(self.purpose, "worse" if invalid else "muted")
        solution = self.document.solution
        outdated = listed([each.name for each in solution.people if each.status == "out_of_date"])
        self._warnings.tell(*solution.model_warnings, *([_OUTDATED.format(outdated)] if outdated else []))
