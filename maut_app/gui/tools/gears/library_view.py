"""The references, and the ways to add and remove them."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from maut_app.core.language import tr
from maut_app.evidence.gears.library import Library
from maut_app.gui.widgets.basics import STRETCH, Item, LineEdit, Warnings, button, card, column, label, row
from maut_app.gui.widgets.table_view import TableView
from maut_app.narrative import gears as words

EditLibrary = Callable[[Callable[[Library], Library]], object]

_EMPTY = tr("Drop a folder for each known condition here, or name a condition below and add its records.")
_MOST_NOTES = 3


class LibraryView(QWidget):
    def __init__(self, actions: list[Item], add: Callable[[], object], edit: EditLibrary) -> None:
        super().__init__()
        self._library, self._edit = Library(), edit
        self._summary, self._notes, self.condition = label("", "muted"), Warnings(), LineEdit(tr("Condition"))
        self.condition.setPlaceholderText(tr("Such as Healthy"))
        self.condition.setFixedWidth(240)
        self._list = TableView(tr("References"), words.references_table(self._library), None)
        heading = row(self._summary, *actions)
        heading.setStretch(0, 1)
        adding = row(
            label(tr("Add records of the condition"), wrap=False),
            self.condition,
            button(tr("Add references…"), add),
            STRETCH,
            button(tr("Remove selected"), self._remove, "link"),
        )
        self.setLayout(column(card(heading, self._notes, self._list, adding, margin=14)))

    def show_library(self, library: Library) -> None:
        self._library, notes = library, library.notes
        self._list.show_table(words.references_table(library))
        self._summary.setText(words.library_in_words(library) if library.references else _EMPTY)
        more = [tr("The report lists the other warnings.")] if len(notes) > _MOST_NOTES else []
        self._notes.tell(*notes[:_MOST_NOTES], *more)

    def _remove(self) -> None:
        rows = self._list.selectionModel().selectedRows()
        if chosen := [self._library.references[index.row()] for index in rows]:
            self._edit(partial(Library.without, gone=chosen))
