"""Arguments and output that several commands have in common."""

import argparse
import json
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING

from maut_app.cli.progress import progress
from maut_app.core.errors import StudyError
from maut_app.core.language import tr

if TYPE_CHECKING:
    from maut_app.study.solution import Solution

    Commands = argparse._SubParsersAction[argparse.ArgumentParser]
else:
    Commands = argparse.Action


def add_study(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("study", type=Path, metavar="STUDY", help=tr("a study file"))


def add_output(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o", "--output", type=Path, metavar="FILE", required=True, help=tr("the file to write")
    )


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help=tr("print one JSON object, for programs"))


def print_json(result: object) -> None:
    print(json.dumps(result, indent=1, allow_nan=False))


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(tr("Warning: {warning}", warning=warning), file=sys.stderr)


def solved(path: Path) -> "Solution":
    from maut_app.study.file import load
    from maut_app.study.solving import solve

    study = load(path)
    try:
        with progress(tr("Searching")) if study.model.unready else nullcontext():
            solution = solve(study)
    except StudyError as error:
        raise error.in_file(path) from None
    warn(solution.warnings)
    return solution


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """A failure to write is bad input like any other."""
    from maut_app.core.files import explain_write_failure

    try:
        yield
    except OSError as error:
        raise StudyError(explain_write_failure(error), str(path)) from None
    print(tr("Wrote {path}", path=path))
