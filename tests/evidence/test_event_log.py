import math

import numpy as np
import pytest
from scipy.stats import CensoredData, weibull_min

from maut_app import StudyError
from maut_app.core.units import Units
from maut_app.evidence.event_log import dependence_factor
from maut_app.evidence.event_tables import ROLES, read_event_log
from maut_app.evidence.gaps import by_likelihood, by_ranks
from maut_app.evidence.lives import Lives
from maut_app.evidence.power_curve import TWO_MEGAWATTS, read_power_curve
from maut_app.evidence.reading import read_table, read_text
from maut_app.evidence.roles import guess_columns
from maut_app.narrative.event_log import estimate_warnings
from maut_app.study.log_inputs import (
    FleetFacts,
    LogChoices,
    LogEstimate,
    ModeEstimate,
    ModeFacts,
    estimate,
    suggested_states,
)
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


def read(text, **how):
    records = read_text(text)
    return read_event_log(records, guess_columns(records, ROLES), **how)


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
        assert 1.5 < fit.shape.low < 2 < fit.shape.high
        assert fit.scale == pytest.approx(25, rel=0.05)
    assert age.fits["likelihood"].shape.low < 1 < age.fits["likelihood"].shape.high
    model = study_of(found.applied_to(periodic("-wind-farm"))).model
    assert model.maintainable.repair_cost == pytest.approx(wear.lost_production / wear.events, rel=1e-5)
    assert model.maintainable.failure_downtime == pytest.approx(3.1 / 24, rel=0.1)
    assert model.dependence_factor == pytest.approx(
        1 - math.log(1 - found.triggered / wear.events) * 30 / age.events
    )


def test_censored_fit_matches_scipy():
    lives = 40 * np.random.default_rng(1).weibull(1.7, 80)
    fit = by_likelihood(Lives.of(np.minimum(lives, 50), lives < 50))
    shape, _, scale = weibull_min.fit(CensoredData.right_censored(np.minimum(lives, 50), lives >= 50), floc=0)
    assert (fit.shape.value, fit.scale) == pytest.approx((shape, scale), rel=1e-4)


