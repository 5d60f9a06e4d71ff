"""Any alternatives on any attributes, given as a table."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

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
from maut_app.core.errors import Place
from maut_app.core.inputs import Input, ListsInputs
from maut_app.core.language import tr
from maut_app.core.schema import Line, Name, Value, refuse_repeats
from maut_app.core.space import DecisionSpace, listed_space
from maut_app.core.units import Units
from maut_app.models.base import Model
from maut_app.models.table_rows import (
    FIGURE,
    MOST_ALTERNATIVES,
    Rows,
    Spot,
    TableAlternative,
    complete,
    plainly_valid,
)

MOST_ATTRIBUTES = 50


class TableAttribute(Value):
    """A column of the table."""

    name: Name = Field(description="What is measured.")
    goal: Literal["min", "max"] = Field(description="Whether less or more is better.")
    unit: Line = Field("", description="Shown after each amount.")


if TYPE_CHECKING:
    _Alternatives = Rows
else:
    # As the file has them. The model's validator turns them into `Rows`.
    _Alternatives = Annotated[tuple[TableAlternative, ...], Field(min_length=1, max_length=MOST_ALTERNATIVES)]


class TableModel(Model, ListsInputs):
    """Alternatives whose consequences are already known."""

    model_config = ConfigDict(title="Table of alternatives")
    question = tr("Which alternative is best?")
    explanation = tr("Each alternative is strong on some counts and weak on others.")
    assumptions = (
        tr("The table's figures are taken as given. One with a range is ranked at its likely value."),
    )
    source = tr("The consequences were entered by the study's author.")

    kind: Literal["table"]
    attributes: tuple[TableAttribute, ...] = Field(
        min_length=1, max_length=MOST_ATTRIBUTES, description="What the alternatives are judged on."
    )
    alternatives: _Alternatives = Field(description="What there is to choose from.")

    @field_validator("attributes")
    @classmethod
    def _names_differ(cls, attributes: tuple[TableAttribute, ...]) -> tuple[TableAttribute, ...]:
        refuse_repeats((), [each.name for each in attributes])
        return attributes

    @field_validator("alternatives", mode="wrap")
    @classmethod
    def _as_columns(cls, given: Any, one_by_one: ValidatorFunctionWrapHandler, info: ValidationInfo) -> Any:
        keys = [each.name for each in info.data.get("attributes", ())]
        if not keys or (isinstance(given, Rows) and list(given.levels) == keys):
            return given  # Without attributes, their own error stops the validation.
        given = list(given.plain()) if isinstance(given, Rows) else given
        rows = plainly_valid(given, keys) or complete(one_by_one(given), keys)
        refuse_repeats((), rows.names)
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
        return listed_space(tr("alternative"), attributes, candidates)

    def broadcast(self, alternatives: Alternatives, units: Units) -> dict[str, Floats]:
        return self.alternatives.levels_of(alternatives)

    def each_input(self, first: Sequence[str]) -> Iterator[Input]:
        rows = self.alternatives
        leading = dict.fromkeys(row for row in map(rows.row_of, first) if row is not None)
        order = chain(leading, (row for row in range(len(rows)) if row not in leading))
        return (self._input(row, each) for row in order for each in self.attributes)

    def ranged_inputs(self) -> Iterator[Input]:
        attributes = {each.name: each for each in self.attributes}
        return (self._input(row, attributes[key]) for row, key in self.alternatives.ranged())

    def input_at(self, key: str) -> Input | None:
        # Both names may hold slashes, so the key is not split.
        for each in self.attributes:
            name = key.removeprefix("alternatives/").removesuffix(f"/consequences/{each.name}")
            if (row := self.alternatives.row_of(name)) is not None and _key(name, each.name) == key:
                return self._input(row, each)
        return None

    def with_values(self, values: Mapping[Place, Any]) -> Self:
        return self.model_copy(update={"alternatives": self.alternatives.with_figures(_by_spot(values))})

    def with_cases(self, values: Mapping[Place, Floats]) -> Self:
        return self.model_copy(update={"alternatives": replace(self.alternatives, cases=_by_spot(values))})

    def _input(self, row: int, attribute: TableAttribute) -> Input:
        name, key = self.alternatives.names[row], attribute.name
        place, value = ("alternatives", row, "consequences", key), self.alternatives.figure(row, key)
        return Input(place, _key(name, key), f"{name}: {key}", FIGURE, value, False, name, attribute.unit)


def _key(alternative: str, attribute: str) -> str:
    return f"alternatives/{alternative}/consequences/{attribute}"


def _by_spot(values: Mapping[Place, Any]) -> dict[Spot, Any]:
    return {(int(row), str(key)): value for (_, row, _, key), value in values.items()}


def _decimals(levels: Floats) -> int | None:
    """None for figures that were computed rather than typed."""
    return next((places for places in range(5) if (levels.round(places) == levels).all()), None)
