"""A model's inputs as tables in human units, made from its schema alone."""

from collections.abc import Iterator, Mapping, Sequence
from functools import singledispatch

from maut_app.core.fields import FieldSpec, fields_of, title_of
from maut_app.core.language import tr
from maut_app.core.numbers import fixed, from_to, significant
from maut_app.core.quantities import Dimension, Uncertain
from maut_app.core.schema import Value
from maut_app.core.units import Units
from maut_app.models.feeder.model import FeederModel
from maut_app.models.table import TableModel
from maut_app.narrative.feeder.inputs import feeder_inputs
from maut_app.narrative.table import Cell, Column, Table
from maut_app.narrative.tables import table_inputs

_MOST_SIDE_BY_SIDE = 3
_MOST_LISTED = 12


@singledispatch
def input_tables(model: Value, units: Units) -> list[tuple[str, Table]]:
    """Each table with its title: the model's own fields, then each of its blocks and lists."""
    return [(title, table) for title, table in _tables(title_of(type(model)), model, units) if table.length]


input_tables.register(TableModel, table_inputs)
input_tables.register(FeederModel, feeder_inputs)


def in_unit_of(typical: float, value: float, dimension: Dimension, units: Units, digits: int = 6) -> str:
    """`value` in the unit that suits `typical`, so that numbers side by side can be compared."""
    unit = units.best_unit(typical, dimension)
    if dimension != "money":
        return units.in_unit(value, unit, dimension, digits)
    number = significant(value, digits)
    has_cents = 1 <= value < 10 ** (digits - 1) and number != fixed(value)
    return units.money_prefix + (fixed(value, 2) if has_cents else number)


def _tables(title: str, block: Value, units: Units) -> Iterator[tuple[str, Table]]:
    specs = _worth_showing([block])
    # A member of a union, such as a distribution, reads well as one phrase.
    nested = [spec for spec in specs if spec.parts and (spec.many or not spec.tag)]
    yield title, _side_by_side([block], [tr("Value")], [spec for spec in specs if spec not in nested], units)
    for spec in nested:
        value = getattr(block, spec.name)
        if spec.many:
            yield spec.label, _list_table(value, units)
        else:
            yield from _tables(spec.label, value, units)


def _worth_showing(blocks: Sequence[Value]) -> list[FieldSpec]:
    """Without the fields that are empty, or that are options which nobody switched on."""
    specs = {spec.name: spec for block in blocks for spec in fields_of(type(block)) if not spec.is_tag}

    def is_given(spec: FieldSpec, value: object) -> bool:
        off = spec.advanced and value == spec.default == 0 and not isinstance(value, Uncertain)
        return value not in (None, "", ()) and not off

    return [
        spec
        for spec in specs.values()
        if any(is_given(spec, getattr(block, spec.name, None)) for block in blocks)
    ]


def _list_table(items: Sequence[Value], units: Units) -> Table:
    kind = title_of(type(items[0]))
    names = [getattr(item, "name", f"{kind} {number}") for number, item in enumerate(items, 1)]
    specs = [spec for spec in _worth_showing(items) if spec.name != "name"]
    if len(items) <= _MOST_SIDE_BY_SIDE:
        return _side_by_side(items, names, specs, units)

    def row(index: int) -> list[Cell]:
        return [Cell(names[index]), *(_cell(items[index], spec, units) for spec in specs)]

    return Table([Column(kind), *(Column(spec.label) for spec in specs)], len(items), row)


def _side_by_side(
    blocks: Sequence[Value], names: Sequence[str], specs: Sequence[FieldSpec], units: Units
) -> Table:
    rows = [
        [Cell(spec.label), *(_cell(each, spec, units) for each in blocks), Cell(spec.help)] for spec in specs
    ]
    return Table.of([tr("Input"), *names, tr("Meaning")], rows)


def _cell(block: Value, spec: FieldSpec, units: Units) -> Cell:
    value, text = getattr(block, spec.name, None), _field(block, spec, units)
    if isinstance(value, bool) or not isinstance(value, int | float):
        return Cell(text)
    return Cell(
        text, value / units.best_unit(value, spec.quantity.dimension).size if spec.quantity else value
    )


def _field(block: Value, spec: FieldSpec, units: Units) -> str:
    return _in_words(getattr(block, spec.name, None), spec, units)


def _in_words(value: object, spec: FieldSpec, units: Units) -> str:
    match value:
        case None:
            return "–"
        case bool():
            return tr("Yes") if value else tr("No")
        case Uncertain():
            dimension = spec.quantity.dimension if spec.quantity else "number"
            low, *likely, high = (
                in_unit_of(value or value.points[-1], point, dimension, units) for point in value.points
            )
            return tr(
                "{likely} (at least {low}, at most {high})",
                likely=from_to(likely[0], likely[-1]),
                low=low,
                high=high,
            )
        case int() | float():
            return units.show(value, spec.quantity.dimension) if spec.quantity else significant(value, 6)
        case Value():
            parts = (f"{each.label.lower()} {_field(value, each, units)}" for each in _worth_showing([value]))
            return f"{title_of(type(value))}: {', '.join(parts)}"
        case Mapping():
            return "; ".join(f"{key}: {_in_words(each, spec, units)}" for key, each in value.items())
        case tuple():
            shown = "; ".join(_in_words(each, spec, units) for each in value[:_MOST_LISTED])
            rest = len(value) - _MOST_LISTED
            return tr("{shown}; and {number} more", shown=shown, number=fixed(rest)) if rest > 0 else shown
    return spec.labels.get(str(value), str(value))
