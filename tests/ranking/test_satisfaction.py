import json

import numpy as np
import pytest

import maut_app
from maut_app import StudyError
from maut_app.narrative.recommendation import recommend
from maut_app.ranking.goals import suggested_goals
from maut_app.ranking.satisfaction import Scorer
from maut_app.study.remodelling import with_model
from maut_app.study.schema import Study
from maut_app.study.solving import space_of
from tests.support.periodic import example, periodic, study_of
from tests.support.studies import model

GOALS = example("-fuzzy")["satisfaction"]
CRISP = periodic(detection_probability=0.4, replacement_cost=800, outage_cost=10)


def goal(name, met, unmet):
    return {"consequence": name, "fully_met": met, "not_met": unmet}


@pytest.mark.parametrize(
    ("aggregation", "given", "interval", "best"),
    [
        ("min", 0.738993, 1.0307, 0.770184),
        ("weighted_sum", 0.785738, 1.0925, 0.785963),
        ("weighted_min", 0.834035, 1.0299, 0.854985),
    ],
)
def test_the_three_aggregations(aggregation, given, interval, best):
    today = {"search": CRISP["search"] | {"current_interval": 1.1, "current_periods": 3}}
    result = maut_app.solve(
        study_of(CRISP | today, satisfaction=GOALS | {"aggregation": aggregation})
    ).to_dict()
    found = result["satisfaction"]
    assert found["current"]["satisfaction"] == pytest.approx(given, abs=1e-6)
    assert found["best"]["satisfaction"] == pytest.approx(best, abs=1e-6)
    assert found["best"]["decision"] == pytest.approx({"periods": 3, "interval": interval}, abs=1e-4)


@pytest.mark.parametrize("measure", ["possibility", "necessity"])
def test_a_fuzzy_search_matches_a_dense_scan(measure):
    study = study_of(periodic("-fuzzy", search={"periods_max": 8}), satisfaction=GOALS | {"measure": measure})
    dense = study.model.policies(study.units).crossed(np.linspace(0.5, 1.5, 400))
    scores, _ = Scorer(study.satisfaction, study.model).score(dense)
    assert -1e-6 < maut_app.solve(study).satisfaction.best.satisfaction - scores.max() < 1e-3


def test_a_tie_goes_to_the_cheapest_that_meets_the_goals():
    best = maut_app.solve(
        study_of(CRISP, satisfaction={"goals": [goal("availability", 0.995, 0.99)]})
    ).satisfaction.best
    assert best.satisfaction == 1
    assert best.alternative.decision == pytest.approx({"interval": 1.99, "periods": 2}, rel=1e-6)


def test_a_window_narrower_than_the_scan_is_found():
    goals = [goal("cost", 525, 525.4), goal("planned_availability", 0.99133, 0.99131)]
    best = maut_app.solve(study_of(CRISP, satisfaction={"goals": goals})).satisfaction.best
    assert best.alternative.decision == pytest.approx({"interval": 1.1413, "periods": 3}, abs=1e-3)


def test_goals_that_nothing_meets_recommend_nothing():
    solution = maut_app.solve(study_of(CRISP, satisfaction={"goals": [goal("cost", 300, 400)]}))
    assert solution.to_dict()["satisfaction"]["best"] is None
    assert recommend(solution, None) is None
    assert any("No schedule meets the goals" in each for each in solution.warnings)


def test_goals_rank_a_table():
    rows = {"Cheap": (10, 2), "Fair": (14, 6), "Good": (19, 9)}
    table = {
        "kind": "table",
        "attributes": [{"name": "price", "goal": "min"}, {"name": "life", "goal": "max"}],
        "alternatives": [
            {"name": name, "consequences": {"price": x, "life": y}} for name, (x, y) in rows.items()
        ],
    }
    solution = maut_app.solve(
        study_of(table, satisfaction={"goals": [goal("price", 10, 20), goal("life", 8, 0)]})
    )
    ranked = [(each["name"], each["satisfaction"]) for each in solution.to_dict()["satisfaction"]["ranking"]]
    assert ranked == [("Fair", 0.6), ("Cheap", 0.25), ("Good", 0.1)]
    assert recommend(solution, None).choice.name == "Fair"
    renamed = study_of(json.loads(json.dumps(table).replace("life", "years"))).model
    study, notices = with_model(solution.study, renamed, {"life": "years"})
    assert ([each.consequence for each in study.satisfaction.goals], notices) == (["price", "years"], [])


def test_goals_balance_along_an_interval_and_obey_hard_limits():
    study = Study.parse({"format": 1, "model": model()})
    study = study.edit(satisfaction=suggested_goals(space_of(study)))
    best = maut_app.solve(study).satisfaction.best
    assert best.degrees[0] == pytest.approx(best.degrees[1], abs=1e-7)
    most = (best.alternative.levels["cost"] + space_of(study).extremes["cost"][0]) / 2
    held = maut_app.solve(study.edit(limits={"cost": {"at_most": most}})).satisfaction.best
    assert held.alternative.levels["cost"] == pytest.approx(most)


@pytest.mark.parametrize(
    ("goals", "message"),
    [
        ([goal("cots", 1, 2)], r'goals\[0\].consequence: .* Did you mean "cost"'),
        ([goal("cost", 2, 1)], r"goals\[0\].not_met: Must be higher"),
        ([goal("cost", 2, 2)], "Is the same"),
        ([goal("cost", 1, 2) | {"weight": 0}], "weight: Must be more than zero"),
        ([goal("downtime", 0, 0.1), goal("availability", 1, 0.9)], r"goals\[1\].consequence: .* twice"),
    ],
)
def test_bad_goals_name_their_place(goals, message):
    with pytest.raises(StudyError, match=message):
        study_of(CRISP, satisfaction={"goals": goals})