def test_the_interval_of_rank_regression_covers_the_truth():
    samples = np.random.default_rng(2).weibull(1.5, (200, 12))
    assert (
        0.91
        < np.mean(
            [shape.low < 1.5 < shape.high for shape in (by_ranks(Lives.of(each)).shape for each in samples)]
        )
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
    code = log.names.index(state)
    cost = 90 * log.megawatt_hours(read_power_curve(read_table(CASES / "power_curve.csv")))[code]
    assert (log.events[code], log.hours_in[code], cost) == pytest.approx(
        [wanted[key] for key in ("events", "hours", "cost")]
    )
    gaps = np.array([float(row["gap_days"]) for row in rows("weibull_samples.csv") if row["state"] == state])
    ranks, likely = by_ranks(Lives.of(gaps)), by_likelihood(Lives.of(gaps))
    for fit, wanted in ((ranks, known[f"weibull-rank-{state}"]), (likely, known[f"weibull-mle-{state}"])):
        assert (fit.shape.value, fit.scale) == pytest.approx(
            [wanted["recomputed"][key] for key in ("shape", "scale")], rel=1e-5
        )
    assert likely.shape.bounds == pytest.approx(wanted["recomputed"]["shape_95_profile"], rel=1e-4)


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
    assert read("time;state\n25/03/2009 10:00;Run\n01/04/2009 11:30;Stop").hours.sum() == 169.5
    assert read("Data;Hora;Estado\n25/03/2009;10:00;Run\n01/04/2009;11:30;Stop").hours.sum() == 169.5
    assert read("time,state\n01/02/2009,A\n03/02/2009,B", order="day-first").hours.sum() == 48


def test_rows_of_one_moment_keep_their_order_when_the_newest_come_first():
    lines = [
        (0, "A", "Run", 8),
        (5, "A", "Trip", 8),
        (5, "A", "Run", 8),
        (9, "A", "Run", 8),
        (20, "A", "Run", 8),
    ]
    for each in (lines, lines[::-1]):
        log = read(log_text(each))
        assert dict(zip(log.names, log.hours_in, strict=True)) == {"Run": 20, "Trip": 0}


def test_work_orders_are_events_and_keep_what_the_log_does_not_give():
    days = np.cumsum(np.random.default_rng(3).integers(1, 30, 30))
    kinds = ["Leak", "Crack", "Preventive"] * 10
    text = "days,type,cost\n" + "".join(
        f"{d},{k},{50 * (k == 'Leak')}\n" for d, k in zip(days, kinds, strict=True)
    )
    log = read(text, unit="day")
    assert {log.names[each] for each in suggested_states(log)} == {"Leak", "Crack"}
    found = estimate(log, choices(log, "Leak", "Crack"), DAYS)
    assert found.modes[0].mean_gap == pytest.approx((days[-1] - days[0]) / 9)
    model = study_of(found.applied_to(periodic("-wind-farm"))).model
    assert (model.maintainable.repair_cost, model.non_maintainable.repair_cost) == (50, 602)
    misread = read(text, unit="day", kind="states")
    warnings = " ".join(estimate_warnings(estimate(misread, choices(misread, "Leak", "Preventive"), DAYS)))
    assert "long for a failure" in warnings
    assert "sounds like planned work" in warnings


@needs_cases
def test_the_thesis_faults_as_a_list_of_events():
    def hours(text):
        return np.dot([*map(int, text.split(":"))], [1, 1 / 60, 1 / 3600])

    gaps = {
        (each["state"], each["turbine"], each["after_occurrence"]): hours(each["calendar_hms"])
        for each in rows("turbine_gaps.csv")
        if each["calendar_hms"]
    }
    clocks, lines = {}, ["hours,turbine,state,duration,wind"]
    for each in rows("turbine_events.csv"):
        unit = each["state"], each["turbine"]
        now = clocks.get(unit, 0)
        lines.append(
            f"{now:.6f},{'-'.join(unit)},{each['state']},{each['duration_hms']},{each['wind_speed_m_s']}"
        )
        clocks[unit] = now + hours(each["duration_hms"]) + gaps.get((*unit, each["occurrence"]), 1)
    log = read("\n".join(lines), unit="hour")
    found = estimate(log, choices(log, "E11", "E9"), DAYS)
    for mode in found.modes:
        wanted = cases()[f"lost-production-{mode.state}"]["recomputed"]
        assert (mode.events, mode.lost_production) == pytest.approx((wanted["events"], wanted["cost"]))
        assert mode.fits["likelihood"].shape.high < 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("when,state\n2009-01-01,A\n2009-01-02,B", "Choose the column for “When”"),
        ("time,state\n2009-01-01,A\n2009-02-30,B\n2009-03-01,A", r"row 3, .*Is no date"),
        ("time,state\n01/02/2009,A\n03/02/2009,B", "may be 1 Feb 2009 or 2 Jan 2009"),
        ("time,state\n1,A\n2,B", "plain numbers. Choose the unit"),
        ("time,state\nearly,A\nlate,B", "neither dates nor numbers"),
        ("date,time,state\n2009-01-01,08:00,A\n2009-01-02,noon,B", "row 3, .*no time of day"),
        ("time,state,wind\n2009-01-01,A,3\n2009-01-02,B,-1", "row 3, .*negative"),
        ("time,state\n2009-01-01,A\n2009-01-02,A", "holds 1 state"),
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


def test_a_wind_speed_that_the_logger_missed_is_noted():
    log = read(log_text([(0, "A", "Run", "NaN"), (1, "A", "Trip", 8), (2, "A", "Run", "n/a")]))
    assert log.wind.tolist() == [0, 8, 0]
    assert "missing in 2 rows" in " ".join(log.notes)
