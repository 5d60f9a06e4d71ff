"""The best alternative in single cases: a scenario, or one input at its low or its high value."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from maut_app.core.alternatives import Alternative
from maut_app.core.arrays import Floats, Levels
from maut_app.core.inputs import Input
from maut_app.ranking.robustness.judges import Judge, Jury, stays_best
from maut_app.ranking.robustness.trial import Case, Trial, allowed

_FINE_POINTS = 81


@dataclass(frozen=True, eq=False)
class Outcome:
    judge: Judge
    kept: Alternative
    """The present choice, with its consequences in this case."""
    best: Alternative | None
    """None when the case cannot be judged."""
    regret: float
    """What keeping the present choice loses."""
    lead: float
    """By how much the present choice leads the best of the others; negative when it trails."""
    satisfaction: float | None = None
    """How well the present choice meets the goals, where they judge."""


@dataclass(frozen=True, eq=False)
class Swing:
    """One bar of a tornado chart."""

    input: Input
    low: Outcome
    high: Outcome


def outcomes(
    trial: Trial, jury: Jury, chosen: int, cases: Sequence[Case], *, leads: bool = False
) -> list[Outcome]:
    """All by one judge, so that they can be compared. With `leads`, by one who can score the runner-up."""
    levels = trial.under(cases)
    judge, regrets = jury.able_to_judge(levels, chosen)
    if leads and jury.stand_in and _loses_a_rival(judge, trial, regrets):
        judge, regrets = jury.stand_in, jury.stand_in.regrets(levels)
    found, scores = [], judge.scores(levels)[:, chosen].tolist() if judge.scores else [None] * len(cases)
    for number, (case, row) in enumerate(zip(cases, regrets, strict=True)):
        kept = _in_case(trial, levels, number, chosen)
        if not np.isfinite(row[chosen]):
            found.append(Outcome(judge, kept, None, np.nan, np.nan, scores[number]))
            continue
        winner = chosen if stays_best(row[None, :], chosen)[0] else int(row.argmin())
        lead = float(np.nan_to_num(np.delete(row, chosen).min(initial=np.inf) - row[chosen], posinf=1.0))
        best, regret = _in_case(trial, levels, number, winner), float(row[chosen])
        best, regret = _refined(trial, judge, chosen, case, winner) or (best, regret)
        found.append(Outcome(judge, kept, best, regret, lead, scores[number]))
    return found


def _loses_a_rival(judge: Judge, trial: Trial, regrets: Floats) -> bool:
    """Whether a case takes an alternative out of the ranges, so that a lead over it is unknown."""
    return bool((np.isinf(regrets) & np.isfinite(judge.regrets(trial.nominal))).any())


def _in_case(trial: Trial, levels: Levels, case: int, column: int) -> Alternative:
    return replace(
        trial.pool[column], levels={name: each.item(case, column) for name, each in levels.items()}
    )


def _refined(
    trial: Trial, judge: Judge, chosen: int, case: Case, winner: int
) -> tuple[Alternative, float] | None:
    """The best of all that lies between the winner's neighbours on the axis, and the choice's regret."""
    space, axis = trial.space, trial.space.axis
    if axis is None or judge.basis == "net_flow":
        return None
    places, listed = axis.of(trial.pool), axis.of(space.candidates)
    own, coarse = places[chosen], places
    for _ in range(2):
        low, high = places[max(winner - 1, 0)], places[min(winner + 1, len(places) - 1)]
        between: Floats = np.linspace(low, high, _FINE_POINTS)
        if not axis.continuous:
            between = listed[np.minimum(listed.searchsorted(between), len(listed) - 1)]
        finer = trial.among(allowed(space, axis.evaluate(np.union1d(coarse, between))))
        places = axis.of(finer.pool)
        levels = finer.under([case])
        (row,) = judge.regrets(levels)
        if np.isnan(row[0]):
            return None
        winner = int(row.argmin())
    return _in_case(finer, levels, 0, winner), float(row[places.searchsorted(own)])


def swings(trial: Trial, jury: Jury, chosen: int, inputs: Sequence[Input]) -> tuple[Swing, ...]:
    """Widest first: by how far the best moves along the axis, or the choice's lead or satisfaction does."""
    axis = trial.space.axis
    found = outcomes(trial, jury, chosen, ends_of(inputs), leads=axis is None)

    def width(swing: Swing) -> float:
        if swing.low.satisfaction is not None and swing.high.satisfaction is not None:
            return float(np.nan_to_num(abs(swing.high.satisfaction - swing.low.satisfaction), nan=np.inf))
        if not (swing.low.best and swing.high.best):
            return np.inf
        return abs(
            axis.at(swing.high.best) - axis.at(swing.low.best) if axis else swing.high.lead - swing.low.lead
        )

    return tuple(sorted(map(Swing, inputs, found[::2], found[1::2]), key=width, reverse=True))


def ends_of(inputs: Sequence[Input]) -> list[Case]:
    return [{each.place: end} for each in inputs for end in each.ends]
