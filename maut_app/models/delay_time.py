"""The delay-time model of inspection. Equation numbers are those of Ferreira (2008)."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import ConfigDict, Field, model_validator

from maut_app.core.alternatives import Alternative, Alternatives
from maut_app.core.arrays import Floats
from maut_app.core.attributes import Attribute, Measure
from maut_app.core.distributions import Distribution
from maut_app.core.fields import ADVANCED
from maut_app.core.language import tr
from maut_app.core.numbers import fixed, percent
from maut_app.core.progress import checkpoint
from maut_app.core.quantities import SMALLEST, Duration, Money, Quantity
from maut_app.core.schema import Name, Value, refuse
from maut_app.core.space import NEGLIGIBLE, DecisionSpace
from maut_app.core.units import A_YEAR, Units
from maut_app.models.base import Model, yearly_cost, yearly_downtime
from maut_app.models.interval_space import explore_intervals
from maut_app.models.intervals import Intervals

LEAST_STOPS_APART, MOST_DOWNTIME = 10, 0.1
"""Beyond these, the assumption of short stops is strained."""
_PRECISION = 1e-15
_MOST_SERIES_TERMS = 3e7
"""Over all candidates: a few seconds of work."""
_TERMS_AT_ONCE = 2**16


def failure_share(delay_time: Distribution, interval: Floats, detection_probability: float = 1.0) -> Floats:
    """The share b(T) of defects that end as failures (2.20).

    With G = ∫F, summing the imperfect-inspection series by parts gives b = (r²/T) Σ (1−r)ⁿ⁻¹ G(nT).
    Every term is positive, so nothing cancels however small b is.
    """
    total = delay_time.integrated_cdf(interval) / interval
    if not total.size or (isinstance(detection_probability, float | int) and detection_probability == 1):
        return total
    found, missed = detection_probability, 1 - np.asarray(detection_probability)
    total = total + 0 * missed
    terms = 1
    while True:
        checkpoint()
        more = min(
            max(_series_length(float(np.min(found))) - terms, terms // 4, 4), _TERMS_AT_ONCE // total.size + 1
        )
        n = np.arange(terms + 1, terms + more + 1).reshape(-1, *[1] * total.ndim)
        means = delay_time.integrated_cdf(n * interval) / interval
        total, terms = total + (missed ** (n - 1) * means).sum(axis=0), terms + more
        # Past the last term G rises at a slope between F and 1, which brackets the rest of the series.
        weight, slope = missed**terms / found**2, delay_time.cdf(terms * interval)
        whole = total + weight * (found * means[-1] + slope)
        if not np.any(weight * (1 - slope) > np.maximum(_PRECISION * whole, 1e-40)):
            return np.asarray(np.minimum(found**2 * whole, 1.0))


def _series_length(detection_probability: float) -> int:
    """About how many inspections it takes until the chance of having missed a defect is negligible."""
    if detection_probability == 1:
        return 1
    return math.ceil(math.log(_PRECISION / 100) / math.log1p(-detection_probability))


class Defect(Value):
    """One kind of defect that inspections look for."""

    model_config = ConfigDict(title="Defect type")

    name: Name = Field("Defects", description="Such as bearing wear or a seal leak.")
    rate: Annotated[float, Quantity("rate", least=SMALLEST)] = Field(
        title="New defects", description="How often one arises. Count those you catch and those that fail."
    )
    delay_time: Distribution = Field(
        title="Warning time",
        description="The delay time: from when a defect could first be found until it causes a failure.",
    )
    repair_cost: Money = Field(title="Cost of a repair", description="When an inspection finds it in time.")
    failure_cost: Money = Field(title="Cost of a failure", description="Parts, labour and damage, in all.")
    failure_downtime: Duration = Field(title="Stop for a failure", description="Until it runs again.")
    repair_downtime: Duration = Field(
        0.0,
        title="Stop for a repair",
        description="What one repair adds to the inspection's stop.",
        json_schema_extra=ADVANCED,
    )
    detection_probability: Annotated[float, Quantity("probability", least=0.01, most=1)] = Field(
        1.0,
        title="Chance of finding it",
        description="The chance that one inspection finds a defect that is there.",
        json_schema_extra=ADVANCED,
    )
    rate_growth: Annotated[float, Quantity("rate_growth")] = Field(
        0.0,
        title="Growth of the defect rate",
        description="How fast the rate of new defects rises as the last inspection recedes.",
        json_schema_extra=ADVANCED,
    )

    @model_validator(mode="after")
    def _growth_needs_perfect_inspection(self) -> Self:
        if self.rate_growth > 0 and self.detection_probability < 1:
            refuse(
                "rate_growth",
                tr(
                    "A growing rate needs inspections that find every defect. Set the growth to 0, or the "
                    "chance of finding it (detection_probability) to 100%."
                ),
            )
        return self

    def per_interval(self, interval: Floats) -> tuple[Floats, Floats]:
        """The defects K(T) that arise in one interval, and the failures B(T) among them (2.23–2.28)."""
        arising = self.rate * interval
        failures = arising * failure_share(self.delay_time, interval, self.detection_probability)
        if np.count_nonzero(self.rate_growth):
            arising = arising + self.rate_growth * interval**2 / 2
            failures = failures + self.rate_growth * self.delay_time.twice_integrated_cdf(interval)
        return arising, np.minimum(failures, arising)


class DelayTimeModel(Model):
    """How often to inspect, when a defect gives some warning before it becomes a failure."""

    model_config = ConfigDict(title="Inspections")
    question = tr("How often should we inspect?")
    explanation = tr(
        "Inspect often, and you pay and stop for many inspections. Inspect rarely, and more defects grow "
        "into failures. Cost and downtime strike that balance at different intervals."
    )
    assumptions = (
        tr("Defects arise at random and independently, and each can be found for some time before it fails."),
        tr("A defect found at an inspection is repaired there and then."),
        tr("Stops are short beside the interval. Defects keep arising during a breakdown."),
        tr("Amounts are long-run averages, without discounting. A single year will differ."),
    )
    source = tr("Delay-time model and utility procedure after Ferreira (2008).")

    kind: Literal["delay_time"]
    inspection_cost: Money = Field(title="Cost of an inspection", description="Labour and materials for one.")
    inspection_downtime: Duration = Field(
        title="Stop for an inspection", description="How long one stops the equipment."
    )
    defects: tuple[Defect, ...] = Field(
        min_length=1, max_length=50, title="What can go wrong", description="The kinds of defect."
    )
    intervals: Intervals = Field(title="Intervals to consider", description="The candidates.")

    @model_validator(mode="after")
    def _work_is_bounded(self) -> Self:
        terms = sum(_series_length(defect.detection_probability) for defect in self.defects)
        if terms * self.intervals.count > _MOST_SERIES_TERMS:
            refuse(
                ("intervals", "step" if self.intervals.step else "values"),
                tr(
                    "With so low a chance of finding a defect, the limit is {most} "
                    "candidates. Use fewer, or allow any interval.",
                    most=fixed(_MOST_SERIES_TERMS // terms),
                ),
            )
        return self

    def judged_on(self, units: Units) -> tuple[Attribute, ...]:
        return yearly_cost(units), yearly_downtime(units)

    def consequences(self, interval: Floats) -> dict[str, Floats]:
        """Cost (4.1) and downtime (4.2) per unit of time, with the counts behind them."""
        zero = np.zeros(np.shape(interval))
        spent, stop, broken = zero + self.inspection_cost, zero + self.inspection_downtime, zero
        all_failures = all_caught = zero
        for defect in self.defects:
            arising, failures = defect.per_interval(interval)
            caught = arising - failures
            spent = spent + defect.failure_cost * failures + defect.repair_cost * caught
            stop = stop + defect.repair_downtime * caught
            broken = broken + defect.failure_downtime * failures
            all_failures, all_caught = all_failures + failures, all_caught + caught
        cycle = interval + stop
        return {
            "cost": spent / cycle,
            "downtime": (stop + broken) / cycle,
            "failure_share": all_failures / (all_failures + all_caught),
            "failures": all_failures / cycle,
            "defects_caught": all_caught / cycle,
            "inspections": 1 / cycle,
            "stop": stop,
        }

    def broadcast(self, alternatives: Alternatives, units: Units) -> dict[str, Floats]:
        return self.consequences(alternatives.decisions["interval"])

    def without_inspection(self) -> dict[str, float] | None:
        """Cost and downtime when every defect fails; None when a growing rate makes them unbounded."""
        if any(defect.rate_growth > 0 for defect in self.defects):
            return None
        return self.running_to_failure()

    def running_to_failure(self) -> dict[str, Any]:
        """Cost and downtime at today's rates when every defect fails."""
        return {
            "cost": sum(defect.rate * defect.failure_cost for defect in self.defects),
            "downtime": sum(defect.rate * defect.failure_downtime for defect in self.defects),
        }

    def explore(self, units: Units) -> DecisionSpace:
        space = explore_intervals(self.consequences, self.judged_on(units), self.intervals, units)
        yearly = {
            "failures": tr("Failures"),
            "defects_caught": tr("Defects caught"),
            "inspections": tr("Inspections"),
        }
        details = (
            Measure(name="failure_share", label=tr("Defects that end as failures"), factor=100, unit="%"),
            *(
                Measure(name=key, label=text, factor=units.per_year, period=A_YEAR)
                for key, text in yearly.items()
            ),
        )
        strained = (text for optimum in space.optima.values() for text in _strains(optimum))
        return replace(
            space,
            details=details,
            warnings=(*self._where_inspection_does_not_pay(space), *space.warnings, *dict.fromkeys(strained)),
            caveats=lambda choice: [*space.caveats(choice), *_strains(choice), *self._beaten(choice)],
        )

    def _where_inspection_does_not_pay(self, space: DecisionSpace) -> Iterator[str]:
        never = self.without_inspection()
        for attribute in space.attributes:
            best = space.extremes[attribute.name][0]
            if never and never[attribute.name] < best * (1 - NEGLIGIBLE):
                yield tr(
                    "On {attribute} alone, inspection does not pay: never inspecting gives {never}, "
                    "and the best interval {best}.",
                    attribute=attribute.noun,
                    never=attribute.show(never[attribute.name]),
                    best=attribute.show(best),
                )

    def _beaten(self, choice: Alternative) -> Iterator[str]:
        never = self.without_inspection()
        if never and all(level <= choice.levels[name] * (1 + NEGLIGIBLE) for name, level in never.items()):
            yield tr(
                "Never inspecting is as good as inspecting {name}, or better, on both cost and "
                "downtime. Consider running to failure.",
                name=choice.name,
            )


def _strains(alternative: Alternative) -> Iterator[str]:
    """Where the model's own assumptions do not hold."""
    if alternative.decision["interval"] < LEAST_STOPS_APART * alternative.levels["stop"]:
        yield tr(
            "Inspecting {name} leaves less than ten times the inspection's own stop between "
            "inspections. The model assumes short stops, so this may be a false optimum. Check the "
            "stop, or raise the shortest interval.",
            name=alternative.name,
        )
    if (downtime := alternative.levels["downtime"]) > MOST_DOWNTIME:
        yield tr(
            "Inspecting {name}, downtime is {downtime} of the time. Above 10% the model overstates it, "
            "since it lets defects arise during breakdowns.",
            name=alternative.name,
            downtime=percent(downtime),
        )
