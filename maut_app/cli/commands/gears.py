"""maut gears"""

import argparse
import sys
import textwrap
from contextlib import nullcontext, redirect_stdout
from pathlib import Path
from typing import TYPE_CHECKING

from maut_app.cli.commands.shared import Commands, add_json, print_json, warn, writing
from maut_app.cli.progress import progress
from maut_app.core.errors import Problem, StudyError
from maut_app.core.language import tr

if TYPE_CHECKING:
    from maut_app.evidence.gears.case import Case

_SETTINGS = ("rate", "tach_column", "pulses", "rpm", "channels", "load", "method")


def add(commands: Commands) -> None:
    parser = commands.add_parser("gears", help=tr("diagnose a gearbox from vibration records"))
    add = parser.add_argument
    add(
        "references",
        type=Path,
        metavar="REFERENCES",
        help=tr("a folder with one folder a condition, or a .gears file"),
    )
    add(
        "files",
        type=Path,
        nargs="*",
        metavar="FILE",
        help=tr("records to diagnose; with none, the library is described"),
    )
    add("--rate", type=float, metavar="HZ", help=tr("the sample rate, unless the files say it"))
    add("--tach-column", type=int, metavar="N", help=tr("the tachometer's column, counted from 1"))
    add("--pulses", type=int, metavar="N", help=tr("the tachometer's pulses in a revolution"))
    add("--rpm", type=float, metavar="R", help=tr("the shaft's speed; needed without a tachometer"))
    add(
        "--channel",
        type=int,
        action="append",
        dest="channels",
        metavar="N",
        help=tr("use only this column; may be repeated"),
    )
    add("--load", metavar="NAME", help=tr("compare with the references at this load"))
    add(
        "--method",
        choices=("aligned", "printed"),
        help=tr("aligned logarithmic (the default), or as printed"),
    )
    add("--healthy", metavar="NAME", help=tr("the condition that means no fault"))
    add("--save", type=Path, metavar="FILE", help=tr("keep the library in a .gears file"))
    add("--report", type=Path, metavar="FILE", help=tr("write a .pdf, .docx or .xlsx report"))
    add_json(parser)
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> None:
    try:
        case = _case(options)
    except StudyError as error:
        raise StudyError(_with_option(error)) from None
    warn(case.library.notes)
    for each in case.outcomes:
        warn(f"{each.path}: {text}" for text in (each.diagnosis.warnings if each.diagnosis else ()))
    if not case.outcomes or any(each.diagnosis for each in case.outcomes):
        if options.json:
            print_json(
                {"records": [each.to_dict() for each in case.outcomes], "library": case.accuracy.to_dict()}
            )
        else:
            print(_as_text(case))
        _write(case, options)
    if refusals := [_with_option(each.refusal) for each in case.outcomes if each.refusal]:
        raise StudyError("\n".join(refusals))


def _case(options: argparse.Namespace) -> "Case":
    from maut_app.evidence.gears.case import Case
    from maut_app.evidence.gears.folders import sources_in
    from maut_app.evidence.gears.library import Library
    from maut_app.evidence.gears.library_file import load_library
    from maut_app.evidence.gears.setup import Setup

    given = {name: value for name in _SETTINGS if (value := getattr(options, name)) is not None}
    saved = None if options.references.is_dir() else load_library(options.references)
    try:
        setup = (saved.setup if saved else Setup()).edit(**given)
    except StudyError as error:
        raise StudyError(
            [Problem((_option(each.place[0]),), each.message) for each in error.problems]
        ) from None
    with progress(tr("Reading records")) if sys.stderr.isatty() else nullcontext():
        if saved:
            library = saved.by_method(setup.method)
        else:
            library = Library().reading(sources_in(options.references, setup))
        library = library.with_healthy(options.healthy) if options.healthy else library
        return Case(library, setup, tuple(options.files)).worked()


def _option(field: object) -> str:
    return "--channel" if field == "channels" else f"--{field}".replace("_", "-")


def _with_option(error: StudyError) -> str:
    from maut_app.evidence.gears.setup import SetupError

    return (
        tr("{problem} See {option}.", problem=error, option=_option(error.field))
        if isinstance(error, SetupError)
        else str(error)
    )


def _write(case: "Case", options: argparse.Namespace) -> None:
    from maut_app.evidence.gears.library_file import save_library

    with redirect_stdout(sys.stderr):  # Standard output may hold JSON.
        if options.save:
            with writing(options.save):
                save_library(case.library, options.save)
        if options.report:
            from maut_app.report.export import export
            from maut_app.report.gears import gear_report

            with writing(options.report):
                export(gear_report(case), options.report)


def _as_text(case: "Case") -> str:
    from maut_app.cli.text import table_as_text
    from maut_app.narrative import gears as words

    def wrapped(*sentences: str) -> str:
        return textwrap.fill(" ".join(filter(None, sentences)), 100)

    accuracy = case.accuracy
    parts = [
        f"{each.path}: {words.headline(found)}\n{wrapped(words.reasons(found))}"
        for each in case.outcomes
        if (found := each.diagnosis)
    ]
    simulated = words.SIMULATED if case.library.simulated else ""
    parts.append(
        wrapped(
            simulated,
            words.library_in_words(case.library),
            words.accuracy_in_words(accuracy),
            words.detection_in_words(accuracy),
        )
    )
    if accuracy.trials:
        parts.append(f"{words.CONFUSION_TITLE}\n{table_as_text(words.confusion_table(accuracy))}")
    return "\n\n".join(parts)
