"""The window that judges a failure log or an export of work orders."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path

from maut_app.core.errors import StudyError, shorten
from maut_app.core.language import tr
from maut_app.core.numbers import plural
from maut_app.evidence.layout import Ambiguous
from maut_app.evidence.records import Records
from maut_app.evidence.trend.analysis import Analysis, Request, analyse
from maut_app.evidence.trend.guessing import guess_request
from maut_app.evidence.work_orders import WorkOrders
from maut_app.gui.import_dialog import import_from
from maut_app.gui.study_files import StudyFiles
from maut_app.gui.tools.parts import example_tile, side, table_buttons, table_tiles
from maut_app.gui.tools.samples import read_sample
from maut_app.gui.tools.taking import Taker
from maut_app.gui.tools.tool import ToolWindow
from maut_app.gui.tools.trend_fields import Fields
from maut_app.gui.tools.trend_form import LogForm
from maut_app.gui.tools.trend_views import TrendViews
from maut_app.gui.widgets.basics import STRETCH, Slot, label, row
from maut_app.narrative.trend.offer import rate_offer
from maut_app.narrative.trend.verdict import TITLE
from maut_app.report.trend import trend_report

_PURPOSE = tr("Is a machine failing more often than it did, since when, and what rate should you plan for?")
_AS_DEFECTS = tr("A study can take this as its rate of defects, if no inspection was catching any.")
_WANTED = tr(
    "A row for each work order or failure. Next you can correct the columns and choose the rows that count."
)


@dataclass(frozen=True)
class _Opened:
    records: Records
    request: Request
    summary: str
    notes: tuple[str, ...] = ()


def _understand(records: Records) -> _Opened:
    request = guess_request(records)
    columns = request.selection.columns
    if WorkOrders(records, request.selection).has_no_times:
        raise StudyError(tr("No column holds dates or times. Check the separator and the row of headings."))
    summary = plural(
        len(records),
        '{n} row, with the times under "{heading}"',
        '{n} rows, with the times under "{heading}"',
        heading=shorten(records.headings[columns.time]),
    )
    return _Opened(records, request, summary)


class TrendWindow(ToolWindow):
    def __init__(self, files: StudyFiles) -> None:
        super().__init__(files, TITLE, _PURPOSE)
        self.analysis: Analysis | None = None
        self._body, self._side, self._taker = Slot(), Slot(), Taker(files, "delay_time.json")
        self._left = side(table_buttons(self.open_data), self._side, label(_AS_DEFECTS, "small"), self._taker)
        self._left.hide()
        self.lay_out(row(self._left, self._body))
        example = example_tile(
            tr("Simulated work orders of three pumps, one of which has begun to wear."), self._try
        )
        needs = tr(
            "One column is enough: the dates of the failures, the running hours at each, or the times "
            "between them. With columns for the asset and the work type, you can choose which rows count."
        )
        self._body.fill(
            label(tr("Start with your work orders or a failure log"), "heading"),
            label(needs, "muted"),
            table_tiles(self.open_data, example),
            STRETCH,
        )

    def open_data(self, source: Path | str | None) -> None:
        self._take(import_from(self, source, _WANTED, _understand))

    def _try(self) -> None:
        self._take(_understand(read_sample("simulated-pumps.csv")))

    def _take(self, opened: _Opened | None) -> None:
        if opened is None:
            return
        self._records, self._fields = opened.records, Fields(self, opened.request)
        self._form, self.views = LogForm(opened.records, self._fields), TrendViews(self._fields)
        self._side.fill(self._form)
        self._left.show()
        self._body.fill(self.views)
        self._fields.changed.connect(self._analyse)
        self._analyse()

    def _analyse(self) -> None:
        records, request = self._records, self._fields.request

        def work() -> Analysis | StudyError:
            try:
                return analyse(records, request)
            except StudyError as error:
                return error

        self.offer_report(None)
        self._taker.offer(None)
        self.compute(work, self._show)

    def _show(self, outcome: Analysis | StudyError | None) -> None:
        self.analysis = analysis = outcome if isinstance(outcome, Analysis) else None
        self.views.show_analysis(analysis, outcome if isinstance(outcome, StudyError) else None)
        self.offer_report(partial(trend_report, analysis) if analysis else None)
        self._taker.offer(rate_offer(analysis) if analysis else None)
        if isinstance(outcome, Ambiguous) and outcome.option == "dates":
            self._form.ask_for_date_order()
