"""Translating an example's words must not change what is read from it."""

import runpy

import numpy as np
import pytest

from maut_app.core.language import use_language
from maut_app.evidence.delay_tables import ANSWER_ROLES, LOG_ROLES, read_log
from maut_app.evidence.event_tables import ROLES
from maut_app.evidence.life_tables import LIFE_ROLES, read_lives
from maut_app.evidence.roles import guess_columns, guess_unit
from maut_app.evidence.trend.guessing import guess_request
from maut_app.gui.tools import samples


@pytest.fixture(scope="module")
def in_both():
    use_language("pt_BR")
    try:
        in_portuguese = runpy.run_path(samples.__file__)["read_sample"]
    finally:
        use_language(None)
    return lambda name: [read(f"simulated-{name}.csv") for read in (samples.read_sample, in_portuguese)]


@pytest.mark.parametrize(
    ("name", "roles"),
    [
        ("bearing-lives", LIFE_ROLES),
        ("inspection-log", LOG_ROLES),
        ("answers", ANSWER_ROLES),
        ("turbine-log", ROLES),
    ],
)
def test_the_same_columns_and_units_are_found(in_both, name, roles):
    english, portuguese = in_both(name)
    assert not set(english.headings) & set(portuguese.headings)
    assert guess_columns(english, roles) == guess_columns(portuguese, roles)
    assert list(map(guess_unit, english.headings)) == list(map(guess_unit, portuguese.headings))


@pytest.mark.parametrize(
    ("name", "roles", "read"),
    [("bearing-lives", LIFE_ROLES, read_lives), ("inspection-log", LOG_ROLES, read_log)],
)
def test_the_same_events_are_read(in_both, name, roles, read):
    np.testing.assert_equal(*(vars(read(each, guess_columns(each, roles))[0]) for each in in_both(name)))


def test_the_same_work_orders_count_as_failures(in_both):
    english, portuguese = (guess_request(each).selection for each in in_both("pumps"))
    assert english.columns == portuguese.columns
    assert [len(kept) for kept in english.kept.values()] == [1]
    assert [name.lower() for kept in portuguese.kept.values() for name in kept] == ["corretiva"]
