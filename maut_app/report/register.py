"""A register with its added columns, as CSV or XLSX. Users' text stays text in a spreadsheet."""

import codecs
import io
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import count
from pathlib import Path

import numpy as np
from pydantic_core import to_json

from maut_app.core.arrays import Floats
from maut_app.core.errors import StudyError
from maut_app.core.files import write_atomically
from maut_app.core.language import tr
from maut_app.core.numbers import fixed
from maut_app.core.progress import checkpoint
from maut_app.evidence.layout import Cell, as_text
from maut_app.evidence.parsing.numerals import is_number, marked_numbers
from maut_app.evidence.parsing.plain_rows import as_written
from maut_app.evidence.records import Records, folded
from maut_app.evidence.register import Register

Added = Mapping[str, Floats | list[str]]

KINDS = {"xlsx": "Excel", "csv": "CSV"}  # untranslated
_ROWS_AT_ONCE = 10_000
_MOST_SHEET_ROWS = 2**20 - 1
_FORMULA_STARTS = ("=", "+", "-", "@")


def check_destination(path: Path, source: str) -> None:
    """`write_register` checks this too. Call it to refuse before long work."""
    if _suffix(path) not in KINDS:
        message = tr("The intervals cannot be written to this kind of file. End its name with .csv or .xlsx.")
        raise StudyError(message, str(path))
    if source and path.exists() and Path(source).exists() and path.samefile(source):
        message = tr("This is the register itself, which would be overwritten. Give another name.")
        raise StudyError(message, str(path))


def write_register(register: Register, added: Added, path: Path) -> None:
    """A failure to write raises `OSError` and keeps any old file."""
    check_destination(path, register.records.source)
    writers: dict[str, Callable[[Register, Added], bytes]] = {"csv": _to_csv, "xlsx": _to_workbook}
    content = writers[_suffix(path)](register, added)
    checkpoint(1.0)
    write_atomically(path, content)


def renamed_headings(records: Records, added: Added) -> dict[str, str]:
    """The register's own headings that an added column takes, and what they become."""
    taken, renamed = set(map(folded, records.headings)), {}
    for heading in records.headings:
        if folded(heading) in added:
            names = (f"{heading}_{number}" for number in count(1))
            renamed[heading] = next(name for name in names if folded(name) not in taken)
    return renamed


def _suffix(path: Path) -> str:
    return path.suffix.lower().removeprefix(".")


def _headings(records: Records, added: Added) -> list[str]:
    renamed = renamed_headings(records, added)
    return [*(renamed.get(heading, heading) for heading in records.headings), *added]


def _batches(records: Records) -> Iterator[slice]:
    for start in range(0, len(records), _ROWS_AT_ONCE):
        checkpoint(start / len(records))
        yield slice(start, start + _ROWS_AT_ONCE)


def _to_csv(register: Register, added: Added) -> bytes:
    """With the register's own separator and decimal mark, so that it opens wherever the register did."""
    records, mark = register.records, _decimal_mark(register)
    separator = records.layout.separator or ""
    separator = ";" if separator == ";" or (mark == "," and separator != ",") else ","
    lines = [separator.join(_escaped(_headings(records, added), separator))]
    for rows in _batches(records):
        columns = _own_columns(records, rows, separator, mark)
        for values in added.values():
            if isinstance(values, np.ndarray):
                digits = _digits(values[rows], mark)
                columns.append(_escaped(digits, separator) if mark == separator else digits)
            else:
                columns.append(_escaped(values[rows], separator))
        lines.append("\r\n".join(map(separator.join, zip(*columns, strict=True))))
    content = "\r\n".join([*lines, ""]).encode(errors="replace")
    # Excel needs the byte-order mark to read accents, and some programs trip over it.
    return content if content.isascii() or _is_for_programs(records) else codecs.BOM_UTF8 + content


def _own_columns(records: Records, rows: slice, separator: str, mark: str) -> list[Sequence[str]]:
    """Lines that can stay as they were written come as one column."""
    lines = as_written(records, rows) if separator == records.layout.separator else None
    if lines and not _has_formula(f"\n{lines}", f"\n{separator}"):
        return [lines.split("\n")]
    return [_escaped(_texts(cells[rows], mark), separator) for cells in records.columns]


