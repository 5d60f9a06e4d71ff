"""maut trend"""

import argparse
import sys
import textwrap
from contextlib import redirect_stdout
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from maut_app.cli.commands.shared import Commands, add_json, print_json, warn, writing
from maut_app.cli.commands.tables import add_table, table_of
from maut_app.core.errors import StudyError
from maut_app.core.language import tr

if TYPE_CHECKING:
    from maut_app.evidence.records import Records
    from maut_app.evidence.trend.analysis import Analysis, Request

_WIDTH = 100


def add(commands: Commands) -> None:
    parser = commands.add_parser(
        "trend", help=tr("say whether a failure log shows more failures than before")
    )
    add_table(parser)
    add_json(parser)
    parser.add_argument("--report", type=Path, metavar="FILE", help=tr("also write a .pdf, .docx or .xlsx"))
    log = parser.add_argument_group(tr("the log")).add_argument
    log("--time", metavar="COL", required=True, help=tr("dates or cumulative times"))
    log("--gaps", action="store_true", help=tr("the times are those between failures"))
    log("--start", metavar="T", default="", help=tr("the start of observation: a date or a time"))
    log("--end", metavar="T", default="", help=tr("its end; the last failure by default"))
    log("--unit", metavar="COL", action="append", default=[], help=tr("names the unit; two columns may"))
    log("--event", metavar="COL", help=tr("rows with start or end here bound their unit's observation"))
    log("--restored", metavar="COL", help=tr("when each failure was mended; time down does not count"))
    log("--keep-ties", action="store_true", help=tr("count each of several failures at one time"))
    log(
        "--dates",
        choices=("day-first", "month-first", "year-first"),
        help=tr("their order, where it is unclear"),
    )
    log("--age", type=float, default=0.0, metavar="T", help=tr("the age when the log's clock stood at 0"))
    fits = parser.add_argument_group(tr("tests and fits")).add_argument
    fits("--significance", type=float, default=0.05, metavar="P", help=tr("of the tests (0.05)"))
    fits("--confidence", type=float, default=0.9, metavar="P", help=tr("of the bounds (0.9)"))
    fits("--horizon", type=float, metavar="T", help=tr("for the failures to expect"))
    fits("--repair-cost", type=float, metavar="C", help=tr("with the next, gives the age to replace at"))
    fits("--replacement-cost", type=float, metavar="C", help=tr("the cost of replacing the unit"))
    checks = parser.add_argument_group(tr("Daltro's ageing checks")).add_argument
    checks("--checks", action="store_true", help=tr("make them whatever the verdict"))
    checks(
        "--short-gaps", type=float, default=0.05, metavar="SHARE", help=tr("of the mean; these merge (0.05)")
    )
    checks("--group", type=int, default=1, metavar="N", help=tr("gaps to a point (1)"))
    checks("--no-control-chart", action="store_true", help=tr("remove no point"))
    checks(
        "--smoothing",
        choices=("none", "simple", "exponential"),
        default="none",
        help=tr("of the rates (none)"),
    )
    checks("--window", type=int, default=3, metavar="N", help=tr("points to smooth over (3)"))
    checks("--weight", type=float, default=0.3, metavar="SHARE", help=tr("of the newest point (0.3)"))
    checks("--lot", type=float, metavar="WIDTH", help=tr("the times are lives of parts; use bins this wide"))
    parser.set_defaults(run=_run)


