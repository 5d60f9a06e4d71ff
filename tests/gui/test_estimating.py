import zipfile

import pytest
from PySide6.QtWidgets import QApplication, QPushButton

from maut_app.gui.tools.tool import ToolWindow
from tests.support.user import Ctrl, Key, visible


def is_enabled(user, text):
    return next(each for each in visible(user.window, QPushButton) if each.text() == text).isEnabled()


def test_from_a_failure_record_to_a_study_without_opening_one(user, tmp_path):
    user.click("Lifetimes")
    user.click("Try a simulated sample")
    assert "These parts wear out" in user.sees()
    user.will(tmp_path / "lives.docx").click("Export report…")
    with zipfile.ZipFile(tmp_path / "lives.docx") as report:
        assert b"61 failures and 24 suspensions" in report.read("word/document.xml")
    user.click("Start a study with it")
    model = user.document.study.model
    assert model.lifetime.shape.points == (2.115, 2.605, 3.141)
    assert model.intervals.min < model.cost_optimum() < model.intervals.max
    assert "Source: simulated-bearing-lives.csv" in user.sees()
    user.type("Shape", "3")
    assert "Source:" not in user.sees()


def test_a_table_with_its_own_words_and_no_unit(user, tmp_path):
    rows = "".join(f"{age},{'Seal' if age % 3 else 'Shaft'}\n" for age in range(20, 40))
    (path := tmp_path / "seals.csv").write_text(f"time,status\n{rows}")
    user.click("Figueiredo (2009)")
    user.click("Problem")
    before = user.document.study
    user.click("Estimate from data: Life of the part")
    user.will(path, lambda dialog: (dialog.runner.finish(), dialog.accept())).click("Open a table…")
    assert '"Seal" says neither failed nor still running' in user.sees()
    user.pick("A failure is", "Seal")
    assert "13 failures and 7 suspensions" in user.sees()
    assert not is_enabled(user, "Use in the study")
    user.pick("Times are in", "Weeks")
    user.pick("Pattern", "Exponential", number=-1)
    user.click("Use in the study")
    assert float(user.document.study.model.lifetime.mean) == pytest.approx(590 / 13 * 168, rel=2e-4)
    assert not visible(user.window, ToolWindow)
    user.press(Key.Key_Z, Ctrl)
    assert user.document.study is before


@pytest.fixture
def at_second_defect(user):
    user.click("Cooling-water pumps")
    user.click("Problem")
    user.click("Estimate from data: Warning time", 1)
    return user


def test_a_log_fills_the_defect_whose_link_was_pressed(at_second_defect):
    user = at_second_defect
    untouched = user.document.study.model.defects[0]
    user.click("Try a simulated sample")
    user.click("Use in the study")
    first, second = user.document.study.model.defects
    assert first is untouched
    assert second.detection_probability.points[1:] == (0.9356, 1)
    assert second.rate * 24 / user.document.study.units.hours == pytest.approx(0.116)


def test_pasted_answers_and_todays_share(at_second_defect):
    user = at_second_defect
    tabs = user.window.findChild(ToolWindow).tabs
    tabs.setCurrentIndex(1)
    QApplication.clipboard().setText("HLA (days)\tHML\n3\t9\n8\t20\n5\t1\n2\t30\n")
    user.will(lambda dialog: (dialog.runner.finish(), dialog.accept())).click("Paste")
    assert "No answer comes from a failure" in user.sees()
    tabs.setCurrentIndex(2)
    user.type("Today's interval", "16", number=-1)
    user.type("Defects that end as failures", "131")
    assert "Must be between" in user.sees()
    assert not is_enabled(user, "Use in the study")
    user.type("Defects that end as failures", "31.16612")
    assert "about 20 days" in user.sees()
    user.click("Use in the study")
    study = user.document.study
    assert study.model.defects[1].delay_time.mean * study.units.hours == pytest.approx(480)
