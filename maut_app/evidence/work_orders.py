"""An export of work orders or failures: its columns, its names made tidy, and the rows to keep."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from maut_app.core.arrays import Floats, Indices, Mask
from maut_app.core.errors import shorten
from maut_app.core.language import tr
from maut_app.core.numbers import plural
from maut_app.evidence.layout import Ambiguous
from maut_app.evidence.parsing.dates import DateOrder, Dates, holds_dates, read_dates, read_hours
from maut_app.evidence.parsing.numerals import is_number
from maut_app.evidence.records import BLANK, Records, filter_reason, total_doubt
from maut_app.evidence.words import name_key, plain, spellings_of

_STARTS = {"start", "begin", "start of observation", "inicio", "inicio da observacao"}  # untranslated
_ENDS = frozenset(  # untranslated
    {"end", "end of observation", "censored", "suspended", "suspension", "fin", "ende"}
    | {"fim", "fim da observacao", "censurado", "suspenso", "suspensao"}
)
_PLANNED = re.compile(r"\b(prev|pm\b|plan|sched|insp|pred|lub|calib|routin|wartung)")
_SAMPLE_ROWS = 200


@dataclass(frozen=True, kw_only=True)
class Columns:
    """Positions, counted from 0."""

    time: int
    restored: int | None = None
    asset: int | None = None
    asset_number: int | None = None
    """Where two columns together name a machine."""
    work_type: int | None = None
    status: int | None = None
    description: int | None = None
    duration: int | None = None
    cost: int | None = None
    other_cost: int | None = None

    @property
    def naming(self) -> list[int]:
        return [each for each in (self.asset, self.asset_number) if each is not None]

    @property
    def classifying(self) -> list[int]:
        return [each for each in (self.work_type, self.status) if each is not None]


@dataclass(frozen=True, kw_only=True)
class Selection:
    columns: Columns
    date_order: DateOrder | None = None
    kept: Mapping[int, frozenset[str]] = field(default_factory=dict)
    """The tidy names to keep, by column. A column that is not here keeps all."""
    containing: str = ""
    """Words that the description must hold."""


@dataclass(frozen=True, eq=False)
class Names:
    """A column's names. Spellings that differ only in case, spacing, accents or a last stop are one name."""

    codes: Indices
    labels: tuple[str, ...]
    """The commonest spelling of each."""
    respelt: tuple[str, ...]
    """The other spellings."""

    @property
    def counts(self) -> dict[str, int]:
        return dict(zip(self.labels, np.bincount(self.codes).tolist(), strict=True))

    def rows_with(self, wanted: Callable[[str], bool]) -> Mask:
        return np.array([wanted(label) for label in self.labels], dtype=np.bool_)[self.codes]


def tidy_names(records: Records, place: int) -> Names:
    texts = records.texts(place)
    keys, commonest = spellings_of(texts)
    # P-2 comes before P-10.
    in_order = sorted(commonest, key=lambda key: re.sub(r"\d+", lambda digits: digits[0].zfill(20), key))
    codes = {key: code for code, key in enumerate(in_order)}
    return Names(
        np.array([codes[keys[text]] for text in texts], dtype=np.intp),
        tuple(" ".join(commonest[key].split()) or BLANK for key in in_order),
        tuple(text for text, key in keys.items() if text != commonest[key]),
    )


def is_start(name: str) -> bool:
    return name_key(name) in _STARTS


def is_end(name: str) -> bool:
    return name_key(name) in _ENDS


def is_bound(name: str) -> bool:
    """Such a row is no failure; it says when observation began or ended."""
    return is_start(name) or is_end(name)


def is_planned(name: str) -> bool:
    return bool(_PLANNED.search(plain(name)))


