"""Lotteries: outcomes with their chances. A sure thing is a lottery with one outcome."""

import math
from collections.abc import Mapping

from pydantic import Field

from maut_app.core.quantities import Level, Probability
from maut_app.core.schema import Value


class Outcome(Value):
    """One branch of a lottery."""

    probability: Probability = Field(description="Its chance.")
    consequences: dict[str, Level] = Field(description="The level of every attribute, as it was asked.")


Lottery = tuple[Outcome, ...]


def sure(levels: Mapping[str, float]) -> Lottery:
    return (Outcome(probability=1.0, consequences=dict(levels)),)


def gamble(chance: float, better: Mapping[str, float], worse: Mapping[str, float]) -> Lottery:
    """⟨better, chance; worse⟩."""
    return (
        Outcome(probability=round(chance, 12), consequences=dict(better)),
        Outcome(probability=round(1 - chance, 12), consequences=dict(worse)),
    )


def same_lottery(first: Lottery, second: Lottery) -> bool:
    """Equal but for the last digits, which another program may have rounded when it rewrote the file."""
    return len(first) == len(second) and all(
        math.isclose(one.probability, other.probability)
        and all(math.isclose(level, other.consequences[name]) for name, level in one.consequences.items())
        for one, other in zip(first, second, strict=True)
    )
