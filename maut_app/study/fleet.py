"""A fleet's intervals at one price of downtime, and its totals against today's."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from maut_app.core.arrays import Floats, Indices, Mask
from maut_app.core.errors import StudyError
from maut_app.core.language import tr
from maut_app.core.progress import checkpoint
from maut_app.core.units import Units, unit_word
from maut_app.evidence.register import Register
from maut_app.models.fleet import Policy

_ASSETS_AT_ONCE = 8192
"""Their arrays stay in the processor's cache."""


@dataclass(frozen=True, kw_only=True)
class ImpliedPrice:
    """What a decision maker's preferences pay for one of the study's units of downtime."""

    study: str
    person: str
    units: Units
    at_best: float
    low: float
    high: float
    """Over the intervals that are nearly as good, and the rivals."""
    steady: bool
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Terms:
    """What all the assets share, in the register's units."""

    units: Units
    price: float
    """Of one unit of time stopped."""
    standard: tuple[float, ...] = ()
    implied: ImpliedPrice | None = None

    @classmethod
    def of(
        cls,
        units: Units,
        price: float | ImpliedPrice,
        standard: Sequence[float],
        given_in: Units | None = None,
    ) -> Self:
        """A typed price and the standard intervals are in the units `given_in`, or else in the register's."""
        size = (given_in or units).hours / units.hours
        intervals = tuple(sorted({float(f"{each * size:.15g}") for each in standard}))
        if not isinstance(price, ImpliedPrice):
            return cls(units, price / size, intervals)
        ours, theirs = units.currency, price.units.currency
        if ours and theirs and units.money_prefix != price.units.money_prefix:
            raise StudyError(
                tr(
                    "The study's money is {theirs}, and the register's {ours}. Convert the price, and type "
                    "it.",
                    theirs=theirs,
                    ours=ours,
                )
            )
        converted = price.at_best * (units.hours / price.units.hours)
        return cls(units.edit(currency=ours or theirs), converted, intervals, price)


@dataclass(frozen=True)
class Totals:
    """Of some assets, per unit of time."""

    assets: int
    cost: float
    downtime: float
    priced: float


@dataclass(frozen=True, eq=False)
class FleetPlan:
    register: Register
    terms: Terms
    exact: Policy
    chosen: Policy
    """After any rounding."""
    today: Policy

    @cached_property
    def counted(self) -> Mask:
        return self.register.usable & ~self.chosen.standing_still

    @cached_property
    def compared(self) -> Mask:
        return self.counted & ~np.isnan(self.today.interval)

    @cached_property
    def savings(self) -> Floats:
        """In cost + price × downtime; NaN for an asset that is not compared."""
        price = self.terms.price
        return np.where(self.compared, self.today.priced(price) - self.chosen.priced(price), np.nan)

    @cached_property
    def roundable(self) -> Mask:
        """The assets whose exact answer is a plan that rounding can be measured against."""
        return self.counted & ~self.exact.standing_still

    @cached_property
    def rounding_losses(self) -> Floats:
        losses = self.chosen.priced(self.terms.price) - self.exact.priced(self.terms.price)
        return np.where(self.roundable, losses.clip(min=0), np.nan)

    @cached_property
    def order(self) -> Indices:
        """The usable assets, with the biggest savings first and then the dearest."""
        order = np.lexsort((-self.chosen.priced(self.terms.price), -self.savings))
        return order[self.register.usable[order]]

    def totals(self, policy: Policy, rows: Mask) -> Totals:
        cost, downtime = float(policy.cost[rows].sum()), float(policy.downtime[rows].sum())
        return Totals(int(rows.sum()), cost, downtime, cost + self.terms.price * downtime)


def plan_fleet(register: Register, terms: Terms) -> FleetPlan:
    if register.unit not in (None, terms.units.time):
        message = tr(
            "The headings say that the times are in {named}, not in {chosen}. Choose that unit, or correct "
            "the headings.",
            named=unit_word(str(register.unit)),
            chosen=unit_word(terms.units.time),
        )
        raise StudyError(message, register.records.source)
    parts = []
    for start in range(0, len(register.assets), _ASSETS_AT_ONCE):
        checkpoint(start / len(register.assets))
        rows = slice(start, start + _ASSETS_AT_ONCE)
        assets = register.assets.take(rows)
        exact = assets.best(terms.price)
        chosen = assets.rounded(exact, terms.standard, terms.price) if terms.standard else exact
        parts.append((exact, chosen, assets.inspected(register.current[rows])))
    return FleetPlan(register, terms, *map(Policy.joined, zip(*parts, strict=True)))
