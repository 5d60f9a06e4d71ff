"""Finds and changes the inputs of any model through its schema, and the scenarios that name them."""

from abc import abstractmethod
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, Self, TypeVar

from pydantic import Field

from maut_app.core.arrays import Floats
from maut_app.core.errors import Place, StudyError
from maut_app.core.fields import FieldSpec, fields_of, title_of
from maut_app.core.language import tr
from maut_app.core.numbers import fixed
from maut_app.core.quantities import Level, Quantity, Uncertain
from maut_app.core.schema import Name, Text, Value

Block = TypeVar("Block", bound=Value)

MOST_LISTED = 200
"""Inputs that are offered one by one. A large table has far more."""
MOST_ROUGH = 2000
"""Inputs that can be given a rough range at one stroke."""


class Change(Value):
    """One input's value in a scenario."""

    input: Text = Field(description='The keys and names that lead to it, such as "defects/Seal leak/rate".')
    value: Level = Field(description="What it is in this scenario.")


class Scenario(Value):
    """A named what-if."""

    name: Name = Field(description="Such as a hard winter, or dearer parts.")
    changes: tuple[Change, ...] = Field(
        max_length=MOST_LISTED, description="The inputs that differ. The rest keep their likely values."
    )


@dataclass(frozen=True, eq=False)
class Input:
    """A number of the model that may be uncertain."""

    place: Place
    key: str
    """Goes by the names of a list's items, so that removing one item cannot make it mean another."""
    label: str
    quantity: Quantity
    value: float
    dormant: bool
    """An option that nobody switched on."""
    alternative: str = ""
    """The one alternative that it describes, if any."""
    unit: str = ""
    """The user's own label, for a number that has no dimension."""

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    @property
    def ends(self) -> tuple[float, float]:
        points = self.value.points if isinstance(self.value, Uncertain) else (self.value,)
        return points[0], points[-1]


class ListsInputs(Value):
    """A model with too many inputs to walk through, which finds and changes them itself."""

    @abstractmethod
    def each_input(self, first: Sequence[str]) -> Iterator[Input]:
        """Beginning with those of the alternatives named `first`."""

    @abstractmethod
    def ranged_inputs(self) -> Iterator[Input]: ...

    @abstractmethod
    def input_at(self, key: str) -> Input | None: ...

    @abstractmethod
    def with_values(self, values: Mapping[Place, Any]) -> Self: ...

    @abstractmethod
    def with_cases(self, values: Mapping[Place, Floats]) -> Self: ...


def inputs_of(model: Value, most: int | None = MOST_LISTED, first: Sequence[str] = ()) -> list[Input]:
    """Where inputs belong to alternatives, those of the ones named `first` lead."""
    found = model.each_input(first) if isinstance(model, ListsInputs) else _walk(model, (), (), "", "")
    return list(islice(found, most))


def _ranged(model: Value) -> Iterator[Input]:
    found = model.ranged_inputs() if isinstance(model, ListsInputs) else inputs_of(model, None)
    return (each for each in found if isinstance(each.value, Uncertain))


def uncertain_inputs(model: Value) -> list[Input]:
    return [each for each in _ranged(model) if each.ends[0] < each.ends[1]]


def inputs_at(model: Value, keys: Iterable[str]) -> dict[str, Input]:
    """Without the keys that lead nowhere."""
    find = (
        model.input_at
        if isinstance(model, ListsInputs)
        else {each.key: each for each in inputs_of(model, None)}.get
    )
    return {key: found for key in keys if (found := find(key))}


def offered_inputs(model: Value, keys: Iterable[str] = ()) -> list[Input]:
    """For a form: all of them, or of too many the first, those with a range, and those at `keys`."""
    found = (*inputs_of(model), *islice(_ranged(model), MOST_LISTED), *inputs_at(model, keys).values())
    return list({each.key: each for each in found}.values())


def has_unlisted_inputs(model: Value) -> bool:
    return len(inputs_of(model, MOST_LISTED + 1)) > MOST_LISTED


