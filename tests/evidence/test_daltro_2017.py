"""Daltro (2017), master's dissertation, UFPE: its tables, and statistics recomputed from its records."""

import csv
import json
from dataclasses import astuple

import numpy as np
import pytest

from maut_app.evidence.trend.ageing import AgeingOptions, Curves, check_ageing, check_lot, onsets, smoothed
from maut_app.evidence.trend.diagnosis import Diagnosis
from maut_app.evidence.trend.history import History
from tests.support.failures import shared

TABLE_1 = History(np.cumsum([357.0, 234, 653, 402, 873, 623, 211, 267, 478, 509]))


def path(name):
    return shared("cases", "daltro-2017", name)


def rows(name):
    return list(csv.DictReader(path(name).read_text().splitlines()))


def values(name):
    return np.loadtxt(path(name), delimiter=",", skiprows=1)[:, 1]


def machine(name, end=None, start=0.0):
    return History(start + np.cumsum(values(f"machine-{name}.csv")), start, end)


def recomputed(name):
    return next(each for each in json.loads(path("cases.json").read_text()) if each["id"] == name)[
        "recomputed"
    ]


@pytest.mark.parametrize("number", range(10))
def test_reference_statistics(number):
    row = rows("reference-statistics.csv")[number]
    name, end = row.pop("file")[8], float(row.pop("end") or 0) or None
    found = Diagnosis([machine(name, end)])
    tests, law, step = found.tests, found.power_law, found.step
    ageing = check_ageing(found.only_unit, AgeingOptions())
    assert step.p_value == pytest.approx(float(row.pop("change_p")), abs=0.01)
    assert [
        *(found.failures, *astuple(tests.laplace), tests.gap_variation, *astuple(tests.lewis_robinson)),
        *(tests.military_handbook.statistic, tests.degrees_of_freedom, tests.military_handbook.p_value),
        *(
            law.shape.value,
            law.unbiased_shape,
            law.shape.low,
            law.shape.high,
            law.scale,
            *astuple(law.rate_now),
        ),
        *(step.failures_before, step.time, step.gain, step.earliest, step.latest),
        *(step.rate_before, step.rate_after.value, len(ageing.curves.times) - 1, ageing.mean_onset),
    ] == pytest.approx(list(map(float, row.values())), rel=1e-5, abs=0)
    assert found.verdict == "worsening"
    assert found.offer[1] == ("power_law" if name == "a" else "after_step")


@pytest.mark.parametrize("name", "123ab")
def test_onsets_of_each_machine(name):
    ageing = check_ageing(machine(name), AgeingOptions())
    expected = {
        row["check"]: row["recomputed_index"] for row in rows("onsets.csv") if row["machine"].lower() == name
    }
    assert {check: str(row).lower() for check, row in ageing.onsets.items()} == expected


def test_control_chart_of_machine_3():
    history = machine("3")
    chart = check_ageing(history, AgeingOptions()).chart
    removed = np.searchsorted(history.times, chart.times[~chart.kept]) + 1
    assert removed.tolist() == [12, 13, 19, 20, 21, 22, 23, 30, 31, 43, 45]


def test_two_machines_pooled_and_a_true_age():
    found = Diagnosis([machine("a"), machine("b")])
    tests = found.tests
    statistics = [each.statistic for each in (tests.laplace, tests.lewis_robinson, tests.military_handbook)]
    assert statistics == pytest.approx([5.6905, 3.4895, 273.09], rel=3e-5)
    assert astuple(found.power_law.shape) == pytest.approx((1.5750, 1.4049, 1.7583), abs=1e-4)
    assert Diagnosis([machine("a", start=13 * 8760)]).power_law.shape.value == pytest.approx(3.09, abs=0.005)


def test_table_1_has_no_trend_though_the_checks_name_an_onset():
    found, ageing = Diagnosis([TABLE_1]), check_ageing(TABLE_1, AgeingOptions())
    assert (found.verdict, found.change_point) == ("no_trend", None)
    assert found.tests.lewis_robinson.statistic == pytest.approx(-0.088, abs=5e-4)
    assert sum(row is not None for row in ageing.onsets.values()) == 5
    assert ageing.mean_onset == pytest.approx(3811.2)


def test_tables_3_and_4():
    pairs = check_ageing(TABLE_1, AgeingOptions(group=2)).curves
    assert pairs.times[1:].tolist() == [591, 1646, 3142, 3620, 4607]
    assert pairs.rates[1:] * 1000 == pytest.approx([3.38, 1.90, 1.34, 4.18, 2.03], abs=0.005)
    hazard = check_ageing(TABLE_1, AgeingOptions(control_chart=False)).curves.hazard
    assert np.exp(-hazard[:5]) == pytest.approx([1, 0.3679, 0.1609, 0.0242, 0.0108], abs=1.5e-4)


def test_table_7_a_lot_of_parts():
    ageing = check_lot(values("lot-of-40.csv"), 500)
    assert ageing.curves.rates[1:] * 1e4 == pytest.approx(recomputed("table-7-rates"), rel=1e-6)
    assert np.exp(-ageing.curves.hazard[1:]) == pytest.approx(recomputed("table-7-reliability"))
    assert list(ageing.onsets.values()) == [5, 5, 6, 5, 7, 7, 7, 5, 5, 8, 4, 4, 6, 9]
    assert ageing.mean_onset == pytest.approx(recomputed("lot-mean-onset"))


@pytest.mark.parametrize(("table", "shape"), [(13, 1.2), (15, 0.8), (17, 1.0)])
def test_weibull_curves(table, shape):
    times = np.arange(10.0)
    with np.errstate(divide="ignore"):
        curves = Curves(times, shape * times ** (shape - 1), times**shape)
    assert onsets(curves) == recomputed(f"table-{table}-onsets")


def test_smoothing():
    rates = np.array([1.0, 3, 8, 4])
    assert smoothed(rates, AgeingOptions(smoothing="simple", window=2)).tolist() == [2, 5.5, 6]
    options = AgeingOptions(smoothing="exponential", window=2, weight=0.25)
    assert smoothed(rates, options).tolist() == [2, 3.5, 3.625]
    assert check_ageing(TABLE_1, options).curves.times[1:].tolist() == TABLE_1.times[1:].tolist()
    assert check_ageing(TABLE_1, AgeingOptions(smoothing="simple", window=9)) is None
