"""The cells of an XLSX, XLS or ODS workbook."""

import datetime
import io
import zipfile
from dataclasses import replace

from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from maut_app.core.errors import StudyError, shorten, suggest
from maut_app.core.numbers import listed
from maut_app.core.progress import checkpoint
from maut_app.evidence.layout import Ambiguous, Cell, Grid, Layout, Row, check_size

_MOST_UNPACKED_MEGABYTES = 2000
_DAMAGED = "This is not a workbook, or it is cut off or damaged. Save it again as XLSX or CSV."


def split_workbook(content: bytes, layout: Layout) -> Grid:
    try:
        _check_unpacked_size(content)
        with CalamineWorkbook.from_filelike(io.BytesIO(content)) as book:
            tables = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
            names = [each.name for each in tables]
            shown = [each.name for each in tables if each.visible == SheetVisibleEnum.Visible]
            sheet = _named(book, names, layout.sheet) if layout.sheet else _only(book, shown or names)
            rows = _rows(sheet)
    except PasswordError:
        raise StudyError("The workbook has a password. Save a copy without one.") from None
    except (CalamineError, zipfile.BadZipFile, OSError):
        raise StudyError(_DAMAGED) from None
    notes = (f'Only the sheet "{shorten(sheet.name)}" was read.',) if len(names) > 1 else ()
    return Grid(rows, replace(layout, sheet=sheet.name, separator=None), notes, tuple(names))


def _check_unpacked_size(content: bytes) -> None:
    if content.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(each.file_size for each in archive.infolist()) > _MOST_UNPACKED_MEGABYTES * 2**20:
                raise StudyError(
                    f"The workbook unpacks to over {_MOST_UNPACKED_MEGABYTES:,} MB. Save the sheet as CSV."
                )


def _named(book: CalamineWorkbook, names: list[str], wanted: str) -> CalamineSheet:
    alike = [name for name in names if name.strip().casefold() == wanted.strip().casefold()]
    if not alike:
        raise StudyError(f'There is no sheet "{shorten(wanted)}". {suggest(wanted, names)}')
    return book.get_sheet_by_name(wanted if wanted in alike else alike[0])


def _only(book: CalamineWorkbook, names: list[str]) -> CalamineSheet:
    """The one sheet that holds a table. A cover sheet of a line or a cell is none."""
    sheets = []
    for name in names:
        checkpoint()
        if (sheet := book.get_sheet_by_name(name)).height:
            sheets.append(sheet)
    sheets = [sheet for sheet in sheets if sheet.height > 1] or sheets
    if not sheets:
        raise StudyError("The workbook is empty. Choose another file.")
    if len(sheets) > 1:
        quoted = listed([f'"{shorten(sheet.name)}"' for sheet in sheets[:12]])
        choices = {sheet.name: sheet.name for sheet in sheets}
        raise Ambiguous(f"The workbook has several sheets: {quoted}. Choose one.", "sheet", choices)
    return sheets[0]


def _rows(sheet: CalamineSheet) -> list[Row]:
    if not (sheet.start and sheet.end):
        return []
    height, margin = sheet.end[0] + 1, ("",) * sheet.start[1]
    check_size(height, sheet.end[1] + 1)
    rows: list[Row] = []
    for cells in sheet.iter_rows():
        rows.append(margin + tuple(each if type(each) is float else _cell(each) for each in cells))
        if len(rows) % 10_000 == 0:
            checkpoint(0.8 * len(rows) / height)
    return [()] * (height - len(rows)) + rows


def _cell(value: object) -> Cell:
    match value:
        case str():
            return value.replace("\u00a0", " ").strip()
        case bool():
            return str(value).upper()
        case int():
            return float(value)
        case datetime.timedelta():
            minutes, seconds = divmod(abs(value.total_seconds()), 60)
            sign = "-" if value.days < 0 else ""
            clock = f"{sign}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
            return clock.removesuffix(".000")
    return str(value)
