import pytest
from pypdf import PdfReader

import maut_app
from tests.support.replacement import neutral
from tests.support.studies import study
from tests.support.user import Ctrl, Key


@pytest.fixture
def planner(user):
    user.click("Replacing a worn part")
    user.click("Trade-off")
    user.click("Set limits")
    return user


def test_from_the_question_to_a_recommendation(user):
    user.click("When should we replace it?")
    user.type("Shape", "1")
    assert "running to failure is cheapest: the part does not wear out" in user.sees()
    user.type("Shape", "3")
    assert "The cheapest age saves" in user.sees()
    user.click("Utilities")
    user.click("Start the interview")
    assert 0.5 < user.question().left[0].consequences["reliability"] < 1
    user.press(Key.Key_Right)
    user.click("Ranking")
    user.click("Use the suggested settings")
    assert "By PROMETHEE alone" in user.sees()
    assert "Run to failure" in user.sees()


def test_a_limit_typed_as_a_percentage_reaches_the_ranking_and_the_report(planner, tmp_path):
    planner.type("Reliability: at least", "95")
    assert planner.document.study.plain()["limits"] == {"reliability": {"at_least": 0.95}}
    assert "4 of 20 intervals left" in planner.sees()
    planner.click("List what is ruled out")
    assert planner.control("Ruled out by the hard limits").table.length == 16
    planner.click("Ranking")
    assert "its flows change with them" in planner.sees()
    planner.will(tmp_path / "report.pdf").press(Key.Key_E, Ctrl)
    text = " ".join(
        " ".join(page.extract_text() for page in PdfReader(tmp_path / "report.pdf").pages).split()
    )
    for words in ("4 of 20 intervals left", "Ruled out by the hard limits", "The cheapest age saves"):
        assert words in text


def test_an_impossible_limit_is_kept_and_explained_and_its_cure_works(planner):
    planner.type("Cost: at most", "5")
    assert "the best attainable is 6.0648 a year (every 180 days)" in planner.sees()
    assert planner.document.study.limits["cost"].at_most == pytest.approx(5 / 8760)
    planner.type("Cost: at most", "6.0648")
    assert "1 of 20 intervals left" in planner.sees()


def test_bad_typing_removal_and_undo(planner):
    planner.type("Reliability: at least", "9.1234")
    planner.type("Cost: at most", "x")
    assert "is not a number" in planner.sees()
    planner.click("Remove the limits")
    assert planner.document.study.limits is None
    assert planner.field("Reliability: at least").text() == planner.field("Cost: at most").text() == ""
    planner.press(Key.Key_Z, Ctrl)
    assert planner.field("Reliability: at least").text() == "9.1234"


def test_a_wide_table_shows_its_limits_on_request(user, tmp_path):
    rows = {"Repair": (1, 2, 3, 4), "Rebuild": (2, 1, 4, 3), "Renew": (4, 3, 1, 2)}
    model = {
        "kind": "table",
        "attributes": [{"name": name, "goal": "min", "unit": "kg"} for name in "ABCD"],
        "alternatives": [
            {"name": name, "consequences": dict(zip("ABCD", row, strict=True))} for name, row in rows.items()
        ],
    }
    maut_app.save(study(model, neutral(**dict.fromkeys("ABCD", 0.25))), tmp_path / "table.json")
    user.open(tmp_path / "table.json")
    user.click("Trade-off")
    assert "A: at most" not in user.sees()
    user.click("Set limits")
    user.type("A: at most", "2")
    assert "2 of 3 alternatives left. Asking for A of at most 2 kg rules out 1 alternative." in user.sees()


def test_adding_downtime_sets_earlier_preferences_aside_and_says_so(user):
    for text in (
        "Replacing a worn part",
        "Utilities",
        "State the preferences directly",
        "Problem",
        "More options",
    ):
        user.click(text)
    user.type("Stop for a planned replacement", "8")
    user.type("Stop for a failure", "9")
    assert "must be given again" in user.sees()
    assert user.document.study.decision_makers[0].earlier[0].stated
