"""The report as PDF/A, typeset by Typst.

The content reaches the template as JSON and is never evaluated, so nothing a user types can act as markup.
"""

import json
from typing import Any

from maut_app.charts.lettering import has_letter
from maut_app.charts.theme import REGULAR_FONT
from maut_app.core.progress import checkpoint
from maut_app.core.resources import resource
from maut_app.report.content import Report
from maut_app.report.pdf_layout import page_data
from maut_app.report.typesetter import Job, typeset


def to_pdf(report: Report) -> bytes:
    return _typeset(page_data(report), None)[0]


def to_pictures(report: Report, ppi: float, most_pages: int) -> list[bytes]:
    """The first pages as PNG."""
    return _typeset(page_data(report, most_pages), ppi)[:most_pages]


def _typeset(data: dict[str, Any], ppi: float | None) -> list[bytes]:
    text = json.dumps(data, ensure_ascii=False)
    checkpoint(0.7)
    job = Job(
        template=resource("report", "report.typ").read_bytes(),
        data=text,
        font_folder=str(REGULAR_FONT.parent),
        rare_letters="".join(sorted(letter for letter in set(text) if not has_letter(letter))),
        ppi=ppi,
    )
    return typeset(job, checkpoint)
