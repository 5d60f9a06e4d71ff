"""The 14 ageing checks of Daltro (2017). They name an onset on any record, so they only describe."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from maut_app.core.arrays import Floats, Mask
from maut_app.core.errors import StudyError
from maut_app.core.language import tr
from maut_app.core.numbers import fixed
from maut_app.core.progress import checkpoint
from maut_app.evidence.trend.history import History

Smoothing = Literal["none", "simple", "exponential"]

_RULES = ((9, 9, 0), (10, 11, 0), (12, 14, 0), (16, 20, 0), (2, 3, 2), (4, 5, 1), (1, 1, 3))
"""So many points, of so many in a row, beyond so many deviations on one side."""
_FEWEST_POINTS = 3
_MOST_BINS = 10_000
_EQUAL = 1e-9


@dataclass(frozen=True, kw_only=True)
class AgeingOptions:
    filter_share: float = 0.05
    """A gap shorter than this share of the mean joins the next."""
    group: int = 1
    """Gaps to a point."""
    control_chart: bool = True
    smoothing: Smoothing = "none"
    window: int = 3
    weight: float = 0.3
    """Of the newest point, in exponential smoothing."""

    def __post_init__(self) -> None:
        for is_sound, message in (
            (
                0 <= self.filter_share < 1,
                tr("The share for short gaps must be at least 0 and under 1 (100%)."),
            ),
            (self.group >= 1, tr("A point needs at least 1 gap.")),
            (self.window >= 1, tr("Smoothing needs at least 1 point.")),
            (0 < self.weight < 1, tr("The weight of the newest point must lie between 0 and 1 (100%).")),
        ):
            if not is_sound:
                raise StudyError(message)


@dataclass(frozen=True, eq=False)
class Curves:
    """Each begins with a row for time 0."""

    times: Floats
    rates: Floats
    hazard: Floats
    """Cumulative. exp(−hazard) is not the machine's reliability."""


@dataclass(frozen=True, eq=False)
class ControlChart:
    times: Floats
    rates: Floats
    kept: Mask
    centre: float
    deviation: float


@dataclass(frozen=True, eq=False)
class Ageing:
    curves: Curves
    onsets: dict[str, int | None]
    """The row of `curves` from which each check holds to the end."""
    chart: ControlChart | None = None
    start: float = 0.0
    merged: tuple[float, ...] = ()
    """The times of the failures that made no point of their own, because their gaps were short."""

    def time_of(self, check: str) -> float | None:
        row = self.onsets[check]
        return None if row is None else self.start + float(self.curves.times[row])

    @property
    def mean_onset(self) -> float:
        """There always is one, since residual life falls to 0 at the end of any record."""
        return float(np.mean([time for check in self.onsets if (time := self.time_of(check)) is not None]))


def check_ageing(history: History, options: AgeingOptions) -> Ageing | None:
    """None if too few points remain."""
    history = history.without_ties()
    if len(history.times) < _FEWEST_POINTS:
        return None
    long_enough = _after_long_gaps(history.gaps, options.filter_share)
    times = history.times[long_enough][options.group - 1 :: options.group] - history.start
    if len(times) < _FEWEST_POINTS:
        return None
    chart = _control_chart(times, options.group / np.diff(times, prepend=0.0), options.control_chart)
    times, rates = times[chart.kept], chart.rates[chart.kept]
    if len(times) - (options.smoothing != "none") * (options.window - 1) < _FEWEST_POINTS:
        return None
    rates = smoothed(rates, options)
    times, rates = np.append(0.0, times[-len(rates) :]), np.append(rates[0], rates)
    curves = Curves(times, rates, np.append(0.0, np.cumsum((rates[1:] + rates[:-1]) * np.diff(times) / 2)))
    return Ageing(curves, onsets(curves), chart, history.start, tuple(history.times[~long_enough].tolist()))


def check_lot(lives: Floats, width: float) -> Ageing | None:
    """For parts that are not repaired and have all failed, counted in bins of `width`."""
    if not width > 0 or lives.max() / width > _MOST_BINS:
        raise StudyError(
            tr(
                "Give wider bins: above 0, and at most {most} to the longest life.",
                most=fixed(_MOST_BINS),
            )
        )
    failures = np.bincount(np.maximum(np.ceil(lives / width - _EQUAL).astype(np.intp), 1))
    if len(failures) <= _FEWEST_POINTS:
        return None
    survivors = len(lives) - np.cumsum(failures)
    rates = failures[1:] / (survivors[:-1] * width)
    with np.errstate(divide="ignore"):
        hazard = -np.log(survivors / len(lives))
    curves = Curves(np.arange(len(failures)) * float(width), np.append(rates[0], rates), hazard)
    return Ageing(curves, onsets(curves))


