"""The report as PDF/A, typeset by Typst.

The content reaches the template as JSON and is never evaluated, so nothing a user types can act as markup.
"""

import json
from functools import cache
from typing import Any, Final

import typst

from maut_app.charts.lettering import has_letter
from maut_app.charts.theme import REGULAR_FONT
from maut_app.core.progress import checkpoint
from maut_app.core.resources import resource
from maut_app.report.content import Report
from maut_app.report.pdf_layout import page_data

_STANDARD: Final = "a-2b"
_MISSING_LETTER = "\N{WHITE SQUARE}"


def to_pdf(report: Report) -> bytes:
    content = _typeset(page_data(report), format="pdf", pdf_standards=[_STANDARD])
    assert isinstance(content, bytes)
    return content


def to_pictures(report: Report, ppi: float, most_pages: int) -> list[bytes]:
    """The first pages as PNG."""
    pages = _typeset(page_data(report, most_pages), format="png", ppi=ppi)
    return [pages] if isinstance(pages, bytes) else pages[:most_pages]


def _typeset(data: dict[str, Any], **options: Any) -> bytes | list[bytes]:
    text = json.dumps(data, ensure_ascii=False)
    rare = "".join(sorted(letter for letter in set(text) if not has_letter(letter)))
    # PDF/A refuses a letter that no font has.
    text = text.translate(dict.fromkeys(map(ord, _unprintable(rare)), _MISSING_LETTER))
    checkpoint(0.7)
    template = resource("report", "report.typ").read_bytes()
    result: bytes | list[bytes] = typst.compile(
        template, font_paths=_fonts(bool(rare)), sys_inputs={"report": text}, **options
    )
    return result


@cache
def _fonts(with_installed: bool) -> typst.Fonts:
    """Installed fonts serve only for rare letters, since another Inter among them may displace ours."""
    return typst.Fonts(with_installed, with_installed, [str(REGULAR_FONT.parent)])


def _unprintable(letters: str) -> str:
    """Those that no installed font has either, found by halving."""
    if not letters:
        return ""
    checkpoint()
    try:
        inputs = {"letters": " ".join(letters)}
        typst.compile(
            b"#sys.inputs.letters", font_paths=_fonts(True), sys_inputs=inputs, pdf_standards=[_STANDARD]
        )
    except typst.TypstError:
        half = len(letters) // 2
        return _unprintable(letters[:half]) + _unprintable(letters[half:]) if half else letters
    return ""
