"""A normal belief about some corrections, updated by choices whose utility gaps are linear in them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr

from maut_app.core.arrays import Floats
from maut_app.interview.record import Answer

CHOICE_NOISE = 0.001
INDIFFERENCE_NOISE = 0.005
"""The errors, in utility, with which a person prefers a side and says that neither is better."""
_SWEEPS = 3
_UNINFORMATIVE = 1e6
_BEND, _BEND_LENGTH = 0.08, 0.3
"""How far a curve may stray from its fit where nothing was asked, and over what part of its length."""


def hazard(t: float | Floats) -> Floats:
    """φ(t) / Φ(t): the mean of a standard normal that is known to exceed −t."""
    return np.asarray(np.exp(-np.square(t) / 2 - log_ndtr(t)) / math.sqrt(2 * math.pi))


def bending(knots: Floats, heights: Floats) -> Floats:
    """The covariance of a curve's corrections at `knots`, before any answer.

    A Matérn kernel along the curve's length, so that steep stretches have more room than flat ones.
    """
    along = (knots + heights) / 2
    distance = np.sqrt(3) * np.abs(along[:, None] - along) / _BEND_LENGTH
    return np.asarray(_BEND**2 * (1 + distance) * np.exp(-distance))


@dataclass(frozen=True, eq=False)
class Belief:
    mean: Floats
    covariance: Floats

    def observing(self, rows: Floats, values: Floats, variances: Floats) -> "Belief":
        """Given that `rows` @ corrections was measured as `values`, with errors of these variances."""
        shared = rows @ self.covariance
        gain = np.linalg.solve(shared @ rows.T + np.diag(variances), shared).T
        return Belief(self.mean + gain @ (values - rows @ self.mean), self.covariance - gain @ shared)

    def choosing(self, rows: Floats, gaps: Floats, answers: Sequence[Answer]) -> "Belief":
        """Given each choice, whose right side leads by `gaps` + `rows` @ corrections.

        Expectation propagation: each choice is replaced by the measurement that has the same effect
        on the mean and variance of its gap, given all the others.
        """
        signs = np.array([-1.0 if answer == "left" else 1.0 for answer in answers])
        rows, gaps = signs[:, None] * rows, signs * gaps
        prior = Belief(gaps + rows @ self.mean, rows @ self.covariance @ rows.T)
        tied = np.array([answer == "indifferent" for answer in answers], dtype=bool)
        values, variances = np.zeros(len(gaps)), np.where(tied, INDIFFERENCE_NOISE**2, _UNINFORMATIVE)
        identity = np.eye(len(gaps))
        for row in np.flatnonzero(~tied).tolist() * _SWEEPS:
            variances[row] = _UNINFORMATIVE
            rest = prior.observing(identity, values, variances)
            mean, spread = rest.mean[row], math.sqrt(max(rest.covariance[row, row], 0) + CHOICE_NOISE**2)
            # Beyond six deviations a choice says nothing, or is a slip that must not wreck the rest.
            t = min(max(mean / spread, -6.0), 6.0)
            pull = float(hazard(t))
            values[row] = mean + spread / (pull + t)
            variances[row] = spread**2 * (1 / (pull * (pull + t)) - 1) + CHOICE_NOISE**2
        return self.observing(rows, values - gaps, variances)
