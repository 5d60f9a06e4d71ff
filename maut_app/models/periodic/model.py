"""How often to service a machine that fails in two ways, and when to replace it."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Self

import numpy as np
from pydantic import ConfigDict, model_validator

from maut_app.core.alternatives import Alternatives
from maut_app.core.arrays import Floats
from maut_app.core.attributes import Attribute, Measure
from maut_app.core.continuum import Continuum
from maut_app.core.language import tr, tr_in
from maut_app.core.space import DecisionSpace, listed_space
from maut_app.core.units import A_YEAR, HOURS_IN, Units, unit_word
from maut_app.models.base import yearly_cost, yearly_downtime
from maut_app.models.periodic import findings
from maut_app.models.periodic.computable import check_computable
from maut_app.models.periodic.machine import PeriodicInputs
from maut_app.models.periodic.policies import ABSURD, Policies
from maut_app.models.periodic.vagueness import cost_optima, has_ranges, policy_cuts, vagueness_of


class PeriodicModel(PeriodicInputs):
    """How often to service a machine, and after how many services to replace it."""

    model_config = ConfigDict(title="Servicing and replacement")
    question = tr("How often should we service it?")
    explanation = tr(
        "A service resets wear, but costs money and stops the machine. Age failures mount until it is "
        "replaced, and make wear worse. Cost and downtime strike that balance at different schedules."
    )
    assumptions = (
        tr(
            "A service makes the wear failures as rare as in a new machine. Only replacement resets age "
            "failures."
        ),
        tr("A repair leaves the machine as old as it was. Nothing ages during a planned stop."),
        tr("A service and the replacement take equally long, and every stop finds every hidden failure."),
        tr("A hidden failure costs the same however long it stays hidden."),
        tr("Amounts are long-run averages, without discounting. A single year will differ."),
    )
    source = tr("Periodic imperfect maintenance, with fuzzy inputs and goals, after Carvalho (2012).")
    overlapping = ("downtime", "availability", "planned_availability")

    @model_validator(mode="after")
    def _can_be_computed(self) -> Self:
        check_computable(self)
        return self

    def judged_on(self, units: Units) -> tuple[Attribute, ...]:
        return yearly_cost(units), yearly_downtime(units)

    def aims(self, units: Units) -> tuple[Attribute, ...]:
        shares = {"availability": tr("Availability"), "planned_availability": tr("Planned availability")}
        return (
            *self.judged_on(units),
            Attribute(
                name="failure_rate", label=tr("Failures"), goal="min", factor=units.per_year, period=A_YEAR
            ),
            *(
                Attribute(name=name, label=text, goal="max", factor=100, unit="%", decimals=2)
                for name, text in shares.items()
            ),
        )

    def policies(self, units: Units) -> Policies:
        return Policies.around(cost_optima(self).best.interval, self.machine(), self.search, units)

    def explore(self, units: Units) -> DecisionSpace:
        policies, by_cost, vagueness = self.policies(units), cost_optima(self), vagueness_of(self)
        candidates, cut_short = policies.candidates(by_cost)
        space = listed_space(tr_in("policy", "schedule"), self.judged_on(units), candidates)
        best, steadiest = policies.one(by_cost.best.interval, by_cost.best.periods), space.optima["downtime"]
        cost = readable_cost(self, units)
        found = [findings.cheapest_finding(best, by_cost, cost, self, units)]
        warnings = [*findings.caveats(best, self.search, units), *findings.input_warnings(self)]
        if vagueness:
            found.append(findings.range_finding(vagueness, best, cost))
            warnings += findings.corner_warnings(vagueness, best)
        if cut_short:
            warnings.append(
                tr(
                    "Schedules with less downtime than “{name}” are left out, since they cost over "
                    "{factor} times the least.",
                    name=steadiest.name,
                    factor=ABSURD,
                )
            )
        years = units.hours / HOURS_IN["year"]
        return replace(
            space,
            details=(
                *self.aims(units)[2:4],
                Measure(name="cycle_length", label=tr("Life"), factor=years, unit=unit_word("year")),
            ),
            current=next((policies.one(*pair) for pair in policies.today), None),
            findings=tuple(found),
            warnings=tuple(warnings),
            caveats=lambda choice: list(findings.caveats(choice, self.search, units)),
        )

    def broadcast(self, alternatives: Alternatives, units: Units) -> dict[str, Floats]:
        levels = self.machine().consequences(
            alternatives.decisions["interval"], alternatives.decisions["periods"]
        )
        return dict(zip(levels, np.broadcast_arrays(*levels.values()), strict=True))

    def cuts(self, alternatives: Alternatives, alpha: Floats) -> Mapping[str, tuple[Floats, Floats]] | None:
        if not has_ranges(self):
            return None
        return policy_cuts(self, alternatives.decisions["interval"], alternatives.decisions["periods"], alpha)

    def continuum(self, space: DecisionSpace, units: Units) -> Continuum | None:
        return self.policies(units).continuum()

    def own_results(self, units: Units) -> dict[str, Any]:
        by_cost, vagueness = cost_optima(self), vagueness_of(self)
        best = by_cost.best
        policy = self.policies(units).one(best.interval, best.periods)
        each = zip(by_cost.periods.tolist(), by_cost.intervals.tolist(), by_cost.levels.tolist(), strict=True)
        return {
            "cheapest": {
                **policy.decision,
                **policy.levels,
                "at_limit": self.search.at_limit(best.interval, best.periods),
                "cost_split": self.machine().cost_split(best.interval, best.periods),
                "by_periods": [
                    {"periods": periods, "interval": interval, "cost": cost}
                    for periods, interval, cost in each
                    if math.isfinite(cost)
                ],
            },
            "fuzzy": vagueness and vagueness.to_dict(best),
        }


def readable_cost(model: PeriodicInputs, units: Units) -> Attribute:
    """With the digits that tell near-optimal policies apart."""
    least = cost_optima(model).best.level
    cost = yearly_cost(units).readable_over(least, least)
    # Money has no decimals or two, and a second one that is always 0 would be false.
    return replace(cost, decimals=2) if cost.decimals == 1 else cost
