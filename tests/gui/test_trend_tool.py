import docx
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCheckBox, QLabel, QTabBar

from maut_app.evidence.parsing.dates import read_dates
from maut_app.gui.import_dialog import ImportDialog
from maut_app.gui.tools.trend import TrendWindow
from maut_app.gui.widgets.table_view import TableView
from tests.support.failures import shared
from tests.support.user import press_button, visible


@pytest.fixture
def analyst(user):
    user.click("Failure trend")
    return user


def accept(dialog):
    dialog.runner.finish()
    press_button(dialog, "Import")


def paste(user, text):
    QApplication.clipboard().setText(text)
    user.will(accept).click("Paste from a spreadsheet")


def view(user, text):
    tabs = user.window.findChild(TrendWindow).views.tabs
    number = [tabs.tabText(each) for each in range(tabs.count())].index(text)
    QTest.mouseClick(tabs, Qt.MouseButton.LeftButton, pos=tabs.tabRect(number).center())
    user.settle()


def test_from_the_example_to_a_report(analyst, tmp_path):
    analyst.click("Try an example")
    assert "of 3 units" in analyst.sees()
    analyst.pick("Asset", "P-102")
    assert "Failures are becoming more frequent" in analyst.sees()
    assert "The rate rose near" in analyst.sees()
    view(analyst, "Tests and fits")
    analyst.type("Cost of a repair", "900")
    analyst.type("Cost of replacing", "30000")
    assert "Replacing at an age of" in analyst.sees()
    analyst.will(tmp_path / "trend.docx").click("Export the report…")
    text = "\n".join(each.text for each in docx.Document(tmp_path / "trend.docx").paragraphs)
    assert "Replacing at an age of" in text


def test_the_checks_of_a_steady_record_show_only_on_request(analyst):
    analyst.click("Try an example")
    analyst.pick("Asset", "P-101")
    view(analyst, "Ageing checks")
    assert not analyst.charts()
    analyst.click("Show the checks anyway")
    assert analyst.charts()
    assert "name an onset for any record" in analyst.sees()


def test_it_asks_about_day_and_month_and_refuses_an_early_end(analyst):
    paste(analyst, "Date\tNote\n01/02/2024\ta\n01/03/2024\tb\n01/05/2024\tc\n")
    assert "may be 1 Feb 2024 or 2 Jan 2024" in analyst.sees()
    analyst.pick("Order of the dates", "Day first")
    assert "from 1 Feb 2024 to 1 May 2024" in analyst.sees()
    analyst.type("Observed until", "2024-04-01")
    assert "comes after the end of observation" in analyst.sees()
    assert not analyst.charts()
    analyst.type("Observed until", "01/06/2024")
    assert "to 1 Jun 2024" in analyst.sees()


def test_another_column_and_the_lives_of_a_lot(analyst):
    paste(analyst, "hours\tlife\n" + "".join(f"{10 * n}\t{(7 * n) % 23 + 1}\n" for n in range(1, 21)))
    analyst.pick("When it failed", "life")
    assert "20 failures" not in analyst.sees()
    assert "checks of Daltro (2017) name an onset" in analyst.sees()
    analyst.pick("When it failed", "hours")
    view(analyst, "Verdict")
    assert "20 failures, from 0 to 200 hours" in analyst.sees()


def test_the_pump_lists_the_rows_that_it_left_out(analyst):
    analyst.will(shared("field", "cmms", "W1-2_pump_mwos.csv"), accept).click("Open a table")
    assert "16 failures, from 11 Oct 2012 to 19 Oct 2020" in analyst.sees()
    view(analyst, "Rows left out")
    assert analyst.control("Every row that was left out", TableView).table.length == 11
    planned = next(box for box in visible(analyst.window, QCheckBox) if box.text() == "Preventative (9)")
    QTest.mouseClick(planned, Qt.MouseButton.LeftButton, pos=QPoint(6, planned.height() // 2))
    analyst.settle()
    assert "25 failures counted, 2 left out" in analyst.sees()


def test_the_import_lists_the_lines_that_it_skips(analyst):
    def look(dialog):
        dialog.runner.finish()
        tabs = dialog.findChild(QTabBar)
        assert tabs.tabText(1) == "Rows left out (3)"
        QTest.mouseClick(tabs, Qt.MouseButton.LeftButton, pos=tabs.tabRect(1).center())
        assert [[cell.text for cell in row] for row in dialog.findChild(TableView).table.rows()] == [
            ["1", "Above the headings", "Pump log"],
            ["4", "Empty", ""],
            ["5", "Repeats the headings", "hours type"],
        ]
        accept(dialog)

    QApplication.clipboard().setText(
        "Pump log\nhours\ttype\n3\tPreventive\n\nhours\ttype\n5\tRepair\n5\tRepair\n"
    )
    analyst.will(look).click("Paste from a spreadsheet")
    view(analyst, "Rows left out")
    rows = analyst.control("Every row that was left out", TableView).table.rows()
    assert [row[1].text for row in rows] == ["At the same time as row 6", "type is Preventive"]


def test_the_import_tells_of_a_doubt_that_it_has_no_control_for(user):
    dialog = ImportDialog(user.window, "date\n01/02/2024\n", "", lambda records: read_dates(records, 0))
    dialog.runner.finish()
    assert any("may be 1 Feb 2024" in each.text() for each in dialog.findChildren(QLabel))
    dialog.reject()


def test_the_present_rate_starts_a_study_with_its_bounds_and_its_source(analyst):
    analyst.click("Try an example")
    analyst.pick("Asset", "P-102")
    rate, _ = analyst.window.findChild(TrendWindow).analysis.diagnosis.offer
    analyst.click("Start a study with it")
    study = analyst.document.study
    (source,) = study.sources
    per_day = [each * 24 / study.units.hours for each in source.estimate["triangular"]]
    assert per_day == pytest.approx([rate.low, rate.value, rate.high], rel=1e-3)
    assert "P-102" in source.data
