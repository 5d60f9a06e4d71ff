"""Whatever a file holds, it is read or refused; and a table that is written out comes back the same.

FUZZ_EXAMPLES=5000 runs that many unseeded examples of each.
"""

import csv
import datetime
import io
import os
import zipfile
from contextlib import suppress

import numpy as np
import pytest
import xlsxwriter
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from maut_app.core.errors import StudyError
from maut_app.evidence.layout import SEPARATORS, Layout
from maut_app.evidence.parsing.dates import date_in_words, holds_dates, read_dates, read_hours, typed_date
from maut_app.evidence.parsing.encodings import ENCODINGS
from maut_app.evidence.reading import read_table
from maut_app.evidence.trend.guessing import guess_request

LONG = int(os.environ.get("FUZZ_EXAMPLES", "0"))
fuzzed = settings(max_examples=LONG or 25, derandomize=not LONG, suppress_health_check=list(HealthCheck))

PIECES = [
    *',;\t|\n\r"\\ .:-/%€é\x00\x1a\x1f\x85\ufeff²٣',
    *(
        "\n",
        "\n",
        ",",
        ",",
        "1",
        "12",
        "2024",
        "1,234",
        "1.234",
        "1e999",
        "9" * 30,
        "nan",
        "45000",
        "sep=",
        "```",
    ),
    *(
        "date",
        "Total",
        "hours",
        "# ",
        "jan",
        "pm",
        "T",
        "Z",
        "+01:00",
        "1h",
        "01/02/2024",
        "2024-02-30",
        "24:00",
    ),
]
texts = st.lists(st.sampled_from(PIECES) | st.characters(codec="utf-8"), max_size=40).map("".join)
cells = st.lists(st.sampled_from(PIECES), max_size=5).map("".join)
layouts = st.just(Layout()) | st.builds(
    Layout,
    header_row=st.none() | st.integers(-1, 4),
    separator=st.sampled_from([None, *SEPARATORS]),
    decimal=st.sampled_from([None, ".", ","]),
    encoding=st.sampled_from([None, *ENCODINGS, "utf-16", "utf-7", "hex", "idna", "", "a\0"]),
    sheet=st.sampled_from([None, "Log"]),
)


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("fuzzed") / "table"

    def run(content, layout=None):
        path.write_bytes(content)
        return read_table(path, layout or Layout())

    return run


def use(read, content, layout=None):
    """As the product's tools would."""
    try:
        records = read(content, layout)
    except StudyError as error:
        assert str(error).encode()
        return
    assert {len(column) for column in records.columns} == {len(records)}
    assert not {line.number for line in records.skipped} & set(records.row_numbers.tolist())
    guess_request(records)
    for place in range(min(len(records.headings), 4)):
        with suppress(StudyError):
            assert not np.isinf(records.numbers(place, allow_empty=True, allow_text=True).values).any()
            assert not np.isinf(read_hours(records, place)[0]).any()
        with suppress(StudyError):
            days = read_dates(records, place).days
            assert all(map(date_in_words, days[~np.isnan(days)]))
        with suppress(StudyError):
            assert len(records.where([f"{records.headings[place]}={records.texts(place)[0]}"]))


def as_csv(rows, separator=","):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue()


def as_workbook(rows):
    content = io.BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(content, options | {"default_date_format": "yyyy-mm-dd hh:mm"}) as book:
        book.set_properties({"created": datetime.datetime(2024, 1, 1)})
        sheet = book.add_worksheet("Log")
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return content.getvalue()


WORKBOOK = as_workbook(
    [["Date", "Asset", "Cost"], [datetime.datetime(2024, 3, 1), "P-1", 2.5], [45000, True, 7]]
)


@fuzzed
@given(
    st.sampled_from([b"", b"a,b\n", b"\xff\xfe", b"\xef\xbb\xbf", b"PK\x03\x04", b"\xd0\xcf\x11\xe0"]),
    st.binary(),
    layouts,
)
def test_any_bytes(read, start, rest, layout):
    use(read, start + rest, layout)


@fuzzed
@given(texts, st.sampled_from(["utf-8", "utf-8", "utf-16", "utf-16-le", "cp1252", "cp932"]), layouts)
def test_any_text(read, text, encoding, layout):
    use(read, text.encode(encoding, "replace"), layout)


@fuzzed
@given(st.lists(st.tuples(cells, cells), min_size=1, max_size=6))
def test_any_cells(read, rows):
    use(read, as_csv([("date", "hours"), *rows]).encode())
    with suppress(StudyError):
        assert date_in_words(typed_date(rows[0][0], None))


@fuzzed
@given(
    st.lists(st.tuples(st.integers(0, len(WORKBOOK)), st.binary(max_size=3), st.integers(0, 3)), max_size=4)
)
def test_a_workbook_with_damaged_bytes(read, changes):
    content = bytearray(WORKBOOK)
    for at, new, length in changes:
        content[at : at + length] = new
    use(read, bytes(content))


@fuzzed
@given(
    st.sampled_from(
        ["xl/worksheets/sheet1.xml"] * 3 + ["xl/workbook.xml", "xl/sharedStrings.xml", "xl/styles.xml"]
    ),
    st.sampled_from(
        [
            *(f'r="{cell}"' for cell in ("A1", "A2", "C3", "2")),
            "45352",
            "2.5",
            "<v>0",
            't="s"',
            's="1"',
            "A1:C3",
            "</",
            "Log",
        ]
    ),
    st.sampled_from(
        [
            "",
            "1e300",
            "-5",
            "NaN",
            "inf",
            "<v>99",
            't="e"',
            't="d"',
            's="9"',
            'r="A0"',
            'r="ZZ900"',
            'r="XFD1048576"',
            'r="A99999999999"',
            "C3:A1",
        ]
    )
    | cells,
)
def test_a_workbook_with_damaged_parts(read, part, old, new):
    content = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(WORKBOOK)) as sound, zipfile.ZipFile(content, "w") as damaged:
        for name in sound.namelist():
            damaged.writestr(name, sound.read(name).decode().replace(old, new, name == part))
    use(read, content.getvalue())


@fuzzed
@given(
    st.lists(
        st.tuples(
            st.text(
                st.characters(categories=("L", "N", "P", "S")) | st.sampled_from(' ,;\t|"\n'), max_size=8
            ),
            st.floats(allow_nan=False, allow_infinity=False, width=32).map(
                lambda value: float(f"{value:.6g}")
            ),
            st.datetimes(datetime.datetime(1902, 1, 1), datetime.datetime(2150, 1, 1)).map(
                lambda moment: moment.replace(second=0, microsecond=0)
            ),
        ),
        min_size=1,
        max_size=6,
    ),
    st.sampled_from([",", ";", "\t", "|", "workbook"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
)
def test_what_is_written_comes_back(read, rows, kind, encoding):
    table = [("Name", "Cost", "Date"), *rows]
    content = as_workbook(table) if kind == "workbook" else as_csv(table, kind).encode(encoding)
    records, (names, costs, moments) = read(content, Layout(decimal=".")), zip(*rows, strict=True)
    assert records.headings == table[0]
    assert records.texts("Name") == [name.strip() for name in names]
    assert records.numbers("Cost").values.tolist() == list(costs)
    assert holds_dates(records, 2)
    days = [(moment - datetime.datetime(1970, 1, 1)) / datetime.timedelta(1) for moment in moments]
    assert read_dates(records, 2).days == pytest.approx(days, abs=1e-6, rel=0)
