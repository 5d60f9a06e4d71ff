"""PROMETHEE through whole studies, against published and independently recomputed figures."""

import json
from pathlib import Path

import numpy as np
import pytest

from maut_app import StudyError, solve
from maut_app.ranking.gaia import gaia_plane
from maut_app.ranking.stability import stability_of
from tests.support.outranking import BASE_CRITERIA, hydro_study, replacement_study, table_study

SHARED = Path(__file__).parents[3] / "shared"


def shared_cases(name):
    if not (path := SHARED / name).exists():
        pytest.skip(f"{name} is not beside this checkout")
    return json.loads(path.read_text(encoding="utf-8"))


def study_of(case):
    keys = ("weight", "function", "q", "p", "s")
    return table_study(
        case["alternatives"],
        {each["name"]: (each["goal"], each["values"]) for each in case["criteria"]},
        {each["name"]: {key: each[key] for key in keys} for each in case["criteria"]},
    )


def flows_of(result, names, key):
    by_name = {each["name"]: each[key] for each in result["ranking"]}
    return [by_name[name] for name in names]


def test_four_published_rankings():
    cases = [each for each in shared_cases("field/cases.json") if each["kind"] == "promethee"]
    assert len(cases) == 4
    for case in cases:
        result, expected = solve(study_of(case)).to_dict()["promethee"], case["expected"]
        assert [each["name"] for each in result["ranking"]] == expected["order"]
        for key in ("phi", "phi_plus", "phi_minus"):
            assert flows_of(result, case["alternatives"], key) == pytest.approx(
                expected[key], **case["tolerance"]
            )


def test_weights_are_normalised_and_p_equal_to_q_is_refused_with_a_cure_that_works():
    cases = {each["id"]: each for each in shared_cases("field/edge-cases.json")}
    with pytest.raises(StudyError, match=r"criteria\.C1\.p: .*u_shape"):
        study_of(cases["p-equals-q"])
    cases["p-equals-q"]["criteria"][0] |= {"function": "u_shape", "p": None}
    for case in (cases["weights-not-one"], cases["p-equals-q"]):
        assert solve(study_of(case)).promethee.net == pytest.approx(case["expected"]["phi"], abs=1e-6)


def test_all_scenarios_of_figueiredo_2009():
    for case in shared_cases("cases/figueiredo-2009/cases.json"):
        life = {key: case["model"]["lifetime"][key] for key in ("shape", "scale")}
        flows = solve(replacement_study(case["promethee"]["criteria"], **life)).promethee
        assert flows.leaving == pytest.approx(case["recomputed"]["phi_plus"], abs=1e-6), case["id"]
        assert flows.net == pytest.approx(case["recomputed"]["phi"], abs=1e-6), case["id"]


def test_the_incomparable_pairs_of_brans_vincke_and_mareschal_1986():
    pairs = solve(hydro_study()).to_dict()["promethee"]["partial_order"]["incomparable"]
    expected = [("Belgium", other) for other in ("Italy", "Germany", "Sweden", "France")]
    expected += [("Germany", "Sweden"), ("Germany", "France")]
    assert set(map(frozenset, pairs)) == set(map(frozenset, expected))


def test_the_base_case_of_figueiredo_2009():
    result = solve(replacement_study()).to_dict()["promethee"]
    best = result["ranking"][0]
    assert (best["name"], best["phi"]) == ("month 6", pytest.approx(0.714417, abs=1e-6))
    assert best["phi_by_criterion"] == pytest.approx({"reliability": 0.480757, "cost": 1}, abs=1e-6)
    months = sorted(
        sorted(int(name[6:]) for name in pair) for pair in result["partial_order"]["incomparable"]
    )
    assert months == [[1, 11], [2, 11], [3, 7], [3, 8], [4, 5], [4, 7]]
    assert result["partial_order"]["complete"]
    assert result["stability"]["reliability"]["ranking"] == pytest.approx([0.513620, 0.559095], abs=1e-6)
    assert result["stability"]["reliability"]["winner"] == pytest.approx([0, 0.632256], abs=1e-6)


def test_the_winners_in_turn_as_reliability_gains_weight():
    flows = solve(replacement_study()).promethee
    for name, direction in (("reliability", 1), ("cost", -1)):
        reigns = stability_of(flows, name).successors(direction, 9)
        assert [each.row + 1 for each in reigns] == [5, 4, 3, 1]
        ends = [each.high if direction > 0 else 1 - each.low for each in reigns]
        assert ends == pytest.approx([0.658270, 0.808045, 0.978757, 1], abs=1e-6)


def test_the_gaia_plane_of_two_and_of_three_criteria():
    plane = gaia_plane(solve(replacement_study()).promethee)
    assert (*plane.axis_shares, plane.quality) == pytest.approx((0.703686, 0.296314, 1), abs=1e-6)
    weights = {"reliability": 0.4, "cost": 0.35}
    criteria = {name: rule | {"weight": weights[name]} for name, rule in BASE_CRITERIA.items()}
    criteria["downtime"] = {"weight": 0.25, "function": "v_shape", "p": 0.002}
    flows = solve(replacement_study(criteria)).promethee
    assert (flows.order[0] + 1, flows.net.max()) == (6, pytest.approx(0.724652, abs=1e-6))
    assert gaia_plane(flows).quality == pytest.approx(0.991642, abs=1e-6)


@pytest.mark.parametrize(
    ("months", "winner", "flow"),
    [([*range(1, 7), *range(8, 21)], 5, 0.719640), (range(1, 8), 4, 0.144442), (range(1, 41), 6, 0.860870)],
)
def test_the_list_of_candidates_moves_the_flows(months, winner, flow):
    net = solve(replacement_study(months=months)).promethee.net
    assert (months[np.argmax(net)], net.max()) == (winner, pytest.approx(flow, abs=1e-6))
