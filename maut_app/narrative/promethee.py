"""PROMETHEE's two orders, the criteria's shares and the GAIA plane, in words and tables."""

import numpy as np

from maut_app.core.arrays import Indices
from maut_app.core.attributes import Attribute
from maut_app.core.numbers import counted, fixed, listed, percent
from maut_app.core.space import DecisionSpace
from maut_app.narrative.table import Cell, Column, Table, sentence
from maut_app.ranking.gaia import RELIABLE_QUALITY, Gaia
from maut_app.ranking.partial_order import PartialOrder, incomparable_with
from maut_app.ranking.promethee import FLOW_TIE, PrometheeRanking

ORDER_EXPLAINED = (
    "An arrow runs from a candidate to one that it outranks: it wins at least as much, and loses no more. "
    "Where no path of arrows joins two, one wins more and the other loses less, so they are incomparable."
)
NET_FLOW_EXPLAINED = (
    "PROMETHEE II settles every pair by net flow, and marks a tie with =. A flow compares a candidate with "
    "this list only: it is not a utility, and cannot be compared with a flow from another list."
)
SHARES_EXPLAINED = (
    "Each bar splits a net flow by criterion (the PROMETHEE rainbow). Parts right of zero are the "
    "candidate's strengths against the others, and parts to the left its weaknesses. The upright tick and "
    "the number are their sum."
)
GAIA_EXPLAINED = (
    "Each dot is a candidate. Dots that lie close together have like strengths.",
    "Each thin arrow is a criterion. The further a dot lies in its direction, the better it does on it.",
    "Arrows that point the same way agree, and opposite ones conflict. A long one separates candidates most.",
    "The thick arrow, the decision axis, is where the weights pull. A short one means that they pull apart.",
)
_CLEAR_AGREEMENT = 0.5
"""A correlation."""


def criteria_of(space: DecisionSpace, flows: PrometheeRanking) -> list[Attribute]:
    return [each for each in space.attributes if each.name in flows.weights]


def rank_cell(flows: PrometheeRanking, row: int) -> Cell:
    """Such as "1", or "=2" in a tie."""
    rank = int(flows.ranks[row])
    return Cell("=" * bool(flows.tied[row]) + fixed(rank), rank)


def ranked_name(space: DecisionSpace, flows: PrometheeRanking, row: int) -> str:
    return f"{rank_cell(flows, row).text}. {space.candidates.name_of(row)}"


def _some(space: DecisionSpace, rows: Indices, most: int = 3) -> str:
    """Their names, or the first few and a count."""
    named = rows if len(rows) <= most else rows[: most - 1]
    others = [counted(len(rows) - len(named), "other")] if len(rows) > most else []
    return listed([*map(space.candidates.name_of, named.tolist()), *others])


def group_name(space: DecisionSpace, rows: Indices) -> str:
    """Of candidates with the same two flows."""
    if len(rows) > 2:
        return f"{space.candidates.name_of(int(rows[0]))} = {counted(len(rows) - 1, 'other')}"
    return " = ".join(map(space.candidates.name_of, rows.tolist()))


def first_place(space: DecisionSpace, flows: PrometheeRanking) -> str:
    names = _some(space, flows.winners)
    return (
        f"PROMETHEE ties {names} for first place."
        if flows.tied[flows.order[0]]
        else f"PROMETHEE puts {names} first."
    )


def flow_finding(space: DecisionSpace, flows: PrometheeRanking) -> str:
    if len(winners := flows.winners) > 1:
        who = _some(space, winners) if len(winners) == 2 else counted(len(winners), space.noun)
        return f"PROMETHEE: {who} tie for the highest net flow"
    return f"PROMETHEE: net flow is highest for {_some(space, winners)}"


def order_finding(space: DecisionSpace, flows: PrometheeRanking) -> str:
    first = int(flows.order[0])
    name = space.candidates.name_of(first)
    if len(rivals := incomparable_with(flows, first)):
        return f"PROMETHEE I: {name} is incomparable with {_some(space, rivals, 2)}"
    if len(flows.winners) == len(flows.net):
        return f"PROMETHEE I: no {space.noun} outranks another"
    verb = "outrank" if len(flows.winners) > 1 else "outranks"
    return f"PROMETHEE I: {_some(space, flows.winners, 2)} {verb} every other {space.noun}"


