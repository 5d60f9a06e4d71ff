import re

import numpy as np
import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit

import maut_app
from maut_app.gui.steps import Step
from tests.support.people import Respondent, one_way_person
from tests.support.user import Ctrl, Key, press_button

NAME = "Maintenance manager"


def log(user):
    return user.document.study.person(NAME).interview.log


def states(user):
    return {str(step): each.state for step, each in user.window.workspace.rail.buttons.items()}


@pytest.fixture
def interviewed(user, ferreira, manager, tmp_path):
    interview = maut_app.Interview(ferreira.edit(decision_makers=()), NAME)
    manager.finish(interview)
    maut_app.save(interview.study, tmp_path / "done.json")
    user.open(tmp_path / "done.json")
    return user


def test_buttons_cards_and_keys_all_answer(interviewee):
    interviewee.click("Choose B  →")
    interviewee.press(Key.Key_A)
    QTest.mouseClick(interviewee.window.workspace.page.question.right, Qt.MouseButton.LeftButton)
    interviewee.click("Why am I asked this?")
    interviewee.press(Key.Key_Down)
    assert [entry.answer for entry in log(interviewee)] == ["right", "left", "right", "indifferent"]
    assert "how you feel about risk" in interviewee.sees()


def test_a_key_held_down_answers_nothing(interviewee):
    repeat = QKeyEvent(QEvent.Type.KeyPress, Key.Key_Left, Qt.KeyboardModifier.NoModifier, "", True)
    QApplication.sendEvent(QApplication.focusWidget(), repeat)
    assert log(interviewee) == ()


def test_a_double_click_gives_one_answer(interviewee):
    card = interviewee.window.workspace.page.question.right
    QTest.mouseDClick(
        interviewee.window.windowHandle(),
        Qt.MouseButton.LeftButton,
        pos=card.mapTo(interviewee.window, card.rect().center()),
    )
    assert len(log(interviewee)) == 1


def test_backspace_on_an_earlier_summary_takes_nothing_back(interviewed):
    answers = log(interviewed)
    interviewed.click("Utilities")
    interviewed.press(Key.Key_Backspace)
    assert log(interviewed) == answers


def test_a_wrong_practice_answer_is_explained(interviewee):
    interviewee.press(Key.Key_Left)
    assert "B was better whatever happened" in interviewee.sees()


def test_back_returns_to_the_same_question_even_across_steps(interviewee, manager):
    interviewee.answer(manager)
    last = log(interviewee)[-1]
    interviewee.press(Key.Key_Return)
    assert interviewee.step == Step.INDEPENDENCE
    interviewee.press(Key.Key_Backspace)
    assert interviewee.step == Step.UTILITIES
    assert (interviewee.question().left, interviewee.question().right) == (last.left, last.right)


def test_a_saved_interview_resumes_at_its_question(interviewee, manager, tmp_path):
    interviewee.answer(manager, 9)
    asked = interviewee.question().right
    interviewee.will(tmp_path / "half.json").press(Key.Key_S, Ctrl)
    interviewee.press(Key.Key_W, Ctrl)
    interviewee.click("half")
    assert interviewee.question().right == asked


def test_a_typed_balance_point_ends_the_series(interviewee):
    interviewee.press(Key.Key_Right)
    interviewee.click("Type the balance point…")
    field = QApplication.focusWidget().accessibleName()
    interviewee.type(field, "140")
    interviewee.press(Key.Key_Return)
    assert "Type a number from 0 to 100" in interviewee.sees()
    interviewee.type(field, "62,5%")
    interviewee.press(Key.Key_Return)
    assert (log(interviewee)[-1].right[0].probability, log(interviewee)[-1].typed) == (0.625, True)
    interviewee.press(Key.Key_Left)
    assert len(log(interviewee)) == 3


@pytest.mark.parametrize(("way", "outcomes"), [("A 50–50 gamble", (2, 1)), ("Two gambles", (2, 2))])
def test_the_other_ways_to_ask(user, way, outcomes):
    user.click("Inspecting a machine")
    user.click("Utilities")
    user.pick("How to ask", way)
    user.click("Start the interview")
    user.press(Key.Key_Right)
    assert (len(user.question().left), len(user.question().right)) == outcomes


def test_a_failed_check_is_told_and_changes_the_form(interviewee, ferreira):
    person = Respondent(one_way_person(np.random.default_rng(2)), ferreira)
    interviewee.answer(person)
    interviewee.press(Key.Key_Return)
    interviewee.answer(person)
    assert "an attitude to risk changes with the other amount" in interviewee.sees()
    interviewee.press(Key.Key_Return)
    interviewee.answer(person)
    assert "One-way form" in interviewee.sees()


