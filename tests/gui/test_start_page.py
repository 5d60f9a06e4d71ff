import pytest
from PySide6.QtWidgets import QMenu

import maut_app
from maut_app.core.resources import resource
from maut_app.gui.start_page import examples, starters
from tests.support.user import Ctrl, Key


@pytest.mark.parametrize(("folder", "listed"), [("starters", starters), ("examples", examples)])
def test_every_shipped_study_is_in_its_index(folder, listed):
    files = {path.name for path in resource(folder).glob("*.json")}
    assert {each.path.name for each in listed()} == files - {"index.json"}


def test_each_question_starts_its_own_model(user):
    assert "What do you want to decide?" in user.sees()
    for position, starter in enumerate(starters()):
        user.click(starter.title if position else "New study")
        assert user.document.study.model == maut_app.load(starter.path).model
        user.press(Key.Key_W, Ctrl)


def test_the_file_menu_offers_the_same_questions(user):
    menu = next(each for each in user.window.findChildren(QMenu) if each.title() == "&New study")
    assert [action.text() for action in menu.actions()] == [each.title for each in starters()]
    user.press(Key.Key_N, Ctrl)
    assert user.document.study.model.kind == "delay_time"


def test_every_model_tool_and_example_fits_a_laptop(user):
    page = user.window.centralWidget()
    assert page.widget().heightForWidth(page.width()) <= page.height()


def test_a_study_asks_the_question_of_its_tile():
    assert [maut_app.load(each.path).model.question for each in starters()] == [
        each.title for each in starters()
    ]
