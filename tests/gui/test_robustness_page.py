"""Ranges, scenarios and the Robustness step, by clicks and keys."""

import pytest

import maut_app
from tests.support.user import Ctrl, Key

COST = "Cost of an inspection"


@pytest.fixture
def analyst(user):
    user.click("Inspecting a machine")
    user.click("Robustness")
    return user


def written(user):
    return user.document.study.model.plain()["inspection_cost"]


def test_a_range_is_added_at_its_field_and_outlives_retyping(analyst):
    analyst.click("Problem")
    analyst.click(f"Add a range: {COST}")
    assert written(analyst) == {"triangular": [16, 20, 24]}
    analyst.type(f"{COST}: high", "40")
    analyst.type(COST, "25")
    assert written(analyst) == {"triangular": [16, 25, 40]}
    analyst.type(COST, "50")
    assert "must lie between low and high" in analyst.sees()
    assert written(analyst)["triangular"][::2] == [16, 40]
    analyst.type(COST, "22")
    analyst.click(f"{COST}: one likely value or a span")
    analyst.type(f"{COST}: likely up to", "30")
    assert written(analyst) == {"trapezoidal": [16, 22, 30, 40]}
    analyst.click(f"Remove the range: {COST}")
    assert written(analyst) == 22
    analyst.press(Key.Key_Z, Ctrl)
    assert analyst.field(f"{COST}: likely up to").text() == "30"


def test_one_click_tries_every_input_and_undo_takes_it_back(analyst):
    assert "Not tried yet" in analyst.sees()
    analyst.click("Try ±20% on every input")
    assert "Every 16 hours stays within R$ 105 a year of the best choice in" in analyst.sees()
    assert "outside the ranges that Profile 1 weighed" in analyst.sees()
    for tab, title in (("How often it wins", "most often"), ("What matters most", "moves the best interval")):
        analyst.tab(tab)
        assert title in analyst.charts()[0].title
    analyst.tab("Ranges")
    analyst.type(f"{COST}: low", "-3")
    assert "Cannot be negative" in analyst.sees()
    analyst.type(f"{COST}: low", "5")
    assert written(analyst) == {"triangular": [5, 20, 24]}
    analyst.click("Remove all ranges")
    assert written(analyst) == 20
    analyst.press(Key.Key_Z, Ctrl)
    assert analyst.field(f"{COST}: low").text() == "5"


def test_a_scenario_is_named_edited_and_saved(analyst, tmp_path):
    analyst.tab("Scenarios")
    analyst.click("Add a scenario")
    analyst.type("Scenario", "Hard winter")
    analyst.pick("Input", "New defects")
    analyst.type("In this scenario", "0")
    assert "Must be more than zero" in analyst.sees()
    analyst.type("In this scenario", "0.2")
    table = analyst.control("Every 16 hours in 1 scenario").table
    assert [cell.text for cell in table.row(0)][:2] == ["Hard winter", "every 10.3 hours *"]
    analyst.click("Add a scenario")
    analyst.type("Scenario", "Hard winter", number=1)
    assert "is used twice" in analyst.sees()
    analyst.click("Remove this scenario", 1)
    analyst.will(tmp_path / "winter").press(Key.Key_S, Ctrl)
    (scenario,) = maut_app.load(tmp_path / "winter.json").scenarios
    assert (scenario.name, scenario.changes[0].value) == ("Hard winter", 0.2)


def test_without_a_recommendation_the_page_leads_to_the_interview(user, saved):
    user.open(saved)
    user.click("Robustness")
    assert "no recommendation to try yet" in user.sees()
    user.click("Go to the interview")
    assert user.step == "Utilities"
