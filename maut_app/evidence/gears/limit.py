"""How far a record may be from its nearest reference, and still be of the same condition."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from maut_app.evidence.gears.examination import Examined
from maut_app.evidence.gears.library import Library


@dataclass(frozen=True)
class Factors:
    drift: float = 2.3
    """Decibels, or a distance of 0.07. Over five speeds, repeats of the PHM Society's spur gears lie up to
    about 0.09 apart, and noise makes 0.02 of that."""
    repeats: float = 2.0
    """Times their median distance. Distances are skewed to the right, so the median alone would fail half."""
    share: float = 0.5
    """Of the way on to the next condition. Halfway leaves a repeat and a stranger the same margin."""
    change: float = 3.0
    """Decibels, twice the power. The machine has changed, however far off the other conditions lie."""


FACTORS = Factors()


def match_limit(
    library: Library, record: Examined, among: Sequence[int], nearest: int, factors: Factors = FACTORS
) -> float:
    """Halfway from where repeats end to where strangers begin, judged by the references `among`.

    A distance is noise, which falls as 1 / revolutions, plus a real difference, which does not. The two are
    allowed for apart, so that a faster shaft or a longer record leaves the same room for drift. A condition
    that the library lacks is expected about as far off as the nearest other one that it has.
    """
    reference, between = library.references[nearest].record, library.distances(among)
    conditions = np.array([library.references[each].condition for each in among])
    same = conditions[:, None] == conditions
    # A half has twice the noise of the whole. The record's own halves would excuse a passing fault.
    noise = reference.scatter / 4 * (1 + reference.revolutions / record.revolutions)
    repeats = np.where(same & ~np.eye(len(same), dtype=bool), between, np.inf).min(axis=1)
    repeats = repeats[np.isfinite(repeats)]
    reach = max(
        noise + reference.signature.distance_of(factors.drift),
        factors.repeats * float(np.median(repeats)) if len(repeats) else 0.0,
    )
    gap = float(np.where(same, np.inf, between)[list(among).index(nearest)].min())
    changed = noise + reference.signature.distance_of(factors.change)
    return max(reach, min(reach + factors.share * (gap - reach), changed))
