"""The first screen."""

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

_WIDEST = 1280
_COLUMNS = 5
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
        question = row(column(label(first.title, "title"), label(first.summary, "muted"), gap=2), new)
        question.setStretch(0, 1)
        front_door = card(question)
        front_door.setObjectName("front-door")
        by_tools = [
            _tile(tool.decision["title"], tool.summary, partial(tool.open, files))
            for tool in tools()
            if tool.decision
        ]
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
                label(tr("What do you want to decide?"), "hero"),
                row(*steps, STRETCH),
                2,
                front_door,
                _grid([*by_tools, *_study_tiles(files, others)]),
                _data_tools(files),
                2,
                label(tr("Or try an example"), "heading"),
                _grid(_study_tiles(files, examples())),
                gap=10,
            )
        )
        content.setMaximumWidth(_WIDEST)
        centred = row(STRETCH, content, STRETCH, gap=0)
        centred.setStretch(1, 1000)
        super().__init__(column(STRETCH, centred, STRETCH, STRETCH, gap=0, margin=16))
        self.setFocusProxy(new)


def _tile(title: str, summary: str, choose: Callable[[], object]) -> Tile:
    return Tile(title, summary, choose, padding=10)


def _study_tiles(files: StudyFiles, studies: Sequence[Shipped]) -> list[Tile]:
    return [_tile(each.title, each.summary, partial(files.open_copy, each.path)) for each in studies]


def _grid(tiles: Sequence[Tile]) -> QWidget:
    layout = QGridLayout()
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(10)
    for position, tile in enumerate(tiles):
        layout.addWidget(tile, *divmod(position, _COLUMNS))
    for side in range(_COLUMNS):
        layout.setColumnStretch(side, 1)
    return panel(layout)


def _data_tools(files: StudyFiles) -> Item:
    buttons = []
    for tool in tools():
        if not tool.decision:
            buttons.append(button(tool.title, partial(tool.open, files)))
            buttons[-1].setAccessibleDescription(tool.summary)
            buttons[-1].setStatusTip(tool.summary)
    return row(label(tr("Start from your own data"), "muted", wrap=False), *buttons, STRETCH)


def _recent(files: StudyFiles) -> list[Item]:
    links: list[Item] = []
    for path in recent_files()[:_MOST_RECENT]:
        link = button(shorten(path.stem, 24), partial(files.open, path), "link")
        link.setAccessibleName(shorten(path.stem, 40))
        link.setAccessibleDescription(str(path))
        link.setStatusTip(str(path))
        links.append(link)
    return [label(tr("Recent"), "muted", wrap=False), *links] if links else []
