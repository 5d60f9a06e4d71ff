"""maut report"""

import argparse

from maut_app.cli.commands.shared import Commands, add_output, add_study, solved, writing
from maut_app.core.language import tr


def add(commands: Commands) -> None:
    parser = commands.add_parser("report", help=tr("write a study's report as .pdf, .docx or .xlsx"))
    add_study(parser)
    add_output(parser)
    parser.add_argument(
        "--decision-maker", metavar="NAME", help=tr("whose choice leads the report; the first by default")
    )
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> None:
    from maut_app.report.export import export_report

    solution = solved(options.study)
    with writing(options.output):
        export_report(solution, options.output, options.decision_maker)
