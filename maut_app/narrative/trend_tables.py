"""A failure log's tests, fits and rows as tables."""

import re
from collections import Counter

import numpy as np

from maut_app.core.arrays import Floats
from maut_app.core.numbers import fixed, percent, significant
from maut_app.evidence.layout import as_text
from maut_app.evidence.trend.ageing import Ageing
from maut_app.evidence.trend.analysis import Analysis
from maut_app.evidence.trend.diagnosis import Diagnosis
from maut_app.evidence.trend.significance import TrendTests
from maut_app.narrative.left_out import skipped_table
from maut_app.narrative.table import Cell, Column, Table
from maut_app.narrative.trend import Clock, between, chance

Titled = tuple[str, Table]

_VERDICTS = {
    "worsening": "More frequent",
    "improving": "Less frequent",
    "no_trend": "No evidence",
    "too_few": "Too few",
}
_CHECKS = {
    "IFR": "The rate rises",
    "IFRA": "The average rate rises",
    "NBU": "New outlasts used",
    "NBUE": "New has more life left",
    "NBUFR": "The rate is above the first",
    "DMRL": "The life left falls",
    "HNBUE": "New has more life left, on the whole",
    "NBAFR": "The average rate is above the first",
}
_NONE = Cell("–")


def _numeric(*headings: str) -> list[Column]:
    return [Column(heading, numeric=True) for heading in headings]


def _number(value: float, digits: int = 3) -> Cell:
    return Cell(significant(value, digits), float(value))


def _p(value: float) -> Cell:
    return Cell(chance(value), value)


def tests_explained(found: Diagnosis) -> str:
    meaning = "p is how often a steady rate would give a record that leans this far, either way."
    if found.tests and found.tests.by_shuffles:
        return (
            f"{meaning} The first test decides. It compares the record with every other order of each unit's "
            "gaps, which stays sound where short records are pooled."
        )
    return f"{meaning} Only Lewis–Robinson allows for failures that come in bunches, so it alone decides."


FITS_EXPLAINED = (
    "Each fit's bounds take its shape as right, and the failures as purely random. Those of the rate to plan "
    "for do not, so they are wider."
)


def statistics(analysis: Analysis, found: Diagnosis) -> list[Titled]:
    tests = [("Tests for a trend", _tests_table(found, found.tests))] if found.tests else []
    return [*tests, ("Fits", _fits_table(analysis, found))]


def _tests_table(found: Diagnosis, tests: TrendTests) -> Table:
    rows: list[list[Cell | str]] = []
    shuffled = tests.decisive
    for name, outcome, rises in (
        *[("Shuffled gaps", shuffled, shuffled.statistic > 0)] * tests.by_shuffles,
        ("Lewis–Robinson", tests.lewis_robinson, tests.lewis_robinson.statistic > 0),
        ("Laplace", tests.laplace, tests.laplace.statistic > 0),
        (
            f"MIL-HDBK-189, {fixed(tests.degrees_of_freedom)} degrees of freedom",
            tests.military_handbook,
            tests.military_handbook.statistic < tests.degrees_of_freedom,
        ),
    ):
        says = "no_trend" if outcome.p_value >= found.significance else "worsening" if rises else "improving"
        statistic = Cell(fixed(outcome.statistic, 3), outcome.statistic)
        rows.append(
            [
                name,
                _VERDICTS["too_few" if found.verdict == "too_few" else says],
                statistic,
                _p(outcome.p_value),
            ]
        )
    return Table.of(
        ["Test", f"At the {percent(found.significance, 2)} level", *_numeric("Statistic", "p")], rows, [0]
    )


def _fits_table(analysis: Analysis, found: Diagnosis) -> Table:
    clock = Clock(analysis)
    period, per = clock.period
    rows: list[list[Cell | str]] = [
        [f"Steady rate: failures {per}", _number(found.average.value * period), clock.bounds(found.average)]
    ]
    if law := found.power_law:
        rows.append(
            ["Power law: shape, which is above 1 if rising", _number(law.shape.value, 4), between(law.shape)]
        )
        if law.unbiased_shape:
            rows.append(["Power law: shape without bias", _number(law.unbiased_shape, 4), ""])
        rows += [
            [f"Power law: scale, in {clock.units}", _number(law.scale, 4), ""],
            [
                f"Power law: failures {per} now",
                _number(law.rate_now.value * period),
                clock.bounds(law.rate_now),
            ],
        ]
    if step := found.step:
        span = f"{clock.moment(step.earliest)} to {clock.moment(step.latest)}"
        rows += [
            [f"One step: p, from {fixed(step.shuffles)} shuffles", _p(step.p_value), ""],
            [
                f"One step: after failure {fixed(step.failures_before)} (95% range)",
                clock.moment(step.time),
                span,
            ],
            [f"One step: failures {per} before", _number(step.rate_before * period), ""],
            [
                f"One step: failures {per} after",
                _number(step.rate_after.value * period),
                clock.bounds(step.rate_after),
            ],
        ]
    return Table.of(["Quantity", *_numeric("Estimate", f"{percent(found.confidence)} bounds")], rows)


