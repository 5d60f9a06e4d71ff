"""An empty Word document with the report's page and styles, so that its look can be changed in one place."""

from enum import StrEnum
from typing import Any

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor

from maut_app.charts.theme import LIGHT
from maut_app.report.columns import CELL_PADDING, TEXT_SIZE
from maut_app.report.content import language_tag
from maut_app.report.native_charts import TYPEFACE
from maut_app.report.paper import HEIGHT, TOP_MARGIN, WIDTH

BODY_SIZE = 9.5
TABLE_STYLE = "Report Table"  # untranslated


class Style(StrEnum):  # untranslated
    """Word knows its own styles by their English names, and shows them in the reader's language."""

    NORMAL = "Normal"
    TITLE = "Title"
    HEADING_1 = "Heading 1"
    HEADING_2 = "Heading 2"
    HEADING_3 = "Heading 3"
    CAPTION = "Caption"
    LIST_BULLET = "List Bullet"
    FOOTER = "Footer"
    ASIDE = "Aside"
    LABEL = "Label"
    RECOMMENDATION = "Recommendation"
    KEY_FIGURE = "Key Figure"
    NOTICE = "Notice"
    TABLE_TEXT = "Table Text"
    TABLE_NUMBER = "Table Number"
    GAP = "Gap"


_PARAGRAPHS = {
    # Size, colour, bold, space before, space after
    Style.NORMAL: (BODY_SIZE, LIGHT.ink, False, 0, 6),
    Style.TITLE: (11, LIGHT.muted, True, 0, 0),
    Style.HEADING_1: (16, LIGHT.ink, True, 18, 8),
    Style.HEADING_2: (12, LIGHT.accent, True, 14, 6),
    Style.HEADING_3: (BODY_SIZE, LIGHT.ink, True, 12, 4),
    Style.CAPTION: (BODY_SIZE, LIGHT.ink, True, 8, 2),
    Style.LIST_BULLET: (BODY_SIZE, LIGHT.ink, False, 0, 4),
    Style.FOOTER: (6.5, LIGHT.muted, False, 0, 0),
    Style.ASIDE: (8, LIGHT.muted, False, 2, 4),
    Style.LABEL: (8, LIGHT.muted, False, 6, 1),
    Style.RECOMMENDATION: (22, LIGHT.accent, True, 0, 2),
    Style.KEY_FIGURE: (13, LIGHT.ink, True, 0, 2),
    Style.NOTICE: (8.5, LIGHT.ink, False, 2, 2),
    Style.TABLE_TEXT: (TEXT_SIZE, LIGHT.ink, False, 3, 2),
    Style.TABLE_NUMBER: (TEXT_SIZE, LIGHT.ink, False, 3, 2),
    Style.GAP: (4, LIGHT.ink, False, 0, 4),
}


def element(tag: str, **attributes: object) -> Any:
    return OxmlElement(f"w:{tag}", {qn(f"w:{name}"): str(value) for name, value in attributes.items()})


def rgb(colour: str) -> RGBColor:
    return RGBColor.from_string(colour[1:].upper())


def blank_document() -> Document:
    document = docx.Document()
    page = document.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = Pt((Mm(210).pt - WIDTH) / 2)
    page.top_margin, page.bottom_margin = Pt(TOP_MARGIN), Pt(Mm(297).pt - TOP_MARGIN - HEIGHT)
    page.footer_distance = Pt(28)
    for name, (size, colour, bold, before, after) in _PARAGRAPHS.items():
        if name not in document.styles:
            document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = document.styles[
                Style.NORMAL
            ]
        style = document.styles[name]
        for own in style.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:tabs | w:pPr/w:contextualSpacing"):
            own.getparent().remove(own)
        font, spacing = style.font, style.paragraph_format
        font.name, font.size, font.bold, font.color.rgb = TYPEFACE, Pt(size), bold, rgb(colour)
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1.1
    document.styles[Style.CAPTION].paragraph_format.keep_with_next = True
    document.styles[Style.TABLE_NUMBER].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    document.styles.element.append(parse_xml(_table_style()))
    document.core_properties.language = language_tag()
    for part, tag in ((document.styles, "lang"), (document.settings, "themeFontLang")):
        for setting in part.element.xpath(f".//w:{tag}"):
            setting.set(qn("w:val"), language_tag())
    # The library's template would open in compatibility mode.
    for setting in document.settings.element.xpath("w:compat/w:compatSetting[@w:name='compatibilityMode']"):
        setting.set(qn("w:val"), "15")
    return document


def _table_style() -> str:  # untranslated
    rule = f'w:val="single" w:sz="4" w:color="{LIGHT.border[1:]}"'
    padding = f'w:w="{round(20 * CELL_PADDING)}" w:type="dxa"'
    return (
        f'<w:style {nsdecls("w")} w:type="table" w:customStyle="1" w:styleId="ReportTable">'
        f'<w:name w:val="{TABLE_STYLE}"/><w:basedOn w:val="TableNormal"/><w:tblPr>'
        f"<w:tblBorders><w:bottom {rule}/><w:insideH {rule}/></w:tblBorders>"
        f"<w:tblCellMar><w:left {padding}/><w:right {padding}/></w:tblCellMar></w:tblPr></w:style>"
    )
