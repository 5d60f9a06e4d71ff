"""What inputs that are known only as ranges do to the cost: the fuzzy analysis of chapter 5."""

from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np

from maut_app.core.arrays import Floats, Indices
from maut_app.core.fuzzy import Cuts, narrowed
from maut_app.core.inputs import Input, uncertain_inputs, with_arrays
from maut_app.core.memo import memo_by_identity
from maut_app.core.progress import checkpoint
from maut_app.core.quantities import Uncertain
from maut_app.models.periodic.machine import PeriodicInputs
from maut_app.models.periodic.optimum import Optimum, cheapest

_AIMS = ("cost", "downtime", "failure_rate", "availability", "planned_availability")


def best_at(model: PeriodicInputs, alpha: float, *, dear: bool) -> Optimum:
    checkpoint()
    return cheapest(model.corner(np.array(alpha), dear), model.search)


def policy_cuts(
    model: PeriodicInputs, intervals: Floats, periods: Indices, alpha: Floats
) -> dict[str, tuple[Floats, Floats]]:
    """The ends of each consequence of fixed policies: of both corners, each with both ends of the stop."""
    dear, long_stop = np.array([[0, 0, 1, 1], [0, 1, 0, 1]]).reshape(2, 4, *[1] * max(alpha.ndim, 1))
    levels = model.corner(alpha, dear, long_stop).consequences(intervals, periods)
    corners = np.broadcast_shapes(dear.shape, alpha.shape, intervals.shape)
    tables = {name: np.broadcast_to(levels[name], corners) for name in _AIMS}
    return {name: (each.min(axis=0), each.max(axis=0)) for name, each in tables.items()}


@dataclass(frozen=True)
class Worth:
    """What knowing one input twice as well would do."""

    input: Input
    width: float
    """Of the best achievable cost at α = 0, once this input's spread is halved."""


@dataclass(frozen=True, eq=False)
class Vagueness:
    model: PeriodicInputs
    lows: tuple[Optimum, ...]
    highs: tuple[Optimum, ...]
    """The cheapest policy of the dearest case, at each level."""

    @cached_property
    def achievable(self) -> Cuts:
        """The cost if the policy were chosen once the truth is known."""
        ends = (np.array([each.level for each in side]) for side in (self.lows, self.highs))
        return Cuts(np.array(self.model.alpha_levels), *ends)

    def of_policy(self, interval: float, periods: int, consequence: str = "cost") -> Cuts:
        """What one policy brings, whatever the truth is. Its upper end may be infinite."""
        alpha = np.array(self.model.alpha_levels)
        cuts = policy_cuts(self.model, np.array([interval]), np.array([periods]), alpha[:, None])
        low, high = cuts[consequence]
        return Cuts(alpha, low[:, 0], high[:, 0])

    @cached_property
    def worth_knowing(self) -> list[Worth]:
        """The value of information (section 5.6.1), greatest first."""
        found = []
        for each in uncertain_inputs(self.model):
            assert isinstance(each.value, Uncertain), "Only those have a spread."
            model = with_arrays(self.model, {each.place: narrowed(each.value)})
            found.append(
                Worth(each, best_at(model, 0, dear=True).level - best_at(model, 0, dear=False).level)
            )
        return sorted(found, key=lambda worth: worth.width)

    def to_dict(self, nominal: Optimum) -> dict[str, Any]:
        """The `fuzzy` of `solve --json`. An end that overflows is null."""

        def end(optimum: Optimum) -> dict[str, Any]:
            plain = asdict(optimum)
            limits = self.model.search.at_limit(optimum.interval, optimum.periods)
            return {"cost": plain.pop("level"), **plain, "at_limit": limits}

        held, best = self.of_policy(nominal.interval, nominal.periods), self.achievable
        spans = [
            [x if np.isfinite(x) else None for x in pair] for pair in np.c_[held.low, held.high].tolist()
        ]
        return {
            "cuts": [
                {"alpha": alpha, "low": end(low), "high": end(high), "nominal_policy_cost": span}
                for alpha, low, high, span in zip(
                    self.model.alpha_levels, self.lows, self.highs, spans, strict=True
                )
            ],
            "nominal_policy_cost": spans[0],
            "cost_mode": best.mode,
            "cost_centroid": best.centroid,
            "cost_hurwicz": best.hurwicz(1 - self.model.pessimism),
            "cost_width": best.width,
            "value_of_information": [
                {"input": each.input.key, "cost_width": each.width} for each in self.worth_knowing
            ],
        }


@memo_by_identity(8)
def vagueness_of(model: PeriodicInputs) -> Vagueness | None:
    """None when every input is one number."""
    if not uncertain_inputs(model):
        return None
    lows, highs = (
        tuple(best_at(model, alpha, dear=dear) for alpha in model.alpha_levels) for dear in (False, True)
    )
    return Vagueness(model, lows, highs)
