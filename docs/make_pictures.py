"""Takes the manual's screenshots, with a simulated interviewee. Run: python -m docs.make_pictures"""

import os
import tempfile
from pathlib import Path

from PySide6.QtWidgets import QApplication, QWidget

from maut_app.core.numbers import use_locale
from maut_app.gui.style import apply_style
from maut_app.gui.window import MainWindow
from tests.support.people import Person, Respondent, curve
from tests.support.user import Key, User

PICTURES = Path(__file__).parent / "pictures"


def take(widget: QWidget, name: str) -> None:
    if focused := QApplication.focusWidget():
        focused.clearFocus()
    QApplication.processEvents()
    widget.grab().save(str(PICTURES / f"{name}.png"), quality=0)
    if focused:
        focused.setFocus()


def tour(user: User) -> None:
    user.click("Cooling-water pumps")
    take(user.window, "problem")
    user.click("Next: Trade-off")
    user.click("Next: Utilities")
    user.click("Start the interview")
    person = Person("additive", lambda x, y: 0.45 * curve(x, 0.6) + 0.55 * curve(y, 1.8))
    respondent = Respondent(person, user.document.study)
    user.answer(respondent, 3)
    take(user.window, "question")
    for name in ("utilities", "independence", ""):
        user.answer(respondent)
        if name:
            take(user.window, name)
        user.press(Key.Key_Return)
    user.click("Use the suggested settings")
    take(user.window, "ranking")
    user.tab("PROMETHEE settings")
    take(user.window, "promethee")
    user.click("Next: Robustness")
    user.click("Try ±20% on every input")
    take(user.window, "robustness")
    user.click("Next: Report")
    take(user.control("Page 1"), "report")


def workshop(user: User) -> None:
    user.pick("Decision maker", "Someone new")
    for text in ("Utilities", "Start the interview", "Run a workshop"):
        user.click(text)
    user.answer(Respondent(Person("additive", lambda x, y: (curve(x, 1.5) + y) / 2), user.document.study), 9)
    take(user.window, "facilitator")


def main() -> None:
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    use_locale("en")
    apply_style(QApplication([]))
    window = MainWindow()
    window.resize(1366, 730)
    window.show()
    user = User(window)
    user.settle()
    tour(user)
    workshop(user)
    user.leave()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as os.environ["MAUT_HOME"]:
        main()
