"""Good plans without a solver: schedules are placed one component at a time, where they fit."""

import numpy as np

from maut_app.core.arrays import Indices
from maut_app.core.progress import checkpoint
from maut_app.models.feeder.feeder import within
from maut_app.models.feeder.schedules import Choices


def place(choices: Choices, wanted: Indices) -> Indices:
    """Plans like those wanted, a row each, that keep the crew hours and cost no more.

    The components that gain most for a minute of work choose their months first.
    """
    feeder, plans = choices.feeder, np.arange(len(wanted))
    gains = choices.index[choices.starts] - choices.index[wanted]
    order = np.argsort(-gains / (choices.crew(wanted).sum(axis=-1) + 1e-9), axis=1, kind="stable")
    picks, used = wanted.copy(), np.zeros((len(wanted), choices.months))
    for turn in order.T:
        checkpoint()
        for row in np.unique(turn).tolist():
            these, own = plans[turn == row], choices.of(row)
            crew = choices.crew(own)
            fits = choices.cost[own] <= choices.cost[wanted[these, row], None]
            for month in range(choices.months):
                fits &= within(used[these, month, None] + crew[:, month], feeder.crew_limit)
            best = np.where(fits, choices.index[own], np.inf).argmin(axis=1)
            picks[these, row] = own.start + best
            used[these] += crew[best]
    return picks


def fill(choices: Choices, pick: Indices, budget: float) -> Indices:
    """Gives each component in turn its best choice that the spare hours and money allow."""
    pick, values = pick.copy(), choices.index
    used, spent = choices.crew(pick).sum(axis=0), choices.cost[pick].sum()
    for row in range(len(pick)):
        own, now = choices.of(row), pick[row]
        better = own.start + np.flatnonzero(
            (values[own] < values[now]) & (choices.cost[own] <= budget - spent + choices.cost[now])
        )
        without = used - choices.crew(pick[row : row + 1])[0]
        crew = without + choices.crew(better)
        if len(fitting := np.flatnonzero(within(crew, choices.feeder.crew_limit).all(axis=1))):
            best = fitting[values[better[fitting]].argmin()]
            pick[row], used = better[best], crew[best]
            spent += choices.cost[better[best]] - choices.cost[now]
    return pick
