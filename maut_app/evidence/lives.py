"""The lives of parts: failures and suspensions, with late entry and grouped rows."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from maut_app.core.arrays import Floats, Mask

_MOST_RANKS = 200_000


@dataclass(frozen=True, eq=False)
class Lives:
    ages: Floats
    """At failure, or when last seen running. Above zero."""
    failed: Mask
    entries: Floats
    """The age at which observation began."""
    counts: Floats

    @classmethod
    def of(
        cls, ages: ArrayLike, failed: ArrayLike = True, entries: ArrayLike = 0.0, counts: ArrayLike = 1.0
    ) -> "Lives":
        ages = np.asarray(ages, dtype=float)

        def column(values: ArrayLike) -> Floats:
            return np.full(ages.shape, values, dtype=float)

        return cls(ages, np.full(ages.shape, failed, dtype=bool), column(entries), column(counts))

    @cached_property
    def units(self) -> int:
        return round(float(self.counts.sum()))

    @cached_property
    def failures(self) -> int:
        return round(float((self.counts * self.failed).sum()))

    @cached_property
    def late_entries(self) -> int:
        return round(float(self.counts[self.entries > 0].sum()))

    @cached_property
    def exposure(self) -> float:
        """The time under observation, of all units together."""
        return float((self.counts * (self.ages - self.entries)).sum())

    @cached_property
    def tallies(self) -> tuple[tuple[Floats, Floats], ...]:
        """The distinct ages, and the units at each: of the failures, the suspensions and the late entries."""

        def tally(ages: Floats, rows: Mask) -> tuple[Floats, Floats]:
            distinct, which = np.unique(ages[rows], return_inverse=True)
            return distinct, np.bincount(which, self.counts[rows], len(distinct)).astype(float)

        late = self.entries > 0
        return tally(self.ages, self.failed), tally(self.ages, ~self.failed), tally(self.entries, late)

    def median_ranks(self, most: int = _MOST_RANKS) -> tuple[Floats, Floats]:
        """Each failure's age, and the share failed by then: Johnson's ranks in Benard's formula.

        Ranks come from the units at risk, so they allow for late entry too. Beyond `most` failures, an
        evenly spaced sample stands for them.
        """
        ages, failures = self.tallies[0]

        def from_each(when: Floats, counts: Floats) -> Floats:
            return np.asarray(np.append(np.cumsum(counts[::-1])[::-1], 0)[np.searchsorted(when, ages)])

        failing, leaving, yet_to_enter = (from_each(*tally) for tally in self.tallies)
        places = np.maximum(failing + leaving - yet_to_enter, failures) + 1
        surviving = np.cumprod(np.append(1, 1 - failures / places))
        order = np.linspace(1, self.failures, min(self.failures, most)).round()
        so_far = np.cumsum(failures)
        group = np.searchsorted(so_far, order)
        within = order - (so_far - failures)[group]
        ranks = (self.units + 1) * (1 - surviving[group] * (1 - within / places[group]))
        return ages[group], (ranks - 0.3) / (self.units + 0.4)
