"""Which column plays which part, guessed from the headings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from maut_app.core.arrays import Floats, Mask
from maut_app.core.errors import StudyError
from maut_app.core.language import tr
from maut_app.core.units import HOURS_IN
from maut_app.evidence.layout import rows_in_words
from maut_app.evidence.records import Key, Records
from maut_app.evidence.words import unit_in, words_of

Columns = Mapping[str, Key]
"""By the role's name. An optional role may be absent."""


@dataclass(frozen=True)
class Role:
    name: str
    title: str
    help: str
    words: str
    """That its heading may hold, the surest first."""
    optional: bool = False


def guess_columns(records: Records, roles: Sequence[Role]) -> dict[str, int]:
    """The surest matches go first, and no column plays two parts."""
    matches = sorted(
        (rank, len(words), order, place)
        for place, words in enumerate(map(words_of, records.headings))
        for order, role in enumerate(roles)
        for rank, word in enumerate(role.words.split())
        if word in words
    )
    found: dict[str, int] = {}
    for *_, order, place in matches:
        if place not in found.values():
            found.setdefault(roles[order].name, place)
    return found if len(records.headings) > 1 else {roles[0].name: 0}


def guess_unit(heading: str) -> str | None:
    """One that a study can have."""
    unit = unit_in(heading)
    return unit if unit in HOURS_IN else None


class Reader:
    """Reads columns by their roles, and gathers the notes on them."""

    def __init__(self, records: Records, roles: Sequence[Role], columns: Columns) -> None:
        self.records, self.notes = records, list(records.notes)
        self.places = {name: records.position(key) for name, key in columns.items()}
        taken: dict[int, Role] = {}
        for role in roles:
            if role.name not in columns and not role.optional:
                raise StudyError(tr("Choose the column for “{title}”.", title=role.title), records.source)
            if role.name in columns and (other := taken.setdefault(self.places[role.name], role)) != role:
                message = tr(
                    "“{first}” and “{second}” are the same column. Choose another.",
                    first=other.title,
                    second=role.title,
                )
                raise StudyError(message, records.source)

    def amounts(self, role: str, default: float | None = None, *, whole: bool = False) -> Floats:
        """None is negative. `default` stands for an absent column and for an empty cell."""
        if role not in self.places:
            return np.full(len(self.records), default, dtype=float)
        numbers = self.records.numbers(self.places[role], allow_empty=default is not None)
        self.notes += numbers.notes
        values = np.nan_to_num(numbers.values, nan=default or 0.0)
        self.refuse(values < 0, role, tr("Cannot be negative. Correct it, or remove the row."))
        self.refuse(values > 1e15, role, tr("Is too large. Correct it, or use a larger unit."))
        self.refuse(
            (values > 0) & (values < 1e-15), role, tr("Is too small. Correct it, or use a smaller unit.")
        )
        self.refuse((values % 1 != 0) & whole, role, tr("Must be a whole number, since it is a count."))
        return values

    def empty(self, role: str) -> Mask:
        if role not in self.places:
            return np.zeros(len(self.records), dtype=bool)
        return np.array([not text for text in self.records.texts(self.places[role])])

    def refuse(self, rows: Mask, role: str, message: str) -> None:
        if rows.any():
            raise self.records.refusal(int(rows.argmax()), self.places[role], message)

    def note(self, rows: Mask, text: str) -> None:
        """The rows' numbers go in the text's {rows}."""
        if rows.any():
            named = rows_in_words(self.records.row_numbers[rows].tolist())
            self.notes.append(text.format(named, rows=named))
