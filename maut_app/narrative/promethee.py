"""PROMETHEE's two orders, the criteria's shares and the GAIA plane, in words and tables."""

import numpy as np

from maut_app.core.arrays import Indices
from maut_app.core.attributes import Attribute
from maut_app.core.language import tr
from maut_app.core.numbers import either, fixed, listed, percent, plural
from maut_app.core.space import DecisionSpace
from maut_app.narrative.table import Cell, Column, Table, sentence
from maut_app.ranking.criteria import Criterion, Function
from maut_app.ranking.gaia import RELIABLE_QUALITY, Gaia
from maut_app.ranking.partial_order import PartialOrder, incomparable_with
from maut_app.ranking.promethee import FLOW_TIE, PrometheeRanking

PROMETHEE_EXPLAINED = tr(
    "PROMETHEE is a second opinion that needs no interview. It compares every pair of candidates on each "
    "count. A candidate's net flow, from −1 to 1, is how much it wins less how much it loses."
)
FUNCTIONS: dict[Function, str] = {
    "usual": tr("Any difference counts in full (usual)"),
    "u_shape": tr("All or nothing (U-shape)"),
    "v_shape": tr("In proportion (V-shape)"),
    "level": tr("Nothing, half or all (level)"),
    "linear": tr("Ignore small, then rise (linear)"),
    "gaussian": tr("Rise smoothly (Gaussian)"),
}
ORDER_EXPLAINED = tr(
    "An arrow runs from a candidate to one that it outranks: it wins at least as much, and loses no more. "
    "Where no path of arrows joins two, one wins more and the other loses less, so they are incomparable."
)
NET_FLOW_EXPLAINED = tr(
    "PROMETHEE II settles every pair by net flow, and marks a tie with =. A flow compares a candidate with "
    "this list only: it is not a utility, and cannot be compared with a flow from another list."
)
SHARES_EXPLAINED = tr(
    "Each bar splits a net flow by criterion (the PROMETHEE rainbow). Parts right of zero are the "
    "candidate's strengths against the others, and parts to the left its weaknesses. The upright tick and "
    "the number are their sum."
)
GAIA_EXPLAINED = (
    tr("Each dot is a candidate. Dots that lie close together have like strengths."),
    tr("Each thin arrow is a criterion. The further a dot lies in its direction, the better it does on it."),
    tr(
        "Arrows that point the same way agree, and opposite ones conflict. A long one separates candidates "
        "most."
    ),
    tr(
        "The thick arrow, the decision axis, is where the weights pull. A short one means that they pull "
        "apart."
    ),
)
_RELATIONS = {
    -1: (
        tr("{first} and {second} conflict: what does well on one tends to do badly on the other."),
        tr("{first} and {second} conflict most: what does well on one tends to do badly on the other."),
    ),
    1: (
        tr("{first} and {second} agree: what does well on one tends to do well on the other."),
        tr("{first} and {second} agree most: what does well on one tends to do well on the other."),
    ),
}
"""By the correlation's sign: of the only two criteria, and of two among several."""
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
    others = [plural(len(rows) - len(named), "{n} other", "{n} others")] if len(rows) > most else []
    return listed([*map(space.candidates.name_of, named.tolist()), *others])


def group_name(space: DecisionSpace, rows: Indices) -> str:
    """Of candidates with the same two flows."""
    if len(rows) > 2:
        others = plural(len(rows) - 1, "{n} other", "{n} others")
        return f"{space.candidates.name_of(int(rows[0]))} = {others}"
    return " = ".join(map(space.candidates.name_of, rows.tolist()))


def first_place(space: DecisionSpace, flows: PrometheeRanking) -> str:
    names = _some(space, flows.winners)
    return (
        tr("PROMETHEE ties {names} for first place.", names=names)
        if flows.tied[flows.order[0]]
        else tr("PROMETHEE puts {names} first.", names=names)
    )


def flow_finding(space: DecisionSpace, flows: PrometheeRanking) -> str:
    names, count = _some(space, flows.winners), len(flows.winners)
    if count > 2:
        return tr("PROMETHEE: {count} candidates tie for the highest net flow", count=fixed(count))
    if count == 2:
        return tr("PROMETHEE: {names} tie for the highest net flow", names=names)
    return tr("PROMETHEE: net flow is highest for {name}", name=names)


def order_finding(space: DecisionSpace, flows: PrometheeRanking) -> str:
    first = int(flows.order[0])
    name = space.candidates.name_of(first)
    if len(rivals := incomparable_with(flows, first)):
        return tr(
            "PROMETHEE I: {name} is incomparable with {rivals}", name=name, rivals=_some(space, rivals, 2)
        )
    if len(flows.winners) == len(flows.net):
        return tr("PROMETHEE I: no {noun} outranks another", noun=space.noun)
    return plural(
        len(flows.winners),
        "PROMETHEE I: {names} outranks every other {noun}",
        "PROMETHEE I: {names} outrank every other {noun}",
        names=_some(space, flows.winners, 2),
        noun=space.noun,
    )


def order_note(flows: PrometheeRanking, order: PartialOrder) -> str:
    shown, count = sum(map(len, order.groups)), len(flows.net)
    scope = tr("The best {shown} of {count} are shown.", shown=fixed(shown), count=fixed(count))
    return f"{scope} {ORDER_EXPLAINED}" if shown < count else ORDER_EXPLAINED


