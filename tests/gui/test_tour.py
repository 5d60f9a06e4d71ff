"""FULL_TOUR=1 takes every starter, example and tool, with every tab, in both languages, looks and scales."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QLineEdit, QPushButton

from maut_app.gui.start_page import starters
from maut_app.gui.widgets.basics import Scrolled, column, label, panel
from tests.support.flaws import flaws_of
from tests.support.tour import STUDIES, TOOLS


def tour(language, scale, *arguments):
    done = subprocess.run(
        [sys.executable, "-m", "tests.support.tour", *arguments],
        env=os.environ | {"MAUT_LANGUAGE": language, "QT_SCALE_FACTOR": scale},
        cwd=Path(__file__).parents[2],
        capture_output=True,
        encoding="utf-8",
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert "Traceback" not in done.stderr, done.stderr


def test_each_kind_of_model_goes_by_keys_to_a_report_in_portuguese_without_a_flaw():
    tour("pt_BR", "1", *(each.path.stem for each in starters()), "fleet")


@pytest.mark.skipif(not os.environ.get("FULL_TOUR"), reason="FULL_TOUR=1 runs it, for some minutes")
@pytest.mark.parametrize("name", [*STUDIES, *TOOLS])
@pytest.mark.parametrize(
    ("language", "scale", "look"),
    [("en", "1", "--dark"), ("en", "2", ""), ("pt_BR", "1", ""), ("pt_BR", "2", "--dark")],
)
def test_the_full_tour(name, language, scale, look):
    tour(language, scale, "--full", *look.split(), name)


def test_the_tour_would_notice_flaws(qtbot):
    clipped, unreachable, wide = label("Too long for its room", wrap=False), QPushButton("Go"), label("Wide")
    clipped.setFixedWidth(30)
    unreachable.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    wide.setMinimumWidth(2000)
    window = panel(column(clipped, QLineEdit(), unreachable, Scrolled(column(wide))))
    qtbot.addWidget(window)
    window.resize(1400, 300)
    window.show()
    window.activateWindow()
    QApplication.processEvents()
    assert {flaw.partition(":")[0] for flaw in flaws_of(window)} == {
        "Clipped",
        "No name",
        "Scrolls sideways",
        "Tab does not reach",
        "The window is 1400×300",
    }
