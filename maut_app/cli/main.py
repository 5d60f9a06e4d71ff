"""The `maut` command. Each command imports what it needs when it runs, so that none pays for the others."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from maut_app.cli.parser import Parser
from maut_app.core.errors import StudyError, suggest
from maut_app.core.language import ENGLISH, LANGUAGES, offered, requested, system_language, tr, use_language
from maut_app.version import PRODUCT, VERSION

BAD_INPUT = 2
_COMMANDS = ("solve", "report", "merge", "plan", "fit", "delay", "trend", "gears", "fleet")


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows would write a redirected stream in a code page that lacks "−" and many letters.
            encoding = "utf-8" if sys.platform == "win32" and "PYTHONIOENCODING" not in os.environ else None
            stream.reconfigure(encoding=encoding, errors="replace")
    try:
        named, arguments = _without_language(arguments)
        # Programs read JSON, so its words must not change with the machine.
        use_language(named or (ENGLISH if "--json" in arguments else system_language()))
        if not arguments or not (arguments[0] in _COMMANDS or arguments[0].startswith("-")):
            return _open_window(arguments, named)
        options = _parser().parse_args(arguments)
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


def _without_language(arguments: list[str]) -> tuple[str | None, list[str]]:
    """The language that is asked for, and the other arguments. It must be known before a command loads."""
    parser = Parser(prog="maut", add_help=False, allow_abbrev=False)
    parser.add_argument("--language")
    options, others = parser.parse_known_args(arguments)
    if options.language is None:
        return requested(), arguments
    if not offered(options.language):
        raise StudyError(f"--language: {suggest(options.language, LANGUAGES)}")
    return offered(options.language), others


def _parser() -> argparse.ArgumentParser:
    parser = Parser(
        prog="maut",
        usage="maut [STUDY] | maut COMMAND ...",  # untranslated
        description=tr(
            "{product}: maintenance decisions. Without a command it opens the window, on STUDY if given.",
            product=PRODUCT,
        ),
    )
    parser.add_argument(
        "--version", action="version", version=f"{PRODUCT} {VERSION}", help=tr("show the version and exit")
    )
    parser.add_argument(
        "--language", choices=LANGUAGES, help=tr("of the window, of any command and of reports")
    )
    commands = parser.add_subparsers(title=tr("commands"), metavar="COMMAND", prog="maut", required=True)
    for name in _COMMANDS:
        import_module(f"maut_app.cli.commands.{name}").add(commands)
    return parser


def _open_window(arguments: Sequence[str], language: str | None) -> int:
    from maut_app.cli.preflight import window_obstacle

    path = Path(arguments[0]) if arguments else None
    if path and not path.exists() and path.suffix:
        raise StudyError(tr("There is no such file. Check the name and the folder."), str(path))
    if path and not path.exists():
        raise StudyError(
            tr(
                '"{path}" is neither a command nor a file. {suggestion}',
                path=path,
                suggestion=suggest(str(path), _COMMANDS),
            )
        )
    if len(arguments) > 1:
        raise StudyError(
            tr(
                "The window opens one study. For anything else, put a command first: {commands}.",
                commands=", ".join(_COMMANDS),
            )
        )
    if obstacle := window_obstacle():
        print(obstacle, file=sys.stderr)
        return 1
    from maut_app.gui.application import run

    return run(path, language)
