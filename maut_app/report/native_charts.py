"""Charts that Excel and Word can edit. Both formats hold the same chart markup, which XlsxWriter writes."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from maut_app.charts.chart import Bar, Chart, Limits, Panel
from maut_app.charts.scales import Scale, padded_limits
from maut_app.charts.theme import LIGHT
from maut_app.core.language import tr
from maut_app.core.numbers import decade
from maut_app.report.columns import lines_of
from maut_app.report.content import one_line
from maut_app.report.native_series import SERIES_OF, TEXT_SIZE, Series, colour, label_sides, series_of

TYPEFACE = "Arial"  # untranslated
"""Every office program has it or its twin, and neither file can carry a font."""
ANY_NUMBER = "General"  # untranslated
PIXELS_PER_POINT = 4 / 3
_LEFT, _RIGHT, _TOP, _TICKS, _TITLE = 56.0, 14.0, 8.0, 18.0, 16.0
"""Points around a plot."""
_COLUMN_WIDTH, _HEADING_SIZE, _TITLE_COLUMNS = 105.0, 11, 4
"""Of the sheet of numbers."""
_SIX_DECIMALS = "#,##0.0#####"
_MOST_SERIES = 255
"""In one of Excel's charts."""
_AXIS_LINE = {"color": LIGHT.muted, "width": 0.5}
_GRID = {"visible": True, "line": {"color": LIGHT.grid, "width": 0.75}}


def is_native(chart: Chart) -> bool:
    """Whether every layer is known here, and they are few enough. Any other chart goes in as a picture."""
    kinds = [{type(layer) for layer in panel.layers} for panel in chart.panels]
    return not any(panel.y_ticks for panel in chart.panels) and all(
        each == {Bar} or (each <= SERIES_OF.keys() and 0 < len(series_of(panel, (0, 1))) <= _MOST_SERIES)
        for each, panel in zip(kinds, chart.panels, strict=True)
    )


def panel_heights(chart: Chart, height: float) -> list[float]:
    """The last panel has the title of the shared axis as well."""
    each = (height - _TITLE) / len(chart.panels)
    return [*[each] * (len(chart.panels) - 1), each + _TITLE]