def _flow_cell(flow: float) -> Cell:
    return Cell(fixed(flow, 3), float(flow))


def flows_table(space: DecisionSpace, flows: PrometheeRanking) -> Table:
    def row(place: int) -> list[Cell]:
        index = int(flows.order[place])
        numbers = (_flow_cell(each[index]) for each in (flows.leaving, flows.entering, flows.net))
        return [Cell(space.candidates.name_of(index)), rank_cell(flows, index), *numbers]

    headings = (tr("Rank"), tr("Wins (Phi+)"), tr("Losses (Phi−)"), tr("Net flow (Phi)"))
    columns = [Column(sentence(space.noun)), *(Column(each, True) for each in headings)]
    return Table(columns, len(flows.order), row, frozenset(range(len(flows.winners))))


def shares_finding(space: DecisionSpace, flows: PrometheeRanking) -> str:
    first = int(flows.order[0])
    name, shares = sentence(space.candidates.name_of(first)), flows.shares(first)
    best, worst = max(shares, key=shares.__getitem__), min(shares, key=shares.__getitem__)
    if shares[best] <= FLOW_TIE:
        return tr("No criterion sets one {noun} above the rest", noun=space.noun)
    strength, weakness = space.attribute(best).noun, space.attribute(worst).noun
    if shares[worst] >= -FLOW_TIE:
        return tr("{name} gains most from {strength}, and loses on nothing", name=name, strength=strength)
    return tr(
        "{name} gains most from {strength}, and loses most on {weakness}",
        name=name,
        strength=strength,
        weakness=weakness,
    )


def shares_table(space: DecisionSpace, flows: PrometheeRanking) -> Table:
    criteria = criteria_of(space, flows)

    def row(place: int) -> list[Cell]:
        index = int(flows.order[place])
        shares = flows.shares(index)
        numbers = (flows.net[index], *(shares[each.name] for each in criteria))
        return [Cell(space.candidates.name_of(index)), *map(_flow_cell, numbers)]

    columns = [
        Column(sentence(space.noun)),
        Column(tr("Net flow"), True),
        *(Column(each.label, True) for each in criteria),
    ]
    return Table(columns, len(flows.order), row, frozenset(range(len(flows.winners))))


def _quality(plane: Gaia) -> str:
    """Rounded down, so that neither 70% nor 100% is claimed by a plane that falls short of it."""
    return percent(np.floor(1000 * plane.quality + 1e-6) / 1000)


def gaia_finding(plane: Gaia) -> str:
    return tr("GAIA plane: this map keeps {quality} of the information", quality=_quality(plane))


def gaia_warning(plane: Gaia) -> str:
    if plane.quality >= RELIABLE_QUALITY:
        return ""
    return tr(
        "The map's quality is {quality}, below the {least} that is needed to trust it. Dots "
        "that look close may differ. The ranking itself is not affected.",
        quality=_quality(plane),
        least=percent(RELIABLE_QUALITY),
    )


def gaia_reading(space: DecisionSpace, plane: Gaia) -> list[str]:
    """From the flows themselves, so it holds whatever the map's quality."""
    nouns = [space.attribute(name).noun for name in plane.criteria]
    pairs, lines = np.triu(plane.agreement, 1), []
    for sign, (only_pair, of_several) in _RELATIONS.items():
        a, b = divmod(int((sign * pairs).argmax()), len(nouns))
        if sign * pairs[a, b] >= _CLEAR_AGREEMENT:
            text = of_several if len(nouns) > 2 else only_pair
            lines.append(sentence(text.format(first=nouns[a], second=nouns[b])))
    lines = lines or [tr("Over these candidates, no two criteria clearly agree or conflict.")]
    if idle := [noun for noun, own in zip(nouns, plane.agreement.diagonal(), strict=True) if not own]:
        lines.append(
            tr(
                "No difference in {attributes} counts, so the map has no arrow for it.",
                attributes=either(idle),
            )
        )
    return lines


def why_no_plane(space: DecisionSpace, flows: PrometheeRanking) -> str:
    if len(flows.weights) < 2:
        return tr("The GAIA map shows how criteria conflict, so it needs at least two.")
    return tr(
        "No {noun} is preferred to another on any criterion, so the GAIA map has nothing to show.",
        noun=space.noun,
    )


def criterion_in_words(attribute: Attribute, criterion: Criterion) -> str:
    q, p, s = (attribute.difference(criterion.threshold(name)) for name in "qps")
    return {
        "usual": tr("Any difference, however small, counts in full."),
        "u_shape": tr("A difference of up to {small} is ignored, and a larger one counts in full.", small=q),
        "v_shape": tr("A difference counts in proportion to its size, and in full from {large}.", large=p),
        "level": tr(
            "A difference of up to {small} is ignored, one of up to {large} counts half, and a larger one "
            "in full.",
            small=q,
            large=p,
        ),
        "linear": tr(
            "A difference of up to {small} is ignored, and one of {large} or more counts in full.",
            small=q,
            large=p,
        ),
        "gaussian": tr(
            "A difference counts more the larger it is: 39% at {spread}, and nearly in full at three times "
            "that.",
            spread=s,
        ),
    }[criterion.function]
