"""How sure the recommendation is, in sentences."""

import math
from dataclasses import dataclass, replace

from maut_app.core.attributes import Attribute
from maut_app.core.numbers import counted, decade, fixed, listed, percent, significant
from maut_app.core.space import DecisionSpace
from maut_app.narrative.table import sentence
from maut_app.ranking.maut import NEAR_BEST
from maut_app.ranking.robustness.chances import USUAL, Chances, Uncertainty
from maut_app.ranking.robustness.judges import Judge
from maut_app.ranking.robustness.price import Price, paid_in, rate
from maut_app.study.robustness import Robustness

SCORES_EXPLAINED = "Scores run from 0 to 1, so a loss of 0.01 is a hundredth of all that was at stake."
RANGES_EXPLAINED = (
    "Each case draws every input that has a range, most often near its likely value, and independently of "
    "the others. The same study always draws the same cases."
)
NO_RANGES = "Every input is taken as exact: none has a low and a high value."


@dataclass(frozen=True)
class Finding:
    """A plain sentence, and what stands behind it."""

    question: str
    answer: str
    details: tuple[str, ...] = ()


def share_in_words(share: float) -> str:
    """Never rounds to none or to all."""
    if 0 < share < 0.005:
        return "under 1%"
    return "over 99%" if 0.995 <= share < 1 else percent(share, 0)


def roughly(attribute: Attribute, level: float, *, period: bool = True) -> str:
    """To three significant digits."""
    amount = level * attribute.factor
    rounded = round(amount, 2 - decade(amount)) / attribute.factor
    is_cash = attribute.prefix and abs(amount) >= 0.1
    rough = replace(attribute, decimals=(2 if abs(amount) < 10 else 0) if is_cash else None)
    return rough.show(rounded) if period else rough.amount(rounded)


def loss_in_words(space: DecisionSpace, judge: Judge, regret: float) -> str:
    if regret <= 0:
        return "nothing"
    if judge.basis == "price":
        return roughly(paid_in(space), regret * judge.worth)
    if regret < 0.001:
        return "under 0.1%" if judge.basis == "shortfall" else f"under {fixed(0.001, 3)}"
    return percent(regret) if judge.basis == "shortfall" else fixed(regret, 3, trim=True)


def stays_close(space: DecisionSpace, chances: Chances) -> str:
    best = {"utility": "score", "price": "choice", "net_flow": "net flow", "shortfall": "on every count"}
    margin = loss_in_words(space, chances.judge, NEAR_BEST)
    return (
        f"{chances.pool.name_of(chances.chosen)} stays within {margin} of the best "
        f"{best[chances.judge.basis]} in {share_in_words(chances.near_share)} of cases"
    )


def _losses(space: DecisionSpace, chances: Chances) -> str:
    mean, usual, worst = (
        loss_in_words(space, chances.judge, regret)
        for regret in (chances.mean_regret, chances.usual_regret, chances.worst_regret)
    )
    cases = counted(chances.count, "case")
    if chances.worst_regret <= 0:
        return f"It is the best in every one of {cases}."
    bound = "" if usual.startswith(("nothing", "under")) else "at most "
    return (
        f"Over {cases}, keeping it loses {mean} on average and {worst} at worst. In {percent(USUAL)} of them "
        f"it loses {bound}{usual}."
    )


def about_answers(found: Robustness) -> Finding | None:
    if (chances := found.answers) is None:
        return None
    basis = "Each case is a set of preferences that agrees with the answers."
    return Finding(
        "If the answers are imprecise",
        sentence(f"{stays_close(found.space, chances)}."),
        (_losses(found.space, chances), f"{basis} {SCORES_EXPLAINED}"),
    )


def about_inputs(found: Robustness) -> Finding | None:
    if (uncertainty := found.uncertainty) is None:
        return None
    space, chances, name = found.space, uncertainty.chances, found.choice.name
    unbeaten = (
        f"in {share_in_words(uncertainty.unbeaten)} of cases no other {space.noun} beats {name} on every "
        "count."
    )
    spreads = listed(
        [
            f"{each.noun} from {roughly(replace(each, unit=''), low, period=False)} to {roughly(each, high)}"
            for each in space.attributes
            for low, high in [uncertainty.spreads[each.name]]
        ]
    )
    expect = f"In nine cases out of ten, expect {spreads}."
    expect = f"{expect} {_breaches(uncertainty)}".strip()
    question = "If the inputs are off"
    if chances is None:
        return Finding(question, sentence(unbeaten), (expect,))
    details = (expect, _losses(space, chances), _on_average(space, uncertainty, chances))
    return Finding(question, sentence(f"{stays_close(space, chances)}."), details)


