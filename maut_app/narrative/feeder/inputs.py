"""A feeder's inputs as the tables that they were entered as."""

from collections.abc import Sequence

from maut_app.core.fields import FieldSpec, fields_of, title_of
from maut_app.core.language import tr
from maut_app.core.numbers import significant
from maut_app.core.schema import Value
from maut_app.core.units import Units
from maut_app.models.feeder.inputs import EFFECTS
from maut_app.models.feeder.model import FeederModel
from maut_app.models.feeder.tables import Condition
from maut_app.narrative.table import Cell, Column, Table

_NOT_INPUTS = ("kind", "front", "currency", "search_minutes", "also_judged_on")


def feeder_inputs(model: FeederModel, _units: Units) -> list[tuple[str, Table]]:
    """Without the columns that are empty, or that the method does not read."""
    unread = {effect for method, effect in EFFECTS.items() if method != model.method}
    unread |= (
        {"monthly_growth"}
        if model.is_fuzzy
        else {*Condition.model_fields, "fuzzy_sets", "fuzzy_rules", "seed"}
    )
    specs = [
        spec
        for spec in fields_of(FeederModel)
        if spec.name not in (*_NOT_INPUTS, *unread) and getattr(model, spec.name) not in (None, ())
    ]
    settings = [_setting(spec, getattr(model, spec.name)) for spec in specs if not spec.parts]
    tables = [(spec.label, _table(getattr(model, spec.name), unread)) for spec in specs if spec.parts]
    return [(title_of(FeederModel), Table.of([tr("Input"), tr("Value"), tr("Meaning")], settings)), *tables]


def _setting(spec: FieldSpec, value: str | float) -> list[Cell]:
    return [Cell(spec.label), _cell(spec, value), Cell(spec.help)]


def _table(rows: Sequence[Value], unread: set[str]) -> Table:
    specs = [
        spec
        for spec in fields_of(type(rows[0]))
        if spec.name not in unread and any(getattr(row, spec.name) is not None for row in rows)
    ]
    specs.sort(key=lambda spec: isinstance(rows[0], Condition) and spec.name in Condition.model_fields)
    columns = [Column(spec.label, spec.is_numeric) for spec in specs]
    return Table(
        columns, len(rows), lambda row: [_cell(spec, getattr(rows[row], spec.name)) for spec in specs]
    )


def _cell(spec: FieldSpec, value: str | float | None) -> Cell:
    value = spec.labels.get(str(value), value)
    return (
        Cell(value or "") if value is None or isinstance(value, str) else Cell(significant(value, 6), value)
    )
