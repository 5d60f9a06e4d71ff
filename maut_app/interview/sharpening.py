"""Close calls: choices between real alternatives that the curves and constants cannot tell apart.

Three points leave a curve uncertain, and a bracket a constant. That uncertainty is held as a normal belief
about corrections: one for each constant, and one for each curve at each of `_KNOTS`. It finds the choice that
does most to secure the recommendation, and each answer moves the curves and constants within their form.
"""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache

import numpy as np

from maut_app.core.arrays import Floats, Levels, Mask
from maut_app.interview.belief import CHOICE_NOISE, INDIFFERENCE_NOISE, Belief, bending, hazard
from maut_app.interview.choices import Choices
from maut_app.interview.findings import Findings, Row
from maut_app.interview.fitting import MOST_MISFIT, CurveFit, bent, coefficient_of, tilted
from maut_app.interview.protocol import Assembly, Protocol
from maut_app.interview.record import Entry
from maut_app.utility.curves import ScaledCurve, exponential
from maut_app.utility.forms import Utility

TOLERATED_REGRET = 0.007
_DEVIATIONS = 2.5
"""A recommendation is secure when nothing leads it by the tolerated regret, this far into the tail."""
_KNOTS = np.linspace(0.0, 1.0, 21)
_LEAST_ERROR = 0.006
_GRID_ERROR = 0.04
"""The direct form is interpolated between its curves, so they say less about the real alternatives."""
_STEP = 1e-4
_MOST_QUICK, _CLOSE = 6, 0.03


class Sharpening:
    """Corrects a finished protocol's curves and constants by the close calls answered so far."""

    def __init__(self, protocol: Protocol, utility: Utility) -> None:
        self._protocol, self._base, self._uncorrected = protocol, protocol.found, utility
        self._nudged = _nudged(
            protocol.assemble, tuple(self._base.curves.items()), tuple(self._base.constants.items())
        )
        entries = [protocol.record.log[index] for index in protocol.found.entries_for("sharpen")]
        entries += self._close_quick_answers()
        self._asked = Choices.of(entries, list(utility.ranges))
        self._answers = [entry.answer for entry in entries]
        self.found, self.utility = self._base, utility
        self._belief = self._prior(may_bend=True)
        if entries:
            self._learn()

    def best_question(self, levels: Levels, shown: Levels, allowed: Mask) -> tuple[int, int] | None:
        """The two alternatives to compare next, or None when the recommendation is secure.

        `shown` is `levels` as a question rounds them, and `allowed` says which pairs may be asked.
        """
        belief, slopes = self._belief, self._slopes(levels)
        leader = int(self.utility(levels).argmax())
        means, leads = self._uncorrected(levels) + slopes @ belief.mean, slopes - slopes[leader]
        spreads = np.sqrt(np.maximum((_product(leads, belief.covariance) * leads).sum(axis=1), 0))
        regrets = means - means[leader] + _DEVIATIONS * spreads
        if regrets.max() <= TOLERATED_REGRET:
            return None

        # For each pair, the variance that its answer is expected to take from the worst threat's lead.
        slopes = self._slopes(shown)
        means, shared = self._uncorrected(shown) + slopes @ belief.mean, _product(slopes, belief.covariance)
        covariance, bearing = _product(shared, slopes.T), shared @ leads[regrets.argmax()]
        own = np.diag(covariance)
        variances = np.maximum(own[:, None] + own - 2 * covariance, 0) + CHOICE_NOISE**2
        t = (means[:, None] - means) / np.sqrt(variances)
        gains = np.triu(allowed * (bearing[:, None] - bearing) ** 2 / variances * hazard(t) * hazard(-t))
        if gains.max() < 0.01 * spreads[regrets.argmax()] ** 2:
            return None
        first, second = divmod(int(gains.argmax()), len(gains))
        return first, second

    def _close_quick_answers(self) -> list[Entry]:
        """The answers of an earlier quick interview that were close calls. The rest add nothing."""
        entries = [self._protocol.record.log[index] for index in self._base.entries_for("quick")]
        gaps = np.abs(Choices.of(entries, list(self._uncorrected.ranges)).gaps(self._uncorrected))
        return [entries[row] for row in gaps.argsort(kind="stable")[:_MOST_QUICK] if gaps[row] < _CLOSE]

    def _learn(self) -> None:
        """Curves keep their shapes if that explains every close call, and bend if it does not."""
        gaps, prior = self._asked.gaps(self._uncorrected), self._belief
        rows = _product(self._asked.chances.T, self._slopes(self._asked.levels))
        self._belief = prior.choosing(rows, gaps, self._answers)
        for may_bend in (False, True):
            start = prior if may_bend else self._prior(may_bend=False)
            belief = self._belief if may_bend else start.choosing(rows, gaps, self._answers)
            _, utility = self._corrected(belief.mean, may_bend)
            # A second pass makes up for what the slopes left out.
            belief = start.choosing(rows, self._asked.gaps(utility) - rows @ belief.mean, self._answers)
            curves, utility = self._corrected(belief.mean, may_bend)
            self.utility = utility
            self.found = replace(
                self._base, curves=curves, constants=dict(utility.constants), utility=utility
            )
            if self._explains(curves, utility):
                return

    def _explains(self, curves: Mapping[Row, CurveFit], utility: Utility) -> bool:
        errors = (
            {"left": gap, "right": -gap, "indifferent": abs(gap) - 3 * INDIFFERENCE_NOISE}[answer]
            for gap, answer in zip(self._asked.gaps(utility), self._answers, strict=True)
        )
        strains = (fit.misfit for row, fit in curves.items() if fit.misfit > self._base.curves[row].misfit)
        return max(errors) <= CHOICE_NOISE and max(strains, default=0) <= MOST_MISFIT

    def _corrected(self, corrections: Floats, may_bend: bool) -> tuple[dict[Row, CurveFit], Utility]:
        base, count = self._base, len(self._base.constants)
        values = np.clip(np.array(list(base.constants.values())) + corrections[:count], 0.0, 1.0)
        values /= values.sum() if base.additive == "holds" else 1
        curves = {}
        for (row, fit), change in zip(
            base.curves.items(), corrections[count:].reshape(-1, len(_KNOTS)), strict=True
        ):
            span, tilt = self._uncorrected.ranges[row[0]], _tilt(fit)
            if may_bend or not tilt.any():
                curves[row] = bent(fit, span, _KNOTS, change)
            else:
                curves[row] = tilted(fit, span, float(change @ tilt / (tilt @ tilt)))
        constants = dict(zip(base.constants, values.tolist(), strict=True))
        return curves, self._protocol.assemble({row: fit.function for row, fit in curves.items()}, constants)

    def _slopes(self, levels: Levels) -> Floats:
        """How each alternative's utility, a row, changes with each correction, a column."""
        count, utilities = len(self._base.constants), self._uncorrected(levels)
        changes = [(nudged(levels) - utilities)[:, None] / _STEP for nudged in self._nudged]
        for number, (name, _) in enumerate(self._base.curves, start=count):
            z = self._uncorrected.ranges[name].scale(levels[name])
            weight = np.clip(changes[number] / np.maximum(_arch(z), 1e-6)[:, None], -2, 2)
            changes[number] = weight * _at_knots(z)
        return np.hstack(changes)

    def _prior(self, may_bend: bool) -> Belief:
        base, count = self._base, len(self._base.constants)
        size = count + len(base.curves) * len(_KNOTS)
        covariance = np.zeros((size, size))
        errors = np.array([base.scaling(name).bracket.width for name in base.constants]) / np.sqrt(12)
        variances = errors**2 + _LEAST_ERROR**2
        covariance[:count, :count] = np.diag(variances)
        if base.additive == "holds":
            covariance[:count, :count] -= np.outer(variances, variances) / variances.sum()
        for number, (row, fit) in enumerate(base.curves.items()):
            block = slice(count + number * len(_KNOTS), count + (number + 1) * len(_KNOTS))
            covariance[block, block] = _curve_covariance(fit, _form_error(base, row[0]), may_bend)
        return Belief(np.zeros(size), covariance)


