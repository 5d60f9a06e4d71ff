"""How fast the window starts, asks and redraws. Run from the checkout: python -m benchmarks.window

It uses the display if there is one, and Qt's offscreen platform otherwise.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from statistics import median

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from maut_app.gui.style import apply_style
from maut_app.gui.window import MainWindow
from tests.support.people import KINDS, Respondent
from tests.support.user import ANSWER_KEYS, User

_PEOPLE = ("additive", "S-shaped curves", "one attitude changes", "both attitudes change")
_ON_FIRST_PAINT = """
import os
from PySide6.QtWidgets import QApplication, QMainWindow
QMainWindow.paintEvent = lambda *_: QTimer.singleShot(0, lambda: os._exit(0))
from PySide6.QtCore import QTimer
"""
_BARE = (
    _ON_FIRST_PAINT + "app = QApplication([]); w = QMainWindow(); w.resize(1366, 730); w.show(); app.exec()"
)
_OURS = _ON_FIRST_PAINT + "from maut_app.cli.main import main; main([])"


def seconds_to_first_paint(program: str) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, "-c", program], check=True, stderr=subprocess.DEVNULL)
    return time.perf_counter() - start


def milliseconds_until_painted(user: User, act: Callable[[], None]) -> float:
    start = time.perf_counter()
    act()
    user.document.solver.finish()
    for _ in range(3):  # Layout, then the paint that it asks for.
        QApplication.processEvents()
    elapsed = time.perf_counter() - start
    user.settle()
    return 1000 * elapsed


def spread(name: str, times: list[float], budget: int) -> None:
    middle, high = median(times), float(np.quantile(times, 0.95))
    print(f"{name}: median {middle:.0f} ms, 95th percentile {high:.0f} ms, worst {max(times):.0f} ms")
    print(f"  the 95th percentile is {high / budget:.2f} of the {budget} ms budget")


def peak_megabytes() -> str:
    if sys.platform != "linux":
        return "not measured here"
    import resource

    return f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB"


def main() -> None:
    pairs = [(seconds_to_first_paint(_BARE), seconds_to_first_paint(_OURS)) for _ in range(9)]
    bare, ours = map(median, zip(*pairs, strict=True))
    print(f"First paint: {ours:.2f} s, {ours / bare:.1f} times a bare Qt window's {bare:.2f} s")

    application = QApplication([])
    apply_style(application)
    window = MainWindow()
    window.resize(1366, 730)
    window.show()
    user = User(window)
    user.settle()
    for example in ("Inspecting a machine", "Cooling-water pumps"):
        user.click(example)
        field = user.field("Cost of a failure")
        field.setFocus()
        keys = [Qt.Key.Key_5, Qt.Key.Key_Backspace] * 20
        times = [
            milliseconds_until_painted(user, lambda k=key, f=field: QTest.keyClick(f, k)) for key in keys
        ]
        spread(f"Keystroke to redrawn charts, {example}", times, 100)
        user.will("Don't save").press(Qt.Key.Key_W, Qt.KeyboardModifier.ControlModifier)
    print(f"Peak memory with a study open: {peak_megabytes()}")

    times = []
    user.click("Inspecting a machine")
    for make in (KINDS[kind] for kind in _PEOPLE):
        person = Respondent(make(np.random.default_rng(1)), user.document.study)
        user.pick("Decision maker", "Someone new")
        user.click("Utilities")
        user.press(Qt.Key.Key_Return)
        for _ in range(3):
            while question := user.question():
                key = ANSWER_KEYS[person.choose(question)]
                elapsed = milliseconds_until_painted(
                    user, lambda k=key: QTest.keyClick(QApplication.focusWidget(), k)
                )
                times += [elapsed] if user.question() else []
            user.press(Qt.Key.Key_Return)
    spread("Answer to next question", times, 50)
    print(f"Peak memory after {len(_PEOPLE)} interviews: {peak_megabytes()}")
    user.click("Report")
    print(f"Peak memory with the preview of their report: {peak_megabytes()}")
    user.leave()


if __name__ == "__main__":
    if sys.platform == "linux" and not os.environ.get("DISPLAY"):
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    with tempfile.TemporaryDirectory() as os.environ["MAUT_HOME"]:
        main()
