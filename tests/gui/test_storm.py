"""STORM_SEEDS=100-140 blows more storms, and STORM_MOVES longer ones."""

import os

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QDesktopServices

import maut_app
from maut_app.gui.start_page import examples, starters
from tests.support.storm import Storm
from tests.support.user import Ctrl, Key

FIRST, LAST = map(int, os.environ.get("STORM_SEEDS", "0-4").split("-"))
MOVES = int(os.environ.get("STORM_MOVES", "60"))
STUDIES = [*starters(), *(each for each in examples() if "large" not in each.path.name)]


@pytest.mark.parametrize("seed", range(FIRST, LAST + 1))
def test_a_storm_raises_nothing_and_leaves_a_study_that_saves_and_reopens(user, seed, tmp_path, monkeypatch):
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda _: True)
    user.window.files.open_copy(STUDIES[seed % len(STUDIES)].path)
    user.settle()
    storm = Storm(user, seed, tmp_path)
    try:
        storm.blow(MOVES)
    finally:
        print(*storm.log, sep="\n")
    assert len(storm.log) > MOVES / 2

    user.window.activateWindow()
    user.settle()
    if user.document.faulty_drafts:
        user.document.undo()
    user.will(tmp_path / "after.json").press(Key.Key_S, Ctrl | Qt.KeyboardModifier.ShiftModifier)
    before = user.document.study.plain()
    assert maut_app.load(tmp_path / "after.json").plain() == before
    user.open(tmp_path / "after.json")
    assert not user.document.undos
    assert user.document.study.model.plain() == before["model"]