def units_table(analysis: Analysis, found: Diagnosis) -> Titled:
    period, per = Clock(analysis).period

    def row(index: int) -> list[Cell]:
        unit = found.units[index]
        p = _p(unit.tests.decisive.p_value) if unit.tests and unit.verdict != "too_few" else _NONE
        name, verdict = Cell(unit.histories[0].name), Cell(_VERDICTS[unit.verdict])
        return [name, verdict, p, _number(unit.failures), _number(unit.average.value * period)]

    columns = [Column("Unit"), Column("Trend"), *_numeric("p", "Failures", f"Average {per}")]
    return "Each unit by itself", Table(columns, len(found.units), row)


def ageing_tables(analysis: Analysis, ageing: Ageing) -> list[Titled]:
    clock, chart = Clock(analysis), ageing.chart
    checks: list[list[Cell | str]] = []
    for name, row in ageing.onsets.items():
        time = ageing.time_of(name)
        onset = (
            [_NONE, Cell("none")] if row is None or time is None else [_number(row), Cell(clock.moment(time))]
        )
        checks.append([name, _CHECKS[name.rstrip("1234")], *onset])
    tables = [
        (
            "The 14 checks",
            Table.of(["Check", "What holds from the onset on", *_numeric("Point", "Onset")], checks),
        )
    ]
    outliers = (chart.times[~chart.kept] + ageing.start).tolist() if chart else []
    removed = sorted(
        [(time, "Its gap was short, and joined the next") for time in ageing.merged]
        + [(time, "Removed by the control chart") for time in outliers]
    )
    if removed:
        table = Table(
            [Column("Failure at"), Column("Why")],
            len(removed),
            lambda index: [Cell(clock.moment(removed[index][0])), Cell(removed[index][1])],
        )
        tables.append(("Failures that only the checks leave out", table))
    return tables


def row_tables(analysis: Analysis) -> list[Titled]:
    """What became of the file's rows."""
    tables = []
    if left_out := analysis.left_out:
        reasons = Counter(
            re.sub(r"(?<=(?: as|rom) )row \d+$", "another row", why) for why in left_out.values()
        )
        rows: list[list[Cell | str]] = [[why, _number(count)] for why, count in reasons.most_common()]
        tables.append(("Why rows were left out", Table.of(["Reason", *_numeric("Rows")], rows)))
        tables.append(("Every row that was left out", _left_out_table(analysis)))
    if analysis.orders.records.skipped:
        tables.append(("Lines that are no part of the table", skipped_table(analysis.orders.records)))
    if analysis.orders.amounts:
        tables.append(("Sums", _sums_table(analysis)))
    return tables


def _left_out_table(analysis: Analysis) -> Table:
    records, columns = (
        analysis.orders.records.whole or analysis.orders.records,
        analysis.orders.selection.columns,
    )
    shown = [each for each in (columns.time, columns.asset, columns.description) if each is not None]
    rows = list(analysis.left_out.items())

    def row(index: int) -> list[Cell]:
        number, why = rows[index]
        at = int(np.searchsorted(records.row_numbers, number))
        cells = (Cell(as_text(records.columns[place][at])) for place in shown)
        return [Cell(str(number)), Cell(why), *cells]

    return Table(
        [Column("Row"), Column("Why"), *(Column(records.headings[each]) for each in shown)], len(rows), row
    )


def _sums_table(analysis: Analysis) -> Table:
    def amount(values: Floats) -> Cell:
        total = float(np.nansum(values))
        return Cell(fixed(total, 2), total)

    rows: list[list[Cell | str]] = [
        [
            each.heading,
            amount(each.values),
            amount(each.values[analysis.log.counted]),
            *(
                _number(int(np.sum(odd)))
                for odd in (each.values == 0, each.values < 0, np.isnan(each.values))
            ),
        ]
        for each in analysis.orders.amounts
    ]
    headings = _numeric("All rows", "Rows counted", "Rows at zero", "Rows below zero", "Rows without a value")
    return Table.of(["Column", *headings], rows)
