"""What a plan is measured on, and how those amounts read."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Self

from maut_app.core.attributes import Attribute
from maut_app.core.language import tr, tr_in
from maut_app.core.units import A_YEAR, unit_word


@dataclass(frozen=True, kw_only=True)
class _Cost(Attribute):
    """A sum of listed prices, so it has their decimals and is never rounded to tens or hundreds."""

    def readable_over(self, best: float, worst: float) -> Self:
        if best == worst:
            return self
        return replace(self, decimals=max(super().readable_over(best, worst).decimals or 0, 0))


def interruptions(number: str) -> str:
    return tr("1 interruption") if number == "1" else tr("{number} interruptions", number=number)


@dataclass(frozen=True, kw_only=True)
class _Interruptions(Attribute):
    def amount(self, level: float) -> str:
        return interruptions(self.number(level, trim=True))


_HOURS = unit_word("hour")
INDICES = {
    each.name: each
    for each in (
        _Interruptions(name="saifi", label=tr("SAIFI"), goal="min", unit=tr("interruptions"), period=A_YEAR),
        Attribute(name="saidi", label=tr("SAIDI"), goal="min", unit=_HOURS, period=A_YEAR),
        Attribute(name="ens_kwh", label=tr("Energy not supplied"), goal="min", unit="kWh", period=A_YEAR),
        Attribute(name="unreliability", label=tr("Unreliability"), goal="min"),
    )
}
CAIDI = Attribute(name="caidi", label="CAIDI", goal="min", unit=_HOURS)
CREW = Attribute(name="crew_hours", label=tr("Crew time"), goal="min", unit=_HOURS)

MEANINGS = {
    "saifi": tr("How often the average customer loses supply (FEC)."),
    "saidi": tr("How long the average customer is without supply (DEC)."),
    "caidi": tr("How long an interruption lasts, on average."),
    "ens_kwh": tr("The energy that failures keep from the loads."),
}
_BOTH_NAMES = {
    "saifi": tr_in("local and international name", "SAIFI"),
    "saidi": tr_in("local and international name", "SAIDI"),
}


def full_heading(index: Attribute) -> str:
    """Where there is room. Brazil knows SAIFI and SAIDI as FEC and DEC, and a translation gives both."""
    return replace(index, label=_BOTH_NAMES.get(index.name, index.label)).heading


def plan_cost(money_prefix: str, prices: Iterable[float]) -> Attribute:
    """Over the whole horizon, undiscounted. It has cents only if one of the `prices` paid has them."""
    decimals = 2 if any(price % 1 for price in prices) else 0
    return _Cost(
        name="cost",
        label=tr("Cost"),
        goal="min",
        prefix=money_prefix,
        decimals=decimals,
        given_decimals=decimals,
    )
