"""Any alternatives on any attributes, given as a table."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain
from operator import itemgetter
from typing import TYPE_CHECKING, Annotated, Any, Literal

import numpy as np
from pydantic import (
    ConfigDict,
    Field,
    SerializationInfo,
    ValidationInfo,
    ValidatorFunctionWrapHandler,
    field_serializer,
    field_validator,
)

from maut_app.core.alternatives import Alternatives
from maut_app.core.arrays import Floats
from maut_app.core.attributes import Attribute
from maut_app.core.errors import shorten, suggest
from maut_app.core.quantities import Level
from maut_app.core.schema import Line, Name, Value, refuse
from maut_app.core.space import DecisionSpace, listed_space
from maut_app.core.units import Units
from maut_app.models.base import Model

MOST_ALTERNATIVES = 100_000
MOST_ATTRIBUTES = 50
LARGEST_LEVEL = 1e100
LONGEST_NAME = 200


class TableAttribute(Value):
    """A column of the table."""

    name: Name = Field(description="What is measured.")
    goal: Literal["min", "max"] = Field(description="Whether less or more is better.")
    unit: Line = Field("", description="Shown after each amount.")


class TableAlternative(Value):
    """A row of the table."""

    name: Name = Field(description="What it is called.")
    consequences: dict[str, Level] = Field(description="A number for each attribute.")


@dataclass(frozen=True, eq=False)
class Rows:
    """Valid alternatives as columns. An object for each of 100,000 would slow every load and every edit."""

    names: tuple[str, ...]
    levels: dict[str, Floats]

    def __len__(self) -> int:
        return len(self.names)

    def __getitem__(self, row: int) -> TableAlternative:
        consequences = {name: column.item(row) for name, column in self.levels.items()}
        return TableAlternative(name=self.names[row], consequences=consequences)

    def __iter__(self) -> Iterator[TableAlternative]:
        return map(self.__getitem__, range(len(self)))

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Rows)
            and (self.names, self.levels.keys()) == (other.names, other.levels.keys())
            and all(np.array_equal(column, other.levels[name]) for name, column in self.levels.items())
        )

    def plain(self) -> Iterator[dict[str, Any]]:
        keys, rows = list(self.levels), zip(*(each.tolist() for each in self.levels.values()), strict=True)
        for name, row in zip(self.names, rows, strict=True):
            yield {"name": name, "consequences": dict(zip(keys, row, strict=True))}


if TYPE_CHECKING:
    _Alternatives = Rows
else:
    # As the file has them. The model's validator turns them into `Rows`.
    _Alternatives = Annotated[tuple[TableAlternative, ...], Field(min_length=1, max_length=MOST_ALTERNATIVES)]


class TableModel(Model):
    """Alternatives whose consequences are already known."""

    model_config = ConfigDict(title="Table of alternatives")
    question = "Which alternative should we choose?"
    explanation = "Each alternative is strong on some counts and weak on others."
    assumptions = ("The table's figures are taken as given.",)
    source = "The consequences were entered by the study's author."

    kind: Literal["table"]
    attributes: tuple[TableAttribute, ...] = Field(
        min_length=1, max_length=MOST_ATTRIBUTES, description="What the alternatives are judged on."
    )
    alternatives: _Alternatives = Field(description="What there is to choose from.")

    @field_validator("attributes")
    @classmethod
    def _names_differ(cls, attributes: tuple[TableAttribute, ...]) -> tuple[TableAttribute, ...]:
        _refuse_repeats([each.name for each in attributes])
        return attributes

    @field_validator("alternatives", mode="wrap")
    @classmethod
    def _as_columns(cls, given: Any, one_by_one: ValidatorFunctionWrapHandler, info: ValidationInfo) -> Any:
        keys = [each.name for each in info.data.get("attributes", ())]
        if not keys or (isinstance(given, Rows) and list(given.levels) == keys):
            return given  # Without attributes, their own error stops the validation.
        given = list(given.plain()) if isinstance(given, Rows) else given
        rows = _plainly_valid(given, keys) or _complete(one_by_one(given), keys)
        _refuse_repeats(rows.names)
        return rows

    @field_serializer("alternatives")
    def _as_list(self, rows: Rows, info: SerializationInfo) -> Any:
        """Row by row, which lets the window's thread run while a long table is autosaved."""
        return rows.plain() if info.mode_is_json() else list(rows.plain())

    def judged_on(self, units: Units) -> tuple[Attribute, ...]:
        return tuple(
            Attribute(name=each.name, label=each.name, goal=each.goal, unit=each.unit)
            for each in self.attributes
        )

    def explore(self, units: Units) -> DecisionSpace:
        rows = self.alternatives
        candidates = Alternatives({}, rows.levels, rows.names.__getitem__)
        attributes = [
            replace(each, given_decimals=_decimals(rows.levels[each.name])) for each in self.judged_on(units)
        ]
        return listed_space("alternative", attributes, candidates)


def _decimals(levels: Floats) -> int | None:
    """None for figures that were computed rather than typed."""
    return next((places for places in range(5) if (levels.round(places) == levels).all()), None)


def are_plain_names(names: Sequence[str]) -> bool:
    """A quick test that passes only valid names. What fails it may still be valid."""
    return (
        all(names)
        and "".join(names).isprintable()
        and max(map(len, names), default=0) <= LONGEST_NAME
        and list(map(str.strip, names)) == list(names)
    )


def _plainly_valid(given: Any, keys: Sequence[str]) -> Rows | None:
    """Checks whole columns at once. Where it finds anything unusual, the schema goes through the rows."""
    with suppress(TypeError, KeyError, OverflowError):
        if type(given) is not list or not 0 < len(given) <= MOST_ALTERNATIVES:
            return None
        names, blocks = (tuple(map(itemgetter(key), given)) for key in ("name", "consequences"))
        columns = [list(map(itemgetter(key), blocks)) for key in keys]
        if (
            set(map(len, given)) == {2}
            and set(map(len, blocks)) == {len(keys)}
            and set(map(type, chain.from_iterable(columns))) <= {int, float}
            and are_plain_names(names)
            and (np.abs(levels := np.array(columns, dtype=float)) <= LARGEST_LEVEL).all()
        ):
            return Rows(names, dict(zip(keys, levels + 0.0, strict=True)))  # Turns −0 into 0.
    return None


def _complete(alternatives: Sequence[TableAlternative], keys: Sequence[str]) -> Rows:
    for position, alternative in enumerate(alternatives):
        for key in sorted(alternative.consequences.keys() ^ keys, key=lambda each: (each in keys, each)):
            cure = (
                f'Is missing for "{shorten(alternative.name)}". Give a number.'
                if key in keys
                else f"No such attribute. {suggest(key, keys)}"
            )
            refuse((position, "consequences", key), cure)
    levels = {key: np.array([each.consequences[key] for each in alternatives]) for key in keys}
    return Rows(tuple(each.name for each in alternatives), levels)


def repeats_among(names: Sequence[str]) -> list[int]:
    """The positions of the names that came before."""
    if len(set(names)) == len(names):
        return []
    first: dict[str, int] = {}
    return [position for position, name in enumerate(names) if first.setdefault(name, position) != position]


def used_twice(name: str) -> str:
    return f'"{shorten(name)}" is used twice. Give each its own name.'


def _refuse_repeats(names: Sequence[str]) -> None:
    for position in repeats_among(names):
        refuse((position, "name"), used_twice(names[position]))
