"""Cells of a workbook. A number stays a number and looks as it does on paper; text is never a formula."""

import re
from functools import lru_cache
from typing import Any

from maut_app.charts.theme import LIGHT
from maut_app.core.numbers import fixed
from maut_app.narrative.table import Cell
from maut_app.report.native_charts import ANY_NUMBER, TYPEFACE, number_format, write_text

BODY_SIZE = 10
_NUMBER = re.compile(r"([−+-]?)(\d(?:[\d.,'’\u00a0\u202f]*\d)?)")
_ZEROS = str.maketrans("123456789", "0" * 9)
_LOOKS: dict[str, dict[str, Any]] = {
    "body": {},
    "strong": {"bold": True},
    "aside": {"font_size": 9, "font_color": LIGHT.muted},
    "title": {"font_size": 11, "bold": True, "font_color": LIGHT.muted},
    "heading_1": {"font_size": 16, "bold": True},
    "heading_2": {"font_size": 12, "bold": True, "font_color": LIGHT.accent},
    "heading_3": {"bold": True},
    "headline_label": {"font_size": 9, "bold": True, "font_color": LIGHT.accent, "bg_color": LIGHT.tint},
    "headline": {"font_size": 20, "bold": True, "font_color": LIGHT.accent, "bg_color": LIGHT.tint},
    "notice_title": {"bold": True, "font_color": LIGHT.caution, "bg_color": LIGHT.caution_tint},
    "notice": {"bg_color": LIGHT.caution_tint},
    "column": {
        "bold": True,
        "font_color": LIGHT.muted,
        "bottom": 1,
        "bottom_color": LIGHT.muted,
        "valign": "bottom",
    },
    "cell": {"bottom": 1, "bottom_color": LIGHT.border},
    "emphasised": {"bold": True, "bg_color": LIGHT.tint, "bottom": 1, "bottom_color": LIGHT.border},
}


def size_of(look: str) -> float:
    return float(_LOOKS[look].get("font_size", BODY_SIZE))


def format_like(text: str, decimal_mark: str = "") -> str:
    """The number format that shows the digits and the unit of `text`."""
    return _format_of_shape(text.translate(_ZEROS), decimal_mark or fixed(0.5, 1)[1])


@lru_cache(maxsize=1024)
def _format_of_shape(text: str, decimal_mark: str) -> str:
    if (found := _NUMBER.search(text)) is None:
        return ANY_NUMBER
    before, after = text[: found.start()], text[found.end() :]
    digits = number_format(len(found[2].partition(decimal_mark)[2]))
    if len(before + after) > 60 or re.search(r"\d", after):
        return digits
    quoted = ['"' + part.replace('"', '"\\""') + '"' if part else "" for part in (before, after)]
    plain = digits.join(quoted)
    return f"+{plain};-{plain};{plain}" if found[1] == "+" else plain


class Cells:
    def __init__(self, workbook: Any) -> None:
        self._workbook, self._decimal_mark = workbook, fixed(0.5, 1)[1]
        self._formats: dict[tuple[str, bool, str], Any] = {}

    def format(self, look: str, right: bool = False, number: str = "@") -> Any:
        """Text has the text format, so that it stays text after an edit too."""
        if (key := (look, right, number)) not in self._formats:
            options = {
                "font_name": TYPEFACE,
                "font_size": BODY_SIZE,
                "font_color": LIGHT.ink,
                "valign": "vcenter",
            }
            options |= {
                "text_wrap": True,
                "align": "right" if right else "left",
                "indent": 1,
                "num_format": number,
            }
            self._formats[key] = self._workbook.add_format(options | _LOOKS[look])
        return self._formats[key]

    def write(self, sheet: Any, row: int, column: int, cell: Cell, look: str, right: bool = False) -> None:
        if cell.value is not None and abs(cell.value) < float("inf"):
            sheet.write_number(
                row,
                column,
                float(cell.value),
                self.format(look, right, format_like(cell.text, self._decimal_mark)),
            )
        elif cell.text:
            # Some versions of Excel show a long text in the text format as ####.
            number = "@" if len(cell.text) < 256 else ANY_NUMBER
            write_text(sheet, row, column, cell.text, self.format(look, right, number))
        else:
            sheet.write_blank(row, column, None, self.format(look, right, ANY_NUMBER))
