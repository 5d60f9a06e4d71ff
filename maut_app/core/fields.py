"""Reads the schema, so that forms, the report's list of inputs and the format's reference all follow it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Literal, get_args, get_origin

from pydantic import JsonValue

from maut_app.core.language import in_every_language, look_up
from maut_app.core.quantities import Quantity
from maut_app.core.schema import Value

ADVANCED: dict[str, JsonValue] = {"advanced": True}
"""Given as a field's `json_schema_extra`, it puts the field behind "More options"."""


class Labels:
    """Annotates a `Literal` with its values in words. A form offers only the values that have a label."""

    def __init__(self, **labels: str) -> None:
        self.of = labels


@dataclass(frozen=True)
class FieldSpec:
    name: str
    label: str
    help: str
    """The first paragraph of its description. Any others are for those who write the file by hand."""
    required: bool
    default: Any
    advanced: bool
    many: bool
    """The field is a list."""
    quantity: Quantity | None
    parts: tuple[type[Value], ...]
    """The classes that a nested block may be."""
    choices: tuple[Any, ...]
    tag: str | None
    """The key that tells the `parts` apart, when there are several."""
    keyed: bool = False
    """The field is a block with one entry for each attribute."""
    paired: bool = False
    """The items of its list are pairs."""
    scalar: type = str
    """What it holds, when that is no quantity, choice or block."""
    labels: Mapping[str, str] = field(default_factory=dict, compare=False)
    """Its choices in words."""

    @property
    def is_tag(self) -> bool:
        """The field only says which class this is."""
        return len(self.choices) == 1

    @property
    def is_numeric(self) -> bool:
        return self.quantity is not None or self.scalar is int

    def stored(self, number: float) -> float:
        """A number that was typed or read, as the file holds it. A fraction stays, to be refused."""
        return int(number) if self.scalar is int and number.is_integer() else number


def _leaves(annotation: Any) -> list[Any]:
    """An annotation and everything nested in it."""
    inner = () if get_origin(annotation) is Literal else get_args(annotation)
    return [annotation, *(leaf for argument in inner for leaf in _leaves(argument))]


@cache
def fields_of(schema: type[Value]) -> tuple[FieldSpec, ...]:
    specs = []
    for name, info in schema.model_fields.items():
        leaves = [*_leaves(info.annotation), *info.metadata]
        parts = tuple(leaf for leaf in leaves if isinstance(leaf, type) and issubclass(leaf, Value))
        specs.append(
            FieldSpec(
                name=name,
                label=look_up(_english_label(schema, name)),
                help=look_up((info.description or "").partition("\n\n")[0]),
                required=info.is_required(),
                default=None if info.is_required() else info.get_default(call_default_factory=True),
                advanced=info.json_schema_extra == ADVANCED,
                many=any(get_origin(leaf) is tuple for leaf in leaves),
                quantity=next((leaf for leaf in leaves if isinstance(leaf, Quantity)), None),
                parts=parts,
                choices=next((get_args(leaf) for leaf in leaves if get_origin(leaf) is Literal), ()),
                tag=tag_of(parts[0])[0] if len(parts) > 1 else None,
                keyed=any(get_origin(leaf) is dict for leaf in leaves),
                paired=any(get_origin(leaf) is tuple and ... not in get_args(leaf) for leaf in leaves),
                scalar=next((leaf for leaf in leaves if leaf is int or leaf is bool), str),
                labels=next((leaf.of for leaf in leaves if isinstance(leaf, Labels)), {}),
            )
        )
    return tuple(specs)


def _english_label(schema: type[Value], name: str) -> str:
    return schema.model_fields[name].title or name.replace("_", " ").capitalize()


def names_of(schema: type[Value], name: str) -> set[str]:
    """All that a field may be called: its name, and its label in every language."""
    return {name, *in_every_language(_english_label(schema, name))}


def tag_of(schema: type[Value]) -> tuple[str, str]:
    """The key and value that mark a member of a union, such as ("distribution", "weibull")."""
    spec = next(spec for spec in fields_of(schema) if spec.is_tag)
    return spec.name, spec.choices[0]


def title_of(schema: type[Value]) -> str:
    return look_up(schema.model_config.get("title") or schema.__name__)


def about(schema: type[Value]) -> str:
    """The first paragraph of its docstring, which forms show under its title."""
    return look_up(" ".join((schema.__doc__ or "").strip().partition("\n\n")[0].split()))
