"""Robustness against plain calculations on the example of Ferreira (2008)."""

import json

import numpy as np
import pytest
from pypdf import PdfReader
from scipy.optimize import brentq, minimize_scalar

import maut_app
from maut_app.cli.main import main
from maut_app.cli.robustness import robustness_as_text
from maut_app.core.inputs import with_rough_ranges
from maut_app.models.delay_time import DelayTimeModel
from maut_app.report.export import export_report
from maut_app.study.robustness.analysis import ranges_covering_uncertainty, robustness_of
from tests.support import studies as s

PRONE = s.curved(np.log(0.01))
PRICE = (6.087218 - 5.487978) / (0.0412320 - 0.0349566)
"""Of profile 1, from the ranges."""
ROUGH = s.model(s.defect(failure_cost={"triangular": [70, 100, 160]}, rate={"triangular": [0.08, 0.1, 0.13]}))
HOURS = np.arange(5.0, 50)
FLOWS = {
    "criteria": {
        name: {"weight": 1, "function": "linear", "q": 0, "p": p}
        for name, p in (("cost", 0.3), ("downtime", 0.003))
    }
}


def consequences(interval, failure_cost=100, rate=0.1):
    share = 1 - 20 * (1 - np.exp(-interval / 20)) / interval
    cost = 20 + rate * interval * (failure_cost * share + 20 * (1 - share))
    return cost / (interval + 0.35), (0.35 + rate * interval * 0.5 * share) / (interval + 0.35)


def priced(interval, **inputs):
    cost, downtime = consequences(interval, **inputs)
    return cost + PRICE * downtime


def simulated():
    random = np.random.default_rng(1)
    return {
        "failure_cost": random.triangular(70, 100, 160, (40_000, 1)),
        "rate": random.triangular(0.08, 0.1, 0.13, (40_000, 1)),
    }


def analysed(study):
    (found,) = json.loads(json.dumps(maut_app.solve(study).to_dict(robustness=True), allow_nan=False))[
        "robustness"
    ]
    return found


def told(study):
    return " ".join(robustness_as_text(maut_app.solve(study)).split())


def test_the_implied_price_is_steady_for_straight_curves_and_not_for_two_peaks():
    (price,) = analysed(s.study(None, s.person()))["prices"]
    assert [price[key] for key in ("price", "low", "high")] == pytest.approx([PRICE] * 3, rel=1e-4)
    assert price["steady"]
    torn = s.study(None, s.person(cost=PRONE, downtime=PRONE))
    (price,) = analysed(torn)["prices"]
    assert (price["price"], price["low"]) == pytest.approx((8600, 1), rel=0.05)
    assert "no one figure can stand in" in told(torn)


def test_beyond_the_ranges_the_price_stands_in_and_no_utility_is_given():
    study = s.study(ROUGH, s.person())
    found, totals = analysed(study)["inputs"], priced(HOURS, **simulated())
    losses = totals[:, HOURS == 16][:, 0] - totals.min(axis=1)
    assert (found["samples"], found["basis"], found["highest_expected_utility"]) == (10_000, "price", None)
    assert found["near_best_share"] == pytest.approx(
        (losses <= 0.02 * (6.087218 - 5.487978)).mean(), abs=0.015
    )
    assert found["expected_regret"] == pytest.approx(losses.mean(), rel=0.04)
    shares = {each["name"]: each["share"] for each in found["acceptability"]}
    assert shares["every 15 hours"] == pytest.approx((HOURS[totals.argmin(axis=1)] == 15).mean(), abs=0.015)
    assert found["spreads"]["cost"] == pytest.approx(
        np.quantile(consequences(16, **simulated())[0], [0.05, 0.95]), rel=0.01
    )
    assert "outside the ranges that Manager weighed" in told(study)


