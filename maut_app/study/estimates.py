"""Takes estimates into a study, in its own units, and keeps where they came from."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from maut_app.core.errors import Place, StudyError
from maut_app.core.fields import FieldSpec, fields_of, tag_of, title_of
from maut_app.core.inputs import with_inputs
from maut_app.core.language import tr
from maut_app.core.numbers import either, listed
from maut_app.core.quantities import Quantity, Uncertain, as_written
from maut_app.core.schema import Value
from maut_app.core.units import HOURS_IN, Units, unit_word
from maut_app.evidence.families import EstimatedDistribution
from maut_app.evidence.likelihood import Estimate
from maut_app.study.schema import Study
from maut_app.study.sources import Source

Values = Mapping[str, Estimate | EstimatedDistribution]
"""By `input_key`."""

_DIGITS = 4
_POWER_OF_TIME = {"time": 1, "rate": -1, "rate_growth": -2}
_NO_RANGE = tr("Where the data give no bound on one side, the estimate was taken without a range.")
_ONE_NUMBER = tr("Where this model takes one number only, the estimate was taken without its bounds.")


def input_key(schema: type[Value], field: str) -> str:
    """Names a kind of input, such as "Defect.rate"."""
    return f"{schema.__name__}.{field}"


@dataclass(frozen=True, kw_only=True)
class Offer:
    """What a tool has estimated, in the data's own unit of time."""

    values: Values
    """A block takes all those that it has fields for."""
    unit: str | None
    """A key of `HOURS_IN`; None until the user has said."""
    data: str
    method: str
    cautions: Sequence[str] = ()
    is_dated: bool = False
    """Its times come from dates, so they ran on while the plant stood idle."""


@dataclass(frozen=True, eq=False)
class Target:
    """A block of the model, with its fields that can take an estimate."""

    place: Place
    name: str
    """Empty for the model itself."""
    block: Value
    specs: tuple[FieldSpec, ...]

    @property
    def inputs(self) -> str:
        labels = listed([f"“{spec.label}”" for spec in self.specs])
        return tr("{inputs} of {name}", inputs=labels, name=self.name) if self.name else labels


def _blocks(block: Value, place: Place = (), name: str = "") -> Iterator[Target]:
    specs = fields_of(type(block))
    yield Target(place, name, block, specs)
    for spec in specs:
        value = getattr(block, spec.name)
        if spec.parts and spec.many:
            for position, item in enumerate(value or ()):
                called = getattr(item, "name", "") or f"{title_of(type(item))} {position + 1}"
                yield from _blocks(item, (*place, spec.name, position), called)
        elif isinstance(value, Value) and not spec.tag:
            yield from _blocks(value, (*place, spec.name), spec.label)


def targets(model: Value, keys: Collection[str]) -> list[Target]:
    found = []
    for each in _blocks(model):
        if specs := tuple(spec for spec in each.specs if input_key(type(each.block), spec.name) in keys):
            found.append(Target(each.place, each.name, each.block, specs))
    return found


def source_of(study: Study, block: Value, field: str) -> Source | None:
    """By the value, so that it follows an item that moves, and lapses when someone types over it."""
    value = getattr(block, field)
    for source in study.sources or ():
        if source.field == field and source.estimate == _written(value):
            return source
    return None


def estimated_inputs(study: Study) -> list[tuple[Target, FieldSpec, Source]]:
    return [
        (target, spec, source)
        for target in (_blocks(study.model) if study.sources else ())
        for spec in target.specs
        if (source := source_of(study, target.block, spec.name))
    ]


def with_estimates(study: Study, target: Target, offer: Offer, *, calendar: bool = False) -> Study:
    """Bounds become the low and high values. `calendar` data ran on while the plant stood idle."""
    size, conversion = _unit_size(offer, study.units, calendar)
    values, sources = {}, []
    for spec in target.specs:
        found = offer.values[input_key(type(target.block), spec.name)]
        value = values[(*target.place, spec.name)] = _as_input(found, spec, size)
        if isinstance(found, Estimate) and found.low == found.high:
            continue  # It was assumed. A source would also speak for every other input with that round value.
        cautions = (*offer.cautions[:98], *_ranges_lost(found, value))
        about = {"data": f"{offer.data} {conversion}", "method": offer.method, "cautions": cautions}
        sources.append(Source.parse({"field": spec.name, "estimate": value, **about}))
    study = study.edit(model=with_inputs(study.model, values), sources=(*sources, *(study.sources or ())))
    in_use = {id(source): source for *_, source in estimated_inputs(study)}
    return study.edit(sources=tuple(in_use.values()))


