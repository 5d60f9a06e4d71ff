import csv

import docx
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCheckBox

from maut_app.core.resources import resource
from maut_app.gui.tools.fleet import FleetWindow
from maut_app.gui.widgets.table_view import TableView
from tests.support.user import press_button, visible

STUDY = resource("examples", "ferreira-2008.json")
REGISTER = """\
asset,rate,delay_mean,inspection_cost,repair_cost,failure_cost,inspection_downtime,failure_downtime
Press,0.1,20,20,20,100,0.35,0.5
Lathe,0.1,,20,20,100,0.35,0.5
"""


def accept(dialog):
    dialog.runner.finish()
    press_button(dialog, "Import")


def paste(user):
    QApplication.clipboard().setText(REGISTER)
    user.will(accept).click("Paste from a spreadsheet")


def tables(user):
    views = visible(user.window.findChild(FleetWindow), TableView)
    return {view.accessibleName(): view.table.rows() for view in views}


def test_from_the_example_to_rounded_intervals_and_a_report(user, tmp_path):
    user.click("How often should we inspect each asset?")
    user.click("Try an example")
    assert "The new intervals save" in user.sees()
    savings = [row[3].value for row in tables(user)["Assets, the biggest savings first"]]
    assert savings == sorted(savings, reverse=True)
    (rounding,) = visible(user.window.findChild(FleetWindow), QCheckBox)
    QTest.keyClick(rounding, Qt.Key.Key_Space)
    user.type("Standard intervals", "0")
    assert "Must be more than zero" in user.sees()
    user.type("Standard intervals", "1; 4", "weeks")
    assert "Lost by rounding" in user.sees()
    user.will(tmp_path / "plan.csv").click("Save the intervals…")
    with (tmp_path / "plan.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    assert {row["interval"] for row in rows} == {"7.0", "28.0", ""}
    assert len(rows) == len(savings)
    user.will(tmp_path / "plan.docx").click("Export the report…")
    assert "every week and every 4 weeks" in " ".join(
        docx.Document(tmp_path / "plan.docx").element.itertext()
    )


def test_nothing_is_worked_out_until_the_unit_and_the_price_are_given(user, tmp_path):
    user.click("How often should we inspect each asset?")
    user.click("Try an example")
    (tmp_path / "mine.csv").write_text(REGISTER)
    user.will(tmp_path / "mine.csv", accept).click("Open a table…")
    assert "Choose the unit" in user.sees()
    user.pick("Times are in", "Hours")
    assert "Type what downtime is worth" in user.sees()
    user.type("What downtime is worth", "2400", "per day")
    assert "priced at 100 an hour" in user.sees()
    assert tables(user)["Rows to mend"][0][2].text.startswith("delay_mean: Is empty")
    user.will(STUDY).pick("Price of downtime", "Implied by a study in a file…")
    assert tables(user)["Assets, the dearest first"][0][1].text == "every 16.3 hours"
    user.pick("Decision maker", "Profile 2")
    assert "factor of 2" in user.sees()


@pytest.mark.parametrize(
    ("study", "told"), [(STUDY, "preferences of Profile 1"), (resource("starters", "table.json"), "no price")]
)
def test_the_price_of_the_open_study(user, study, told):
    user.open(study)
    FleetWindow(user.window.files).show()
    paste(user)
    user.pick("Times are in", "Hours")
    user.pick("Price of downtime", "Implied by the open study")
    assert told in user.sees()


def test_a_row_with_too_many_cells_gets_a_note_and_does_not_stop_the_rest(user):
    user.click("How often should we inspect each asset?")
    QApplication.clipboard().setText(REGISTER + "Drill, big,0.1,20,20,20,100,0.35,0.5\n")
    user.will(accept).click("Paste from a spreadsheet")
    user.pick("Times are in", "Hours")
    user.type("What downtime is worth", "100")
    cells = [cell.text for rows in tables(user).values() for row in rows for cell in row]
    assert "Press" in cells
    assert any("cells" in text for text in cells), cells
