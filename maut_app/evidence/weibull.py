"""The Weibull's own estimators: its likelihood reduces to one equation in the shape."""

import math

import numpy as np

from maut_app.core.arrays import Floats
from maut_app.core.distributions import Distribution
from maut_app.evidence.families import SHAPE, WEIBULL
from maut_app.evidence.lives import Lives


def weibull_peak(lives: Lives) -> tuple[Floats, float, Floats]:
    """The point of greatest likelihood, its height and its information. The shape stops at its limits.

    With S(β) = Σ (tᵝ − entryᵝ), the best scale is (S/r)^(1/β), and the shape solves
    1/β + mean ln t(failed) = S′/S. S/β is log-convex, so there is one root at most.
    """
    longest = float(lives.ages.max())
    # Relative to the longest age, no power overflows.
    logs, weights = np.log(lives.ages / longest), lives.counts
    centre = float(np.einsum("i,i,i", logs, weights, lives.failed)) / lives.failures
    if (late := lives.entries > 0).any():
        logs = np.append(logs, np.log(lives.entries[late] / longest))
        weights = np.append(weights, -weights[late])
    low, high = WEIBULL.limits[:, SHAPE].tolist()
    log_shape, terms = min(max(-math.log(max(-centre, 1e-3)), low), 1.0), np.empty_like(logs)
    for _ in range(100):
        shape = math.exp(log_shape)
        np.exp(np.multiply(logs, shape, out=terms), out=terms)
        total = max(float(np.multiply(terms, weights, out=terms).sum()), 1e-300)
        first = float(np.multiply(terms, logs, out=terms).sum()) / total
        second = float(np.einsum("i,i", terms, logs)) / total
        excess = 1 + shape * (centre - first)
        step = excess / max(shape * (first - centre) + shape**2 * (second - first * first), 1e-9)
        if abs(step) < 1e-12 or high - low < 1e-12:
            break
        low, high = (log_shape, high) if excess > 0 else (low, log_shape)
        log_shape = log_shape + step if low < log_shape + step < high else (low + high) / 2
    failures, scale = lives.failures, math.log(total / lives.failures) / shape
    height = failures * (log_shape + shape * (centre - scale) - centre - math.log(longest) - 1)
    across = -(shape**2) * (first - scale)
    along = 1 + shape**2 * (second - 2 * first * scale + scale**2)
    information = failures * np.array([[shape**2, across], [across, along]])
    return np.array([math.log(longest) + scale, log_shape]), height, information


def weibull_height(share: Floats) -> Floats:
    """The height on Weibull paper, where a Weibull is a straight line in ln age."""
    return np.log(-np.log1p(-share))


def rank_regression(lives: Lives) -> Distribution | None:
    """The line through the probability plot, by least squares of age on rank. It cannot take late entry."""
    if lives.late_entries or len(lives.tallies[0][0]) < 2:
        return None
    ages, shares = lives.median_ranks()
    slope, intercept = np.polyfit(weibull_height(shares), np.log(ages), 1).tolist()
    return WEIBULL.member(math.exp(intercept), 1 / slope) if slope > 0 and intercept < 700 else None
