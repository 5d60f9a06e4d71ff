"""The report as plain data for the Typst template, with its charts drawn. Lengths are in points."""

import math
from dataclasses import asdict
from typing import Any

from maut_app.charts.drawing import to_file_content
from maut_app.charts.theme import LIGHT, TYPEFACE
from maut_app.core.language import tr
from maut_app.core.progress import checkpoint
from maut_app.report.columns import CELL_PADDING, TEXT_SIZE, on_paper
from maut_app.report.content import Block, Figures, Listing, Logo, Report, language_tag, one_line, page_label
from maut_app.report.paper import (
    CHART_HEIGHT,
    CHART_TEXT,
    GUTTER,
    HEIGHT,
    LEAST_ROWS_ON_A_PAGE,
    TOP_MARGIN,
    WIDTH,
    chart_size,
    logo_size,
)

_ELASTIC_HEIGHTS = tuple(range(160, 360, 20))
"""On a page that must be filled and not overrun, the template takes the tallest chart that fits."""
_LEAST_ROW_HEIGHT = 14.0


def page_data(report: Report, most_pages: float = math.inf) -> dict[str, Any]:
    """Content that is certain to fall beyond `most_pages` is left out, since Typst renders every page."""
    room, done = most_pages * HEIGHT, 0
    total = sum(len(section.blocks) for section in report.sections)
    sections = []
    for section in report.sections:
        blocks = []
        for block in section.blocks:
            checkpoint(0.7 * done / total)
            if room > 0:
                data, least_height = _block(block, section.one_page, room)
                blocks.append(_tidy(data) | {"kind": type(block).__name__.lower()})
                room -= least_height
            done += 1
        if blocks:
            sections.append({"title": _tidy(section.title), "one_page": section.one_page, "blocks": blocks})
    return {
        "title": _tidy(report.title),
        "product": report.product,
        "stamp": report.stamp,
        "provenance": report.provenance,
        "byline": _tidy(report.byline),
        "logo": report.logo and _logo(report.logo),
        "least_rows": LEAST_ROWS_ON_A_PAGE,
        "language": language_tag(),
        "words": {
            "logo": tr("Logo"),
            # The count of a cut-short preview would mislead.
            "page": page_label("{page}", "{pages}") if room > 0 else tr("Page {number}", number="{page}"),
        },
        "sections": sections,
        "colours": {name: colour for name, colour in asdict(LIGHT).items() if isinstance(colour, str)},
        "typeface": TYPEFACE,
        "lengths": {
            "width": WIDTH,
            "height": HEIGHT,
            "top": TOP_MARGIN,
            "gutter": GUTTER,
            "table_text": TEXT_SIZE,
            "cell_padding": CELL_PADDING,
        },
    }


def _tidy(data: Any) -> Any:
    """Line breaks and tabs in a name become spaces."""
    if isinstance(data, dict):
        return {key: _tidy(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [_tidy(value) for value in data]
    return one_line(data) if isinstance(data, str) else data


def _block(block: Block, elastic: bool, room: float) -> tuple[dict[str, Any], float]:
    """The block's data, and the least height that it can take."""
    if isinstance(block, Figures):
        return _figures(block, elastic), min(CHART_HEIGHT, chart_size(block)[1]) * math.ceil(
            len(block.items) / 2
        )
    if isinstance(block, Listing):
        count = math.ceil(min(block.most_rows or math.inf, block.table.length, room / _LEAST_ROW_HEIGHT))
        return _listing(block, count), count * _LEAST_ROW_HEIGHT
    return asdict(block), _LEAST_ROW_HEIGHT


def _figures(block: Figures, elastic: bool) -> dict[str, Any]:
    width, usual_height = chart_size(block)
    panels = max(len(figure.chart.panels) for figure in block.items)
    # Stacked panels need more height, or their labels collide.
    heights = _ELASTIC_HEIGHTS[2 * (panels > 1) :] if elastic else (usual_height,)
    items = [
        {
            "title": figure.chart.title,
            "notes": list(figure.notes),
            "drawings": [
                to_file_content(figure.chart, "svg", width, height, text_size=CHART_TEXT).decode()
                for height in heights
            ],
        }
        for figure in block.items
    ]
    return {"items": items, "heights": heights}


def _listing(block: Listing, count: int) -> dict[str, Any]:
    shown = asdict(on_paper(block.table, count, WIDTH))
    return shown | {
        "title": block.title,
        "emphasised": sorted(block.table.emphasised),
        "omission": block.omission,
    }


def _logo(logo: Logo) -> dict[str, Any]:
    return {"png": list(logo.png), "width": logo_size(logo)[0]}
