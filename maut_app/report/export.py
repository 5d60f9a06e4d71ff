"""Writing a report to a file, and showing its pages."""

from collections.abc import Callable
from pathlib import Path

from maut_app.core.errors import StudyError
from maut_app.core.files import write_atomically
from maut_app.core.numbers import listed
from maut_app.core.progress import checkpoint
from maut_app.report.building import build_report
from maut_app.report.content import Report
from maut_app.report.pdf import to_pdf, to_pictures
from maut_app.study.file import load
from maut_app.study.solution import Solution

WRITERS: dict[str, Callable[[Report], bytes]] = {".pdf": to_pdf}
MOST_PREVIEW_PAGES = 20


def export_report(solution: Solution, path: Path, decision_maker: str | None = None) -> None:
    """In the format that `path` ends in. A failure to write raises `OSError` and keeps any old file."""
    write = WRITERS.get(path.suffix.lower())
    if write is None:
        cure = f"End the file's name with {listed(list(WRITERS), 'or')}."
        raise StudyError(f"A report cannot be written to this kind of file. {cure}", str(path))
    if _holds_a_study(path):
        raise StudyError("This file is a study, and would be lost. Give the report another name.", str(path))
    content = write(build_report(solution, decision_maker))
    checkpoint(1.0)
    write_atomically(path, content)


def preview_pages(solution: Solution, decision_maker: str | None = None, ppi: float = 110) -> list[bytes]:
    """A PNG of each page of the PDF, up to `MOST_PREVIEW_PAGES`."""
    return to_pictures(build_report(solution, decision_maker), ppi, MOST_PREVIEW_PAGES)


def _holds_a_study(path: Path) -> bool:
    """A study may have any name, or be reached through a link."""
    try:
        return path.is_file() and load(path) is not None
    except StudyError:
        return False
