"""How a choice fares over many sampled cases."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from maut_app.core.alternatives import Alternatives, dominating, dominators
from maut_app.core.arrays import Floats, Indices, Levels, Mask, thinned
from maut_app.core.attributes import Range
from maut_app.core.inputs import Input
from maut_app.core.space import DecisionSpace, Span
from maut_app.ranking.maut import MautRanking
from maut_app.ranking.robustness.judges import Judge, Jury, by_utility, computed, regrets_of
from maut_app.ranking.robustness.trial import Case, Trial
from maut_app.utility.forms import NEAR_BEST, Utility

Sampled = Callable[[Mapping[str, Floats]], Floats]
"""From the levels of m alternatives to a (count, m) array of utilities."""

USUAL = 0.95
_PILOT = 200
_MOST_CONTENDERS = 200
_MOST_BY_FLOWS = 2000
_ROOM = 0.01


@dataclass(frozen=True, eq=False)
class Chances:
    judge: Judge
    pool: Alternatives
    chosen: int
    count: int
    """The cases that could be judged. Every share is of these."""
    best_shares: Floats
    """How often each alternative is the best: SMAA's acceptability."""
    near_shares: Floats
    """How often each is within `NEAR_BEST` of the best."""
    mean_regrets: Floats
    """Infinity for an alternative that leaves the person's ranges in some case."""
    usual_regret: float
    """The choice loses no more than this in `USUAL` of the cases."""
    worst_regret: float

    @property
    def near_share(self) -> float:
        return float(self.near_shares[self.chosen])

    @property
    def mean_regret(self) -> float:
        return float(self.mean_regrets[self.chosen])

    @property
    def best_on_average(self) -> int:
        """The least expected regret, which is the highest expected score."""
        row = int(self.mean_regrets.argmin())
        return self.chosen if self.mean_regret <= self.mean_regrets[row] else row

    def leaders(self, most: int) -> Indices:
        """Those most often best, and the choice, in the pool's order."""
        rows = np.argsort(-self.best_shares, kind="stable")[:most]
        return np.union1d(rows[self.best_shares[rows] >= 0.005], [self.chosen, self.best_on_average])


@dataclass(frozen=True)
class Attainment:
    """How well the choice meets the goals over the cases."""

    mean: float
    unmet: float
    """The share of the cases in which it scores nothing."""
    hopeless: float
    """The share in which every alternative does."""


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """The choice under sampled inputs."""

    count: int
    covered: float
    """The share of the cases that the person's own preferences can judge."""
    unbeaten: float
    """The share in which no alternative is better on every count."""
    allowed: float
    """The share in which the choice meets the hard limits."""
    spreads: Mapping[str, Span]
    """The 5th and 95th percentile of each of the choice's consequences."""
    chances: Chances | None
    expected_utilities: Floats | None
    """Of the pool of `chances`, when the person's ranges cover every case."""
    satisfaction: Attainment | None = None


def tally(judge: Judge, pool: Alternatives, chosen: int, regrets: Floats) -> Chances:
    """In a row of NaN nothing meets the goals: none is best or nearly so, and none loses."""
    winners, near = regrets <= regrets.min(axis=1, keepdims=True), regrets <= NEAR_BEST
    regrets = np.where(np.isnan(regrets), 0.0, regrets)
    own = np.sort(regrets[:, chosen])
    return Chances(
        judge,
        pool,
        chosen,
        len(regrets),
        (winners / winners.sum(axis=1, keepdims=True).clip(1)).mean(axis=0),
        near.mean(axis=0),
        regrets.mean(axis=0),
        own.item(int(np.ceil(USUAL * len(own))) - 1),
        own.item(-1),
    )


def over_answers(space: DecisionSpace, utility: Utility, ranking: MautRanking, sampled: Sampled) -> Chances:
    """Among the candidates that are not dominated; a long list of them is thinned."""
    first, rows = int(ranking.order[0]), np.flatnonzero(space.dominators < 0)
    if space.axis:
        rows = rows[thinned(len(rows), _MOST_CONTENDERS)]
    else:
        rows = rows[np.argsort(-ranking.utilities[rows], kind="stable")[:_MOST_CONTENDERS]]
    rows = np.union1d(rows, [first])
    pool = space.candidates.take(rows)
    regrets = regrets_of(sampled({name: pool.levels[name] for name in utility.ranges}))
    return tally(by_utility(utility), pool, int(rows.searchsorted(first)), regrets)


