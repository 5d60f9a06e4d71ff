"""How columns share a table's width: headings break first, then long cells, and only then does it scroll."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise

_WIDEST_COLUMN = 340


@dataclass(frozen=True)
class Needs:
    """The widths at which a column can be read, the most comfortable first."""

    at_ease: int
    with_tall_heading: int
    with_wrapped_cells: int


def share_width(needs: Sequence[Needs], room: int) -> list[int]:
    """They add up to more than `room` only if nothing else will do."""
    widths = [each.at_ease for each in needs]
    for narrower in ([each.with_tall_heading for each in needs], [each.with_wrapped_cells for each in needs]):
        # The column that gives most goes first, so that few have to.
        for place in sorted(range(len(needs)), key=lambda each: narrower[each] - widths[each]):
            if sum(widths) > room:
                widths[place] = narrower[place]
    if sum(widths) > room:
        widths = [min(width, _WIDEST_COLUMN) for width in widths]  # One long name must not hide the rest.
    spare = max(room - sum(widths), 0)
    return [width + spare // len(widths) for width in widths]


def in_lines(text: str, most: int, measure: Callable[[str], int]) -> list[str]:
    """Broken at spaces into at most `most` lines, with the longest as short as it can be."""
    spaces = [place for place, letter in enumerate(text) if letter == " "]
    ways = (
        [text[start + 1 : end] for start, end in pairwise((-1, *breaks, len(text)))]
        for count in range(most)
        for breaks in combinations(spaces, count)
    )
    return min(ways, key=lambda lines: max(map(measure, lines)))
