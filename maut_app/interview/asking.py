"""The quick interview's next question: the one whose answer is worth most to the recommendation.

A question sets a sure outcome against another, or against a gamble. Its outcomes are real alternatives, or
differ in two attributes only. The most evenly balanced thousands are screened as if the posterior were
normal, and the best of them are valued on a jury drawn from the sample.
"""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from maut_app.core.arrays import Floats, Indices
from maut_app.interview.choices import Choices, scaled_levels
from maut_app.interview.contest import Contest
from maut_app.interview.population import Singles, product, random_stream
from maut_app.interview.posterior import Posterior, chance_of_right
from maut_app.interview.script import Script
from maut_app.interview.series import Question, Topic
from maut_app.utility.lotteries import gamble, sure

_MOST_PLANES = 6
_JURY = 800
_MOST_SCREENED, _FINALISTS = 6000, 300
_CHANCE_STEP = 0.05
_GAMBLE_HANDICAP = 0.95
"""Sure outcomes are easier to compare, so a gamble must be worth a little more to be asked."""
_LOOK_AHEAD = 0.3


@dataclass(frozen=True, eq=False)
class _Pool:
    """Questions, by the rows of their outcomes: `certain` against `better` at `chance`, or else `worse`."""

    certain: Indices
    better: Indices
    worse: Indices
    chance: Singles

    def take(self, rows: Indices) -> "_Pool":
        return _Pool(*(each[rows] for each in vars(self).values()))

    def gaps(self, values: Singles) -> Singles:
        """The second side's expectation less the first's, of values that have a row an outcome."""
        gaps, gambles = values.take(self.better, axis=0), np.flatnonzero(self.chance < 1)
        gaps[gambles] += (1 - self.chance[gambles, None]) * (values[self.worse[gambles]] - gaps[gambles])
        gaps -= values.take(self.certain, axis=0)
        return gaps


def best_question(
    script: Script, posterior: Posterior, contest: Contest, asked: Choices, topic: Topic
) -> Question:
    contenders, random = contest.contenders, random_stream(topic.number)
    levels, planes = _outcomes(script, posterior, contest, contenders, random)
    scaled = scaled_levels(posterior.ranges, levels)
    rows, weights = _jury(contest)
    jury, merits = posterior.people.take(rows), contest.merits[rows][:, contenders]
    utilities = jury.utilities(scaled)
    means = np.einsum("ij,j->i", utilities, weights)
    pool = _pool(scaled, planes, means)
    pool = pool.take(np.abs(pool.gaps(means[:, None])[:, 0]).argsort(kind="stable")[:_MOST_SCREENED])
    pool = pool.take(_unasked(pool, scaled, scaled_levels(posterior.ranges, asked.levels), asked.chances))
    pool = pool.take(_screened(pool, utilities, merits, weights, float(jury.noise.mean())))
    worth = _worth(chance_of_right(pool.gaps(utilities), jury.noise.T), merits, weights)
    row = int((worth * np.where(pool.chance < 1, _GAMBLE_HANDICAP, 1)).argmax())

    certain, better, worse = (
        script.held | {name: column.item(rows[row]) for name, column in levels.items()}
        for rows in (pool.certain, pool.better, pool.worse)
    )
    if (chance := round(float(pool.chance[row]), 2)) < 1:
        return Question(sure(certain), gamble(chance, better, worse), topic)
    # The sides are shuffled, so that a habit of picking one does not pass for a preference.
    left, right = (certain, better) if random.randint(2) else (better, certain)
    return Question(sure(left), sure(right), topic)


def _jury(contest: Contest) -> tuple[Indices, Singles]:
    """Rows of people who stand for all, and their weights. Those whom the leader fails are drawn most."""
    if (count := len(contest.merits)) <= _JURY:
        return np.arange(count), np.full(count, 1 / count, dtype=np.float32)
    doubts = 1 - contest.merits[:, contest.leader].astype(float)
    order = contest.regrets.argmin(axis=1).argsort(kind="stable")
    shares = np.sqrt(doubts + doubts.mean() + 1e-3)[order]
    picks = shares.cumsum().searchsorted((np.arange(_JURY) + 0.5) * shares.sum() / _JURY)
    picks, counts = np.unique(picks, return_counts=True)
    weights = counts / shares[picks]
    return order[picks], (weights / weights.sum()).astype(np.float32)