def _walk(block: Value, place: Place, keys: tuple[str, ...], owner: str, part: str) -> Iterator[Input]:
    """`owner` names the item of a list, and `part` the distribution, that `block` belongs to."""
    for spec in fields_of(type(block)):
        value, here, path = getattr(block, spec.name), (*place, spec.name), (*keys, spec.name)
        if value is None or not _may_hold_a_range(spec):
            continue
        if spec.parts and spec.many:
            for position, key, name in _named(value):
                shown = name if len(value) > 1 else owner
                yield from _walk(value[position], (*here, position), (*path, key), shown, "")
        elif isinstance(value, Value):
            # Two blocks of one class have the same fields, so each lends them its name.
            twin = sum(other.parts == spec.parts for other in fields_of(type(block))) > 1 and not spec.tag
            name = spec.label.partition(",")[0] if twin else owner
            yield from _walk(value, here, path, name, spec.label if spec.tag else "")
        elif spec.quantity and spec.quantity.may_be_uncertain and not spec.many:
            entries = value.items() if spec.keyed else [(None, value)]
            for entry, number in entries:
                tail = () if entry is None else (entry,)
                label, key = _label(owner, part, entry or spec.label), "/".join((*path, *tail))
                yield Input((*here, *tail), key, label, spec.quantity, number, _dormant(spec, number))


def _may_hold_a_range(spec: FieldSpec) -> bool:
    inner = (each for part in spec.parts for each in fields_of(part))
    return spec.quantity.may_be_uncertain if spec.quantity else any(map(_may_hold_a_range, inner))


def _named(items: tuple[Value, ...]) -> Iterator[tuple[int, str, str]]:
    """Each item's position, key and name. One without a name of its own goes by its number."""
    names = [getattr(item, "name", "") for item in items]
    uses = Counter(names)
    for position, name in enumerate(names):
        if name and uses[name] == 1:
            yield position, name, name
        else:
            yield position, f"#{position + 1}", f"{name or title_of(type(items[position]))} {position + 1}"


def _label(owner: str, part: str, field: str) -> str:
    text = f"{part}, {field.lower()}" if part else field
    return f"{owner}: {text}" if owner else text


def _dormant(spec: FieldSpec, value: float) -> bool:
    return spec.advanced and not isinstance(value, Uncertain) and value == spec.default


def with_inputs(block: Block, values: Mapping[Place, Any]) -> Block:
    """A validated copy with these values."""
    if not values:
        return block
    if isinstance(block, ListsInputs):
        return block.with_values(values)
    changed: Block = _replaced(block, values, lambda part, changes: part.edit(**changes))
    return changed


def with_arrays(block: Block, values: Mapping[Place, Any]) -> Block:
    """A copy that is not validated, so that arrays can stand where numbers do."""
    if isinstance(block, ListsInputs):
        return block.with_cases(values)
    changed: Block = _replaced(block, values, lambda part, changes: part.model_copy(update=changes))
    return changed


def _replaced(node: Any, values: Mapping[Place, Any], rebuild: Callable[[Value, Any], Value]) -> Any:
    if () in values:
        return values[()]
    below: dict[Any, dict[Place, Any]] = defaultdict(dict)
    for place, value in values.items():
        below[place[0]][place[1:]] = value
    parts = vars(node) if isinstance(node, Value) else node
    changes = {step: _replaced(parts[step], inner, rebuild) for step, inner in below.items()}
    if isinstance(node, Value):
        return rebuild(node, changes)
    if isinstance(node, dict):
        return node | changes
    return tuple(changes.get(position, item) for position, item in enumerate(node))


def with_rough_ranges(model: Block) -> Block:
    """Every input that is in use and has no range gets a rough one."""
    inputs = inputs_of(model, MOST_ROUGH + 1)
    if len(inputs) > MOST_ROUGH:
        raise StudyError(
            tr(
                "This study has more than {most} figures. Under Problem, give ranges to those of the "
                "leading alternatives, or remove the alternatives that stand no chance.",
                most=fixed(MOST_ROUGH),
            )
        )
    bare = (each for each in inputs if not (each.dormant or isinstance(each.value, Uncertain)))
    return with_inputs(model, {each.place: each.quantity.around(each.value) for each in bare if each.value})


def without_ranges(model: Block) -> Block:
    return with_inputs(model, {each.place: float(each.value) for each in _ranged(model)})
