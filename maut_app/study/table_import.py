"""From a table that has been read to a draft of the `table` model."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from maut_app.core.arrays import Floats
from maut_app.core.errors import StudyError, shorten
from maut_app.core.language import tr
from maut_app.core.numbers import listed, plural
from maut_app.evidence.layout import Layout, as_text
from maut_app.evidence.parsing.delimited import split_text
from maut_app.evidence.parsing.numerals import is_number
from maut_app.evidence.records import Records, folded
from maut_app.evidence.words import words_of
from maut_app.models.table_rows import LARGEST_LEVEL
from maut_app.study.draft_column import DraftColumn, Goal
from maut_app.study.range_text import range_in
from maut_app.study.table_draft import TableDraft, check_size, goal_in, tidy

_WITH_UNIT = re.compile(r"(.+?)\s*[(\[]([^()\[\]]{1,30})[)\]]")
_NAME_HEADINGS = (
    "name",
    "alternative",
    "alternatives",
    "option",
    "nome",
    "alternativa",
    "alternativas",
    "opção",
)
_USUAL_GOALS: dict[str, Goal] = {
    **dict.fromkeys(("cost", "price", "downtime", "risk", "failures", "emissions"), "min"),
    **dict.fromkeys(("reliability", "availability", "life", "safety", "quality", "efficiency"), "max"),
}
"""By a name's last word."""
_USUAL_IN_PORTUGUESE: dict[str, Goal] = {
    **dict.fromkeys(("custo", "preco", "parada", "risco", "falhas", "emissoes"), "min"),
    **dict.fromkeys(
        ("confiabilidade", "disponibilidade", "vida", "seguranca", "qualidade", "eficiencia"), "max"
    ),
}
"""By its first, which is where Portuguese has the noun."""
_ROW_KINDS = {
    "": "unit",
    "unit": "unit",
    "unidade": "unit",
    "goal": "goal",
    "objetivo": "goal",
    "meta": "goal",
}


@dataclass(frozen=True)
class Imported:
    draft: TableDraft
    summary: str
    notes: tuple[str, ...]


def imported(records: Records, present: TableDraft) -> Imported:
    """One alternative a row. An attribute that `present` has by name keeps its goal and its preferences."""
    records, units, goals = _without_heading_rows(records)
    check_size(len(records), 0)
    places = range(len(records.headings))
    named = next((place for place in places if folded(records.headings[place]) in _NAME_HEADINGS), None)
    numbers = {p: records.numbers(p, allow_empty=True, allow_text=True) for p in places if p != named}
    cells = {place: _cells(records, place, each.values) for place, each in numbers.items()}
    wordy = [place for place, each in cells.items() if np.isnan(each.values).all()]
    mostly_words = [p for p, each in cells.items() if p == 0 and np.isnan(each.values).mean() >= 0.5]
    named = next(iter((*mostly_words, *wordy)), None) if named is None else named
    known, columns, guessed = {folded(each.name): each for each in present.columns}, [], []
    notes = [note for each in numbers.values() for note in each.notes]
    for place in (each for each in numbers if each != named and each not in wordy):
        name, unit = _name_and_unit(records, place)
        old = known.pop(folded(name), None)
        column = replace(cells[place], name=name, known_as=old.known_as if old else None)
        column.unit = unit or units.get(place) or numbers[place].sign or (old.unit if old else "")
        column.goal = goal_in(goals.get(place, "")) or (old.goal if old else None)
        if column.goal is None and (goal := _usual_goal(name)):
            column.goal = goal
            short = shorten(name, 30)
            guessed.append(
                tr("less “{name}”", name=short) if goal == "min" else tr("more “{name}”", name=short)
            )
        columns.append(column)
    if not columns:
        raise StudyError(tr("No column holds numbers. Check the separator and the row of headings."))
    check_size(0, len(columns))
    if named is None:
        names = [tr("Row {row}", row=number) for number in records.row_numbers.tolist()]
        notes.append(
            tr('No column holds words, so rows are named by number. Head a column "Name" to use it.')
        )
    else:
        names = list(map(tidy, records.texts(named)))
    if left_out := [f"“{shorten(records.headings[place], 30)}”" for place in wordy if place != named]:
        notes.append(tr("Left out for holding no numbers: {columns}.", columns=listed(left_out)))
    if guessed:
        notes.append(
            tr(
                "Going by the names, {guessed} will count as better. You can change that.",
                guessed=listed(guessed),
            )
        )
    draft = TableDraft(names, columns)
    return Imported(draft, " ".join(_summary(draft)), tuple(notes))


