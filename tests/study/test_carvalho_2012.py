"""The thesis's cases, against their recomputed values. Several printed ones are wrong."""

import json

import numpy as np
import pytest

import maut_app
from maut_app.core.fuzzy import Cuts, cut
from maut_app.core.inputs import with_rough_ranges
from maut_app.core.quantities import Uncertain
from maut_app.models.periodic.optimum import cheapest
from maut_app.models.periodic.vagueness import vagueness_of
from maut_app.report.building import build_report
from maut_app.study.schema import Study
from tests.support.people import Respondent, independent_person
from tests.support.periodic import cases, example, needs_cases, periodic, rows, study_of

CASES = cases()


def solved(data):
    return json.loads(json.dumps(maut_app.solve(Study.parse(data)).to_dict(), allow_nan=False))


def test_the_base_example():
    result = solved(example())
    best = result["cheapest"]
    assert (best["periods"], round(best["interval"], 6), round(best["cost"], 4)) == (3, 1.017270, 318.4521)
    assert result["optima"]["cost"]["decision"] == {"interval": best["interval"], "periods": 3}
    assert sum(best["cost_split"].values()) == pytest.approx(best["cost"])
    assert (result["fuzzy"], result["warnings"], len(best["by_periods"])) == (None, [], 30)


def test_the_fuzzy_example():
    result = solved(example("-fuzzy"))
    fuzzy = result["fuzzy"]
    widest, top = fuzzy["cuts"][0], fuzzy["cuts"][-1]
    assert [round(each["cost"], 3) for each in (widest["low"], top["low"], widest["high"])] == [
        424.503,
        510.632,
        628.956,
    ]
    assert fuzzy["nominal_policy_cost"] == pytest.approx([436.669, 661.553], abs=6e-4)
    widths = {each["input"]: round(each["cost_width"], 1) for each in fuzzy["value_of_information"]}
    assert (widths["detection_probability"], widths["dependence_factor"]) == (177.7, 189.8)
    assert list(widths.values()) == sorted(widths.values())


def test_the_wind_farm_is_on_a_limit_and_shows_no_wear():
    result = solved(example("-wind-farm"))
    best, warnings = result["cheapest"], " ".join(result["warnings"])
    assert (best["periods"], best["interval"], round(best["cost"], 3)) == (15, 365, 28.409)
    assert best["at_limit"] == ["interval_max"]
    assert "sits on a limit: the longest interval" in warnings
    assert "The data show no wear-out" in warnings


@needs_cases
@pytest.mark.parametrize(
    "name", [key for key, case in CASES.items() if "model" in case and "availability" not in key]
)
def test_recomputed(name):
    case = CASES[name]
    result = solved({"format": 1, "model": case["model"]})
    found = result["cheapest"] | (result["fuzzy"] or {})
    for key in ("periods", "interval", "cost") if result["fuzzy"] else ():
        widest = found["cuts"][0]
        found[f"{key}_low_nominal_high"] = [widest["low"][key], found[key], widest["high"][key]]
    for key, wanted in case["recomputed"].items():
        assert found[key] == (
            wanted if key == "at_limit" else pytest.approx(wanted, rel=case["tolerance"])
        ), key
    assert not found["at_limit"] or any("sits on a limit" in each for each in result["warnings"])


@needs_cases
def test_tables_4_1_and_4_2():
    table = rows("tables_4_1_4_2.csv")
    assert len(table) == 40
    for row in table:
        inputs = ("outage_cost", "replacement_cost", "dependence_factor", "detection_probability")
        model = study_of(periodic(**{key: float(row[key]) for key in inputs})).model
        best = cheapest(model.machine(), model.search)
        assert best.periods == int(row["periods"])
        assert best.interval == pytest.approx(float(row["interval"]), abs=6e-7)
        assert best.level == pytest.approx(float(row["cost"]), abs=6e-5)


