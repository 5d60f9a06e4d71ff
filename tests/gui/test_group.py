import pytest
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QComboBox, QLineEdit

import maut_app
from tests.support.groups import USUAL, committee, divided, member
from tests.support.user import Ctrl, Key


@pytest.fixture
def show(user, tmp_path):
    def open_study(study, tab="Group"):
        maut_app.save(study, tmp_path / "study.json")
        user.open(tmp_path / "study.json")
        user.click("Ranking")
        user.tab(tab)

    return open_study


def merge(user, folder, **copies):
    for name, study in copies.items():
        maut_app.save(study, folder / f"{name}.json")

    def choose(dialog):
        dialog.setDirectory(str(folder))
        line = dialog.findChild(QLineEdit, "fileNameEdit")
        line.setText(" ".join(f'"{name}.json"' for name in copies))
        QTest.keyClick(line, Key.Key_Return)

    user.will(choose, "OK")
    next(each for each in user.window.findChildren(QAction) if "Merge answers" in each.text()).trigger()
    user.settle()


def test_a_change_of_say_moves_the_choice_and_a_bad_one_is_marked(user, show):
    show(divided())
    assert "Weighted choice\nCheap" in user.sees()
    user.type("Finance", "1")
    assert "Weighted choice, and least regret\nMiddle" in user.sees()
    user.type("Operations", "-2")
    assert "Cannot be negative" in user.sees()
    user.press(Key.Key_Z, Ctrl)
    user.press(Key.Key_Z, Ctrl)
    assert user.field("Finance").text() == "3"
    assert "Weighted choice\nCheap" in user.sees()


def test_own_promethee_weights_give_the_groups_flows(user, show):
    show(divided(promethee=USUAL))
    user.pick("Whose PROMETHEE weights", "Operations")
    user.type("Weight of price", "0")
    assert user.document.study.person("Operations").promethee_weights == {"price": 0, "repairs": 1}
    assert "The group puts Middle first" in user.sees()
    user.type("Operations", "9")
    assert "The group puts Sturdy first" in user.sees()
    user.type("Weight of repairs", "0")
    assert "Every weight is zero" in user.sees()
    user.click("Use the study's")
    assert "The group puts" not in user.sees()
    assert not user.document.faulty_drafts


def test_the_next_person_is_whoever_is_left_out_and_then_someone_new(user, show):
    show(committee(member("Finance", 1), {"name": "R&D"}))
    assert "still waiting for R&D (not interviewed)" in user.sees()
    user.click("Interview R&&D")
    assert (user.step, user.document.person_name) == ("Utilities", "R&D")
    user.click("State the preferences directly")
    user.click("Ranking")
    user.click("Interview the next person")
    assert (user.step, user.document.person_name) == ("Utilities", None)


def test_several_copies_merge_as_one_step_and_bring_the_tab(user, show, tmp_path):
    show(committee(member("Finance", 1)), "Recommendation")
    tabs = user.window.workspace.page.tabs
    number = [tabs.tabText(each) for each in range(tabs.count())].index("Group")
    assert not tabs.isTabVisible(number)
    merge(user, tmp_path, one=committee(member("Operations", 0)), two=committee(member("Finance", 0.4)))
    assert [each.name for each in user.document.study.decision_makers] == [
        "Finance",
        "Operations",
        "Finance (2)",
    ]
    assert "Both sets are kept" in user.dialogs[-1]
    user.tab("Group")
    assert "Where they differ" in user.sees()
    user.press(Key.Key_Z, Ctrl)
    assert not user.document.modified
    assert not tabs.isTabVisible(number)
    assert "Where they differ" not in user.sees()


def test_a_copy_of_another_problem_changes_nothing(user, show, tmp_path):
    show(divided())
    merge(user, tmp_path, good=committee(member("Stores", 0)), bad=divided(units={"currency": "EUR"}))
    assert 'bad.json: units.currency: Is "EUR" in the copy' in user.dialogs[-1]
    assert not user.document.modified


def test_a_long_name_loses_its_middle_and_someone_can_be_added(user, show):
    show(committee(member("Head of maintenance and reliability, north plant", 1)), "Recommendation")
    picker = user.control("Decision maker", QComboBox)
    start, end = picker.appearance().currentText.split("…")
    assert (start[:4], end[-5:]) == ("Head", "plant")
    assert "maintenance and reliability" in picker.toolTip()
    user.click("Add a decision maker")
    assert "Who is answering?" in user.sees()
