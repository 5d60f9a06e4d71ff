import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtTest import QTest

from maut_app.evidence.gears.library_file import load_library
from maut_app.evidence.gears.simulation import CONDITIONS, simulate
from maut_app.gui.tools.gears.window import GearWindow
from tests.support.user import Key


@pytest.fixture
def technician(user):
    main = user.window
    user.click("Gear diagnosis")
    user.window = main.findChild(GearWindow)
    yield user
    user.window = main


def tab(user, number):
    tabs = user.window.tabs
    QTest.mouseClick(tabs, Qt.MouseButton.LeftButton, pos=tabs.tabRect(number).center())


def drop(user, *paths):
    content = QMimeData()
    content.setUrls([QUrl.fromLocalFile(path) for path in paths])
    held = (Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    user.window.dropEvent(QDropEvent(QPointF(9, 9), Qt.DropAction.CopyAction, content, *held))
    user.settle()


def save(path, condition, seed):
    path.parent.mkdir(parents=True, exist_ok=True)
    np.save(path, simulate(CONDITIONS[condition], seed, seconds=0.6))
    return path


def test_from_the_example_to_a_report_and_into_the_study(technician, tmp_path):
    technician.click("Try an example")
    assert "Simulated gearbox" in technician.sees()
    assert "Matches “Broken tooth”" in technician.sees()
    assert len(technician.charts()) == 5
    technician.control("Records").setFocus()
    for _ in range(3):
        QTest.keyClick(technician.control("Records"), Key.Key_Down)
    assert "Matches no reference" in technician.sees()
    technician.will(tmp_path / "gears.pdf").click("Export the report…")
    assert (tmp_path / "gears.pdf").read_bytes().startswith(b"%PDF")

    tool, technician.window = technician.window, technician.window.parent()
    technician.click("Inspecting a machine")
    document, technician.window = technician.document, tool
    technician.settle()
    tab(technician, 2)
    technician.pick("Healthy condition", "Worn teeth")
    assert "12 of 12" in technician.sees()
    model = document.study.model
    halved = [model.defects[0].edit(detection_probability=0.5)]
    document.edit(document.study.edit(model=model.edit(defects=halved)), "Halve")
    technician.click("Use 100% for “All defects”")
    assert document.study.model.defects[0].detection_probability == 1
    assert "gear reference library" in document.study.sources[0].data
    assert "as low as 74%" in technician.sees()


def test_dropped_files_wait_for_the_missing_settings_and_nothing_is_lost(technician, tmp_path):
    for seed, condition in enumerate(("Healthy", "Worn teeth")):
        save(tmp_path / "known" / condition / "1.npy", condition, seed)
    (tmp_path / "notes.txt").write_text("No numbers here.")
    drop(technician, save(tmp_path / "today.npy", "Worn teeth", 5), tmp_path / "notes.txt")
    assert "Waiting for references: 2 records" in technician.sees()
    drop(technician, tmp_path / "known")
    assert "does not say its sample rate" in technician.field("Sample rate (Hz)").accessibleDescription()
    technician.type("Sample rate (Hz)", "20480")
    technician.click("Apply")
    assert "Column 3 looks like a tachometer" in technician.sees()
    technician.type("Tachometer column", "3")
    assert "how many pulses" in technician.sees()
    technician.type("Pulses a revolution", "4")
    technician.click("Apply")
    assert "Matches “Worn teeth”" in technician.sees()
    assert "2 records: 1 named, 1 not diagnosed" in technician.sees()

    tab(technician, 1)
    drop(technician, broken := save(tmp_path / "b.npy", "Broken tooth", 6))
    assert "First type the condition" in technician.sees()
    technician.type("Condition", "Broken")
    drop(technician, broken)
    technician.control("References").selectRow(0)
    technician.click("Remove selected")
    technician.will("Cancel").window.close()
    assert technician.window.isVisible()
    technician.will(tmp_path / "box.gears").click("Save library…")
    assert load_library(tmp_path / "box.gears").conditions == ("Worn teeth", "Broken")
