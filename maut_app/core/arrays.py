"""Array types."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]
Levels = Mapping[str, Floats]
"""For each attribute, its levels. With two axes, a row is a case and a column an alternative."""


def runs(mask: Mask) -> list[tuple[int, int]]:
    """The first and last position of each unbroken run of True."""
    padded = np.concatenate(([False], mask, [False]))
    edges = np.flatnonzero(padded[1:] != padded[:-1])
    return list(zip(edges[::2].tolist(), (edges[1::2] - 1).tolist(), strict=True))


def thinned(count: int, most: int) -> Indices:
    """At most `most` of `count` positions, evenly spread and with both ends."""
    return np.unique(np.linspace(0, count - 1, min(count, most)).round().astype(np.intp))
