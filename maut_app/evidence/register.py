"""From a table to a fleet's assets. A bad row gets a note, and the rest go on."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.special import gamma

from maut_app.core.arrays import Floats, Mask
from maut_app.core.distributions import Weibull
from maut_app.core.errors import StudyError, nearest, shorten
from maut_app.core.fields import fields_of
from maut_app.core.language import tr
from maut_app.core.numbers import listed, plural, significant
from maut_app.core.progress import checkpoint
from maut_app.core.quantities import SMALLEST, Quantity
from maut_app.core.units import unit_word
from maut_app.evidence.layout import as_text
from maut_app.evidence.records import Records, folded
from maut_app.evidence.roles import guess_unit
from maut_app.evidence.words import words_of
from maut_app.models.delay_time import Defect
from maut_app.models.fleet import NEVER, Assets

_ALIASES = {  # untranslated
    "asset": "ativo",
    "rate": "taxa",
    "delay_mean": "alerta_medio",
    "delay_shape": "alerta_forma",
    "delay_scale": "alerta_escala",
    "inspection_cost": "custo_inspecao",
    "repair_cost": "custo_reparo",
    "failure_cost": "custo_falha",
    "inspection_downtime": "parada_inspecao",
    "failure_downtime": "parada_falha",
    "current": "atual",
}
_FILLERS = ("de", "da", "do", "per", "a", "an", "in", "por", "em")
_COSTS = ("inspection_cost", "repair_cost", "failure_cost")
_AMOUNTS = ("rate", *_COSTS, "inspection_downtime", "failure_downtime")
_DELAYS = ("delay_mean", "delay_shape", "delay_scale")
_NEVER_WORDS = ("never", "nunca")
_AMOUNT, _POSITIVE = Quantity(), Quantity(least=SMALLEST)
_SHAPE = next(spec.quantity for spec in fields_of(Weibull) if spec.quantity and spec.name == "shape")
_SAME_MEAN = 0.01


@dataclass(frozen=True, eq=False, kw_only=True)
class Register:
    records: Records
    name_column: int
    assets: Assets
    current: Floats
    """Today's intervals; NaN where there is none."""
    numbers: Mapping[int, Floats]
    """The columns that were read as numbers, by their positions."""
    faults: Mapping[int, str]
    """What is wrong in a row, by its position. A fault in today's interval leaves the asset usable."""
    unit: str | None
    """Of time, where the headings name it."""
    notes: tuple[str, ...]

    def name(self, row: int) -> str:
        return as_text(self.records.columns[self.name_column][row])

    @property
    def usable(self) -> Mask:
        return ~np.isnan(self.assets.rate)

    @property
    def summary(self) -> str:
        usable = int(self.usable.sum())
        assets = plural(usable, "{n} asset.", "{n} assets.")
        if not (bad := len(self.records) - usable):
            return assets
        return f"{assets} {plural(bad, '{n} more row needs mending.', '{n} more rows need mending.')}"


def read_register(records: Records) -> Register:
    places = _find_columns(records)
    reader = _Reader(records, places)
    amounts = {name: reader.checked(name, _AMOUNT) for name in _AMOUNTS}
    amounts["delay_shape"], amounts["delay_scale"] = reader.delays()
    shifted = np.isin(records.row_numbers, records.long_rows)
    bad = np.isnan(sum(amounts.values())) | shifted
    too_long = tr("Has more cells than the headings. Put quotes around a cell that holds the separator.")
    return Register(
        records=records,
        name_column=places["asset"],
        assets=Assets(**{name: np.where(bad, math.nan, values) for name, values in amounts.items()}),
        current=reader.current(),
        numbers=reader.numbers,
        faults=reader.faults | dict.fromkeys(np.flatnonzero(shifted).tolist(), too_long),
        unit=_unit(records, places),
        notes=(*reader.notes, *_unread_columns(records, places)),
    )


def _key(heading: str) -> str:
    """Whatever its case, accents and spacing, and without its unit or what stands in brackets."""
    words = words_of(heading.partition("(")[0].partition("[")[0])
    return "".join(word for word in words if word not in _FILLERS and not guess_unit(word))


def _find_columns(records: Records) -> dict[str, int]:
    names = {_key(spelling): name for name, alias in _ALIASES.items() for spelling in (name, alias)}
    exact = set(map(folded, records.headings))
    places: dict[str, int] = {}
    for place, heading in enumerate(records.headings):
        name = names.get(_key(heading))
        # Beside "rate", "rate (last year)" is just another column.
        if (
            name
            and (name not in exact or folded(heading) == name)
            and (first := places.setdefault(name, place)) != place
        ):
            message = tr(
                'Columns {first} and {second} both give "{name}". Rename one.',
                first=records.letters[first],
                second=records.letters[place],
                name=name,
            )
            raise StudyError(message, records.source)
    delay = ("delay_mean",) if "delay_mean" in places or places.keys().isdisjoint(_DELAYS) else _DELAYS[1:]
    if missing := [name for name in ("asset", *_AMOUNTS, *delay) if name not in places]:
        spare = [heading for place, heading in enumerate(records.headings) if place not in places.values()]
        raise StudyError(" ".join(_about_missing(missing, spare)), records.source)
    return places


def _about_missing(missing: list[str], spare: list[str]) -> Iterator[str]:
    yield plural(
        len(missing),
        "The register lacks {n} column: {names}. Rename a column, or add it.",
        "The register lacks {n} columns: {names}. Rename columns, or add them.",
        names=listed([f'"{name}"' for name in missing]),
    )
    for name in missing:
        if near := nearest(name, spare, likeness=0.75):
            yield tr('Is "{heading}" meant to be "{name}"?', heading=shorten(near), name=name)


