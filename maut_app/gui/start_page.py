"""The first screen."""

import json
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QApplication, QLabel, QWidget

from maut_app.core.errors import shorten
from maut_app.core.resources import resource
from maut_app.gui.settings import recent_files
from maut_app.gui.study_files import StudyFiles
from maut_app.gui.widgets.basics import STRETCH, Scrolled, Tile, button, column, label, panel, row
from maut_app.version import PRODUCT

STARTER = resource("starters", "delay_time.json")

_STEPS = (
    (
        "1",
        "Describe the equipment",
        "What inspections, repairs and failures cost, and how long they stop it.",
    ),
    ("2", "Make simple choices", "Your answers show how you weigh cost against downtime."),
    ("3", "Get a recommendation", "With a second opinion, and a report that a committee can sign."),
)


@dataclass(frozen=True)
class Example:
    path: Path
    title: str
    summary: str


def examples() -> list[Example]:
    index = json.loads(resource("examples", "index.json").read_text(encoding="utf-8"))
    return [Example(resource("examples", each["file"]), each["title"], each["summary"]) for each in index]


class StartPage(Scrolled):
    def __init__(self, files: StudyFiles) -> None:
        logo = QLabel()
        logo.setPixmap(QApplication.windowIcon().pixmap(36))
        new = button("New study", partial(files.open_copy, STARTER), "primary")
        steps = (
            column(
                row(label(number, "badge", wrap=False), label(title, "strong", wrap=False), STRETCH),
                label(text, "muted"),
                STRETCH,
                gap=6,
            )
            for number, title, text in _STEPS
        )
        tiles = [Tile(each.title, each.summary, partial(files.open_copy, each.path)) for each in examples()]
        content = panel(
            column(
                row(logo, label(PRODUCT, "heading", wrap=False), STRETCH),
                8,
                label("How often should we inspect?", "hero"),
                label(
                    "The cheapest interval is seldom the one with least downtime. Find the balance that "
                    "suits you.",
                    "lead",
                ),
                row(new, button("Open a study…", files.open), STRETCH),
                8,
                row(*steps, gap=28, even=True),
                8,
                row(
                    column(label("Try an example", "heading"), *tiles, STRETCH),
                    self._recent(files),
                    gap=28,
                    even=True,
                ),
            )
        )
        content.setFixedWidth(900)
        super().__init__(column(STRETCH, row(STRETCH, content, STRETCH), STRETCH, margin=20))
        self.setFocusProxy(new)

    @staticmethod
    def _recent(files: StudyFiles) -> QWidget:
        tiles = [
            Tile(
                shorten(path.stem, 40),
                shorten(str(path.parent)[::-1], 48)[::-1],
                partial(files.open, path),
                padding=8,
            )
            for path in recent_files()[:3]
        ]
        listing: list[QWidget] = [*tiles] or [
            label("Studies that you save or open will be listed here.", "muted")
        ]
        return panel(column(label("Recent studies", "heading"), *listing, STRETCH))
