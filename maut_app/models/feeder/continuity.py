"""The continuity limits as linear rows: one for each load, window and quantity."""

from dataclasses import dataclass

import numpy as np

from maut_app.core.arrays import Floats, Indices
from maut_app.models.feeder.inputs import FeederInputs
from maut_app.models.feeder.network import Network


@dataclass(frozen=True)
class Window:
    limit_row: int
    quantity: str
    """"hours" or "interruptions"."""
    first_month: int
    last_month: int
    most: float


class Continuity:
    """A row is numbered window × loads + load. Rates and outage minutes come by component and month."""

    def __init__(self, inputs: FeederInputs, network: Network) -> None:
        horizon = inputs.horizon_months
        self.windows = [
            Window(row, quantity, first, min(first + limit.window_months - 1, horizon), most)
            for row, limit in enumerate(inputs.continuity_limits or ())
            for quantity, most in (("hours", limit.max_hours), ("interruptions", limit.max_interruptions))
            if most is not None
            for first in range(1, horizon + 1, limit.window_months)
        ]
        self.loads = len(inputs.loads)
        self.limits = np.repeat([window.most for window in self.windows], self.loads)
        self._network = network
        self._months = np.zeros((len(self.windows), horizon))
        for covered, window in zip(self._months, self.windows, strict=True):
            covered[window.first_month - 1 : window.last_month] = 1
        self._in_hours = np.array([window.quantity == "hours" for window in self.windows], dtype=bool)

    def totals(self, rates: Floats, minutes: Floats, outages: Floats) -> Floats:
        """Every row's total. Leading axes, such as one of plans, are kept."""
        if not self.windows:
            return np.zeros((*rates.shape[:-2], 0))
        network = self._network
        hours = network.hours.T @ rates / 12 + network.feeds.T @ minutes / 60
        counts = network.interrupts.T @ rates / 12 + network.feeds.T @ outages
        totals = np.where(self._in_hours, hours @ self._months.T, counts @ self._months.T)
        return totals.swapaxes(-1, -2).reshape(*rates.shape[:-2], -1)

    def use(self, rows: Indices, owners: Indices, rates: Floats, minutes: Floats) -> Floats:
        """What each schedule, of the component in `owners`, adds to each of `rows`."""
        windows, loads = np.divmod(rows, self.loads)
        network, months, pairs = self._network, self._months[windows].T, np.ix_(owners, loads)
        in_hours = self._in_hours[windows]
        per_failure = np.where(in_hours, network.hours[pairs], network.interrupts[pairs])
        planned = np.where(in_hours, minutes @ months / 60, (minutes > 0) @ months)
        return np.asarray(per_failure * (rates @ months) / 12 + network.feeds[pairs] * planned).T

    def charges(self, rows: Indices, prices: Floats) -> tuple[Floats, Floats, Floats]:
        """What those prices on `rows` charge for a unit of rate, an outage minute and an outage."""
        windows, loads = np.divmod(rows, self.loads)
        network, monthly = self._network, prices[:, None] * self._months[windows]
        on_hours = monthly * self._in_hours[windows, None]
        on_counts = monthly - on_hours
        feeds = network.feeds[:, loads]
        on_rate = (network.hours[:, loads] @ on_hours + network.interrupts[:, loads] @ on_counts) / 12
        return on_rate, feeds @ on_hours / 60, feeds @ on_counts
