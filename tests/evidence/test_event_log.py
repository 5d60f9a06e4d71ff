import math

import numpy as np
import pytest
from scipy.stats import CensoredData, weibull_min

from maut_app import StudyError
from maut_app.core.units import Units
from maut_app.evidence.event_log import TWO_MEGAWATTS, dependence_factor, read_event_log, read_power_curve
from maut_app.evidence.gap_fits import by_likelihood, by_ranks
from maut_app.evidence.reading import read_table, read_text
from maut_app.study.log_inputs import FleetFacts, LogChoices, LogEstimate, ModeEstimate, ModeFacts, estimate
from tests.support.periodic import (
    CASES,
    cases,
    log_text,
    needs_cases,
    periodic,
    rows,
    simulated_log,
    study_of,
)

DAYS = Units(time="day")
BY_HAND = [
    (0, "A", "Run", 8), (10, "A", "Pitch", 10), (11, "A", "pitch", 13), (12, "A", "Run", 8),
    (20, "A", "Calm", 1), (50, "A", "Blade", 9), (52, "A", "Run", 8), (55, "A", "Pitch", 8),
    (56, "A", "Run", 8), (57, "A", "Pitch", 8), (58, "A", "Run", 8), (100, "A", "Run", 8),
    (53, "B", "Pitch", 5), (54, "B", "Run", 8), (60, "B", "Run", 8),
]  # fmt: skip


def read(text):
    return read_event_log(read_text(text))


def choices(log, first, second, **rest):
    states = log.names.index(first), log.names.index(second)
    fleet = FleetFacts(trigger_within=1)
    return LogChoices(
        **{"states": states, "modes": (ModeFacts(),) * 2, "fleet": fleet, "curve": TWO_MEGAWATTS} | rest
    )


def test_a_log_worked_by_hand_in_any_order():
    log = read(log_text(BY_HAND[::-1]))
    pitch, calm, blade = map(log.names.index, ("Pitch", "Calm", "Blade"))
    assert (log.events[pitch], log.hours_in[pitch], log.hours.sum()) == (4, 5, 107)
    assert log.megawatt_hours(TWO_MEGAWATTS)[pitch] == pytest.approx(1.612 + 2.05 + 2 * 0.815 + 0.174)
    gaps = log.gaps(pitch, [calm])
    assert sorted(zip(gaps.hours, gaps.ended, strict=True)) == [
        (1, True),
        (6, False),
        (13, True),
        (42, False),
    ]
    failures = log.failures(pitch, [calm], 2)
    assert (len(failures), log.following(failures, blade, 3), log.following(failures, blade, 2.9)) == (
        3,
        1,
        0,
    )


def test_a_simulated_fleet_gives_back_its_inputs():
    log = read(simulated_log(units=30))
    found = estimate(log, choices(log, "Pitch error", "Blade fault"), DAYS)
    wear, age = found.modes
    for fit in wear.fits.values():
        assert 1.5 < fit.shape_interval[0] < 2 < fit.shape_interval[1]
        assert fit.scale == pytest.approx(25, rel=0.05)
    assert age.fits["likelihood"].shape_interval[0] < 1 < age.fits["likelihood"].shape_interval[1]
    model = study_of(found.applied_to(periodic("-wind-farm"))).model
    assert model.maintainable.repair_cost == pytest.approx(wear.lost_production / wear.events, rel=1e-5)
    assert model.maintainable.failure_downtime == pytest.approx(3.1 / 24, rel=0.1)
    assert model.dependence_factor == pytest.approx(
        1 - math.log(1 - found.triggered / wear.events) * 30 / age.events
    )


def test_censored_fit_matches_scipy():
    lives = 40 * np.random.default_rng(1).weibull(1.7, 80)
    fit = by_likelihood(np.minimum(lives, 50), lives < 50)
    shape, _, scale = weibull_min.fit(CensoredData.right_censored(np.minimum(lives, 50), lives >= 50), floc=0)
    assert (fit.shape, fit.scale) == pytest.approx((shape, scale), rel=1e-4)


