"""Simulated records, whose truth is known."""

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
from maut_app.evidence.work_orders import Columns, Selection
from maut_app.report.trend import trend_report
from tests.support.failures import power_law_until_failure, power_law_until_time, renewals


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


def test_bunched_failures_widen_the_bounds_of_the_rate_to_plan_for():
    found = Diagnosis([renewals(np.random.default_rng(5), 200, 0.6)])
    (offered, basis), gaps = found.offer, found.only_unit.gaps
    assert (basis, offered.value) == ("average", found.average.value)
    standard_error = gaps.std() / gaps.mean() / 200**0.5
    assert np.log(offered.high / offered.low) == pytest.approx(2 * 1.645 * standard_error, rel=0.03)
