"""Sums of a preference function over every pair, in O(n log n) time and linear memory.

Each function takes distinct levels in rising order and how many candidates have each. It gives, for each
level, the sum of P(level − other) over all candidates.
"""

import numpy as np

from maut_app.core.arrays import Floats, Indices
from maut_app.core.progress import checkpoint

THRESHOLD_TIE = 1e-12
"""Relative. In doubles 0.3 − 0.1 < 0.2 < 0.8 − 0.6, and both gaps must count as exactly 0.2."""
_GAUSSIAN_REACH = 9
"""In units of s. Beyond it a preference differs from 1 by less than 3e-18."""
_GAUSSIAN_TERMS = 20
"""Leaves less than 3e-16 of a pair's preference."""


def step(levels: Floats, counts: Floats, threshold: float) -> Floats:
    """P is 1 beyond the threshold."""
    slack = THRESHOLD_TIE * np.abs(levels)
    return _prefix(counts)[np.searchsorted(levels + slack + threshold, levels - slack)]


def ramp(levels: Floats, counts: Floats, q: float, p: float) -> Floats:
    """P rises from 0 at q to 1 at p. Those on the ramp are summed at once from prefix sums."""
    cell, edges, centres = _cells(levels, 2 * (p - q))
    number, moment = _prefix(counts), _prefix(counts * (levels - centres[cell]))
    beaten = np.minimum(np.searchsorted(levels, levels - p, side="right"), np.arange(len(levels)))
    reached = np.maximum(beaten, np.searchsorted(levels, levels - q))
    # The ramp is half as wide as a cell, so it lies in two at most.
    middle = np.minimum(edges[cell[beaten] + 1], reached)
    sums = number[beaten]
    for first, stop in ((beaten, middle), (middle, reached)):
        many = number[stop] - number[first]
        rise = many * (levels - centres[cell[first]] - q) - (moment[stop] - moment[first])
        sums += np.minimum(np.maximum(rise, 0), many * (p - q)) / (p - q)
    return sums


def gaussian(levels: Floats, counts: Floats, s: float) -> Floats:
    """P = 1 − exp(−d²/2s²), by a one-sided fast Gauss transform that is exact to rounding error.

    With u and v measured from a cell's centre in units of s,
    exp(−(u − v)²/2) = exp(−u²/2) Σₖ uᵏ · exp(−v²/2) vᵏ/k!, so a whole cell acts through a few sums over v.
    """
    cell, edges, centres = _cells(levels, s)
    v = (levels - centres[cell]) / s
    moments, term = np.empty((_GAUSSIAN_TERMS, len(levels) + 1)), counts * np.exp(-v * v / 2)
    for k in range(_GAUSSIAN_TERMS):
        moments[k] = _prefix(term)
        term *= v / (k + 1)
    whole_cells = np.diff(moments[:, edges])
    sums = _prefix(counts)[:-1]
    for back in range(min(_GAUSSIAN_REACH + 1, len(centres))):
        checkpoint()
        rows = slice(edges[back], None)
        source = cell[rows] - back
        u = np.minimum(levels[rows] - centres[source], 40 * s) / s
        series = np.zeros(len(u))
        for k in reversed(range(_GAUSSIAN_TERMS)):
            series *= u
            # Of its own cell, a level beats only the part below it.
            series += whole_cells[k][source] if back else moments[k, :-1] - moments[k][edges[source]]
        sums[rows] -= np.exp(-u * u / 2) * series
    return np.maximum(sums, 0)


def _prefix(values: Floats) -> Floats:
    return np.concatenate(([0.0], values.cumsum()))


def _cells(levels: Floats, width: float) -> tuple[Indices, Indices, Floats]:
    """Each level's cell, where each cell starts (and the last ends), and the cells' centres.

    Measured from its cell's centre a level is small, so prefix sums keep their digits whatever the range.
    """
    strides = np.minimum(levels[1:] - levels[:-1], 2 * width) / width
    slots = np.floor(_prefix(strides))
    opens = np.concatenate(([True], slots[1:] > slots[:-1], [True]))
    edges = np.flatnonzero(opens)
    lowest, highest = levels[edges[:-1]], levels[edges[1:] - 1]
    return opens[:-1].cumsum() - 1, edges, lowest + (highest - lowest) / 2
