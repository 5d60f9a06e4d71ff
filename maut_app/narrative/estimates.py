"""An estimate in words and tables, the same in a tool's window, its report and the terminal."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from maut_app.core.errors import shorten
from maut_app.core.fields import fields_of
from maut_app.core.language import tr, tr_in
from maut_app.core.numbers import in_locale, percent, significant
from maut_app.core.space import Finding
from maut_app.core.units import singular, unit_word
from maut_app.evidence.families import SCALE, EstimatedDistribution
from maut_app.evidence.likelihood import CONFIDENCE, Estimate
from maut_app.narrative.table import Cell, Column, Table

LEVEL = percent(CONFIDENCE)


@dataclass(frozen=True, kw_only=True)
class Account:
    headline: str
    verdict: str
    findings: Sequence[Finding]
    cautions: Sequence[str]
    tables: Sequence[tuple[str, Table]]
    data: str
    method: str
    assumptions: Sequence[str]
    notes: Sequence[str] = ()
    """On how the file was read."""


@dataclass(frozen=True)
class Origin:
    """What is known of the data beyond their numbers."""

    file: str = ""
    """Empty for the clipboard."""
    unit: str | None = None
    filters: Sequence[str] = ()
    notes: Sequence[str] = ()

    @property
    def name(self) -> str:
        name = shorten(Path(self.file).name, 100) or tr("A pasted table")
        return f"{name} ({', '.join(map(shorten, self.filters))})" if self.filters else name

    @property
    def times(self) -> str:
        """The unit, to stand after a number."""
        return f" {unit_word(self.unit)}" if self.unit else ""

    def axis(self, title: str) -> str:
        return f"{title} ({unit_word(self.unit)})" if self.unit else title


def amount(value: float, unit: str = "", digits: int = 3) -> str:
    """An estimate has few digits worth reading, however large it is."""
    rounded = float(f"{value:.{digits}g}")
    if rounded == 1 and unit.startswith(" "):
        return f"1 {singular(unit.strip())}"
    return (significant(rounded, digits) if 1e-7 < rounded < 1e13 else in_locale(f"{value:.1e}")) + unit


def span(found: Estimate, unit: str = "") -> str:
    if found.is_bounded:
        return tr("{low} to {high}", low=amount(found.low), high=amount(found.high, unit))
    if found.low > 0:
        return tr("{low} or more", low=amount(found.low, unit))
    return tr("{high} or less", high=amount(found.high, unit)) if found.high < math.inf else tr("any value")


def bounds_in_words(found: Estimate, unit: str = "") -> str:
    if found == Estimate(found.value):
        return tr("No bounds")
    if found.low == found.high:
        return tr("Assumed")
    return tr("{level} bounds: {span}", level=LEVEL, span=span(found, unit))


def finding(label: str, found: Estimate, unit: str = "") -> Finding:
    return Finding(label, amount(found.value, unit), bounds_in_words(found, "%" if unit == "%" else ""))


def rests_on_few(evidence: str) -> str:
    return tr("This rests on only {evidence}. Go by the bounds, not the estimate.", evidence=evidence)


def parameter_rows(found: EstimatedDistribution, origin: Origin) -> list[tuple[str, Estimate, str]]:
    """Each parameter's label, estimate and unit, with the average among them."""
    labels = {spec.name: spec.label for spec in fields_of(found.family.schema)}
    rows = [
        (labels[name], found.parameters[name], origin.times if place == SCALE else "")
        for name, place in found.family.fields.items()
    ]
    return rows if "mean" in found.parameters else [*rows, (tr("Average"), found.mean, origin.times)]


def estimates_table(rows: Sequence[tuple[str, Estimate, str]]) -> Table:
    def cell(value: float) -> Cell:
        return Cell(amount(value, digits=4), value) if 0 < value < math.inf else Cell(tr_in("bound", "none"))

    headings = (
        tr_in("noun", "Estimate"),
        tr("Low ({level})", level=LEVEL),
        tr("High ({level})", level=LEVEL),
    )
    return Table.of(
        [tr_in("what is estimated", "Quantity"), *(Column(heading, numeric=True) for heading in headings)],
        [
            [f"{label} ({unit.strip()})" if unit else label, *map(cell, (each.value, each.low, each.high))]
            for label, each, unit in rows
        ],
    )
