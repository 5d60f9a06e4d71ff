"""Text as outlines in the product's typeface.

Matplotlib's Text looks its font up and lays itself out twice on every draw, which was most of a redraw.
"""

import re
import warnings
from functools import cache, lru_cache
from pathlib import Path as FilePath
from threading import Lock

import numpy as np
from matplotlib.font_manager import FontEntry, FontProperties, fontManager
from matplotlib.ft2font import FT2Font
from matplotlib.path import Path
from matplotlib.textpath import TextToPath

from maut_app.charts.theme import BOLD_FONT, REGULAR_FONT

CAP_HEIGHT = 0.727
X_HEIGHT = 0.546
"""Of Inter, in em."""
_FALLBACK = "DejaVu Sans"  # untranslated
_WIDEST_LETTER = 1.0
_LAST_NUMBER = re.compile(r"(?<!\S)(\S*\d\S*)(\D*)$")

# A font object holds the glyph last loaded, and a report may be drawn while the window redraws.
_font_in_use = Lock()


@cache
def _face(bold: bool) -> FT2Font:
    face = FT2Font(str(BOLD_FONT if bold else REGULAR_FONT))
    face.set_size(100, 72)
    return face


def has_letter(letter: str) -> bool:
    return _advance(letter, False) is not None


@lru_cache(maxsize=2048)
def _advance(letter: str, bold: bool) -> float | None:
    """In em; None for a letter that the typeface lacks."""
    with _font_in_use:
        face = _face(bold)
        if not face.get_char_index(ord(letter)):
            return None
        return float(face.load_char(ord(letter)).linearHoriAdvance / face.load_char(0x2003).linearHoriAdvance)


def text_width(text: str, size: float, *, bold: bool = False) -> float:
    """Without kerning, and so a slight overestimate."""
    advances = (_advance(letter, bold) for letter in text)
    return size * sum(_WIDEST_LETTER if advance is None else advance for advance in advances)


def elide(text: str, size: float, width: float, *, bold: bool = False) -> str:
    text = " ".join(text.split())
    if text_width(text, size, bold=bold) <= width:
        return text
    ends = np.cumsum([text_width(letter, size, bold=bold) for letter in "…" + text])
    return text[: max(int(np.searchsorted(ends, width)) - 1, 0)].rstrip() + "…"


def abridge(text: str, size: float, width: float, *, bold: bool = False) -> str:
    """Like `elide`, but words go before the last number does, since names often differ only in it."""
    text = " ".join(text.split())
    if text_width(text, size, bold=bold) > width and (found := _LAST_NUMBER.search(text)) and found.start():
        for tail in (text[found.start() :], found[1] + "…" * bool(found[2])):
            room = width - text_width(f" {tail}", size, bold=bold)
            if room >= size:
                return f"{elide(text[: found.start()], size, room, bold=bold)} {tail}".strip()
    return elide(text, size, width, bold=bold)


def on_two_lines(text: str, size: float, width: float, *, bold: bool = False) -> list[str]:
    """One line if it fits. Otherwise it breaks after a colon, or else as evenly as it can."""
    words = text.split()
    if len(words) < 2 or text_width(" ".join(words), size, bold=bold) <= width:
        return [abridge(text, size, width, bold=bold)]

    def badness(lines: tuple[str, str]) -> tuple[bool, float]:
        widest = max(text_width(line, size, bold=bold) for line in lines)
        return widest > width or not lines[0].endswith(":"), widest

    breaks = ((" ".join(words[:at]), " ".join(words[at:])) for at in range(1, len(words)))
    return [abridge(line, size, width, bold=bold) for line in min(breaks, key=badness)]


@lru_cache(maxsize=512)
def outline(text: str, bold: bool) -> Path:
    """At a size of 1, from the start of the baseline."""
    rare = sorted(letter for letter in set(text) if not has_letter(letter))
    with _font_in_use, warnings.catch_warnings():
        # A letter that no font has is drawn as a box, which is all that can be done.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not")  # untranslated
        families = dict.fromkeys([_own_family(bold), *map(_family_with, rare)])
        converter = TextToPath()
        vertices, codes = converter.get_text_path(FontProperties(family=list(families)), text)
    return Path(np.reshape(vertices, (-1, 2)) / converter.FONT_SCALE, codes or None)


@cache
def _own_family(bold: bool) -> str:
    """A name of its own, so that no installed version of the typeface is taken for it."""
    family = f"Workbench {'bold' if bold else 'regular'}"  # untranslated
    file = BOLD_FONT if bold else REGULAR_FONT
    fontManager.ttflist.append(FontEntry(fname=str(file), name=family, size="scalable"))
    return family


@lru_cache(maxsize=1024)
def _family_with(letter: str) -> str:
    """An installed font for a script that the typeface lacks."""
    upright = (each for each in fontManager.ttflist if each.style == "normal" and each.weight == 400)
    for entry in sorted(upright, key=lambda each: (each.name != _FALLBACK, "sans" not in each.name.lower())):
        usable = FilePath(entry.fname).is_file() and "Last Resort" not in entry.name  # untranslated
        if usable and FT2Font(entry.fname).get_char_index(ord(letter)):
            return entry.name
    return _FALLBACK
