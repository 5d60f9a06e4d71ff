"""The window of a tool that estimates inputs: its form on the left, and what the data show on the right."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedLayout, QTabBar, QWidget

from maut_app.charts.chart import Chart
from maut_app.core.errors import StudyError
from maut_app.core.language import tr
from maut_app.evidence.families import FAMILIES
from maut_app.gui.study_files import StudyFiles
from maut_app.gui.tools.parts import account_view, example_tile, side, table_tiles
from maut_app.gui.tools.table_form import TableForm
from maut_app.gui.tools.taking import Taker
from maut_app.gui.tools.tool import ToolWindow
from maut_app.gui.widgets.basics import STRETCH, Item, Scrolled, Slot, card, column, label, panel, row
from maut_app.narrative.estimates import Account
from maut_app.report.estimates import estimate_report
from maut_app.study.estimates import Offer, Values

PATTERNS = {name: family.title for name, family in FAMILIES.items()}
BEST_OR_ANY = {"": tr("Automatic")} | PATTERNS


@dataclass(frozen=True)
class Outcome:
    account: Account
    charts: Sequence[Chart]
    values: Values
    unit: str | None
    is_dated: bool = False

    @property
    def offer(self) -> Offer:
        account = self.account
        return Offer(
            values=self.values,
            unit=self.unit,
            data=account.data,
            method=account.method,
            cautions=(*account.cautions, *account.notes),
            is_dated=self.is_dated,
        )


class Method(QWidget):
    """One way to an estimate: a form, and the work that it asks for."""

    changed = Signal()

    title = ""
    invitation = ""
    needs = ""
    """What the user must bring. With the invitation, it shows until there is a result."""
    example = ""
    """What the table's example holds."""
    table: TableForm | None = None

    @abstractmethod
    def work(self) -> Callable[[], Outcome] | None:
        """None while the form is incomplete. The work must not touch a widget."""


class EstimatingWindow(ToolWindow):
    def __init__(
        self, files: StudyFiles, title: str, purpose: str, methods: Sequence[Method], starter: str
    ) -> None:
        super().__init__(files, title, purpose)
        self._methods, self._taker, self._results = methods, Taker(files, starter), Slot()
        self.tabs, self._forms = QTabBar(expanding=False), QStackedLayout()
        self.tabs.setAccessibleName(tr("What to estimate from"))
        for method in methods:
            self.tabs.addTab(method.title)
            self._forms.addWidget(Scrolled(column(card(method, margin=14), STRETCH)))
            method.changed.connect(self._update)
        self.tabs.currentChanged.connect(self._switch)
        self._side = side(None, panel(self._forms), self._taker)
        results = Scrolled(column(self._results, STRETCH))
        body = column(self.tabs if len(methods) > 1 else None, row(self._side, results), gap=10)
        body.setStretch(body.count() - 1, 1)
        self.lay_out(body)
        self._update()

    @property
    def _method(self) -> Method:
        return self._methods[self.tabs.currentIndex()]

    def open_data(self, source: Path | str | None) -> None:
        if self._method.table:
            self._method.table.open(source)

    def _switch(self) -> None:
        self._forms.setCurrentIndex(self.tabs.currentIndex())
        self._show(None)
        self._update()

    def _update(self) -> None:
        # Until the new result comes, the old one must not be taken for it.
        self._taker.offer(None)
        self.offer_report(None)
        work = self._method.work()
        self.compute(partial(_without_file_name, work) if work else lambda: None, self._show)

    def _show(self, outcome: Outcome | None) -> None:
        table = self._method.table
        self._side.setHidden(table is not None and table.table is None)
        if outcome is None:
            self._results.fill(*self._invitation())
            return
        self._taker.offer(outcome.offer)
        self.offer_report(partial(estimate_report, self._title, outcome.account, outcome.charts))
        self._results.fill(*account_view(outcome.account, outcome.charts), gap=10)

    def _invitation(self) -> list[Item]:
        method = self._method
        return [
            label(method.invitation, "heading"),
            label(method.needs, "muted"),
            table_tiles(self.open_data, example_tile(method.example, method.table.open_sample))
            if method.table
            else None,
        ]


def _without_file_name(work: Callable[[], Outcome]) -> Outcome:
    """The form names the file already, and its whole path would bury the message."""
    try:
        return work()
    except StudyError as error:
        text = "\n".join(map(str, error.problems))
        raise StudyError(text[:1].upper() + text[1:]) from None