def over_inputs(
    trial: Trial, jury: Jury, chosen: int, inputs: Sequence[Input], utility: Utility | None
) -> Uncertainty | None:
    """None when the model refuses every case."""
    count = trial.affordable_samples
    if jury.first.basis == "net_flow":
        count = min(count, _MOST_BY_FLOWS)
    else:
        rows = np.union1d(_contenders(trial, inputs), [chosen])
        trial, chosen = trial.among(trial.pool.take(rows)), int(rows.searchsorted(chosen))
        count = count if trial.space.axis else trial.affordable_samples
    levels = _valid(trial.sampled(inputs, count))
    gains = trial.gains(levels)
    if not len(gains):
        return None
    judge, regrets = jury.able_to_judge(levels, chosen)
    judged, attainment = np.isfinite(regrets[:, chosen]), None
    if judge.scores:
        own = judge.scores(levels)[:, chosen]
        attainment = Attainment(float(own.mean()), float((own == 0).mean()), float((~judged).mean()))
        judged = np.ones_like(judged)
    covered = judged if judge is jury.first else np.isfinite(jury.first.regrets(levels)[:, chosen])
    ends = {name: np.quantile(table[:, chosen], [1 - USUAL, USUAL]) for name, table in levels.items()}
    return Uncertainty(
        len(gains),
        float(covered.mean()),
        float((~dominating(gains, gains[:, [chosen]]).any(axis=1)).mean()),
        float(trial.space.allows(levels)[:, chosen].mean()),
        {name: (low.item(), high.item()) for name, (low, high) in ends.items()},
        # The cases that happen to fit the ranges are no fair sample of the rest.
        tally(judge, trial.pool, chosen, regrets) if judged.all() else None,
        utility(levels).mean(axis=0) if utility and covered.all() else None,
        attainment,
    )


def _valid(levels: Levels) -> Levels:
    rows = computed(levels)
    return {name: table[rows] for name, table in levels.items()}


def _efficient(trial: Trial, levels: Levels) -> Mask:
    found = [dominators(case) < 0 for case in trial.gains(levels)]
    return np.array(found, dtype=bool).reshape(len(found), len(trial.pool))


def _contenders(trial: Trial, inputs: Sequence[Input]) -> Indices:
    """The alternatives on the front in some case of a small sample, with two neighbours on each side."""
    if trial.aims or not trial.broadcasts:
        return np.arange(len(trial.pool))
    if not trial.space.axis:
        return _not_surely_beaten(trial, inputs)
    samples = (trial.nominal, _valid(trial.sampled(inputs, _PILOT)))
    rows = np.flatnonzero(np.vstack([_efficient(trial, each) for each in samples]).any(axis=0))
    return np.unique(np.clip(rows[:, None] + np.arange(-2, 3), 0, len(trial.pool) - 1))


def _not_surely_beaten(trial: Trial, inputs: Sequence[Input]) -> Indices:
    """Of a list, those that have a range, and those of the rest that none of the rest beats."""
    if not all(each.alternative for each in inputs):
        return np.arange(len(trial.pool))
    ranged = {each.alternative for each in inputs}
    kept = np.array([trial.pool.name_of(row) in ranged for row in range(len(trial.pool))])
    if len(exact := np.flatnonzero(~kept)):
        kept[exact] = dominators(trial.pool.gains(trial.space.attributes)[exact]) < 0
    return np.flatnonzero(kept)


def covering_ranges(trial: Trial, inputs: Sequence[Input], cases: Sequence[Case]) -> dict[str, Range]:
    """Ranges that hold each case's front, and the present front's alternatives in every case."""
    space, samples = trial.space, [(trial, trial.nominal), (trial, _valid(trial.under(cases)))]
    if inputs:
        narrowed = trial.among(trial.pool.take(_contenders(trial, inputs)))
        samples.append(
            (
                narrowed,
                _valid(narrowed.sampled(inputs, (trial if space.axis else narrowed).affordable_samples)),
            )
        )
    seen = {name: [np.array(ends)] for name, ends in space.extremes.items()}
    for each, levels in samples:
        needed = _efficient(each, levels) | _efficient(each, each.nominal)
        for name, found in seen.items():
            found.append(levels[name][needed])
    ranges = {}
    for attribute in space.attributes:
        low, high = (float(end(np.concatenate(seen[attribute.name]))) for end in (np.min, np.max))
        room = _ROOM * (high - low)
        # Room to spare, but never past 0 or 1, where a cost or a probability ends.
        low, high = (
            max(low - room, 0.0) if low >= 0 else low - room,
            min(high + room, 1.0) if high <= 1 else high + room,
        )
        if low < high:
            best, worst = (low, high) if attribute.goal == "min" else (high, low)
            ranges[attribute.name] = Range(best=best, worst=worst)
    return ranges