def _outcomes(
    script: Script, posterior: Posterior, contest: Contest, contenders: Indices, random: np.random.RandomState
) -> tuple[dict[str, Floats], list[Indices]]:
    """The contenders as a question rounds them, and then planes: grids of two attributes about the leader."""
    names, rows, leader = script.names, np.unique(contenders), contest.leader
    columns = {
        name: [script.rounded(name, level) for level in contest.levels[name][rows].tolist()] for name in names
    }
    centre = {name: script.rounded(name, contest.levels[name].item(leader)) for name in names}
    # Attributes are worth asking about where the contenders differ and the constant is in doubt.
    spreads = scaled_levels(posterior.ranges, contest.levels)[contenders].std(axis=0) + 0.01
    doubts = spreads * (
        posterior.people.constants.std(axis=0) + 0.2 * posterior.people.constants.mean(axis=0)
    )
    pairs = list(combinations(range(len(names)), 2))
    promise = np.array([doubts[i] * doubts[j] for i, j in pairs]) * random.uniform(0.3, 1, len(pairs))
    pairs = [pairs[row] for row in (-promise).argsort(kind="stable")[:_MOST_PLANES]]
    side = {1: 17, 3: 8}.get(len(pairs), 6)
    grids = {name: [script.level(name, z) for z in np.linspace(0, 1, side).tolist()] for name in names}
    planes = []
    for i, j in pairs:
        planes.append(len(columns[names[0]]) + np.arange(side**2).reshape(side, side))
        varied = {names[i]: np.repeat(grids[names[i]], side).tolist(), names[j]: grids[names[j]] * side}
        for name in names:
            columns[name] += varied.get(name, [centre[name]] * side**2)
    return {name: np.array(column) for name, column in columns.items()}, planes


def _pool(scaled: Floats, planes: list[Indices], means: Singles) -> _Pool:
    """Trade-offs between sure outcomes, and gambles between a plane's ends at the chance that balances."""
    trades, gambles = [], []
    for group in (np.arange(planes[0][0, 0]), *(plane.ravel() for plane in planes)):
        ahead = np.zeros((len(group), len(group)), dtype=bool)
        for z in scaled[group].T:
            ahead |= z[:, None] > z
        first, second = np.nonzero(np.triu(ahead & ahead.T))
        trades.append(np.array([group[first], group[second], group[second]]))
    for plane in planes:
        for line in (plane.ravel(), plane[0], plane[-1], plane[:, 0], plane[:, -1]):
            gambles.append(np.array(np.broadcast_arrays(line[1:-1], line[-1], line[0])))
    certain, better, worse = np.hstack(gambles)
    balance = (means[certain] - means[worse]) / np.maximum(means[better] - means[worse], 1e-6)
    chances = np.clip(np.rint(balance / _CHANCE_STEP) * _CHANCE_STEP, _CHANCE_STEP, 1 - _CHANCE_STEP)
    certain, better, worse = np.hstack(trades + gambles)
    chances = np.concatenate((np.ones(len(certain) - len(chances)), chances))
    return _Pool(certain, better, worse, chances.astype(np.float32))


def _unasked(pool: _Pool, scaled: Floats, shown: Floats, chances: Floats) -> Indices:
    """The questions whose outcomes have not met before. Asking again would only get the same answer."""
    same = np.ones((len(scaled), len(shown)), dtype=bool)
    for now, then in zip(scaled.T, shown.T, strict=True):
        same &= np.abs(now[:, None] - then) < 0.02
    was_in = product(same.astype(np.float32), (chances != 0).astype(np.float32)) > 0
    fresh = np.flatnonzero(~(was_in[pool.certain] & was_in[pool.better] & was_in[pool.worse]).any(axis=1))
    return fresh if len(fresh) else np.arange(len(pool.chance))


def _screened(pool: _Pool, utilities: Singles, merits: Singles, weights: Singles, noise: float) -> Indices:
    """The questions whose answers would explain most of the variance between the contenders."""
    utilities, merits = utilities[:, ::2], merits[::2, 1::3]
    weights = weights[::2, None] / weights[::2].sum()
    means, roots = product(utilities, weights), np.sqrt(weights)
    centred = (utilities - means) * roots.T
    covariance = product(centred, centred.T.copy())
    bearings = pool.gaps(product(centred, roots * (merits - merits.mean(axis=1, keepdims=True))))
    terms = ((pool.certain, -1), (pool.better, pool.chance), (pool.worse, 1 - pool.chance))
    variances = sum(a * b * covariance[i, j] for i, a in terms for j, b in terms) + 3 * noise**2
    gains = (
        np.einsum("ij,ij->i", bearings, bearings)
        / variances
        * np.exp(-0.4 * pool.gaps(means)[:, 0] ** 2 / variances)
    )
    return np.asarray((-gains).argsort(kind="stable")[:_FINALISTS])


def _worth(rights: Singles, merits: Singles, weights: Singles) -> Floats:
    """For each question, a row of the people's chances of choosing its second side, the value of its answer.

    That is the expected rise in the merit of the recommendation. One answer seldom changes the leader, and
    several may, so the movement that it gives to the contenders' merits counts too.
    """
    merits = merits * weights[:, None]
    share, now = product(rights, weights[:, None]), merits.sum(axis=0)
    if_right = product(rights, merits)
    rise = if_right.max(axis=1) + (now - if_right).max(axis=1) - now.max()
    movement = np.sqrt((np.square(if_right - share * now) / (share * (1 - share))).mean(axis=1))
    return np.asarray(rise + _LOOK_AHEAD * movement, dtype=float)
