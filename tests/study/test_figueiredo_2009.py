"""The replacement cases of Figueiredo (2009), and the field's edge cases."""

import json
from pathlib import Path

import pytest

import maut_app
from maut_app.core.resources import resource
from tests.support.replacement import ANY_AGE, replacement
from tests.support.studies import study, weibull

SHARED = Path(__file__).parents[3] / "shared"


def shared_cases(*parts):
    if not (path := SHARED.joinpath(*parts)).is_file():
        pytest.skip("The shared cases are not beside this checkout.")
    return json.loads(path.read_text(encoding="utf-8"))


def test_the_shipped_base_case_picks_six_months_of_thirty_days():
    result = maut_app.solve(maut_app.load(resource("examples", "figueiredo-2009.json"))).to_dict()
    winner, found = result["promethee"]["ranking"][0], result["findings"]
    assert (winner["name"], winner["decision"]) == ("every 180 days", {"interval": 4320})
    assert winner["phi"] == pytest.approx(0.714417, abs=5e-7)
    assert found["saving"] == pytest.approx(0.001278364 - 0.000692100, abs=1e-9)
    assert result["warnings"] == []


@pytest.mark.parametrize("number", range(12))
def test_each_case_of_the_thesis(number):
    case = shared_cases("cases", "figueiredo-2009", "cases.json")[number]
    result = maut_app.solve(study(case["model"], promethee=case["promethee"])).to_dict()
    ranking, exact, tolerance = result["promethee"]["ranking"], case["recomputed"], case["tolerance"]
    assert [each["decision"]["interval"] for each in ranking] == exact["ranking"]
    assert exact["ranking"][0] == case["printed"]["best_interval"]
    for key in ("cost_optimum", "cost_at_optimum", "run_to_failure_cost"):
        assert result["findings"][key] == pytest.approx(exact[key], rel=1e-8)
    for row, each in enumerate(sorted(ranking, key=lambda each: each["decision"]["interval"])):
        for key, printed_within in tolerance["printed_absolute"].items():
            value = (each | each["consequences"])[key]
            slack = {"abs": 1e-9} if key.startswith("phi") else {"rel": 1e-9, "abs": 0}
            assert value == pytest.approx(exact[key][row], **slack)
            if key in case["printed"] and each["decision"]["interval"] not in tolerance[
                "printed_differs_at"
            ].get(key, ()):
                assert value == pytest.approx(case["printed"][key][row], abs=printed_within)


def test_the_replacement_edge_cases_of_the_field():
    cases = [each for each in shared_cases("field", "edge-cases.json") if each["topic"] == "replacement"]
    assert cases
    for case in cases:
        costs = {"preventive_cost": case["cost_preventive"], "failure_cost": case["cost_failure"]}
        model = replacement(weibull(case["shape"], case["scale"]), intervals=ANY_AGE, **costs)
        found = maut_app.solve(study(model)).to_dict()["findings"]
        assert found["cost_optimum"] == case["expected"]["optimal_age"]
        assert found["run_to_failure_cost"] == pytest.approx(
            case["expected"]["cost_rate"], **case["tolerance"]
        )
