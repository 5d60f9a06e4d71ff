"""What a plan is measured on, and how those amounts read."""

from dataclasses import dataclass, replace
from typing import Self

from maut_app.core.attributes import Attribute


@dataclass(frozen=True, kw_only=True)
class _Cost(Attribute):
    """A sum of listed prices, so it is never rounded to tens or hundreds."""

    def readable_over(self, best: float, worst: float) -> Self:
        return replace(self, decimals=max(super().readable_over(best, worst).decimals or 0, 0))


@dataclass(frozen=True, kw_only=True)
class _Interruptions(Attribute):
    def amount(self, level: float) -> str:
        text = super().amount(level)
        return text.removesuffix("s") if text.startswith("1 i") else text


INDICES = {
    each.name: each
    for each in (
        _Interruptions(name="saifi", label="SAIFI", goal="min", unit="interruptions", period="a year"),
        Attribute(name="saidi", label="SAIDI", goal="min", unit="hours", period="a year"),
        Attribute(name="ens_kwh", label="Energy not supplied", goal="min", unit="kWh", period="a year"),
        Attribute(name="unreliability", label="Unreliability", goal="min"),
    )
}
CAIDI = Attribute(name="caidi", label="CAIDI", goal="min", unit="hours")
CREW = Attribute(name="crew_hours", label="Crew time", goal="min", unit="hours")
_COST = _Cost(name="cost", label="Cost", goal="min")

MEANINGS = {
    "saifi": "How often the average customer loses supply (FEC).",
    "saidi": "How long the average customer is without supply (DEC).",
    "caidi": "How long an interruption lasts, on average.",
    "ens_kwh": "The energy that failures keep from the loads.",
    "unreliability": "A score from 0 to 1 for comparing plans. It is not a probability.",
}


def plan_cost(money_prefix: str) -> Attribute:
    """Over the whole horizon, undiscounted."""
    return replace(_COST, prefix=money_prefix)
