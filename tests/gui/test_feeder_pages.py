import threading
import time

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QTabBar, QTableView

from maut_app.core.progress import checkpoint
from maut_app.core.units import Units
from maut_app.models.feeder.model import FeederModel
from tests.support.user import Ctrl, Key, press_button, visible


@pytest.fixture
def planner(user):
    user.click("What work should a feeder get?")
    return user


def turn_to(user, title):
    (tabs,) = visible(user.window, QTabBar)
    number = [tabs.tabText(each) for each in range(tabs.count())].index(title)
    QTest.mouseClick(tabs, Qt.MouseButton.LeftButton, pos=tabs.tabRect(number).center())
    user.settle()


def type_cells(user, table, row, column, *texts):
    grid = user.control(table, QTableView)
    for place, text in enumerate(texts, column):
        index = grid.model().index(row, place)
        grid.scrollTo(index)
        QTest.mouseClick(grid.viewport(), Qt.MouseButton.LeftButton, pos=grid.visualRect(index).center())
        user.press(Key.Key_Return)
        QTest.keyClicks(QApplication.focusWidget(), text)
        user.press(Key.Key_Return)


def when_read(dialog):
    dialog.runner.finish()
    press_button(dialog, "Import")


def test_typing_never_searches_and_a_stale_front_bars_the_later_steps(planner, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(FeederModel, "search", lambda *_: pytest.fail("It searched"))
        turn_to(planner, "Settings")
        planner.type("Months to plan", "2")
        assert "inputs have changed" in planner.sees()
        planner.type("Months to plan", "12")
        assert "inputs have changed" not in planner.sees()
        planner.type("Months to plan", "2")
        planner.click("Ranking")
        assert planner.step == "Trade-off"
    planner.click("Find the plans")
    assert "proven best for its cost" in planner.sees()
    planner.click("Next: Utilities")
    planner.click("Start the interview")
    assert planner.question()


def test_an_imported_island_is_named_by_its_row_and_mended_in_its_cell(planner, tmp_path):
    (path := tmp_path / "parts.csv").write_text(
        "ID;Type;From node;To node;Owner\nL1;line;Substation;D;x\nL2;line;Q;G;y\n"
    )
    turn_to(planner, "Components")
    planner.will(path, when_read).click("Import…")
    assert 'Row 2, From node: "L2" is on an island' in planner.sees()
    assert len(planner.document.study.model.components) == 7
    turn_to(planner, "Feeder")
    assert 'Components, row 2: "L2" is on an island' in planner.sees()
    turn_to(planner, "Components")
    type_cells(planner, "Components", 1, 2, "D")
    assert [each.id for each in planner.document.study.model.components] == ["L1", "L2"]
    planner.press(Key.Key_Z, Ctrl)
    assert planner.control("Components", QTableView).model().rowCount() == 8


def test_a_budget_a_target_and_the_calendar(user, tmp_path):
    user.click("A feeder of 14 components")
    user.click("Trade-off")
    user.type("Cheapest plan for this target", "1.5")
    assert "R$ 482, SAIFI 1.5 " in user.sees()
    user.type("Cheapest plan for this target", "0.5")
    assert "No plan reaches 0.5" in user.sees()
    user.type("Best plan for this budget", "10")
    assert "Plan 2: R$ 8," in user.sees()
    user.tab("Calendar")
    assert [cell.text for cell in user.control("Calendar", QTableView).table.row(0)] == [
        "LN10",
        "line",
        "minor",
    ]
    user.will(tmp_path / "calendar.xlsx").click("Export the calendar…")
    assert (tmp_path / "calendar.xlsx").read_bytes().startswith(b"PK")


def test_a_plan_of_ones_own_is_checked(planner):
    planner.click("Trade-off")
    planner.tab("Your own plan")
    type_cells(planner, "Your own plan", 0, 0, "Spur", "1", "refurbsh")
    assert 'Did you mean "refurbish"' in planner.sees()
    type_cells(planner, "Your own plan", 0, 2, "refurbish")
    assert "It keeps every limit" in planner.sees()
    type_cells(planner, "Your own plan", 1, 0, "Trunk 1", "1", "refurbish")
    assert "Month 1 needs 16 crew hours, and the limit is 12." in planner.sees()
    assert not planner.document.study.model.unready


def test_the_limit_that_no_plan_meets_is_named(planner):
    turn_to(planner, "Limits")
    type_cells(planner, "Continuity limits", 0, 0, "12", "0.1")
    planner.click("Trade-off")
    planner.click("Find the plans")
    assert "At most 0.1 hours in 12 months (Limits, row 1): No plan meets this limit" in planner.sees()


@pytest.mark.parametrize(("press", "kept"), [("Stop and keep these", True), ("Cancel the search", False)])
def test_the_front_shows_while_it_is_searched_for(planner, monkeypatch, qtbot, press, kept):
    front, stopped = planner.document.study.model.plans(Units()).front, threading.Event()

    def endless(_model, on_front):
        on_front(front)
        try:
            while True:
                checkpoint(0.5)
                time.sleep(0.005)
        finally:
            stopped.set()

    monkeypatch.setattr(FeederModel, "search", endless)
    turn_to(planner, "Settings")
    planner.type("Crew hours a month", "13")
    planner.click("Trade-off")
    press_button(planner.window, "Find the plans")
    qtbot.waitUntil(lambda: bool(planner.charts()))
    planner.click(press)
    assert stopped.wait(5)
    assert bool(planner.document.study.model.unready) != kept
