"""The window on a real X server, through Qt's xcb plugin."""

import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

from maut_app.cli.preflight import missing_libraries


def test_the_command_opens_the_window_under_xvfb(saved):
    if not (shutil.which("Xvfb") and shutil.which("xdotool")) or missing_libraries("xcb"):
        pytest.skip("Needs Xvfb, xdotool and Qt's xcb libraries")
    start = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp"]
    with subprocess.Popen(start, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            environment = os.environ | {
                "DISPLAY": f":{server.stdout.readline().strip()}",
                "QT_QPA_PLATFORM": "xcb",
            }
            command = [sys.executable, "-m", "maut_app", str(saved)]
            with subprocess.Popen(command, env=environment, cwd=Path(__file__).parents[2]) as program:
                try:
                    assert quits_on_its_shortcut(program, environment)
                finally:
                    program.kill()
        finally:
            server.terminate()


def quits_on_its_shortcut(program, environment):
    def xdotool(*arguments):
        return subprocess.run(
            ["xdotool", *arguments], env=environment, capture_output=True, text=True
        ).stdout.split()

    deadline = time.monotonic() + 90
    pressed = False
    while program.poll() is None and time.monotonic() < deadline:
        for window in xdotool("search", "--onlyvisible", "--name", "Ferreira.*MAUT Workbench"):
            xdotool("windowfocus", window, "key", "ctrl+q")
            pressed = True
        time.sleep(0.3)
    return pressed and program.poll() == 0
