"""Records saved as text.

The table reader decodes the text and finds its separator. numpy then reads a clean block of numbers, five
times as fast, and anything less clean goes through the table reader whole.
"""

import io
import re
from contextlib import suppress
from dataclasses import replace
from itertools import islice

import numpy as np

from maut_app.core.arrays import Floats
from maut_app.core.errors import StudyError, shorten
from maut_app.core.language import tr
from maut_app.evidence.gears.recording import Recording
from maut_app.evidence.layout import NO_HEADINGS, Layout, column_letters
from maut_app.evidence.parsing.delimited import split_text
from maut_app.evidence.parsing.encodings import to_text
from maut_app.evidence.parsing.numerals import is_number, to_numbers
from maut_app.evidence.reading import read_text
from maut_app.evidence.records import Records

RATE_NAME = re.compile(
    r"sampl(?:e|ing)[ _]?(?:rate|freq(?:uency)?)|fs|sr|rate"
    r"|(?:taxa|freq(?:u[eê]ncia|\.)?)[ _](?:de[ _])?amostragem",
    re.IGNORECASE,
)

_STATED_RATE = re.compile(
    rf"^\W*(?:{RATE_NAME.pattern})\b[^\d\n]{{0,14}}(\d+(?:[.,]\d+)*(?:e\+?\d+)?) *(?:k(?:Hz|S))?",
    re.IGNORECASE | re.MULTILINE,
)
_MISSING = re.compile(r"[+-]?(?:nan|inf(?:inity)?|1\.#\w+)|#?n/?[ad]|null|none|-*", re.IGNORECASE)
_STARTS_A_NUMBER = re.compile(r"[+−-]?\.?\d")
_TOKEN = re.compile(r'[^\s;,|"]+')
_DECIMAL_COMMA = re.compile(r"[+-]?\d+(?:,\d+)?(?:[eE][+-]?\d+)?")
_HEAD_LINES = 1000
_SAMPLE_LINES = 100


def from_text(content: bytes) -> Recording:
    text = to_text(content, None)[0].replace("\r\n", "\n").replace("\r", "\n")
    head = text[:400_000].split("\n", _HEAD_LINES)[:_HEAD_LINES]
    first = _first_row(head)
    above = [line for line in head[:first] if line.strip()]
    body = text[sum(map(len, head[:first])) + first :]
    sample = list(islice(filter(str.strip, head[first:]), _SAMPLE_LINES))
    separator = _separator(sample)
    rate, headings = _stated_rate("\n".join(above)), "".join(above[-1:])
    has_commas = separator != "," and "," in "".join(sample) and "." not in "".join(sample)
    remarks = "# " if "# " in body else None  # A bare # would hide a row that starts with #DIV/0!.
    with suppress(ValueError):
        plain = (body.replace(",", ".") if has_commas else body).encode()
        table = np.loadtxt(
            io.BytesIO(plain),
            delimiter=separator.strip(" ") or None,
            ndmin=2,
            encoding="utf-8",
            comments=remarks,
        )
        return Recording(np.ascontiguousarray(table.T), rate, headings)
    if separator == " ":
        body, separator = re.sub(r"[ \t]+", "\t", re.sub(r"(?m)^[ \t]+", "", body)), "\t"
    layout = Layout(header_row=NO_HEADINGS, separator=separator, decimal="," if has_commas else None)
    records = read_text("\n" * first + body, layout)  # Rows keep their numbers in the file.
    return replace(from_table(records), rate=rate, headings=headings)


def from_table(records: Records) -> Recording:
    """Columns keep their places. A cell that says that its number is missing becomes NaN."""
    places = {letters: place for place, letters in enumerate(records.letters)}
    columns: list[Floats] = []
    wordy = set()
    while places:
        number, values = len(columns) + 1, np.full(len(records), np.nan)
        if (place := places.pop(column_letters(number - 1), None)) is not None:
            values = records.numbers(place, allow_empty=True, allow_text=True).values
            cells, gaps = records.columns[place], np.flatnonzero(np.isnan(values)).tolist()
            row = next((row for row in gaps if not _MISSING.fullmatch(str(cells[row]))), None)
            if row is not None and len(gaps) == len(values):
                wordy.add(number)
            elif row is not None:
                raise StudyError(
                    tr(
                        'Row {row}, column {column}: "{text}" is not a number. Correct it, or leave the '
                        "cell empty.",
                        row=records.row_numbers[row],
                        column=number,
                        text=shorten(str(cells[row]), 30),
                    )
                )
        elif len(wordy) == len(columns):  # A margin to the left of the table.
            wordy.add(number)
        columns.append(values)
    return Recording(np.array(columns), headings=" ".join(records.headings), unused=frozenset(wordy))


def _first_row(lines: list[str]) -> int:
    """The first line of mostly numbers that more of them follow. Titles, settings and headings are above."""
    filled = [(number, tokens) for number, line in enumerate(lines) if (tokens := _TOKEN.findall(line))]
    for place, (number, _) in enumerate(filled):
        if all(_mostly_numbers(tokens) for _, tokens in filled[place : place + 3]):
            return number
    raise StudyError(
        tr("It holds no rows of numbers. A record has one column a channel and one row a sample.")
    )


def _mostly_numbers(tokens: list[str]) -> bool:
    numbers = sum(bool(_STARTS_A_NUMBER.match(each) or each.lower() == "nan") for each in tokens)
    return 2 * numbers > len(tokens) and not tokens[0].startswith(("%", "//")) and tokens[0] != "#"


def _separator(lines: list[str]) -> str:
    """A space stands for any run of spaces and tabs."""
    words = [word for line in lines for word in line.split()]
    spaced = any(" " in line.strip() for line in lines) and not any("\t" in line for line in lines)
    if spaced and all((is_number(word) or _MISSING.fullmatch(word)) and word[-1] != "," for word in words):
        return " "
    one_column = len(words) == len(lines) and all(map(_DECIMAL_COMMA.fullmatch, words))
    if one_column and any(re.search(r"^-0,|,0\d|,\d+[eE]", word) for word in words):
        return ""  # Two columns of whole numbers would have no "-0" and no "07".
    return split_text("\n".join(lines), Layout()).layout.separator or ""


def _stated_rate(preamble: str) -> float | None:
    if match := _STATED_RATE.search(preamble):
        kilo = re.search("k(?:Hz|S)", match[0], re.IGNORECASE)
        # 25,600 Hz has a thousands mark, and 25,6 kHz a decimal one.
        digits = match[1] if kilo else re.sub(r"(?<![.,]\d)(?<!\d{4})[.,](?=\d{3}(?:[.,]|$))", "", match[1])
        rate = float(to_numbers([digits], "," if "," in digits else ".")[0][0])
        return rate * (1000 if kilo else 1) if rate > 0 else None
    return None
