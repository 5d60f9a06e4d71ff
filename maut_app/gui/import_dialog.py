"""Shows how a file or the clipboard will be read, and lets the user correct that."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, Generic, Protocol, TypeVar

from PySide6.QtWidgets import QDialog, QTabBar, QWidget

from maut_app.core.errors import StudyError
from maut_app.core.language import tr
from maut_app.core.numbers import fixed
from maut_app.core.progress import Cancelled
from maut_app.evidence.layout import (
    DECIMAL_MARKS,
    MOST_MEGABYTES,
    MOST_ROWS,
    NO_HEADINGS,
    SEPARATORS,
    Ambiguous,
    Layout,
)
from maut_app.evidence.parsing.encodings import ENCODINGS
from maut_app.evidence.reading import AS_FOUND, FILE_KINDS, read_table, read_text
from maut_app.evidence.records import Records
from maut_app.gui.background import Refusal, Runner
from maut_app.gui.dialogs import CANCEL, file_to_open, run_dialog
from maut_app.gui.status import StatusBar
from maut_app.gui.widgets.basics import (
    STRETCH,
    Choice,
    Scrolled,
    button,
    card,
    column,
    label,
    panel,
    row,
    show_text,
)
from maut_app.gui.widgets.table_view import TableView
from maut_app.narrative.left_out import skipped_table
from maut_app.narrative.table import Table, sentence
from maut_app.narrative.tables import records_table


class Understood(Protocol):
    """What a caller makes of a table."""

    @property
    def summary(self) -> str: ...

    @property
    def notes(self) -> Sequence[str]: ...


Result = TypeVar("Result", bound=Understood)

_TITLES = {
    "sheet": tr("Sheet"),
    "header_row": tr("Headings"),
    "separator": tr("Separator"),
    "decimal": tr("Decimal mark"),
    "encoding": tr("Encoding"),
}
_HEADER_ROWS = {NO_HEADINGS: tr("No headings")} | {
    number: tr("Row {number}", number=number) for number in range(1, 101)
}
_NOTHING = Table.of([""], [])
_NOTES_HEIGHT = 112


def import_file(parent: QWidget, purpose: str, understand: Callable[[Records], Result]) -> Result | None:
    return import_from(parent, None, purpose, understand)


def import_from(
    parent: QWidget,
    source: Path | str | None,
    purpose: str,
    understand: Callable[[Records], Result],
    layout: Layout = AS_FOUND,
) -> Result | None:
    """From a file or the clipboard's text; without either, it asks for a file. None if the user gives up.

    `understand` runs in the background, and may raise `StudyError`.
    """
    if source is None and (source := file_to_open(parent, tr("Import a table"), FILE_KINDS)) is None:
        return None
    dialog = ImportDialog(parent, source, purpose, understand, layout)
    return dialog.outcome if run_dialog(dialog) else None


class ImportDialog(QDialog, Generic[Result]):
    def __init__(
        self,
        parent: QWidget,
        source: Path | str,
        purpose: str,
        understand: Callable[[Records], Result],
        layout: Layout = AS_FOUND,
    ) -> None:
        super().__init__(parent)
        self.outcome: Result | None = None
        self._understand, self._layout, self._first_layout = understand, layout, layout
        self._read = partial(read_table, source) if isinstance(source, Path) else partial(read_text, source)
        self.runner, status = Runner(self, tr("Reading")), StatusBar(self)
        status.follow(self.runner)
        status.showMessage(
            tr(
                "A file may have up to {most_rows} rows and {most_megabytes} MB.",
                most_rows=fixed(MOST_ROWS),
                most_megabytes=MOST_MEGABYTES,
            )
        )
        self._choices = {option: Choice(title) for option, title in _TITLES.items()}
        self._fields = {
            option: panel(column(label(title, "small"), self._choices[option], gap=3))
            for option, title in _TITLES.items()
        }
        for option, choice in self._choices.items():
            choice.activated.connect(partial(self._choose, option))
        self._preview = TableView(tr("Preview"), _NOTHING, None)
        self._tables, self._tabs = [_NOTHING, _NOTHING], QTabBar(expanding=False)
        self._tabs.setAccessibleName(tr("Views of the file"))
        for text in (tr("Table"), ""):
            self._tabs.addTab(text)
        self._tabs.currentChanged.connect(lambda number: self._preview.show_table(self._tables[number]))
        self._problem, self._summary, self._notes = (
            label("", "warning"),
            label("", "strong"),
            label("", "muted"),
        )
        self._all_notes = Scrolled(column(self._notes, STRETCH))
        self._accept = button(tr("Import"), self.accept, "primary")
        footer = row(self._summary, button(CANCEL, self.reject), self._accept)
        footer.setStretch(0, 1)
        title = tr("Import “{name}”", name=source.name) if isinstance(source, Path) else tr("Paste a table")
        content = column(
            column(label(title, "heading"), label(purpose, "muted"), gap=2),
            row(*self._fields.values(), even=True),
            self._problem,
            card(self._tabs, self._preview, gap=4, margin=8),
            self._all_notes,
            footer,
            margin=18,
        )
        content.setStretch(3, 1)
        whole = column(content, status, gap=0)
        whole.setStretch(0, 1)
        self.setLayout(whole)
        self.setWindowTitle(tr("Import a table"))
        self.resize(880, 600)
        self._offer("header_row", _HEADER_ROWS)
        self._offer("separator", SEPARATORS)
        self._offer("decimal", DECIMAL_MARKS)
        for hidden in (
            self._fields["sheet"],
            self._fields["encoding"],
            self._problem,
            self._all_notes,
            self._tabs,
        ):
            hidden.hide()
        self._start()

    def done(self, result: int) -> None:
        self.runner.close()
        super().done(result)

    def _offer(self, option: str, texts: Mapping[Any, str], found: object = None) -> None:
        """The first entry leaves it to the reader, and says what that found."""
        choice, chosen = self._choices[option], getattr(self._layout, option)
        automatic = (
            tr("{choice} (found)", choice=texts[found])
            if chosen is None and found in texts
            else tr("Automatic")
        )
        choice.offer({None: automatic, **texts})  # type: ignore[dict-item]
        choice.setCurrentIndex(0 if chosen is None else max(choice.findData(chosen), 0))
        self._fields[option].show()

    def _choose(self, option: str, _index: int) -> None:
        # Another sheet has its own headings and its own numbers.
        layout = self._first_layout if option == "sheet" else self._layout
        self._layout = replace(layout, **{option: self._choices[option].currentData()})
        self._start()

    def _start(self) -> None:
        read, understand, layout = self._read, self._understand, self._layout

        def work() -> tuple[Records, Result | StudyError]:
            records = read(layout)
            try:
                return records, understand(records)
            except StudyError as error:
                return records, error

        self._accept.setEnabled(False)
        self._summary.setText(tr("Reading…"))
        self.runner.start(work, lambda found: self._show(*found), self._not_read, patience=0.1)

    def _show(self, records: Records, outcome: Result | StudyError) -> None:
        found = records.layout
        self._offer("header_row", _HEADER_ROWS, found.header_row)
        self._offer("decimal", DECIMAL_MARKS)
        self._offer("separator", SEPARATORS, found.separator)
        self._fields["separator"].setHidden(bool(records.sheets))
        if len(records.sheets) > 1:
            self._offer("sheet", {name: name for name in records.sheets}, found.sheet)
        if found.encoding:
            self._offer("encoding", ENCODINGS, found.encoding)
        self._show_tables(records_table(records), skipped_table(records))
        if isinstance(outcome, StudyError):
            self._tell(records.notes)
            self._refuse(outcome)
            return
        self.outcome = outcome
        self._tell((*records.notes, *outcome.notes))
        self._problem.hide()
        self._summary.setText(outcome.summary)
        self._accept.setEnabled(True)
        self._accept.setFocus()

    def _show_tables(self, read: Table, skipped: Table) -> None:
        self._tables = [read, skipped]
        self._tabs.setTabText(1, tr("Rows left out ({count})", count=fixed(skipped.length)))
        self._tabs.setVisible(skipped.length > 0)
        self._tabs.setCurrentIndex(0)
        self._preview.show_table(read)

    def _tell(self, notes: Sequence[str]) -> None:
        self._notes.setText("\n".join(f"•  {note}" for note in notes))
        self._all_notes.setFixedHeight(min(self._notes.heightForWidth(self.width() - 50) + 4, _NOTES_HEIGHT))
        self._all_notes.setHidden(not notes)

    def _not_read(self, refusal: Refusal) -> None:
        self._show_tables(_NOTHING, _NOTHING)
        self._tell(())
        self._refuse(StudyError(tr("Reading was stopped.")) if isinstance(refusal, Cancelled) else refusal)

    def _refuse(self, refusal: Refusal) -> None:
        problems = refusal.problems if isinstance(refusal, StudyError) else (refusal,)
        message = "\n".join(map(str, problems))
        show_text(self._problem, sentence(message))
        self._summary.clear()
        if isinstance(refusal, Ambiguous) and refusal.option in self._choices:
            self._offer(refusal.option, refusal.choices)
            self._choices[refusal.option].setItemText(0, tr("Choose…"))
            self._choices[refusal.option].setFocus()
