import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import PchipInterpolator

from maut_app import solve
from maut_app.core.attributes import Range
from maut_app.utility.curves import PointsCurve, exponential
from tests.support.studies import model, person, study, through

Z = np.linspace(0, 1, 101)
UNIT = Range(best=1, worst=0)


@given(st.floats(-100, 100))
def test_an_exponential_rises_from_0_to_1_and_bends_with_its_sign(coefficient):
    u = exponential(Z, coefficient)
    assert u[[0, -1]] == pytest.approx([0, 1])
    assert (np.diff(u) >= 0).all()
    assert (np.sign(coefficient) * (u - Z) >= -1e-12).all()
    assert exponential(Z, np.array([coefficient])) == pytest.approx(u)


def test_the_risk_prone_curve_of_ferreira_2008_is_an_exponential():
    printed = np.exp(np.log(0.01) * (1 - Z))
    assert exponential(Z, np.log(0.01)) == pytest.approx((printed - 0.01) / 0.99)


@given(st.dictionaries(st.integers(1, 99), st.integers(0, 20), min_size=1, max_size=8))
def test_a_points_curve_is_scipys_monotone_cubic(points):
    levels, utilities = np.sort(list(points)) / 100, np.sort(list(points.values())) / 20
    curve = PointsCurve.parse(through(*zip(levels, utilities, strict=True))).over(UNIT)
    assert curve(Z) == pytest.approx(PchipInterpolator([0, *levels, 1], [0, *utilities, 1])(Z), abs=1e-12)


@given(st.dictionaries(st.floats(0, 1), st.floats(0, 1), min_size=1, max_size=8))
def test_any_rising_points_give_a_rising_curve(points):
    u = PointsCurve.parse(through(*zip(sorted(points), sorted(points.values()), strict=True))).over(UNIT)(Z)
    assert u[[0, -1]] == pytest.approx([0, 1])
    assert (np.diff(u) >= -1e-15).all()


def test_stated_points_are_levels_of_the_attribute():
    (result,) = solve(study(model(), person(cost=through((5.9, 0.6), (5.6, 0.95))))).people
    worst_downtime = result.utility.ranges["downtime"].worst
    assert result.utility.of({"cost": 5.9, "downtime": worst_downtime}) == pytest.approx(0.3)


def test_points_that_hold_0_and_1_give_their_own_range():
    (result,) = solve(study(model(), person(cost=through((5, 1), (6, 0.7), (7, 0))))).people
    assert result.utility.ranges["cost"] == Range(best=5, worst=7)
