"""The report as an editable Word file, with real headings, tables and charts."""

import io
import re
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any, assert_never

from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.shared import Pt
from docx.table import Table
from docx.text.paragraph import Paragraph as WordParagraph

from maut_app.charts.theme import LIGHT
from maut_app.core.language import tr
from maut_app.core.progress import checkpoint
from maut_app.report import paper
from maut_app.report.columns import lines_of, on_paper
from maut_app.report.content import (
    Block,
    Bullets,
    Facts,
    Figures,
    Heading,
    Headline,
    Listing,
    Notice,
    PageEnd,
    Paragraph,
    Report,
    Section,
    Signatures,
    one_line,
    page_label,
)
from maut_app.report.paper import WIDTH
from maut_app.report.word_charts import add_chart
from maut_app.report.word_styles import BODY_SIZE, TABLE_STYLE, Style, blank_document, element, rgb

_TRENDS = {"better": LIGHT.good, "worse": LIGHT.caution, "same": LIGHT.muted}
_LABEL_WIDTH = 88.0
_LOGO_COLUMN = 145.0


def to_word(report: Report) -> bytes:
    writer = _Writer(report)
    for number, section in enumerate(report.sections):
        checkpoint(number / len(report.sections))
        writer.section(section, number > 0 and (section.one_page or report.sections[number - 1].one_page))
    writer.document.save(content := io.BytesIO())
    return content.getvalue()


