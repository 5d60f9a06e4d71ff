"""PROMETHEE's analyses as plain data, for `maut solve --json`."""

from collections.abc import Sequence
from typing import Any

from maut_app.ranking.gaia import gaia_plane
from maut_app.ranking.partial_order import partial_order
from maut_app.ranking.promethee import PrometheeRanking
from maut_app.ranking.stability import stability_of

_MOST_GROUPS = 50
"""The partial order grows as the square of it."""


def analyses_as_data(flows: PrometheeRanking, names: Sequence[str]) -> dict[str, Any]:
    order, plane = partial_order(flows, _MOST_GROUPS), gaia_plane(flows)
    groups = [[names[row] for row in group.tolist()] for group in order.groups]
    return {
        "weights": dict(flows.weights),
        "partial_order": {
            "groups": groups,
            "outranks": [[groups[a][0], groups[b][0]] for a, b in order.arrows],
            "incomparable": [[groups[a][0], groups[b][0]] for a, b in order.incomparable],
            "complete": sum(map(len, groups)) == len(names),
        },
        "gaia": plane
        and {
            "quality": plane.quality,
            "criteria": {name: tip.tolist() for name, tip in plane.criteria.items()},
            "decision_axis": plane.decision_axis.tolist(),
        },
        "stability": {name: _stability(flows, name) for name in flows.weights},
    }


def _stability(flows: PrometheeRanking, criterion: str) -> dict[str, list[float]] | None:
    if (found := stability_of(flows, criterion)) is None:
        return None
    return {"winner": [found.winner.low, found.winner.high], "ranking": list(found.whole_order)}
