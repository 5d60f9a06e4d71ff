"""The renewal process behind age replacement. A charge is a cost, or equally a length of stop."""

import numpy as np

from maut_app.core.arrays import Floats
from maut_app.core.distributions import Distribution
from maut_app.core.search import find_root

_TAIL = 1e-12
"""An age that fewer than this share of the items reach is as good as never."""
_SCAN = np.linspace(0.0, 1.0, 65)


def optimal_age(lifetime: Distribution, planned: float, failure: float) -> float | None:
    """The age with the least charge rate, (cf F + cp R)/M; None when no age above zero has it.

    The rate falls while h M − F is below cp/(cf − cp). That side has the slope h′M, and these hazards rise
    over one stretch at most, so it crosses upwards once at most. The scan follows the lifetime's own
    quantiles, which makes the result independent of the scale.
    """
    if not (0 < planned < failure and lifetime.wears_out):
        return None
    target = planned / (failure - planned)

    def excess(age: Floats) -> Floats:
        return lifetime.hazard(age) * lifetime.mean_up_to(age) - lifetime.cdf(age) - target

    # h M − F stays below a few thousand times F, so the scan starts before the root.
    youngest, oldest = lifetime.quantile(min(_TAIL, 1e-6 * target)), lifetime.quantile(1 - _TAIL)
    ages = youngest * (oldest / youngest) ** _SCAN
    values = excess(ages)
    first = int((values > 0).argmax())
    if first == 0:
        return None
    age = find_root(excess, ages[first - 1 : first + 1], values[first - 1 : first + 1])
    # A hazard that falls again leaves a local minimum, which running to failure may beat.
    # At a root the rate is (cf − cp) h.
    rate = (failure - planned) * lifetime.hazard(np.asarray(age))
    return age if rate < failure / lifetime.average else None