def _request(records: "Records", options: argparse.Namespace) -> "Request":
    from maut_app.evidence.trend.ageing import AgeingOptions
    from maut_app.evidence.trend.analysis import Request
    from maut_app.evidence.trend.guessing import time_unit_of
    from maut_app.evidence.trend.log import Observation
    from maut_app.evidence.work_orders import Columns, Selection

    if len(options.unit) > 2:
        raise StudyError(tr("Give --unit at most twice."))
    named = dict(zip(("asset", "asset_number"), options.unit, strict=False))
    named |= {"time": options.time, "work_type": options.event, "restored": options.restored}
    columns = Columns(**{role: records.position(name) for role, name in named.items() if name is not None})
    return Request(
        selection=Selection(columns=columns, date_order=options.dates),
        observation=Observation(
            form="lives" if options.lot is not None else "gaps" if options.gaps else "moments",
            start=options.start,
            end=options.end,
            age=options.age,
            keep_ties=options.keep_ties,
        ),
        time_unit=time_unit_of(records, columns.time),
        significance=options.significance,
        confidence=options.confidence,
        ageing=AgeingOptions(
            filter_share=options.short_gaps,
            group=options.group,
            control_chart=not options.no_control_chart,
            smoothing=options.smoothing,
            window=options.window,
            weight=options.weight,
        ),
        checks_anyway=options.checks,
        bin_width=options.lot,
        horizon=options.horizon,
        repair_cost=options.repair_cost,
        replacement_cost=options.replacement_cost,
    )


def _run(options: argparse.Namespace) -> None:
    from maut_app.core.numbers import either, listed
    from maut_app.evidence.layout import Ambiguous
    from maut_app.evidence.trend.analysis import analyse
    from maut_app.narrative.trend.cautions import cautions_of, reading_notes

    records = table_of(options)
    if options.where:
        records = replace(
            records,
            notes=(*records.notes, tr("Only rows with {filters} count.", filters=listed(options.where))),
        )
    try:
        analysis = analyse(records, _request(records, options))
    except Ambiguous as doubt:
        ways = either([f"--{doubt.option} {choice}" for choice in doubt.choices])
        raise StudyError(tr("{doubt} Add {options}.", doubt=doubt, options=ways)) from None
    warnings = [*reading_notes(analysis), *cautions_of(analysis)]
    warn(warnings)
    if options.json:
        print_json(analysis.to_dict() | {"warnings": warnings})
    else:
        print(_as_text(analysis))
    if options.report:
        _write_report(analysis, options.report, options.file)


def _write_report(analysis: "Analysis", path: Path, log: Path) -> None:
    from maut_app.report.export import export
    from maut_app.report.trend import trend_report

    if path.exists() and path.samefile(log):
        raise StudyError(
            tr("This file is the log, and would be lost. Give the report another name."), str(path)
        )
    with redirect_stdout(sys.stderr), writing(path):
        export(trend_report(analysis), path)


def _as_text(analysis: "Analysis") -> str:
    from maut_app.cli.text import table_as_text
    from maut_app.narrative.trend import tables
    from maut_app.narrative.trend import verdict as words

    def lines(*sentences: str) -> str:
        return "\n".join(textwrap.fill(each, _WIDTH) for each in sentences)

    parts = [lines(f"{words.record_name(analysis)}: {words.extent_in_words(analysis)}.")]
    if found := analysis.diagnosis:
        pooled = [] if found.only_unit else [tables.units_table(analysis, found)]
        parts += [
            lines(f"{words.HEADLINES[found.verdict]}.", words.verdict_in_words(analysis, found)),
            lines(
                *(f"{each.label}: {each.in_words}" for each in words.key_findings(analysis, found)),
                words.bounds_explained(found),
            ),
            *(table_as_text(table) for _, table in (*tables.statistics(analysis, found), *pooled)),
            lines(*words.outlook(analysis, found)),
        ]
    if analysis.ageing:
        parts.append(lines(words.ageing_in_words(analysis), words.AGEING_CAPTION))
        parts.append(table_as_text(tables.ageing_tables(analysis, analysis.ageing)[0][1]))
    elif analysis.request.checks_anyway or not found:
        parts.append(lines(words.ageing_in_words(analysis)))
    parts.append(words.rows_in_brief(analysis))
    return "\n\n".join([*parts, *(table_as_text(table) for _, table in tables.row_tables(analysis))])
