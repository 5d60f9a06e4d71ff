"""What a translation asks of a document: its language stated, and room for longer words."""

import io
import re
from zipfile import ZipFile

import numpy as np
import pytest
from lxml import etree
from pypdf import PdfReader

from maut_app.charts.chart import Chart, Line, Panel
from maut_app.charts.lettering import text_width
from maut_app.cli.text import table_as_text
from maut_app.core.language import use_language
from maut_app.narrative.table import Column, Table
from maut_app.report.columns import TEXT_SIZE, lines_of, on_paper
from maut_app.report.content import Figure, Figures, Paragraph, Report, Section
from maut_app.report.excel import to_excel
from maut_app.report.paper import WIDTH
from maut_app.report.pdf import to_pdf
from maut_app.report.word import to_word

HEADINGS = [
    "Custo (R$ por ano)",
    "Tempo de parada (horas por ano)",
    "Defeitos que viram falhas (%)",
    "Falhas por ano",
    "Defeitos encontrados por ano",
    "Inspeções por ano",
]
WIDE = Table.of(
    ["", "Intervalo", *(Column(each, numeric=True) for each in HEADINGS)],
    [["Menor tempo de parada", "a cada 24,02 horas", *["53.320"] * 6]],
)


def report_of(*blocks):
    return Report("Title", "Product", "", [Section("key", "Section", blocks)])


def part(content, name):
    with ZipFile(io.BytesIO(content)) as archive:
        return archive.read(name)


@pytest.mark.parametrize(("name", "tag"), [("en", "en"), ("pt_BR", "pt-BR")])
def test_a_document_states_its_language(name, tag):
    use_language(name)
    try:
        report = report_of(Paragraph("Text"))
        pdf, word = PdfReader(io.BytesIO(to_pdf(report))), to_word(report)
    finally:
        use_language(None)
    assert pdf.root_object["/Lang"] == tag
    assert re.search(r"\w+ 1 \w+ 1", pdf.pages[0].extract_text())
    assert set(re.findall('<w:lang w:val="([^"]*)', part(word, "word/styles.xml").decode())) == {tag}
    assert re.findall('w:instr="(\\w+)', part(word, "word/footer1.xml").decode()) == ["PAGE", "NUMPAGES"]


def test_long_headings_keep_to_their_columns_on_paper_and_in_a_terminal():
    shown = on_paper(WIDE, None, WIDTH)
    for heading, width in zip(shown.headings, shown.widths, strict=True):
        assert max(text_width(word, TEXT_SIZE, bold=True) for word in heading.split(" ")) < width - 5
    assert max(map(len, table_as_text(WIDE).splitlines())) <= 105


def test_lines_are_counted_as_they_break_between_words():
    heading = "Defeitos encontrados por ano"
    assert lines_of(heading, 10, text_width(heading, 10) / 2 + 1) == 3
    assert lines_of("m" * 30, 10, text_width("m" * 10, 10) + 1) == 3


def test_a_table_without_rows_prints_its_headings():
    assert table_as_text(Table.of(["", "Name"], [])).strip() == "Name"


def test_the_titles_over_chart_data_keep_to_their_own_columns():
    x = np.arange(3.0)
    chart = Chart(
        "A finding that takes many words to state " * 3, "Interval", (Panel("Cost", (Line(x, x),)),)
    )
    content = to_excel(report_of(Figures([Figure(chart), Figure(chart)])))
    sheet = etree.fromstring(part(content, "xl/worksheets/sheet2.xml"))
    assert [each.get("ref") for each in sheet.iterfind(".//{*}mergeCell")] == ["A1:B1", "D1:E1"]
    assert float(sheet.find(".//{*}row").get("ht")) > 3 * 11