@needs_cases
def test_fuzzy_availability_and_its_goal():
    case = CASES["ch5-fuzzy-availability"]
    cuts = vagueness_of(study_of(case["model"]).model).of_policy(1.14207, 3, "planned_availability")
    assert [cuts.low[0], cuts.mode, cuts.high[0]] == pytest.approx(case["recomputed"]["planned_availability"])
    case = CASES["ch5-availability-goal"]
    for measure, key in (("possibility", "satisfaction"), ("necessity", "satisfaction_by_necessity")):
        study = study_of(case["model"], satisfaction=case["satisfaction"] | {"measure": measure})
        assert maut_app.solve(study).satisfaction.best.satisfaction == pytest.approx(case["recomputed"][key])


@needs_cases
@pytest.mark.parametrize("name", ["availability-ch5", "availability-wind-case-1", "availability-wind-case-2"])
def test_availability_with_a_fuzzy_interval(name):
    inputs = CASES[name]["inputs"]
    vagueness = vagueness_of(study_of(periodic("-fuzzy", outage_duration=inputs["outage_duration"])).model)
    short, likely, long = (
        vagueness.of_policy(x, 1, "planned_availability") for x in inputs["interval"]["triangular"]
    )
    assert [short.low[0], likely.mode, long.high[0]] == pytest.approx(
        CASES[name]["recomputed"]["planned_availability"]
    )


def test_defuzzifying_the_printed_triangle():
    triangle = Cuts.of(Uncertain((0.919176, 1.14207, 1.37477)))
    assert triangle.centroid == pytest.approx(1.1453387)
    weights = [0, 0.1, 0.5, 0.9, 1]
    assert [*map(triangle.hurwicz, weights)] == pytest.approx(
        [1.25842, 1.2356403, 1.1445215, 1.0534027, 1.030623]
    )
    support = Cuts.of(Uncertain((0.919176, 0.919176, 1.37477, 1.37477)))
    assert [*map(support.hurwicz, weights)] == pytest.approx(
        [1.37477, 1.3292106, 1.146973, 0.9647354, 0.919176]
    )
    assert (Cuts.of(7.0).centroid, Cuts.of(7.0).hurwicz(0.3)) == pytest.approx((7, 7))
    assert cut(Uncertain((1, 3, 5, 9)), np.array(0.5)) == (2, 7)


def test_the_wind_farm_takes_the_whole_road():
    study = Study.parse(example("-wind-farm"))
    study = study.edit(
        model=with_rough_ranges(study.model.edit(search=study.model.search.edit(periods_max=20)))
    )
    person = Respondent(independent_person(np.random.default_rng(3), 1), study)
    interview = maut_app.Interview(study, "Manager", mode="quick")
    while (question := interview.question) is not None:
        interview.answer(person.choose(question))
    solution = maut_app.solve(interview.study)
    result = json.loads(json.dumps(solution.to_dict(robustness=True), allow_nan=False))
    assert result["maut"][0]["best"]["name"] in [each["name"] for each in result["front"]]
    assert {"exhibits", "robustness"} <= {each.key for each in build_report(solution).sections}


@pytest.mark.parametrize(
    ("weight", "least", "power"), [(0.3, 0.4, 1), (0.8, 0, 2.5), (0.5, 0.6, 0.5), (0.2, 1, 3)]
)
def test_the_further_defuzzifiers_match_a_sum_over_levels(weight, least, power):
    alpha = np.linspace(0, 1, 5)
    cuts = Cuts(alpha, 2 + 3 * alpha**2, 11 - 6 * np.sqrt(alpha))
    levels = np.linspace(least**power, 1, 200_001) ** (1 / power)
    mix = np.interp(levels, alpha, weight * cuts.low + (1 - weight) * cuts.high)
    assert cuts.hurwicz(weight, least, power) == pytest.approx(mix.mean(), rel=1e-5)


def test_the_closed_form_for_a_triangle_and_the_options_that_choose_it():
    a, b, c, upper, q = 2, 5, 11, 0.7, 3
    triangle = Cuts(np.array([0.0, 1.0]), np.array([a, b]), np.array([c, b]))
    model = study_of(periodic(pessimism=upper, plausibility_power=q)).model
    assert model.hurwicz(triangle) == pytest.approx(b - (b - a) / (q + 1) + upper * (c - a) / (q + 1))
    assert model.edit(least_plausibility=1).hurwicz(triangle) == b
