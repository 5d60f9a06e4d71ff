"""The proven best plan for a budget, from a programme cut down to the choices that could be in it."""

import numpy as np

from maut_app.core.arrays import Floats, Indices
from maut_app.models.feeder import highs
from maut_app.models.feeder.bounded import solve_bounded
from maut_app.models.feeder.merging import Floors
from maut_app.models.feeder.programme import Answer, Programme
from maut_app.models.feeder.schedules import Choices

_MANY_COLUMNS = 1500
_SECONDS = 10.0
_MARGIN = 1 + 1e-9


class Prover:
    def __init__(self, choices: Choices) -> None:
        self._choices, self._floors = choices, Floors(choices, choices.index)

    def best_within(self, budget: float, known: Indices | None, deadline: float) -> Answer:
        """`known` is a plan within the budget and the limits. The better it is, the fewer choices remain."""
        programme = Programme.for_budget(self._choices, budget)
        floors = self._floors.within(programme.cap)
        if known is None or np.count_nonzero(floors <= programme.value(known)) > _MANY_COLUMNS:
            rough = solve_bounded(programme, deadline, self._choices.starts if known is None else known)
            if rough.proven:
                return rough
            known, floors = min(known, rough.pick, key=programme.value), np.maximum(floors, rough.floors)
        to_beat = programme.value(known)
        if known is not None:
            floors = np.maximum(
                floors, self._priced_floors(programme, np.flatnonzero(floors <= to_beat * _MARGIN))
            )
        bound = float(self._choices.least(floors).max())
        if bound * _MARGIN >= to_beat:
            return Answer(known, to_beat, True)
        answer = programme.choose(
            np.flatnonzero(np.isfinite(floors) & (floors <= to_beat * _MARGIN)), _SECONDS
        )
        pick = min(known, answer.pick, key=programme.value)
        value = programme.value(pick)
        return Answer(pick, value if answer.proven else min(value, max(bound, answer.bound)), answer.proven)

    def _priced_floors(self, programme: Programme, columns: Indices) -> Floats:
        """Floors that charge for crew time at the linear programme's prices, and keep the budget whole."""
        choices, limits = self._choices, programme.limits
        relaxed = highs.mix(
            programme.objective[columns], choices.owners[columns], programme.use(columns), limits
        )
        if relaxed is None:
            return np.zeros(len(choices.owners))
        prices = np.append(0, relaxed.prices[1:])
        values = np.full(len(choices.owners), np.inf)
        values[columns] = programme.charged(prices)[columns]
        return np.asarray((Floors(choices, values).within(programme.cap) - prices @ limits) / programme.scale)
