"""The report as plain data for the Typst template, with its charts drawn. Lengths are in points."""

import math
import re
from dataclasses import asdict
from typing import Any

from maut_app.charts.drawing import to_file_content
from maut_app.charts.theme import LIGHT, TYPEFACE
from maut_app.core.progress import checkpoint
from maut_app.report.columns import CELL_PADDING, TEXT_SIZE, column_widths, line_count
from maut_app.report.content import Block, Figures, Listing, Report

_WIDTH = 487.0
_HEIGHT = 730.0
_GUTTER = 22.0
_CHART_TEXT = 8.0
_CHART_HEIGHT = 155.0
_ELASTIC_HEIGHTS = tuple(range(160, 360, 20))
"""On a page that must be filled and not overrun, the template takes the tallest chart that fits."""
_MOST_LINES_KEPT_TOGETHER = 14
_LEAST_ROW_HEIGHT = 14.0


def page_data(report: Report, most_pages: float = math.inf) -> dict[str, Any]:
    """Content that is certain to fall beyond `most_pages` is left out, since Typst renders every page."""
    room, done = most_pages * _HEIGHT, 0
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
            sections.append({"title": section.title, "one_page": section.one_page, "blocks": blocks})
    return {
        "title": _tidy(report.title),
        "product": report.product,
        "fingerprint": report.fingerprint,
        "whole": room > 0,
        "sections": sections,
        "colours": {name: colour for name, colour in asdict(LIGHT).items() if isinstance(colour, str)},
        "typeface": TYPEFACE,
        "lengths": {
            "width": _WIDTH,
            "height": _HEIGHT,
            "gutter": _GUTTER,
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
    return re.sub("[\t\n\r\x85\u2028\u2029]+", " ", data) if isinstance(data, str) else data


def _block(block: Block, elastic: bool, room: float) -> tuple[dict[str, Any], float]:
    """The block's data, and the least height that it can take."""
    if isinstance(block, Figures):
        return _figures(block, elastic), _CHART_HEIGHT * math.ceil(len(block.items) / 2)
    if isinstance(block, Listing):
        count = math.ceil(min(block.most_rows or math.inf, block.table.length, room / _LEAST_ROW_HEIGHT))
        return _listing(block, count), count * _LEAST_ROW_HEIGHT
    return asdict(block), _LEAST_ROW_HEIGHT


def _figures(block: Figures, elastic: bool) -> dict[str, Any]:
    width = _WIDTH if len(block.items) == 1 else (_WIDTH - _GUTTER) / 2
    panels = max(len(figure.chart.panels) for figure in block.items)
    heights = _ELASTIC_HEIGHTS if elastic else (_CHART_HEIGHT * (1 + 0.6 * (panels - 1)),)
    items = [
        {
            "title": figure.chart.title,
            "notes": list(figure.notes),
            "drawings": [
                to_file_content(figure.chart, "svg", width, height, text_size=_CHART_TEXT).decode()
                for height in heights
            ],
        }
        for figure in block.items
    ]
    return {"items": items, "heights": heights}


def _listing(block: Listing, count: int) -> dict[str, Any]:
    table = block.table
    rows = [[cell.text for cell in row] for row in table.rows(count)]
    kept = [n for n in range(len(table.columns)) if any(row[n] for row in rows)]
    headings = [_with_unit_unbroken(table.columns[n].heading) for n in kept]
    rows = [[row[n] for n in kept] for row in rows]
    widths = column_widths(headings, rows, _WIDTH)
    return {
        "title": block.title,
        "headings": headings,
        "numeric": [table.columns[n].numeric for n in kept],
        "widths": widths,
        "breakable": line_count(rows, widths) > _MOST_LINES_KEPT_TOGETHER,
        "rows": rows,
        "emphasised": sorted(table.emphasised),
        "omission": block.omission,
    }


def _with_unit_unbroken(heading: str) -> str:
    return re.sub(r"\(.{,16}\)$", lambda unit: unit[0].replace(" ", "\N{NO-BREAK SPACE}"), heading)
