"""Completes XlsxWriter's charts. It leaves out what Excel 2007 took to be off, and others take to be on."""

import io
import re
from zipfile import ZIP_DEFLATED, ZipFile

_LABEL_PARTS = ("LegendKey", "Val", "CatName", "SerName", "Percent", "BubbleSize")  # untranslated
_REPLACEMENTS = {  # untranslated
    "<c:txPr><a:bodyPr/>": '<c:txPr><a:bodyPr wrap="none"/>',
    "(<c:lang [^>]*>)(?!<c:roundedCorners)": r'\1<c:roundedCorners val="0"/>',
    "(<c:(scatterStyle|grouping) [^>]*>)(?!<c:varyColors)": r'\1<c:varyColors val="0"/>',
    "</c:yVal>(?!<c:smooth)": '</c:yVal><c:smooth val="0"/>',
    "</c:scaling>(?!<c:delete)": '</c:scaling><c:delete val="0"/>',
    "(<c:dPt><c:idx [^>]*>)(?!<c:invert)": r'\1<c:invertIfNegative val="0"/>',
    "</c:spPr><c:dPt>": '</c:spPr><c:invertIfNegative val="0"/><c:dPt>',
    # A gap in a line would be read as zero.
    r'<c:pt idx="\d+"><c:v></c:v></c:pt>': "",
    "(<c:plotVisOnly [^>]*>)?</c:chart>": '<c:plotVisOnly val="0"/><c:dispBlanksAs val="gap"/></c:chart>',
}


def with_charts_spelt_out(workbook: bytes) -> bytes:
    with ZipFile(io.BytesIO(workbook)) as old, ZipFile(content := io.BytesIO(), "w", ZIP_DEFLATED) as new:
        for name in old.namelist():
            part = old.read(name)
            new.writestr(name, _spelt_out(part.decode()) if name.startswith("xl/charts/chart") else part)
    return content.getvalue()


def _spelt_out(markup: str) -> str:
    def label_parts(shown: re.Match[str]) -> str:  # untranslated
        return "".join(f'<c:show{part} val="{int(f"show{part}" in shown[0])}"/>' for part in _LABEL_PARTS)

    markup = re.sub(r'(<c:show(Val|SerName) val="1"/>)+', label_parts, markup)
    for pattern, replacement in _REPLACEMENTS.items():
        markup = re.sub(pattern, replacement, markup)
    return markup
