"""How `drawing` draws arrows, graphs and stacked bars."""

import numpy as np

from maut_app.charts.chart import Chart, Link, Node, Panel, Stack, Tone
from maut_app.charts.labels import LINE_HEIGHT, Box
from maut_app.charts.lettering import abridge, on_two_lines, text_width
from maut_app.charts.pen import Pen
from maut_app.charts.scales import Scale
from maut_app.core.arrays import Floats

_NODE_PADDING = 6.0
_WIDEST_KEY = 16
"""In em."""


def draw_arrow(pen: Pen, x: Floats, y: Floats, tone: Tone, width: float, clip: Box) -> None:
    """Through the points, with a head at the last."""
    points, colour = np.column_stack((x, y)), pen.colour(tone)
    tip, last_leg = points[-1].copy(), points[-1] - points[-2]
    if (length := float(np.hypot(*last_leg))) < 0.5:
        pen.sheet.dots(tip[:1], tip[1:], 3 + 2 * width, colour, pen.theme.surface, clip)
        return
    head = last_leg / length * min(3.2 + 2.4 * width, length)
    wing = 0.42 * np.array([-head[1], head[0]])
    points[-1] -= 0.9 * head
    pen.sheet.line(points[:, 0], points[:, 1], colour, width, clip)
    pen.sheet.polygon([tip, tip - head + wing, tip - head - wing], colour)


def draw_graph(pen: Pen, panel: Panel, clip: Box, x: Scale, y: Scale) -> None:
    """The nodes are of one height: two lines of text if any needs them and the tiers leave room."""
    nodes = [each for each in panel.layers if isinstance(each, Node)]
    pitch, line = float(y(1) - y(0)), LINE_HEIGHT * pen.size

    def wrapped(node: Node) -> list[str]:
        room = float(x(node.room) - x(0)) - 2 * _NODE_PADDING - 4
        if pitch > 2 * line + 14:
            return on_two_lines(node.label, pen.size, room, bold=node.strong)
        return [abridge(node.label, pen.size, room, bold=node.strong)]

    texts = [wrapped(node) for node in nodes]
    half = (max(map(len, texts), default=1) * line + min(max(pitch - line - 11, 1), 9)) / 2
    links = [each for each in panel.layers if isinstance(each, Link)]
    for link in links:
        # A link passes a tier upright, between its nodes.
        across, up = np.repeat(x(link.x), 2)[1:-1], (y(link.y)[:, None] + [half, -half]).ravel()[1:-1]
        # Heads that met at one point would hide each other.
        across[-1] += np.clip(0.15 * (across[-2] - across[-1]), -10, 10)
        draw_arrow(pen, across, up, "muted", 0.8, clip)
    for node, lines in zip(nodes, texts, strict=True):
        middle, level = float(x(node.x)), float(y(node.y))
        reach = max(text_width(each, pen.size, bold=node.strong) for each in lines) / 2 + _NODE_PADDING
        box = Box(middle - max(reach, 13), level - half, middle + max(reach, 13), level + half)
        theme = pen.theme
        fill, ink = (theme.accent, theme.on_accent) if node.strong else (theme.tint, theme.ink)
        pen.sheet.rounded(box, 3.5, fill, theme.accent if node.strong else theme.border)
        for number, text in enumerate(lines):
            height = level + line * ((len(lines) - 1) / 2 - number)
            pen.sheet.text(middle, height, text, ink, pen.size, "center", node.strong)


def draw_stack(pen: Pen, stack: Stack, box: Box, x: Scale) -> None:
    """A part that has the room is named in place, so that colour is not the only clue."""
    ends, size, middle = {True: 0.0, False: 0.0}, 0.85 * pen.size, box.centre[1]
    total = float(x(sum(part.value for part in stack.parts)))
    for part in stack.parts:
        gain = part.value > 0
        left, right = sorted(x([ends[gain], ends[gain] + part.value]).tolist())
        ends[gain] += part.value
        if right - left < 0.3:
            continue
        gap = min(0.4, (right - left) / 4)
        pen.sheet.rectangle(Box(left + gap, box.bottom, right - gap, box.top), pen.colour(part.tone))
        stretches = [(left, total), (total, right)] if left < total < right else [(left, right)]
        left, right = max(stretches, key=lambda each: each[1] - each[0])
        if text_width(part.label, size) + 7 < right - left and box.top - box.bottom > size + 1:
            pen.sheet.text((left + right) / 2, middle, part.label, pen.theme.surface, size, "center")
    for colour, width in ((pen.theme.surface, 3.6), (pen.theme.ink, 1.8)):
        pen.sheet.rule([total] * 2, [box.bottom - 2.5, box.top + 2.5], colour, width)


def draw_key(pen: Pen, chart: Chart, width: float, top: float) -> float:
    """The colours of a chart's stacks, in rows from `top` down. Gives the height that they take."""
    stacks = (each for panel in chart.panels for each in panel.layers if isinstance(each, Stack))
    entries = dict.fromkeys((part.label, part.tone) for stack in stacks for part in stack.parts)
    size, left, rows = pen.size, 0.5, 1
    for label, tone in entries:
        text = abridge(label, size, _WIDEST_KEY * size)
        length = 1.3 * size + text_width(text, size)
        if left > 1 and left + length > width:
            left, rows = 0.5, rows + 1
        middle = top - (1.5 * rows - 0.5) * size
        pen.sheet.rectangle(
            Box(left, middle - 0.45 * size, left + 0.9 * size, middle + 0.45 * size), pen.colour(tone)
        )
        pen.text(left + 1.3 * size, middle, text, "ink", "left")
        left += length + 1.3 * size
    return (1.5 * rows + 0.4) * size if entries else 0.0