def _has_formula(text: str, separators: str) -> bool:
    """Whether a cell may be one. A separator stands before the first cell too."""
    letters = np.frombuffer(text.encode(errors="replace"), np.uint8)
    starts = np.flatnonzero(np.logical_or.reduce([letters == ord(start) for start in _FORMULA_STARTS]))
    return any((letters[starts - 1] == ord(each)).any() for each in separators)


def _is_for_programs(records: Records) -> bool:
    """The register is a file of comma-separated UTF-8 without a byte-order mark."""
    if records.layout.separator != "," or records.layout.encoding or not Path(records.source).is_file():
        return False
    with Path(records.source).open("rb") as file:
        return not file.read(3).startswith((codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))


def _decimal_mark(register: Register) -> str:
    records = register.records
    cells = (cell for place in register.numbers for cell in records.columns[place][:30])
    shown: list[str] = [marks[0] for _, marks in marked_numbers(cells) if len(marks) == 1]
    return records.layout.decimal or max(".,", key=shown.count)


def _texts(cells: Sequence[Cell], mark: str) -> list[str]:
    return [cell if isinstance(cell, str) else as_text(cell).replace(".", mark) for cell in cells]


def _digits(values: Floats, mark: str) -> list[str]:
    """The shortest digits that read back as the same number, several times faster than `repr`."""
    text = to_json(values.tolist(), inf_nan_mode="null").decode()[1:-1].replace("null", "")
    return text.split(",") if mark == "." else text.replace(",", ";").replace(".", mark).split(";")


def _escaped(texts: Sequence[str], separator: str) -> Sequence[str]:
    """One search of the whole column shows that most need nothing."""
    whole, special = "\0" + "\0".join(texts), (separator, '"', "\n", "\r")
    if not (_has_formula(whole, "\0") or any(each in whole for each in special)):
        return texts

    def escape(text: str) -> str:
        if text.startswith(_FORMULA_STARTS) and len(text) > 1 and not is_number(text):
            text = f"'{text}"
        return '"' + text.replace('"', '""') + '"' if any(each in text for each in special) else text

    return list(map({text: escape(text) for text in set(texts)}.__getitem__, texts))


def _to_workbook(register: Register, added: Added) -> bytes:
    from xlsxwriter import Workbook

    from maut_app.report.native_charts import write_text

    records, headings = register.records, _headings(register.records, added)
    if len(records) > _MOST_SHEET_ROWS:
        raise StudyError(tr("A sheet holds at most {most} rows. Save as CSV.", most=fixed(_MOST_SHEET_ROWS)))
    with Workbook(content := io.BytesIO(), {"constant_memory": True}) as workbook:
        sheet = workbook.add_worksheet(tr("Intervals"))
        bold, plain = workbook.add_format({"bold": True}), workbook.add_format({"num_format": "@"})
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(records), len(headings) - 1)
        for place, heading in enumerate(headings):
            longest = max(map(len, map(as_text, _cells(register, added, place, slice(200)))))
            sheet.set_column(place, place, min(max(len(heading) + 3, longest + 1), 60))
            write_text(sheet, 0, place, heading, bold)
        for rows in _batches(records):
            columns = [_cells(register, added, place, rows) for place in range(len(headings))]
            for row, cells in enumerate(zip(*columns, strict=True), rows.start + 1):
                for place, cell in enumerate(cells):
                    if not isinstance(cell, str):
                        sheet.write_number(row, place, cell)
                    elif cell:
                        # Some versions of Excel show a long text in the text format as ####.
                        write_text(sheet, row, place, cell, plain if len(cell) < 256 else None)
    return content.getvalue()


def _cells(register: Register, added: Added, place: int, rows: slice) -> Sequence[Cell]:
    """What was read as a number is one. Any other column keeps its text, so that "007" stays "007"."""
    own = register.records.columns
    if place < len(own):
        cells, values = own[place][rows], register.numbers.get(place)
    elif isinstance(column := list(added.values())[place - len(own)], np.ndarray):
        cells, values = [""] * len(column[rows]), column
    else:
        cells, values = column[rows], None
    if values is None:
        return cells
    numbers = values[rows].tolist()
    return [number if math.isfinite(number) else cell for number, cell in zip(numbers, cells, strict=True)]
