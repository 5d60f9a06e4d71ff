import zipfile

import numpy as np
import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCheckBox, QPushButton
from scipy import stats

import maut_app
from maut_app.core.resources import resource
from maut_app.evidence.inspections import fit_inspections
from maut_app.gui.tools.tool import ToolWindow
from maut_app.narrative.sources import SOURCES_TITLE
from maut_app.report.building import build_report
from tests.support.lives import UNCLEAR_DATES, frozen, simulate_log, with_dates
from tests.support.user import Ctrl, Key, visible


def accept(dialog):
    dialog.runner.finish()
    dialog.accept()


def choose_from_menu(user, link, item, number):
    def click_item():
        menu = QApplication.activePopupWidget()
        (action,) = (each for each in menu.actions() if each.text() == item)
        QTest.mouseClick(menu, Qt.MouseButton.LeftButton, pos=menu.actionGeometry(action).center())

    QTimer.singleShot(0, click_item)
    user.click(link, number)


def switch_to(user, tab):
    tabs = user.window.findChild(ToolWindow).tabs
    QTest.mouseClick(tabs, Qt.MouseButton.LeftButton, pos=tabs.tabRect(tab).center())
    user.settle()


def use_and_undo(user, data):
    """Gives the model with the estimate, after checking the form, the report and Undo."""
    before = user.document.study
    user.click("Use in the study")
    model = user.document.study.model
    assert f"Source: {data}" in user.sees()
    blocks = [block for section in build_report(user.document.solution).sections for block in section.blocks]
    (listing,) = (block for block in blocks if getattr(block, "title", "") == SOURCES_TITLE)
    assert listing.table.row(0)[1].text.startswith(data)
    user.press(Key.Key_Z, Ctrl)
    assert user.document.study is before
    assert "Source:" not in user.sees()
    return model


def is_enabled(user, text):
    return next(each for each in visible(user.window, QPushButton) if each.text() == text).isEnabled()


def test_from_a_failure_record_to_a_study_without_opening_one(user, tmp_path):
    user.click("Lifetimes")
    user.click("Try an example")
    assert "These parts wear out" in user.sees()
    user.will(tmp_path / "lives.docx").click("Export the report…")
    with zipfile.ZipFile(tmp_path / "lives.docx") as report:
        assert b"61 failures and 24 suspensions" in report.read("word/document.xml")
    user.click("Start a study with it")
    model = user.document.study.model
    assert model.lifetime.shape.points == pytest.approx((2.115, 2.605, 3.141), rel=5e-4)
    assert model.intervals.min < model.cost_optimum() < model.intervals.max
    assert "Source: simulated-bearing-lives.csv" in user.sees()
    user.type("Shape", "3")
    assert "Source:" not in user.sees()


def test_a_table_with_its_own_words_and_no_unit(user, tmp_path):
    rows = "".join(f"{age},{'Seal' if age % 3 else 'Shaft'}\n" for age in range(20, 40))
    (path := tmp_path / "seals.csv").write_text(f"time,status\n{rows}")
    user.click("Replacing a worn part")
    user.click("Problem")
    user.click("Estimate from data: Life of the part")
    user.will(path, accept).click("Open a table")
    assert '"Seal" says neither failed nor still running' in user.sees()
    user.pick("A failure is", "Seal")
    assert "13 failures and 7 suspensions" in user.sees()
    assert not is_enabled(user, "Use in the study")
    user.pick("Times are in", "Weeks")
    user.pick("Pattern", "Exponential", number=-1)
    low, likely, high = use_and_undo(user, "seals.csv: 20 parts").lifetime.mean.points
    assert likely == pytest.approx(590 / 13 * 168, rel=2e-4)
    # Close to the exact bounds of 13 failures at a constant rate.
    assert (high, low) == pytest.approx(2 * 590 * 168 / stats.chi2.ppf([0.025, 0.975], 26), rel=0.03)
    assert not visible(user.window, ToolWindow)


def test_a_filter_on_a_heading_with_an_equals_sign(user):
    user.click("Lifetimes")
    QApplication.clipboard().setText("Idade (dias)\tLinha (N=norte)\n30\tN\n45\tn\n70\tS\n90\tN\n")
    user.will(accept).click("Paste from a spreadsheet")
    user.pick("Filter by", "Linha")
    assert "3 parts, with 3 failures" in user.sees()


@pytest.fixture
def at_pumps(user):
    user.click("Cooling-water pumps")
    user.click("Problem")
    return user


