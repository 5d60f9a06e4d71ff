from hypothesis import given
from hypothesis import strategies as st

from maut_app.gui.widgets.column_widths import Needs, in_lines, share_width

NEEDS = st.lists(st.integers(20, 300), min_size=3, max_size=3).map(
    lambda widths: Needs(*sorted(widths)[::-1])
)


@given(st.lists(NEEDS, min_size=1, max_size=9), st.integers(100, 1500))
def test_columns_fit_whenever_they_can_and_none_is_narrower_than_it_may_be(needs, room):
    widths = share_width(needs, room)
    assert all(width >= each.with_wrapped_cells for width, each in zip(widths, needs, strict=True))
    assert (sum(widths) <= room) == (sum(each.with_wrapped_cells for each in needs) <= room)
    if sum(each.with_tall_heading for each in needs) <= room:
        assert all(width >= each.with_tall_heading for width, each in zip(widths, needs, strict=True))


def test_lines_are_as_short_and_as_few_as_they_can_be():
    assert in_lines("Defects found a year", 3, len) == ["Defects", "found", "a year"]
    assert in_lines("Reliability in a year", 3, len) == ["Reliability", "in a year"]
