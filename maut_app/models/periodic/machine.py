"""The model's fields, and the machine that they describe: as it likely is, and at the ends of its ranges."""

from collections.abc import Callable
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from maut_app.core.arrays import Floats
from maut_app.core.fields import ADVANCED
from maut_app.core.fuzzy import Cuts, cut
from maut_app.core.language import tr
from maut_app.core.quantities import SMALLEST, Duration, Money, Probability, Quantity, Uncertain
from maut_app.core.schema import refuse
from maut_app.models.base import Model
from maut_app.models.periodic.cycle import Burden, Machine, Number, Wear
from maut_app.models.periodic.inputs import FailureMode, PolicySearch, Share

Reading = Callable[[float], Number]


class PeriodicInputs(Model):
    kind: Literal["periodic_pm"]
    pm_cost: Money = Field(title="Cost of a service", description="One inspection with its maintenance.")
    replacement_cost: Annotated[float, Quantity("money", least=SMALLEST)] = Field(
        title="Cost of a replacement", description="A new machine, installed."
    )
    outage_duration: Duration = Field(
        0.0, title="Length of a stop", description="For a service or the replacement."
    )
    outage_cost: Money = Field(0.0, title="Output lost in a stop", description="For each planned stop.")
    dependence_factor: Annotated[float, Quantity(least=1)] = Field(
        1.0,
        title="Knock-on factor",
        description="Each age failure multiplies later wear failures by this. 1 is no effect.",
    )
    detection_probability: Share = Field(
        1.0, title="Failures noticed at once", description="The rest stay hidden until the next stop."
    )
    maintainable: FailureMode = Field(
        title="Wear failures, which a service resets", description="The maintainable mode."
    )
    non_maintainable: FailureMode = Field(
        title="Age failures, which only replacement resets", description="The non-maintainable mode."
    )
    search: PolicySearch = Field(title="Schedules to consider", description="The limits of the search.")
    alpha_levels: tuple[Probability, ...] = Field(
        (0.0, 0.25, 0.5, 0.75, 1.0),
        max_length=101,
        title="Plausibility levels",
        description="The α-cuts at which ranges are worked out, from 0% to 100%.",
        json_schema_extra=ADVANCED,
    )
    pessimism: Probability = Field(
        0.5,
        title="Pessimism",
        description="The weight of the worse end, when one figure stands for a range.",
        json_schema_extra=ADVANCED,
    )
    least_plausibility: Probability | None = Field(
        None,
        title="Ignore what is less plausible than",
        description="When one figure stands for a range. Without it, the whole range counts.",
        json_schema_extra=ADVANCED,
    )
    plausibility_power: Annotated[float, Quantity(least=0.01, most=100, may_be_uncertain=False)] | None = (
        Field(
            None,
            title="Stress on the plausible",
            description="Above 1, the figure for a range leans to the likely value. Below 1, to the ends.",
            json_schema_extra=ADVANCED,
        )
    )

    @model_validator(mode="after")
    def _levels_rise(self) -> Self:
        levels = self.alpha_levels
        if levels[:1] != (0,) or levels[-1] != 1 or (np.diff(levels) <= 0).any():
            refuse("alpha_levels", tr("Must rise from 0 to 1 (0% to 100%), with no level twice."))
        return self

    def hurwicz(self, cost: Cuts) -> float:
        """One figure for a fuzzy cost, by the user's attitude."""
        return cost.hurwicz(
            1 - self.pessimism, self.least_plausibility or 0.0, self.plausibility_power or 1.0
        )

    def machine(self) -> Machine:
        return self._machine(*[lambda value: value] * 3)

    def corner(self, alpha: Floats, dear: Floats | bool, long_stop: Floats | bool | None = None) -> Machine:
        """At the cheap or the dear end of every range's α-cut. Cost moves one way with each (table 5.1).

        A longer stop spreads the same cost over a longer life, so it is cheap unless `long_stop` is given.
        """

        def end(upper: object) -> Reading:
            def read(value: float) -> Number:
                if not isinstance(value, Uncertain):
                    return value
                return np.where(np.asarray(upper), *cut(value, alpha)[::-1])

            return read

        cheap = np.logical_not(dear)
        return self._machine(end(dear), end(cheap), end(cheap if long_stop is None else long_stop))

    def _machine(self, harm: Reading, help_: Reading, stop: Reading) -> Machine:
        """Each reading takes the inputs that raise the cost, that lower it, and the length of a stop."""
        modes, hidden = (self.maintainable, self.non_maintainable), 1 - help_(self.detection_probability)
        first, second = (Wear(mode.shape, help_(mode.scale)) for mode in modes)
        per_first, per_second = (
            harm(mode.repair_share) * (harm(mode.repair_cost) + hidden * harm(mode.undetected_cost))
            for mode in modes
        )
        outage = stop(self.outage_duration)
        return Machine(
            first,
            second,
            harm(self.dependence_factor),
            outage,
            Burden(
                per_first, per_second, harm(self.pm_cost), harm(self.replacement_cost), harm(self.outage_cost)
            ),
            Burden(harm(modes[0].failure_downtime), harm(modes[1].failure_downtime), 0.0, 0.0, outage),
        )
