"""The long work, loaded only when asked for: a whole front, or one plan for a budget or a target."""

import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from maut_app.models.feeder.bounded import solve_bounded
from maut_app.models.feeder.exact import Prover
from maut_app.models.feeder.feeder import Feeder
from maut_app.models.feeder.front import Front
from maut_app.models.feeder.highs import solving
from maut_app.models.feeder.inputs import FeederInputs
from maut_app.models.feeder.ledger import Ledger
from maut_app.models.feeder.merging import merge, picks_at
from maut_app.models.feeder.programme import Programme
from maut_app.models.feeder.schedules import Choices
from maut_app.models.feeder.sweep import MOST_COMPONENTS_TO_PROVE, Sweep

_SECONDS_FOR_ONE = 60.0


def find_front(
    inputs: FeederInputs, seconds: float, on_front: Callable[[Front], None] = lambda _: None
) -> Front:
    """`on_front` gets the front so far, a few times a second. With no feasible plan, raises `StudyError`."""
    feeder = Feeder(inputs)
    with solving():
        if inputs.is_fuzzy:
            from maut_app.models.feeder.evolution import evolve

            return evolve(feeder, seconds, on_front, 1 if inputs.seed is None else inputs.seed)
        return Sweep(feeder, seconds, on_front).run()


def with_plan_for(
    inputs: FeederInputs, front: Front, *, budget: float = np.inf, target: float | None = None
) -> Front:
    """Adds the best plan for the budget or, given a target, the cheapest that meets it."""
    if front.complete or inputs.is_fuzzy:
        return front
    choices, deadline = Choices(Feeder(inputs)), time.monotonic() + _SECONDS_FOR_ONE
    stages = merge(choices, choices.index, range(len(choices.sizes)))
    ledger = Ledger(choices, stages[-1] if stages else None)
    with solving():
        if stages:
            # The plan that ignores the shared limits is the answer if it happens to keep them.
            last = stages[-1]
            points = (
                np.flatnonzero(last.cost <= budget)[-1:]
                if target is None
                else np.flatnonzero(last.value <= target)[:1]
            )
            ledger.add_plans(picks_at(stages, points))
            if target is not None and not len(points):
                return front
        if not ledger.efficient()[2]:
            if target is not None:
                cheapest = solve_bounded(Programme.for_target(choices, target), deadline, choices.starts).pick
                if cheapest is None:
                    return front
                ledger.add_plans(cheapest[None])
                budget = float(choices.cost[cheapest].sum())
            if len(choices.sizes) <= MOST_COMPONENTS_TO_PROVE:
                ledger.add(budget, Prover(choices).best_within(budget, None, deadline))
            else:
                ledger.add(
                    budget, solve_bounded(Programme.for_budget(choices, budget), deadline, choices.starts)
                )
    return replace(front.with_points(ledger.front().points), complete=False)
