"""A chart in a Word file: native, with a workbook of its numbers inside, or else a picture."""

import io
import re
from zipfile import ZipFile

from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, nsmap
from docx.shared import Pt
from docx.text.paragraph import Paragraph
from xlsxwriter import Workbook

from maut_app.charts.chart import Chart
from maut_app.charts.drawing import to_file_content
from maut_app.core.language import tr
from maut_app.report.chart_markup import with_charts_spelt_out
from maut_app.report.content import one_line
from maut_app.report.native_charts import ChartData, is_native, panel_heights
from maut_app.report.native_series import TEXT_SIZE

_OWN_WORKBOOK = '<c:externalData r:id="rId1"><c:autoUpdate val="0"/></c:externalData>'  # untranslated


def add_chart(paragraph: Paragraph, chart: Chart, width: float, height: float) -> None:
    """Of a size in points. Panels stand one under another."""
    run = paragraph.add_run()
    if is_native(chart):
        for number, each_height in enumerate(panel_heights(chart, height)):
            if number:
                run.add_break()
            link = _add_parts(paragraph, _workbook(chart, number, width, each_height))
            run.element.append(parse_xml(_frame(link, paragraph.part.next_id, width, each_height)))
    else:
        picture = to_file_content(chart, "png", width, height, text_size=TEXT_SIZE)
        run.add_picture(io.BytesIO(picture), Pt(width), Pt(height))
    for properties in run.element.xpath(".//wp:docPr"):
        properties.set("descr", one_line(chart.title))


def _workbook(chart: Chart, number: int, width: float, height: float) -> bytes:
    with Workbook(content := io.BytesIO(), {"in_memory": True}) as workbook:
        plot = ChartData(workbook, tr("Data")).plot(chart, number, width, height)
        workbook.add_worksheet(tr("Chart")).insert_chart(0, 0, plot)
    return with_charts_spelt_out(content.getvalue())


def _add_parts(paragraph: Paragraph, workbook: bytes) -> str:
    """Gives the id by which the document refers to the chart."""
    package = paragraph.part.package
    assert package is not None
    with ZipFile(io.BytesIO(workbook)) as archive:
        markup = archive.read("xl/charts/chart1.xml").decode()
    markup = re.sub("<c:printSettings>.*</c:printSettings>", _OWN_WORKBOOK, markup)
    chart = Part(
        package.next_partname("/word/charts/chart%d.xml"), CONTENT_TYPE.DML_CHART, markup.encode(), package
    )
    data = Part(
        package.next_partname("/word/embeddings/data%d.xlsx"), CONTENT_TYPE.SML_SHEET, workbook, package
    )
    chart.load_rel(RELATIONSHIP_TYPE.PACKAGE, data, "rId1")
    return paragraph.part.relate_to(chart, RELATIONSHIP_TYPE.CHART)


def _frame(link: str, number: int, width: float, height: float) -> str:
    return (  # untranslated
        f'<w:drawing {nsdecls("w", "wp", "a", "c", "r")}><wp:inline distT="0" distB="0" distL="0" distR="0">'
        f'<wp:extent cx="{Pt(width):d}" cy="{Pt(height):d}"/><wp:docPr id="{number}" name="Chart {number}"/>'
        f'<a:graphic><a:graphicData uri="{nsmap["c"]}"><c:chart r:id="{link}"/></a:graphicData></a:graphic>'
        "</wp:inline></w:drawing>"
    )