def test_on_covering_ranges_the_highest_expected_utility_matches_a_simulation():
    assert ranges_covering_uncertainty(s.study()) is None
    ranges = ranges_covering_uncertainty(s.study(ROUGH))
    ends = [(each.best, each.worst) for each in ranges.values()]
    found = analysed(s.study(ROUGH, s.person(cost=s.curved(4), ranges=ends)))
    cost, downtime = (
        ranges[name].scale(each)
        for name, each in zip(ranges, consequences(HOURS, **simulated()), strict=True)
    )
    expected = (0.5 * np.expm1(-4 * cost) / np.expm1(-4) + 0.5 * downtime).mean(axis=0)
    highest = found["inputs"]["highest_expected_utility"]
    assert (found["inputs"]["covered_share"], found["inputs"]["basis"]) == (1, "utility")
    assert highest["decision"]["interval"] == HOURS[expected.argmax()]
    assert highest["utility"] == pytest.approx(expected.max(), abs=0.003)
    assert {swing[end]["basis"] for swing in found["tornado"] for end in ("low", "high")} == {"utility"}


def test_the_tornado_and_a_scenario_find_the_true_optimum():
    changes = [{"input": "defects/Defects/failure_cost", "value": 300}]
    found = analysed(s.study(ROUGH, s.person(), scenarios=[{"name": "Dear", "changes": changes}]))
    cases = [
        (swing[end], {swing["input"].split("/")[-1]: swing[end]["value"]})
        for swing in found["tornado"]
        for end in ("low", "high")
    ]
    assert found["tornado"][0]["input"].endswith("failure_cost")
    for outcome, inputs in [*cases, (found["scenarios"][0], {"failure_cost": 300})]:
        best = minimize_scalar(lambda x, inputs=inputs: priced(x, **inputs), bounds=(1, 200))
        assert outcome["best"]["decision"]["interval"] == pytest.approx(best.x, abs=0.002)
        assert outcome["regret"] == pytest.approx(priced(16, **inputs) - best.fun, rel=1e-3)


def test_switching_values_are_where_two_neighbours_tie():
    found = analysed(s.study(None, s.person()))["switching"]
    moved = next(each for each in found["inputs"] if each["name"].endswith("failure_cost"))
    for side, other in (("down", 17), ("up", 15)):
        tie = brentq(
            lambda x, other=other: priced(16, failure_cost=x) - priced(other, failure_cost=x), 50, 200
        )
        assert (moved[side]["value"], moved[side]["to"]) == (
            pytest.approx(tie, rel=2e-4),
            f"every {other} hours",
        )
    (cost, downtime), constant = (
        np.subtract(consequences(16), consequences(17)),
        found["scaling_constants"][0],
    )
    assert constant["down"]["value"] == pytest.approx(1 / (1 - cost / downtime / PRICE), abs=1e-4)


def test_a_model_that_cannot_broadcast_gets_the_same_answers_from_fewer_cases(monkeypatch):
    data = ROUGH | {"intervals": {"values": [8, 12, 16, 20, 24, 32]}}
    fast = analysed(s.study(data, s.person()))
    monkeypatch.setattr(DelayTimeModel, "broadcast", lambda *_: None)
    slow = analysed(s.study(data, s.person()))
    assert (slow["tornado"], slow["switching"]) == (fast["tornado"], fast["switching"])
    assert slow["inputs"]["samples"] == 500
    assert slow["inputs"]["near_best_share"] == pytest.approx(fast["inputs"]["near_best_share"], abs=0.05)


def test_a_table_with_one_uncertain_figure(tmp_path):
    rows = {"=A": (10, {"triangular": [0, 5, 10]}), "B": (0, 0), "C": (20, 10)}
    model = {
        "kind": "table",
        "attributes": [{"name": "cost", "goal": "min"}, {"name": "output", "goal": "max"}],
        "alternatives": [
            {"name": name, "consequences": {"cost": cost, "output": output}}
            for name, (cost, output) in rows.items()
        ],
    }
    stated = {
        "utilities": {"cost": s.LINEAR, "output": s.LINEAR},
        "scaling_constants": {"cost": 0.4, "output": 0.6},
    }
    study = s.study(model, {"name": "Buyer", "stated": stated})
    found = analysed(study)
    # 0.2 + 0.06 x beats the 0.6 of C from x = 20/3, and the triangle has 2/9 of its area above that.
    assert found["inputs"]["acceptability"][0] == {"name": "=A", "share": pytest.approx(2 / 9, abs=0.004)}
    moved = next(
        each for each in found["switching"]["inputs"] if each["name"] == "alternatives/=A/consequences/output"
    )
    assert moved["up"]["value"] == pytest.approx(20 / 3, rel=1e-3)
    export_report(maut_app.solve(study), tmp_path / "table.pdf")
    assert "moves the lead of “C” most" in "".join(
        page.extract_text() for page in PdfReader(tmp_path / "table.pdf").pages
    )


