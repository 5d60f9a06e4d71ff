"""Whom each failure interrupts, and for how long."""

from dataclasses import dataclass

import numpy as np

from maut_app.core.arrays import Floats, Indices, Mask
from maut_app.models.feeder.inputs import Counting, FeederInputs
from maut_app.models.feeder.topology import SOURCE, Tree


@dataclass(frozen=True, eq=False)
class Network:
    """Each matrix has a row a component and a column a load."""

    feeds: Mask
    """The component is on the load's path from the source."""
    interrupts: Mask
    hours: Floats
    weights: Floats
    """The loads' shares of the customers or of the load."""
    load_kw: Floats

    def per_failure(self) -> dict[str, Floats]:
        """What one failure a year of each component adds to each index."""
        return {
            "saifi": self.interrupts @ self.weights,
            "saidi": self.hours @ self.weights,
            "ens_kwh": self.hours @ self.load_kw,
        }


def network_of(inputs: FeederInputs, counting: Counting | None = None) -> Network:
    """A failure trips the nearest protective device above it, and is isolated at the nearest of any kind."""
    tree, devices = inputs.tree(), inputs.column("device")
    protector = _nearest(tree, [device == "protective" for device in devices])
    feeds = _below(tree, [load.node for load in inputs.loads])
    repair = np.array(inputs.column("repair_hours"))[:, None]
    if (counting or inputs.counting) == "section":
        interrupts = protector[:-1, None] == protector[[tree.fed_by[load.node] for load in inputs.loads]]
        hours = interrupts * repair
    else:
        interrupts = feeds[protector[:-1]]
        isolator = _nearest(tree, [device != "none" for device in devices])
        stranded = _stranded(inputs, tree, isolator, feeds)[isolator[:-1]]
        hours = interrupts * np.where(stranded, repair, np.minimum(repair, inputs.switching_hours))
    load_kw = np.array([load.load_kw for load in inputs.loads])
    by_load = inputs.weighting == "load"
    weights = load_kw if by_load else np.array([load.customers for load in inputs.loads], dtype=float)
    return Network(feeds[:-1], interrupts, hours, weights / weights.sum(), load_kw)


# The arrays below have one more row than there are components, so that SOURCE indexes the source's.


def _nearest(tree: Tree, marked: list[bool]) -> Indices:
    """For each component, the first marked one on the way to the source, starting with itself."""
    found = np.full(len(marked) + 1, SOURCE)
    for row in tree.order:
        found[row] = row if marked[row] else found[tree.parents[row]]
    return found


def _below(tree: Tree, nodes: list[str]) -> Mask:
    """Which of `nodes` each component feeds."""
    below = np.zeros((len(tree.order) + 1, len(nodes)), dtype=bool)
    below[[tree.fed_by[node] for node in nodes], range(len(nodes))] = True
    for row in reversed(tree.order):
        below[tree.parents[row]] |= below[row]
    return below


def _stranded(inputs: FeederInputs, tree: Tree, isolator: Indices, feeds: Mask) -> Mask:
    """The loads that must wait for the repair while each device is open: those that no tie can feed."""
    stranded = feeds.copy()
    if ties := inputs.ties:
        ends = [tie.node_a for tie in ties] + [tie.node_b for tie in ties]
        near = _below(tree, ends)
        far = np.roll(near, len(ties), axis=1)
        for row in tree.order:
            above = isolator[tree.parents[row]]
            if isolator[row] == row and (near[row] & ~far[above]).any():
                stranded[above] &= ~feeds[row]
    return stranded
