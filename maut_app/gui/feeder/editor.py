"""The feeder's inputs: its diagram, its settings and a tab for each table."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtWidgets import QStackedLayout, QTabBar, QWidget

from maut_app.charts.feeder_map import feeder_map
from maut_app.core.errors import Problem
from maut_app.core.language import tr, tr_in
from maut_app.core.units import Units
from maut_app.gui.feeder.settings import SPECS, setting_editors
from maut_app.gui.forms.editors import Editor
from maut_app.gui.forms.groups import gather, grid, scatter
from maut_app.gui.forms.rows_editor import RowsEditor
from maut_app.gui.widgets.basics import STRETCH, Scrolled, card, column, label, panel, show_text
from maut_app.gui.widgets.chart_view import ChartView
from maut_app.gui.widgets.table_view import TableView
from maut_app.models.feeder.model import FeederModel
from maut_app.models.feeder.tables import Condition
from maut_app.narrative.feeder.network import indices_table
from maut_app.narrative.feeder.plans import plans_of
from maut_app.narrative.table import Table
from maut_app.study.remodelling import with_model
from maut_app.study.schema import Study
from maut_app.study.solution import Solution

_TABLES = {
    "components": tr("Components"),
    "loads": tr("Loads"),
    "component_types": tr("Types"),
    "tasks": tr("Tasks"),
    "ties": tr_in("feeder", "Ties"),
    "continuity_limits": tr_in("feeder", "Limits"),
    "fuzzy_sets": tr("Sets"),
    "fuzzy_rules": tr("Rules"),
}
_FUZZY_TABLES = ("fuzzy_sets", "fuzzy_rules")
_TABS, _CLOSE_TABS = "QTabBar::tab { margin-right: 14px; }", "QTabBar::tab { margin-right: 9px; }"
_FLUSH = "#card { border: none; } #scrolled { background: transparent; }"  # untranslated
_SETTINGS_TAB, _FIRST_TABLE = 1, 2


def read_inputs(study: Study) -> dict[str, Any]:
    return study.model.model_dump(mode="json", exclude_none=True, exclude={"front", "own_plan"})


class FeederEditor(Editor):
    def __init__(self) -> None:
        super().__init__()
        self._settings = setting_editors()
        self._tables = {name: RowsEditor(SPECS[name], list(Condition.model_fields)) for name in _TABLES}
        self._editors: dict[str, Editor] = {**self._settings, **self._tables}
        self._map, self._indices = (
            ChartView(height=170, framed=False),
            TableView(tr("Indices"), Table.of([""], [])),
        )
        self.notices: list[str] = []
        self.tabs, self._body = QTabBar(expanding=False), QStackedLayout()
        self.tabs.setAccessibleName(tr("Parts of the feeder"))
        settings = Scrolled(column(card(grid(list(self._settings.values()), 3), margin=4), STRETCH))
        settings.setStyleSheet(_FLUSH)
        pages = [panel(column(self._map, self._indices, gap=4)), settings, *self._tables.values()]
        for title, page in zip(
            (tr_in("tab", "Feeder"), tr_in("feeder", "Settings"), *_TABLES.values()), pages, strict=True
        ):
            self.tabs.addTab(title)
            self._body.addWidget(page)
        self._elsewhere = label("", "error")
        self._faulty_tab: tuple[int, str] | None = None
        self._elsewhere.hide()
        content = card(self.tabs, self._elsewhere, self._body, gap=8, margin=12)
        self.setLayout(column(content))
        self.tabs.currentChanged.connect(self._turn)
        for editor in self._editors.values():
            editor.edited.connect(self.edited)

    def show_results(self, solution: Solution) -> None:
        """Redraws the diagram and the indices."""
        plans = plans_of(solution.study)
        assert plans, "Only a feeder's study has this editor."
        self._map.show_chart(feeder_map(plans))
        self._indices.show_table(indices_table(plans, explained=False))

    def value(self) -> dict[str, Any]:
        self._follow_method()
        values = gather(self._editors)
        return values if values["method"] == "failure_rate" else values | {"index": None}

    def set_value(self, value: dict[str, Any], units: Units) -> None:
        for name, editor in self._editors.items():
            editor.set_value(value.get(name), units)
        self._follow_method()

    def write(self, study: Study, values: dict[str, Any]) -> Study:
        """The stored front stays, so that putting an input back makes it count again."""
        given = {name: value for name, value in (dict(study.model) | values).items() if value is not None}
        study, notices = with_model(study, FeederModel.parse(given), {})
        self.notices = notices or self.notices
        return study

    def show_problems(self, problems: Sequence[Problem]) -> QWidget | None:
        faulty, self._faulty_tab = scatter(self._editors, problems), None
        if problems:
            name, row, *_ = (*problems[0].place, "", "")
            tab = _FIRST_TABLE + list(_TABLES).index(str(name)) if name in _TABLES else _SETTINGS_TAB
            where = self.tabs.tabText(tab)
            if isinstance(row, int):
                where = tr("{table}, row {row}", table=where, row=row + 1)
            self._faulty_tab = tab if name in self._editors else -1, f"{where}: {problems[0].message}"
            self.tabs.setTabVisible(tab, True)
        self._turn()
        return (faulty if faulty and faulty.isVisible() else self.tabs) if problems else None

    def _turn(self) -> None:
        """A change in one table can put another at fault, and that must show from any tab."""
        self._body.setCurrentIndex(self.tabs.currentIndex())
        tab, message = self._faulty_tab or (-1, "")
        show_text(self._elsewhere, "" if tab == self.tabs.currentIndex() else message)

    def _follow_method(self) -> None:
        fuzzy = self._settings["method"].value() != "failure_rate"
        self._settings["index"].setEnabled(not fuzzy)
        self._settings["seed"].setEnabled(fuzzy)
        for name in _FUZZY_TABLES:
            self.tabs.setTabVisible(_FIRST_TABLE + list(_TABLES).index(name), fuzzy)
        if (style := _CLOSE_TABS if fuzzy else _TABS) != self.tabs.styleSheet():
            self.tabs.setStyleSheet(style)
