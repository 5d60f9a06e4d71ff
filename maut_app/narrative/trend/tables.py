"""A failure log's tests, fits and rows as tables."""

from collections import Counter

import numpy as np

from maut_app.core.arrays import Floats
from maut_app.core.language import tr, tr_in
from maut_app.core.numbers import fixed, percent, significant
from maut_app.evidence.layout import as_text
from maut_app.evidence.trend.ageing import Ageing
from maut_app.evidence.trend.analysis import Analysis
from maut_app.evidence.trend.diagnosis import Diagnosis
from maut_app.evidence.trend.significance import TrendTests
from maut_app.evidence.trend.step import RANGE_LEVEL
from maut_app.narrative.left_out import skipped_table
from maut_app.narrative.table import Cell, Column, Table, sentence
from maut_app.narrative.trend.clock import Clock, between, chance

Titled = tuple[str, Table]

_VERDICTS = {
    "worsening": tr("More frequent"),
    "improving": tr("Less frequent"),
    "no_trend": tr("No evidence"),
    "too_few": tr("Too few"),
}
_CHECKS = {
    "IFR": tr("The rate rises"),
    "IFRA": tr("The average rate rises"),
    "NBU": tr("New outlasts used"),
    "NBUE": tr("New has more life left"),
    "NBUFR": tr("The rate is above the first"),
    "DMRL": tr("The life left falls"),
    "HNBUE": tr("New has more life left, on the whole"),
    "NBAFR": tr("The average rate is above the first"),
}
_NONE = Cell("–")


def _numeric(*headings: str) -> list[Column]:
    return [Column(heading, numeric=True) for heading in headings]


def _number(value: float, digits: int = 3) -> Cell:
    return Cell(significant(value, digits), float(value))


def _p(value: float) -> Cell:
    return Cell(chance(value), value)


def tests_explained(found: Diagnosis) -> str:
    meaning = tr("p is how often a steady rate would give a record that leans this far, either way.")
    if found.tests and found.tests.by_shuffles:
        choice = tr(
            "The first test decides. It compares the record with every other order of each unit's gaps, "
            "which stays sound where short records are pooled."
        )
    else:
        choice = tr("Only Lewis–Robinson allows for failures that come in bunches, so it alone decides.")
    return f"{meaning} {choice}"


FITS_EXPLAINED = tr(
    "Each fit's bounds take its shape as right, and the failures as purely random. Those of the rate to "
    "plan for do not."
)


def statistics(analysis: Analysis, found: Diagnosis) -> list[Titled]:
    tests = [(tr("Tests for a trend"), _tests_table(found, found.tests))] if found.tests else []
    return [*tests, (tr("Fits"), _fits_table(analysis, found))]


