import pytest
from PySide6.QtWidgets import QApplication

import maut_app
from maut_app.gui.style import choose_appearance
from maut_app.narrative.promethee import FUNCTIONS
from tests.support.user import Key


@pytest.fixture
def ranked(user):
    user.click("Inspecting a machine")
    user.click("Ranking")
    return user


def test_a_rival_and_the_rankers_difference_are_told(ranked):
    ranked.pick("Decision maker", "Profile 2")
    assert "Every 23.8 hours" in ranked.sees()
    assert "every 11.54 hours, is a close rival" in ranked.sees()
    assert "MAUT and PROMETHEE differ" in ranked.sees()


def test_promethee_works_without_an_interview_but_only_once_accepted(user, saved):
    user.open(saved)
    user.click("Utilities")
    user.click("Rank without an interview")
    user.click("See them first")
    assert user.document.study.promethee is None
    user.click("Use these settings")
    cost = user.document.study.promethee.criteria["cost"]
    assert (cost.q, cost.p) == pytest.approx((0.05 * 0.59924, 0.5 * 0.59924), rel=1e-4)
    user.tab("Recommendation")
    assert "By PROMETHEE alone" in user.sees()


def test_every_preference_function_is_pictured_as_it_is_chosen(ranked):
    ranked.tab("PROMETHEE settings")
    pictures = set()
    for function, text in FUNCTIONS.items():
        ranked.pick("Cost: how a difference counts", text)
        assert ranked.document.study.promethee.criteria["cost"].function == function
        pictures.add(ranked.charts()[0].panels[0].layers[0].y.tobytes())
    assert len(pictures) == 6


def test_thresholds_are_typed_in_human_units_and_checked(ranked):
    ranked.tab("PROMETHEE settings")
    ranked.type("Decisive from", "4380")
    assert ranked.document.study.promethee.criteria["cost"].p == pytest.approx(0.5)
    ranked.type("Ignore up to", "9000")
    assert "Must be larger than the difference that is ignored" in ranked.sees()


def test_weights_rerank(ranked):
    ranked.tab("PROMETHEE settings")
    ranked.type("Weight", "0", number=1)
    assert "PROMETHEE puts every 12 hours first" in ranked.sees()
    ranked.type("Weight", "0")
    assert "Every weight is zero" in ranked.sees()


def test_tables_copy_as_numbers_and_names_as_text(user, ferreira, tmp_path):
    person = ferreira.decision_makers[0].edit(name="=1+1")
    maut_app.save(ferreira.with_person(person), tmp_path / "s.json")
    user.open(tmp_path / "s.json")
    user.tab("Ranked table")
    user.click("Copy: The candidates, best first")
    rows = [line.split("\t") for line in QApplication.clipboard().text().splitlines()]
    assert len(rows) == 14
    assert rows[1][0] == "every 16 hours"
    assert float(rows[1][1]) == pytest.approx(49230, abs=10)
    user.click("Copy: Each decision maker's best")
    assert "\n'=1+1\t" in QApplication.clipboard().text()


@pytest.mark.parametrize(("name", "start"), [("chart.png", b"\x89PNG"), ("chart.svg", b"<?xml")])
def test_a_chart_can_be_saved(ranked, tmp_path, name, start):
    ranked.will(tmp_path / name).click("Save this chart")
    assert (tmp_path / name).read_bytes().startswith(start)


def test_charts_follow_the_theme(ranked):
    canvas = ranked.control("Chart: MAUT: utility is highest for every 16.3 hours")
    try:
        choose_appearance("dark")
        assert canvas.grab().toImage().pixelColor(canvas.width() - 2, 2).lightness() < 60
    finally:
        choose_appearance("system")
    assert canvas.grab().toImage().pixelColor(canvas.width() - 2, 2).lightness() > 240


def test_help_explains_the_words(user):
    texts = []
    user.will(
        lambda dialog: (texts.append(dialog.layout().itemAt(0).widget().toPlainText()), dialog.accept())
    )
    user.press(Key.Key_F1)
    assert "Scaling constant." in texts[0]