def test_promethee_alone_changes_its_winner_at_the_switching_weight():
    found = analysed(s.study(ROUGH, promethee=FLOWS))
    assert (found["decision_maker"], found["inputs"]["basis"], found["prices"]) == (None, "net_flow", [])
    limit = found["switching"]["weights"][0]["up"]
    for weight, winner in (
        (limit["value"] - 1e-3, found["choice"]["name"]),
        (limit["value"] + 1e-3, limit["to"]),
    ):
        weights = zip(FLOWS["criteria"].items(), (weight, 1 - weight), strict=True)
        criteria = {name: each | {"weight": share} for (name, each), share in weights}
        ranking = maut_app.solve(s.study(promethee={"criteria": criteria})).to_dict()["promethee"]["ranking"]
        assert ranking[0]["name"] == winner


def test_with_nothing_to_trade_no_preferences_are_needed():
    study = s.study(s.model(s.defect(repair_cost=0, failure_cost=50), inspection_cost=35))
    study = study.edit(model=with_rough_ranges(study.model))
    assert maut_app.solve(study).space.dominant
    assert "within 1% of the best on every count" in told(study)


def test_what_the_model_refuses_is_left_out_with_the_reason():
    defect = s.defect(detection_probability=0.9, rate_growth={"triangular": [0, 0, 0.01]})
    scenarios = [
        {"name": name, "changes": [{"input": key, "value": -1}]}
        for name, key in (("Renamed", "defects/Old/rate"), ("Refund", "inspection_cost"))
    ]
    text = told(s.study(s.model(defect), s.person(), scenarios=scenarios))
    assert "The range of “Growth of the defect rate” is left out. A growing rate needs" in text
    assert "no input “defects/Old/rate”" in text
    assert "“Refund” is left out. The model refuses its values. Cannot be negative" in text


def test_it_is_seeded_and_remembered_across_edits_that_do_not_touch_it():
    study = s.study(ROUGH, s.person())
    first, second = (maut_app.solve(each) for each in (study, study.edit(title="Renamed")))
    assert robustness_of(first, first.people[0]) is robustness_of(second, second.people[0])
    assert analysed(study) == analysed(s.study(ROUGH, s.person()))
    assert "robustness" not in first.to_dict()
    assert "scenarios" not in study.plain()


def test_the_command_and_the_report_say_the_same(tmp_path, capsys):
    maut_app.save(s.study(ROUGH, s.person()), path := tmp_path / "study.json")
    assert main(["solve", str(path), "--robustness", "--json"]) == 0
    share = json.loads(capsys.readouterr().out)["robustness"][0]["inputs"]["near_best_share"]
    said = f"very 16 hours stays within 105 a year of the best choice in {share:.0%} of cases"
    assert main(["solve", str(path), "--robustness"]) == 0
    assert said in " ".join(capsys.readouterr().out.split())
    assert main(["report", str(path), "-o", str(tmp_path / "report.pdf")]) == 0
    assert said in " ".join(PdfReader(tmp_path / "report.pdf").pages[0].extract_text().split())


def test_a_hard_limit_keeps_alternatives_out_and_its_breaches_are_counted():
    study = s.study(ROUGH, s.person(constants=(0.1, 0.9)), limits={"cost": {"at_most": 5.7}})
    found = analysed(study)
    bests = [
        swing[end]["best"]["decision"]["interval"] for swing in found["tornado"] for end in ("low", "high")
    ]
    assert consequences(np.array(bests))[0].max() <= 5.7 + 1e-9
    costs = consequences(found["choice"]["decision"]["interval"], **simulated())[0]
    assert found["inputs"]["allowed_share"] == pytest.approx((costs <= 5.7).mean(), abs=0.015)
    assert "It breaks a hard limit in" in told(study)
