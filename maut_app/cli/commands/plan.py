"""maut plan"""

import argparse
import sys
from contextlib import nullcontext, redirect_stdout
from pathlib import Path

from maut_app.cli.commands.shared import Commands, add_json, add_study, print_json, solved, writing
from maut_app.cli.parser import number_in
from maut_app.cli.progress import progress
from maut_app.core.errors import StudyError
from maut_app.core.language import tr


def add(commands: Commands) -> None:
    parser = commands.add_parser("plan", help=tr("find a feeder's maintenance plans, and pick one"))
    add_study(parser)
    question = parser.add_mutually_exclusive_group()
    question.add_argument(
        "--budget", type=_amount, metavar="COST", help=tr("the best plan that costs no more")
    )
    question.add_argument(
        "--target", type=_amount, metavar="INDEX", help=tr("the cheapest plan with no higher index")
    )
    parser.add_argument(
        "--calendar", type=Path, metavar="FILE", help=tr("write that plan's calendar, as .xlsx")
    )
    parser.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help=tr("write the study with its plans kept in it")
    )
    add_json(parser)
    parser.set_defaults(run=_run)


def _amount(text: str) -> float:
    try:
        amount = number_in(text)
    except StudyError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    if amount < 0:
        raise argparse.ArgumentTypeError(tr("must be a number, zero or more"))
    return amount


def _run(options: argparse.Namespace) -> None:
    from maut_app.cli.text import table_as_text
    from maut_app.models.feeder.findings import front_headline
    from maut_app.models.feeder.model import FeederModel
    from maut_app.narrative.feeder.plans import Shown, front_table, work_by_month
    from maut_app.narrative.feeder.search import answer_to
    from maut_app.report.calendar import calendar_report
    from maut_app.report.export import export
    from maut_app.study.file import save
    from maut_app.study.schema import Study
    from maut_app.study.solving import solve

    question = {key: amount for key in ("budget", "target") if (amount := getattr(options, key)) is not None}
    if options.calendar and not question:
        raise StudyError(tr("A calendar is of one plan. Give --budget or --target too."))
    study = solved(options.study).study
    if not isinstance(model := study.model, FeederModel):
        raise StudyError(tr('This is no feeder plan. Use "maut solve" for it.'), str(options.study))
    if question and (front := model.plans(study.units).front):
        with nullcontext() if front.complete else progress(tr("Searching")):
            model = model.with_front(model.search_for(front, **question))
        study = study.edit(model=model)
    plans = model.plans(study.units)
    if options.output:
        with redirect_stdout(sys.stderr), writing(options.output):
            save(study, options.output)
    row, why_not = answer_to(plans, **question) if question else (None, "")
    if why_not:
        raise StudyError(why_not, str(options.study))
    shown = None if row is None else Shown.of(plans, row)
    if shown and options.calendar:
        with redirect_stdout(sys.stderr), writing(options.calendar):
            export(calendar_report(study, shown), options.calendar)
    if options.json:
        listed = solve(Study(format=1, units=study.units, model=model)).to_dict()["front"]
        print_json({"front": listed} if row is None else {"plan": listed[row]})
    elif shown:
        print(shown.headline, shown.summary, "", table_as_text(work_by_month(shown)), sep="\n")
    elif plans.front:
        print(front_headline(plans.front), "", table_as_text(front_table(plans, most=15)), sep="\n")
