"""The prices that a person's preferences imply, in sentences."""

import math
import re
from dataclasses import replace

from maut_app.core.attributes import Attribute
from maut_app.core.numbers import decade, listed, significant
from maut_app.narrative.finding import Finding, named, roughly
from maut_app.ranking.robustness.price import Price, paid_in, rate
from maut_app.study.robustness import Robustness

_WITH_PERIOD = re.compile(r"(.+?) ((?:an?|per) (?:hour|day|week|month|year))")


def by_price_explained(found: Robustness, subject: str) -> str:
    judge = found.jury.stand_in
    if not (judge and (slopes := judge.slopes)):
        return ""
    money = paid_in(found.space)
    rates = [
        f"{_amount_for(money, each, float(rate(slopes[each.name], slopes[money.name])))} "
        f"for {_one(money, each)}"
        for each in (price.attribute for price in found.prices)
    ]
    rough = (
        ""
        if all(price.steady for price in found.prices)
        else " The real price varies, so this is a rough guide."
    )
    return f"{subject} judged instead at {listed(rates) if 0 < len(rates) < 4 else 'fixed prices'}.{rough}"


def _with_period(attribute: Attribute) -> Attribute:
    """Splits a typed unit such as "hours a year", so that the period cancels against the money's."""
    match = None if attribute.period else _WITH_PERIOD.fullmatch(attribute.unit)
    return replace(attribute, unit=match[1], period=match[2]) if match else attribute


def _one(money: Attribute, attribute: Attribute) -> str:
    money, unit = _with_period(money), replace(_with_period(attribute), decimals=None)
    one = unit.amount(1 / unit.factor) if unit.period == money.period else unit.show(1 / unit.factor)
    return f"{one} of {attribute.noun}" if unit.unit or unit.prefix else f"1 unit of {attribute.noun}"


def _amount_for(money: Attribute, attribute: Attribute, price: float) -> str:
    if math.isinf(price):
        return "any amount"
    money, attribute = _with_period(money), _with_period(attribute)
    text = roughly(money, price / attribute.factor, period=attribute.period != money.period)
    return text if money.prefix or money.unit else f"{text} of {money.noun}"


def about_prices(found: Robustness) -> Finding | None:
    """Several are told together, since a table may have 49."""
    if len(found.prices) < 2:
        return _about_price(found, found.prices[0]) if found.prices else None
    money, lines = paid_in(found.space), []
    for price in found.prices:
        amount, low, high = _amounts(money, price)
        span = "" if low == high else f", or {low} to {high} among those nearly as good"
        lines.append(f"{_one(money, price.attribute)} is worth {amount}{span}.")
    lead = f"At {named(found.space, found.choice.name)}, the preferences trade at these rates."
    return Finding("The implied prices", lead, tuple(lines))


def price_warnings(found: Robustness) -> str:
    return " ".join(_warning(each) for each in found.prices if not each.steady)


def _amounts(money: Attribute, price: Price) -> list[str]:
    return [_amount_for(money, price.attribute, each) for each in (price.at_best, price.low, price.high)]


def _about_price(found: Robustness, price: Price) -> Finding:
    money, attribute = paid_in(found.space), price.attribute
    amount, low, high = _amounts(money, price)
    # Among a few listed alternatives, the best alone may be near the best, which shows nothing steady.
    alone = (
        found.person
        and found.person.ranking
        and not found.space.axis
        and len(found.person.ranking.near_best_rows) < 2
    )
    if alone:
        span = (
            f"That holds at {named(found.space, found.choice.name)}. No other {found.space.noun} is nearly "
            "as good."
        )
    elif low == high:
        span = f"It is the same at every {found.space.noun} that is nearly as good."
    else:
        span = (
            f"Over the {found.space.noun}s that are nearly as good, and any rivals, it runs from {low} to "
            f"{high}."
        )
    return Finding(
        f"The implied price of {attribute.noun}",
        f"The preferences value {_one(money, attribute)} at {amount}.",
        (
            span,
            *(["That is steady enough to use for other equipment."] if price.steady and not alone else []),
        ),
    )


def _warning(price: Price) -> str:
    factor = price.high / price.low if price.low else math.inf
    varies = (
        f"by a factor of {significant(round(factor, 1 - decade(factor)), 2)}"
        if math.isfinite(factor)
        else "without limit"
    )
    return (
        f"The price of {price.attribute.noun} varies {varies}, so no one figure can stand in for these "
        "preferences on other equipment."
    )