def _breaches(uncertainty: Uncertainty) -> str:
    share = 1 - uncertainty.allowed
    return f"It breaks a hard limit in {share_in_words(share)} of cases." if share else ""


def _on_average(space: DecisionSpace, uncertainty: Uncertainty, chances: Chances) -> str:
    row, expected = chances.best_on_average, uncertainty.expected_utilities
    name, same = chances.pool.name_of(row), row == chances.chosen
    gain = loss_in_words(space, chances.judge, chances.mean_regret - chances.mean_regrets.item(row))
    if expected is None:
        return (
            f"It is also the best {space.noun} on average."
            if same
            else f"On average {name} does better, by {gain}."
        )
    lead = "the recommendation itself" if same else f"{gain} above the recommendation"
    return (
        f"Counting the attitude to risk, {name} has the highest expected utility: "
        f"{fixed(expected[row], 3)}, {lead}."
    )


def in_brief(found: Robustness) -> str:
    """For page one. Empty when nothing is uncertain."""
    lines = (
        [f"Allowing for what the answers leave open, {stays_close(found.space, found.answers)}."]
        if found.answers
        else []
    )
    if found.uncertainty and (finding := about_inputs(found)):
        chances = found.uncertainty.chances
        if chances is None:
            lines.append(f"The inputs' ranges reach beyond what was weighed. {finding.answer}")
        else:
            basis = f" and {_fixed_prices(found.space)}" if chances.judge.basis == "price" else ""
            lines.append(
                f"With the inputs anywhere in their ranges{basis}, {stays_close(found.space, chances)}."
            )
            if basis and not all(price.steady for price in found.prices):
                lines.append("That is only a rough guide, since the decision maker's own price varies.")
        lines.append(_breaches(found.uncertainty))
    return " ".join(lines).strip()


def _fixed_prices(space: DecisionSpace) -> str:
    others = [each.noun for each in space.attributes if each is not paid_in(space)]
    return f"{others[0]} at a fixed price" if len(others) == 1 else "the trade-offs fixed"


def beyond_the_ranges(found: Robustness) -> str:
    """What was done with the sampled cases that the person's utility cannot judge."""
    uncertainty = found.uncertainty
    if not (uncertainty and found.person and uncertainty.covered < 1):
        return ""
    text = (
        f"In {share_in_words(1 - uncertainty.covered)} of cases the amounts lie outside the ranges that "
        f"{found.person.name} weighed. Preferences are never stretched beyond those, so there is no expected "
        "utility until they are given again on wider ranges."
    )
    return f"{text} {by_price_explained(found, 'The cases are')}".strip()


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


def _one(money: Attribute, attribute: Attribute) -> str:
    unit = replace(attribute, decimals=None)
    one = unit.amount(1 / unit.factor) if unit.period == money.period else unit.show(1 / unit.factor)
    return f"{one} of {attribute.noun}" if unit.unit or unit.prefix else f"1 unit of {attribute.noun}"


def _amount_for(money: Attribute, attribute: Attribute, price: float) -> str:
    if math.isinf(price):
        return "any amount"
    text = roughly(money, price / attribute.factor, period=attribute.period != money.period)
    return text if money.prefix or money.unit else f"{text} of {money.noun}"


def about_price(found: Robustness, price: Price) -> Finding:
    money, attribute = paid_in(found.space), price.attribute
    amount, low, high = (
        _amount_for(money, attribute, each) for each in (price.at_best, price.low, price.high)
    )
    if low == high:
        span = f"It is the same at every {found.space.noun} that is nearly as good."
    else:
        span = (
            f"Over the {found.space.noun}s that are nearly as good, and any rivals, it runs from {low} to "
            f"{high}."
        )
    return Finding(
        f"The implied price of {attribute.noun}",
        f"The preferences value {_one(money, attribute)} at {amount}.",
        (span, *(["That is steady enough to use for other equipment."] if price.steady else [])),
    )


def price_warning(price: Price) -> str:
    if price.steady:
        return ""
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
