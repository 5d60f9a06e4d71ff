"""Everything that the rest of the product knows about a model: its alternatives and how they conflict."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from maut_app.core.alternatives import Alternative, Alternatives, as_good, dominators, settled
from maut_app.core.arrays import Floats, Indices, Mask
from maut_app.core.attributes import Attribute, Measure, Range
from maut_app.core.limits import Bound, within

Span = tuple[float, float]

NEGLIGIBLE = 1e-9
"""A range narrower than this share of its level is too small to trade, or to scale a utility on."""


@dataclass(frozen=True, eq=False)
class Axis:
    """The one number, such as an interval, along which some models' alternatives lie."""

    measure: Measure
    evaluate: Callable[[Floats], Alternatives]
    sweep: Alternatives
    """A dense sample from one limit to the other, in order."""
    zones: tuple[Span, ...]
    """The conflict zone: the stretches that are not dominated."""
    continuous: bool
    """Every value between the limits is allowed, and the candidates are only a shortlist."""
    redraw: "Callable[[Alternatives, Mask], DecisionSpace] | None" = None
    """Where it is continuous: the space of another sweep, given which of its rows make the front."""

    def of(self, alternatives: Alternatives) -> Floats:
        return alternatives.decisions[self.measure.name]

    def at(self, alternative: Alternative) -> float:
        return float(alternative.decision[self.measure.name])


@dataclass(frozen=True)
class Finding:
    """Something worth knowing whatever anyone prefers, such as what running to failure costs."""

    label: str
    headline: str
    text: str
    figures: Mapping[str, float | None] = field(default_factory=dict)
    """Its numbers for other programs, in the model's own units."""

    @property
    def in_words(self) -> str:
        return f"{self.headline}. {self.text}"


@dataclass(frozen=True)
class Shortfall:
    """A limit that cannot be met, and what comes nearest while the `given` ones are."""

    bound: Bound
    given: tuple[Bound, ...]
    best: Alternative


@dataclass(frozen=True, eq=False, kw_only=True)
class Screening:
    """What the hard limits did."""

    bounds: tuple[Bound, ...]
    whole: "DecisionSpace"
    """As it is without them."""
    excluded: Alternatives
    """The candidates of `whole` that break one."""
    ruled_out: Mapping[str, tuple[Span, ...]]
    """For each limited attribute, the stretches of the axis that break its limit."""
    shortfalls: tuple[Shortfall, ...]
    """Why nothing is left. With any, the limits are not applied."""

    def broken_by(self, alternative: Alternative) -> list[Bound]:
        return [bound for bound in self.bounds if not bound.allows(alternative.levels)]


@dataclass(frozen=True, eq=False, kw_only=True)
class DecisionSpace:
    noun: str
    """What one alternative is called, such as "interval"."""
    attributes: tuple[Attribute, ...]
    candidates: Alternatives
    front: Alternatives
    """The non-dominated alternatives; a sample where they are continuous."""
    axis: Axis | None = None
    details: tuple[Measure, ...] = ()
    """What people ask next about an alternative. The first is worth a chart."""
    current: Alternative | None = None
    """Today's practice."""
    warnings: tuple[str, ...] = ()
    caveats: Callable[[Alternative], Sequence[str]] = lambda _: ()
    """What a person must be told before taking this alternative."""
    findings: tuple[Finding, ...] = ()
    """The model's own, and last that of the hard limits if there are any."""
    screening: Screening | None = None
    pending: str = ""
    """Why the alternatives are only a stand-in, from which nothing may be ranked. See `Model.unready`."""
    particulars: Callable[[Alternative], dict[str, Any]] | None = None
    """What the model adds to an alternative in JSON."""

    @cached_property
    def optima(self) -> dict[str, Alternative]:
        rows = self.front.gains(self.attributes).argmax(axis=0)
        return {each.name: self.front[int(row)] for each, row in zip(self.attributes, rows, strict=True)}

    @cached_property
    def extremes(self) -> dict[str, Span]:
        """Each attribute's best and worst level on the front."""
        return {each.name: extremes(each, self.front) for each in self.attributes}

    @cached_property
    def ranges(self) -> dict[str, Range]:
        """The extremes of the attributes that differ along the front."""
        return {name: Range(best=b, worst=w) for name, (b, w) in self.extremes.items() if b != w}

    @property
    def dominant(self) -> Alternative | None:
        """The alternative that is best on everything, when there is nothing to trade."""
        return None if self.ranges else self.front[0]

    @cached_property
    def dominators(self) -> Indices:
        """For each candidate, one that dominates it, or -1."""
        return dominators(settled(self.candidates.gains(self.attributes)))

    @property
    def whole(self) -> "DecisionSpace":
        """As it is without the hard limits."""
        return self.screening.whole if self.screening else self

    def allows(self, levels: Mapping[str, Floats]) -> Mask:
        """Which consequences meet the hard limits in force. An axis, unlike the front, goes past them."""
        return within(
            self.screening.bounds if self.screening and not self.screening.shortfalls else (), levels
        )

    def attribute(self, name: str) -> Attribute:
        return next(each for each in self.attributes if each.name == name)


def extremes(attribute: Attribute, front: Alternatives) -> Span:
    low, high = float(np.min(front.levels[attribute.name])), float(np.max(front.levels[attribute.name]))
    return (low, high) if attribute.goal == "min" else (high, low)


def readable(attributes: Sequence[Attribute], front: Alternatives) -> tuple[Attribute, ...]:
    """The attributes, each with the decimals that tell the front's alternatives apart."""
    return tuple(each.readable_over(*extremes(each, front)) for each in attributes)


def without_rounding_conflicts(front: Alternatives, attributes: Sequence[Attribute]) -> Alternatives:
    """The front, or its first member that is best on everything but for a negligible amount."""
    gains = front.gains(attributes)
    ideal = np.flatnonzero(as_good(gains, gains.max(axis=0), NEGLIGIBLE).all(axis=1))
    return front.take(ideal[:1]) if len(ideal) else front


def listed_space(noun: str, attributes: Sequence[Attribute], candidates: Alternatives) -> DecisionSpace:
    """The space of a model whose alternatives are a plain list."""
    efficient = np.flatnonzero(dominators(settled(candidates.gains(attributes))) < 0)
    front = without_rounding_conflicts(candidates.take(efficient), attributes)
    return DecisionSpace(
        noun=noun, attributes=readable(attributes, front), candidates=candidates, front=front
    )
