"""The last questions, which depend on the real alternatives: sharpening close calls, and checking the result."""

from dataclasses import replace

import numpy as np

from maut_app.core.space import DecisionSpace
from maut_app.interview.findings import Findings, Protocol
from maut_app.interview.series import FINE, Question, Topic
from maut_app.utility.forms import Utility
from maut_app.utility.lotteries import sure

CHECKS = 3
_TOLERATED_REGRET = 0.004
_MOST_ALTERNATIVES = 120
_CLEAR_GAP = 0.12
"""A check sets two alternatives this far apart in utility, if it can: clear, but not trivial."""


def _sample(space: DecisionSpace) -> dict[str, np.ndarray]:
    rows = np.unique(np.linspace(0, len(space.front) - 1, _MOST_ALTERNATIVES).round().astype(int))
    return {name: column[rows] for name, column in space.front.levels.items()}


def sharpening_question(
    protocol: Protocol, found: Findings, utility: Utility, space: DecisionSpace
) -> Question | None:
    """A finer question on the bracket that most endangers the recommendation, or None when none does."""
    levels = _sample(space)
    utilities = utility(levels)
    leader = int(utilities.argmax())
    questions, swings = [], []
    for key, reading in found.readings.items():
        bracket, series = reading.bracket, reading.series
        setting = bracket.split(FINE)
        if bracket.within(FINE) or series.pose(setting) in (
            series.pose(bracket.low),
            series.pose(bracket.high),
        ):
            continue
        halves = (replace(reading, bracket=bracket.narrowed(setting, side)) for side in ("left", "right"))
        upper, lower = (protocol.findings({key: half}).utility for half in halves)
        if upper and lower:
            # The halves' middles are as far apart as the bracket's middle is from its ends.
            change = upper(levels) - lower(levels)
            swings.append(np.abs(change - change[leader]))
            questions.append(
                replace(series.question(setting), topic=replace(series.topic, purpose="sharpen"))
            )
    if not swings:
        return None
    regrets = utilities - utilities[leader] + np.sum(swings, axis=0)
    threat = int(regrets.argmax())
    if regrets[threat] <= _TOLERATED_REGRET:
        return None
    return questions[int(np.argmax([swing[threat] for swing in swings]))]


def check_topic(number: int) -> Topic:
    return Topic(f"consistency/{number}", "consistency", None, number, CHECKS)


def consistency_question(
    protocol: Protocol, utility: Utility, space: DecisionSpace, number: int
) -> Question | None:
    """A choice between two real alternatives that has not been asked yet, or None when there is none."""
    script, log = protocol.script, protocol.record.log
    many = len(space.candidates) > _MOST_ALTERNATIVES
    levels = _sample(space) if many else space.candidates.take(np.flatnonzero(space.dominators < 0)).levels
    utilities = utility(levels)
    sides = [
        sure({name: script.rounded(name, levels[name][row]) for name in script.names})
        for row in range(len(utilities))
    ]
    asked = [(entry.left, entry.right) for entry in log if entry.topic.startswith("consistency/")]
    seen = np.array([sum(side in pair for pair in asked) for side in sides])
    gaps = utilities[:, None] - utilities
    # Fresh alternatives come first, and the better side is near the best, where the decision is made.
    penalty = np.abs(gaps - _CLEAR_GAP) + 0.3 * (utilities.max() - utilities)[:, None]
    penalty += 0.03 * (seen[:, None] + seen)
    for flat in np.argsort(penalty, axis=None, kind="stable").tolist():
        better, worse = divmod(flat, len(sides))
        pair = (sides[better], sides[worse]) if number % 2 == 0 else (sides[worse], sides[better])
        if gaps[better, worse] >= 0 and pair[0] != pair[1] and pair not in asked and pair[::-1] not in asked:
            return Question(*pair, check_topic(number))
    return None
