"""What the sentences about robustness are made of."""

from dataclasses import dataclass, replace

from maut_app.core.attributes import Attribute
from maut_app.core.language import tr_in
from maut_app.core.numbers import decade
from maut_app.core.space import DecisionSpace


@dataclass(frozen=True)
class Conclusion:
    """A plain sentence, and what stands behind it."""

    question: str
    answer: str
    details: tuple[str, ...] = ()


def named(space: DecisionSpace, name: str) -> str:
    """Inside a sentence. A name that the user gave, such as "Buy a new unit", needs quotes there."""
    return tr_in("in a sentence", "{name}", name=name) if space.candidates.decisions else f"“{name}”"


def roughly(attribute: Attribute, level: float, *, period: bool = True) -> str:
    """To three significant digits."""
    amount = level * attribute.factor
    rounded = round(amount, 2 - decade(amount)) / attribute.factor
    is_cash = attribute.prefix and abs(amount) >= 0.1
    rough = replace(attribute, decimals=(2 if abs(amount) < 10 else 0) if is_cash else None)
    return rough.show(rounded) if period else rough.amount(rounded)