class ChartData:
    """A worksheet of the numbers behind charts, and the charts that refer to it."""

    def __init__(self, workbook: Any, name: str) -> None:
        self._workbook, self._sheet, self._next_column = workbook, workbook.add_worksheet(name), 0
        self._lines = [1, 1, 1]
        self._heading = workbook.add_format({"bold": True, "text_wrap": True, "valign": "top"})
        self._number = workbook.add_format({"num_format": _SIX_DECIMALS})
        self._sheet.freeze_panes(3, 0)
        self._sheet.print_area(0, 0, 40, 3)  # Printing the workbook would otherwise take a hundred pages.

    def plot(self, chart: Chart, number: int, width: float, height: float) -> Any:
        """One panel of a native `chart`, of a size in points."""
        panel = chart.panels[number]
        x_title = chart.x_label if number == len(chart.panels) - 1 else ""
        first = self._next_column
        if bars := [layer for layer in panel.layers if isinstance(layer, Bar)]:
            plot = self._bars(chart, panel, bars, x_title, width)
        else:
            plot = self._scatter(chart, panel, x_title, width, height)
        self._head(0, chart.title, first, min(self._next_column - first, _TITLE_COLUMNS))
        plot.set_title({"none": True})
        plot.set_legend({"none": True})
        plot.set_chartarea({"border": {"none": True}, "fill": {"color": LIGHT.surface}})
        plot.set_size({"width": round(width * PIXELS_PER_POINT), "height": round(height * PIXELS_PER_POINT)})
        self._next_column += 1
        return plot

    def _head(self, row: int, text: str, column: int, span: int = 1) -> None:
        """Wrapped within its own columns, in a row that is tall enough for every heading."""
        if span > 1:
            self._sheet.merge_range(row, column, row, column + span - 1, "", self._heading)
        write_text(self._sheet, row, column, text, self._heading)
        lines = lines_of(text, _HEADING_SIZE, 0.9 * span * _COLUMN_WIDTH, bold=True)
        self._lines[row] = max(self._lines[row], lines)
        self._sheet.set_row(row, 1.3 * _HEADING_SIZE * self._lines[row] + 4)

    def _column(self, heading: str, values: Sequence[float | str], name: str = "") -> list[str | int]:
        """Writes a column, and gives the range of its values."""
        sheet, column = self._sheet, self._next_column
        self._next_column += 1
        sheet.set_column_pixels(column, column, round(_COLUMN_WIDTH * PIXELS_PER_POINT))
        if name:
            self._head(1, name, column)
        self._head(2, heading, column)
        for row, value in enumerate(values, 3):
            if isinstance(value, str):
                write_text(sheet, row, column, value)
            elif math.isfinite(value):
                sheet.write_number(row, column, float(value), self._number)
        return [sheet.name, 3, column, 2 + len(values), column]

    def _scatter(self, chart: Chart, panel: Panel, x_title: str, width: float, height: float) -> Any:
        across, up = width - _LEFT - _RIGHT, height - _TOP - _TICKS - (_TITLE if x_title else 0)
        everything = [each.x for other in chart.panels for each in series_of(other, (0, 1))]
        x_axis = _axis(
            x_title, chart.x_limits or padded_limits(everything, 0.06, 0.06), across / 55, chart.log_x
        )
        heights = [each.y for each in series_of(panel, (math.nan, math.nan))]
        y_axis = _axis(panel.y_label, panel.y_limits or padded_limits(heights, 0.28, 0.18), up / 18)
        x = Scale((x_axis["min"], x_axis["max"]), (0, across), chart.log_x)
        y = Scale((y_axis["min"], y_axis["max"]), (0, up))
        series = series_of(panel, y.limits)
        plot = self._workbook.add_chart({"type": "scatter", "subtype": "straight_with_markers"})
        for each, side in zip(series, label_sides(series, x, y), strict=True):
            plot.add_series(self._series(each, side, chart.x_label, panel.y_label))
        plot.set_x_axis(x_axis | {"crossing": "min", "major_gridlines": {"visible": False}})
        plot.set_y_axis(y_axis | {"crossing": "min", "major_gridlines": _GRID, "line": {"none": True}})
        layout = {"x": _LEFT / width, "y": _TOP / height, "width": across / width, "height": up / height}
        plot.set_plotarea({"layout": layout})
        return plot

    def _series(self, series: Series, side: str, x_label: str, y_label: str) -> dict[str, Any]:
        x = self._column(x_label, series.x.tolist())
        y = self._column(y_label, series.y.tolist(), series.label or y_label)
        options = {"categories": x, "values": y, "name": [y[0], 1, y[2]], "marker": {"type": "none"}}
        if side:
            font = _font(series.ink, series.strong)
            others: list[object] = [{"delete": True} for _ in series.x]
            others[series.labelled] = None
            options["data_labels"] = {"series_name": True, "position": side, "font": font, "custom": others}
        return options | {"line": {"none": True}} | series.style

    def _bars(self, chart: Chart, panel: Panel, bars: Sequence[Bar], x_title: str, width: float) -> Any:
        """Stacked on an unseen offset. Stacks grow away from zero, so each side of zero has a series."""
        low, high = np.sort([(bar.start, bar.value) for bar in bars], axis=1).T
        limits = chart.x_limits or padded_limits([low, high], 0.0, 0.2)
        offset = np.clip(0, low, high)
        names = self._column(panel.y_label, [bar.name for bar in bars])
        plot = self._workbook.add_chart({"type": "bar", "subtype": "stacked"})

        def add(heading: str, values: Sequence[float], **options: object) -> None:
            cells = self._column(heading, values)
            plot.add_series(
                {"name": [cells[0], 2, cells[2]], "categories": names, "values": cells, "gap": 55} | options
            )

        unseen = {"none": True}
        if offset.any():
            add(tr("Starts at"), offset.tolist(), fill=unseen)
        for lengths in (high - offset, low - offset):
            if lengths.any():
                fills = [{"fill": {"color": colour(bar.tone)}} for bar in bars]
                add(chart.x_label, lengths.tolist(), points=fills, fill={"color": colour(0)})
        texts = [{"value": _literal(bar.label) or " ", "font": _font(LIGHT.ink)} for bar in bars]
        labels = {"value": True, "position": "inside_base", "font": _font(LIGHT.ink), "custom": texts}
        add(
            tr("Room for the label"),
            [(limits[1] - limits[0]) / 7] * len(bars),
            fill=unseen,
            data_labels=labels,
        )
        # In a bar chart, XlsxWriter's x is still the horizontal axis.
        plot.set_x_axis(
            _axis(x_title, limits, width / 80) | {"major_gridlines": _GRID, "label_position": "next_to"}
        )
        plot.set_y_axis(
            {
                "reverse": True,
                "crossing": "max",
                "label_position": "low",
                "major_tick_mark": "none",
                "minor_tick_mark": "none",
            }
            | {"num_font": _font(LIGHT.ink), "line": _AXIS_LINE}
        )
        return plot


def write_text(sheet: Any, row: int, column: int, text: str, look: Any = None) -> None:
    """XlsxWriter would take text between <r> and </r> for its own markup."""
    text = one_line(text)
    sheet.write_string(row, column, f"{text}\N{WORD JOINER}" if text.startswith("<r>") else text, look)


def _font(ink: str, bold: bool = False) -> dict[str, Any]:
    return {"name": TYPEFACE, "size": TEXT_SIZE, "color": ink, "bold": bold}


def _literal(text: str) -> str:
    """XlsxWriter would take "Stop!A1" for a reference to a cell."""
    return " ".join(text.split()).replace("!", "!\N{WORD JOINER}")


def _axis(title: str, limits: Limits, most_ticks: float, log: bool = False) -> dict[str, Any]:
    """Ticks count from the least value, which must therefore be round."""
    low, high = limits
    font = _font(LIGHT.muted)
    options = {
        "name": _literal(title),
        "name_font": font,
        "num_font": font,
        "line": _AXIS_LINE,
        "max": float(high),
    }
    options |= {"major_tick_mark": "none", "minor_tick_mark": "none", "label_position": "low"}
    if log:
        return options | {"min": 10.0 ** decade(low), "log_base": 10, "num_format": ANY_NUMBER}
    (first, _), (second, _), *_ = Scale(limits).ticks(min(most_ticks, 8))
    step = float(f"{second - first:.1g}")
    decimals = max(-decade(step), 0)
    least = round(math.floor(low / step + 1e-9) * step, decimals)
    return options | {"min": least, "major_unit": step, "num_format": number_format(decimals)}


def number_format(decimals: int) -> str:
    return f"#,##0.{'0' * decimals}".rstrip(".")