def _unit(records: Records, places: Mapping[str, int]) -> str | None:
    timed = [records.headings[place] for name, place in places.items() if name not in ("asset", *_COSTS)]
    named = {unit: heading for heading in timed if (unit := guess_unit(heading))}
    if "minute" in named:
        message = tr(
            '"{heading}" is in minutes. Give the rate and all the times in one unit, from hours to years.',
            heading=shorten(named["minute"]),
        )
        raise StudyError(message, records.source)
    if len(named) > 1:
        (unit, heading), (other_unit, other), *_ = named.items()
        message = tr(
            '"{heading}" is in {units}, and "{other}" in {other_units}. Give the rate and all the times in '
            "one unit.",
            heading=shorten(heading),
            units=unit_word(unit),
            other=shorten(other),
            other_units=unit_word(other_unit),
        )
        raise StudyError(message, records.source)
    return next(iter(named), None)


def _unread_columns(records: Records, places: Mapping[str, int]) -> Iterator[str]:
    """Those that someone may expect to count."""
    advanced = {_key(spec.name) for spec in fields_of(Defect) if spec.advanced}
    for heading in records.headings:
        if _key(heading) in advanced:
            yield tr(
                'The column "{heading}" is kept but not used. It takes a study of that one asset.',
                heading=shorten(heading),
            )
        elif "current" not in places and "current" in words_of(heading):
            yield tr(
                'If "{heading}" holds today\'s intervals, head it "current" to compare with them.',
                heading=shorten(heading),
            )


class _Reader:
    """Reads columns by name, and gathers each row's faults."""

    def __init__(self, records: Records, places: Mapping[str, int]) -> None:
        self._records, self._places = records, places
        self.notes, self.faults = list[str](), dict[int, str]()
        self.numbers: dict[int, Floats] = {}
        for name, place in places.items():
            if name != "asset":
                numbers = records.numbers(place, allow_empty=True, allow_text=True)
                self.numbers[place] = numbers.values
                self.notes += numbers.notes

    def checked(self, name: str, allowed: Quantity, wanted: Mask | bool = True) -> Floats:
        """NaN in the rows that are not `wanted`, and in those at fault."""
        values, place = self._values(name), self._places.get(name)
        valid = (values >= allowed.least) & (values <= allowed.most)
        heading = name if place is None else shorten(self._records.headings[place])
        explained = cache(lambda cell, value: f"{heading}: {_fault(as_text(cell), value, allowed)}")
        for row in np.flatnonzero(~valid & wanted).tolist():
            cell, value = "" if place is None else self._records.columns[place][row], values.item(row)
            self._blame(row, explained(cell, None if math.isnan(value) else value))
        return np.where(valid & wanted, values + 0.0, math.nan)

    def delays(self) -> tuple[Floats, Floats]:
        """Shapes and scales. A row gives a mean, a shape with a scale, or a shape with a mean."""
        has_mean, has_shape, has_scale = map(self._filled, _DELAYS)
        is_weibull = has_shape | has_scale | ("delay_mean" not in self._places)
        by_scale = has_scale | (is_weibull & ~has_mean)
        shape = np.where(is_weibull, self.checked("delay_shape", _SHAPE, is_weibull), 1.0)
        mean = self.checked("delay_mean", _POSITIVE, has_mean | ~by_scale)
        implied = mean / gamma(1 + 1 / shape)
        scale = np.where(by_scale, self.checked("delay_scale", _POSITIVE, by_scale), implied)
        for row in np.flatnonzero(clash := np.abs(scale / implied - 1) > _SAME_MEAN).tolist():
            message = tr(
                "The shape and the scale give a mean of {mean}. Clear the mean, or the other two.",
                mean=significant(mean[row] * scale[row] / implied[row], 4),
            )
            self._blame(row, f"{shorten(self._records.headings[self._places['delay_mean']])}: {message}")
        return shape, np.where(clash | (has_mean & np.isnan(mean)), math.nan, scale)

    def current(self) -> Floats:
        given, never = self._filled("current"), np.zeros(len(self._records), dtype=bool)
        for row in np.flatnonzero(given & np.isnan(self._values("current"))).tolist():
            never[row] = folded(as_text(self._records.columns[self._places["current"]][row])) in _NEVER_WORDS
        return np.where(never, NEVER, self.checked("current", _POSITIVE, given & ~never))

    def _values(self, name: str) -> Floats:
        place = self._places.get(name)
        return np.full(len(self._records), math.nan) if place is None else self.numbers[place]

    def _filled(self, name: str) -> Mask:
        filled = ~np.isnan(self._values(name))
        if name in self._places:
            cells = self._records.columns[self._places[name]]
            if cells.count("") + filled.sum() < len(cells):
                return np.array([cell != "" for cell in cells])
        return filled

    def _blame(self, row: int, fault: str) -> None:
        checkpoint()
        self.faults[row] = f"{self.faults[row]} {fault}" if row in self.faults else fault


def _fault(text: str, value: float | None, allowed: Quantity) -> str:
    if not text:
        return tr("Is empty. Give a number.")
    if value is not None:
        try:
            allowed.check(value)
        except ValueError as error:
            return str(error)
    return tr('"{text}" is not a number like the others. Give a plain number.', text=shorten(text, 30))
