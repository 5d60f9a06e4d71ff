import numpy as np
import pytest

import maut_app
from maut_app.core.inputs import inputs_at, with_inputs, with_rough_ranges
from maut_app.ranking.goals import suggested_goals
from maut_app.ranking.robustness.switching import input_switch
from maut_app.ranking.robustness.trial import Trial
from maut_app.study.robustness.analysis import robustness_of
from maut_app.study.robustness.choices import of_goals
from maut_app.study.schema import Study
from maut_app.study.solving import space_of
from tests.support.periodic import example, periodic, study_of
from tests.support.studies import model


def goal(name, met, unmet):
    return {"consequence": name, "fully_met": met, "not_met": unmet}


def table(first, second, **settings):
    rows = {"Old": (first, 8), "New": (second, 6)}
    block = {
        "kind": "table",
        "attributes": [{"name": "price", "goal": "min"}, {"name": "life", "goal": "max"}],
        "alternatives": [
            {"name": name, "consequences": {"price": x, "life": y}} for name, (x, y) in rows.items()
        ],
    }
    return maut_app.solve(
        study_of(block, satisfaction={"goals": [goal("price", 0, 20), goal("life", 8, 0)], **settings})
    )


def test_shares_and_switches_match_the_arithmetic():
    """Old scores 1 − price/20, and New 0.475."""
    (found,) = table({"trapezoidal": [0, 0, 22, 22]}, 10.5).to_dict(robustness=True)["robustness"]
    assert found["choice"]["name"] == "New"
    shares = {each["name"]: each["share"] for each in found["inputs"]["acceptability"]}
    assert shares == pytest.approx({"Old": 10.5 / 22, "New": 11.5 / 22}, abs=1e-3)
    assert found["inputs"]["satisfaction"] == pytest.approx({"mean": 0.475, "unmet": 0, "hopeless": 0})
    switch = next(
        each for each in found["switching"]["inputs"] if each["name"].endswith("Old/consequences/price")
    )
    assert (switch["down"]["value"], switch["down"]["to"]) == (pytest.approx(10.5, abs=1e-3), "Old")


def test_a_case_that_nothing_meets_is_no_win():
    inputs = robustness_of(table(30, {"trapezoidal": [0, 0, 25, 25]}), None).uncertainty
    assert (inputs.satisfaction.hopeless, inputs.chances.near_share) == pytest.approx((0.2, 0.8), abs=1e-3)
    assert inputs.chances.best_shares.sum() == pytest.approx(0.8, abs=1e-3)


def test_a_weight_switches_where_the_averages_cross():
    """0.4w + (1 − w) = 0.8w + 0.75(1 − w)."""
    price, _ = robustness_of(table(12, 4, aggregation="weighted_sum"), None).share_switches
    assert (price.down.value, price.down.to) == (pytest.approx(0.25 / 0.65, abs=1e-4), "Old")


def test_with_fuzzy_goals_a_switch_is_where_the_ranking_itself_changes():
    search = {"periods_max": 4, "listed_intervals": [0.9, 1.1, 1.3], "listed_periods": [3]}
    study = study_of(periodic("-fuzzy", search=search), satisfaction=example("-fuzzy")["satisfaction"])
    solution = maut_app.solve(study)
    found = of_goals(
        Trial(study.model, study.units, solution.space, solution.space.candidates), solution.satisfaction
    )
    moved = inputs_at(study.model, ["replacement_cost"])["replacement_cost"]
    switch = input_switch(found.trial, found.jury, found.chosen, moved)
    names = [
        maut_app.solve(
            study.edit(model=with_inputs(study.model, {moved.place: switch.down.value * nudge}))
        ).satisfaction.best.alternative.name
        for nudge in (1.001, 0.999)
    ]
    assert names == [found.choice.name, switch.down.to]


def test_along_an_interval_the_best_round_one_is_tried():
    study = Study.parse({"format": 1, "model": model()})
    study = study.edit(satisfaction=suggested_goals(space_of(study)), model=with_rough_ranges(study.model))
    solution = maut_app.solve(study)
    found = robustness_of(solution, None)
    assert found.choice.name == solution.space.candidates.name_of(
        int(np.argmax(solution.satisfaction.scores))
    )
    assert 0 < found.uncertainty.satisfaction.unmet < 1


def test_a_choice_between_the_candidates_is_tried_when_none_of_them_will_do():
    crisp = periodic(
        detection_probability=0.4, replacement_cost=800, outage_cost=10, search={"periods_max": 4}
    )
    goals = [goal("cost", 525, 525.4), goal("planned_availability", 0.99133, 0.99131)]
    solution = maut_app.solve(study_of(crisp, satisfaction={"goals": goals}))
    trial = Trial(solution.study.model, solution.study.units, solution.space, solution.space.candidates)
    assert not solution.satisfaction.scores.any()
    assert of_goals(trial, solution.satisfaction).choice.name == solution.satisfaction.best.alternative.name


def test_with_fuzzy_goals_a_scenario_that_changes_nothing_loses_nothing():
    search = {"fixed_periods": 3, "listed_intervals": [1.1], "listed_periods": [3]}
    same = {"name": "As it is", "changes": [{"input": "detection_probability", "value": 0.4}]}
    study = study_of(
        periodic("-fuzzy", search=search), satisfaction=example("-fuzzy")["satisfaction"], scenarios=[same]
    )
    found = robustness_of(maut_app.solve(study), None)
    outcome = found.scenarios[0].outcome
    assert (outcome.best.name, outcome.regret) == (found.choice.name, 0)
