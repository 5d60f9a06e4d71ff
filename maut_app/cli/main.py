"""The `maut` command. Each command imports what it needs when it runs, so that none pays for the others."""

import argparse
import io
import json
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from maut_app.core.errors import StudyError, suggest
from maut_app.version import PRODUCT, VERSION

if TYPE_CHECKING:
    from maut_app.study.solution import Solution

BAD_INPUT = 2


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    parser, commands = _parser()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # A console's code page may lack a letter of someone's name.
    try:
        if not arguments or not (arguments[0] in commands or arguments[0].startswith("-")):
            return _open_window(arguments, commands)
        options = parser.parse_args(arguments)
        options.run(options)
        sys.stdout.flush()
    except StudyError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Or Python complains again at exit.
        return 1
    except KeyboardInterrupt:
        return 130
    return 0


def _parser() -> tuple[argparse.ArgumentParser, list[str]]:
    parser = argparse.ArgumentParser(
        prog="maut",
        usage="maut [STUDY] | maut COMMAND ...",
        description=(
            f"{PRODUCT}: maintenance decisions. Without a command it opens the window, on STUDY if given."
        ),
    )
    parser.add_argument("--version", action="version", version=f"{PRODUCT} {VERSION}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", prog="maut", required=True)

    solve = commands.add_parser("solve", help="rank a study's alternatives")
    solve.add_argument("study", type=Path, metavar="STUDY", help="a study file")
    solve.add_argument("--json", action="store_true", help="print one JSON object, in the model's own units")
    solve.set_defaults(run=_solve)

    report = commands.add_parser("report", help="write a study's report")
    report.add_argument("study", type=Path, metavar="STUDY", help="a study file")
    report.add_argument("-o", "--output", type=Path, metavar="FILE", required=True, help="the file to write")
    report.add_argument(
        "--decision-maker", metavar="NAME", help="whose choice leads the report; the first by default"
    )
    report.set_defaults(run=_report)

    merge = commands.add_parser("merge", help="bring together the answers in copies of a study")
    merge.add_argument("study", type=Path, metavar="STUDY", help="a study file")
    merge.add_argument("copies", type=Path, nargs="+", metavar="COPY", help="a copy of it with more answers")
    merge.add_argument("-o", "--output", type=Path, metavar="FILE", required=True, help="the file to write")
    merge.set_defaults(run=_merge)
    return parser, list(commands.choices)


def _open_window(arguments: Sequence[str], commands: Sequence[str]) -> int:
    from maut_app.cli.preflight import window_obstacle

    path = Path(arguments[0]) if arguments else None
    if path and not path.exists() and path.suffix:
        raise StudyError("There is no such file. Check the name and the folder.", str(path))
    if path and not path.exists():
        raise StudyError(f'"{path}" is neither a command nor a file. {suggest(str(path), commands)}')
    if len(arguments) > 1:
        raise StudyError(
            f"The window opens one study. For anything else, put a command first: {', '.join(commands)}."
        )
    if obstacle := window_obstacle():
        print(obstacle, file=sys.stderr)
        return 1
    from maut_app.gui.application import run

    return run(path)


def _solved(path: Path) -> "Solution":
    from maut_app.study.file import load
    from maut_app.study.solving import solve

    study = load(path)
    try:
        solution = solve(study)
    except StudyError as error:
        raise error.in_file(path) from None
    for warning in solution.warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    return solution


def _solve(options: argparse.Namespace) -> None:
    from maut_app.cli.text import solution_as_text

    solution = _solved(options.study)
    print(
        json.dumps(solution.to_dict(), indent=1, allow_nan=False)
        if options.json
        else solution_as_text(solution)
    )


def _merge(options: argparse.Namespace) -> None:
    from maut_app.core.files import explain_write_failure
    from maut_app.study.merging import merge_to_file

    try:
        merged = merge_to_file(options.study, options.copies, options.output)
    except OSError as error:
        raise StudyError(explain_write_failure(error), str(options.output)) from None
    print(*merged.notes, f"Wrote {options.output}", sep="\n")


def _report(options: argparse.Namespace) -> None:
    from maut_app.core.files import explain_write_failure
    from maut_app.report.export import export_report

    solution = _solved(options.study)
    try:
        export_report(solution, options.output, options.decision_maker)
    except OSError as error:
        raise StudyError(explain_write_failure(error), str(options.output)) from None
    print(f"Wrote {options.output}")
