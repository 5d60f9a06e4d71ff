"""Keeps one name to one alternative. An optimum of 16.03 hours must not pass for the round 16."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from maut_app.core.alternatives import Alternative
from maut_app.core.language import tr
from maut_app.core.space import Axis, DecisionSpace

Decision = Mapping[str, Any]
Speller = Callable[[Decision, int], str]
"""A decision's name, with so many more digits than usual."""

_ALIKE = 1e-6
"""Relative. Decisions this close are one, and no figure shown tells them apart."""
_MOST_MORE_DIGITS = 6


class Register:
    """Whoever claims a name first keeps it. A later namesake gets the digits that tell it apart."""

    def __init__(self, spell: Speller, first: Iterable[Alternative] = ()) -> None:
        self._spell = spell
        self._owners = {each.name: each.decision for each in first}

    def free_name(self, usual: str, decision: Decision) -> str:
        name = usual
        for more in range(1, _MOST_MORE_DIGITS + 1):
            owner = self._owners.get(name, decision)
            if all(math.isclose(owner[key], value, rel_tol=_ALIKE) for key, value in decision.items()):
                break
            name = self._spell(decision, more)
        return name

    def claim(self, usual: str, decision: Decision) -> str:
        self._owners.setdefault(name := self.free_name(usual, decision), decision)
        return name

    def admit(self, alternative: Alternative) -> Alternative:
        return replace(alternative, name=self.claim(alternative.name, alternative.decision))


def register_of(space: DecisionSpace, spell: Speller | None = None) -> Register:
    """With the candidates, today's practice and the optima in it. An axis spells its own places."""
    if spell is None:
        assert space.axis, "Without an axis, only the model can spell a decision."
        spell = partial(spell_along, space.axis)
    register = Register(spell, map(space.candidates.__getitem__, range(len(space.candidates))))
    for each in filter(None, (space.current, *space.optima.values())):
        register.admit(each)
    return register


def spell_along(axis: Axis, decision: Decision, more: int) -> str:
    measure = replace(axis.measure, decimals=(axis.measure.decimals or 0) + more)
    return tr("every {interval}", interval=measure.amount(decision[measure.name]))
