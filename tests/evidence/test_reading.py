import csv
import datetime
import io
import shutil
import subprocess
from pathlib import Path

import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from maut_app.core.errors import StudyError
from maut_app.core.progress import Cancelled, watched_by
from maut_app.evidence import layout
from maut_app.evidence.layout import Ambiguous, Layout
from maut_app.evidence.reading import read_table, read_text

SHARED = Path(__file__).parents[3] / "shared"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="The shared data is not beside the checkout.")


def numbers(text, column="cost", **options):
    return read_text(text, Layout(**options)).numbers(column).values.tolist()


@needs_shared
def test_every_shared_table_has_a_row_for_each_line():
    paths = [*SHARED.glob("cases/*/*.csv")]
    paths += [
        p for each in ("cmms", "life", "repairable", "promethee") for p in SHARED.glob(f"field/{each}/*.csv")
    ]
    assert len(paths) > 40
    for path in paths:
        lines = [line for line in path.read_text("utf-8-sig").splitlines() if line.strip(";, ")]
        records = read_table(path)
        assert (len(records), records.layout.header_row) == (len(lines) - 1, 1), path


@needs_shared
def test_the_excavators_escaped_quotes_stay_in_their_cells():
    records = read_table(SHARED / "field/cmms/Excavator_2015_Raw_ForPDL.csv")
    assert [len(records.where([f" ASSET = {each} "])) for each in "abcde"] == [151, 1017, 992, 2374, 951]
    assert 'Lube fault on "B" Line' in records.texts("originalshorttext")
    assert len(records.where(["pmtype=pm01", "PMType=PM02"])) == 5217 + 153


@given(
    st.lists(
        st.tuples(st.text('ab ,;"\né|\t', max_size=8), st.integers(-(10**9), 10**9)), min_size=1, max_size=9
    ),
    st.sampled_from(",;\t|"),
    st.sampled_from(["{:.2f}", "{:,.2f}"]),
    st.booleans(),
    st.booleans(),
)
def test_what_a_spreadsheet_writes_is_read_back(rows, separator, spelling, comma, titled):
    marks = str.maketrans(".,", ",.") if comma else {}
    text = io.StringIO()
    cells = [(name, spelling.format(cents / 100).translate(marks), "x") for name, cents in rows]
    title = [["Pump costs"], []] if titled else []
    csv.writer(text, delimiter=separator).writerows([*title, ["Name", "Cost", "Kind"], *cells])
    records = read_text(text.getvalue())
    assert records.texts("name") == [name.strip() for name, _ in rows]
    assert records.numbers("cost").values.tolist() == [cents / 100 for _, cents in rows]
    assert records.row_numbers[0] == len(title) + 2


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *(
            (each, "Refrigeração")
            for each in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252")
        ),
        ("cp1251", "Замена подшипника главного насоса и проверка уплотнения"),
        ("cp932", "ポンプの軸受を交換しました。シールの点検も行いました"),
    ],
)
def test_encodings(tmp_path, encoding, name):
    (path := tmp_path / "log.csv").write_bytes(f"name;cost\r\n{name};1,5\r\n".encode(encoding))
    records = read_table(path)
    assert records.texts("name") == [name]
    assert bool(records.notes) == encoding.startswith("cp")


def test_one_stray_byte_does_not_garble_the_other_accents(tmp_path):
    (path := tmp_path / "log.csv").write_bytes(
        "name,cost\nRevisão, 1\nInspeção à mão,2\n".encode() + b"Z\xe9,3\n"
    )
    records = read_table(path)
    assert records.texts("name") == ["Revisão", "Inspeção à mão", "Zé"]
    assert "1 character" in records.notes[0]


def test_all_that_is_left_out_or_filled_in_is_told():
    records = read_text('Report\n\na,cost,c\nx,1,u\n,,\ny,2\na,cost,c\n"5 inch,3,v\nTotal,6,\n')
    assert records.row_numbers.tolist() == [4, 6, 8, 9]
    assert records.texts("a") == ["x", "y", '"5 inch', "Total"]
    told = " ".join(records.notes)
    for words in ('row 1 ("Report")', "empty: row 5", "end of row 6", "headings: row 7", "in row 8", "Row 9"):
        assert words in told


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("cost\n1,5\n2,25\n", [1.5, 2.25]),
        ("a;cost\nx;1.234\ny;2,5\n", [1234, 2.5]),
        ("a;cost;b\nx;1.234;0,5\n", [1234]),
        ("a,cost\nx,1.234\n", [1.234]),
        ("a\tcost\nx\t1 234,5\ny\t−2e3\n", [1234.5, -2000]),
        ("sep=;\na;cost\nx;R$ 1.200,50\n", [1200.5]),
        ("```csv\na,cost\nx,１２．５\n```\n", [12.5]),
        (",cost\nx,1\ny,2\n", [1, 2]),
        ("Exported,2024-01-05\na,b,cost\nx,y,1\nz,w,2\n", [1, 2]),
    ],
)
def test_spellings_of_numbers(text, expected):
    assert numbers(text) == expected


