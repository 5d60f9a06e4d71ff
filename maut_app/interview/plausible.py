"""The utility functions that a full interview's answers leave open.

A plausible utility is the fitted one with small corrections: one to each constant, and one to each curve at
each of `_KNOTS`. To first order a utility is linear in them, and so each answer is a linear inequality.
Corrections are drawn from a normal belief fitted to those inequalities, and kept if they meet them all.
"""

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np

from maut_app.core.arrays import Floats, Levels
from maut_app.core.progress import checkpoint
from maut_app.interview.assessment import Assessment
from maut_app.interview.belief import Belief, bending
from maut_app.interview.choices import Choices
from maut_app.interview.protocol import Protocol
from maut_app.utility.curves import ScaledCurve
from maut_app.utility.forms import Utility

SLACK = 0.003
"""The utility by which a choice may be wrong."""
INDIFFERENCE = 0.01
"""The gap in utility that may still pass for no preference."""
_KNOTS = np.linspace(0.0, 1.0, 11)
_CONSTANT_ERROR = 0.1
_STEP = 1e-4
_FAR = 0.15
"""An inequality with this much room cannot bind."""
_MOST_ROUNDS = 12
_FEWEST_KEPT = 200


class Plausible:
    def __init__(self, assessment: Assessment, utility: Utility) -> None:
        self._record, self._found, self._utility = assessment.record, assessment.found, utility
        self._assemble = Protocol(assessment.record).assemble
        self._curves = {row: fit.function for row, fit in self._found.curves.items()}

    def with_constants(self, constants: Mapping[str, float]) -> Utility:
        return self._assemble(self._curves, constants)

    def sample(self, count: int, seed: int) -> Callable[[Levels], Floats]:
        """Maps the levels of m alternatives to a (count, m) array of utilities."""
        nudged = self._nudged()

        def slopes(levels: Levels) -> Floats:
            fitted = self._utility(levels)
            return np.array([(each(levels) - fitted) / _STEP for each in nudged])

        rows, room = self._inequalities(slopes)
        belief = self._prior().choosing(rows, room, ["right"] * len(room))
        corrections = _meeting(belief, rows, room, count, np.random.default_rng(seed))
        return lambda levels: self._utility(levels) + corrections @ slopes(levels)

    def _nudged(self) -> list[Utility]:
        constants, curves = self._found.constants, self._curves

        def raised(curve: ScaledCurve, hat: Floats, z: Floats) -> Floats:
            return curve(z) + _STEP * np.interp(z, _KNOTS, hat)

        return [
            *(self.with_constants(constants | {name: k + _STEP}) for name, k in constants.items()),
            *(
                self._assemble(curves | {row: partial(raised, curve, hat)}, constants)
                for row, curve in curves.items()
                for hat in np.eye(len(_KNOTS))[1:-1]
            ),
        ]

    def _inequalities(self, slopes: Callable[[Levels], Floats]) -> tuple[Floats, Floats]:
        """Corrections agree with the answers where room + rows @ corrections ≥ 0."""
        entries = [self._record.log[index] for index in self._found.used]
        choices = Choices.of(entries, list(self._utility.ranges))
        gaps, changes = choices.gaps(self._utility), choices.chances.T @ slopes(choices.levels).T
        tightest: dict[tuple[str, int], tuple[float, Floats]] = {}
        for entry, gap, change in zip(entries, gaps, changes, strict=True):
            for sign in {"left": (-1,), "right": (1,), "indifferent": (-1, 1)}[entry.answer]:
                # An answer that the fit contradicts is loosened until the fit has as much to spare.
                room = abs(sign * gap + INDIFFERENCE * (entry.answer == "indifferent")) + SLACK
                if room < tightest.get((entry.topic, sign), (_FAR,))[0]:
                    tightest[entry.topic, sign] = room, sign * change
        pairs = [*tightest.values(), *self._rising(changes.shape[1])]
        return np.array([row for _, row in pairs]), np.array([room for room, _ in pairs])

    def _rising(self, size: int) -> list[tuple[float, Floats]]:
        """No curve may fall."""
        steps = np.diff(np.eye(len(_KNOTS)), axis=0)[:, 1:-1]
        pairs: list[tuple[float, Floats]] = []
        for curve, block in zip(self._curves.values(), self._blocks(), strict=True):
            for rise, step in zip(np.diff(curve(_KNOTS)), steps, strict=True):
                row = np.zeros(size)
                row[block] = step
                pairs += [(rise + SLACK, row)] if rise < _FAR else []
        return pairs

    def _blocks(self) -> list[slice]:
        first, inner = len(self._found.constants), len(_KNOTS) - 2
        return [slice(first + n * inner, first + (n + 1) * inner) for n in range(len(self._curves))]

    def _prior(self) -> Belief:
        count, blocks = len(self._found.constants), self._blocks()
        covariance = np.zeros((blocks[-1].stop,) * 2)
        keeps_sum = self._utility.form == "additive"
        covariance[:count, :count] = _CONSTANT_ERROR**2 * (np.eye(count) - keeps_sum / count)
        for curve, block in zip(self._curves.values(), blocks, strict=True):
            free = Belief(np.zeros_like(_KNOTS), bending(_KNOTS, curve(_KNOTS)))
            pinned = free.observing(np.eye(len(_KNOTS))[[0, -1]], np.zeros(2), np.zeros(2))
            covariance[block, block] = pinned.covariance[1:-1, 1:-1]
        return Belief(np.zeros(len(covariance)), covariance)


def _meeting(belief: Belief, rows: Floats, room: Floats, count: int, random: np.random.Generator) -> Floats:
    """`count` draws that meet the inequalities. Where few do, those and the nearest misses are repeated."""
    variances, directions = np.linalg.eigh(belief.covariance)
    root = (directions * np.sqrt(np.maximum(variances, 0))) @ directions.T
    kept, misses = np.empty((0, len(root))), np.empty(0)
    for _ in range(_MOST_ROUNDS):
        checkpoint()
        draws = belief.mean + random.standard_normal((max(count, 2000), len(root))) @ root
        kept = np.vstack((kept, draws))
        misses = np.append(misses, np.maximum(-(room + draws @ rows.T).min(axis=1), 0))
        best = np.argsort(misses, kind="stable")[: max(np.count_nonzero(misses == 0), _FEWEST_KEPT)]
        kept, misses = kept[best], misses[best]
        if np.count_nonzero(misses == 0) >= count:
            break
    return kept[np.arange(count) % len(kept)]
