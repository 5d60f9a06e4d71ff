import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from maut_app.core.errors import StudyError
from maut_app.evidence.parsing import plain_rows
from maut_app.evidence.parsing.numerals import to_numbers
from maut_app.evidence.parsing.plain_rows import as_written, read_plainly
from maut_app.evidence.reading import read_text

NUMBERS = ["1", "-2.5", "3,25", "1e-7", "1E+400", "0.1234567890123456789", "9" * 30, "9" * 40, "1 000", "12%"]
NOT_JSON = [".5", "007", "+1", "1.", "-", "e"]
WORDS = ["", "Bomba d'água", "nan", "null", "=1+1"]
ROWS = [f"P-{number};{number},5;" for number in range(310)]


def shortcut(text):
    """The reader itself takes no shortcut through a text this short."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(plain_rows, "_FEWEST_LINES", 301)

        def read(sample):
            patch.undo()
            return read_text(sample)

        return read_plainly(text, read)


def assert_read_alike(quick, text):
    usual = read_text(text)
    assert (quick.headings, quick.notes, quick.layout) == (usual.headings, usual.notes, usual.layout)
    assert quick.row_numbers.tolist() == usual.row_numbers.tolist()
    assert repr(quick.columns) == repr(usual.columns)
    for column, cells in zip(quick.columns, usual.columns, strict=True):
        assert (list(column), column[-1], column.count("")) == (cells, cells[-1], cells.count(""))
        for decimal in ".,":
            values, others = column.bare_numbers(decimal)
            values[others] = to_numbers(column[others], decimal)[0]
            np.testing.assert_array_equal(values, to_numbers(cells, decimal)[0])


@pytest.mark.parametrize("odd", [NUMBERS + WORDS, NOT_JSON])
@pytest.mark.parametrize(
    ("top", "end"), [('"name";a;b\r\n', "\r\n"), ("Title\n\nname;a;b\n", ""), ("", "\n")]
)
def test_plain_rows_read_as_they_do_the_long_way(odd, top, end):
    lines = [*ROWS, *(f"x;{cell};{cell}" for cell in odd)]
    lines[0] += "7"
    text = top + (end or "\n").join(lines) + end
    quick = shortcut(text)
    assert_read_alike(quick, text)
    assert as_written(quick, slice(300, 10_000)).split("\n") == lines[300:]
    assert as_written(read_text(text), slice(5)) is None


@pytest.mark.parametrize("place", [5, 305, 310])
@pytest.mark.parametrize(
    "line", ["", ";;", "x;1", "x;1;2;3", 'x;"1";2', "x; 1;2", "x;1;2\u2003", "name;a;b", "x;1\r;2"]
)
def test_any_other_row_takes_the_long_way(line, place):
    assert shortcut("\n".join(["name;a;b", *ROWS[:place], line, *ROWS[place:], ""])) is None


@given(st.lists(st.text(' ;;"1.,é\t\nx', max_size=5), min_size=3, max_size=3), st.integers(298, 310))
def test_the_shortcut_never_reads_otherwise(cells, place):
    text = "\n".join(["name;a;b", *ROWS[:place], ";".join(cells), *ROWS[place:]])
    try:
        read_text(text)
    except StudyError:
        assert shortcut(text) is None
    else:
        if quick := shortcut(text):
            assert_read_alike(quick, text)
