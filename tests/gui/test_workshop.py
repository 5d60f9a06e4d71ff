import json
from datetime import datetime

import pytest
from pypdf import PdfReader
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QCheckBox, QLabel

from maut_app.gui.interview.workshop import Workshop
from maut_app.gui.steps import Step
from tests.support.user import Ctrl, Key, visible

NAME = "Maintenance manager"


def log(user):
    return user.document.study.person(NAME).interview.log


def room_sees(user):
    return "\n".join(each.text() for each in visible(Workshop.of(user.document).presenter, QLabel))


@pytest.fixture
def hurried(user):
    for text in ("Inspecting a machine", "Utilities", "Short of time?"):
        user.click(text)
    return user


def test_the_quick_interview_settles_and_can_go_on_without_losing_an_answer(hurried, manager):
    assert "% settled" in hurried.sees()
    assert hurried.answer(manager) <= 20
    answers = [(entry.left, entry.answer) for entry in log(hurried)]
    assert f"After {len(answers)} answers, the chance is 9" in hurried.sees()
    assert hurried.window.workspace.rail.buttons[Step.INDEPENDENCE].state == "assumed"

    hurried.click("Ask a few more")
    assert hurried.answer(manager) > 0
    hurried.click("Check independence")
    assert hurried.step == Step.INDEPENDENCE
    hurried.answer(manager)
    assert "Holds" in hurried.sees()
    hurried.click("Go on to the full interview")
    assert hurried.question()
    assert [(entry.left, entry.answer) for entry in log(hurried)[: len(answers)]] == answers


def test_a_quick_interview_can_stop_at_any_question(hurried, manager):
    hurried.answer(manager, 2)
    hurried.click("Stop and see the ranking")
    assert f"from the 2 answers of {NAME}" in hurried.sees()


def test_the_room_sees_the_recommendation_only_once_it_is_revealed(hurried, manager):
    hurried.click("Run a workshop")
    hurried.answer(manager, 2)
    presenter = Workshop.of(hurried.document).presenter
    assert presenter.right.lottery == hurried.question().right
    assert "Recommended so far" in hurried.sees()
    assert "Recommended" not in room_sees(hurried)
    hurried.click("Reveal it to the room")
    assert "Recommended so far: every" in room_sees(hurried)
    hurried.pick("Decision maker", "Profile 1")
    assert "Recommended" not in room_sees(hurried)


def test_the_presenter_window_takes_answers_and_closes_with_the_study(interviewee):
    interviewee.press(Key.Key_F5)
    presenter = Workshop.of(interviewee.document).presenter
    QTest.keyClick(presenter, Key.Key_Right)
    assert [entry.answer for entry in log(interviewee)] == ["right"]
    closed = []
    presenter.closed.connect(lambda: closed.append(True))
    interviewee.will("Don't save").press(Key.Key_W, Ctrl)
    assert closed


def test_the_facilitator_sees_the_bracket_and_the_curve(interviewee, manager):
    interviewee.click("Run a workshop")
    interviewee.press(Key.Key_Right)
    interviewee.press(Key.Key_Left)
    assert "Cost · point 1 of 3: 50% to 100%" in interviewee.sees()
    assert "No contradictions so far" in interviewee.sees()
    interviewee.answer(manager, 5)
    assert [chart.title.split(":")[0] for chart in interviewee.charts()] == ["Cost"]


def test_times_and_notes_reach_the_report(hurried, tmp_path):
    hurried.click("Run a workshop")
    hurried.press(Key.Key_Left)
    hurried.type("Note on answer 1", "a ban on overtime")
    hurried.press(Key.Key_Return)
    hurried.press(Key.Key_Right)
    assert [entry.note for entry in log(hurried)] == ["a ban on overtime", None]
    hurried.click("Report")
    hurried.will(tmp_path / "report").click("Export PDF…")
    text = " ".join(
        " ".join(page.extract_text() for page in PdfReader(tmp_path / "report.pdf").pages).split()
    )
    assert "a ban on overtime" in text
    assert f"{datetime.fromisoformat(log(hurried)[0].at):%H:%M:%S}" in text


def test_wider_ranges_are_offered_before_the_interview_when_inputs_are_uncertain(user, saved):
    offer = "Widen the ranges to cover the uncertain inputs"
    study = json.loads(saved.read_text(encoding="utf-8"))
    study["model"]["defects"][0]["failure_cost"] = {"triangular": [70, 100, 160]}
    saved.write_text(json.dumps(study))
    user.open(saved)
    user.click("Utilities")
    next(each for each in visible(user.window, QCheckBox) if each.text() == offer).setFocus()
    user.press(Key.Key_Space)
    user.click("Start the interview")
    asked, front = (
        each.ranges["cost"] for each in (user.document.person.assessment.record, user.document.solution.space)
    )
    assert asked.span > 2 * front.span
