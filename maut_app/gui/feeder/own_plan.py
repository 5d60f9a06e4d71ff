"""A plan of the user's own, checked against the limits and the front."""

from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QWidget

from maut_app.core.errors import StudyError
from maut_app.core.language import tr
from maut_app.gui.document import Document
from maut_app.gui.feeder.searching import model_of
from maut_app.gui.feeder.settings import SPECS
from maut_app.gui.forms.binding import Binding
from maut_app.gui.forms.editors import inside
from maut_app.gui.forms.rows_editor import RowsEditor
from maut_app.gui.widgets.basics import STRETCH, Scrolled, Slot, button, card, column, label, row
from maut_app.models.feeder.findings import own_plan_finding
from maut_app.models.feeder.plans import Plans
from maut_app.narrative.feeder.plans import Shown
from maut_app.study.schema import Study

_MOST_BREACHES = 30
_INVITATION = tr(
    "Type or import a plan, such as today's: a row for each task. It is checked against every limit, and "
    "compared with the plans found."
)


def _read(study: Study) -> Any:
    return study.model.model_dump(mode="json", include={"own_plan"})["own_plan"] or []


class OwnPlan(QWidget):
    def __init__(self, document: Document, shown: Callable[[], Shown | None]) -> None:
        super().__init__()
        self._document, self._shown = document, shown
        self._editor, self._verdict = RowsEditor(SPECS["own_plan"]), Slot()
        self._binding = Binding(self._editor, document, tr("the change to your own plan"), _read, self._write)
        self._start = button("", self._start_from_shown, "link")
        verdict = Scrolled(column(self._verdict, row(self._start, STRETCH), STRETCH))
        self.setLayout(row(card(self._editor, margin=12), verdict, even=True))

    def _write(self, study: Study, jobs: Any) -> Study:
        try:
            model = model_of(self._document).with_own_plan(jobs)
        except StudyError as error:
            raise StudyError(inside(error.problems, "own_plan")) from None
        return study.edit(model=model)

    def _start_from_shown(self) -> None:
        if shown := self._shown():
            self._editor.set_value(shown.alternative.decision["plan"], self._document.study.units)
            self._binding.submit()

    def show_plans(self, plans: Plans) -> None:
        self._binding.refresh()
        shown = self._shown()
        self._start.setVisible(shown is not None)
        self._start.setText(tr("Start from {plan}", plan=shown.alternative.name) if shown else "")
        if finding := own_plan_finding(plans, most_breaches=0):
            verdict = label(finding.headline, "worse" if plans.own_breaches else "better")
            broken = (label(each.message, "warning") for each in plans.own_breaches[:_MOST_BREACHES])
            self._verdict.fill(card(verdict, label(finding.text)), *broken, gap=6)
        else:
            self._verdict.fill(label(_INVITATION, "note"))
