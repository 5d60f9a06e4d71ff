"""The whole numbers of tasks that fit into one month's crew hours.

A crew limit alone lets a linear programme do 8.8 long tasks a month. Mixing only loads that really fit
closes most of the gap between its bound and the best plan.
"""

import numpy as np

from maut_app.core.arrays import Floats, Indices
from maut_app.models.feeder.schedules import common_step

_MOST_STEPS = 2000


class Packing:
    def __init__(self, durations: Floats, limit: float, most: int) -> None:
        """`most` is how many tasks a month can hold whatever their length."""
        self.durations = durations
        # Rounding durations down on a coarser grid admits every real load, so bounds stay valid.
        step = max(common_step(durations), limit / _MOST_STEPS)
        self._sizes = np.floor(durations / step + 1e-9).astype(int)
        self._room = int(limit / step + 1e-6)
        self._bundles = [
            (kind, 2**power)
            for kind, size in enumerate(self._sizes)
            for power in range(int(min(most, self._room // size) if size else most).bit_length())
        ]

    def best(self, prices: Floats) -> Indices:
        """For each row of prices, a price a duration, the counts of the dearest load: a knapsack."""
        worth = np.zeros((len(prices), self._room + 1))
        taken = []
        for kind, count in self._bundles:
            size = count * self._sizes[kind]
            with_it = worth[:, : self._room + 1 - size] + count * prices[:, kind, None]
            take = np.zeros(worth.shape, dtype=bool)
            take[:, size:] = with_it > worth[:, size:]
            np.maximum(worth[:, size:], with_it, out=worth[:, size:])
            taken.append(take)
        counts, left = np.zeros(prices.shape, dtype=np.intp), np.full(len(prices), self._room)
        for (kind, count), take in zip(self._bundles[::-1], taken[::-1], strict=True):
            added = count * take[np.arange(len(prices)), left]
            counts[:, kind] += added
            left -= added * self._sizes[kind]
        return counts
