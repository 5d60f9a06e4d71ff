"""The consequences of a fixed set of alternatives when the model's inputs change."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from maut_app.core.alternatives import Alternatives
from maut_app.core.arrays import Floats, Levels, thinned
from maut_app.core.errors import Place, StudyError
from maut_app.core.inputs import Input, with_arrays, with_inputs
from maut_app.core.progress import checkpoint
from maut_app.core.quantities import Uncertain
from maut_app.core.space import Axis, DecisionSpace
from maut_app.core.units import Units
from maut_app.models.base import Model

Case = Mapping[Place, float]

SEED = 2008
SAMPLES = 10_000
_SLOW_SAMPLES = 500
"""Where each case needs a whole exploration of the model."""
_FEWEST_SAMPLES = 20
_MOST_LEVELS = 4_000_000
_CELLS_AT_ONCE = 16_000


@dataclass(frozen=True, eq=False)
class Trial:
    model: Model
    units: Units
    space: DecisionSpace
    pool: Alternatives
    aims: tuple[str, ...] = ()
    """Consequences that the judge needs beside the attributes."""

    @property
    def _names(self) -> list[str]:
        return [*(each.name for each in self.space.attributes), *self.aims]

    @cached_property
    def broadcasts(self) -> bool:
        return self.model.broadcast(self.pool.take(np.arange(1)), self.units) is not None

    @property
    def nominal(self) -> Levels:
        return {name: self.pool.levels[name][None, :] for name in self._names}

    @property
    def affordable_samples(self) -> int:
        """Depends on sizes and never on the clock, so that a study always gives the same result."""
        most = SAMPLES if self.broadcasts else _SLOW_SAMPLES
        levels = len(self.pool) * max(len(self.space.attributes), 4)
        return max(min(most, _MOST_LEVELS // levels), _FEWEST_SAMPLES)

    def among(self, pool: Alternatives) -> Self:
        return replace(self, pool=pool)

    def under(self, cases: Sequence[Case]) -> Levels:
        """NaN for a case that the model refuses."""
        levels = self._blank(len(cases))
        for row, case in enumerate(cases):
            checkpoint()
            try:
                model = with_inputs(self.model, case)
                found = model.broadcast(self.pool, self.units) or self._explored(model)
            except StudyError:
                continue
            for name, table in levels.items():
                table[row] = found[name]
        return levels

    def sampled(self, inputs: Sequence[Input], count: int) -> Levels:
        draws = draw(inputs, count)
        if not self.broadcasts:
            return self.under([{key: each.item(row) for key, each in draws.items()} for row in range(count)])
        levels, block = self._blank(count), _CELLS_AT_ONCE // len(self.pool) + 1
        for start in range(0, count, block):
            checkpoint(start / count)
            rows = slice(start, start + block)
            model = with_arrays(self.model, {place: each[rows, None] for place, each in draws.items()})
            found = model.broadcast(self.pool, self.units) or {}
            for name, table in levels.items():
                table[rows] = found[name]
        return levels

    def gains(self, levels: Levels) -> Floats:
        """Case, alternative and attribute, signed so that more is better."""
        return np.stack([each.sign * levels[each.name] for each in self.space.attributes], axis=-1)

    def _blank(self, count: int) -> dict[str, Floats]:
        return {name: np.full((count, len(self.pool)), np.nan) for name in self._names}

    def _explored(self, model: Model) -> Mapping[str, Floats]:
        space = model.explore(self.units)
        if space.axis:
            return space.axis.evaluate(space.axis.of(self.pool)).levels
        rows = {space.candidates.name_of(row): row for row in range(len(space.candidates))}
        order = [rows.get(self.pool.name_of(row), -1) for row in range(len(self.pool))]
        return {name: np.append(column, np.nan)[order] for name, column in space.candidates.levels.items()}


def draw(inputs: Sequence[Input], count: int) -> dict[Place, Floats]:
    """A seeded Latin hypercube: inputs vary independently, and each covers its range evenly."""
    random = np.random.default_rng(SEED)
    draws = {}
    for each in inputs:
        checkpoint()
        if isinstance(each.value, Uncertain):
            draws[each.place] = quantile(
                each.value, (random.permutation(count) + random.random(count)) / count
            )
    return draws


def quantile(value: Uncertain, share: Floats) -> Floats:
    """Reads the triangle or trapezoid as a probability density."""
    a, b, c, d = (value.points[corner] for corner in (0, 1, -2, -1))
    whole = (d - a + c - b) / 2
    area = share * whole
    rising, falling = a + np.sqrt(2 * area * (b - a)), d - np.sqrt(2 * (whole - area) * (d - c))
    level = area + (a + b) / 2
    return np.clip(np.where(level < b, rising, np.where(level > c, falling, level)), a, d)


def allowed(space: DecisionSpace, alternatives: Alternatives) -> Alternatives:
    """Those that meet the hard limits at the likely values."""
    return alternatives.take(np.flatnonzero(space.allows(alternatives.levels)))


def schedulable(space: DecisionSpace, around: float | None = None) -> Alternatives:
    """What could be chosen if the inputs were different.

    Along an axis that reaches beyond the conflict zone, and is thinned away from it and from `around`.
    """
    if (axis := space.axis) is None:
        return space.candidates
    listed, sweep, front = axis.of(space.candidates), axis.of(axis.sweep), axis.of(space.front)
    near = np.geomspace(max(front.min() / 2, sweep[0]), min(front.max() * 2, sweep[-1]), 48)
    wanted = np.concatenate((near, np.geomspace(sweep[0], sweep[-1], 24)))
    if axis.continuous:
        return allowed(space, axis.evaluate(_with_round_values(axis, listed, wanted)))
    rows = [listed.searchsorted(wanted), listed.searchsorted([front.min(), front.max()])]
    rows += [thinned(len(listed), len(listed) if len(listed) <= 100 else 2)]
    rows += [] if around is None else [listed.searchsorted(around) + np.arange(-1, 2)]
    return space.candidates.take(np.unique(np.clip(np.concatenate(rows), 0, len(listed) - 1)))


def _with_round_values(axis: Axis, shortlist: Floats, wanted: Floats) -> Floats:
    step = np.diff(shortlist).min() if len(shortlist) > 1 else shortlist[0] / 20
    taken, limits = np.round(shortlist / step), axis.of(axis.sweep)[[0, -1]]
    more = np.setdiff1d(np.concatenate((np.round(wanted / step), taken - 1, taken + 1)), taken)
    # Twelve digits turn 3 × 0.1 into 0.3.
    values = np.array([float(f"{count * step:.12g}") for count in more])
    return np.union1d(shortlist, values[(values >= limits[0]) & (values <= limits[1])])
