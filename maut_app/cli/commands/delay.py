"""maut delay"""

import argparse

from maut_app.cli.commands.estimates import naming_file, print_account
from maut_app.cli.commands.shared import Commands, add_json, print_json, warn
from maut_app.cli.commands.tables import add_table, table_of


def add(commands: Commands) -> None:
    parser = commands.add_parser(
        "delay", help="fit the delay-time model to a log of inspections and failures"
    )
    add_table(parser)
    parser.add_argument(
        "--distribution",
        metavar="NAME",
        default="exponential",
        help="of the delay time: exponential (the default), weibull, gamma or lognormal",
    )
    parser.add_argument(
        "--detection", type=float, metavar="P", help="the chance of finding a defect, if known: 0.01 to 1"
    )
    for role in ("time", "event", "defects"):
        parser.add_argument(f"--{role}", metavar="COL", default=role, help=f'if it is not headed "{role}"')
    parser.add_argument(
        "--dates", choices=("day-first", "month-first", "year-first"), help="their order, where it is unclear"
    )
    add_json(parser)
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> None:
    from maut_app.core.errors import StudyError
    from maut_app.evidence.delay_tables import LOG_ROLES, is_dated, read_log
    from maut_app.evidence.families import family_named
    from maut_app.evidence.inspections import fit_inspections
    from maut_app.evidence.roles import guess_unit
    from maut_app.narrative.delay_times import log_account
    from maut_app.narrative.estimates import Origin

    family = family_named(options.distribution)
    if options.detection is not None and not 0.01 <= options.detection <= 1:
        raise StudyError("--detection must be between 0.01 and 1. Write 80% as 0.8.")
    records = table_of(options)
    columns = {role.name: getattr(options, role.name) for role in LOG_ROLES}
    log, notes = read_log(records, columns, options.dates)
    unit = "day" if is_dated(records, columns) else guess_unit(options.time)
    warn(notes)
    with naming_file(options):
        fit = fit_inspections(log, family, options.detection)
    account = log_account(fit, Origin(records.source, unit, options.where))
    warn(account.cautions)
    if options.json:
        print_json(fit.to_dict() | {"warnings": [*notes, *account.cautions]})
    else:
        print_account(account)
