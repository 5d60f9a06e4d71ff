"""Finds and changes the inputs of any model through its schema, and the scenarios that name them."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import Any, TypeVar

from pydantic import Field

from maut_app.core.errors import Place
from maut_app.core.fields import FieldSpec, fields_of, title_of
from maut_app.core.quantities import Level, Quantity, Uncertain
from maut_app.core.schema import Name, Text, Value

Block = TypeVar("Block", bound=Value)

MOST_LISTED = 200
"""Inputs that are offered one by one. A large table has far more."""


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

    @property
    def ends(self) -> tuple[float, float]:
        points = self.value.points if isinstance(self.value, Uncertain) else (self.value,)
        return points[0], points[-1]


def inputs_of(model: Value, most: int | None = MOST_LISTED) -> list[Input]:
    return list(islice(_walk(model, (), (), "", "", lambda _: True), most))


def uncertain_inputs(model: Value) -> list[Input]:
    def has_width(value: float) -> bool:
        return isinstance(value, Uncertain) and value.points[0] < value.points[-1]

    return list(_walk(model, (), (), "", "", has_width))


def _walk(
    block: Value, place: Place, keys: tuple[str, ...], owner: str, part: str, wanted: Callable[[float], bool]
) -> Iterator[Input]:
    """`owner` names the item of a list, and `part` the distribution, that `block` belongs to."""
    for spec in fields_of(type(block)):
        value, here, path = getattr(block, spec.name), (*place, spec.name), (*keys, spec.name)
        if value is None or not _may_hold_a_range(spec):
            continue
        if spec.parts and spec.many:
            for position, key, name in _named(value):
                shown = name if len(value) > 1 else owner
                yield from _walk(value[position], (*here, position), (*path, key), shown, "", wanted)
        elif isinstance(value, Value):
            yield from _walk(value, here, path, owner, spec.label if spec.tag else "", wanted)
        elif spec.quantity and spec.quantity.may_be_uncertain and not spec.many:
            entries = value.items() if spec.keyed else [(None, value)]
            for entry, number in entries:
                if wanted(number):
                    tail = () if entry is None else (entry,)
                    label = _label(owner, part, entry or spec.label)
                    key = "/".join((*path, *tail))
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
    changed: Block = _replaced(block, values, lambda part, changes: part.edit(**changes))
    return changed


def with_arrays(block: Block, values: Mapping[Place, Any]) -> Block:
    """A copy that is not validated, so that arrays can stand where numbers do."""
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
    bare = (each for each in inputs_of(model) if not (each.dormant or isinstance(each.value, Uncertain)))
    return with_inputs(model, {each.place: each.quantity.around(each.value) for each in bare if each.value})


def without_ranges(model: Block) -> Block:
    return with_inputs(model, {each.place: float(each.value) for each in uncertain_inputs(model)})
