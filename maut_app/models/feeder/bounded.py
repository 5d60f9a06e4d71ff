"""A plan with a proven bound, for a programme too large to solve outright."""

import time
from dataclasses import dataclass

import numpy as np

from maut_app.core.arrays import Floats, Indices
from maut_app.models.feeder.filling import fill
from maut_app.models.feeder.generation import Generation, Mix
from maut_app.models.feeder.programme import Answer, Programme

_TOLERANCE = 1e-3
_ROUNDING_GAP = 1e-3
_ROUNDING_SECONDS = 4.0
_POOR = 1.015
"""A plan this far above its bound is worth a second attempt."""
_SPARE_COLUMNS = 6
_ROUNDED_A_STEP = 2
_GRACE_SECONDS = 5.0


@dataclass(frozen=True, eq=False)
class Bounded(Answer):
    cap: float
    slope: float
    """For any other cap, bound − slope × (that cap − this one) is a bound too."""
    columns: Indices
    """A good start for a programme with a like cap."""
    floors: Floats
    """For every choice, a bound on the plans that include it."""


def solve_bounded(programme: Programme, deadline: float, seeds: Indices) -> Bounded:
    choices, generation = programme.choices, Generation(programme, deadline, seeds)
    unknown = np.zeros(len(choices.owners))
    if (converged := generation.converge(_TOLERANCE)) is None:
        return Bounded(None, 0.0, False, programme.cap, 0.0, seeds, unknown)
    mix, pricing = converged
    columns = np.union1d(mix.columns, choices.best(pricing.values, _SPARE_COLUMNS))
    least = choices.least(pricing.values)
    if generation.proves_infeasible(pricing):
        return Bounded(None, np.inf, True, programme.cap, 0.0, columns, unknown)
    bound, slope = pricing.bound / programme.scale, programme.cap_price(pricing.prices) / programme.scale
    mix = _settle_loads(generation, mix, deadline + _GRACE_SECONDS)
    few = np.unique(
        np.concatenate((mix.columns, choices.best(mix.pricing.values, _SPARE_COLUMNS), choices.starts))
    )
    loads = np.ravel([load for _, load in sorted(generation.fixed.items())]).astype(float)
    cuts = generation.counts(few)[: len(loads)], loads
    pick = programme.choose(few, _ROUNDING_SECONDS, _ROUNDING_GAP, cuts).pick
    if programme.value(pick) > _POOR * bound:
        again = programme.choose(np.union1d(few, columns), _ROUNDING_SECONDS, 10 * _ROUNDING_GAP).pick
        pick = min(pick, again, key=programme.value)
    floors = bound + (pricing.values - least[choices.owners]) / programme.scale
    return Bounded(
        pick if pick is None else _tidy(programme, pick), bound, False, programme.cap, slope, columns, floors
    )


def _settle_loads(generation: Generation, mix: Mix, deadline: float) -> Mix:
    """Fixes each month's load, earliest first, and lets the later months make up for the rounding.

    With whole loads, what is left is nearly an assignment, whose linear programme has whole solutions.
    """
    months = generation.programme.crew_months
    while len(generation.fixed) < months:
        rounded = 0
        for month in range(len(generation.fixed), months):
            shares = {load: share for (when, load), share in mix.loads.items() if when == month}
            generation.fix(month, max(shares, key=shares.__getitem__))
            rounded += len(shares) > 1
            if rounded == _ROUNDED_A_STEP and time.monotonic() < deadline:
                break
        if converged := generation.converge(_TOLERANCE, rounds=2):
            mix = converged[0]
    return mix


def _tidy(programme: Programme, pick: Indices) -> Indices:
    """Drops work that gains nothing, and spends the hours and money left over."""
    choices = programme.choices
    useless = choices.index[pick] >= choices.index[choices.starts]
    tidied = np.where(useless, choices.starts, pick)
    tidied = fill(choices, tidied, programme.cap if programme.caps_cost else choices.cost[tidied].sum())
    return tidied if programme.admits(tidied) else pick
