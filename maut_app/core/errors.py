"""The one error that bad input raises."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from difflib import get_close_matches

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
            lines.append(f"There are {len(self.problems) - len(lines)} more problems.")
        super().__init__("\n".join(f"{source}: {line}" if source else line for line in lines))

    def in_file(self, source: object) -> "StudyError":
        return StudyError(self.problems, str(source))


def shorten(text: str, length: int = 60) -> str:
    text = text.encode("utf-8", "replace").decode()
    return text if len(text) <= length else text[: length - 1] + "…"


def suggest(unknown: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known name, or lists them all when none is near."""
    names = list(known)
    nearest = get_close_matches(shorten(unknown).strip().lower(), names, n=1, cutoff=0.55)
    return f'Did you mean "{nearest[0]}"?' if nearest else f"Use one of: {', '.join(names)}."
