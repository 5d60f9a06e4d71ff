"""Simulated records, whose truth is known."""

import itertools
import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from maut_app.core.errors import StudyError
from maut_app.evidence.reading import read_text
from maut_app.evidence.trend.analysis import Request, analyse
from maut_app.evidence.trend.diagnosis import Diagnosis
from maut_app.evidence.trend.history import History
from maut_app.evidence.trend.log import Observation
from maut_app.evidence.trend.present import present_bounds
from maut_app.evidence.work_orders import Columns, Selection
from maut_app.report.trend import trend_report
from tests.support.failures import (
    power_law_until_failure,
    power_law_until_time,
    renewals,
    renewals_until,
    stepped,
    with_rate,
)


def holds(bounds, truth):
    return bounds.low <= truth <= bounds.high


@pytest.mark.parametrize("shape", [0.6, 1, 2])
def test_a_trend_is_claimed_for_one_steady_record_in_twenty(shape):
    random = np.random.default_rng(1)
    claims = [Diagnosis([renewals(random, 50, shape)]).verdict != "no_trend" for _ in range(2000)]
    assert np.mean(claims) == pytest.approx(0.05, abs=0.016)


@pytest.mark.parametrize(
    "simulate",
    [
        lambda random: [power_law_until_failure(random, 15, 1.5)],
        lambda random: [power_law_until_time(random, 7, 1.5)],
        lambda random: [power_law_until_time(random, end, 1.5, 1.0) for end in (4, 5, 6)],
    ],
)
def test_bounds_cover_nine_times_in_ten(simulate):
    random = np.random.default_rng(2)
    laws = [Diagnosis(simulate(random)).power_law for _ in range(300)]
    assert np.mean([holds(law.shape, 1.5) for law in laws]) == pytest.approx(0.9, abs=0.05)
    assert np.mean([holds(law.rate_now, 1.5 * law.now**0.5) for law in laws]) == pytest.approx(0.91, abs=0.05)


def test_the_replacement_age_is_the_cheapest_and_the_forecast_follows_the_curve():
    law = Diagnosis([power_law_until_failure(np.random.default_rng(3), 40, 2)]).power_law
    ages = np.linspace(0.1, 20, 20_000)
    expected = (ages / law.scale) ** law.shape.value
    assert law.replacement_age(100, 900) == pytest.approx(
        ages[np.argmin((900 + 100 * expected) / ages)], abs=1e-3
    )
    assert law.expected_in_next(2) == pytest.approx(((law.now + 2) / law.scale) ** law.shape.value - 40)


@settings(derandomize=True, max_examples=15, deadline=None)
@given(st.integers(0, 1000), st.sampled_from([1e-6, 24, 1e9]))
def test_the_unit_of_time_changes_nothing(seed, factor):
    history = renewals(np.random.default_rng(seed), 12)
    one, other = Diagnosis([history]), Diagnosis([History(history.times * factor)])
    assert other.tests.lewis_robinson.statistic == pytest.approx(one.tests.lewis_robinson.statistic)
    assert other.power_law.rate_now.high * factor == pytest.approx(one.power_law.rate_now.high)
    assert (other.step.failures_before, other.step.p_value) == (one.step.failures_before, one.step.p_value)


@settings(derandomize=True, max_examples=120, deadline=None)
@given(
    st.lists(
        st.tuples(
            st.sampled_from([0, 1, 1, 1, 2, 0.001, 7, 1e9]),
            st.sampled_from("AAAAB"),
            st.sampled_from(["failure"] * 10 + ["end", "start"]),
        ),
        min_size=1,
        max_size=14,
    ),
    st.builds(
        Observation,
        form=st.sampled_from(["gaps", "gaps", "moments", "lives"]),
        end=st.sampled_from(["", "40"]),
        age=st.sampled_from([0.0, 1e4]),
        keep_ties=st.booleans(),
    ),
    st.sampled_from([None, 1]),
)
def test_any_log_gets_a_result_that_accounts_for_its_rows_or_a_refusal(rows, observation, asset):
    records = read_text("hours,unit,event\n" + "".join(f"{a},{b},{c}\n" for a, b, c in rows))
    selection = Selection(columns=Columns(time=0, asset=asset, work_type=2))
    try:
        analysis = analyse(records, Request(selection=selection, observation=observation, checks_anyway=True))
    except StudyError:
        return
    assert sorted([*analysis.log.counted, *analysis.log.left_out]) == list(range(len(rows)))
    assert json.dumps(analysis.to_dict(), allow_nan=False)
    assert trend_report(analysis).sections


def test_unlike_units_are_pointed_out():
    times = power_law_until_time(np.random.default_rng(4), 40, 1).times
    like = [History(times, 0.0, 40.0), History(times[3:], 0.0, 40.0)]
    assert not Diagnosis(like).units_differ
    assert Diagnosis([*like, History(times[::5], 0.0, 40.0)]).units_differ


@pytest.mark.parametrize(
    "truth", [{}, {"gaps": 0.6}, {"gaps": 2}, {"shape": 1.5}, {"factor": 3}, {"factor": 1 / 3}], ids=str
)
def test_the_present_rate_is_within_its_bounds_nine_times_in_ten(truth):
    random = np.random.default_rng(5)
    drawn = [with_rate(random, 50, **truth) for _ in range(200)]
    held = [low <= rate <= high for history, rate in drawn for low, high in [present_bounds([history], 0.9)]]
    assert 0.86 <= np.mean(held) <= 0.97


def test_after_a_plain_step_the_bounds_are_those_of_the_failures_since():
    found = Diagnosis([stepped(np.random.default_rng(6), 200, 200, 20)])
    (offered, basis), exact = found.offer, found.step.rate_after
    assert (basis, offered.value) == ("after_step", exact.value)
    assert (offered.low, offered.high) == pytest.approx((exact.low, exact.high), rel=0.02)


@pytest.mark.parametrize(("gaps", "running_for"), [(0.6, 0), (0.6, 30), (2, 0)])
def test_short_units_pooled_seem_to_change_once_in_twenty(gaps, running_for):
    random = np.random.default_rng(7)
    fleets = [[renewals_until(random, 10, gaps, running_for) for _ in range(5)] for _ in range(600)]
    assert np.mean([Diagnosis(each).verdict != "no_trend" for each in fleets]) == pytest.approx(
        0.05, abs=0.022
    )


def test_the_shuffled_statistic_is_standardised_over_every_order():
    units = [[9.0, 4, 5, 1], [3.0, 8, 1]]
    orders = itertools.product(*map(itertools.permutations, units))
    lateness = [sum(np.cumsum(gaps).sum() / sum(gaps) for gaps in order) for order in orders]
    tests = Diagnosis([History(np.cumsum(gaps), 0.0, 20.0) for gaps in units]).tests
    assert tests.shuffled.statistic == pytest.approx((lateness[0] - np.mean(lateness)) / np.std(lateness))


def test_the_oldest_unit_alone_makes_no_step_of_the_fleet():
    random = np.random.default_rng(9)
    fleet = [renewals_until(random, 50, 1) for _ in range(5)]
    idle = History(np.append(fleet[0].times, [70.0, 90, 110]), 0.0, 120.0)
    assert present_bounds([idle, *fleet[1:]], 0.9)[0] > 0.1


def test_a_fleet_that_stopped_failing_is_improving():
    random = np.random.default_rng(8)
    found = Diagnosis([History(renewals_until(random, 10, 1).times, 0.0, 20.0) for _ in range(5)])
    assert (found.verdict, found.tests.by_shuffles) == ("improving", False)
