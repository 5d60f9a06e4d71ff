"""The window that finds an inspection interval for each asset of a register."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent
from PySide6.QtGui import QKeySequence

from maut_app.charts.chart import Chart
from maut_app.charts.fleet import fleet_charts
from maut_app.core.errors import StudyError
from maut_app.core.language import tr
from maut_app.evidence.layout import Layout
from maut_app.evidence.register import Register, read_register
from maut_app.gui.background import Refusal, Runner
from maut_app.gui.dialogs import after_failed_write, ask, file_to_write
from maut_app.gui.import_dialog import import_from
from maut_app.gui.study_files import StudyFiles
from maut_app.gui.tools.fleet_form import FleetForm
from maut_app.gui.tools.parts import account_view, example_tile, side, table_buttons, table_tiles
from maut_app.gui.tools.samples import read_sample
from maut_app.gui.tools.tool import ToolWindow
from maut_app.gui.widgets.basics import STRETCH, Scrolled, Slot, button, card, column, label, row
from maut_app.gui.widgets.table_view import table_card
from maut_app.narrative.estimates import Account, Origin
from maut_app.narrative.fleet.plan import TITLE, columns_table, fleet_account
from maut_app.narrative.fleet.rows import added_columns, asset_tables
from maut_app.narrative.table import Table
from maut_app.report.fleet import fleet_report
from maut_app.report.register import KINDS, write_register
from maut_app.study.file import load
from maut_app.study.fleet import FleetPlan, Terms, plan_fleet
from maut_app.study.solution import Solution
from maut_app.study.solving import solve

_PURPOSE = tr("How often to inspect each asset of a register, at one price of downtime.")
_WANTED = tr("A row for each asset, with its rate of defects, warning time, costs and stops.")
_SAMPLE_PRICE = 400.0


@dataclass(frozen=True)
class _Outcome:
    plan: FleetPlan
    account: Account
    charts: Sequence[Chart]
    tables: Mapping[str, Table]


def _work_out(register: Register, terms: Callable[[], Terms]) -> _Outcome:
    plan = plan_fleet(register, terms())
    account = fleet_account(plan, Origin(register.records.source))
    return _Outcome(plan, account, fleet_charts(plan), asset_tables(plan))


class FleetWindow(ToolWindow):
    def __init__(self, files: StudyFiles) -> None:
        super().__init__(files, TITLE, _PURPOSE)
        self._register: Register | None = None
        self._plan: FleetPlan | None = None
        self._results, self._form = Slot(), FleetForm(self._open_study)
        self._writer, self._loader = Runner(self, tr("Writing")), Runner(self, tr("Reading"))
        for runner in (self._writer, self._loader):
            self.status.follow(runner)
        self._save = button(tr("Save the intervals…"), self._save_intervals, "primary")
        self._save.setEnabled(False)
        self._side = side(table_buttons(self.open_data), Scrolled(column(self._form)), self._save)
        self.lay_out(row(self._side, Scrolled(column(self._results, STRETCH))))
        self._side.hide()
        self.on_keys(QKeySequence.StandardKey.Save, self._save_intervals)
        self._form.changed.connect(self._update)
        self._form.study_chosen.connect(self._load_study)
        example = example_tile(tr("A simulated register of a plant's pumps, fans and motors."), self._try)
        self._results.fill(
            label(tr("Start with your asset register"), "heading"),
            label(_WANTED, "muted"),
            table_tiles(self.open_data, example),
            table_card(tr("Its columns, with the rate and all the times in one unit"), columns_table()),
        )

    def _open_study(self) -> Solution | None:
        return self.document.solution if self.document else None

    def changeEvent(self, event: QEvent) -> None:
        """The open study may have been edited, closed or replaced meanwhile."""
        super().changeEvent(event)
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self._form.offer_sources()

    def open_data(self, source: Path | str | None) -> None:
        # A row with too many cells gets a note, as any other bad row does.
        self._take(import_from(self, source, _WANTED, read_register, Layout(keep_long_rows=True)))

    def _try(self) -> None:
        self._take(read_register(read_sample("simulated-register.csv")), _SAMPLE_PRICE)

    def _take(self, register: Register | None, hourly_price: float | None = None) -> None:
        if register:
            self._register = register
            self._side.show()
            self._results.fill()
            self._form.show_register(Origin(register.records.source).name, register.unit, hourly_price)

    def _load_study(self, path: Path) -> None:
        def failed(refusal: Refusal) -> None:
            if isinstance(refusal, StudyError):
                ask(self, tr("The study could not be opened."), str(refusal))

        self._loader.start(lambda: solve(load(path)), self._form.take_study, failed, patience=0.1)

    def _update(self) -> None:
        if self._register is None:
            return
        self._offer(None)  # Until the new result comes, the old one must not be saved for it.
        if isinstance(terms := self._form.terms(), str):
            self.compute(lambda: None, lambda _: self._results.fill(card(label(terms, "heading"))))
        else:
            self.compute(partial(_work_out, self._register, terms), self._show)

    def _offer(self, outcome: _Outcome | None) -> None:
        self._plan = outcome.plan if outcome else None
        self._save.setEnabled(outcome is not None)
        self.offer_report(partial(fleet_report, outcome.plan, outcome.account) if outcome else None)

    def _show(self, outcome: _Outcome | None) -> None:
        self._offer(outcome)
        if outcome is None:
            self._results.fill(row(button(tr("Try again"), self._update), STRETCH))
            return
        self._results.fill(*account_view(outcome.account, outcome.charts, outcome.tables.items()), gap=10)

    def _save_intervals(self) -> None:
        if (plan := self._plan) is None:
            return
        choose = partial(file_to_write, self, tr("Save the intervals"), TITLE, KINDS)

        def write(path: Path | None) -> None:
            if path:
                self._writer.start(
                    lambda: write_register(plan.register, added_columns(plan, details=True), path),
                    lambda _: self.status.tell(tr("Wrote {path}", path=path)),
                    partial(failed, path),
                )

        def failed(path: Path, refusal: Refusal) -> None:
            if isinstance(refusal, OSError):
                write(after_failed_write(self, path, refusal, choose))
            elif isinstance(refusal, StudyError):
                ask(self, tr("The intervals could not be saved."), str(refusal))

        write(choose())
