import csv
import json

import numpy as np
import pytest

from maut_app import StudyError
from maut_app.core.units import Units
from maut_app.models.feeder.breaches import breaches
from maut_app.models.feeder.feeder import Feeder
from maut_app.models.feeder.fuzzy import built_in, fuzzy_system
from maut_app.models.feeder.model import FeederModel
from maut_app.models.feeder.tables import Job
from tests.support.feeders import Plain, random_feeder, shared_file, shared_model, shipped, starter

THREE_JOBS = [
    {"component": "LN2", "month": 6, "task": "minor"},
    {"component": "TR4", "month": 12, "task": "medium"},
    {"component": "RT11", "month": 12, "task": "minor"},
]


def without_maintenance(model):
    return model.plans(Units()).nothing.levels


def test_rbts_bus_2_gives_the_figures_of_allan_and_billinton_1991():
    levels = without_maintenance(shared_model("rbts-bus2"))
    digits = {"saifi": 3, "saidi": 2, "caidi": 2, "ens_kwh": 0}
    assert [round(levels[name], places) for name, places in digits.items()] == [0.248, 0.77, 3.08, 8844]


@pytest.mark.parametrize(
    ("case", "kept", "ties"),
    [
        ("A", "protective switch", True),
        ("B", "", False),
        ("C", "protective", False),
        ("D", "switch", True),
        ("F", "switch", False),
    ],
)
def test_the_other_cases_of_rbts_bus_2(case, kept, ties):
    data = shared_model("rbts-bus2").plain()
    data["component_types"][1]["repair_hours"] = 200
    for each in data["components"]:
        if each.get("device", "") not in kept.split() and each["id"] not in ("L1", "L12", "L16", "L26"):
            each["device"] = "none"
    levels = without_maintenance(FeederModel.parse(data | ({} if ties else {"ties": None})))
    rows = csv.DictReader(shared_file("rbts_bus2_indices.csv").read_text("utf-8").splitlines())
    expected = next(row for row in rows if row["case"] == case)
    for name in ("saifi", "saidi", "caidi", "ens_kwh"):
        assert levels[name] == pytest.approx(float(expected[name]), rel=1e-5)


@pytest.mark.parametrize(
    ("name", "section", "supply"),
    [("misari-2017", 2.500144, 5.238091), ("misari-2017-large", 13.617343, 75.546355)],
)
def test_the_examples_counted_both_ways(name, section, supply):
    found = FeederModel.parse(shipped("examples", f"{name}.json")).plans(Units()).both_ways
    assert (found["section"]["saifi"], found["supply"]["saifi"]) == pytest.approx((section, supply), abs=1e-6)


@pytest.mark.parametrize("seed", range(40))
def test_the_indices_equal_a_plain_walk_of_the_tree(seed):
    data = random_feeder(seed, count=12)
    levels = without_maintenance(FeederModel.parse(data))
    for name in ("saifi", "saidi", "ens_kwh"):
        assert levels[name] == pytest.approx(Plain(data).index([(None,) * 3] * 12, name), rel=1e-12)


def test_a_plan_of_ones_own_is_evaluated():
    model = FeederModel.parse(shipped("examples", "misari-2017.json", own_plan=THREE_JOBS))
    levels = model.explore(Units()).current.levels
    assert [levels[name] for name in ("cost", "saifi", "saidi", "ens_kwh")] == pytest.approx(
        [428, 2.368984, 10.954684, 5313.021924], rel=1e-6
    )


@pytest.mark.parametrize(
    ("method", "expected"), [("age_restoration", 0.722553), ("age_multiplier", 0.705233)]
)
@pytest.mark.parametrize("rules", [{}, {"fuzzy_sets": None, "fuzzy_rules": None}])
def test_unreliability_with_the_given_rules_and_the_built_in_ones(method, expected, rules):
    plans = shared_model("feeder14-fuzzy", method=method, own_plan=THREE_JOBS, **rules).plans(Units())
    assert plans.nothing.levels["unreliability"] == pytest.approx(0.752254, abs=1e-6)
    assert plans.own_alternative.levels["unreliability"] == pytest.approx(expected, abs=1e-6)