def _summary(draft: TableDraft) -> Iterator[str]:
    yield tr(
        "{alternatives} on {attributes}.",
        alternatives=plural(len(draft.names), "{n} alternative", "{n} alternatives"),
        attributes=plural(len(draft.columns), "{n} attribute", "{n} attributes"),
    )
    if ranges := sum(len(each.ranges) for each in draft.columns):
        yield plural(ranges, "{n} figure has a range.", "{n} figures have a range.")
    if faults := len(draft.faults()):
        yield plural(
            faults,
            "{n} cell will be marked for you to complete.",
            "{n} cells will be marked for you to complete.",
        )


def _usual_goal(name: str) -> Goal | None:
    nouns = [word for word in words_of(name) if word not in ("tempo", "de")] or [""]
    return _USUAL_GOALS.get(folded(name).rpartition(" ")[2]) or _USUAL_IN_PORTUGUESE.get(nouns[0])


def _cells(records: Records, place: int, numbers: Floats) -> DraftColumn:
    column = DraftColumn.of(numbers)
    for row in np.flatnonzero(~(np.abs(numbers) <= LARGEST_LEVEL)).tolist():
        text = tidy(as_text(records.columns[place][row]))
        column.values[row], column.texts[row] = np.nan, text
        if range_in(text) is not None:
            column.type(row, text)
    return column


def _is_figure(text: str) -> bool:
    return is_number(text) or range_in(text) is not None


def _name_and_unit(records: Records, place: int) -> tuple[str, str]:
    """ "Cost (EUR)" has a unit, but "Cost (parts)" beside "Cost (labour)" is all name."""
    heading = tidy(records.headings[place])
    stems = [match.group(1) if (match := _WITH_UNIT.fullmatch(each)) else each for each in records.headings]
    match = _WITH_UNIT.fullmatch(heading)
    return (match.group(1), match.group(2)) if match and stems.count(stems[place]) == 1 else (heading, "")


def _without_heading_rows(records: Records) -> tuple[Records, dict[int, str], dict[int, str]]:
    """Rows called "Unit" and "Goal" may follow the headings, as in the editor. Units need no label."""
    found: dict[str, dict[int, str]] = {}
    for row in range(min(2, len(records) - 1)):
        first, *rest = (as_text(column[row]) for column in records.columns)
        kind = _ROW_KINDS.get(folded(first).removesuffix("s"))
        if kind is None or kind in found or any(map(_is_figure, rest)):
            break
        found[kind] = dict(enumerate(map(tidy, rest), 1))
    if found:
        records = records.take(np.arange(len(found), len(records)))
    return records, found.get("unit", {}), found.get("goal", {})


def pasted_cells(text: str) -> list[list[str]]:
    """A spreadsheet separates cells by tabs, so a comma on the clipboard is a number's or a name's own."""
    return [list(map(as_text, row)) or [""] for row in split_text(text, Layout(separator="\t")).rows]


def is_whole_table(cells: list[list[str]]) -> bool:
    """It has headings over numbers, or is text with some other separator."""
    if len(cells) < 2:
        return False
    if max(map(len, cells)) == 1:
        return any(all(mark in row[0] for row in cells[:20]) for mark in ",;") and not _is_figure(cells[1][0])
    return not any(map(_is_figure, cells[0])) and any(_is_figure(cell) for row in cells[1:20] for cell in row)


def has_headings(cells: list[list[str]]) -> bool:
    """Its numbers begin in the second row."""
    return len(cells) > 1 and not any(map(_is_figure, cells[0])) and any(map(_is_figure, cells[1]))
