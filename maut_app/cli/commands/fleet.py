"""maut fleet"""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from maut_app.cli.commands.estimates import print_account
from maut_app.cli.commands.shared import Commands, warn, writing
from maut_app.cli.commands.tables import add_table, table_of
from maut_app.cli.parser import number_in
from maut_app.cli.progress import progress
from maut_app.cli.start_up import lean
from maut_app.core.errors import StudyError, shorten
from maut_app.core.language import tr

if TYPE_CHECKING:
    from maut_app.study.fleet import FleetPlan, ImpliedPrice

_FAULTS_SHOWN = 5


def add(commands: Commands) -> None:
    parser = commands.add_parser("fleet", help=tr("find an inspection interval for each asset of a register"))
    add_table(parser)
    price = parser.add_mutually_exclusive_group(required=True)
    price.add_argument(
        "--downtime-price",
        metavar="P",
        help=tr("what a stop of one of the register's units of time is worth"),
    )
    price.add_argument("--study", type=Path, help=tr("take the price that this study's preferences imply"))
    parser.add_argument("--decision-maker", metavar="NAME", help=tr("whose price, if the study has several"))
    parser.add_argument(
        "-o", "--output", type=Path, metavar="FILE", required=True, help=tr("the .csv or .xlsx file to write")
    )
    parser.add_argument(
        "--time-unit",
        choices=("hour", "day", "week", "month", "year"),
        help=tr("of the register's rates and times; without it, the study's unit, or else hours"),
    )
    parser.add_argument("--currency", metavar="CODE", help=tr("of the register's costs, such as BRL"))
    parser.add_argument(
        "--operating-hours", metavar="N", help=tr("in a year, for the totals; 8760 without it")
    )
    parser.add_argument(
        "--round-to", metavar="LIST", help=tr("standard intervals in the register's unit, such as 7,14,30")
    )
    parser.add_argument(
        "--details", action="store_true", help=tr("add each asset's cost and downtime today, and its saving")
    )
    parser.add_argument(
        "--report", type=Path, metavar="FILE", help=tr("also write a .pdf, .docx or .xlsx report")
    )
    parser.set_defaults(run=_run)


@lean()
def _run(options: argparse.Namespace) -> None:
    from maut_app.narrative.estimates import Origin
    from maut_app.narrative.fleet.plan import fleet_account
    from maut_app.narrative.fleet.rows import added_columns
    from maut_app.report.register import check_destination, renamed_headings, write_register

    check_destination(options.output, str(options.file))
    if options.report and options.report.resolve() in (options.file.resolve(), options.output.resolve()):
        raise StudyError(tr("The report needs a file of its own. Give it another name."), str(options.report))
    plan = _plan(options)
    records, added = plan.register.records, added_columns(plan, details=options.details)
    account = fleet_account(plan, Origin(records.source, filters=options.where))
    warn((*account.notes, *account.cautions))
    warn(
        tr("Row {row}: {fault}", row=records.row_numbers[row], fault=plan.register.faults[row])
        for row in sorted(plan.register.faults)[:_FAULTS_SHOWN]
    )
    warn(
        tr('The register\'s own column "{old}" is kept as "{new}".', old=shorten(old), new=shorten(new))
        for old, new in renamed_headings(records, added).items()
    )
    with writing(options.output):
        with progress(tr("Writing")):
            write_register(plan.register, added, options.output)
        print_account(replace(account, tables=[]))
        print()
    if options.report:
        from maut_app.report.export import export
        from maut_app.report.fleet import fleet_report

        with writing(options.report):
            export(fleet_report(plan, account), options.report)


def _plan(options: argparse.Namespace) -> "FleetPlan":
    from maut_app.core.quantities import SMALLEST
    from maut_app.core.units import Units, unit_word
    from maut_app.evidence.register import read_register
    from maut_app.study.fleet import Terms, plan_fleet

    implied = _implied_price(options)
    price = implied or _number("--downtime-price", options.downtime_price)
    pieces = options.round_to.split(";" if ";" in options.round_to else ",") if options.round_to else ()
    standard = [_number("--round-to", piece, SMALLEST) for piece in pieces if piece.strip()]
    hours = _number("--operating-hours", options.operating_hours or "8760", 1, 8784)
    with progress(tr("Reading")):
        register = read_register(table_of(options, keep_long_rows=True))
    if not (unit := options.time_unit or register.unit):
        unit = implied.units.time if implied else "hour"
        if implied:
            message = tr(
                "The register is taken to be in {units}, like the study. If it is not, the price is wrong: "
                "give its unit with --time-unit.",
                units=unit_word(unit),
            )
        else:
            message = tr(
                "The totals take the register to be in hours. If it is not, give its unit with --time-unit."
            )
        warn([message])
    currency = options.currency and shorten(options.currency)
    given: dict[str, Any] = {"time": unit, "currency": currency, "operating_hours_per_year": hours}
    # All three are checked, and building the validator would take as long as solving 20,000 assets.
    units = Units.model_construct(**given)
    return plan_fleet(register, Terms.of(units, price, standard))


def _number(flag: str, text: str, least: float = 0.0, most: float = 1e15) -> float:
    from maut_app.core.quantities import Quantity

    try:
        return Quantity(least=least, most=most).check(number_in(text))
    except ValueError as error:
        raise StudyError(str(error), flag) from None


def _implied_price(options: argparse.Namespace) -> "ImpliedPrice | None":
    if not options.study:
        if options.decision_maker:
            raise StudyError(tr("--decision-maker names someone in a study. Give --study, or leave it out."))
        return None
    from maut_app.study.file import load
    from maut_app.study.fleet_price import implied_price
    from maut_app.study.solving import solve

    study = load(options.study)
    try:
        return implied_price(solve(study), options.decision_maker)
    except StudyError as error:
        raise error.in_file(options.study) from None
