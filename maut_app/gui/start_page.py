"""The first screen."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QApplication, QGridLayout, QLabel, QWidget

from maut_app.core.errors import shorten
from maut_app.core.language import LANGUAGES, language, tr
from maut_app.core.resources import resource
from maut_app.core.shipped import read_shipped
from maut_app.gui.settings import recent_files
from maut_app.gui.study_files import StudyFiles
from maut_app.gui.tools.catalogue import tools
from maut_app.gui.widgets.basics import (
    GAP,
    STRETCH,
    Item,
    Scrolled,
    Tile,
    button,
    card,
    column,
    label,
    panel,
    row,
)
from maut_app.version import PRODUCT

_WIDEST = 1180
_COLUMNS = 3
_EXAMPLE_COLUMNS = 5
_MOST_RECENT = 3
_STEPS = (
    tr("Describe the problem"),
    tr("Make simple choices"),
    tr("Get a recommendation and a report to sign"),
)


@dataclass(frozen=True)
class Shipped:
    """A study that comes with the product."""

    path: Path
    title: str
    summary: str


def _listed_in(folder: str) -> list[Shipped]:
    index = read_shipped(resource(folder, "index.json"))
    studies = (Shipped(resource(folder, each["file"]), each["title"], each["summary"]) for each in index)
    return [each for each in studies if each.path.is_file()]


def examples() -> list[Shipped]:
    return _listed_in("examples")


def starters() -> list[Shipped]:
    """One for each thing to decide, with the front door first."""
    return _listed_in("starters")


STARTER = starters()[0].path


class StartPage(Scrolled):
    def __init__(self, files: StudyFiles, change_language: Callable[[str], object]) -> None:
        logo = QLabel()
        logo.setPixmap(QApplication.windowIcon().pixmap(32))
        first, *others = starters()
        new = button(tr("New study"), partial(files.open_copy, first.path), "primary")
        front_door = card(
            label(first.title, "title"), label(first.summary, "muted"), STRETCH, 4, row(new, STRETCH), gap=6
        )
        # Two rows for as long as they fit, so that a new model takes no more height.
        choices = row(front_door, _tiles(files, others, min(math.ceil(len(others) / 2), _COLUMNS)))
        choices.setStretch(0, 1)
        choices.setStretch(1, 1 if len(others) <= 2 else 2)
        steps = (
            row(label(str(number), "badge", wrap=False), label(text, "muted", wrap=False), 12, gap=8)
            for number, text in enumerate(_STEPS, 1)
        )
        content = panel(
            column(
                row(
                    logo,
                    label(PRODUCT, "heading", wrap=False),
                    *(
                        button(text, partial(change_language, name), "link")
                        for name, text in LANGUAGES.items()
                        if name != language()
                    ),
                    STRETCH,
                    *_recent(files),
                    button(tr("Open a study…"), files.open),
                ),
                6,
                column(label(tr("What do you want to decide?"), "hero"), row(*steps, STRETCH), gap=8),
                8,
                choices,
                _tools(files),
                6,
                label(tr("Or try an example"), "heading"),
                _tiles(files, examples(), _EXAMPLE_COLUMNS),
            )
        )
        content.setMaximumWidth(_WIDEST)
        centred = row(STRETCH, content, STRETCH, gap=0)
        centred.setStretch(1, 1000)
        super().__init__(column(STRETCH, centred, STRETCH, STRETCH, gap=0, margin=20))
        self.setFocusProxy(new)


def _tiles(files: StudyFiles, studies: Sequence[Shipped], columns: int) -> QWidget:
    layout = QGridLayout()
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(GAP)
    for position, each in enumerate(studies):
        tile = Tile(each.title, each.summary, partial(files.open_copy, each.path), padding=10)
        layout.addWidget(tile, *divmod(position, columns))
    for side in range(columns):
        layout.setColumnStretch(side, 1)
    return panel(layout)


def _tools(files: StudyFiles) -> Item:
    buttons = []
    for tool in tools():
        buttons.append(button(tool.title, partial(tool.open, files)))
        buttons[-1].setAccessibleDescription(tool.summary)
        buttons[-1].setStatusTip(tool.summary)
    return (
        row(label(tr("Start from your own data"), "muted", wrap=False), *buttons, STRETCH)
        if buttons
        else None
    )


def _recent(files: StudyFiles) -> list[Item]:
    links: list[Item] = []
    for path in recent_files()[:_MOST_RECENT]:
        link = button(shorten(path.stem, 20), partial(files.open, path), "link")
        link.setAccessibleName(shorten(path.stem, 40))
        link.setAccessibleDescription(str(path))
        link.setStatusTip(str(path))
        links.append(link)
    return [label(tr("Recent"), "muted", wrap=False), *links] if links else []
