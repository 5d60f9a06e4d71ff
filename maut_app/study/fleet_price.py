"""The price of downtime that a study's decision maker implies, to stand in for them on a fleet."""

import math

from maut_app.core.errors import StudyError, shorten, suggest
from maut_app.core.language import tr
from maut_app.core.numbers import either
from maut_app.evidence.records import folded
from maut_app.ranking.robustness.price import implied_prices
from maut_app.study.fleet import ImpliedPrice
from maut_app.study.solution import PersonResult, Solution


def implied_price(solution: Solution, name: str | None = None) -> ImpliedPrice:
    """Without a `name`, that of the only decision maker with preferences."""
    study, space = solution.study, solution.space
    # A table's own attributes have no period, and their units are whatever someone typed.
    if not {"cost", "downtime"} <= {each.name for each in space.attributes if each.period}:
        raise StudyError(
            tr(
                "This study's model does not weigh cost against downtime over time, so it implies no price. "
                "Use a study of inspections, or type the price."
            )
        )
    if space.dominant:
        raise StudyError(
            tr("This study has nothing to trade, so it implies no price. Use another, or type the price.")
        )
    result = _person(solution, name)
    if not (result.utility and result.ranking):
        message = tr(
            "{name} has no preferences that rank this study. Finish the interview, or type the price.",
            name=result.name,
        )
        raise StudyError(" ".join((message, *result.warnings)))
    prices = implied_prices(space, result.utility, result.ranking)
    price = next((each for each in prices if each.attribute.name == "downtime"), None)
    if price is None or math.isinf(price.at_best):
        raise StudyError(
            tr("The preferences of {name} put no finite price on downtime. Type a price.", name=result.name)
        )
    return ImpliedPrice(
        study=study.title or study.model.question,
        person=result.name,
        units=study.units,
        at_best=price.at_best,
        low=price.low,
        high=price.high,
        steady=price.steady,
        warnings=(*result.warnings, *space.caveats(result.ranking.best.alternative)),
    )


def _person(solution: Solution, name: str | None) -> PersonResult:
    if not solution.people:
        raise StudyError(tr("This study has no decision maker yet. Hold its interview, or type the price."))
    if name is not None:
        alike = (each for each in solution.people if folded(each.name) == folded(name))
        if found := solution.person(name) or next(alike, None):
            return found
        cure = suggest(name, [each.name for each in solution.people])
        raise StudyError(tr('There is no decision maker "{name}". {cure}', name=shorten(name), cure=cure))
    ranked = [each for each in solution.people if each.ranking]
    if len(ranked) > 1:
        raise StudyError(
            tr(
                "This study has several decision makers. Name one with --decision-maker: {names}.",
                names=either([f'"{each.name}"' for each in ranked]),
            )
        )
    return (ranked or solution.people)[0]
