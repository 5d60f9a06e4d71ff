"""How a group's sentences and tables give names and shares."""

from collections.abc import Sequence

from maut_app.core.arrays import Indices
from maut_app.core.errors import shorten
from maut_app.core.numbers import fixed, percent
from maut_app.narrative.table import Cell
from maut_app.study.group import Group, first_few

MOST_NAMED = 3


def some(names: Sequence[str], most: int = MOST_NAMED) -> str:
    return first_few([shorten(name) for name in names], most)


def contender_names(group: Group, places: Indices) -> str:
    """Only those that are shown are named, since there may be 100,000."""
    names = [group.contender(place).name for place in places[:MOST_NAMED]]
    return some(names + [""] * (len(places) - len(names)))


def as_share(value: float) -> str:
    return percent(value, 0)


def share_cell(value: float, decimals: int = 0) -> Cell:
    return Cell(f"{fixed(100 * value, decimals)}%", 100 * float(value))