@pytest.fixture
def contradicted(interviewee):
    """The middle cost is valued at 0.2, and then a worse one at more."""
    interviewee.press(Key.Key_Right)
    interviewee.click("Type the balance point…")
    interviewee.type(QApplication.focusWidget().accessibleName(), "20")
    interviewee.press(Key.Key_Return)
    while interviewee.question():
        interviewee.press(Key.Key_Left)
    assert "Two answers disagree" in interviewee.sees()
    return interviewee


def test_a_contradiction_can_be_kept(contradicted):
    contradicted.click("Keep both")
    assert contradicted.question()
    assert any("contradiction" in text for text in contradicted.document.solution.warnings)


def test_a_contradiction_can_be_revised(contradicted):
    contradicted.click("Change answer 2", 1)
    assert log(contradicted)[-1].revises == 1
    assert not contradicted.document.person.assessment.contradictions


def test_any_answer_can_be_changed_later(interviewed):
    def change_the_second(dialog):
        dialog.table.selectRow(1)
        press_button(dialog, "A" if log(interviewed)[1].answer == "right" else "B")

    before = len(interviewed.document.person.assessment.found.used)
    interviewed.click("Scaling")
    interviewed.will(change_the_second).click("Review answers…")
    assert interviewed.step == Step.UTILITIES
    assert "Cost · point 1 of 3" in interviewed.sees()
    assert len(interviewed.document.person.assessment.found.used) > before / 2


def test_an_edit_that_leaves_the_ranges_puts_the_interview_out_of_date(interviewed):
    answers = log(interviewed)
    interviewed.click("Problem")
    interviewed.type("Cost of a failure", "300")
    assert states(interviewed)["Scaling"] == states(interviewed)["Ranking"] == "out_of_date"
    interviewed.click("Utilities")
    assert "out of date" in interviewed.sees()
    interviewed.click("Ask again")
    assert interviewed.question()
    assert interviewed.document.study.person(NAME).earlier[0].interview.log == answers


def test_an_analyst_states_profile_3_of_ferreira_2008(user, saved):
    user.open(saved)
    user.click("Utilities")
    user.click("State the preferences directly")
    user.pick("Downtime: shape", "Exponential")
    user.type("Coefficient", "-4,605170186")
    assert "Downtime: strongly seeks risk" in user.sees()
    user.click("Ranking")
    assert "Every 20.2 hours" in user.sees()
    user.click("Scaling")
    user.type("Scaling constant of cost", "0.2")
    assert "Multilinear form" in user.sees()
    user.type("Scaling constant of cost", "2")
    assert "Must be between 0 and 1" in user.sees()


def test_stated_points_are_checked_at_their_field(user, saved):
    user.open(saved)
    user.click("Utilities")
    user.click("State the preferences directly")
    user.pick("Cost: shape", "Through points")
    user.type("Points (R$ a year)", "50000 = 0.9; 52000 = 0,5")
    assert "Cost: strongly avoids risk" in user.sees()
    user.type("Points (R$ a year)", "50000 = 0.2; 52000 = 0.5")
    assert "A better cost has a lower utility" in user.sees()


def test_people_are_renamed_and_removed(user):
    def rename(dialog):
        QTest.keyClicks(dialog.findChild(QLineEdit), "<b>R&D</b>")
        press_button(dialog, "Rename")

    user.click("Inspecting a machine")
    user.pick("Decision maker", "Profile 2")
    user.will(rename).click("Rename…")
    user.click("Ranking")
    assert "stated preferences of <b>R&D</b>" in user.sees()
    user.click("Remove")
    assert len(user.document.study.decision_makers) == 5
    user.press(Key.Key_Z, Ctrl)
    assert user.document.person_name == "<b>R&D</b>"


def test_with_nothing_to_trade_the_interview_is_skipped(user, saved):
    user.open(saved)
    user.type("Stop for an inspection", "0")
    user.type("Stop for a failure", "0")
    user.click("Next: Trade-off")
    user.click("Next: Ranking")
    assert "best on every count" in user.sees()
    assert states(user)["Utilities"] == "not_needed"


def test_the_first_question_promises_the_same_length_as_the_introduction(user):
    user.click("Inspecting a machine")
    user.click("Utilities")
    promised = re.search(r"about \d+", user.control("Kind of interview").currentText())[0]
    user.click("Start the interview")
    assert f"Choice 1 of {promised}" in user.sees()
