"""What may make the verdict on a failure log wrong, and how its rows were understood."""

from collections.abc import Iterator

import numpy as np

from maut_app.core.errors import shorten
from maut_app.core.language import tr
from maut_app.core.numbers import listed, plural
from maut_app.evidence.layout import rows_in_words
from maut_app.evidence.parsing.dates import date_in_words
from maut_app.evidence.trend.analysis import Analysis
from maut_app.evidence.trend.diagnosis import Diagnosis
from maut_app.evidence.trend.significance import TrendTests, is_sparse
from maut_app.evidence.work_orders import is_bound, is_planned

_SHORT_RECORD = 20
_EARLY_STEP = 8


def cautions_of(analysis: Analysis) -> list[str]:
    """The gravest first."""
    said = list(_about_rows(analysis))
    if found := analysis.diagnosis:
        said += _about_record(analysis, found)
        said += _about_verdict(found, found.tests) if found.tests and found.verdict != "too_few" else ()
        said += _about_end(analysis, found)
    return said


def _about_rows(analysis: Analysis) -> Iterator[str]:
    orders, log = analysis.orders, analysis.log
    records, place = orders.records, orders.selection.columns.work_type
    if log.undated:
        yield tr(
            "Left out for want of a date: {rows}. A failure that is missing makes the rate too low.",
            rows=rows_in_words(records.row_numbers[log.undated].tolist()),
        )
    if place is not None:
        names = orders.names[place]
        types = [names.labels[code] for code in np.unique(names.codes[log.counted]).tolist()]
        if planned := [f'"{shorten(name)}"' for name in types if is_planned(name)]:
            yield plural(
                len(planned),
                "{names} looks like planned work, but is counted as failure.",
                "{names} look like planned work, but are counted as failures.",
                names=listed(planned[:5]),
            )
        elif len(types) > 1 and place not in orders.selection.kept:
            kinds = listed([f'"{shorten(name, 30)}"' for name in types[:8]])
            yield tr(
                "Every event but a start or an end is counted as a failure, such as {names}.", names=kinds
            )
    elif not orders.dates:
        for heading, cells in zip(records.headings, records.columns, strict=True):
            if any(isinstance(cell, str) and is_bound(cell) for cell in (cells[0], cells[-1])):
                yield tr(
                    'The column "{heading}" seems to mark the start or end of observation, but every row is '
                    "counted as a failure. Name it as the column of events.",
                    heading=shorten(heading),
                )


def _about_record(analysis: Analysis, found: Diagnosis) -> Iterator[str]:
    gaps = [each.gaps for each in found.histories if len(each.times) > 4]
    rising = bool(gaps) and all((np.diff(each) >= 0).all() and each[-1] > each[0] for each in gaps)
    if rising and analysis.request.observation.form == "gaps":
        yield tr("The times between failures never decrease. Are they cumulative times?")
    if found.units_differ:
        yield tr(
            "The units fail at different rates, so no one rate suits them all. Choose one unit, or like ones."
        )
    if {"worsening", "improving"} <= {each.verdict for each in found.units}:
        yield tr("Some units worsen while others improve. Judge them one at a time.")


def _about_verdict(found: Diagnosis, tests: TrendTests) -> Iterator[str]:
    level, is_short = found.significance, found.failures < _SHORT_RECORD
    if found.verdict == "no_trend":
        if tests.lewis_robinson.p_value < level:
            yield tr(
                "Lewis–Robinson sees a trend, but it often does in short records that are pooled. The "
                "order of each unit's gaps shows none."
            )
        elif tests.laplace.p_value < level:
            yield tr("Failures come in bunches, which can look like a trend.")
    elif is_sparse(found.histories):
        yield tr(
            "Most units failed once or never, so the verdict compares ages. It cannot tell one part's wear "
            "or early failures from a change in the whole unit."
        )
    elif (
        is_short
        and any(each.observed_until is not None for each in found.histories)
        and not (tests.shuffled and tests.shuffled.p_value < level)
    ):
        yield tr(
            "The verdict rests on the time since the last failure, which chance often stretches or cuts "
            "short. The order of the gaps alone shows no trend."
        )
    if found.is_bunched:
        yield tr(
            "Bunched failures make the rate less sure. The bounds of the rate to plan for allow for that; "
            "those of the fits are too narrow."
        )
    if is_short:
        yield tr("Short record: a real trend can easily be missed.")
    if (step := found.change_point) and step.failures_before <= _EARLY_STEP:
        yield tr("The rise rests on a few long gaps at the start. Did the logging or the duty change then?")


def _about_end(analysis: Analysis, found: Diagnosis) -> Iterator[str]:
    if all(each.observed_until is not None for each in found.histories):
        return
    caution = tr(
        "Observation is taken to end at the last failure. Give its real end: a quiet spell that is left out "
        "tilts the verdict towards worsening."
    )
    last_day = analysis.orders.last_day
    if last_day is not None and any(days[-1] + 1 <= last_day for _, days in analysis.log.calendars.values()):
        caution += " " + tr("The table's last date is {day}.", day=date_in_words(last_day))
    yield caution


def reading_notes(analysis: Analysis) -> list[str]:
    notes, tied = analysis.orders.notes, analysis.log.tied
    if repeats := analysis.orders.repeats if analysis.orders.dates else 0:
        notes.append(
            plural(repeats, "Exactly like an earlier row: {n} row.", "Exactly like an earlier row: {n} rows.")
        )
    if tied:
        notes.append(
            plural(
                len(tied),
                "Failures at one time count once, which merged {n} row.",
                "Failures at one time count once, which merged {n} rows.",
            )
        )
    return notes