class _Writer:
    def __init__(self, report: Report) -> None:
        self.document, self._report = blank_document(), report
        self._page_ended = False
        # The library looks a style up by searching them all, for every paragraph.
        self._styles = {style.name: style.style_id for style in self.document.styles}
        about = self.document.core_properties
        about.title, about.author = one_line(report.title)[:255], one_line(report.organisation)[:255]
        about.comments, about.last_modified_by = report.provenance, ""
        about.created = about.modified = datetime.now(UTC)
        self._masthead()
        self._footer()

    def section(self, section: Section, on_new_page: bool) -> None:
        self._page_ended |= on_new_page
        self._add(section.title, Style.HEADING_1)
        chart_height = _room_for_chart(self._report, section) if section.one_page else None
        for number, block in enumerate(section.blocks):
            checkpoint()
            self._block(block, chart_height)
            opens = number == 0 or isinstance(section.blocks[number - 1], Heading)
            if opens and isinstance(block, Paragraph) and number + 1 < len(section.blocks):
                self.document.paragraphs[-1].paragraph_format.keep_with_next = True

    def _block(self, block: Block, chart_height: float | None) -> None:
        match block:
            case Heading():
                self._add(block.text, Style[f"HEADING_{block.level}"])
            case Paragraph():
                self._add(block.text, Style.ASIDE if block.aside else Style.NORMAL)
            case Bullets():
                for item in block.items:
                    self._add(item, Style.LIST_BULLET)
            case Notice():
                self._notice(block)
            case Headline():
                self._headline(block)
            case Facts():
                self._facts(block)
            case Listing():
                self._listing(block)
            case Figures():
                self._figures(block, chart_height)
            case Signatures():
                self._signatures(block)
            case PageEnd():
                self._page_ended = True
            case _:
                assert_never(block)

    def _add(
        self, text: str, style: Style, cell: Any = None, *, bold: bool = False, ink: str = ""
    ) -> WordParagraph:
        """A paragraph at the end of the document, or of a cell."""
        if cell is None:
            paragraph = self.document.add_paragraph()
        else:
            first = cell.paragraphs[0]
            paragraph = first if first._p.style is None else cell.add_paragraph()
        paragraph._p.style = self._styles[style]
        if self._page_ended:
            paragraph.paragraph_format.page_break_before, self._page_ended = True, False
        if text:
            run = paragraph.add_run(one_line(text))
            if bold:
                run.bold = True
            if ink:
                run.font.color.rgb = rgb(ink)
        return paragraph

    def _table(self, widths: Sequence[float]) -> Table:
        table: Table = self.document.add_table(0, len(widths))
        table.autofit = False
        for column, width in zip(table.columns, widths, strict=True):
            column.width = Pt(width)
        return table

    def _row(self, table: Any, fill: str = "", *, heading: bool = False) -> Sequence[Any]:
        row = table.add_row()
        row._tr.get_or_add_trPr().extend([element("cantSplit"), *([element("tblHeader")] if heading else [])])
        cells: Sequence[Any] = row.cells
        for cell in cells if fill else ():
            cell._tc.get_or_add_tcPr().append(element("shd", val="clear", color="auto", fill=fill[1:]))
        return cells

    def _gap(self) -> None:
        """Two tables with nothing between them would join."""
        self._add("", Style.GAP)

    def _masthead(self) -> None:
        report = self._report
        words, picture = self._row(self._table([WIDTH - _LOGO_COLUMN, _LOGO_COLUMN]))
        self._add(report.title, Style.TITLE, words)
        self._add(report.byline, Style.ASIDE, words)
        if report.logo:
            holder = self._add("", Style.GAP, picture)
            holder.alignment = WD_ALIGN_PARAGRAPH.RIGHT
            shape = holder.add_run().add_picture(
                io.BytesIO(report.logo.png), *map(Pt, paper.logo_size(report.logo))
            )
            shape._inline.docPr.set("descr", tr("Logo"))

    def _footer(self) -> None:
        line = self.document.sections[0].footer.paragraphs[0]
        line.paragraph_format.tab_stops.add_tab_stop(Pt(WIDTH / 2 + 10), WD_TAB_ALIGNMENT.CENTER)
        line.paragraph_format.tab_stops.add_tab_stop(Pt(WIDTH), WD_TAB_ALIGNMENT.RIGHT)
        line.add_run(f"{self._report.product}\t{self._report.stamp}\t")
        for number, part in enumerate(re.split("(PAGE|NUMPAGES)", page_label("PAGE", "NUMPAGES"))):
            if number % 2:
                line._p.append(element("fldSimple", instr=part))
                line._p[-1].append(line.add_run("1").element)
            elif part:
                line.add_run(part)

    def _headline(self, block: Headline) -> None:
        across = min(max(len(block.figures), 1), 3)
        table = self._table([WIDTH / across] * across)
        top = self._row(table, LIGHT.tint)
        cell = top[0].merge(top[-1]) if across > 1 else top[0]
        self._add(block.label.upper(), Style.LABEL, cell, bold=True, ink=LIGHT.accent)
        self._add(
            block.text,
            Style.KEY_FIGURE if len(block.text) > 40 else Style.RECOMMENDATION,
            cell,
            ink=LIGHT.accent,
        )
        for first in range(0, len(block.figures), across):
            for cell, figure in zip(self._row(table, LIGHT.tint), block.figures[first:], strict=False):
                self._add(figure.label, Style.LABEL, cell)
                self._add(figure.amount, Style.KEY_FIGURE, cell)
                style = Style.NORMAL if figure.against_today else Style.GAP
                self._add(figure.against_today, style, cell, bold=True, ink=_TRENDS[figure.trend])
        self._gap()

    def _facts(self, block: Facts) -> None:
        table = self._table([_LABEL_WIDTH, WIDTH - _LABEL_WIDTH])
        for fact in block.items:
            label, text = self._row(table)
            self._add(fact.label, Style.NORMAL, label, bold=True)
            self._add(fact.text, Style.NORMAL, text)
        self._gap()

    def _notice(self, block: Notice) -> None:
        (cell,) = self._row(self._table([WIDTH]), LIGHT.caution_tint)
        self._add(block.title, Style.NOTICE, cell, bold=True, ink=LIGHT.caution)
        for item in block.items:
            self._add(item, Style.NOTICE, cell)
        self._gap()

    def _listing(self, block: Listing) -> None:
        if block.title:
            self._add(block.title, Style.HEADING_3)
        shown = on_paper(block.table, block.most_rows, WIDTH)
        if not shown.rows:
            return
        table = self._table(shown.widths)
        table.style = TABLE_STYLE
        styles = [Style.TABLE_NUMBER if numeric else Style.TABLE_TEXT for numeric in shown.numeric]
        for cell, text, style in zip(self._row(table, heading=True), shown.headings, styles, strict=True):
            self._add(text, style, cell, bold=True, ink=LIGHT.muted).paragraph_format.keep_with_next = True
        last, least = len(shown.rows) - 1, paper.LEAST_ROWS_ON_A_PAGE
        for number, row in enumerate(shown.rows):
            checkpoint()
            strong = number in block.table.emphasised
            held = number < last and (not shown.breakable or number < least - 1 or number > last - least)
            for cell, text, style in zip(
                self._row(table, LIGHT.tint if strong else ""), row, styles, strict=True
            ):
                paragraph = self._add(text, style, cell, bold=strong)
                if held:
                    paragraph.paragraph_format.keep_with_next = True
        self._add(block.omission, Style.ASIDE if block.omission else Style.GAP)

    def _figures(self, block: Figures, height: float | None) -> None:
        """Each pair is one row of a table, which keeps titles and notes with their charts."""
        width, usual_height = paper.chart_size(block)
        across = min(len(block.items), 2)
        table = self._table([WIDTH / across] * across)
        width = min(width, WIDTH / across - 12)
        for first in range(0, len(block.items), across):
            pair = block.items[first : first + across]
            lines = [lines_of(figure.chart.title, BODY_SIZE, width) for figure in pair]
            for cell, figure, own in zip(self._row(table), pair, lines, strict=False):
                caption = self._add(figure.chart.title, Style.CAPTION, cell).paragraph_format
                caption.keep_with_next, caption.space_after = False, Pt(2 + 12 * (max(lines) - own))
                add_chart(self._add("", Style.GAP, cell), figure.chart, width, height or 1.1 * usual_height)
                for note in figure.notes:
                    self._add(note, Style.NOTICE, cell)
        self._gap()

    def _signatures(self, block: Signatures) -> None:
        prompt = self._add(block.prompt, Style.NORMAL, bold=True)
        prompt.add_run("".join(f"     ☐ {one_line(each)}" for each in block.options) or "  " + "_" * 50)
        prompt.paragraph_format.keep_with_next = True
        table = self._table([WIDTH / len(block.roles)] * len(block.roles))
        for cell, role in zip(self._row(table), block.roles, strict=True):
            self._add(role.upper(), Style.LABEL, cell, bold=True)
            for field in block.fields:
                line = self._add("", Style.GAP, cell).paragraph_format
                line.space_before, line.space_after = Pt(8), Pt(0)
                blank = self._add(field, Style.LABEL, cell)
                borders = element("pBdr")
                borders.append(element("top", val="single", sz=4, space=1, color=LIGHT.muted[1:]))
                blank._p.get_or_add_pPr().append(borders)


def _room_for_chart(report: Report, section: Section) -> float:
    """Word lays the page out itself, so the rest of it can only be estimated."""
    taken = 75 + 14 * lines_of(report.title, 11, WIDTH - _LOGO_COLUMN) + sum(map(_height, section.blocks))
    charts = sum((len(block.items) + 1) // 2 for block in section.blocks if isinstance(block, Figures))
    return min(max((paper.HEIGHT - taken - 12) / max(charts, 1), 150), 320)


def _height(block: Block) -> float:
    """In points, without any chart."""
    match block:
        case Headline():
            return 60 + 55 * -(-len(block.figures) // 3)
        case Facts():
            return 9 + sum(
                6 + 12 * lines_of(each.text, BODY_SIZE, WIDTH - _LABEL_WIDTH) for each in block.items
            )
        case Notice() | Bullets():
            return 24 + sum(4 + 11 * lines_of(each, 8.5, WIDTH) for each in block.items)
        case Paragraph() | Heading():
            return 6 + 12 * lines_of(block.text, BODY_SIZE, WIDTH)
        case Listing():
            return 40 + 16 * min(block.table.length, block.most_rows or block.table.length)
        case Signatures():
            return 45 + 31 * len(block.fields)
    return 40
