import pytest
import xlsxwriter
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox, QLabel

import maut_app
from maut_app.core.resources import resource
from maut_app.study.table_draft import GOAL_ROW, NAME_ROW, TOP
from tests.support.user import Ctrl, Key, press_button, visible


@pytest.fixture
def typist(user, tmp_path):
    maut_app.save(maut_app.load(resource("examples", "ageing-compressor.json")), tmp_path / "study.json")
    user.open(tmp_path / "study.json")
    user.click("Problem")
    return user


def click_cell(user, row, column):
    grid = user.control("Table of alternatives")
    place = grid.visualRect(grid.model().index(row, column)).center()
    QTest.mouseClick(grid.viewport(), Qt.MouseButton.LeftButton, pos=place)
    user.settle()


def keys(user, text):
    for letter in text:
        QTest.keyClick(
            QApplication.focusWidget(), {"\t": Key.Key_Tab, "\n": Key.Key_Return}.get(letter, letter)
        )
        QApplication.processEvents()
    user.settle()


def rows(user):
    return {each.name: list(each.consequences.values()) for each in user.document.study.model.alternatives}


def words(dialog):
    dialog.runner.finish()
    return "\n".join(each.text() for each in visible(dialog, QLabel))


def choose(dialog, name, text):
    (choice,) = (each for each in visible(dialog, QComboBox) if each.accessibleName() == name)
    QTest.keyClicks(choice, text)


def test_rows_are_typed_as_in_a_spreadsheet(typist):
    typist.click("Add row")
    keys(typist, "Lease\t40000\t30\t12\t500\nShare\t1\t2\t3\t4\n")
    assert list(rows(typist).items())[-2:] == [("Lease", [40000, 30, 12, 500]), ("Share", [1, 2, 3, 4])]
    click_cell(typist, TOP, 0)
    typist.click("Remove row")
    assert "Repair on failure" not in rows(typist)
    typist.press(Key.Key_Z, Ctrl)
    assert typist.control("Table of alternatives").model().index(TOP, 1).data() == "21,000"


def test_a_wrong_cell_is_named_and_stays_out_of_the_study(typist):
    before = typist.document.study
    click_cell(typist, TOP + 1, 2)
    keys(typist, "lots\n")
    assert 'Row 2, “Downtime”: "lots" is not a number' in typist.sees()
    typist.click("Next: Trade-off")
    assert (typist.step, typist.document.study) == ("Problem", before)
    typist.press(Key.Key_Z, Ctrl)
    assert "not a number" not in typist.sees()


def test_save_takes_the_cell_that_is_being_typed(typist, tmp_path):
    click_cell(typist, TOP, 1)
    keys(typist, "22000")
    typist.press(Key.Key_S, Ctrl)
    assert maut_app.load(tmp_path / "study.json").model.alternatives[0].consequences["Cost"] == 22000


def test_preferences_follow_a_rename_and_are_set_aside_by_a_new_column(typist):
    for step in ("Trade-off", "Ranking", "Problem"):
        typist.click(step)
    click_cell(typist, NAME_ROW, 1)
    keys(typist, "Outlay\n")
    for step in ("Trade-off", "Ranking", "Problem"):
        typist.click(step)
    assert typist.document.study.decision_makers[0].stated.scaling_constants["Outlay"] == 0.45
    typist.click("Add column")
    keys(typist, "Noise\n")
    click_cell(typist, TOP, 5)
    QApplication.clipboard().setText("80\n78,5\n75\n79\n68\n60\n")
    typist.press(Key.Key_V, Ctrl)
    assert "Choose whether less or more" in typist.sees()
    click_cell(typist, GOAL_ROW, 5)
    popup = typist.control("Goal").view()
    QTest.keyClick(popup, Key.Key_Home)
    QTest.keyClick(popup, Key.Key_Return)
    typist.settle()
    assert rows(typist)["Overhaul in house"][-1] == 78.5
    assert "must be given again" in typist.sees()


def test_a_copied_table_pastes_back_unchanged(typist):
    before = typist.document.study
    click_cell(typist, 0, 0)
    typist.press(Key.Key_A, Ctrl)
    typist.press(Key.Key_C, Ctrl)

    def accept(dialog):
        assert "6 alternatives on 4 attributes." in words(dialog)
        press_button(dialog, "Import")

    typist.will(accept).press(Key.Key_V, Ctrl)
    assert typist.document.study is before
    assert not typist.document.faulty_drafts


def test_an_import_asks_for_the_sheet_and_the_decimal_mark(typist, tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "offers.xlsx") as book:
        book.add_worksheet("Cover").write_column("A1", ["Offers", "2025"])
        sheet = book.add_worksheet("Pumps")
        for number, row in enumerate(
            [["Offers"], ["Name", "Cost", "Life"], ["X", "1,200", 4], ["Y", "2,500", 9]]
        ):
            sheet.write_row(number, 0, row)

    def answer(dialog):
        assert "several sheets" in words(dialog)
        choose(dialog, "Sheet", "Pumps")
        assert "may have decimals, or mean 1200" in words(dialog)
        choose(dialog, "Decimal mark", "Point")
        assert "Left out above the headings: row 1" in words(dialog)
        press_button(dialog, "Import")

    typist.will(path, answer).click("Import…")
    assert rows(typist) == {"X": [1200, 4], "Y": [2500, 9]}
    assert typist.document.study.earlier


def test_a_range_is_typed_copied_and_tried(typist):
    def written(row):
        return typist.document.study.model.plain()["alternatives"][row]["consequences"]["Cost"]

    assert "Give it a range, such as 80 (60 to 120)" in typist.sees()
    click_cell(typist, TOP + 4, 1)
    keys(typist, "46000 (50000 to 60000)\n")
    assert "out of order" in typist.sees()
    click_cell(typist, TOP + 4, 1)
    keys(typist, "46000 (40000-60000)\n")
    assert written(4) == {"triangular": [40000, 46000, 60000]}
    click_cell(typist, TOP + 4, 1)
    typist.press(Key.Key_C, Ctrl)
    click_cell(typist, TOP + 5, 1)
    typist.press(Key.Key_V, Ctrl)
    assert written(5) == written(4)
    typist.press(Key.Key_Z, Ctrl)
    assert written(5) == 58000
    typist.click("Robustness")
    assert "Over 10,000 cases" in typist.sees()
    assert "1 hour of downtime is worth 187 EUR." in typist.sees()
    typist.tab("Ranges")
    typist.type("Buy a new unit: Cost: high", "70000")
    typist.click("Problem")
    assert typist.control("Table of alternatives").cells.text(TOP + 4, 1) == "46,000 (40,000 to 70,000)"


def test_rough_ranges_are_refused_for_a_long_table(user, tmp_path):
    study = maut_app.load(resource("examples", "ageing-compressor.json"))
    own = study.model.plain()["alternatives"]
    many = [own[number % 6] | {"name": f"Option {number}"} for number in range(2001)]
    maut_app.save(study.edit(model=study.model.edit(alternatives=many)), tmp_path / "long.json")
    user.open(tmp_path / "long.json")
    user.click("Robustness")
    user.will("OK").click("Try ±20% on every input")
    assert "more than 2,000 figures" in user.dialogs[-1]
    assert not user.document.study.model.alternatives.ranges
