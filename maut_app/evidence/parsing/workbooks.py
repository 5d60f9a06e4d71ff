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
from maut_app.core.language import tr
from maut_app.core.numbers import fixed, listed
from maut_app.core.progress import checkpoint
from maut_app.evidence.layout import Ambiguous, Cell, Grid, Layout, Row, check_size

_MOST_UNPACKED_MEGABYTES = 2000
_DAMAGED = tr("This is not a workbook, or it is cut off or damaged. Save it again as XLSX or CSV.")
_TOO_WIDE = tr(
    "A sheet reaches too far down and across, perhaps through one stray cell. Copy the table to a new "
    "workbook."
)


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
        raise StudyError(tr("The workbook has a password. Save a copy without one.")) from None
    except (CalamineError, zipfile.BadZipFile, OSError, NotImplementedError, UnicodeError) as error:
        raise StudyError(_TOO_WIDE if "Cell limit" in str(error) else _DAMAGED) from None  # untranslated
    notes = (tr('Only the sheet "{name}" was read.', name=shorten(sheet.name)),) if len(names) > 1 else ()
    return Grid(rows, replace(layout, sheet=sheet.name, separator=None), notes, tuple(names))


def _check_unpacked_size(content: bytes) -> None:
    if content.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(each.file_size for each in archive.infolist()) > _MOST_UNPACKED_MEGABYTES * 2**20:
                raise StudyError(
                    tr(
                        "The workbook unpacks to over {most} MB. Save the sheet as CSV.",
                        most=fixed(_MOST_UNPACKED_MEGABYTES),
                    )
                )


def _named(book: CalamineWorkbook, names: list[str], wanted: str) -> CalamineSheet:
    alike = [name for name in names if name.strip().casefold() == wanted.strip().casefold()]
    if not alike:
        raise StudyError(
            tr(
                'There is no sheet "{wanted}". {suggestion}',
                wanted=shorten(wanted),
                suggestion=suggest(wanted, names),
            )
        )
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
        raise StudyError(tr("The workbook is empty. Choose another file."))
    if len(sheets) > 1:
        quoted = listed([f'"{shorten(sheet.name)}"' for sheet in sheets[:12]])
        choices = {sheet.name: sheet.name for sheet in sheets}
        raise Ambiguous(
            tr("The workbook has several sheets: {sheets}. Choose one.", sheets=quoted), "sheet", choices
        )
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
