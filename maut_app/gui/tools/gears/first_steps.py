"""What the Diagnosis tab shows until it has a verdict."""

from collections.abc import Callable

from maut_app.core.language import tr
from maut_app.core.numbers import plural
from maut_app.evidence.gears.case import Case
from maut_app.gui.tools.parts import example_tile
from maut_app.gui.widgets.basics import STRETCH, Item, Tile, button, card, label, row
from maut_app.narrative import gears as words

Action = Callable[[], None]


def ask_for_references(
    case: Case, read_folders: Action, open_library: Action, try_example: Action
) -> list[Item]:
    tiles = row(
        Tile(
            tr("Read references from folders"),
            tr("One folder for each condition, with its records inside. You can also drop it here."),
            read_folders,
        ),
        Tile(
            tr("Open a saved library"),
            tr("One file that holds the references and their settings."),
            open_library,
        ),
        example_tile(
            tr("A simulated gearbox: five known conditions, and four records to diagnose."), try_example
        ),
        even=True,
    )
    lead = tr(
        "A diagnosis compares a record with records of the same gearbox in known conditions: healthy, "
        "chipped, worn and so on."
    )
    waiting = plural(
        len(case.paths), "Waiting for references: {n} record.", "Waiting for references: {n} records."
    )
    return [
        label(tr("Start with your reference records"), "heading"),
        label(lead, "muted"),
        tiles,
        label(waiting, "note") if case.paths else None,
        STRETCH,
    ]


def ask_for_records(case: Case, add_records: Action) -> list[Item]:
    invitation = card(
        label(tr("Drop the records to diagnose here"), "heading"),
        label(tr("Text, CSV, WAV, NPY or MAT files, or a folder of them."), "muted"),
        row(button(tr("Add records…"), add_records, "primary"), STRETCH),
        label(f"{words.library_in_words(case.library)} {words.accuracy_in_words(case.accuracy)}", "small"),
    )
    return [invitation, STRETCH]