def test_an_ambiguous_number_is_asked_about():
    with pytest.raises(Ambiguous, match=r'row 2, column "cost" \(B2\).*1234') as asked:
        numbers("a;cost\nx;1,234\n")
    assert asked.value.option == "decimal"
    assert [numbers("a;cost\nx;1,234\n", decimal=mark) for mark in ".,"] == [[1234], [1.234]]


def test_a_filter_keeps_the_decimal_mark_and_the_row_numbers():
    records = read_text("a;cost\nx;2,5\ny;1.234\n").where(["a=Y"])
    assert (records.numbers("cost").values.tolist(), records.row_numbers.tolist()) == ([1234], [3])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,cost\nx,1\n\ny,\n", r"\(B4\): Is empty"),
        *(
            (f"a;cost\nx;1,5\ny;{bad}\n", r"\(B3\).*not a number")
            for bad in ("n/a", "nan", "1e999", "2.5", "1_0")
        ),
        ("a;cost\nx;$1\ny;€2\n", r"\(B3\)"),
        ("a,cost\nx,1\ny,2\nz,w,3\n", "Row 4 has 3 cells"),
        ("a,Cost,COST\nx,1,2\n", "B and C are both"),
        ("a,costs\nx,1\n", 'Did you mean "costs"'),
        ("a,cost\n", "no row under"),
        (" \n", "nothing in it"),
    ],
)
def test_refusals_name_the_place(text, message):
    with pytest.raises(StudyError, match=message):
        numbers(text)


def test_a_table_without_headings_loses_no_row():
    assert read_text("x\t1\ny\t2\n").headings == ("Column A", "Column B")
    assert numbers("5\n7\n", "column a") == [5, 7]


@pytest.fixture
def workbook(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "plant.xlsx") as book:
        sheet = book.add_worksheet("Log")
        sheet.write("B2", "Work orders")
        sheet.write_row("B4", ["Asset", "Cost", "Day"])
        sheet.write_row("B5", [101, 1.234])
        sheet.write("D5", datetime.date(2024, 3, 1), book.add_format({"num_format": "dd/mm/yyyy"}))
        sheet.write_row("B6", ["007", "soon"])
        book.add_worksheet("Other").write_column("A1", ["x", 0])
    return path


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_workbooks(workbook, suffix):
    if suffix != "xlsx":
        if not (office := shutil.which("soffice")):
            pytest.skip("LibreOffice is needed to write this format.")
        profile = f"-env:UserInstallation={(workbook.parent / 'profile').as_uri()}"
        command = [office, profile, "--headless", "--convert-to", suffix, workbook.name]
        subprocess.run(command, cwd=workbook.parent, check=True, capture_output=True)
    path = workbook.with_suffix(f".{suffix}")
    with pytest.raises(Ambiguous, match='"Log" and "Other"'):
        read_table(path)
    records = read_table(path, Layout(sheet=" log"))
    assert (records.texts("asset"), records.texts("day")) == (["101", "007"], ["2024-03-01", ""])
    assert records.numbers("cost", allow_text=True).values[0] == 1.234
    with pytest.raises(StudyError, match=r"plant.*\(C6\)"):
        records.numbers("cost")
    assert read_table(path, Layout(sheet="Other")).numbers("x").values.tolist() == [0]


def test_a_damaged_workbook_is_refused(workbook):
    workbook.write_bytes(workbook.read_bytes()[:900])
    with pytest.raises(StudyError, match="damaged"):
        read_table(workbook)


def test_a_stray_cell_in_the_far_corner_is_refused_with_its_cure(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "far.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column("A1", ["cost", 1])
        sheet.write("XFD1048576", "x")
    with pytest.raises(StudyError, match="stray cell"):
        read_table(tmp_path / "far.xlsx")


def test_long_files_report_progress_stop_and_have_a_limit(monkeypatch):
    text, shares = "a,cost\n" + '"x",1\n' * 30_000, []
    with watched_by(shares.append):
        assert len(read_text(text)) == 30_000
    assert len(known := [share for share in shares if share]) > 2
    assert known == sorted(known)

    def stop(_share):
        raise Cancelled

    with watched_by(stop), pytest.raises(Cancelled):
        read_text(text)
    monkeypatch.setattr(layout, "MOST_ROWS", 20_000)
    with pytest.raises(StudyError, match="limit of 20,000 rows"):
        read_text(text)


def test_one_column_of_decimal_commas_does_not_outvote_semicolons():
    records = read_text("Time;Unit;State;Wind\n" + "2023-01-01 00:00;T1;Running;5,2\n" * 30)
    assert records.numbers("Wind").values[0] == 5.2
