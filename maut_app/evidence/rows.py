"""A table read as the rows of a schema: a column a field, and a blank cell for the default."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from maut_app.core.errors import Problem, StudyError, shorten
from maut_app.core.fields import fields_of, names_of
from maut_app.core.language import tr
from maut_app.core.numbers import either, fixed, listed, plural
from maut_app.core.progress import checkpoint
from maut_app.core.schema import MOST_ITEMS, Value
from maut_app.evidence.layout import rows_in_words
from maut_app.evidence.records import Records
from maut_app.evidence.words import name_key, words_of

_MOST_PROBLEMS = 5


@dataclass(frozen=True)
class Rows:
    rows: list[dict[str, Any]]
    """As they stand in a study's file."""
    summary: str
    notes: Sequence[str]


def rows_of(records: Records, schema: type[Value]) -> Rows:
    """A heading is a field's name or its label in any language, whatever the case, spaces and underscores."""
    if not 0 < len(records) <= MOST_ITEMS:
        raise StudyError(
            tr(
                "The table must have from 1 to {most} rows under its headings.",
                most=fixed(MOST_ITEMS),
            ),
            records.source,
        )
    places, columns = _match(records, schema), {}
    notes: list[str] = []
    for spec in fields_of(schema):
        if spec.name not in places:
            continue
        cells: list[Any]
        if spec.is_numeric:
            numbers = records.numbers(places[spec.name], allow_empty=True)
            cells = ["" if math.isnan(each) else spec.stored(each) for each in numbers.values.tolist()]
            notes += numbers.notes
        else:
            cells = [name_key(text) if spec.choices else text for text in records.texts(places[spec.name])]
        columns[spec.name] = cells
    rows = [
        {name: cells[row] for name, cells in columns.items() if cells[row] != ""}
        for row in range(len(records))
    ]
    if len(rows) > 1 and len(rows[-1]) == 1 and sum(spec.required for spec in fields_of(schema)) > 2:
        (remark,) = rows.pop().values()
        notes.append(
            tr(
                'The last row holds only "{remark}", and is left out as a remark.',
                remark=shorten(str(remark), 30),
            )
        )
    _check(records, rows, schema, places)
    if unused := [
        f'"{shorten(heading)}"'
        for place, heading in enumerate(records.headings)
        if place not in places.values()
    ]:
        notes.append(
            plural(
                len(unused),
                "{headings} is left out: this table has no such column.",
                "{headings} are left out: this table has no such column.",
                headings=listed(unused),
            )
        )
    return Rows(rows, plural(len(rows), "{n} row", "{n} rows"), notes)


def _key(text: str) -> str:
    return "".join(words_of(text))


def _match(records: Records, schema: type[Value]) -> dict[str, int]:
    places = {}
    for spec in fields_of(schema):
        keys = set(map(_key, names_of(schema, spec.name)))
        found = [place for place, heading in enumerate(records.headings) if _key(heading) in keys]
        if len(found) > 1:
            first, second = (records.letters[place] for place in found[:2])
            raise StudyError(
                tr(
                    'Columns {first} and {second} both give "{name}". Remove one.',
                    first=first,
                    second=second,
                    name=spec.name,
                ),
                records.source,
            )
        if found:
            places[spec.name] = found[0]
    if missing := [
        f'"{spec.name}"' for spec in fields_of(schema) if spec.required and spec.name not in places
    ]:
        raise StudyError(
            tr("No column is headed {headings}. Rename a column, or add one.", headings=either(missing)),
            records.source,
        )
    return places


def _check(
    records: Records, rows: Sequence[dict[str, Any]], schema: type[Value], places: dict[str, int]
) -> None:
    problems = []
    for number, row in enumerate(rows):
        checkpoint()
        try:
            schema.parse(row)
        except StudyError as error:
            first = error.problems[0]
            place = places.get(str(first.place[0])) if first.place else None
            where = (
                rows_in_words([records.row_numbers.item(number)])
                if place is None
                else records.cell_name(number, place)
            )
            problems.append(Problem((), f"{where}: {first.message}"))
            if len(problems) == _MOST_PROBLEMS:
                break
    if problems:
        raise StudyError(problems, records.source)
