"""maut solve"""

import argparse

from maut_app.cli.commands.shared import Commands, add_json, add_study, print_json, solved
from maut_app.core.language import tr


def add(commands: Commands) -> None:
    parser = commands.add_parser("solve", help=tr("rank a study's alternatives"))
    add_study(parser)
    add_json(parser)
    parser.add_argument("--robustness", action="store_true", help=tr("add how sure each recommendation is"))
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> None:
    from maut_app.cli.text import solution_as_text

    solution = solved(options.study)
    if options.json:
        print_json(solution.to_dict(robustness=options.robustness))
    elif options.robustness:
        from maut_app.cli.robustness import robustness_as_text

        print(solution_as_text(solution), robustness_as_text(solution), sep="\n\n")
    else:
        print(solution_as_text(solution))
