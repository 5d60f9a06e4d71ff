"""The list of records, and the verdict and charts of the chosen one."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QWidget

from maut_app.charts.gears import distance_chart, signal_chart, signature_charts
from maut_app.core.language import tr, tr_in
from maut_app.evidence.gears.diagnosis import Diagnosis, Outcome
from maut_app.evidence.gears.examination import Trace
from maut_app.evidence.gears.pictures import most_different, pictures_of
from maut_app.gui.widgets.basics import STRETCH, Choice, Scrolled, Slot, button, card, column, label, row
from maut_app.gui.widgets.chart_view import ChartView
from maut_app.gui.widgets.table_view import TableView
from maut_app.narrative import gears as words

_CHART_HEIGHT = 150


class DiagnosisView(QWidget):
    def __init__(self, add: Callable[[], object], clear: Callable[[], object]) -> None:
        super().__init__()
        self._outcomes: Sequence[Outcome] = ()
        self._list, self._count = (
            TableView(tr_in("vibration", "Records"), words.verdicts_table((), brief=True), None),
            label("", "small"),
        )
        self._verdict, self._charts = Slot(), Slot()
        side = card(
            self._list,
            self._count,
            row(button(tr("Add records…"), add, "primary"), STRETCH, button(tr("Clear"), clear, "link")),
            margin=12,
        )
        side.setFixedWidth(380)
        detail = column(self._verdict, self._charts, STRETCH, gap=10)
        detail.setStretch(1, 100)
        self.setLayout(row(side, Scrolled(detail)))

    def show_outcomes(self, outcomes: Sequence[Outcome]) -> None:
        """The first new record is chosen, or else the one that was."""
        known = {each.path for each in self._outcomes}
        before = min(max(self._list.currentIndex().row(), 0), len(outcomes) - 1)
        chosen = next((place for place, each in enumerate(outcomes) if each.path not in known), before)
        self._outcomes = outcomes
        self._list.show_table(words.verdicts_table(outcomes, brief=True))
        self._list.selectionModel().currentRowChanged.connect(lambda index: self._show(index.row()))
        self._count.setText(words.batch_in_words(outcomes))
        self._list.selectRow(chosen)

    def _show(self, place: int) -> None:
        outcome = self._outcomes[place]
        found, trace = outcome.diagnosis, outcome.trace
        if not (found and trace):
            self._verdict.fill(
                card(
                    label(tr("Not diagnosed"), "title"),
                    label(f"{outcome.path.name}: {outcome.reason}", "warning"),
                )
            )
            self._charts.fill()
            return
        channel = Choice(
            tr("Channel shown"),
            {str(place): tr("Column {number}", number=each) for place, each in enumerate(trace.columns)},
        )
        channel.setCurrentIndex(most_different(pictures_of(found)))
        channel.currentIndexChanged.connect(lambda place: self._draw(found, trace, place))
        heading = row(label(words.headline(found), "title"), channel if len(trace.columns) > 1 else None)
        heading.setStretch(0, 1)
        warnings = (label(text, "warning") for text in found.warnings)
        self._verdict.fill(card(heading, label(words.reasons(found)), *warnings, gap=4, margin=12))
        self._draw(found, trace, channel.currentIndex())

    def _draw(self, found: Diagnosis, trace: Trace, channel: int) -> None:
        rows = (
            (distance_chart(found), signal_chart(found, trace, channel)),
            signature_charts(found, pictures_of(found)[channel]),
        )
        views = (
            row(*(ChartView(chart, _CHART_HEIGHT) for chart in charts), gap=10, even=True) for charts in rows
        )
        self._charts.fill(*views, label(words.SIGNATURES, "small"), gap=8)
