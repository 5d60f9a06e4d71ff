"""Word and Excel files, read back by other libraries than those that wrote them where there is one."""

import datetime
import io
import re
from dataclasses import dataclass, replace
from functools import cache
from zipfile import ZipFile

import docx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

import maut_app
from maut_app.charts.chart import Bar, Chart, Line, Mark, Panel
from maut_app.cli.main import main
from maut_app.core.numbers import use_locale
from maut_app.core.resources import resource
from maut_app.narrative.table import Cell, Column, Table
from maut_app.report.building import build_report
from maut_app.report.content import Figure, Figures, Listing, Paragraph, Report, Section
from maut_app.report.excel import to_excel
from maut_app.report.excel_cells import format_like
from maut_app.report.native_charts import is_native
from maut_app.report.pdf import to_pdf
from maut_app.report.word import to_word

EXAMPLE = resource("examples", "ferreira-2008.json")
X = np.arange(1.0, 6.0)


@cache
def published():
    solution = maut_app.solve(maut_app.load(EXAMPLE))
    return solution, build_report(solution)


def plain(*blocks, title="Title"):
    return Report(title, "Product", "", [Section("key", title, blocks)])


def sheets(content):
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def parts(content, pattern):
    with ZipFile(io.BytesIO(content)) as archive:
        return [archive.read(name) for name in archive.namelist() if re.search(pattern, name)]


def values(chart, tag):
    series = etree.fromstring(chart).iterfind(f".//{{*}}{tag}")
    return [[float(each.text) for each in one.iterfind(".//{*}v")] for one in series]


def test_word_has_real_headings_tables_and_a_chart_with_data_for_each_panel():
    _, report = published()
    content = to_word(report)
    document = docx.Document(io.BytesIO(content))
    headings = [each.text for each in document.paragraphs if each.style.name == "Heading 1"]
    assert headings == [section.title for section in report.sections]
    blocks = [block for section in report.sections for block in section.blocks]
    tables = [each for each in document.tables if each.style and each.style.name == "Report Table"]
    for table, block in zip(tables, (each for each in blocks if isinstance(each, Listing)), strict=True):
        assert table.rows[0]._tr.xpath("w:trPr/w:tblHeader")
        assert {cell.text for cell in block.table.row(0)} - {""} <= {
            cell.text for cell in table.rows[1].cells
        }
    charts = [each.chart for block in blocks if isinstance(block, Figures) for each in block.items]
    panels = sum(len(chart.panels) for chart in charts if is_native(chart))
    assert len(parts(content, r"charts/chart\d+\.xml$")) == len(parts(content, "embeddings/")) == panels >= 20
    assert len(parts(content, "media/")) == sum(not is_native(chart) for chart in charts)
    assert report.fingerprint in document.sections[0].footer.paragraphs[0].text


def test_excel_holds_the_results_to_the_last_digit():
    solution, report = published()
    best = solution.to_dict()["maut"][0]["best"]["consequences"]
    book = sheets(to_excel(report))
    row = next(row for row in book["The trade-off"] if row[0] == "Recommended")
    assert row[2:4] == pytest.approx([8760 * best["cost"], 8760 * best["downtime"]], rel=1e-14)
    inputs = {row[0]: row[1] for row in book["Inputs and assumptions"]}
    assert inputs["Cost of an inspection"] == solution.study.model.inspection_cost


def test_a_table_that_paper_cuts_short_is_whole_in_excel():
    table = Table([Column("N", True)], 500, lambda row: [Cell(str(row), row)])
    book = sheets(to_excel(plain(Listing(table, "Many", 10))))
    assert [row[0] for row in book["Full table"]] == ["N", *range(500)]


@pytest.mark.parametrize(
    ("locale", "text", "expected"),
    [
        ("en", "12,790", "#,##0"),
        ("en", "−0.250", "#,##0.000"),
        ("en", "35%", '#,##0"%"'),
        ("en", "R$ 1,200.50 a year", '"R$ "#,##0.00" a year"'),
        ("de", "1.200,5", "#,##0.0"),
        ("de", "1.200", "#,##0"),
    ],
)
def test_a_number_keeps_its_digits_and_unit(locale, text, expected):
    use_locale(locale)
    assert format_like(text) == expected


@pytest.mark.parametrize("write", [to_word, to_excel])
def test_native_charts_hold_the_charts_numbers(write):
    curve = Chart("Curve", "x", [Panel("y", [Line(X, X**2)])])
    spans = [(14, 22), (-5, -2), (-1, 3), (0, 4)]
    bars = Chart("Spans", "x", [Panel("", [Bar("b", high, "", start=low) for low, high in spans])])
    first, second = parts(write(plain(Figures([Figure(curve), Figure(bars)]))), r"charts/chart\d+\.xml$")
    assert (values(first, "xVal"), values(first, "yVal")) == ([list(X)], [[1, 4, 9, 16, 25]])
    offset, rightwards, leftwards, _ = np.array(values(second, "val"))
    assert list(zip(offset + leftwards, offset + rightwards, strict=True)) == spans


