"""The editor of a table of alternatives: typed, pasted or imported."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QApplication, QWidget

from maut_app.core.errors import Problem, StudyError
from maut_app.core.language import tr
from maut_app.core.numbers import plural
from maut_app.core.units import Units
from maut_app.gui.dialogs import ask
from maut_app.gui.forms.editors import Editor
from maut_app.gui.forms.table_grid import Grid
from maut_app.gui.import_dialog import import_file, import_from
from maut_app.gui.widgets.basics import STRETCH, button, card, column, label, row, set_role
from maut_app.models.table import TableModel
from maut_app.study.range_text import EXAMPLES
from maut_app.study.remodelling import with_model
from maut_app.study.schema import Study
from maut_app.study.table_draft import NAME_ROW, TOP, TableDraft
from maut_app.study.table_import import Imported, has_headings, imported, is_whole_table, pasted_cells

_PURPOSE = tr(
    "One row for each alternative, and one column for each attribute. It replaces the present table."
)


class TableEditor(Editor):
    def __init__(self) -> None:
        super().__init__()
        self.grid, self._draft = Grid(), TableDraft()
        self.notices: list[str] = []
        """What the last change of the attributes set aside."""
        self._refusal = ""
        self._state = label("", "small")
        self._find = button(tr("Show me"), self._go_to_fault, "link")
        self._remove_rows = button(tr("Remove row"), self._remove_chosen_rows, "link")
        self._remove_columns = button(tr("Remove column"), self._remove_chosen_columns, "link")
        tools = row(
            button(tr("Import…"), self._import),
            button(tr("Paste a table…"), self._paste_table),
            STRETCH,
            button(tr("Add row"), self._add_row, "link"),
            button(tr("Add column"), self._add_column, "link"),
            self._remove_rows,
            self._remove_columns,
            gap=6,
        )
        state = row(self._state, self._find)
        state.setStretch(0, 1)
        self._state.setMinimumHeight(28)
        self.setLayout(column(card(tools, self.grid, state, gap=8, margin=12)))
        self.setFocusProxy(self.grid)
        for text, action in {
            tr("Copy"): self.grid.copy,
            tr("Paste"): self._paste,
            tr("Clear"): self._clear,
            tr("Insert a row above"): lambda: self._add_row(self.grid.chosen()[0].start),
            tr("Insert a column to the left"): lambda: self._add_column(self.grid.chosen()[1].start),
            tr("Remove these rows"): self._remove_chosen_rows,
            tr("Remove these columns"): self._remove_chosen_columns,
        }.items():
            self.grid.addAction(text, action)
        self.grid.cells.typed.connect(self._type)
        self.grid.paste_wanted.connect(self._paste)
        self.grid.clear_wanted.connect(self._clear)
        self.grid.selectionModel().selectionChanged.connect(self._show_state)

    def value(self) -> TableDraft:
        return self._draft

    def set_value(self, value: TableModel, _units: Units) -> None:
        self._draft, self.notices = TableDraft.of(value), []
        self._show()

    def write(self, study: Study, draft: TableDraft) -> Study:
        study, notices = with_model(study, draft.model(), draft.renamed)
        self.notices = notices or self.notices
        draft.mark_accepted()
        return study

    def show_problems(self, problems: Sequence[Problem]) -> QWidget | None:
        """The cells know their own faults. Anything else is told under the table."""
        self._refusal = problems[0].message if problems and not self.grid.cells.faults else ""
        self._show_state()
        return self.grid if problems else None

    def _show(self) -> None:
        self.grid.cells.show_draft(self._draft)
        self.grid.fit_columns()
        self._show_state()

    def _show_state(self) -> None:
        faults, draft = self.grid.cells.faults, self._draft
        rows, columns = self.grid.chosen()
        text = plural(
            len(draft.names),
            "{n} alternative. Type in any cell, or paste from a spreadsheet.",
            "{n} alternatives. Type in any cell, or paste from a spreadsheet.",
        )
        if self.grid.horizontalScrollBar().maximum() and columns.start:
            # The names may have scrolled away, or been cut short.
            names = (self.grid.cells.text(rows.start, 0), self.grid.cells.text(NAME_ROW, columns.start))
            text = " · ".join(filter(None, names))
        if first := faults.first:
            here = (rows.start, columns.start)
            text = faults.in_words(*(here if faults.at(*here) else first))
            if len(faults) > 1:
                text += " " + plural(len(faults), "{n} cell is marked.", "{n} cells are marked.")
        else:
            text += "\n" + tr("Unsure of a figure? Give it a range, such as {examples}.", examples=EXAMPLES)
        self._state.setText(self._refusal or text)
        set_role(self._state, "error" if first or self._refusal else "small")
        self._find.setVisible(bool(first))
        self._remove_rows.setEnabled(rows.stop > TOP and rows.start < TOP + len(draft.names))
        self._remove_columns.setEnabled(columns.stop > 1)

    def _go_to_fault(self) -> None:
        if first := self.grid.cells.faults.first:
            self.grid.go_to(*first)
            self.grid.setFocus()

    def _change(self, change: Callable[[], object]) -> None:
        try:
            change()
        except StudyError as error:
            ask(self, tr("That does not fit in the table."), str(error))
        else:
            self._show()
            self.edited.emit(None)

    def _type(self, row: int, column: int, text: str) -> None:
        self._change(lambda: self._draft.write(row, column, [[text]]))

    def _clear(self) -> None:
        self._change(lambda: self._draft.clear(*self.grid.chosen()))

    def _add_row(self, before: int | None = None) -> None:
        row = TOP + len(self._draft.names) if before is None else max(before, TOP)
        if before is not None:
            self._change(lambda: self._draft.insert_rows(row))
        self._start_typing(row, 0)

    def _add_column(self, before: int | None = None) -> None:
        column = len(self._draft.columns) + 1 if before is None else max(before, 1)
        self._change(lambda: self._draft.insert_column(column))
        self._start_typing(NAME_ROW, column)

    def _start_typing(self, row: int, column: int) -> None:
        self.grid.setFocus()
        self.grid.go_to(row, column)
        self.grid.edit(self.grid.currentIndex())

    def _remove_chosen_rows(self) -> None:
        rows, columns = self.grid.chosen()
        self.grid.go_to(rows.start, columns.start)
        self._change(lambda: self._draft.remove_rows(rows))

    def _remove_chosen_columns(self) -> None:
        rows, columns = self.grid.chosen()
        self.grid.go_to(rows.start, columns.start)
        self._change(lambda: self._draft.remove_columns(columns))

    def _paste(self) -> None:
        rows, columns = self.grid.chosen()
        try:
            cells = pasted_cells(QApplication.clipboard().text())
        except StudyError as error:
            ask(self, tr("That does not fit in the table."), str(error))
            return
        if (rows.start < TOP and columns.start == 0) or (columns.start == 0 and is_whole_table(cells)):
            self._paste_table()
        elif rows.start == NAME_ROW and has_headings(cells):
            self._change(lambda: self._draft.write_columns(columns.start, cells))
        elif cells:
            self._change(lambda: self._draft.write(rows.start, columns.start, cells))

    def _paste_table(self) -> None:
        if (text := QApplication.clipboard().text()).strip():
            self._take(import_from(self, text, _PURPOSE, partial(imported, present=self._draft)))
        else:
            ask(
                self,
                tr("There is nothing to paste."),
                tr("Copy a table in a spreadsheet first, with its headings."),
            )

    def _import(self) -> None:
        self._take(import_file(self, _PURPOSE, partial(imported, present=self._draft)))

    def _take(self, result: Imported | None) -> None:
        if result:
            self._draft = result.draft
            self._show()
            self.edited.emit(None)
            self.grid.scrollToTop()
            self.grid.go_to(*(self.grid.cells.faults.first or (TOP, 0)))
            self.grid.setFocus()
