"""A one-line diagram of a feeder, from its source on the left."""

from collections import defaultdict

import numpy as np

from maut_app.charts.chart import Chart, Dots, Layer, Line, Mark, Panel, Tone
from maut_app.core.arrays import Floats
from maut_app.core.errors import shorten
from maut_app.core.language import tr, tr_in
from maut_app.core.numbers import listed, plural
from maut_app.models.feeder.plans import Plans
from maut_app.models.feeder.topology import SOURCE, Tree
from maut_app.narrative.feeder.network import shared_index

WORST_TONE = 1
_ALL_NAMED = 20
_WORST = 5
_DEVICE_AT = 0.2


def layout(tree: Tree) -> tuple[Floats, Floats]:
    """Where each component ends, with the source last. The longest way on keeps its row.

    A branch takes the first row below that is clear from its start onwards. Branches further out are laid
    first, so the drop to that row crosses nothing.
    """
    children, reach = defaultdict(list), np.zeros(len(tree.order) + 1)
    for row in reversed(tree.order):
        children[tree.parents[row]].append(row)
        reach[tree.parents[row]] = max(reach[tree.parents[row]], reach[row] + 1)
    x, y = np.zeros(len(reach)), np.zeros(len(reach))
    lowest = np.zeros(int(reach[SOURCE]) + 2)
    """For each column, the lowest row that is taken."""
    waiting = [(SOURCE, False)]
    while waiting:
        row, branches = waiting.pop()
        if row != SOURCE:
            parent = tree.parents[row]
            x[row], y[row] = x[parent] + 1, y[parent]
            if branches:
                span = slice(int(x[parent]), int(x[row] + reach[row]) + 1)
                y[row] = lowest[span] = lowest[span].min() - 1
        ordered = sorted(children[row], key=lambda child: (reach[child], -child))
        waiting += [(child, child != ordered[-1]) for child in ordered]
    return x, y


def feeder_map(plans: Plans) -> Chart:
    inputs = plans.feeder.inputs
    tree, count = inputs.tree(), len(inputs.components)
    x, y = layout(tree)
    order = np.argsort(-plans.shares, kind="stable").tolist()
    least = max(plans.shares[order[min(_WORST - 1, count // 5)]] * (1 - 1e-9), 1e-12)
    worst = {row for row in order if plans.shares[row] >= least}
    layers: list[Layer] = []
    for row in tree.order:
        if y[parent := tree.parents[row]] != y[row]:
            layers.append(Line(x[[parent, parent]], y[[parent, row]], "muted"))
    for row in sorted(range(count), key=worst.__contains__):
        name = shorten(inputs.components[row].id, 16) if count <= _ALL_NAMED or row == order[0] else ""
        # Several points, so that the name finds room along the line.
        layers.append(
            Line(
                np.linspace(x[row] - 1, x[row], 5 if name else 2),
                np.full(5 if name else 2, y[row]),
                WORST_TONE if row in worst else "muted",
                name,
            )
        )
    if count <= _ALL_NAMED:
        layers.append(Dots(x, y, "muted"))
    for number, tie in enumerate(inputs.ties or ()):
        a, b = tree.fed_by[tie.node_a], tree.fed_by[tie.node_b]
        layers.append(
            Line(
                np.linspace(x[a], x[b], 9),
                np.linspace(y[a], y[b], 9),
                "ink",
                "" if number else tr("Open tie"),
                dashed=True,
            )
        )
    devices, loaded = np.array(inputs.column("device")), [tree.fed_by[load.node] for load in inputs.loads]
    kinds: list[tuple[str, Tone, Floats, Floats]] = [
        (name, tone, x[:-1][devices == device] - 1 + _DEVICE_AT, y[:-1][devices == device])
        for device, name, tone in (
            ("protective", tr("Protective device"), 0),
            ("switch", tr_in("feeder", "Switch"), 3),
        )
    ]
    kinds.append((tr_in("feeder", "Load"), 2, x[loaded], y[loaded]))
    width, height = x.max(), max(-y.min(), 3)
    key_row = y.min() - 0.17 * height
    for place, (name, tone, across, up) in enumerate(kind for kind in kinds if len(kind[2])):
        layers += [Dots(across, up, tone), Mark(width * (0.08 + 0.3 * place), key_row, name, tone)]
    layers.append(Mark(0, 0, tr_in("feeder", "Source")))
    title = listed(
        [plural(count, "{n} component", "{n} components"), plural(len(loaded), "{n} load", "{n} loads")]
    )
    if worst:
        title = tr(
            "{contents}; those in colour add most to {index}", contents=title, index=shared_index(plans).noun
        )
    panel = Panel("", layers, (key_row - 0.1 * height, 0.14 * height))
    return Chart(
        title,
        "",
        [panel],
        (-0.06 * width, 1.04 * width),
        frame="none",
        stature=1.0 if count <= _ALL_NAMED else 1.7,
    )