def test_a_thinned_line_keeps_its_peak():
    y = np.zeros(50_000)
    y[31_337] = 7
    chart = Chart("Spectrum", "x", [Panel("y", [Line(np.arange(50_000.0), y)])])
    (markup,) = parts(to_excel(plain(Figures([Figure(chart)]))), r"charts/chart\d+\.xml$")
    (x,), (heights,) = values(markup, "xVal"), values(markup, "yVal")
    assert len(x) <= 400
    assert x[heights.index(7)] == 31_337


@pytest.mark.parametrize("write", [to_word, to_excel])
def test_an_unknown_layer_makes_the_chart_a_picture(write):
    @dataclass(frozen=True, eq=False)
    class Trail(Line):
        pass

    content = write(plain(Figures([Figure(Chart("New", "x", [Panel("y", [Line(X, X), Trail(X, -X)])]))])))
    assert len(parts(content, r"media/.*\.png")) == 1
    assert not parts(content, "charts/")


@pytest.mark.parametrize(
    "text", ["=1+1", "#panic()", "$x_1$ <b>", "{=A1}", "Sheet1!A1", "<r>&</r>", "'[a]:*?/"]
)
def test_markup_stays_text(text):
    chart = Chart(text, text, [Panel(text, [Line(X, X, label=text)]), Panel(text, [Bar(text, 1, text)])])
    blocks = [Paragraph(text), Listing(Table.of([text], [[text]]), text), Figures([Figure(chart, [text])])]
    report = replace(plain(*blocks, title=text), organisation=text)
    word, excel = to_word(report), to_excel(report)
    for content in (word, excel, *parts(word, "embeddings/")):
        for part in map(etree.fromstring, parts(content, r"\.xml$")):
            assert all(
                re.fullmatch(r"(Data|'Chart data')![$A-Z\d:]+", each.text) for each in part.iter("{*}f")
            )
    first = next(iter(sheets(excel).values()))
    assert [row[0].removesuffix("\N{WORD JOINER}") for row in first].count(text) == 8
    assert docx.Document(io.BytesIO(word)).element.xpath("//w:t/text()").count(text) == 8


@settings(max_examples=20)
@given(
    st.lists(
        st.text(max_size=40) | st.sampled_from(["Chart data", "History", "a" * 40]), min_size=1, max_size=4
    )
)
def test_any_titles_give_a_sheet_each(titles):
    report = Report("T", "P", "", [Section("key", title, []) for title in titles])
    assert len(sheets(to_excel(report))) == len(titles)


def test_every_format_is_dated_and_the_hash_is_not():
    report = replace(plain(Paragraph("Text")), date=datetime.date(2031, 3, 4), fingerprint="abc")
    texts = (
        PdfReader(io.BytesIO(to_pdf(report))).pages[0].extract_text(),
        b"".join(parts(to_word(report), "document.xml|footer")).decode(),
        str(sheets(to_excel(report))),
    )
    assert all("4 March 2031" in text and "Study SHA-256 abc" in text for text in texts)


@pytest.mark.parametrize(("suffix", "part"), [("docx", "word/document.xml"), ("XLSX", "xl/workbook.xml")])
def test_the_command_writes_the_format_of_the_suffix(tmp_path, suffix, part):
    assert main(["report", str(EXAMPLE), "-o", str(path := tmp_path / f"report.{suffix}")]) == 0
    assert parts(path.read_bytes(), part)


@pytest.mark.parametrize("write", [to_word, to_excel])
def test_a_gap_in_a_line_is_not_a_zero(write):
    chart = Chart("Gap", "x", [Panel("y", [Line(X, np.array([1, 2, np.nan, 4, 5]))])])
    (markup,) = parts(write(plain(Figures([Figure(chart)]))), r"charts/chart\d+\.xml$")
    assert etree.fromstring(markup).xpath("//*[local-name()='yVal']//@idx") == ["0", "1", "3", "4"]
    assert b'<c:dispBlanksAs val="gap"/>' in markup


@pytest.mark.parametrize(("marks", "native"), [(255, True), (256, False)])
def test_a_chart_with_more_series_than_excel_holds_is_a_picture(marks, native):
    chart = Chart("Many", "x", [Panel("y", [Mark(at, at, "") for at in range(marks)])])
    assert is_native(chart) == native
