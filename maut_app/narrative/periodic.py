"""The periodic model's own results, in words and tables."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from maut_app.core.alternatives import Alternative
from maut_app.core.attributes import Attribute
from maut_app.core.fuzzy import Cuts
from maut_app.core.language import tr
from maut_app.core.numbers import fixed, from_to, percent, plural
from maut_app.core.units import Units
from maut_app.models.periodic.findings import life_in_words, nearly_cheapest
from maut_app.models.periodic.model import PeriodicModel, readable_cost
from maut_app.models.periodic.optimum import Optimum
from maut_app.models.periodic.policies import ABSURD, NEARLY, Policies
from maut_app.models.periodic.vagueness import Vagueness, cost_optima
from maut_app.narrative.table import Cell, Column, Table, measure_cell, measure_column

SPENDING = {
    "maintainable_failures": tr("Wear failures"),
    "non_maintainable_failures": tr("Age failures"),
    "services": tr("Services"),
    "replacement": tr("Replacement"),
    "outages": tr("Output lost in stops"),
}
RANGES_EXPLAINED = tr(
    "Each range is read as a fuzzy number: its likely value is 100% plausible, and its ends 0%. At each "
    "level (an α-cut), every input is put at its cheap end and then at its dear end. The schedule's cost "
    "is what you will face. The best achievable cost is lower, because it changes the schedule to suit "
    "each case."
)
_NEIGHBOURS = 3


@dataclass(frozen=True, eq=False)
class Focus:
    """A model, and the policy that its charts and tables are about."""

    model: PeriodicModel
    units: Units
    recommended: Alternative | None = None

    @cached_property
    def policies(self) -> Policies:
        return self.model.policies(self.units)

    @cached_property
    def cost(self) -> Attribute:
        return readable_cost(self.model, self.units)

    @property
    def pair(self) -> tuple[float, int]:
        if self.recommended:
            return self.recommended.decision["interval"], self.recommended.decision["periods"]
        best = cost_optima(self.model).best
        return best.interval, best.periods

    @property
    def role(self) -> str:
        return tr("recommended schedule") if self.recommended else tr("cheapest schedule")

    def cost_of(self, vagueness: Vagueness) -> Cuts:
        return vagueness.of_policy(*self.pair)


def periods_table(focus: Focus) -> Table:
    """Every number of stops that is nearly the cheapest, with a few neighbours."""
    by_cost, policies = cost_optima(focus.model), focus.policies
    near, least = nearly_cheapest(by_cost), by_cost.best.level
    rows = np.arange(max(near[0] - _NEIGHBOURS, 0), min(near[-1] + _NEIGHBOURS + 1, len(by_cost.periods)))
    rows = rows[by_cost.levels[rows] <= ABSURD * least]
    found = policies(by_cost.intervals[rows], by_cost.periods[rows])
    cheapest = int(np.flatnonzero(by_cost.periods[rows] == by_cost.best.periods)[0])

    def row(place: int) -> list[Cell]:
        policy = found[place]
        periods, interval = policy.decision["periods"], policy.decision["interval"]
        extra = policy.levels["cost"] / least - 1
        remarks = (
            [tr("Cheapest")]
            if place == cheapest
            else [tr("Within {share}", share=percent(NEARLY))] * (extra <= NEARLY)
        )
        remarks += [tr("On a limit")] * bool(focus.model.search.at_limit(interval, periods))
        return [
            Cell(fixed(periods), periods),
            measure_cell(policies.measure, interval),
            Cell(life_in_words(policy.levels["cycle_length"], focus.units)),
            measure_cell(focus.cost, policy.levels["cost"]),
            Cell(fixed(100 * extra, 2), 100 * extra),
            Cell(". ".join(remarks)),
        ]

    columns = [
        Column(tr("Stops in a life"), True),
        measure_column(policies.measure),
        Column(tr("Life"), True),
    ]
    columns += [measure_column(focus.cost), Column(tr("Above the least (%)"), True), Column(tr("Remark"))]
    return Table(columns, len(rows), row, frozenset([cheapest]))


def _chance(chance: float) -> str:
    if 0.001 <= chance <= 0.999:
        return percent(chance)
    return (
        tr("under {value}", value=percent(0.001))
        if chance < 0.5
        else tr("over {value}", value=percent(0.999))
    )


def life_in_sentences(focus: Focus) -> str:
    (interval, periods), machine = focus.pair, focus.policies.machine
    policy = focus.policies.one(interval, periods)
    first, second = (policy.levels[f"{mode}_failures"] for mode in ("maintainable", "non_maintainable"))
    text = tr(
        "The {schedule} is “{name}”. Over a life of {life}, expect {wear} wear failures and {age} age "
        "failures.",
        schedule=focus.role,
        name=(focus.recommended or policy).name,
        life=life_in_words(policy.levels["cycle_length"], focus.units),
        wear=fixed(first, 1),
        age=fixed(second, 1),
    )
    if periods == 1:
        return text
    wear, age = (each.item(0) for each in machine.hazards(interval, 1, np.array([interval])))
    early, late = (_chance(machine.clear_run(interval, period)) for period in (0, periods - 1))
    return f"{text} " + tr(
        "Just before the first service, wear makes up {share} of the failure rate. The chance of an "
        "interval with no wear failure is {early} in the first and {late} in the last.",
        share=percent(wear / (wear + age or 1), 0),
        early=early,
        late=late,
    )


def cuts_table(focus: Focus, vagueness: Vagueness) -> Table:
    held, cost = focus.cost_of(vagueness), focus.cost

    def span(cuts: Cuts, row: int) -> str:
        ends = (
            cost.number(end) if np.isfinite(end) else tr("no bound")
            for end in (cuts.low[row], cuts.high[row])
        )
        return from_to(*ends)

    def name(optimum: Optimum) -> str:
        return f"{focus.policies.measure.amount(optimum.interval)}, " + plural(
            optimum.periods, "{n} stop", "{n} stops"
        )

    rows = [
        [percent(alpha), span(held, row), span(vagueness.achievable, row), name(low), name(high)]
        for row, (alpha, low, high) in enumerate(
            zip(held.alpha.tolist(), vagueness.lows, vagueness.highs, strict=True)
        )
    ]
    numeric = (tr("Plausibility"), tr("This schedule's cost"), tr("Best achievable"))
    return Table.of(
        [
            *(Column(each, True) for each in numeric),
            tr("Best in the cheapest case"),
            tr("Best in the dearest case"),
        ],
        rows,
    )


def single_figures_table(focus: Focus, vagueness: Vagueness) -> Table:
    pessimism = focus.model.pessimism
    both = {tr("This schedule's cost"): focus.cost_of(vagueness), tr("Best achievable"): vagueness.achievable}
    rows: list[list[Cell | str]] = [
        [
            name,
            *(measure_cell(focus.cost, x) for x in (cuts.mode, cuts.centroid, focus.model.hurwicz(cuts))),
        ]
        for name, cuts in both.items()
        if cuts.bounded
    ]
    headings = (
        tr("Most plausible"),
        tr("Centre of the shape (centroid)"),
        tr("With {pessimism} pessimism (Hurwicz)", pessimism=percent(pessimism, 0)),
    )
    return Table.of([focus.cost.heading, *(Column(each, True) for each in headings)], rows)
