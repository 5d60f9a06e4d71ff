import datetime
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from maut_app.core.errors import StudyError
from maut_app.evidence.layout import Ambiguous, Layout
from maut_app.evidence.parsing.dates import holds_dates, read_dates, read_hours, to_date, to_hours, typed_date
from maut_app.evidence.reading import read_text

MARCH_5 = (datetime.date(2024, 3, 5) - datetime.date(1970, 1, 1)).days


def column(*cells, heading="Date"):
    rows = "".join(f"{cell}\t{number % 2}\n" for number, cell in enumerate(cells))
    return read_text(f"{heading}\tOdd\n{rows}", Layout(separator="\t", header_row=1))


def dates(*cells, order=None):
    return [
        None if math.isnan(day) else str(to_date(day)) for day in read_dates(column(*cells), 0, order).days
    ]


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        ("2024-03-05", 0),
        ("2024/3/5", 0),
        ("20240305", 0),
        ("45356", 0),
        ("45356.25", 6),
        ("5 March 2024", 0),
        ("05-MAR-24", 0),
        ("05MAR2024", 0),
        ("Tuesday, March 5th, 2024", 0),
        ("Tue, 05 Mar 2024 13:30:00 GMT", 13.5),
        ("Tue Mar  5 13:30:00 2024", 13.5),
        ("5 de março de 2024", 0),
        ("5. März 2024", 0),
        ("2024年3月5日", 0),
        ("2024-03-05T13:30:00.000Z", 13.5),
        ("2024-03-05 10:30:00-03:00", 13.5),
        ("2024-03-05 1:30 PM", 13.5),
        ("2024-03-05 12:30 a.m.", 0.5),
        ("2024-03-05 13h30", 13.5),
    ],
)
def test_spellings(text, hours):
    assert holds_dates(column(text), 0)
    assert read_dates(column(text), 0).days[0] == pytest.approx(MARCH_5 + hours / 24, abs=1e-9)


@settings(derandomize=True, max_examples=80, deadline=None)
@given(
    st.lists(st.dates(datetime.date(2001, 1, 1), datetime.date(2024, 12, 31)), min_size=1, max_size=6),
    st.sampled_from(["%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%Y-%m-%d", "%d %b %Y", "%m-%d-%Y %I:%M %p"]),
)
def test_dates_are_read_rightly_or_asked_about(days, spelling):
    try:
        assert dates(*(day.strftime(spelling) for day in days)) == list(map(str, days))
    except Ambiguous:
        assert all(day.day <= 12 for day in days)


def test_it_asks_where_day_and_month_could_be_either():
    with pytest.raises(Ambiguous, match=r'row 3.*"01/02/2024" may be 1 Feb 2024 or 2 Jan 2024'):
        dates("01/01/2024", "01/02/2024")
    assert dates("01/02/2024", order="month-first") == ["2024-01-02"]


def test_it_asks_where_the_orders_are_mixed_and_then_leaves_the_others_out():
    cells = ("13/01/2024", "14/01/2024", "01/15/2024")
    with pytest.raises(Ambiguous, match=r"row 4.*cannot have the day first"):
        dates(*cells)
    assert dates(*cells, order="day-first") == ["2024-01-13", "2024-01-14", None]


def test_two_digit_years():
    assert dates("13/01/21", "02/02/21", "25/03/22") == ["2021-01-13", "2021-02-02", "2022-03-25"]
    with pytest.raises(Ambiguous):
        dates("21-01-13", "21-02-02", "22-03-25")


def test_rows_that_were_filtered_out_still_settle_the_order():
    records = column("01/02/2024", "13/02/2024").where(["Odd=0"])
    assert str(to_date(read_dates(records, 0).days[0])) == "2024-02-01"


def test_what_is_no_date():
    assert dates("2024-03-05", "2023-02-29", "1900-01-01", "9999-12-31", "soon", "") == [
        "2024-03-05",
        *[None] * 5,
    ]
    for cells in (("45356", "45400"), ("1.250,5", "2.100,25"), ("1 250 000", "2 000 000"), ("11:00:00",)):
        assert not holds_dates(column(*cells, heading="Hours"), 0)


def test_a_typed_date_follows_the_file_or_is_refused():
    assert typed_date("05/03/2024", "day-first") == typed_date("2024-03-05", None) == MARCH_5
    with pytest.raises(StudyError, match="several ways"):
        typed_date("05/03/2024", None)


@pytest.mark.parametrize(
    "text", ["25:30", "25:30:00", "25h30", "1d 1h 30m", "1530 min", "25,5 h", "P1DT1H30M", "1 day, 1:30:00"]
)
def test_durations(text):
    assert to_hours(text) == pytest.approx(25.5)


def test_bare_durations_take_the_unit_of_their_heading():
    hours, notes = read_hours(column("90", "2:00", "long", heading="Downtime (min)"), 0)
    assert hours.tolist() == pytest.approx([1.5, 2, math.nan], nan_ok=True)
    assert "minutes" in notes[0]


def test_dates_are_found_under_many_empty_cells():
    assert holds_dates(read_text("order,closed\n" + "1,\n" * 400 + "2,2024-01-31\n"), 1)


def test_a_serial_that_is_no_date_does_not_hide_the_others():
    days = read_dates(read_text("date,note\n45000,a\n0,b\n45001,c\n45002,d\nn/a,e\n"), 0).days
    assert [str(to_date(day)) for day in days if day == day] == ["2023-03-15", "2023-03-16", "2023-03-17"]


def test_a_date_may_be_typed_as_it_is_shown(monkeypatch):
    monkeypatch.setattr("maut_app.core.numbers.day", lambda when: f"{when:%d/%m/%Y}")
    assert str(to_date(typed_date("04/12/2022", None))) == "2022-12-04"
