"""Refuses inputs whose results would overflow, or would stop the machine for more time than there is."""

import math

import numpy as np

from maut_app.core.errors import Place
from maut_app.core.language import tr
from maut_app.core.memo import memo_by_identity
from maut_app.core.schema import refuse
from maut_app.core.units import Units
from maut_app.models.periodic.machine import PeriodicInputs
from maut_app.models.periodic.optimum import cheapest
from maut_app.models.periodic.policies import Pair, Policies
from maut_app.models.periodic.vagueness import best_at, has_ranges


@memo_by_identity(8)
def check_computable(model: PeriodicInputs) -> None:
    """Remembered, since a study validates its model again."""
    search, machine = model.search, model.machine()
    best = cheapest(machine, search)
    start: Place = ("search", "fixed_interval" if search.fixed_interval else "interval_min")
    if math.isinf(best.level):
        refuse(start, _overflow(tr("Even with the best schedule allowed")))
    if has_ranges(model) and any(math.isinf(best_at(model, 0, dear=end).level) for end in (True, False)):
        refuse(
            start,
            tr(
                "At one end of the ranges, the failures overflow: there are too many to compute. Narrow "
                "the ranges, or shorten this."
            ),
        )
    mode = max(("maintainable", "non_maintainable"), key=lambda name: getattr(model, name).failure_downtime)
    policies = Policies.around(best.interval, machine, search, Units())
    checks: list[tuple[Place, str, list[Pair]]] = [
        ((mode, "failure_downtime"), tr("With the cheapest schedule"), [(best.interval, best.periods)]),
        (("search", "current_interval"), tr("With today's practice"), policies.today),
        (("search", "listed_intervals"), tr("With one of these schedules"), policies.listed),
    ]
    for place, case, pairs in checks:
        worst = policies(*map(np.array, zip(*pairs, strict=True))).levels["downtime"].max() if pairs else 0
        if math.isinf(worst):
            refuse(place, _overflow(case))
        if worst >= 1:
            refuse(
                place,
                tr(
                    "{case}, the stops for failures add up to more time than there is. Check how long a "
                    "failure stops the machine, and the times to failure.",
                    case=case,
                ),
            )


def _overflow(case: str) -> str:
    return tr(
        "{case}, the failures overflow: there are too many to compute. Shorten the interval or the life, "
        "or check the times to failure and the knock-on factor.",
        case=case,
    )
