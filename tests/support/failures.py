"""Simulated failure records, and the published ones that lie beside the checkout."""

import math
from pathlib import Path

import numpy as np
import pytest

from maut_app.evidence.trend.history import History

SHARED = Path(__file__).resolve().parents[3] / "shared"


def shared(*parts):
    if not (path := SHARED.joinpath(*parts)).exists():
        pytest.skip(f"../shared/{'/'.join(parts)} is not beside this checkout")
    return path


def renewals(random, count, shape=1.0):
    """No trend. Gaps of a shape below 1 come in bunches."""
    return History(np.cumsum(random.weibull(shape, count)))


def renewals_until(random, end, shape, running_for=0):
    """No trend, at a rate of 1 in the long run."""
    gaps = random.weibull(shape, int(4 * (end + running_for)) + 60) / math.gamma(1 + 1 / shape)
    times = np.cumsum(gaps) - running_for
    return History(times[(times > 0) & (times < end)], 0.0, end, starts_midway=running_for > 0)


def with_rate(random, count, *, gaps=1.0, shape=1.0, factor=1.0, at=0.5, until_time=False):
    """A record, and its true rate at the end. `gaps` is the Weibull shape of the gaps.

    The rate follows a power law of `shape`, or is multiplied by `factor` after the share `at` of the count.
    """
    steady = renewals_until(random, count, gaps).times if until_time else renewals(random, count, gaps).times
    steady = np.append(steady, count) if until_time else steady / math.gamma(1 + 1 / gaps)
    change = at * count if until_time else steady[int(at * count) - 1]
    times = np.where(steady > change, change + (steady - change) / factor, steady) ** (1 / shape)
    history = History(times[:-1], 0.0, times[-1]) if until_time else History(times)
    return history, factor * shape * times[-1] ** (shape - 1)


def power_law_until_failure(random, count, shape):
    """Of scale 1."""
    return History(np.cumsum(random.exponential(size=count)) ** (1 / shape))


def power_law_until_time(random, end, shape, start=0.0):
    count = random.poisson(end**shape - start**shape)
    return History(np.sort(random.uniform(start**shape, end**shape, count)) ** (1 / shape), start, end)


def stepped(random, before, after, factor):
    """The rate is 1, and then `factor`."""
    return History(np.cumsum(np.append(random.exponential(1, before), random.exponential(1 / factor, after))))
