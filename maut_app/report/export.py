"""Writing a report to a file, and showing its pages."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from pkgutil import resolve_name
from typing import TYPE_CHECKING

from maut_app.core.errors import StudyError
from maut_app.core.files import write_atomically
from maut_app.core.language import tr
from maut_app.core.numbers import either
from maut_app.core.progress import checkpoint
from maut_app.study.file import load
from maut_app.study.solution import Solution

if TYPE_CHECKING:
    from maut_app.report.content import Report


@dataclass(frozen=True)
class Format:
    name: str
    writer: str
    """Named, so that only the format in use is loaded."""


FORMATS = {  # untranslated
    "pdf": Format("PDF", "maut_app.report.pdf:to_pdf"),
    "docx": Format("Word", "maut_app.report.word:to_word"),
    "xlsx": Format("Excel", "maut_app.report.excel:to_excel"),
}
MOST_PREVIEW_PAGES = 20


def export(report: "Report", path: Path) -> None:
    """In the format that `path` ends in. A failure to write raises `OSError` and keeps any old file."""
    chosen = FORMATS.get(path.suffix.lower().removeprefix("."))
    if chosen is None:
        cure = tr(
            "End the file's name with {suffixes}.", suffixes=either([f".{suffix}" for suffix in FORMATS])
        )
        raise StudyError(tr("A report cannot be written to this kind of file. {cure}", cure=cure), str(path))
    if _holds_a_study(path):
        raise StudyError(
            tr("This file is a study, and would be lost. Give the report another name."), str(path)
        )
    write: Callable[[Report], bytes] = resolve_name(chosen.writer)
    content = write(report)
    checkpoint(1.0)
    write_atomically(path, content)


def preview(report: "Report", ppi: float = 110) -> list[bytes]:
    """A PNG of each page of the PDF, up to `MOST_PREVIEW_PAGES`."""
    from maut_app.report.pdf import to_pictures

    return to_pictures(report, ppi, MOST_PREVIEW_PAGES)


def export_report(solution: Solution, path: Path, decision_maker: str | None = None) -> None:
    """`export` for a study's own report."""
    from maut_app.report.building import build_report

    export(build_report(solution, decision_maker), path)


def _holds_a_study(path: Path) -> bool:
    """A study may have any name, or be reached through a link."""
    try:
        return path.is_file() and load(path) is not None
    except StudyError:
        return False