def test_mamdani_inference_at_the_cases_points():
    case = next(
        each
        for each in json.loads(shared_file("cases.json").read_text("utf-8"))
        if each["id"] == "fuzzy-points"
    )
    for point, expected in zip(case["inputs"]["points"], case["recomputed"], strict=True):
        system = fuzzy_system(point.pop("system"), *built_in())
        assert system.infer(
            {name: np.array([float(value)]) for name, value in point.items()}
        ) == pytest.approx([expected], abs=1e-6)


def test_every_kind_of_breach_is_named():
    data = starter(continuity_limits=[{"window_months": 3, "max_hours": 1}])
    data["tasks"][3]["min_age_years"] = 10
    feeder = Feeder(FeederModel.parse(data))
    work = [("Spur", 1, "refurbish"), ("Spur", 2, "trim trees"), ("Farms", 1, "overhaul")]
    found = breaches(feeder, feeder.plan_of(Job(component=a, month=b, task=c) for a, b, c in work))
    assert [each.message for each in found[:3]] == [
        "Month 1 needs 13 crew hours, and the limit is 12.",
        "Spur takes 7 task points, and the limit is 6.",
        'Farms is 9.08 years old in month 1, and "overhaul" needs 10.',
    ]
    assert found[3].place == ("continuity_limits", 0, "max_hours")
    assert "node G" in found[3].message


@pytest.mark.parametrize(
    ("table", "row", "changes", "place", "words"),
    [
        ("components", 2, {"id": "Trunk 1"}, "components[2].id", "used twice"),
        ("components", 2, {"type": "lime"}, "components[2].type", 'Did you mean "line"'),
        ("components", 5, {"to_node": "C"}, "components[5].to_node", 'fed by both "Trunk 2" and "Spur"'),
        ("components", 6, {"to_node": "Substation"}, "components[6].to_node", "loop"),
        ("components", 4, {"from_node": "G"}, "components[4].from_node", "loop"),
        ("components", 4, {"from_node": "Z"}, "components[4].from_node", "island"),
        ("components", 1, {"age_years": -1}, "components[1].age_years", "negative"),
        ("loads", 1, {"node": "Q"}, "loads[1].node", "does not reach"),
        ("loads", 1, {"customers": None}, "loads[1].customers", "weight by load"),
        ("tasks", 0, {"points": 0}, "tasks[0].points", "more than zero"),
        ("tasks", 0, {"rate_multiplier": 0}, "tasks[0].rate_multiplier", "more than zero"),
        ("tasks", 0, {"rate_multiplier": None}, "tasks[0].rate_multiplier", "missing"),
        ("tasks", 2, {"task": "trim trees"}, "tasks[2].task", "used twice"),
    ],
)
def test_a_bad_row_is_named(table, row, changes, place, words):
    data = starter()
    data[table][row] |= changes
    with pytest.raises(StudyError) as caught:
        FeederModel.parse(data)
    assert str(caught.value).startswith(f"{place}: ")
    assert words in str(caught.value)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"index": "unreliability"}, "index: The failure_rate method has no"),
        ({"source_node": "X"}, 'Did you mean "Substation"'),
        ({"ties": [{"node_a": "D", "node_b": "Q"}]}, r"ties\[0\].node_b"),
        ({"loads": [{"node": "D", "load_kw": 1, "customers": 0}]}, "zero for every load"),
        (
            {"method": "age_multiplier", "fuzzy_rules": [{"system": "other", "reliability": "low"}]},
            "has no rules",
        ),
    ],
)
def test_bad_settings_are_refused(changes, words):
    with pytest.raises(StudyError, match=words):
        FeederModel.parse(starter(**changes))


def test_sets_that_leave_no_rule_firing_are_refused():
    rules = [
        {"system": name, "age_years": "low", "reliability": "high"} for name in ("simple", "transformer")
    ]
    with pytest.raises(StudyError, match='No rule of "simple" fires at age_years 12'):
        FeederModel.parse(starter(method="age_multiplier", fuzzy_rules=rules)).explore(Units())


def test_growth_beyond_tenfold_and_section_counting_are_warned_of():
    warnings = (
        FeederModel.parse(shipped("examples", "misari-2017.json", horizon_months=60))
        .explore(Units())
        .warnings
    )
    assert "understates" in warnings[0]
    assert "10.5-fold" in warnings[1]
