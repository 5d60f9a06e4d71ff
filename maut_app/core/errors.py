"""The one error that bad input raises."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from difflib import get_close_matches

from maut_app.core.language import tr

Place = tuple[str | int, ...]
"""The keys and list positions that lead to a field."""

_MOST_PROBLEMS_SHOWN = 8


@dataclass(frozen=True)
class Problem:
    """What is wrong at one place, and how to mend it."""

    place: Place
    message: str

    def __str__(self) -> str:
        path = "".join(f"[{part}]" if isinstance(part, int) else f".{shorten(part)}" for part in self.place)
        return f"{path.lstrip('.')}: {self.message}" if path else self.message


class StudyError(ValueError):
    """Bad input. The message names the file, the place in it and the cure."""

    def __init__(self, problems: str | Sequence[Problem], source: str = "") -> None:
        self.problems = (Problem((), problems),) if isinstance(problems, str) else tuple(problems)
        lines = [str(problem) for problem in self.problems[:_MOST_PROBLEMS_SHOWN]]
        if len(self.problems) > len(lines):
            lines.append(tr("There are {count} more problems.", count=len(self.problems) - len(lines)))
        super().__init__("\n".join(f"{source}: {line}" if source else line for line in lines))

    def in_file(self, source: object) -> "StudyError":
        return StudyError(self.problems, str(source))


def shorten(text: str, length: int = 60) -> str:
    """Safe to quote in a message: short, on one line, and with nothing that a terminal would obey."""
    text = re.sub(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]", "?", text[: length + 1])
    return text if len(text) <= length else text[: length - 1] + "…"


def suggest(unknown: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known name, or lists them all when none is near."""
    names = list(known)
    if near := nearest(unknown, names):
        return tr('Did you mean "{name}"?', name=near)
    return tr("Use one of: {names}.", names=", ".join(names))


def nearest(unknown: str, known: Iterable[str], likeness: float = 0.55) -> str | None:
    """The known name that `unknown` is most like, whatever their case."""
    names = {shorten(name).lower(): name for name in known}
    matches = get_close_matches(shorten(unknown).strip().lower(), names, n=1, cutoff=likeness)
    return names[matches[0]] if matches else None
