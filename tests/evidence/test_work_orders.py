"""Public work-order exports, with their known answers."""

import json
from dataclasses import replace

import numpy as np
import pytest

from maut_app.core.errors import StudyError
from maut_app.evidence.parsing.dates import to_date
from maut_app.evidence.reading import read_table, read_text
from maut_app.evidence.trend.analysis import analyse
from maut_app.evidence.trend.guessing import guess_request
from maut_app.evidence.trend.history import mean_cumulative
from maut_app.evidence.work_orders import tidy_names
from tests.support.failures import shared


def guessed(records, **observation):
    request = guess_request(records)
    return analyse(records, replace(request, observation=replace(request.observation, **observation)))


def field_case(name, **observation):
    case = next(each for each in json.loads(shared("field", "cases.json").read_text()) if each["id"] == name)
    return guessed(read_table(shared("field", case["file"])), **observation), case["expected"]


@pytest.mark.parametrize("name", ["nist-trend", "halfbeak", "grampus", "valve-seats"])
def test_repairable_systems(name):
    analysis, expected = field_case(name, keep_ties=True)
    found = analysis.diagnosis
    law, tests = found.power_law, found.tests
    ours = {
        "n": found.failures,
        "systems": len(found.histories),
        "beta": law.shape.value,
        "beta_unbiased": law.unbiased_shape,
        "lambda": law.scale**-law.shape.value,
        "laplace_u": tests.laplace.statistic,
        "laplace_p": tests.laplace.p_value,
        "mil_hdbk_chi2": tests.military_handbook.statistic,
        "mil_hdbk_df": tests.degrees_of_freedom,
        "mil_hdbk_p": tests.military_handbook.p_value,
    }
    for key in ours.keys() & expected.keys():
        assert ours[key] == pytest.approx(expected[key], rel=1e-2 if key.endswith("_p") else 1e-4, abs=0), key
    times, counts = mean_cumulative(found.histories)
    for age, mean in expected.get("mcf", {}).items():
        assert counts[times <= float(age)][-1] == pytest.approx(mean, rel=1e-5)


def check_export(analysis, expected):
    orders = analysis.orders
    assert len(orders.records) == expected["rows"] == len(analysis.log.counted) + len(analysis.log.left_out)
    assert orders.names[orders.selection.columns.work_type].counts == expected["rows_by_type"]
    days = orders.dates.days
    assert [str(to_date(day)) for day in (days.min(), days.max())] == [
        expected["first_date"],
        expected["last_date"],
    ]
    return [np.nansum(each.values) for each in orders.amounts]


def check_trend(found, expected):
    assert found.failures + 1 == expected["distinct_days"]
    assert found.power_law.shape.value == pytest.approx(expected["beta"], rel=1e-5)
    assert found.tests.laplace.statistic == pytest.approx(expected["laplace_u"], rel=1e-4)


def test_excavators():
    analysis, expected = field_case("excavators")
    assert check_export(analysis, expected) == pytest.approx([expected["total_cost"]], abs=0.01)
    assert analysis.orders.names[1].counts == expected["rows_by_asset"]
    assert analysis.orders.repeats == expected["exact_duplicate_rows"]
    for unit, figures in zip(analysis.diagnosis.units, expected["pm01_by_asset"].values(), strict=True):
        check_trend(unit, figures)


def test_pump():
    analysis, expected = field_case("pump")
    assert check_export(analysis, expected) == [expected["labour_cost"], expected["material_cost"]]
    check_trend(analysis.diagnosis, expected["corrective"])


def test_pultrusion_line():
    analysis, expected = field_case("pultrusion")
    assert check_export(analysis, expected) == pytest.approx([expected["total_repair_hours"]], abs=0.05)
    records, columns, names = (
        analysis.orders.records,
        analysis.orders.selection.columns,
        analysis.orders.names,
    )
    assert [records.headings[place] for place in columns.naming] == ["Equipamento", "Maquina"]
    assert names[columns.status].counts == expected["rows_by_status"]
    equipment = names[columns.asset].counts
    assert len(equipment) == expected["equipment_after_trim_and_case"]
    assert (equipment["PULTRUSORA"], equipment["SERRA"]) == (
        expected["rows_pultrusora"],
        expected["rows_serra"],
    )
    assert (
        tidy_names(records, records.position("Maquina Parada")).counts["SIM"]
        == expected["machine_stopped_rows"]
    )


def test_every_row_is_counted_or_has_its_reason():
    analysis = guessed(
        read_text(
            "Date,Asset,Type,Status\n2024-01-20,P-1,Corrective,Done\n2024-01-01,p-1,Corrective,Done\n"
            "2024-01-05,P-1,Preventive,Done\n2024-01-20,P-1 ,CORRECTIVE,Done\nsoon,P-1,Corrective,Done\n"
            "2024-01-09,P-1,Corrective,Cancelled\n2024-01-11,P-1,Corrective,Done\n"
        ),
        end="2024-01-31",
    )
    assert [tuple(each.values()) for each in analysis.to_dict()["left_out"]] == [
        (3, "Only starts the clock"),
        (4, "Type is Preventive"),
        (5, "At the same time as row 2"),
        (6, '"soon" is not a date'),
        (7, "Status is Cancelled"),
    ]
    (history,) = analysis.log.histories
    assert (history.times.tolist(), history.end) == ([10, 19], 30)


def test_a_gap_runs_from_restoration_to_the_next_failure():
    analysis = guessed(
        read_text(
            "Failed,Restored\n2024-01-01,2024-01-03\n2024-01-10,2024-01-15\n2024-01-12,2024-01-16\n"
            "2024-01-20,2024-01-21\n"
        ),
        end="2024-01-31",
    )
    (history,) = analysis.log.histories
    assert (history.gaps.tolist(), history.end) == ([7, 4], 21)
    assert analysis.log.left_out[2] == "Still down from row 3"
    assert str(to_date(analysis.day_at(11))) == "2024-01-20"


@pytest.mark.parametrize(
    ("text", "observation", "message"),
    [
        ("hours\n5\n9\n7\n", {}, "row 4.*less than the time before"),
        ("tbf\n5\n-9\n7\n", {}, "row 3.*negative"),
        ("hours,note\n5,a\n,b\n7,c\n", {}, "row 3.*empty"),
        ("hours\n5\n7\ninf\n", {}, "row 4.*not a number"),
        ("hours\n5\n9\n", {"end": "8"}, "row 3.*after the end"),
        ("hours\n5\n9\n", {"end": "soon"}, "end of observation.*not a number"),
        ("hours,event\n5,failure\n8,end\n9,end\n", {}, "row 4.*second end"),
        ("date\n2024-01-01\n2024-01-01\n", {}, "span no time"),
    ],
)
def test_bad_logs_are_refused_by_place(text, observation, message):
    with pytest.raises(StudyError, match=message):
        guessed(read_text(text), **observation)


def test_a_total_is_no_failure_and_a_full_stop_makes_no_new_name():
    analysis = guessed(read_text("type,tbf\nRepair,5\nrepair.,7\nRepair,2\nTotal,14\n"))
    assert analysis.log.histories[0].times.tolist() == [5, 12, 14]
    assert analysis.log.left_out == {3: "A total"}
    assert "Left out as a total: row 5." in analysis.orders.notes
