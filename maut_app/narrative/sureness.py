"""How clear a recommendation's lead is, and whether the two rankers agree."""

from maut_app.core.alternatives import Alternative
from maut_app.core.attributes import Attribute
from maut_app.core.language import tr
from maut_app.core.numbers import fixed, listed, plural
from maut_app.core.space import DecisionSpace
from maut_app.narrative.tradeoff import spans_in_words
from maut_app.ranking.maut import MautRanking
from maut_app.ranking.promethee import PrometheeRanking
from maut_app.utility.forms import NEAR_BEST

_LEAST_SHOWN = 0.001
_MOST_NAMED = 3


def _loss(score: float) -> str:
    return (
        tr("less than {amount}", amount=fixed(_LEAST_SHOWN, 3)) if score < _LEAST_SHOWN else fixed(score, 3)
    )


def _others(count: int, space: DecisionSpace) -> str:
    return plural(count, "{n} other {noun}", "{n} other {noun}s", noun=space.noun)


def utility_lead(space: DecisionSpace, ranking: MautRanking) -> list[str]:
    best, scheduled = ranking.best, ranking.scheduled
    lines = [_nearly_as_good(space, ranking)]
    if scheduled.alternative.name != best.alternative.name:
        lines.append(
            tr(
                "The best round {noun} is {name}, which scores {loss} lower.",
                noun=space.noun,
                name=scheduled.alternative.name,
                loss=_loss(best.utility - scheduled.utility),
            )
        )
    for rival in ranking.rivals[:2] if space.axis else ():
        lines.append(
            tr(
                "A quite different {noun}, {name}, is a close rival: it trails by {loss}. A small change "
                "of mind could make it the best.",
                noun=space.noun,
                name=rival.alternative.name,
                loss=_loss(best.utility - rival.utility),
            )
        )
    return lines


def _nearly_as_good(space: DecisionSpace, ranking: MautRanking) -> str:
    close, margin = ranking.near_best_rows[1:], fixed(NEAR_BEST, 2)
    if space.axis and space.axis.continuous:
        return tr(
            "Anything from {spans} is nearly as good: within {margin} of the best score, where scores run "
            "from 0 to 1.",
            spans=spans_in_words(space.axis, ranking.near_best),
            margin=margin,
        )
    if not len(close):
        return tr(
            "It is a clear choice: no other {noun} comes within {margin} of the best score, where scores "
            "run from 0 to 1.",
            noun=space.noun,
            margin=margin,
        )
    if len(close) <= _MOST_NAMED:
        others = listed([space.candidates.name_of(row) for row in close.tolist()])
    else:
        others = spans_in_words(space.axis, ranking.near_best) if space.axis else _others(len(close), space)
    return tr(
        "Nearly as good: {others}. That is within {margin} of the best score, where scores run from 0 to 1.",
        others=others,
        margin=margin,
    )


def flow_lead(space: DecisionSpace, flows: PrometheeRanking) -> str:
    if len(flows.order) < 2:
        return ""
    first, second = flows.order[:2].tolist()
    rival = space.candidates.name_of(second)
    if flows.ranks[second] == 1:
        return tr("It ties with {rival}.", rival=rival)
    return tr(
        "It leads {rival} by {margin} in net flow.",
        rival=rival,
        margin=_loss(flows.net[first] - flows.net[second]),
    )


def agreement_in_words(space: DecisionSpace, ranking: MautRanking, flows: PrometheeRanking) -> str:
    by_utility, by_flow = int(ranking.order[0]), int(flows.order[0])
    first, second = space.candidates[by_utility], space.candidates[by_flow]

    def told(verdict: str, winners: str) -> str:
        if space.axis and space.axis.continuous:
            return tr(
                "{verdict}: of the round {noun}s, {winners}",
                verdict=verdict,
                noun=space.noun,
                winners=winners,
            )
        return f"{verdict}: {winners}"

    if flows.ranks[by_utility] == 1 and len(flows.winners) > 1:
        return tr(
            "MAUT puts {name} first, and PROMETHEE ties it with {others}.",
            name=first.name,
            others=_others(len(flows.winners) - 1, space),
        )
    if flows.ranks[by_utility] == 1:
        return told(tr("MAUT and PROMETHEE agree"), tr("both put {name} first.", name=first.name))
    loss = ranking.scheduled.utility - float(ranking.utilities[by_flow])
    if loss <= NEAR_BEST:
        gap = _loss(loss) if loss < _LEAST_SHOWN else tr("only {amount}", amount=_loss(loss))
        winners = tr(
            "MAUT puts {first} first and PROMETHEE {second}, which MAUT scores {loss} lower.",
            first=first.name,
            second=second.name,
            loss=gap,
        )
        return told(tr("MAUT and PROMETHEE nearly agree"), winners)
    changes = listed([text for each in space.attributes if (text := _change(each, first, second))])
    winners = tr(
        "MAUT puts {first} first and PROMETHEE {second}, which means {changes}. PROMETHEE follows its "
        "weights and thresholds, and knows nothing of attitudes to risk.",
        first=first.name,
        second=second.name,
        changes=changes,
    )
    return told(tr("MAUT and PROMETHEE differ"), winners)


def _change(attribute: Attribute, start: Alternative, end: Alternative) -> str:
    change = end.levels[attribute.name] - start.levels[attribute.name]
    amount = attribute.difference(abs(change))
    if change > 0:
        return tr("{amount} more {attribute}", amount=amount, attribute=attribute.noun)
    return tr("{amount} less {attribute}", amount=amount, attribute=attribute.noun) if change else ""