@dataclass(frozen=True, eq=False)
class Amounts:
    """A column of costs or of hours, with NaN where a cell holds none."""

    heading: str
    values: Floats
    notes: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class WorkOrders:
    records: Records
    selection: Selection

    @cached_property
    def names(self) -> dict[int, Names]:
        columns = self.selection.columns
        return {place: tidy_names(self.records, place) for place in (*columns.naming, *columns.classifying)}

    @cached_property
    def dates(self) -> Dates | None:
        """None if the times are plain numbers."""
        place = self.selection.columns.time
        is_dated = holds_dates(self.records, place)
        return read_dates(self.records, place, self.selection.date_order) if is_dated else None

    @property
    def last_day(self) -> float | None:
        """Of any row, whether it counts or not."""
        return (
            float(np.nanmax(self.dates.days)) if self.dates and not np.isnan(self.dates.days).all() else None
        )

    @property
    def has_no_times(self) -> bool:
        place = self.selection.columns.time
        cells = self.records.columns[place][:_SAMPLE_ROWS]
        return not holds_dates(self.records, place) and not any(map(is_number, cells))

    @cached_property
    def amounts(self) -> list[Amounts]:
        """The durations in hours, then the costs. They only describe, so doubt about them stops nothing."""
        records, columns, found = self.records, self.selection.columns, []
        for place in (
            each for each in (columns.duration, columns.cost, columns.other_cost) if each is not None
        ):
            heading = records.headings[place]
            try:
                if place == columns.duration:
                    found.append(
                        Amounts(tr("{heading} (hours)", heading=heading), *read_hours(records, place))
                    )
                else:
                    costs = records.numbers(place, allow_empty=True, allow_text=True)
                    found.append(Amounts(heading, costs.values, costs.notes))
            except Ambiguous as doubt:
                note = tr("No sum is given, because of {problem}", problem=doubt.problems[0])
                found.append(Amounts(heading, np.full(len(records), np.nan), (note,)))
        return found

    @cached_property
    def repeats(self) -> int:
        """Rows that are exactly like an earlier one."""
        return len(self.records) - len(set(zip(*self.records.columns, strict=True)))

    def of_type(self, wanted: Callable[[str], bool]) -> Mask:
        place = self.selection.columns.work_type
        return np.zeros(len(self.records), np.bool_) if place is None else self.names[place].rows_with(wanted)

    def by_asset(self, rows: Indices) -> dict[str, list[int]]:
        naming = [self.names[place] for place in self.selection.columns.naming]
        groups: dict[tuple[int, ...], list[int]] = {}
        for row, *codes in zip(rows.tolist(), *(each.codes[rows].tolist() for each in naming), strict=True):
            groups.setdefault(tuple(codes), []).append(row)
        return {
            " · ".join(names.labels[code] for names, code in zip(naming, codes, strict=True)): groups[codes]
            for codes in sorted(groups)
        }

    @property
    def _ends_in_total(self) -> bool:
        """No failure is called a total, so the reader's doubt is settled."""
        return self.records.total_row == self.records.row_numbers.item(-1)

    def filtered_out(self) -> dict[int, str]:
        """Why, by the row's position. A row that bounds observation is filtered only by its asset."""
        selection, reasons = self.selection, dict[int, str]()
        bounds = self.of_type(is_bound)
        if self._ends_in_total:
            reasons[len(self.records) - 1] = tr("A total")
        for place, names in self.names.items():
            if (kept := selection.kept.get(place)) is not None:
                out = ~names.rows_with(kept.__contains__) & (~bounds | (place in selection.columns.naming))
                why = [filter_reason(self.records.headings[place], name) for name in names.labels]
                for row in np.flatnonzero(out).tolist():
                    reasons.setdefault(row, why[names.codes[row]])
        if (words := plain(selection.containing).split()) and selection.columns.description is not None:
            for row, text in enumerate(map(plain, self.records.texts(selection.columns.description))):
                if not bounds[row] and not all(word in text for word in words):
                    reasons.setdefault(
                        row,
                        tr('The description lacks "{words}"', words=shorten(selection.containing)),
                    )
        return reasons

    @property
    def notes(self) -> list[str]:
        """How the cells were understood."""
        notes = list(self.records.notes)
        if total := self.records.total_row:
            notes[notes.index(total_doubt(total))] = tr("Left out as a total: row {row}.", row=total)
        notes += self.dates.notes if self.dates else ()
        for place, names in self.names.items():
            if names.respelt:
                notes.append(
                    plural(
                        len(names.respelt),
                        'Under "{heading}", names that differ only in case, spacing or accents are one. '
                        'That merged {n} spelling, such as "{example}".',
                        'Under "{heading}", names that differ only in case, spacing or accents are one. '
                        'That merged {n} spellings, such as "{example}".',
                        heading=shorten(self.records.headings[place]),
                        example=shorten(names.respelt[0]),
                    )
                )
        return notes + [note for each in self.amounts for note in each.notes]
