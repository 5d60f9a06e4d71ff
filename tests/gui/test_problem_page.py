import json

import pytest
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QLineEdit

from maut_app.gui.steps import Step
from tests.support.user import Ctrl, Key, visible


@pytest.fixture
def editor(user, saved):
    user.open(saved)
    return user


def defect(user, number=0):
    return user.document.study.model.defects[number]


def test_charts_follow_the_typing(editor):
    before = [chart.title for chart in editor.charts()]
    editor.type("Cost of a failure", "200")
    assert defect(editor).failure_cost == 200
    assert all(chart.title != old for chart, old in zip(editor.charts(), before, strict=True))


@pytest.mark.parametrize(
    ("field", "text", "message"),
    [
        ("Cost of a failure", "-5", "Cannot be negative"),
        ("Cost of a failure", "abc", '"abc" is not a number'),
        ("Cost of a failure", "", "Type a number"),
        ("New defects", "0", "Must be more than zero"),
        ("Longest", "0.5", "Must be longer than the shortest interval."),
        ("Operating hours a year", "-1", "Must be between"),
    ],
)
def test_a_bad_value_is_marked_at_its_field_and_changes_nothing(editor, field, text, message):
    study = editor.document.study
    editor.type(field, text)
    assert message in editor.field(field).accessibleDescription()
    assert message in editor.sees()
    assert editor.document.study is study
    editor.click("Next: Trade-off")
    assert editor.step == Step.PROBLEM
    assert editor.field(field).hasFocus()


def test_an_error_left_behind_is_told_on_other_pages(editor):
    editor.type("Cost of a failure", "-")
    editor.click("Ranking")
    assert "A field under Problem has an error" in editor.sees()


def test_an_ambiguous_comma_is_not_guessed(editor):
    editor.type("Cost of a failure", "1,500")
    assert "Type 1500 or 1.5" in editor.sees()
    assert defect(editor).failure_cost == 100  # Not the 1.5 that was valid a keystroke earlier.


def test_saving_with_an_error_asks_first(editor, saved):
    editor.type("Cost of a repair", "33")
    editor.type("Cost of a failure", "12x")
    editor.will("Go back").press(Key.Key_S, Ctrl)
    assert editor.window.isWindowModified()
    editor.will("Save without it").press(Key.Key_S, Ctrl)
    saved_defect = json.loads(saved.read_text(encoding="utf-8"))["model"]["defects"][0]
    assert (saved_defect["repair_cost"], saved_defect["failure_cost"]) == (33, 100)


def test_undo_takes_back_invalid_typing_first(editor):
    editor.type("Cost of a repair", "33")
    editor.type("Cost of a failure", "x")
    editor.press(Key.Key_Z, Ctrl)
    assert (editor.field("Cost of a repair").text(), editor.field("Cost of a failure").text()) == (
        "33",
        "100",
    )
    assert "marked in red" not in editor.sees()


def test_part_time_operation_is_told_in_calendar_days(user):
    user.click("Inspecting a machine")
    user.type("Operating hours a year", "2190")
    user.click("Ranking")
    assert "about 2.7 days on the calendar" in user.sees()


def test_each_time_is_typed_in_its_own_unit(editor):
    editor.type("Average", "1,5", "days")
    editor.type("New defects", "438", "per year")
    assert defect(editor).delay_time.mean == 36
    assert defect(editor).rate == pytest.approx(0.05)


def test_untouched_fields_keep_every_digit_and_their_uncertainty(user, saved):
    study = json.loads(saved.read_text(encoding="utf-8"))
    study["model"]["inspection_downtime"] = 1 / 3
    study["model"]["defects"][0]["failure_cost"] = {"triangular": [80, 100, 150]}
    saved.write_text(json.dumps(study))
    user.open(saved)
    user.type("Cost of a repair", "25")
    assert user.document.study.model.inspection_downtime == 1 / 3
    assert defect(user).failure_cost.points == (80, 100, 150)


def test_the_keystrokes_in_a_field_undo_together_and_redo(editor):
    editor.type("Cost of a failure", "250")
    editor.type("Cost of a repair", "33")
    editor.press(Key.Key_Z, Ctrl)
    assert (defect(editor).failure_cost, defect(editor).repair_cost) == (250, 20)
    assert editor.field("Cost of a repair").text() == "20"
    editor.click("Trade-off")
    editor.press(Key.Key_Z, Ctrl)
    assert editor.step == Step.PROBLEM
    assert editor.field("Cost of a failure").text() == "100"
    assert not editor.window.isWindowModified()
    editor.press(Key.Key_Y, Ctrl)
    assert editor.field("Cost of a failure").text() == "250"


@pytest.mark.parametrize("family", ["Weibull", "Gamma", "Lognormal"])
def test_a_change_of_distribution_keeps_the_average(editor, family):
    editor.pick("Warning time: pattern", family)
    assert defect(editor).delay_time.distribution == family.lower()
    assert defect(editor).delay_time.average == pytest.approx(20)


def test_defect_types_are_added_and_removed(editor):
    editor.click("Add a defect type")
    editor.type("Cost of a failure", "900", number=1)
    assert [each.failure_cost for each in editor.document.study.model.defects] == [100, 900]
    editor.click("Remove")
    assert [each.failure_cost for each in editor.document.study.model.defects] == [900]
    assert editor.field("Cost of a failure").text() == "900"


def test_growth_is_refused_with_imperfect_inspection(editor):
    editor.click("More options")
    editor.type("Chance of finding it", "80")
    assert defect(editor).detection_probability == 0.8
    editor.type("Growth of the defect rate", "1")
    assert "A growing rate needs inspections that find every defect" in editor.sees()


def test_a_list_of_intervals_takes_the_place_of_the_limits(editor):
    editor.click("More options", 1)
    editor.type("Only these", "0,5; 1; 2", "days")
    editor.type("Shortest", "")
    editor.type("Longest", "")
    assert editor.document.study.model.intervals.values == (12, 24, 48)


def test_a_billion_candidates_are_refused_at_the_step(editor):
    editor.click("More options", 1)
    editor.type("Only in steps of", "2e-7")
    assert "the limit is 100,000" in editor.field("Only in steps of").accessibleDescription()


def test_an_optimum_on_a_limit_is_told(editor):
    editor.type("Longest", "20")
    assert "longest interval allowed" in editor.sees()


def test_tab_walks_the_form_in_reading_order_after_a_rebuild(editor):
    editor.pick("Warning time: pattern", "Weibull")
    names = []
    for _ in range(6):
        editor.press(Key.Key_Tab)
        names.append(QApplication.focusWidget().accessibleName())
    scale = ["Scale", "Scale: unit", "Add a range: Scale"]
    assert names == ["Shape", "Add a range: Shape", *scale, "Cost of a repair"]


def test_every_control_on_every_page_has_a_name(user):
    user.click("Inspecting a machine")
    for person in ("Someone new", "Multilinear"):
        user.pick("Decision maker", person)
        for step in list(Step)[:-1]:
            user.click(step)
            fields = visible(user.window, QLineEdit) + visible(user.window, QComboBox)
            assert all(each.accessibleName() for each in fields)
            assert all(each.text() or each.accessibleName() for each in visible(user.window, QAbstractButton))
