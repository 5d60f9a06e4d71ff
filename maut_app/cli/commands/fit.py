"""maut fit"""

import argparse

from maut_app.cli.commands.estimates import naming_file, print_account
from maut_app.cli.commands.shared import Commands, add_json, print_json, warn
from maut_app.cli.commands.tables import add_table, table_of
from maut_app.core.language import tr


def add(commands: Commands) -> None:
    parser = commands.add_parser("fit", help=tr("fit lifetime distributions to failures and suspensions"))
    add_table(parser)
    parser.add_argument("--time", metavar="COL", required=True, help=tr("the age at failure or suspension"))
    parser.add_argument("--event", metavar="COL", help=tr("failure or suspension: 1/0, F/S, failed/censored"))
    parser.add_argument("--entry", metavar="COL", help=tr("the age at which observation began"))
    parser.add_argument("--count", metavar="COL", help=tr("the number of parts on a row"))
    parser.add_argument(
        "--failure",
        metavar="VALUE",
        action="append",
        default=[],
        help=tr("an event that is a failure; the rest are then suspensions"),
    )
    add_json(parser)
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> None:
    from maut_app.core.errors import StudyError, shorten
    from maut_app.evidence.life_tables import LIFE_ROLES, read_lives
    from maut_app.evidence.lifetimes import fit_lifetimes
    from maut_app.evidence.roles import guess_columns, guess_unit
    from maut_app.narrative.estimates import Origin
    from maut_app.narrative.lifetimes import life_account

    if options.failure and options.event is None:
        raise StudyError(tr("--failure names a value of the --event column. Give --event too."))
    records = table_of(options)
    columns = {role.name: name for role in LIFE_ROLES if (name := getattr(options, role.name)) is not None}
    lives, notes = read_lives(records, columns, options.failure)
    notes += tuple(
        tr(
            'The column "{heading}" was not used. --{role} would use it.',
            heading=shorten(records.headings[place]),
            role=role,
        )
        for role, place in guess_columns(records, LIFE_ROLES).items()
        if role not in columns and place not in map(records.position, columns.values())
    )
    warn(notes)
    with naming_file(options):
        result = fit_lifetimes(lives)
    origin = Origin(records.source, guess_unit(options.time), options.where)
    account = life_account(result, result.chosen(), origin)
    warn(account.cautions)
    if options.json:
        print_json(result.to_dict() | {"warnings": [*notes, *account.cautions]})
    else:
        print_account(account)
