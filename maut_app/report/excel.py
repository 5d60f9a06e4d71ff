"""The report as an Excel workbook: a sheet for each section, with numbers as numbers and native charts."""

import io
import math
import re
from collections.abc import Sequence
from typing import Any, assert_never

from xlsxwriter import Workbook
from xlsxwriter.image import Image

from maut_app.charts.drawing import to_file_content
from maut_app.charts.lettering import text_width
from maut_app.core.language import tr
from maut_app.core.progress import checkpoint
from maut_app.narrative.table import Cell, Table
from maut_app.report import paper
from maut_app.report.chart_markup import with_charts_spelt_out
from maut_app.report.columns import lines_of
from maut_app.report.content import (
    Block,
    Bullets,
    Facts,
    Figure,
    Figures,
    Heading,
    Headline,
    Listing,
    Notice,
    PageEnd,
    Paragraph,
    Report,
    Signatures,
    one_line,
    page_label,
)
from maut_app.report.excel_cells import BODY_SIZE, Cells, size_of
from maut_app.report.native_charts import PIXELS_PER_POINT, TYPEFACE, ChartData, is_native, panel_heights

_WIDTH = 640.0
"""Lengths are in points."""
_NARROWEST, _WIDEST, _PADDING = 45.0, 200.0, 18.0
_ROW_HEIGHT, _TALLEST_ROW = 15.0, 409.0
_ROWS_MEASURED = 200
_LONGEST_NAME = 31
_A4, _PAGE_SHAPE = 9, 1.4
_MOVES_WITH_CELLS = 2


def to_excel(report: Report) -> bytes:
    font = {"font_name": TYPEFACE, "font_size": BODY_SIZE}
    workbook = Workbook(content := io.BytesIO(), {"in_memory": True, "default_format_properties": font})
    about = {
        "title": report.title,
        "company": report.organisation,
        "comments": report.provenance,
    }
    workbook.set_properties({key: one_line(text) for key, text in about.items()})
    cells, blocks = Cells(workbook), [block for section in report.sections for block in section.blocks]
    sheets = [
        _Sheet(workbook, cells, tr("Summary") if section.one_page else section.title, section.blocks)
        for section in report.sections
    ]
    for block in blocks:
        if isinstance(block, Listing) and block.omission:
            _Sheet(workbook, cells, tr("Full table"), [Listing(block.table)]).whole(block)
    charts = [each.chart for block in blocks if isinstance(block, Figures) for each in block.items]
    data = (
        ChartData(workbook, _free_name(workbook, tr("Chart data"))) if any(map(is_native, charts)) else None
    )
    for number, (sheet, section) in enumerate(zip(sheets, report.sections, strict=True)):
        checkpoint(0.8 * number / len(sheets))
        if number == 0:
            sheet.masthead(report)
        sheet.text(section.title, "heading_1")
        for block in section.blocks:
            sheet.block(block, data)
        sheet.finish(report, section.one_page)
    workbook.close()
    return with_charts_spelt_out(content.getvalue())


def _free_name(workbook: Any, title: str) -> str:
    """Excel limits a sheet's name, and ignores its case."""
    taken = {"history", *(sheet.name.lower() for sheet in workbook.worksheets())}
    words = re.sub(r"[\[\]:*?/\\'\U00010000-\U0010ffff]", " ", one_line(title)).split()
    stem = " ".join(words) or tr("Sheet")
    endings = ("", *(f" {number}" for number in range(2, len(taken) + 2)))
    names = (stem[: _LONGEST_NAME - len(ending)].rstrip() + ending for ending in endings)
    return next(name for name in names if name.lower() not in taken)


def _column_widths(blocks: Sequence[Block]) -> list[float]:
    """A sheet's tables share its columns. Spare width goes to a last column of prose, or to two more."""
    widths = (
        [110.0, 110.0] if any(isinstance(block, Headline | Facts | Signatures) for block in blocks) else []
    )
    for table in (block.table for block in blocks if isinstance(block, Listing)):
        rows = table.rows(_ROWS_MEASURED)
        widths += [_NARROWEST] * (len(table.columns) - len(widths))
        for number, column in enumerate(table.columns):
            needed = max(
                [
                    text_width(column.heading, BODY_SIZE) / 2,
                    *(text_width(word, BODY_SIZE, bold=True) for word in column.heading.split()),
                    *(text_width(row[number].text, BODY_SIZE) for row in rows),
                ]
            )
            widths[number] = max(widths[number], min(needed + _PADDING, _WIDEST))
    spare = _WIDTH - sum(widths)
    if widths and widths[-1] == _WIDEST and spare > 0:
        return [*widths[:-1], _WIDEST + spare]
    return widths + ([spare / 2] * 2 if spare > 20 else [])


