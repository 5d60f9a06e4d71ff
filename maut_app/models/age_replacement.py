"""Age replacement: renew an item when it fails or reaches a set age, whichever comes first."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import ConfigDict, Field, model_validator

from maut_app.core.alternatives import Alternative, Alternatives
from maut_app.core.arrays import Floats
from maut_app.core.attributes import Attribute, Measure
from maut_app.core.distributions import Distribution
from maut_app.core.fields import ADVANCED
from maut_app.core.language import tr
from maut_app.core.numbers import percent, significant
from maut_app.core.quantities import SMALLEST, Duration, Quantity
from maut_app.core.schema import refuse
from maut_app.core.space import DecisionSpace, Finding
from maut_app.core.units import A_YEAR, Units
from maut_app.models.base import Model, reliability, yearly_cost, yearly_downtime
from maut_app.models.interval_space import explore_intervals
from maut_app.models.intervals import Intervals, Naming
from maut_app.models.renewal import optimal_age

_Price = Annotated[float, Quantity("money", least=SMALLEST)]
_TRIFLE = 0.001
_DEAR = 1.5
"""A choice that costs this many times the least is worth a warning."""


class AgeReplacementModel(Model):
    """At what age to replace a part that wears out."""

    model_config = ConfigDict(title="Replacement")
    question = tr("When should we replace it?")
    explanation = tr(
        "Replace a part young, and it seldom fails, but you pay for many parts. Let it age, and more fail "
        "in service. Reliability is the chance that a new part reaches its replacement without failing."
    )
    assumptions = (
        tr("The part is replaced when it fails or reaches the chosen age, whichever comes first."),
        tr(
            "A replacement is as good as new, a failure shows at once, and the part does not age while "
            "stopped."
        ),
        tr(
            "Reliability covers one interval, so a longer interval is judged over a longer span. Failures "
            "a year compare all intervals over the same span."
        ),
        tr("Amounts are long-run averages, without discounting. A single year will differ."),
    )
    source = tr("Age-replacement model after Figueiredo (2009).")

    kind: Literal["age_replacement"]
    preventive_cost: _Price = Field(
        title="Cost of a planned replacement", description="The part and the labour, before it fails."
    )
    failure_cost: _Price = Field(
        title="Cost of a failure", description="The part, labour and damage, in all."
    )
    lifetime: Distribution = Field(
        title="Life of the part", description="How long a new one runs until it fails, if left alone."
    )
    preventive_downtime: Duration | None = Field(
        None,
        title="Stop for a planned replacement",
        description="Give both stops to weigh downtime too.",
        json_schema_extra=ADVANCED,
    )
    failure_downtime: Duration | None = Field(
        None, title="Stop for a failure", description="Until it runs again.", json_schema_extra=ADVANCED
    )
    intervals: Intervals = Field(title="Replacement ages to consider", description="The candidates.")

    @model_validator(mode="after")
    def _has_both_stops_or_neither(self) -> Self:
        if (self.preventive_downtime is None) != (self.failure_downtime is None):
            missing = "preventive_downtime" if self.preventive_downtime is None else "failure_downtime"
            refuse(missing, tr("Is missing. Give both stops, or neither."))
        return self

    def judged_on(self, units: Units) -> tuple[Attribute, ...]:
        stops = () if self.failure_downtime is None else (yearly_downtime(units),)
        return yearly_cost(units), reliability(), *stops

    def consequences(self, interval: Floats) -> dict[str, Floats]:
        """Reliability (eq. 3.10), cost per operating time (eq. 3.11) and the share of time stopped."""
        failed, survived = self.lifetime.cdf(interval), self.lifetime.survival(interval)
        running = self.lifetime.mean_up_to(interval)
        levels = {
            "cost": (self.failure_cost * failed + self.preventive_cost * survived) / running,
            "reliability": survived,
            "failures": failed / running,
            "planned_replacements": survived / running,
        }
        if self.preventive_downtime is not None and self.failure_downtime is not None:
            stopped = self.failure_downtime * failed + self.preventive_downtime * survived
            levels["downtime"] = stopped / (running + stopped)
        return levels

    def broadcast(self, alternatives: Alternatives, units: Units) -> dict[str, Floats]:
        return self.consequences(alternatives.decisions["interval"])

    def cost_optimum(self) -> float | None:
        """The cheapest age of all, whatever the candidates; None when running to failure is cheapest."""
        return optimal_age(self.lifetime, self.preventive_cost, self.failure_cost)

    @property
    def run_to_failure_cost(self) -> float:
        return self.failure_cost / self.lifetime.average

    def explore(self, units: Units) -> DecisionSpace:
        # Reliability is always best at the shortest age, and cost has its own, exact, warnings.
        space = explore_intervals(
            self.consequences, self.judged_on(units), self.intervals, units, explained=("reliability", "cost")
        )
        yearly = {"failures": tr("Failures"), "planned_replacements": tr("Planned replacements")}
        age = self.cost_optimum()
        cheapest = None if age is None else self._named(age, space, units)
        return replace(
            space,
            details=tuple(
                Measure(name=key, label=text, factor=units.per_year, period=A_YEAR)
                for key, text in yearly.items()
            ),
            findings=(*self._on_cost(cheapest, space), *self._on_downtime(space, units)),
            warnings=(*self._on_optimum(cheapest, space), *space.warnings),
            caveats=lambda choice: [*space.caveats(choice), *self._dear(choice, cheapest)],
        )

    def _named(self, age: float, space: DecisionSpace, units: Units) -> Alternative:
        """In the candidates' own unit, unless it lies outside them."""
        assert space.axis, "A choice of interval has an axis."
        shortest, longest = self.intervals.limits
        found = space.axis.evaluate(np.array([age]))[0]
        hours = age * units.hours
        return found if shortest <= age <= longest else replace(found, name=Naming.of_one(hours)(hours))

    def _on_cost(self, cheapest: Alternative | None, space: DecisionSpace) -> Iterator[Finding]:
        cost, never = space.attribute("cost"), self.run_to_failure_cost
        if cheapest is None:
            nothing = {"cost_optimum": None, "cost_at_optimum": None}
            yield Finding(
                tr("Cheapest age"), tr("No finite optimum"), tr("Running to failure is cheapest."), nothing
            )
            saving, text = 0.0, tr("No planned replacement saves money.")
        else:
            least = cheapest.levels["cost"]
            figures = {"cost_optimum": cheapest.decision["interval"], "cost_at_optimum": least}
            reliable = space.attribute("reliability").show(cheapest.levels["reliability"])
            text = tr(
                "It costs {cost}, with a reliability of {reliability}.",
                cost=cost.show(least),
                reliability=reliable,
            )
            yield Finding(tr("Cheapest age"), cheapest.name.capitalize(), text, figures)
            saving = max(never - least, 0.0)
            text = tr(
                "The cheapest age saves {saving} ({share}).",
                saving=cost.show(saving),
                share=percent(saving / never),
            )
            if saving < _TRIFLE * never:
                text = tr("The cheapest age saves less than {share} of that.", share=percent(_TRIFLE))
        yield Finding(
            tr("Run to failure"), cost.show(never), text, {"run_to_failure_cost": never, "saving": saving}
        )

    def _on_downtime(self, space: DecisionSpace, units: Units) -> Iterator[Finding]:
        planned, failure = self.preventive_downtime, self.failure_downtime
        if planned is None or failure is None:
            return
        downtime, never = space.attribute("downtime"), failure / (self.lifetime.average + failure)
        age = optimal_age(self.lifetime, planned, failure)
        headline, lead = tr("No finite optimum"), ""
        if age is not None:
            best = self._named(age, space, units)
            headline = best.name.capitalize()
            lead = tr("It gives {downtime}.", downtime=downtime.show(best.levels["downtime"]))
        elif planned == 0 < failure and self.lifetime.wears_out:
            lead = tr("A planned replacement stops nothing, so the shortest ages stop least.")
        text = tr("Running to failure gives {downtime}.", downtime=downtime.show(never))
        figures = {"downtime_optimum": age, "run_to_failure_downtime": never}
        yield Finding(tr("Least downtime"), headline, f"{lead} {text}".lstrip(), figures)

    def _on_optimum(self, cheapest: Alternative | None, space: DecisionSpace) -> Iterator[str]:
        if cheapest is None:
            yield tr(
                "Cost has no finite optimum, and running to failure is cheapest: {reason}. No interval "
                "ranked here costs less than that.",
                reason=self._why_not(),
            )
            return
        assert space.axis, "A choice of interval has an axis."
        places, age = space.axis.of(space.axis.sweep), space.axis.at(cheapest)
        if age < places[0]:
            yield tr(
                "The cheapest age, {name}, is below the shortest interval allowed. Widen the intervals if "
                "you can.",
                name=cheapest.name,
            )
        elif age > places[-1]:
            yield tr(
                "The cheapest age, {name}, is beyond the longest interval allowed. Widen the intervals if "
                "you can.",
                name=cheapest.name,
            )

    def _why_not(self) -> str:
        if self.failure_cost <= self.preventive_cost:
            return tr("a failure costs no more than a planned replacement")
        if not self.lifetime.wears_out:
            return tr("the part does not wear out, so a new one is no less likely to fail than an old one")
        return tr("the risk of failure rises too little with age to repay a planned replacement")

    def _dear(self, choice: Alternative, cheapest: Alternative | None) -> Iterator[str]:
        never, cost = self.run_to_failure_cost, choice.levels["cost"]
        least = cheapest.levels["cost"] if cheapest else never
        if cost < _DEAR * least:
            return
        values = {"name": choice.name, "times": significant(cost / least, 2)}
        if cheapest is None:
            text = tr("Replacing {name} costs {times} times as much as running to failure.", **values)
        elif cost > never:
            text = tr(
                "Replacing {name} costs {times} times as much as the cheapest age, {cheapest}, and more "
                "than running to failure.",
                cheapest=cheapest.name,
                **values,
            )
        else:
            text = tr(
                "Replacing {name} costs {times} times as much as the cheapest age, {cheapest}.",
                cheapest=cheapest.name,
                **values,
            )
        yield f"{text} {tr('Check that this is a price you mean to pay.')}"