@lru_cache(maxsize=8)
def _nudged(
    assemble: Assembly, fits: tuple[tuple[Row, CurveFit], ...], values: tuple[tuple[str, float], ...]
) -> list[Utility]:
    """The utility with each constant, and then each curve, raised a little. Close calls leave these alone."""
    curves, constants = {row: fit.function for row, fit in fits}, dict(values)

    def raised(curve: ScaledCurve) -> ScaledCurve:
        return lambda z: curve(z) + _STEP * _arch(z)

    return [
        *(assemble(curves, constants | {name: k + _STEP}) for name, k in constants.items()),
        *(assemble(curves | {row: raised(curve)}, constants) for row, curve in curves.items()),
    ]


def _product(first: Floats, second: Floats) -> Floats:
    """`@` would wake BLAS's threads at this size, which takes longer than the product on a busy machine."""
    return np.asarray(np.einsum("ij,jk->ik", first, second))


def _arch(z: Floats) -> Floats:
    return z * (1 - z)


def _at_knots(z: Floats) -> Floats:
    """The weights that interpolate between the knots."""
    return np.asarray(np.maximum(1 - np.abs(z[:, None] - _KNOTS) / _KNOTS[1], 0))


def _tilt(fit: CurveFit) -> Floats:
    """How an exponential changes with its coefficient; zeros for a curve through points."""
    if (coefficient := coefficient_of(fit.curve)) is None:
        return np.zeros_like(_KNOTS)
    return (exponential(_KNOTS, coefficient + _STEP) - exponential(_KNOTS, coefficient)) / _STEP


def _form_error(found: Findings, name: str) -> float:
    """How far a curve may be from the person's attitude among the real alternatives, however well it fits."""
    if name not in found.dependent:
        return abs(found.independence[name].shifts[0]) / 2
    return _GRID_ERROR if len(found.dependent) > 1 else 0.0


@lru_cache(maxsize=64)
def _curve_covariance(fit: CurveFit, form_error: float, may_bend: bool) -> Floats:
    tilt = _tilt(fit)
    covariance: Floats = np.outer(tilt, tilt)
    if may_bend or not tilt.any():
        covariance = covariance + bending(_KNOTS, fit.function(_KNOTS))
    levels, variances = [0.0, 1.0], [1e-12, 1e-12]
    for point in fit.points:
        low, middle, high = fit.function(np.array([point.levels[0], point.level, point.levels[1]]))
        width = high - low + point.utilities[1] - point.utilities[0]
        levels.append(point.level)
        variances.append(width**2 / 12 + (point.utility - middle) ** 2 + form_error**2 + _LEAST_ERROR**2)
    belief = Belief(np.zeros_like(_KNOTS), covariance)
    return belief.observing(
        _at_knots(np.array(levels)), np.zeros(len(levels)), np.array(variances)
    ).covariance
