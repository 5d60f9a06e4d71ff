"""The four views of a failure log's analysis."""

from PySide6.QtWidgets import QStackedLayout, QTabBar, QWidget

from maut_app.charts.trend import count_chart, rates_chart
from maut_app.core.errors import StudyError
from maut_app.core.language import tr, tr_in
from maut_app.core.numbers import percent, plural
from maut_app.evidence.trend.analysis import Analysis
from maut_app.gui.tools.trend_fields import Fields
from maut_app.gui.widgets.basics import (
    STRETCH,
    Item,
    Scrolled,
    Slot,
    Warnings,
    bullets,
    button,
    card,
    column,
    label,
    row,
    warning_box,
)
from maut_app.gui.widgets.chart_view import ChartView
from maut_app.gui.widgets.findings import findings_card
from maut_app.gui.widgets.table_view import table_card
from maut_app.narrative.table import sentence
from maut_app.narrative.trend import tables
from maut_app.narrative.trend import verdict as words
from maut_app.narrative.trend.cautions import cautions_of, reading_notes
from maut_app.narrative.trend.settings import SMOOTHINGS

_TABS = (tr("Verdict"), tr("Tests and fits"), tr("Ageing checks"), tr("Rows left out"))
_AGEING = 2
"""Its tab. Those before it need a history of failures."""


def _shares(*shares: float) -> dict[float, str]:
    return {share: percent(share) for share in shares}


def _cards(titled: list[tables.Titled], most_rows: int = 14) -> list[QWidget]:
    return [table_card(title, table, most_rows) for title, table in titled]


class TrendViews(QWidget):
    """The controls stay while the results around them are rebuilt, so that typing is never interrupted."""

    def __init__(self, fields: Fields) -> None:
        super().__init__()
        self._fields = fields
        self._analysis: Analysis | None = None
        self.tabs, self._pages = QTabBar(expanding=False), QStackedLayout()
        self.tabs.setAccessibleName(tr("Views of the failure log"))
        self._slots, self._outlook, self._refusal = [Slot() for _ in _TABS], label(), Warnings()
        self._of_gaps, self._of_lot = (
            self._check_options(),
            card(fields.number(tr("Width of a bin"), "bin_width", tr("Automatic")), margin=12),
        )
        caption = label(words.AGEING_CAPTION, "warning")
        bodies = (
            column(self._slots[0]),
            column(self._slots[1], self._outlook_card(), STRETCH),
            column(caption, self._of_gaps, self._of_lot, self._slots[2], STRETCH),
            column(self._slots[3], STRETCH),
        )
        for text, body in zip(_TABS, bodies, strict=True):
            self.tabs.addTab(text)
            self._pages.addWidget(Scrolled(body))
        self.tabs.currentChanged.connect(self._refresh)
        self.setLayout(column(self.tabs, self._refusal, self._pages, gap=10))

    def _outlook_card(self) -> QWidget:
        fields = self._fields
        age = fields.number(tr("Age at the start"), "observation.age", "0", 0.0)
        return card(
            label(tr("What the power law implies"), "strong"),
            self._outlook,
            row(
                age,
                fields.number(tr("Time ahead"), "horizon", tr("Automatic")),
                fields.number(tr("Cost of a repair"), "repair_cost"),
                fields.number(tr("Cost of replacing"), "replacement_cost"),
                fields.choice(tr("Significance"), "significance", _shares(0.01, 0.05, 0.1)),
                fields.choice(tr("Confidence"), "confidence", _shares(0.8, 0.9, 0.95, 0.99)),
                even=True,
            ),
            margin=12,
        )

    def _check_options(self) -> QWidget:
        fields = self._fields
        choices = row(
            fields.choice(
                tr("Merge gaps under"), "ageing.filter_share", _shares(0, 0.01, 0.02, 0.05, 0.1, 0.2)
            ),
            fields.choice(
                tr("Each point is"),
                "ageing.group",
                {n: plural(n, "{n} gap", "{n} gaps") for n in range(1, 11)},
            ),
            fields.choice(
                tr("Control chart"),
                "ageing.control_chart",
                {True: tr_in("control chart", "On"), False: tr_in("control chart", "Off")},
            ),
            fields.choice(tr("Smoothing"), "ageing.smoothing", SMOOTHINGS),
            fields.choice(
                tr("Smooth over"),
                "ageing.window",
                {n: plural(n, "{n} point", "{n} points") for n in range(2, 11)},
            ),
            fields.choice(
                tr("Newest point's weight"), "ageing.weight", _shares(*(n / 10 for n in range(1, 10)))
            ),
            gap=8,
            even=True,
        )
        return card(choices, margin=12)

    def show_analysis(self, analysis: Analysis | None, refusal: StudyError | None) -> None:
        """A refusal stands where the result would, so that the form does not jump under the typing."""
        self._analysis = analysis
        self._refusal.tell(*(sentence(str(each)) for each in (refusal.problems if refusal else ())))
        if analysis:
            for number in range(_AGEING):
                self.tabs.setTabVisible(number, analysis.diagnosis is not None)
        self._refresh()

    def _refresh(self) -> None:
        number, analysis = self.tabs.currentIndex(), self._analysis
        self._pages.setCurrentIndex(number)
        view = (self._verdict, self._statistics, self._ageing, self._rows)[number]
        self._outlook.clear()
        self._slots[number].fill(*(view(analysis) if analysis else ()), gap=10)

    def _verdict(self, analysis: Analysis) -> list[Item]:
        if (found := analysis.diagnosis) is None:
            return []
        cautions = cautions_of(analysis)
        units = [] if found.only_unit else _cards([tables.units_table(analysis, found)], 8)
        chart = ChartView(count_chart(analysis, found), 190)
        return [
            column(
                label(f"{words.record_name(analysis)}: {words.extent_in_words(analysis)}", "small"),
                label(words.HEADLINES[found.verdict], "heading"),
                label(words.verdict_in_words(analysis, found), "muted"),
                gap=2,
            ),
            column(
                findings_card(words.key_findings(analysis, found)),
                label(words.bounds_explained(found), "small"),
                gap=4,
            ),
            warning_box(*cautions),
            *([*units, chart] if found.units_differ else [chart, *units]),
        ]

    def _statistics(self, analysis: Analysis) -> list[Item]:
        if (found := analysis.diagnosis) is None:
            return []
        self._outlook.setText(" ".join(words.outlook(analysis, found)))
        return [
            label(tables.tests_explained(found), "muted"),
            *_cards(tables.statistics(analysis, found)),
            label(tables.FITS_EXPLAINED, "muted"),
            label(words.USE_OF_THE_RATE, "note"),
        ]

    def _ageing(self, analysis: Analysis) -> list[Item]:
        found, ageing, is_withheld = analysis.diagnosis, analysis.ageing, words.are_checks_withheld(analysis)
        self._of_gaps.setVisible(bool(found and found.only_unit) and not is_withheld)
        self._of_lot.setVisible(found is None)
        summary = label(words.ageing_in_words(analysis))
        if is_withheld:
            anyway = button(tr("Show the checks anyway"), lambda: self._fields.set("checks_anyway", True))
            return [summary, row(anyway, STRETCH)]
        if ageing is None:
            return [summary]
        return [
            summary,
            ChartView(rates_chart(analysis, ageing)),
            *_cards(tables.ageing_tables(analysis, ageing)),
        ]

    def _rows(self, analysis: Analysis) -> list[Item]:
        notes = reading_notes(analysis)
        return [
            label(words.rows_in_brief(analysis), "heading"),
            label(bullets(notes), "muted") if notes else None,
            *_cards(tables.row_tables(analysis), 10),
        ]
