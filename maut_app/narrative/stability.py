"""Whether PROMETHEE's winner holds under other weights and other lists, in words and tables."""

from collections.abc import Sequence

from maut_app.core.language import tr, tr_in
from maut_app.core.numbers import fixed, listed, percent
from maut_app.core.space import DecisionSpace
from maut_app.narrative.table import Cell, Column, Table, sentence
from maut_app.ranking.reversal import Change, ListCheck, Outcome
from maut_app.ranking.stability import Stability, stabilities
from maut_app.study.solution import Solution

STABILITY_EXPLAINED = tr(
    "A stability interval is how far one weight can move, while the others keep their proportions, before "
    "the result changes."
)
LISTS_EXPLAINED = tr(
    "PROMETHEE scores each candidate against the others, so adding or dropping even poor ones can change "
    "the winner (rank reversal). The same settings were tried on other lists."
)
_CHANGES: dict[Change, str] = {
    "half_step": tr("with half the step"),
    "double_range": tr("with double the range"),
    "without_dominated": tr("without those that are beaten outright"),
}
_OUTCOMES: dict[Outcome, str] = {
    "same": tr_in("winner", "Holds"),
    "adjacent": tr("Moves by half a step"),
    "different": tr_in("winner", "Changes"),
}


def span_in_words(low: float, high: float) -> str:
    if (low, high) == (0, 1):
        return tr("any weight")
    for decimals in (1, 2):
        if percent(low, decimals) != percent(high, decimals):
            return tr("{low} to {high}", low=percent(low, decimals), high=percent(high, decimals))
    return tr("only {weight}", weight=percent(low))


def _winner(space: DecisionSpace, found: Stability) -> str:
    return sentence(space.candidates.name_of(found.winner.row))


def reign_finding(space: DecisionSpace, found: Stability) -> str:
    return tr(
        "{name} is first with {weights} on {attribute}",
        name=_winner(space, found),
        weights=span_in_words(found.winner.low, found.winner.high),
        attribute=space.attribute(found.criterion).noun,
    )


def stability_finding(space: DecisionSpace, found: Sequence[Stability]) -> str:
    """The smallest move of one weight that changes the winner."""
    if not found:
        return tr("With a single criterion, the weight makes no difference")
    moves = [
        (round(abs(bound - each.weight), 9), bound, each.criterion)
        for each in found
        for bound, end in ((each.winner.low, 0), (each.winner.high, 1))
        if bound != end
    ]
    name, flows = _winner(space, found[0]), found[0].flows
    if not moves:
        return tr("{name} stays first however far any one weight moves", name=name)
    _, bound, criterion = min(moves, key=lambda move: move[0])
    who = {"name": name, "attribute": space.attribute(criterion).noun}
    now, then = percent(flows.weights[criterion]), percent(bound)
    if now == then and len(flows.winners) > 1:
        return tr("{name} is tied for first, and any change in the weight on {attribute} can tip it", **who)
    if now == then:
        return tr("{name} is barely first: a slight change in the weight on {attribute} can tip it", **who)
    move = who | {"now": now, "then": then}
    if bound < flows.weights[criterion]:
        return tr("{name} stays first until the weight on {attribute} falls from {now} to {then}", **move)
    return tr("{name} stays first until the weight on {attribute} rises from {now} to {then}", **move)


def stability_table(space: DecisionSpace, found: Sequence[Stability]) -> Table:
    def successor(each: Stability, direction: int) -> str:
        return next((space.candidates.name_of(reign.row) for reign in each.successors(direction, 1)), "–")

    rows: list[list[Cell | str]] = [
        [
            space.attribute(each.criterion).label,
            Cell(percent(each.weight), 100 * each.weight),
            span_in_words(each.winner.low, each.winner.high),
            successor(each, -1),
            successor(each, 1),
            span_in_words(*each.whole_order),
        ]
        for each in found
    ]
    headings = (
        tr("Weight"),
        tr("Same winner"),
        tr("Winner below that"),
        tr("Winner above that"),
        tr("Same whole order"),
    )
    return Table.of([tr("Criterion"), *(Column(each, True) for each in headings)], rows)


def lists_finding(space: DecisionSpace, checks: Sequence[ListCheck]) -> str:
    if not checks:
        return tr(
            "No {noun} is beaten outright and there is no step to vary, so there is no other list to try.",
            noun=space.noun,
        )
    if changed := [each for each in checks if each.outcome == "different"]:
        cases = [
            tr("{on_list}, {name} comes first", on_list=_CHANGES[each.change], name=each.winner.name)
            for each in changed
        ]
        return tr("PROMETHEE's winner depends on the list of candidates: {cases}.", cases="; ".join(cases))
    tried = listed([_CHANGES[each.change] for each in checks])
    if any(each.outcome == "adjacent" for each in checks):
        return tr("PROMETHEE's winner holds, to within half a step, {on_lists}.", on_lists=tried)
    return tr("PROMETHEE's winner holds {on_lists}.", on_lists=tried)


def firmness(solution: Solution) -> list[str]:
    """How sure PROMETHEE's winner is, in a sentence or two."""
    space, flows, checks = solution.space, solution.promethee, solution.list_checks
    found = stabilities(flows) if flows else []
    return [
        f"{stability_finding(space, found)}." if found else "",
        lists_finding(space, checks)
        if checks
        else tr("It rests on the weights and thresholds, and on the list of candidates."),
    ]


def winner_changes(checks: Sequence[ListCheck]) -> bool:
    return any(each.outcome == "different" for each in checks)


def lists_table(checks: Sequence[ListCheck]) -> Table:
    rows: list[list[Cell | str]] = [
        [
            sentence(_CHANGES[each.change]),
            _OUTCOMES[each.outcome],
            each.winner.name,
            Cell(fixed(each.candidates), each.candidates),
        ]
        for each in checks
    ]
    return Table.of([tr("List"), tr("The winner"), tr("First on it"), Column(tr("Candidates"), True)], rows)
