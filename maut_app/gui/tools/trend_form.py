"""Which rows of a log count, over what span, and what its columns are."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QGridLayout, QWidget

from maut_app.core.errors import shorten
from maut_app.core.language import tr, tr_in
from maut_app.core.numbers import fixed
from maut_app.core.units import HOURS_IN, unit_word
from maut_app.evidence.parsing.dates import DATE_ORDERS, holds_dates
from maut_app.evidence.records import Records
from maut_app.evidence.trend.guessing import with_column
from maut_app.evidence.work_orders import is_bound, tidy_names
from maut_app.gui.tools.trend_fields import Fields, chooser, drop_down, tick, titled
from maut_app.gui.widgets.basics import STRETCH, Item, Scrolled, Slot, card, column, label, row
from maut_app.narrative.trend.settings import FORMS, ROLES

_WIDTH = 340
_MOST_TICKS = 30
_TIME_UNITS = {None: tr("Not known")} | {unit: unit_word(unit).capitalize() for unit in HOURS_IN}


class LogForm(Scrolled):
    def __init__(self, records: Records, fields: Fields) -> None:
        self._records, self._fields = records, fields
        self._rows, self._span = Slot(), Slot()
        self._question = Slot()
        content = column(self._question, self._rows, self._span, self._columns(), STRETCH, gap=10)
        content.setContentsMargins(0, 0, 4, 0)
        super().__init__(content)
        self.setFixedWidth(_WIDTH)
        self._refill()

    def ask_for_date_order(self) -> None:
        """The question stays once it is answered, so that the answer can be changed."""
        if self._question.isHidden():
            options = {None: tr("Choose…")} | DATE_ORDERS
            choice = self._fields.choice(tr("Order of the dates"), "selection.date_order", options)
            self._question.fill(_card(tr("Which comes first, day or month?"), choice))

    def _columns(self) -> QWidget:
        headings = dict(enumerate(self._records.headings))
        grid = QGridLayout()
        grid.setSpacing(6)
        grid.setColumnStretch(1, 1)
        for number, (role, title) in enumerate(ROLES.items()):
            options: dict[Any, str] = (
                headings if role == "time" else {None: tr_in("column", "None"), **headings}
            )
            chosen = getattr(self._fields.request.selection.columns, role)
            grid.addWidget(label(title, "small", wrap=False), number, 0)
            grid.addWidget(drop_down(title, options, chosen, partial(self._take_column, role)), number, 1)
        return _card(
            tr("Columns"), label(tr("Guessed from the file. Correct any that is wrong."), "small"), grid
        )

    def _take_column(self, role: str, place: int | None) -> None:
        self._fields.request = with_column(self._records, self._fields.request, role, place)
        self._refill()
        self._fields.changed.emit()

    def _refill(self) -> None:
        fields, columns = self._fields, self._fields.request.selection.columns
        filters = [*map(self._one_or_all, columns.naming), *map(self._several, columns.classifying)]
        if columns.description is not None:
            filters.append(fields.text(tr("Description contains"), "selection.containing", tr("Any words")))
        hint = label(tr("In brackets: rows in the whole file."), "small") if columns.naming else None
        self._rows.fill(_card(tr("Rows that count as failures"), *filters, hint) if filters else None)
        is_dated = holds_dates(self._records, columns.time)
        numbers: list[Item] = (
            []
            if is_dated
            else [
                fields.choice(tr("The times are"), "observation.form", FORMS),
                row(
                    fields.choice(tr("Unit of time"), "time_unit", _TIME_UNITS),
                    fields.choice(
                        tr("Clock"),
                        "operating_time",
                        {False: tr("Calendar"), True: tr_in("clock", "Operating")},
                    ),
                    gap=8,
                    even=True,
                ),
            ]
        )
        span = row(
            fields.text(tr("Observed from"), "observation.start", tr("First failure") if is_dated else "0"),
            fields.text(tr("Observed until"), "observation.end", tr("Last failure")),
            gap=8,
            even=True,
        )
        ties = fields.tick(tr("Count simultaneous failures separately"), "observation.keep_ties")
        self._span.fill(_card(tr("Observation"), *numbers, span, ties))

    def _counts(self, place: int) -> dict[str, str]:
        counts = tidy_names(self._records, place).counts
        return {name: f"{shorten(name, 26)} ({fixed(count)})" for name, count in counts.items()}

    def _keep(self, place: int, names: frozenset[str] | None) -> None:
        selection = self._fields.request.selection
        others = {each: kept for each, kept in selection.kept.items() if each != place}
        self._fields.set(
            "selection", replace(selection, kept=others if names is None else others | {place: names})
        )

    def _one_or_all(self, place: int) -> QWidget:
        kept, counts = self._fields.request.selection.kept.get(place), self._counts(place)
        options: dict[Any, str] = {None: tr_in("names in a column", "All")} | {
            frozenset([name]): text for name, text in counts.items()
        }
        if kept and kept not in options:
            options = {kept: tr("The {count} likeliest", count=fixed(len(kept)))} | options
        return chooser(shorten(self._records.headings[place], 40), options, kept, partial(self._keep, place))

    def _several(self, place: int) -> QWidget:
        counts = {name: text for name, text in self._counts(place).items() if not is_bound(name)}
        if len(counts) > _MOST_TICKS:
            return self._one_or_all(place)

        def kept() -> frozenset[str]:
            return self._fields.request.selection.kept.get(place, frozenset(counts))

        def toggle(name: str, is_ticked: bool) -> None:
            self._keep(place, kept() | {name} if is_ticked else kept() - {name})

        ticks = (tick(text, name in kept(), partial(toggle, name)) for name, text in counts.items())
        return titled(shorten(self._records.headings[place], 40), *ticks)


def _card(title: str, *items: Item) -> QWidget:
    return card(label(title, "strong"), *items, gap=8, margin=14)
