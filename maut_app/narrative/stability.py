"""Whether PROMETHEE's winner holds under other weights and other lists, in words and tables."""

from collections.abc import Sequence

from maut_app.core.numbers import fixed, listed, percent
from maut_app.core.space import DecisionSpace
from maut_app.narrative.table import Cell, Column, Table, sentence
from maut_app.ranking.reversal import Change, ListCheck, Outcome
from maut_app.ranking.stability import Stability, stabilities
from maut_app.study.solution import Solution

STABILITY_EXPLAINED = (
    "A stability interval is how far one weight can move, while the others keep their proportions, before "
    "the result changes."
)
LISTS_EXPLAINED = (
    "PROMETHEE scores each candidate against the others, so adding or dropping even poor ones can change the "
    "winner (rank reversal). The same settings were tried on other lists."
)
_CHANGES: dict[Change, str] = {
    "half_step": "with half the step",
    "double_range": "with double the range",
    "without_dominated": "without those that are beaten outright",
}
_OUTCOMES: dict[Outcome, str] = {
    "same": "Holds",
    "adjacent": "Moves by half a step",
    "different": "Changes",
}


def span_in_words(low: float, high: float) -> str:
    if (low, high) == (0, 1):
        return "any weight"
    for decimals in (1, 2):
        if percent(low, decimals) != percent(high, decimals):
            return f"{percent(low, decimals)} to {percent(high, decimals)}"
    return f"only {percent(low)}"


def _winner(space: DecisionSpace, found: Stability) -> str:
    return sentence(space.candidates.name_of(found.winner.row))


def reign_finding(space: DecisionSpace, found: Stability) -> str:
    span, noun = span_in_words(found.winner.low, found.winner.high), space.attribute(found.criterion).noun
    return f"{_winner(space, found)} is first with {span} on {noun}"


def stability_finding(space: DecisionSpace, found: Sequence[Stability]) -> str:
    """The smallest move of one weight that changes the winner."""
    if not found:
        return "With a single criterion, the weight makes no difference"
    moves = [
        (round(abs(bound - each.weight), 9), bound, way, each.criterion)
        for each in found
        for bound, end, way in ((each.winner.low, 0, "falls"), (each.winner.high, 1, "rises"))
        if bound != end
    ]
    name, flows = _winner(space, found[0]), found[0].flows
    if not moves:
        return f"{name} stays first however far any one weight moves"
    _, bound, way, criterion = min(moves, key=lambda move: move[0])
    noun, now = space.attribute(criterion).noun, percent(flows.weights[criterion])
    if now == percent(bound):
        kind = "tied for first, and any" if len(flows.winners) > 1 else "barely first: a slight"
        return f"{name} is {kind} change in the weight on {noun} can tip it"
    return f"{name} stays first until the weight on {noun} {way} from {now} to {percent(bound)}"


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
    headings = ("Weight", "Same winner", "Winner below that", "Winner above that", "Same whole order")
    return Table.of(["Criterion", *(Column(each, True) for each in headings)], rows)


def lists_finding(space: DecisionSpace, checks: Sequence[ListCheck]) -> str:
    if not checks:
        return (
            f"No {space.noun} is beaten outright and there is no step to vary, so there is no other list to "
            "try."
        )
    if changed := [each for each in checks if each.outcome == "different"]:
        cases = [f"{_CHANGES[each.change]}, {each.winner.name} comes first" for each in changed]
        return f"PROMETHEE's winner depends on the list of candidates: {'; '.join(cases)}."
    tried = listed([_CHANGES[each.change] for each in checks])
    nearly = ", to within half a step," * any(each.outcome == "adjacent" for each in checks)
    return f"PROMETHEE's winner holds{nearly} {tried}."


def firmness(solution: Solution) -> list[str]:
    """How sure PROMETHEE's winner is, in a sentence or two."""
    space, flows, checks = solution.space, solution.promethee, solution.list_checks
    found = stabilities(flows) if flows else []
    return [
        f"{stability_finding(space, found)}." if found else "",
        lists_finding(space, checks)
        if checks
        else "It rests on the weights and thresholds, and on the list of candidates.",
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
    return Table.of(["List", "The winner", "First on it", Column("Candidates", True)], rows)
