"""maut merge"""

import argparse
from pathlib import Path

from maut_app.cli.commands.shared import Commands, add_output, add_study, writing
from maut_app.core.language import tr


def add(commands: Commands) -> None:
    parser = commands.add_parser("merge", help=tr("bring together the answers in copies of a study"))
    add_study(parser)
    parser.add_argument(
        "copies", type=Path, nargs="+", metavar="COPY", help=tr("a copy of it with more answers")
    )
    add_output(parser)
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> None:
    from maut_app.study.merging import merge_to_file

    with writing(options.output):
        print(*merge_to_file(options.study, options.copies, options.output).notes, sep="\n")
