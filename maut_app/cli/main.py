"""The `maut` command. Each command imports what it needs when it runs, so that none pays for the others."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from maut_app.core.errors import StudyError, suggest
from maut_app.version import PRODUCT, VERSION

BAD_INPUT = 2
_COMMANDS = ("solve", "report", "merge", "plan", "fit", "delay", "trend", "gears")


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
    for name in _COMMANDS:
        import_module(f"maut_app.cli.commands.{name}").add(commands)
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