def _after_long_gaps(gaps: Floats, share: float) -> Mask:
    limit, waited, ends = share * float(gaps.mean()), 0.0, np.zeros(len(gaps), np.bool_)
    for position, gap in enumerate(gaps.tolist()):
        if (waited := waited + gap) >= limit:
            ends[position], waited = True, 0.0
    return ends


def _control_chart(times: Floats, rates: Floats, removing: bool) -> ControlChart:
    centre, deviation, kept = float(rates.mean()), float(rates.std()), np.ones(len(rates), np.bool_)
    for hits, width, distance in _RULES if removing and deviation > 1e-12 * centre else ():
        alive = np.flatnonzero(kept)
        for side in (1, -1) if len(alive) >= width else ():
            windows = sliding_window_view(side * (rates[alive] - centre) > distance * deviation, width)
            firsts = np.flatnonzero(windows.sum(axis=1) >= hits)
            kept[alive[firsts + width - 1 - windows[firsts, ::-1].argmax(axis=1)]] = False
    return ControlChart(times, rates, kept, centre, deviation)


def smoothed(rates: Floats, options: AgeingOptions) -> Floats:
    """Both kinds begin with the mean of the first `window` rates."""
    if options.smoothing == "none":
        return rates
    means: Floats = sliding_window_view(rates, options.window).mean(axis=1)
    if options.smoothing == "exponential":
        for position, rate in enumerate(rates[options.window :].tolist(), 1):
            means[position] = options.weight * rate + (1 - options.weight) * means[position - 1]
    return means


def _residual_lives(spans: Floats, rises: Floats) -> Floats:
    """Backwards, since survival itself underflows on a long record."""
    lives = np.zeros(len(spans) + 1)
    for row in reversed(range(len(spans))):
        survival = math.exp(-rises[row])
        lives[row] = spans[row] * (1 + survival) / 2 + survival * lives[row + 1]
    return lives


def _at_most(left: Floats | float, right: Floats | float) -> Mask:
    return np.asarray((left <= right) | np.isclose(left, right, _EQUAL, 0.0))


def _below(left: Floats, right: Floats) -> Mask:
    return ~_at_most(right, left)


def _onset(holds: Callable[[int], object], first: int, last: int) -> int | None:
    for row in range(last, first - 1, -1):
        checkpoint()
        if not holds(row):
            return None if row == last else row + 1
    return first


def onsets(curves: Curves) -> dict[str, int | None]:
    t, rates, hazard = curves.times, curves.rates, curves.hazard
    n, spans, rises = len(t) - 1, np.diff(t), np.diff(hazard)
    lives, slopes, averages = _residual_lives(spans, rises), rises / spans, hazard[1:] / t[1:]

    def run(holds: Mask, first: int = 0) -> int | None:
        return _onset(lambda i: holds[i - first], first, first + len(holds) - 1)

    def survival_falls(i: int) -> object:
        return _below(hazard[i + 1 : n] - hazard[i], hazard[i + 2 :] - hazard[i + 1]).all()

    def new_is_better(i: int) -> object:
        return _at_most(hazard[i] + hazard[1 : n - i + 1], hazard[i + 1 :]).all()

    shorter_than_new, shortening = run(_at_most(lives[:n], lives[0])), run(_at_most(lives[1:], lives[:n]))
    return {
        "IFR1": _onset(survival_falls, 0, n - 2),
        "IFR2": run(_at_most(slopes[:-1], slopes[1:])),
        "IFR3": run(_at_most(rates[:-1], rates[1:])),
        "IFR4": run(_below(rises[:-1], rises[1:])),
        "IFRA1": run(_below(averages[:-1], averages[1:]), 1),
        "IFRA2": run(_at_most(averages[:-1], averages[1:]), 1),
        "NBU": _onset(new_is_better, 0, n - 1),
        "NBUE1": shorter_than_new,
        "NBUE2": shorter_than_new,
        "NBUFR": run(_at_most(rates[0], rates)),
        "DMRL1": shortening,
        "DMRL2": shortening,
        "HNBUE": run(_at_most(t[:n] / lives[0] + np.log(lives[:n] / lives[0]), hazard[:n])),
        "NBAFR": run(np.append(True, _at_most(rates[0] * t[1:], hazard[1:]))),
    }
