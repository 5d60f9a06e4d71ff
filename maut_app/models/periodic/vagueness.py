"""What inputs that are known only as ranges do to the cost: the fuzzy analysis of chapter 5."""

from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np

from maut_app.core.arrays import Floats, Indices
from maut_app.core.fuzzy import Cuts, cut, narrowed
from maut_app.core.inputs import Input, uncertain_inputs, with_arrays
from maut_app.core.memo import memo_by_identity
from maut_app.core.progress import checkpoint
from maut_app.core.quantities import Uncertain
from maut_app.models.periodic.machine import PeriodicInputs
from maut_app.models.periodic.optimum import Optima, Optimum, cheapest, optima


@memo_by_identity(8)
def cost_optima(model: PeriodicInputs) -> Optima:
    """At the likely values."""
    return optima(model.machine(), model.search)


@memo_by_identity(8)
def has_ranges(model: PeriodicInputs) -> bool:
    return bool(uncertain_inputs(model))


@memo_by_identity(8)
def _solved_corners(_model: PeriodicInputs) -> dict[tuple[float, bool], Optimum]:
    """Validation and the cuts ask for the same ones."""
    return {}


def best_at(model: PeriodicInputs, alpha: float, *, dear: bool) -> Optimum:
    checkpoint()
    known = _solved_corners(model)
    if (alpha, dear) not in known:
        known[alpha, dear] = cheapest(model.corner(np.array(alpha), dear), model.search)
    return known[alpha, dear]


def policy_cuts(
    model: PeriodicInputs, intervals: Floats, periods: Indices, alpha: Floats
) -> dict[str, tuple[Floats, Floats]]:
    """The ends of each consequence of fixed policies: of both corners, each with both ends of the stop."""
    # The stop has an axis of its own, so that the failures are counted once for both its ends.
    long_stop = np.arange(2.0).reshape(2, *[1] * max(alpha.ndim, 1))
    levels = model.corner(alpha, long_stop[:, None], long_stop).consequences(intervals, periods)
    shape = np.broadcast_shapes((2, *long_stop.shape), alpha.shape, intervals.shape)
    tables = {
        name: np.broadcast_to(levels[name], shape)
        for name in ("cost", "downtime", "failure_rate", "planned_availability")
    }
    # A longer stop lowers all but the downtime, so two of the four corners are their ends.
    cuts = {name: (tables[name][0, 1], tables[name][1, 0]) for name in ("cost", "failure_rate")}
    least, most = np.minimum(*tables["downtime"][0]), np.maximum(*tables["downtime"][1])
    return cuts | {
        "downtime": (least, most),
        "availability": (1 - most, 1 - least),
        "planned_availability": (tables["planned_availability"][0, 1], tables["planned_availability"][0, 0]),
    }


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
            low, high = (cheapest(model.corner(np.array(0.0), dear), model.search) for dear in (False, True))
            found.append(Worth(each, high.level - low.level))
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
            "cost_hurwicz": self.model.hurwicz(best),
            "cost_width": best.width,
            "value_of_information": [
                {"input": each.input.key, "cost_width": each.width} for each in self.worth_knowing
            ],
        }


@memo_by_identity(8)
def vagueness_of(model: PeriodicInputs) -> Vagueness | None:
    """None when every input is one number."""
    if not has_ranges(model):
        return None
    *levels, top = model.alpha_levels
    lows, highs = ([best_at(model, alpha, dear=dear) for alpha in levels] for dear in (False, True))
    # Triangles have one top, which is the likely case.
    flat = any(np.ptp(cut(each.value, np.ones(1))) for each in uncertain_inputs(model))
    lows.append(best_at(model, top, dear=False) if flat else cost_optima(model).best)
    highs.append(best_at(model, top, dear=True) if flat else cost_optima(model).best)
    return Vagueness(model, tuple(lows), tuple(highs))
