"""Simulated failure records, and the published ones that lie beside the checkout."""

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


def power_law_until_failure(random, count, shape):
    """Of scale 1."""
    return History(np.cumsum(random.exponential(size=count)) ** (1 / shape))


def power_law_until_time(random, end, shape, start=0.0):
    count = random.poisson(end**shape - start**shape)
    return History(np.sort(random.uniform(start**shape, end**shape, count)) ** (1 / shape), start, end)


def stepped(random, before, after, factor):
    """The rate is 1, and then `factor`."""
    return History(np.cumsum(np.append(random.exponential(1, before), random.exponential(1 / factor, after))))
