"""Searches of a function of one positive variable, many brackets in one array call."""

from collections.abc import Callable
from typing import cast

import numpy as np

from maut_app.core.arrays import Floats, Indices

Function = Callable[[Floats], Floats]

_SAMPLES = np.linspace(0.0, 1.0, 65)
_PEAK_WIDTH = 6e-4
"""Relative. From a bracket this narrow, a parabola finds a smooth top to about 1e-7."""
_EDGE_WIDTH = 2e-4
"""Relative. From a bracket this narrow, a chord finds a smooth crossing to about 1e-7."""
_LAST_DIGIT = 5e-16
_ROOT_WIDTH = 1e-13
_MOST_CHORDS = 200


def peak_rows(values: Floats) -> Indices:
    """The local maxima of a sampled function, ends included. A plateau counts once."""
    padded = np.concatenate(([-np.inf], values, [-np.inf]))
    return np.flatnonzero((values > padded[:-2]) & (values >= padded[2:]))


def _sample(function: Function, low: Floats, high: Floats) -> tuple[Floats, Floats]:
    x = low[:, None] + (high - low)[:, None] * _SAMPLES
    x[:, -1] = high
    return x, function(x.ravel()).reshape(x.shape)


def refine_peaks(function: Function, grid: Floats, rows: Indices) -> Floats:
    """Where `function` is highest between the neighbours of each of `rows`. An end stays exactly an end."""
    low, high = grid[np.maximum(rows - 1, 0)], grid[np.minimum(rows + 1, len(grid) - 1)]
    each, last = np.arange(len(rows)), len(_SAMPLES) - 1
    while True:
        x, y = _sample(function, low, high)
        top = y.argmax(axis=1)
        left, right = np.maximum(top - 1, 0), np.minimum(top + 1, last)
        low, high = x[each, left], x[each, right]
        if (high - low <= _PEAK_WIDTH * high).all():
            break
    with np.errstate(invalid="ignore", divide="ignore"):
        rise, fall = y[each, top] - y[each, left], y[each, top] - y[each, right]
        offset = (high - low) / 4 * (rise - fall) / (rise + fall)
    return np.asarray(x[each, top] + np.where((top > 0) & (top < last) & np.isfinite(offset), offset, 0.0))


def _narrow(function: Function, inside: Floats, outside: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """A much shorter bracket of each first crossing, and the function at its two ends."""
    x, y = _sample(function, inside, outside)
    stops = ~(y >= 0)
    stops[:, 0], stops[:, -1] = False, True
    each, first = np.arange(len(inside)), stops.argmax(axis=1)
    return x[each, first - 1], x[each, first], y[each, first - 1], y[each, first]


def refine_edges(function: Function, inside: Floats, outside: Floats) -> Floats:
    """Going from each of `inside` to its `outside`, where `function` first turns negative."""
    while True:
        inside, outside, above, below = _narrow(function, inside, outside)
        if (np.abs(outside - inside) <= _EDGE_WIDTH * inside).all():
            break
    with np.errstate(invalid="ignore", divide="ignore"):
        share = np.where(below >= 0, 1.0, above / (above - below))
    return np.asarray(inside + (outside - inside) * np.fmin(np.fmax(share, 0.0), 1.0))


def exact_edges(function: Function, inside: Floats, outside: Floats) -> Floats:
    """Like `refine_edges`, but to the last digit, and never a place where `function` is negative."""
    while (np.abs(outside - inside) > _LAST_DIGIT * inside).any():
        inside, outside, _, _ = _narrow(function, inside, outside)
    return inside


def find_root(function: Function, ends: Floats, values: Floats) -> float:
    """The root between two `ends` whose `values` differ in sign, by the Anderson–Björck chord method."""
    (kept, latest), (at_kept, at_latest) = ends.tolist(), values.tolist()
    for _ in range(_MOST_CHORDS):
        step = at_latest * (latest - kept) / (at_kept - at_latest)
        if abs(step) <= _ROOT_WIDTH * latest:
            break
        value = float(function(cast(Floats, np.float64(latest + step))))  # A scalar is the faster.
        if (value > 0) != (at_latest > 0):
            kept, at_kept = latest, at_latest
        else:
            at_kept *= shrink if (shrink := 1 - value / at_latest) > 0 else 0.5
        latest, at_latest = latest + step, value
    return float(latest + step)
