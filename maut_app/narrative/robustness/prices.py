"""The prices that a person's preferences imply, in sentences."""

import math
import re
from dataclasses import replace

from maut_app.core.attributes import Attribute
from maut_app.core.language import tr
from maut_app.core.numbers import decade, listed, significant
from maut_app.narrative.robustness.wording import Conclusion, named, roughly
from maut_app.ranking.robustness.price import Price, paid_in, rate
from maut_app.study.robustness.result import Robustness

_WITH_PERIOD = re.compile(
    r"(.+?) ((?:an?|per|por|ao) (?:hour|day|week|month|year|hora|dia|semana|mês|ano))"
)  # untranslated


def stand_in_prices(found: Robustness) -> str:
    """The prices at which cases beyond the person's ranges are judged, to end a sentence with."""
    judge = found.jury.stand_in
    if not (judge and (slopes := judge.slopes)):
        return ""
    money = paid_in(found.space)
    rates = [
        tr(
            "{amount} for {one}",
            amount=_amount_for(money, each, float(rate(slopes[each.name], slopes[money.name]))),
            one=_one(money, each),
        )
        for each in (price.attribute for price in found.prices)
    ]
    return listed(rates) if 0 < len(rates) < 4 else tr("fixed prices")


def with_caution(found: Robustness, text: str) -> str:
    """After a sentence about judging at fixed prices."""
    if all(price.steady for price in found.prices):
        return text
    return f"{text} {tr('The real price varies, so this is a rough guide.')}"


def _with_period(attribute: Attribute) -> Attribute:
    """Splits a typed unit such as "hours a year", so that the period cancels against the money's."""
    match = None if attribute.period else _WITH_PERIOD.fullmatch(attribute.unit)
    return replace(attribute, unit=match[1], period=match[2]) if match else attribute


def _one(money: Attribute, attribute: Attribute) -> str:
    money, unit = _with_period(money), replace(_with_period(attribute), decimals=None)
    if not (unit.unit or unit.prefix):
        return tr("1 unit of {attribute}", attribute=attribute.noun)
    one = unit.amount(1 / unit.factor) if unit.period == money.period else unit.show(1 / unit.factor)
    return tr("{amount} of {attribute}", amount=one, attribute=attribute.noun)


def _amount_for(money: Attribute, attribute: Attribute, price: float) -> str:
    if math.isinf(price):
        return tr("any amount")
    money, attribute = _with_period(money), _with_period(attribute)
    text = roughly(money, price / attribute.factor, period=attribute.period != money.period)
    return (
        text
        if money.prefix or money.unit
        else tr("{amount} of {attribute}", amount=text, attribute=money.noun)
    )


def about_prices(found: Robustness) -> Conclusion | None:
    """Several are told together, since a table may have 49."""
    if len(found.prices) < 2:
        return _about_price(found, found.prices[0]) if found.prices else None
    money, lines = paid_in(found.space), []
    for price in found.prices:
        one, (amount, low, high) = _one(money, price.attribute), _amounts(money, price)
        lines.append(
            tr("{one} is worth {amount}.", one=one, amount=amount)
            if low == high
            else tr(
                "{one} is worth {amount}, or {low} to {high} among those nearly as good.",
                one=one,
                amount=amount,
                low=low,
                high=high,
            )
        )
    lead = tr("At {name}, the preferences trade at these rates.", name=named(found.space, found.choice.name))
    return Conclusion(tr("The implied prices"), lead, tuple(lines))


def price_warnings(found: Robustness) -> str:
    return " ".join(_warning(each) for each in found.prices if not each.steady)


def _amounts(money: Attribute, price: Price) -> list[str]:
    return [_amount_for(money, price.attribute, each) for each in (price.at_best, price.low, price.high)]


def _about_price(found: Robustness, price: Price) -> Conclusion:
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
        span = tr(
            "That holds at {name}. No other {noun} is nearly as good.",
            name=named(found.space, found.choice.name),
            noun=found.space.noun,
        )
    elif low == high:
        span = tr("It is the same at every {noun} that is nearly as good.", noun=found.space.noun)
    else:
        span = tr(
            "Over the {noun}s that are nearly as good, and any rivals, it runs from {low} to {high}.",
            noun=found.space.noun,
            low=low,
            high=high,
        )
    return Conclusion(
        tr("The implied price of {attribute}", attribute=attribute.noun),
        tr("The preferences value {one} at {amount}.", one=_one(money, attribute), amount=amount),
        (
            span,
            *(
                [tr("That is steady enough to use for other equipment.")]
                if price.steady and not alone
                else []
            ),
        ),
    )


def _warning(price: Price) -> str:
    factor, noun = price.high / price.low if price.low else math.inf, price.attribute.noun
    if not math.isfinite(factor):
        return tr(
            "The price of {attribute} varies without limit, so no one figure can stand in for these "
            "preferences on other equipment.",
            attribute=noun,
        )
    return tr(
        "The price of {attribute} varies by a factor of {factor}, so no one figure can stand in for these "
        "preferences on other equipment.",
        attribute=noun,
        factor=significant(round(factor, 1 - decade(factor)), 2),
    )