def _ranges_lost(found: Estimate | EstimatedDistribution, value: Any) -> Iterator[str]:
    """Why a number of `value` is not the range that its estimate would make one expect."""
    if isinstance(found, Estimate):
        parts = [(found, value)]
    else:
        parts = [(each, value[name]) for name, each in found.parameters.items()]
    if not all(each.is_bounded for each, _ in parts):
        yield _NO_RANGE
    if any(each.is_bounded and each.low < each.high and isinstance(taken, float) for each, taken in parts):
        yield _ONE_NUMBER


def with_intervals_to_suit(study: Study, starter: Study) -> Study:
    """A new study's candidates stretch as its estimated time did, or they might miss it altogether."""
    for target, spec, _ in estimated_inputs(study):
        if spec.tag and (intervals := getattr(study.model, "intervals", None)):
            old = next(each.block for each in _blocks(starter.model) if each.place == target.place)
            stretch = getattr(target.block, spec.name).average / getattr(old, spec.name).average
            low, high = (float(f"{limit * stretch:.2g}") for limit in intervals.limits)
            return study.edit(model=study.model.edit(intervals={"min": low, "max": high}))
    return study


def _unit_size(offer: Offer, units: Units, calendar: bool) -> tuple[float, str]:
    """The data's unit in the study's, and a sentence that records it."""
    if offer.unit is None:
        raise StudyError(tr("Say which unit the times are in, so that they can be converted to the study's."))
    size = HOURS_IN[offer.unit] / units.hours
    if calendar:
        share = units.operating_hours_per_year / HOURS_IN["year"]
        return size * share, tr(
            "Times in calendar {unit}, converted to operating time.", unit=unit_word(offer.unit)
        )
    return size, tr("Times in {unit}.", unit=unit_word(offer.unit))


def _written(value: Any) -> Any:
    return value.plain() if isinstance(value, Value) else as_written(value)


def _as_input(found: Estimate | EstimatedDistribution, spec: FieldSpec, size: float) -> Any:
    if isinstance(found, Estimate):
        assert spec.quantity
        return _number(found, spec.quantity, size)
    allowed = {tag_of(part)[1]: part for part in spec.parts}
    if found.family.name not in allowed:
        names = either([title_of(part) for part in spec.parts])
        raise StudyError(
            tr(
                "“{input}” cannot follow the {pattern} pattern. Choose {names}.",
                input=spec.label,
                pattern=found.family.title,
                names=names,
            )
        )
    values = {"distribution": found.family.name} | {
        each.name: _number(found.parameters[each.name], each.quantity, size)
        for each in fields_of(allowed[found.family.name])
        if each.quantity
    }
    try:
        allowed[found.family.name].parse(values)
    except StudyError as error:
        why = error.problems[0].message
        raise StudyError(
            tr(
                "“{input}” cannot take this {pattern} fit. Choose another pattern.\n{why}",
                input=spec.label,
                pattern=found.family.title,
                why=why,
            )
        ) from None
    return values


def _number(found: Estimate, quantity: Quantity, size: float) -> object:
    """Rounded before it is converted, so that it reads in the form as it did in the tool."""
    factor = size ** _POWER_OF_TIME.get(quantity.dimension, 0)
    low, value, high = (
        float(f"{float(f'{each:.{_DIGITS}g}') * factor:.15g}")
        for each in (found.low, found.value, found.high)
    )
    if not (found.is_bounded and low < high and quantity.may_be_uncertain):
        return value
    return as_written(
        Uncertain((min(max(low, quantity.least), value), value, max(min(high, quantity.most), value)))
    )
