import time

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QLineEdit

import maut_app
from maut_app.ranking.goals import suggested_goals
from maut_app.report.building import build_report
from maut_app.study.schema import Study
from maut_app.study.solving import space_of
from tests.support.studies import model
from tests.support.user import Ctrl, Key, press_button, visible

BASE, FUZZY, WIND = "Servicing a machine", "Servicing from rough figures", "Wind farm"


def titles(user):
    return "\n".join(chart.title for chart in user.charts())


def test_typing_moves_the_policy_and_bad_input_is_marked(user):
    user.click(BASE)
    assert "every 1.02 years (replace at stop 3)" in titles(user)
    user.type("Cost of a replacement", "100")
    assert "replacement every 1.26 years" in titles(user)
    user.type("Shape", "0.8")
    assert "improves with age" in user.sees()
    user.type("Shape", "2.2")
    user.type("Most stops in a life", "1")
    assert user.document.study.model.search.periods_max == 1
    user.click("Add a range: Cost of a replacement")
    assert "The cheapest schedule costs" in titles(user)


def test_the_fuzzy_example_shows_both_costs_and_reports_them(user):
    user.click(FUZZY)
    assert "The cheapest schedule costs 436.67 to 661.55 a year" in titles(user)
    user.click("Trade-off")
    assert "The recommended schedule costs" in titles(user)
    assert "Most worth knowing better: “Age failures: Extra cost if hidden”" in titles(user)
    assert "424.5 to 628.96" in user.sees()
    assert {"exhibits", "goals"} <= {each.key for each in build_report(user.document.solution).sections}


def test_the_wind_farm_warns(user):
    user.click(WIND)
    assert "sits on a limit" in user.sees()
    assert "The data show no wear-out" in user.sees()


def test_goals_are_set_changed_and_turned_off(user):
    user.click(BASE)
    user.click("Ranking")
    user.tab("Goals")
    user.click("Use these goals")
    assert "meets the goals best" in user.sees()
    user.type("Cost: not met at", "100")
    assert "Must be higher" in user.sees()
    user.type("Cost: not met at", "400")
    assert user.control("Add a goal").findText("Availability") == -1  # It would count downtime twice.
    user.click("Remove the goal on downtime")
    user.pick("Add a goal", "Availability")
    user.type("Availability: fully met at", "99.995")
    user.pick("How the goals combine", "By the weighted average")
    user.type("Cost: weight", "3")
    goals = user.document.study.satisfaction.goals
    assert [(each.consequence, each.weight) for each in goals] == [("cost", 3), ("availability", 1)]
    assert goals[1].fully_met == 0.99995
    user.tab("Recommendation")
    assert "By the goals alone" in user.sees()
    user.tab("Goals")
    user.click("Turn goals off")
    assert user.document.study.satisfaction is None


def finish(dialog):
    deadline = time.monotonic() + 30
    while dialog.runner.busy and time.monotonic() < deadline:
        QApplication.processEvents()


def test_the_sample_log_fills_in_the_form(user):
    seen = []

    def fill_in(dialog):
        press_button(dialog, "Try an example")
        finish(dialog)
        QApplication.processEvents()
        field = next(each for each in visible(dialog, QLineEdit) if each.accessibleName() == "Price of a MWh")
        for price in ("x", "0"):
            field.selectAll()
            QTest.keyClicks(field, price)
            finish(dialog)
            seen.extend(each.text() for each in visible(dialog, QLabel))
        press_button(dialog, "Use these inputs")

    user.click(WIND)
    user.will(fill_in).click("Fill in from an event log…")
    assert any("is not a number" in text for text in seen)
    assert any("your own figure stays" in text for text in seen)
    wear = user.document.study.model.maintainable
    assert (wear.shape, wear.scale, wear.repair_cost) == pytest.approx((2, 37.5, 2301), rel=0.1)
    user.press(Key.Key_Z, Ctrl)
    assert user.document.study.model.maintainable.shape == 1.019


def test_a_choice_by_the_goals_alone_is_tried(user, tmp_path):
    study = Study.parse({"format": 1, "model": model(inspection_cost={"triangular": [10, 20, 40]})})
    maut_app.save(study.edit(satisfaction=suggested_goals(space_of(study))), path := tmp_path / "goals.json")
    user.open(path)
    user.click("Robustness")
    assert "On average it meets the goals to" in user.sees()
    user.tab("What matters most")
    assert "moves the satisfaction of every" in titles(user)
