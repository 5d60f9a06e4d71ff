import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

import maut_app
from maut_app.gui.steps import Step
from maut_app.gui.workspace import Workspace
from tests.support.outranking import replacement_study, simulated_study
from tests.support.user import Ctrl, Key

VIEWS = ("Who beats whom", "Strengths", "GAIA map", "What if")
LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def ranking_of(user, tmp_path, monkeypatch):
    monkeypatch.setattr(Workspace, "_first_step", lambda _: Step.RANKING)

    def show(study, tab):
        maut_app.save(study, tmp_path / "study.json")
        user.open(tmp_path / "study.json")
        user.tab(tab)
        return user

    return show


def drag(slider, *shares, release=True):
    points = [slider.place_of(share).toPoint() for share in shares]
    QTest.mousePress(slider, LEFT, pos=points[0])
    for point in points[1:]:
        QTest.mouseMove(slider, point)
    if release:
        QTest.mouseRelease(slider, LEFT, pos=points[-1])


def weights(user):
    return list(user.document.study.promethee.weights.values())


def test_each_view_states_its_finding(ranking_of):
    user = ranking_of(replacement_study(), "Recommendation")
    assert "Month 6 stays first until the weight on reliability rises from 55% to 63.2%." in user.sees()
    findings = (
        "month 6 outranks every other alternative",
        "Month 6 gains most from cost",
        "keeps 100% of the information",
        "without those that are beaten outright, month 4 comes first",
    )
    for tab, finding in zip(VIEWS, findings, strict=True):
        user.tab(tab)
        assert finding in user.sees()


def test_a_drag_reranks_before_it_ends_and_is_one_step_to_undo(ranking_of):
    user = ranking_of(replacement_study(), "What if")
    slider = user.control("Weight on reliability")
    drag(slider, 0.55, 0.64, 0.7, release=False)
    assert "PROMETHEE puts month 4 first." in user.sees()
    assert not user.document.modified
    QTest.mouseRelease(slider, LEFT)
    user.settle()
    assert weights(user) == pytest.approx([0.7, 0.3])
    user.press(Key.Key_Z, Ctrl)
    assert weights(user) == pytest.approx([0.55, 0.45])
    assert "PROMETHEE puts month 6 first." in user.sees()


def test_the_others_keep_their_proportions_through_100_percent_and_can_be_restored(ranking_of):
    user = ranking_of(simulated_study(6, 3), "What if")
    before, slider = weights(user), user.control("Weight on measure 1")
    slider.setFocus()
    user.press(Key.Key_End)
    assert weights(user) == [1, 0, 0]
    user.press(Key.Key_PageDown)
    first, second, third = weights(user)
    assert (first, second / third) == pytest.approx((0.9, before[1] / before[2]))
    user.click("Back to the earlier weights")
    assert weights(user) == before


@pytest.mark.parametrize(
    ("alternatives", "criteria", "words"),
    [(1, 1, "needs at least two"), (1, 2, "nothing to show"), (40, 12, "below the 70%")],
)
def test_the_views_work_from_one_criterion_to_a_dozen(ranking_of, alternatives, criteria, words):
    user = ranking_of(simulated_study(alternatives, criteria), "GAIA map")
    assert words in user.sees()
    for tab in ("Who beats whom", "Strengths", "What if"):
        user.tab(tab)
        assert user.charts()


def test_every_view_offers_to_turn_promethee_on(ranking_of):
    user = ranking_of(replacement_study().edit(promethee=None), "What if")
    for tab in VIEWS:
        user.tab(tab)
        assert "Add PROMETHEE" in user.sees()
    user.click("Use the suggested settings")
    assert user.control("Weight on cost").value() == 50
    assert "Add PROMETHEE" not in user.sees()