class _Sheet:
    def __init__(self, workbook: Any, cells: Cells, title: str, blocks: Sequence[Block]) -> None:
        self._sheet, self._cells = workbook.add_worksheet(_free_name(workbook, title)), cells
        self._widths = _column_widths(blocks)
        self._heights: list[float] = []
        self._breaks: list[int] = []
        for number, width in enumerate(self._widths):
            self._sheet.set_column_pixels(number, number, round(width * PIXELS_PER_POINT))
        self._sheet.hide_gridlines(2)
        self._sheet.set_paper(_A4)
        self._sheet.set_margins(0.5, 0.5, 0.6, 0.7)
        self._sheet.fit_to_pages(1, 0)
        self._sheet.set_footer("&L&8&A&R&8" + page_label("&P", "&N"))

    @property
    def _row(self) -> int:
        return len(self._heights)

    def _advance(self, height: float = _ROW_HEIGHT / 2) -> None:
        self._sheet.set_row(self._row, min(height, _TALLEST_ROW))
        self._heights.append(height)

    def masthead(self, report: Report) -> None:
        if logo := report.logo:
            width, height = paper.logo_size(logo)
            self._picture(logo.png, width, tr("Logo"))
            self._advance(height + 8)
        self.text(report.title, "title")
        self.text(report.byline, "aside")
        self._advance()

    def finish(self, report: Report, one_page: bool) -> None:
        self.text(report.provenance, "aside")
        self._sheet.fit_to_pages(1, int(one_page))
        self._sheet.set_h_pagebreaks([] if one_page else self._breaks)

    def text(self, text: str, look: str = "body", label: str = "") -> None:
        """Across the sheet. A merged cell does not grow with its text, so its height is set."""
        first, last, size = int(bool(label)), len(self._widths) - 1, size_of(look)
        lines = lines_of(text, size, sum(self._widths[first:]) - _PADDING)
        if label:
            self._cells.write(self._sheet, self._row, 0, Cell(label), "strong")
            lines = max(lines, lines_of(label, size, self._widths[0] - _PADDING))
        if last > first:
            self._sheet.merge_range(self._row, first, self._row, last, "", self._cells.format(look))
        self._cells.write(self._sheet, self._row, first, Cell(text), look)
        self._advance(1.3 * size * lines + 5)

    def block(self, block: Block, data: ChartData | None) -> None:
        match block:
            case Heading():
                self.text(block.text, f"heading_{block.level}")
                return
            case Paragraph():
                self.text(block.text, "aside" if block.aside else "body")
            case Bullets():
                for item in block.items:
                    self.text(f"• {item}")
            case Notice():
                self.text(block.title, "notice_title")
                for item in block.items:
                    self.text(item, "notice")
            case Headline():
                self.text(block.label.upper(), "headline_label")
                self.text(block.text, "headline")
                for each in block.figures:
                    self.text(
                        ". ".join(filter(None, (each.amount, each.against_today))), "strong", each.label
                    )
            case Facts():
                for fact in block.items:
                    self.text(fact.text, label=fact.label)
            case Listing():
                self._listing(block)
            case Figures():
                for figure in block.items:
                    self._figure(figure, paper.chart_size(block)[1] * 1.35, data)
            case Signatures():
                self.text("     ".join([block.prompt, *(f"☐ {each}" for each in block.options)]), "strong")
                for role in block.roles:
                    self._advance()
                    self.text("     ".join(f"{field} {'_' * 24}" for field in block.fields), "aside", role)
            case PageEnd():
                return
            case _:
                assert_never(block)
        self._advance()

    def whole(self, block: Listing) -> None:
        """A long table alone, to sort and filter."""
        self._table(block.table, block.table.length)
        self._sheet.autofilter(0, 0, block.table.length, len(block.table.columns) - 1)
        self._sheet.freeze_panes(1, 0)
        self._sheet.repeat_rows(0)

    def _listing(self, block: Listing) -> None:
        if block.title:
            self.text(block.title, "heading_3")
        self._table(block.table, min(block.table.length, block.most_rows or block.table.length))
        if block.omission:
            self.text(f"{block.omission} {tr('A “Full table” sheet has them all.')}", "aside")

    def _table(self, table: Table, count: int) -> None:
        self._table_row(table, [Cell(column.heading) for column in table.columns], "column")
        for number in range(count):
            checkpoint()
            self._table_row(table, table.row(number), "emphasised" if number in table.emphasised else "cell")

    def _table_row(self, table: Table, row: Sequence[Cell], look: str) -> None:
        lines = 1
        for number, (cell, column) in enumerate(zip(row, table.columns, strict=True)):
            self._cells.write(self._sheet, self._row, number, cell, look, column.numeric)
            if cell.value is None and cell.text:
                room = self._widths[number] - _PADDING + 1
                lines = max(lines, lines_of(cell.text, BODY_SIZE, room, bold=look == "column"))
        self._advance(1.3 * BODY_SIZE * lines + 5)

    def _figure(self, figure: Figure, height: float, data: ChartData | None) -> None:
        chart, width = figure.chart, _WIDTH - 20
        self._keep_on_one_page(height + 40 * (1 + len(figure.notes)))
        self.text(chart.title, "heading_3")
        if data and is_native(chart):
            for number, each in enumerate(panel_heights(chart, height)):
                options = {"description": one_line(chart.title), "object_position": _MOVES_WITH_CELLS}
                self._sheet.insert_chart(self._row, 0, data.plot(chart, number, width, each), options)
                self._skip(each)
        else:
            self._picture(to_file_content(chart, "png", width, height), width, chart.title)
            self._skip(height)
        for note in figure.notes:
            self.text(note)

    def _keep_on_one_page(self, height: float) -> None:
        page = _PAGE_SHAPE * sum(self._widths)
        if sum(self._heights[max(self._breaks, default=0) :]) % page + height > page:
            self._breaks.append(self._row)

    def _skip(self, height: float) -> None:
        for _ in range(math.ceil(height / _ROW_HEIGHT)):
            self._advance(_ROW_HEIGHT)

    def _picture(self, png: bytes, width: float, description: str) -> None:
        picture = Image(io.BytesIO(png))
        scale = width / (72 * picture.width / picture.x_dpi)
        options = {"x_scale": scale, "y_scale": scale, "x_offset": 8, "description": one_line(description)}
        self._sheet.insert_image(self._row, 0, picture, options)
