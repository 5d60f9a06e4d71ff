"""The feeder as a tree from its source. Whatever is not a tree is refused at its row."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NoReturn

from maut_app.core.errors import Place, nearest, shorten
from maut_app.core.language import tr
from maut_app.core.schema import refuse
from maut_app.models.feeder.tables import Component

SOURCE = -1
"""Stands for the source where a component's row is expected."""


@dataclass(frozen=True)
class Tree:
    fed_by: Mapping[str, int]
    """For each node, the row of the component that feeds it."""
    parents: Sequence[int]
    order: Sequence[int]
    """Depth first, so that each component is followed at once by everything below it."""

    def require(self, node: str, place: Place) -> None:
        if node not in self.fed_by:
            refuse(
                place,
                tr(
                    'The source does not reach node "{node}". {cure}',
                    node=shorten(node),
                    cure=_cure(node, self.fed_by),
                ),
            )


def grow_tree(source: str, components: Sequence[Component]) -> Tree:
    fed_by = {source: SOURCE}
    leaving: dict[str, list[int]] = defaultdict(list)
    for row, each in enumerate(components):
        leaving[each.from_node].append(row)
        if each.to_node in (source, each.from_node):
            loop = (
                tr('"{name}" leads back to the source, which makes a loop.', name=shorten(each.id))
                if each.to_node == source
                else tr('"{name}" leads back to its own node, which makes a loop.', name=shorten(each.id))
            )
            cure = tr("Correct its nodes; the source side comes first.")
            refuse(("components", row, "to_node"), f"{loop} {cure}")
        if each.to_node in fed_by:
            other = components[fed_by[each.to_node]].id
            refuse(
                ("components", row, "to_node"),
                tr(
                    'Node "{node}" is fed by both "{first}" and "{second}", which makes a loop. '
                    "Correct or reverse one of them, or enter a normally open link as a tie.",
                    node=shorten(each.to_node),
                    first=shorten(other),
                    second=shorten(each.id),
                ),
            )
        if each.to_node is not None:
            fed_by[each.to_node] = row
    if source not in leaving:
        roots = [node for node in leaving if node not in fed_by]
        hint = (
            tr('Did you mean "{name}"?', name=shorten(roots[0]))
            if roots
            else tr("Give the node where the feeder starts.")
        )
        refuse(
            "source_node", tr('No component starts at "{source}". {hint}', source=shorten(source), hint=hint)
        )
    order, waiting = [], leaving[source][::-1]
    while waiting:
        order.append(row := waiting.pop())
        waiting += leaving.get(components[row].to_node or "", [])[::-1]
    if len(order) < len(components):
        _refuse_stray(min(set(range(len(components))) - set(order)), components, fed_by)
    return Tree(fed_by, [fed_by[each.from_node] for each in components], order)


def _refuse_stray(row: int, components: Sequence[Component], fed_by: Mapping[str, int]) -> NoReturn:
    """Walks up to the head of the island, since that is the row to mend."""
    seen = set()
    while row not in seen and components[row].from_node in fed_by:
        seen.add(row)
        row = fed_by[components[row].from_node]
    name, node = shorten(components[row].id), components[row].from_node
    place = ("components", row, "from_node")
    if row in seen:
        refuse(
            place,
            tr('"{name}" is part of a loop that the source does not reach. Correct its nodes.', name=name),
        )
    refuse(
        place,
        tr(
            '"{name}" is on an island: nothing feeds node "{node}". {cure}',
            name=name,
            node=shorten(node),
            cure=_cure(node, fed_by),
        ),
    )


def _cure(node: str, known: Mapping[str, int]) -> str:
    near = nearest(node, known, likeness=0.8)
    return (
        tr('Did you mean "{name}"?', name=near)
        if near
        else tr("Correct the node, or add the component that feeds it.")
    )
