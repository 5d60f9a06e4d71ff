"""The GAIA plane: the flat view that keeps most of the differences among the candidates' flows."""

from dataclasses import dataclass

import numpy as np

from maut_app.core.arrays import Floats
from maut_app.ranking.promethee import FLOW_TIE, PrometheeRanking

RELIABLE_QUALITY = 0.7
_NO_SPREAD = 1e-12
"""Of the total. An axis with less is rounding error, and its direction is arbitrary."""


@dataclass(frozen=True, eq=False)
class Gaia:
    candidates: Floats
    """One row a candidate, with its two coordinates."""
    criteria: dict[str, Floats]
    decision_axis: Floats
    """The weights, projected."""
    axis_shares: tuple[float, float]
    agreement: Floats
    """The correlation of each two criteria's flows, before projection; 0 beside a constant criterion."""

    @property
    def quality(self) -> float:
        """δ: the share of the spread that the plane keeps."""
        return min(sum(self.axis_shares), 1.0)


def gaia_plane(flows: PrometheeRanking) -> Gaia | None:
    """The first two principal axes of the unweighted flows. None for one criterion, or if all are 0."""
    table = np.column_stack(list(flows.by_criterion.values()))
    if table.shape[1] < 2 or np.abs(table).max() <= FLOW_TIE:
        return None
    products = table.T @ table
    spreads, directions = np.linalg.eigh(products)
    shares, axes = spreads[:-3:-1] / spreads.sum(), directions[:, :-3:-1]
    # Rounded, so that of two entries equal but for rounding error it is always the first that sets the sign.
    largest = np.abs(axes).round(12).argmax(axis=0)
    axes = axes * np.sign(axes[largest, [0, 1]]) * (shares > _NO_SPREAD)
    lengths = np.sqrt(products.diagonal())
    lengths[lengths <= FLOW_TIE] = np.inf
    return Gaia(
        table @ axes,
        dict(zip(flows.by_criterion, axes, strict=True)),
        np.array([flows.weights[name] for name in flows.by_criterion]) @ axes,
        (shares.item(0), max(shares.item(1), 0.0)),
        products / np.outer(lengths, lengths),
    )
