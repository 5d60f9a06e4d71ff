import errno
import os
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import maut_app
from maut_app.core.progress import checkpoint
from maut_app.gui import document as document_module
from maut_app.gui import study_files
from maut_app.gui.faults import FaultReporter
from maut_app.gui.settings import home, recent_files
from tests.support.user import Ctrl, Key, choose_file, press_button

ANSWERING = """
import sys
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from maut_app.gui.window import MainWindow
from tests.support.user import Key, User

application = QApplication([])
window = MainWindow()
window.show()
user = User(window)
user.settle()
for text in ("Inspecting a machine", "Utilities", "Start the interview"):
    user.click(text)
for key in (Key.Key_Right, Key.Key_Left, Key.Key_Right, Key.Key_Left):
    user.press(key)
print("answered", flush=True)
application.exec()
"""


@pytest.fixture
def edited(user, saved):
    user.open(saved)
    user.type("Cost of a failure", "150")
    return user


def failure_cost(path):
    return maut_app.load(path).model.defects[0].failure_cost


def failing_once(monkeypatch, code):
    """The next write from the window's own thread fails as the disk would, after the data is handed over."""
    real, left = os.fsync, [1]

    def fsync(descriptor):
        if left and threading.current_thread() is threading.main_thread():
            left.pop()
            raise OSError(code, os.strerror(code))
        real(descriptor)

    monkeypatch.setattr(os, "fsync", fsync)


def test_after_a_real_kill_the_next_start_offers_the_answers_back(user):
    root = Path(__file__).parents[2]
    with subprocess.Popen(
        [sys.executable, "-c", ANSWERING], cwd=root, stdout=subprocess.PIPE, text=True
    ) as child:
        try:
            assert child.stdout.readline() == "answered\n"
            user.window.files.start_up(None)  # Work that a living window owns is not offered.
            user.settle()
        finally:
            child.kill()

    user.will("Decide next time").window.files.start_up(None)
    user.will("Recover it").window.files.start_up(None)
    user.settle()
    log = user.document.study.person("Maintenance manager").interview.log
    assert [entry.answer for entry in log] == ["right", "left", "right", "left"]
    assert user.question()
    assert user.window.isWindowModified()

    user.will("Don't save").press(Key.Key_W, Ctrl)
    assert not list((home() / "recovery").iterdir())


def test_saving_clears_the_recovery_copy(edited, saved):
    assert failure_cost(next((home() / "recovery").glob("*.json"))) == 150
    edited.press(Key.Key_S, Ctrl)
    assert failure_cost(saved) == 150
    assert not list((home() / "recovery").iterdir())


@pytest.mark.parametrize(
    ("choice", "closes", "cost"), [("Save", True, 150), ("Don't save", True, 100), ("Cancel", False, 100)]
)
def test_closing_with_unsaved_work_asks(edited, saved, choice, closes, cost):
    edited.will(choice).press(Key.Key_Q, Ctrl)
    assert edited.window.isVisible() != closes
    assert failure_cost(saved) == cost


@pytest.mark.parametrize(("code", "cause"), [(errno.ENOSPC, "disk is full"), (errno.EROFS, "read-only")])
def test_a_failed_save_keeps_the_old_file_and_offers_another_place(edited, saved, monkeypatch, code, cause):
    failing_once(monkeypatch, code)
    edited.will("Save somewhere else…", saved.with_name("other.json")).press(Key.Key_S, Ctrl)
    assert cause in edited.dialogs[-1]
    assert (failure_cost(saved), failure_cost(saved.with_name("other.json"))) == (100, 150)
    assert sorted(each.name for each in saved.parent.iterdir()) == ["other.json", "plant.json"]


def test_a_failed_save_stops_the_closing(edited, monkeypatch):
    failing_once(monkeypatch, errno.ENOSPC)
    edited.will("Save", "Cancel").press(Key.Key_Q, Ctrl)
    assert edited.window.isVisible()
    assert edited.window.isWindowModified()


def test_a_file_changed_by_someone_else_is_not_overwritten_unasked(edited, saved):
    maut_app.save(maut_app.load(saved).edit(title="Theirs"), saved)
    edited.will("Cancel").press(Key.Key_S, Ctrl)
    assert "has changed on disk" in edited.dialogs[-1]
    assert maut_app.load(saved).title == "Theirs"
    edited.will("Overwrite their changes").press(Key.Key_S, Ctrl)
    assert failure_cost(saved) == 150


def test_opening_the_same_file_after_saving_shows_what_was_saved(edited, saved):
    edited.will(saved, "Save").press(Key.Key_O, Ctrl)
    assert edited.field("Cost of a failure").text() == "150"


def test_a_failing_autosave_is_told(user, saved):
    (home() / "recovery").write_text("A file in the folder's place")
    user.open(saved)
    user.type("Cost of a failure", "150")
    assert "Autosave is not working" in user.sees()


def test_a_bad_study_is_explained_and_the_open_one_stays(edited, saved):
    bad = saved.with_name("bad.json")
    bad.write_text(
        saved.read_text(encoding="utf-8").replace('"repair_cost"', '"repair_cots"'), encoding="utf-8"
    )
    edited.will(bad, "OK").press(Key.Key_O, Ctrl)
    assert 'repair_cots: No such field. Did you mean "repair_cost"?' in edited.dialogs[-1]
    assert edited.field("Cost of a failure").text() == "150"


def test_a_recent_file_that_has_gone_leaves_the_list(user, saved):
    user.open(saved)
    user.press(Key.Key_W, Ctrl)
    assert recent_files() == [saved]
    saved.unlink()
    user.will("OK").click("plant")
    assert "no such file" in user.dialogs[-1]
    assert recent_files() == []


def test_an_unexpected_error_shows_a_dialog_and_leaves_a_log(user, saved, monkeypatch):
    user.open(saved)
    monkeypatch.setattr(sys, "excepthook", FaultReporter(user.window).report)
    monkeypatch.setattr(document_module, "solve", lambda _study: 1 / 0)
    user.will("OK").type("Cost of a failure", "7")
    assert "Something went wrong" in user.dialogs[-1]
    assert "ZeroDivisionError" in (home() / "errors.log").read_text(encoding="utf-8")
    assert user.field("Cost of a failure").text() == "100"


def test_long_work_shows_progress_and_can_be_cancelled(user, saved, monkeypatch, qtbot):
    def endless(_study):
        while not threading.Event().wait(0.005):
            checkpoint(0.5)

    user.open(saved)
    monkeypatch.setattr(document_module, "solve", endless)
    user.field("Cost of a failure").setFocus()
    qtbot.keyClicks(QApplication.focusWidget(), "7")
    qtbot.waitUntil(lambda: "Calculating…" in user.sees())
    press_button(user.window, "Cancel")
    user.settle()
    assert user.field("Cost of a failure").text() == "100"
    assert not user.window.isWindowModified()


def test_a_study_that_loads_during_an_export_waits_for_it(user, saved, tmp_path, monkeypatch, qtbot):
    user.click("Inspecting a machine")
    files, asked, read = user.window.files, threading.Event(), study_files._read
    monkeypatch.setattr(study_files, "_read", lambda *what: asked.wait(30) and read(*what))
    files.open(saved)

    def once_loaded(dialog):
        asked.set()
        files.opener.finish()
        QTest.qWait(60)
        assert user.document.origin is None
        choose_file(dialog, tmp_path / "report.xlsx")

    user.will(once_loaded).press(Key.Key_E, Ctrl)
    qtbot.waitUntil(lambda: user.document.origin is not None)
    assert (tmp_path / "report.xlsx").stat().st_size