def order_note(flows: PrometheeRanking, order: PartialOrder) -> str:
    shown = sum(map(len, order.groups))
    scope = (
        f"The best {fixed(shown)} of {fixed(len(flows.net))} are shown. " if shown < len(flows.net) else ""
    )
    return scope + ORDER_EXPLAINED


def _flow_cell(flow: float) -> Cell:
    return Cell(fixed(flow, 3), float(flow))


def flows_table(space: DecisionSpace, flows: PrometheeRanking) -> Table:
    def row(place: int) -> list[Cell]:
        index = int(flows.order[place])
        numbers = (_flow_cell(each[index]) for each in (flows.leaving, flows.entering, flows.net))
        return [Cell(space.candidates.name_of(index)), rank_cell(flows, index), *numbers]

    headings = ("Rank", "Wins (Phi+)", "Losses (Phi−)", "Net flow (Phi)")
    columns = [Column(sentence(space.noun)), *(Column(each, True) for each in headings)]
    return Table(columns, len(flows.order), row, frozenset(range(len(flows.winners))))


def shares_finding(space: DecisionSpace, flows: PrometheeRanking) -> str:
    first = int(flows.order[0])
    name, shares = sentence(space.candidates.name_of(first)), flows.shares(first)
    best, worst = max(shares, key=shares.__getitem__), min(shares, key=shares.__getitem__)
    if shares[best] <= FLOW_TIE:
        return f"No criterion sets one {space.noun} above the rest"
    loss = f"loses most on {space.attribute(worst).noun}" if shares[worst] < -FLOW_TIE else "loses on nothing"
    return f"{name} gains most from {space.attribute(best).noun}, and {loss}"


def shares_table(space: DecisionSpace, flows: PrometheeRanking) -> Table:
    criteria = criteria_of(space, flows)

    def row(place: int) -> list[Cell]:
        index = int(flows.order[place])
        shares = flows.shares(index)
        numbers = (flows.net[index], *(shares[each.name] for each in criteria))
        return [Cell(space.candidates.name_of(index)), *map(_flow_cell, numbers)]

    columns = [
        Column(sentence(space.noun)),
        Column("Net flow", True),
        *(Column(each.label, True) for each in criteria),
    ]
    return Table(columns, len(flows.order), row, frozenset(range(len(flows.winners))))


def _quality(plane: Gaia) -> str:
    """Rounded down, so that neither 70% nor 100% is claimed by a plane that falls short of it."""
    return percent(np.floor(1000 * plane.quality + 1e-6) / 1000)


def gaia_finding(plane: Gaia) -> str:
    return f"GAIA plane: this map keeps {_quality(plane)} of the information"


def gaia_warning(plane: Gaia) -> str:
    if plane.quality >= RELIABLE_QUALITY:
        return ""
    return (
        f"The map's quality is {_quality(plane)}, below the {percent(RELIABLE_QUALITY)} that is needed to "
        "trust it. Dots that look close may differ. The ranking itself is not affected."
    )


def gaia_reading(space: DecisionSpace, plane: Gaia) -> list[str]:
    """From the flows themselves, so it holds whatever the map's quality."""
    nouns = [space.attribute(name).noun for name in plane.criteria]
    pairs, lines = np.triu(plane.agreement, 1), []
    for sign, verb, meaning in ((-1, "conflict", "badly"), (1, "agree", "well")):
        a, b = divmod(int((sign * pairs).argmax()), len(nouns))
        if sign * pairs[a, b] >= _CLEAR_AGREEMENT:
            lines.append(
                f"{sentence(nouns[a])} and {nouns[b]} {verb}{' most' * (len(nouns) > 2)}: what does well on "
                f"one tends to do {meaning} on the other."
            )
    lines = lines or ["Over these candidates, no two criteria clearly agree or conflict."]
    if idle := [noun for noun, own in zip(nouns, plane.agreement.diagonal(), strict=True) if not own]:
        lines.append(f"No difference in {listed(idle, 'or')} counts, so the map has no arrow for it.")
    return lines


def why_no_plane(space: DecisionSpace, flows: PrometheeRanking) -> str:
    if len(flows.weights) < 2:
        return "The GAIA map shows how criteria conflict, so it needs at least two."
    return f"No {space.noun} is preferred to another on any criterion, so the GAIA map has nothing to show."