def test_pasted_answers_and_todays_share(at_pumps):
    user = at_pumps
    user.click("Estimate from data: Warning time", 1)
    switch_to(user, 1)
    QApplication.clipboard().setText("HLA (days)\tHML\n3\t9\n8\t20\n5\t1\n2\t30\n")
    user.will(accept).click("Paste from a spreadsheet")
    assert "No answer comes from a failure" in user.sees()
    switch_to(user, 2)
    user.type("Today's interval", "16", number=-1)
    user.type("Defects that end as failures", "131")
    assert "Must be between" in user.sees()
    assert not is_enabled(user, "Use in the study")
    user.type("Defects that end as failures", "31.16612")
    assert "about 20 days" in user.sees()
    user.click("Use in the study")
    study = user.document.study
    assert study.model.defects[1].delay_time.mean * study.units.hours == pytest.approx(480)


def test_a_rate_from_a_log_of_dates_in_a_plant_that_idles(at_pumps, tmp_path):
    user, log = at_pumps, simulate_log(np.random.default_rng(5), frozen("exponential", 20), 60, rounded_to=1)
    (unclear := tmp_path / "unclear.csv").write_text(UNCLEAR_DATES)
    (path := tmp_path / "log.csv").write_text(with_dates(log), "utf-8")
    user.type("Operating hours a year", "4380")
    choose_from_menu(user, "Estimate from data: New defects", "Warning times…", 1)
    user.will(unclear, accept).click("Open a table")
    assert "Choose the order of the dates" in user.sees()
    user.pick("Order of dates", "Month first")
    assert "with the month first" in user.sees()
    user.will(path, accept).click("Open a table…")
    assert "with the day first" in user.sees()
    assert visible(user.window.findChild(ToolWindow), QCheckBox)[0].isChecked()
    operating_day = 12 / user.document.study.units.hours
    defect, fit = use_and_undo(user, "log.csv: 60 inspections").defects[1], fit_inspections(log)
    for taken, found in (
        (defect.rate, fit.rate.times(1 / operating_day)),
        (defect.delay_time.mean, fit.estimated.mean.times(operating_day)),
        (defect.detection_probability, fit.detection),
    ):
        assert taken.points == pytest.approx((found.low, found.value, found.high), rel=1e-3)


def test_a_rate_from_a_failure_trend(at_pumps):
    user, untouched = at_pumps, at_pumps.document.study.model.defects[0]
    choose_from_menu(user, "Estimate from data: New defects", "Failure trend…", 1)
    user.click("Try an example")
    rate, _ = user.window.findChild(ToolWindow).analysis.diagnosis.offer
    per_day = user.document.study.units.hours / 24
    first, second = use_and_undo(user, "simulated-pumps.csv").defects
    assert first is untouched
    assert second.rate.points == pytest.approx(
        np.array([rate.low, rate.value, rate.high]) * per_day, rel=1e-3
    )


def test_a_warning_time_from_answers_and_from_a_share(at_pumps):
    user = at_pumps
    user.click("Estimate from data: Warning time")
    switch_to(user, 1)
    user.click("Try an example")
    low, likely, high = use_and_undo(user, "simulated-answers.csv").defects[0].delay_time.scale.points
    assert low < likely < high
    user.click("Estimate from data: Chance of finding it")
    switch_to(user, 2)
    user.type("Today's interval", "16", number=-1)
    user.type("Defects that end as failures", "25")
    user.type("Out of how many defects", "24")
    days = user.document.study.units.hours / 24
    means = np.array(use_and_undo(user, "25% of 24 defects").defects[0].delay_time.mean.points) * days
    shares = 1 + means / 16 * np.expm1(-16 / means)
    assert shares == pytest.approx(
        [stats.beta.ppf(0.975, 6.5, 18.5), 0.25, stats.beta.ppf(0.025, 6.5, 18.5)], rel=1e-3
    )


def test_a_time_to_the_first_failure(user):
    user.click("Servicing a machine")
    user.click("Problem")
    user.click("Estimate from data: Time to the first failure")
    user.click("Try an example")
    hours = user.document.study.units.hours
    taken = use_and_undo(user, "simulated-bearing-lives.csv").maintainable.time_to_failure
    expected = maut_app.load(resource("examples", "fan-bearings.json")).model.lifetime
    assert np.array(taken.scale.points) * hours == pytest.approx(expected.scale.points)
    assert float(taken.shape) == float(expected.shape)
