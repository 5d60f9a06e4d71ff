from PIL import Image
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QCheckBox, QLabel

from maut_app.gui.widgets.report_preview import ReportPreview
from tests.support.user import Ctrl, Key, visible


def open_report(user):
    user.click("Inspecting a machine")
    user.click("Report")
    return user.control("Preview of the report", ReportPreview)


def sheets(preview):
    return [each for each in visible(preview, QLabel) if each.accessibleName().startswith("Page ")]


def test_the_options_reach_the_study_the_preview_and_the_files(user, tmp_path):
    preview = open_report(user)
    pages = len(sheets(preview))
    user.type("Organisation", "=1+1")
    user.control("Your remarks").setFocus()
    QTest.keyClicks(user.control("Your remarks"), "Agreed.")
    user.press(Key.Key_Z, Ctrl)
    assert user.control("Your remarks").toPlainText() == ""
    next(each for each in visible(user.window, QCheckBox) if each.text() == "Preferences").setFocus()
    user.press(Key.Key_Space)
    assert len(sheets(preview)) < pages
    assert user.document.study.report.plain() == {"organisation": "=1+1", "left_out": ["preferences"]}

    (logo := tmp_path / "logo.png").write_text("no picture")
    user.will(logo, "OK").click("Add a logo…")
    assert "Save the logo as PNG" in user.dialogs[-1]
    Image.new("RGB", (60, 20), "teal").save(logo)
    user.will(logo).click("Add a logo…")
    assert user.document.study.report.logo

    for name, suffix in (("Word…", "docx"), ("Excel…", "xlsx")):
        user.will(tmp_path / "report").click(name)
        assert (tmp_path / f"report.{suffix}").read_bytes().startswith(b"PK")
        assert f"report.{suffix}" in user.sees()


def test_pages_fit_a_narrow_window_and_are_decoded_only_in_view(user):
    preview = open_report(user)
    user.window.resize(1000, 700)
    user.settle()
    first, *_, last = sheets(preview)
    assert first.pixmap().width() <= first.width() == preview.viewport().width() < 600
    assert last.pixmap().isNull()
    preview.verticalScrollBar().setValue(preview.verticalScrollBar().maximum())
    assert first.pixmap().isNull()
    assert not last.pixmap().isNull()


def test_only_the_sections_that_this_study_has_are_on_offer(user):
    for text in ("Fan bearings", "Report"):
        user.click(text)
    offered = {box.text() for box in visible(user.window, QCheckBox)}
    assert "The ranking" in offered and "The feeder" not in offered