def test_the_interval_of_rank_regression_covers_the_truth():
    samples = np.random.default_rng(2).weibull(1.5, (200, 12))
    assert (
        0.91
        < np.mean([low < 1.5 < high for low, high in (by_ranks(each).shape_interval for each in samples)])
        < 0.99
    )


@needs_cases
@pytest.mark.parametrize("state", ["E11", "E9"])
def test_the_thesis_events_and_fits(state):
    lines, known = [], cases()
    for number, row in enumerate(each for each in rows("turbine_events.csv") if each["state"] == state):
        hours = np.dot([*map(int, row["duration_hms"].split(":"))], [1, 1 / 60, 1 / 3600])
        wind = float(row["wind_speed_m_s"])
        assert 90 * TWO_MEGAWATTS.megawatt_hours(wind, hours) == pytest.approx(
            float(row["cost_eur"]), abs=0.0051
        )
        lines += [
            (1000 * number, row["turbine"], state, wind),
            (1000 * number + hours, row["turbine"], "Run", 8),
        ]
    log, wanted = read(log_text(lines)), known[f"lost-production-{state}"]["recomputed"]
    cost = 90 * log.megawatt_hours(read_power_curve(read_table(CASES / "power_curve.csv")))[0]
    assert (log.events[0], log.hours_in[0], cost) == pytest.approx(
        [wanted[key] for key in ("events", "hours", "cost")]
    )
    gaps = np.array([float(row["gap_days"]) for row in rows("weibull_samples.csv") if row["state"] == state])
    ranks, likely = by_ranks(gaps), by_likelihood(gaps, gaps > 0)
    for fit, wanted in ((ranks, known[f"weibull-rank-{state}"]), (likely, known[f"weibull-mle-{state}"])):
        assert (fit.shape, fit.scale) == pytest.approx(
            [wanted["recomputed"][key] for key in ("shape", "scale")], rel=1e-5
        )
    assert likely.shape_interval == pytest.approx(wanted["recomputed"]["shape_95_profile"], rel=1e-4)


def test_the_thesis_factors_and_costs():
    assert [dependence_factor(162, 34, count) for count in (57, 57 / 21)] == pytest.approx(
        [1.0041327, 1.0867875]
    )
    assert 90 * TWO_MEGAWATTS.megawatt_hours(8, 4) == pytest.approx(293.4)
    modes = (
        ModeEstimate("E11", 431, 431, {}, 0, 129_733, 53 * 2000, 0),
        ModeEstimate("E9", 196, 196, {}, 0, 108_276, 44 * 50, 0),
    )
    assert round(modes[0].repair_cost) == 547
    assert LogEstimate(modes, "ranks", 34, 1, 21 * 730).past_cost(580 + 293, 91.25) == pytest.approx(
        32.150881
    )


def test_dates_with_the_year_last():
    assert read("time;state\n25/03/2009 10:00;Run\n01/04/2009 11:30;Stop").hours[0] == 169.5


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("when,state\n2009-01-01,A\n2009-01-02,B", "No column gives the time"),
        ("time,state\n2009-01-01,A\n2009-02-30,B", r"row 3, .*is no date"),
        ("time,state\n01/02/2009,A\n03/02/2009,B", "day or the month first"),
        ("time,state\n2009-01-01,A\n2009-01-02,\n2009-01-03,B", "row 3, .*Is empty"),
        ("time,state,wind\n2009-01-01,A,3\n2009-01-02,B,-1", "row 3, .*negative"),
        ("time,state\n2009-01-01,A\n2009-01-02,A", "has 1 state"),
    ],
)
def test_a_bad_log_names_its_cell(text, message):
    with pytest.raises(StudyError, match=message):
        read(text)


def test_choices_that_give_nothing_say_why():
    short, log = read(log_text(BY_HAND)), read(simulated_log(units=2))
    with pytest.raises(StudyError, match="too few to fit"):
        estimate(short, choices(short, "Pitch", "Blade"), DAYS)
    with pytest.raises(StudyError, match="the same state"):
        estimate(log, choices(log, "Pitch error", "Pitch error"), DAYS)
    with pytest.raises(StudyError, match="no more repairs"):
        estimate(log, choices(log, "Pitch error", "Blade fault", modes=(ModeFacts(repairs=999),) * 2), DAYS)
