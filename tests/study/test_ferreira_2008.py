"""Ferreira, R. J. P. (2008), doctoral thesis, UFPE, section 4.10. Longer figures are recomputed."""

import json
from pathlib import Path

import pytest

import maut_app
from tests.support.studies import EXAMPLE

SHARED = Path(__file__).parents[3] / "shared" / "cases" / "ferreira-2008"


@pytest.fixture
def result():
    return maut_app.solve(maut_app.load(EXAMPLE)).to_dict()


def entry(result, name):
    return next(each for each in result["maut"] if each["decision_maker"] == name)


def figures(best):
    return best["decision"]["interval"], *best["consequences"].values(), best["utility"]


def test_the_conflict_zone_and_ranges(result):
    zone = [result["optima"][name]["decision"]["interval"] for name in ("cost", "downtime")]
    assert zone == pytest.approx([11.45392, 24.02172], rel=1e-6)
    ranges = [level for each in result["attributes"] for level in (each["best"], each["worst"])]
    assert ranges == pytest.approx([5.487978, 6.087218, 0.03495663, 0.04123196], rel=1e-6)
    assert result["warnings"] == []


@pytest.mark.parametrize(
    ("name", "printed", "recomputed"),
    [
        ("Profile 1", 16.3, (16.29955, 5.63495, 0.03649509, 0.7547882)),
        ("Profile 2", 23.8, (23.79232, 6.073041, 0.03495746, 0.5002764)),
        ("Profile 3", 20.3, (20.23304, 5.854784, 0.03523628, 0.6002378)),
        ("Profile 4", 13.3, (13.27763, 5.51469, 0.03879842, 0.6001698)),
        ("Downtime first", 18.9, (18.86869, 5.774226, 0.03552391, 0.7934157)),
    ],
)
def test_each_profile(result, name, printed, recomputed):
    best = entry(result, name)["best"]
    assert figures(best) == pytest.approx(recomputed, rel=1e-6)
    assert best["decision"]["interval"] == pytest.approx(printed, abs=0.07)
    assert entry(result, name)["form"] == "additive"


def test_a_multilinear_person_whom_the_thesis_lacks(result):
    found = entry(result, "Multilinear")
    assert figures(found["best"]) == pytest.approx((18.31916, 5.742781, 0.03567869, 0.8009926), rel=1e-6)
    assert found["form"] == "multilinear"


def test_only_profile_2_has_a_rival(result):
    (rival,) = entry(result, "Profile 2")["rivals"]
    assert (rival["decision"]["interval"], rival["utility"]) == pytest.approx((11.54493, 0.5002759), rel=1e-6)
    assert sum(len(each["rivals"]) for each in result["maut"]) == 1


def test_both_rankers_list_12_to_24_hours(result):
    for ranking in (entry(result, "Profile 1")["ranking"], result["promethee"]["ranking"]):
        assert sorted(each["decision"]["interval"] for each in ranking) == list(range(12, 25))
    assert entry(result, "Profile 1")["ranking"][0]["name"] == "every 16 hours"


@pytest.mark.skipif(not SHARED.is_dir(), reason="../shared, with the reference cases, is absent")
def test_the_example_agrees_with_the_reference_cases(result):
    assert maut_app.solve(maut_app.load(SHARED / "study.json")).to_dict()["maut"] == result["maut"]
    cases = json.loads((SHARED / "cases.json").read_text(encoding="utf-8"))
    expected = {case["id"]: case["recomputed"]["interval"] for case in cases if "decision_maker" in case}
    found = {each["decision_maker"]: each["best"]["decision"]["interval"] for each in result["maut"]}
    assert found == pytest.approx(expected, rel=1e-6)