def _tests_table(found: Diagnosis, tests: TrendTests) -> Table:
    rows: list[list[Cell | str]] = []
    shuffled = tests.decisive
    for name, outcome, rises in (
        *[(tr("Shuffled gaps"), shuffled, shuffled.statistic > 0)] * tests.by_shuffles,
        ("Lewis–Robinson", tests.lewis_robinson, tests.lewis_robinson.statistic > 0),  # untranslated
        ("Laplace", tests.laplace, tests.laplace.statistic > 0),  # untranslated
        (
            tr(
                "MIL-HDBK-189, {count} degrees of freedom",
                count=fixed(tests.degrees_of_freedom),
            ),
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
        [
            tr_in("noun", "Test"),
            tr("At the {level} level", level=percent(found.significance, 2)),
            *_numeric(tr("Statistic"), "p"),
        ],
        rows,
        [0],
    )


def _fits_table(analysis: Analysis, found: Diagnosis) -> Table:
    clock = Clock(analysis)
    period, per = clock.period
    rows: list[list[Cell | str]] = [
        [
            tr("Steady rate: failures {per}", per=per),
            _number(found.average.value * period),
            clock.bounds(found.average),
        ]
    ]
    if law := found.power_law:
        rows.append(
            [
                tr("Power law: shape, which is above 1 if rising"),
                _number(law.shape.value, 4),
                between(law.shape),
            ]
        )
        if law.unbiased_shape:
            rows.append([tr("Power law: shape without bias"), _number(law.unbiased_shape, 4), ""])
        rows += [
            [tr("Power law: scale, in {units}", units=clock.units), _number(law.scale, 4), ""],
            [
                tr("Power law: failures {per} now", per=per),
                _number(law.rate_now.value * period),
                clock.bounds(law.rate_now),
            ],
        ]
    if step := found.step:
        span = clock.moments(step.earliest, step.latest)
        rows += [
            [
                tr("One step: p, from {shuffles} shuffles", shuffles=fixed(step.shuffles)),
                _p(step.p_value),
                "",
            ],
            [
                tr(
                    "One step: after failure {number} ({level} range)",
                    number=fixed(step.failures_before),
                    level=percent(RANGE_LEVEL),
                ),
                clock.moment(step.time),
                span,
            ],
            [tr("One step: failures {per} before", per=per), _number(step.rate_before * period), ""],
            [
                tr("One step: failures {per} after", per=per),
                _number(step.rate_after.value * period),
                clock.bounds(step.rate_after),
            ],
        ]
    return Table.of(
        [
            tr("Quantity"),
            *_numeric(
                tr_in("noun", "Estimate"), sentence(tr("{level} bounds", level=percent(found.confidence)))
            ),
        ],
        rows,
    )


def units_table(analysis: Analysis, found: Diagnosis) -> Titled:
    period, per = Clock(analysis).period
    units = sorted(found.units, key=lambda unit: -unit.failures)

    def row(index: int) -> list[Cell]:
        unit = units[index]
        p = _p(unit.tests.decisive.p_value) if unit.tests and unit.verdict != "too_few" else _NONE
        name, verdict = Cell(unit.histories[0].name), Cell(_VERDICTS[unit.verdict])
        return [name, verdict, p, _number(unit.failures), _number(unit.average.value * period)]

    columns = [
        Column(tr_in("machine", "Unit")),
        Column(tr("Trend")),
        *_numeric("p", tr("Failures"), tr("Average {per}", per=per)),
    ]
    return tr("Each unit by itself"), Table(columns, len(found.units), row)


def ageing_tables(analysis: Analysis, ageing: Ageing) -> list[Titled]:
    clock, chart = Clock(analysis), ageing.chart
    checks: list[list[Cell | str]] = []
    for name, row in ageing.onsets.items():
        time = ageing.time_of(name)
        onset = (
            [_NONE, Cell(tr_in("onset", "none"))]
            if row is None or time is None
            else [_number(row), Cell(clock.moment(time))]
        )
        checks.append([name, _CHECKS[name.rstrip("1234")], *onset])
    tables = [
        (
            tr("The 14 checks"),
            Table.of(
                [
                    tr_in("ageing", "Check"),
                    tr("What holds from the onset on"),
                    *_numeric(tr("Point"), tr("Onset")),
                ],
                checks,
            ),
        )
    ]
    outliers = (chart.times[~chart.kept] + ageing.start).tolist() if chart else []
    removed = sorted(
        [(time, tr("Its gap was short, and joined the next")) for time in ageing.merged]
        + [(time, tr("Removed by the control chart")) for time in outliers]
    )
    if removed:
        table = Table(
            [Column(tr("Failure at")), Column(tr("Why"))],
            len(removed),
            lambda index: [Cell(clock.moment(removed[index][0])), Cell(removed[index][1])],
        )
        tables.append((tr("Failures that only the checks leave out"), table))
    return tables


def row_tables(analysis: Analysis) -> list[Titled]:
    """What became of the file's rows."""
    tables = []
    if left_out := analysis.left_out:
        numbers = analysis.orders.records.row_numbers
        kinds = {numbers.item(row): kind for row, kind in analysis.log.kinds.items()}
        reasons = Counter((left_out | kinds).values())
        rows: list[list[Cell | str]] = [[why, _number(count)] for why, count in reasons.most_common()]
        tables.append((tr("Why rows were left out"), Table.of([tr("Reason"), *_numeric(tr("Rows"))], rows)))
        tables.append((tr("Every row that was left out"), _left_out_table(analysis)))
    if analysis.orders.records.skipped:
        tables.append((tr("Lines that are no part of the table"), skipped_table(analysis.orders.records)))
    if analysis.orders.amounts:
        tables.append((tr("Sums"), _sums_table(analysis)))
    return tables


def _left_out_table(analysis: Analysis) -> Table:
    records, columns = (
        analysis.orders.records.whole or analysis.orders.records,
        analysis.orders.selection.columns,
    )
    shown = [each for each in (columns.time, *columns.naming, columns.description) if each is not None]
    # The user chose the filters, but may not expect the other reasons.
    unexpected = set(analysis.orders.records.row_numbers[analysis.log.unusable].tolist())
    rows = sorted(analysis.left_out.items(), key=lambda item: item[0] not in unexpected)

    def row(index: int) -> list[Cell]:
        number, why = rows[index]
        at = int(np.searchsorted(records.row_numbers, number))
        cells = (Cell(as_text(records.columns[place][at])) for place in shown)
        return [Cell(str(number)), Cell(why), *cells]

    return Table(
        [Column(tr("Row")), Column(tr("Why")), *(Column(records.headings[each]) for each in shown)],
        len(rows),
        row,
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
    headings = _numeric(
        tr("All rows"),
        tr("Rows counted"),
        tr("Rows at zero"),
        tr("Rows below zero"),
        tr("Rows without a value"),
    )
    return Table.of([tr("Column"), *headings], rows)
