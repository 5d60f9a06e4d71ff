"""Picks a plan from the front, by a budget, by a target or from the list."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from maut_app.charts.feeder import plans_chart
from maut_app.core.errors import Problem, StudyError
from maut_app.core.language import tr
from maut_app.core.quantities import Quantity
from maut_app.core.units import HumanUnit, Units
from maut_app.gui.feeder.searching import Search
from maut_app.gui.forms.editors import NumberField
from maut_app.gui.widgets.basics import STRETCH, button, card, column, row
from maut_app.gui.widgets.chart_view import ChartView
from maut_app.gui.widgets.table_view import TableView
from maut_app.models.feeder.plans import Plans
from maut_app.narrative.feeder.plans import front_table
from maut_app.narrative.feeder.search import answer_to
from maut_app.narrative.table import Table

_AMOUNT = Quantity(may_be_uncertain=False)


class Chooser(QWidget):
    chosen = Signal()

    def __init__(self, search: Search) -> None:
        super().__init__()
        self._search = search
        self._plans: Plans | None = None
        self._question: dict[str, float] = {}
        self.row = 0
        plain = HumanUnit("", 1.0)
        self._fields = {
            key: NumberField(title, "", _AMOUNT, optional=True, unit=plain)
            for key, title in (
                ("budget", tr("Best plan for this budget")),
                ("target", tr("Cheapest plan for this target")),
            )
        }
        for key, field in self._fields.items():
            field.set_value(None, Units())
            field.edited.connect(lambda _source, key=key: self._ask(key))
        self._closer = button(tr("Search for a closer plan"), self._search_closer, "link")
        self._chart, self._list = ChartView(height=200), TableView(tr("Plans"), Table.of([""], []), None)
        self._list.setSelectionMode(TableView.SelectionMode.SingleSelection)
        questions = row(*self._fields.values(), even=True)
        content = column(questions, row(self._closer, STRETCH), self._list, gap=4)
        content.setStretch(2, 1)
        side = card(content, margin=12)
        self.setLayout(column(row(self._chart, side, even=True)))

    def show_plans(self, plans: Plans, start: int) -> None:
        """`start` is the plan to show until the user picks one."""
        before, self._plans = self._plans, plans
        if plans is before:
            return
        self._fields["budget"].line.setPlaceholderText(plans.cost.heading)
        self._fields["target"].line.setPlaceholderText(tr("Highest {index}", index=plans.index.noun))
        same = before and [each.cost for each in before.points] == [each.cost for each in plans.points]
        self._list.show_table(front_table(plans))
        self._list.selectionModel().currentRowChanged.connect(lambda index, _: self._pick_listed(index.row()))
        self._show(self.row if same else start)
        self._answer()

    def _ask(self, key: str) -> None:
        self._clear(keep=key)
        try:
            if (amount := self._fields[key].value()) is not None:
                self._question = {key: amount}
        except StudyError as error:
            self._fields[key].show_problems(error.problems)
        self._answer()

    def _clear(self, keep: str = "") -> None:
        self._question = {}
        for key, field in self._fields.items():
            field.show_problems(())
            if key != keep:
                field.set_value(None, Units())

    def _answer(self) -> None:
        plans = self._plans
        can_improve = plans and plans.front and not (plans.front.complete or plans.feeder.inputs.is_fuzzy)
        self._closer.setVisible(bool(can_improve and self._question))
        if plans and self._question:
            row, why_not = answer_to(plans, **self._question)
            self._fields[next(iter(self._question))].show_problems([Problem((), why_not)] if why_not else ())
            if row is not None:
                self._show(row)

    def _search_closer(self) -> None:
        if self._plans and self._plans.front:
            self._search.add_plan(self._plans.front, **self._question)

    def _pick_listed(self, row: int) -> None:
        if row not in (self.row, -1):
            self._clear()
            self._answer()
            self._show(row)

    def _show(self, row: int) -> None:
        if (plans := self._plans) and plans.front:
            self.row = row
            self._list.selectRow(row)
            self._list.scrollTo(self._list.model().index(row, 0))
            self._chart.show_chart(plans_chart(plans, plans.front, row))
            self.chosen.emit()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._list.scrollTo(self._list.currentIndex(), TableView.ScrollHint.PositionAtCenter)
