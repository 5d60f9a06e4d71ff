"""maut delay"""

import argparse
from typing import TYPE_CHECKING

from maut_app.cli.commands.estimates import naming_file, print_account
from maut_app.cli.commands.shared import Commands, add_json, print_json, warn
from maut_app.cli.commands.tables import add_table, table_of
from maut_app.core.errors import StudyError, shorten, suggest
from maut_app.core.language import tr

if TYPE_CHECKING:
    from maut_app.evidence.records import Records

_ROLES = ("time", "event", "defects")


def add(commands: Commands) -> None:
    parser = commands.add_parser(
        "delay", help=tr("fit the delay-time model to a log of inspections and failures")
    )
    add_table(parser)
    parser.add_argument(
        "--distribution",
        metavar="NAME",
        default="exponential",
        help=tr("of the delay time: exponential (the default), weibull, gamma or lognormal"),
    )
    parser.add_argument(
        "--detection", type=float, metavar="P", help=tr("the chance of finding a defect, if known: 0.01 to 1")
    )
    for role in _ROLES:
        parser.add_argument(f"--{role}", metavar="COL", help=tr("its column, where the headings do not tell"))
    parser.add_argument(
        "--dates",
        choices=("day-first", "month-first", "year-first"),
        help=tr("their order, where it is unclear"),
    )
    add_json(parser)
    parser.set_defaults(run=_run)


def _columns(records: "Records", options: argparse.Namespace) -> tuple[dict[str, int], tuple[str, ...]]:
    """As named by an option, or headed by the option's own name, or else guessed, with a note."""
    from maut_app.evidence.delay_tables import LOG_ROLES
    from maut_app.evidence.records import folded
    from maut_app.evidence.roles import guess_columns

    headings = set(map(folded, records.headings))
    names = {role: getattr(options, role) or (role if role in headings else None) for role in _ROLES}
    places = {role: records.position(name) for role, name in names.items() if name}
    guesses, notes = guess_columns(records, LOG_ROLES), []
    for role in (role for role in _ROLES if not names[role]):
        if (place := guesses.get(role)) is None or place in places.values():
            known = suggest(role, map(shorten, records.headings[:30]))
            raise StudyError(
                tr(
                    'There is no column "{role}". Name another with --{role}. {known}', role=role, known=known
                ),
                records.source,
            )
        places[role] = place
        notes.append(
            tr(
                'The column "{heading}" was used for --{role}.',
                heading=shorten(records.headings[place]),
                role=role,
            )
        )
    return places, tuple(notes)


def _run(options: argparse.Namespace) -> None:
    from maut_app.core.numbers import either
    from maut_app.evidence.delay_tables import is_dated, read_log
    from maut_app.evidence.families import family_named
    from maut_app.evidence.inspections import fit_inspections
    from maut_app.evidence.layout import Ambiguous
    from maut_app.evidence.roles import guess_unit
    from maut_app.narrative.delay_times import log_account
    from maut_app.narrative.estimates import Origin

    family = family_named(options.distribution)
    if options.detection is not None and not 0.01 <= options.detection <= 1:
        raise StudyError(tr("--detection must be between 0.01 and 1. Write 80% as 0.8."))
    records = table_of(options)
    columns, guesses = _columns(records, options)
    try:
        log, notes = read_log(records, columns, options.dates)
    except Ambiguous as doubt:
        ways = either([f"--{doubt.option} {choice}" for choice in doubt.choices])
        raise StudyError(tr("{doubt} Add {ways}.", doubt=doubt, ways=ways)) from None
    notes = guesses + notes
    unit = "day" if is_dated(records, columns) else guess_unit(records.headings[columns["time"]])
    warn(notes)
    with naming_file(options):
        fit = fit_inspections(log, family, options.detection)
    account = log_account(fit, Origin(records.source, unit, options.where))
    warn(account.cautions)
    if options.json:
        print_json(fit.to_dict() | {"unit": unit, "warnings": [*notes, *account.cautions]})
    else:
        print_account(account)
