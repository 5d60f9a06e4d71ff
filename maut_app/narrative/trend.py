"""A failure log's verdict in sentences."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from maut_app.core.errors import shorten
from maut_app.core.numbers import counted, decade, fixed, listed, percent, significant
from maut_app.core.space import Finding
from maut_app.core.units import HOURS_IN
from maut_app.evidence.dates import date_in_words
from maut_app.evidence.layout import rows_in_words
from maut_app.evidence.trend.analysis import Analysis
from maut_app.evidence.trend.diagnosis import FEWEST_FAILURES, Diagnosis
from maut_app.evidence.trend.history import Bounded
from maut_app.evidence.trend.significance import is_sparse
from maut_app.evidence.trend.step import RANGE_LEVEL
from maut_app.evidence.work_orders import is_bound, is_planned

TITLE = "Failure trend"
QUESTION = "Is it failing more often?"
HEADLINES = {
    "worsening": "Failures are becoming more frequent",
    "improving": "Failures are becoming less frequent",
    "no_trend": "No evidence that the failure rate is changing",
    "too_few": "Too few failures to judge a trend",
}
AGEING_CAPTION = "These checks name an onset for any record, even without ageing."
USE_OF_THE_RATE = (
    "This is a rate of failures. It is an inspection study's rate of defects only if no inspection was "
    "catching any. Otherwise count the defects that were found as well, or divide by the share of defects "
    "that end in failure. The power law's shape is not the Weibull shape of a part's life or of a delay "
    "time."
)

BASES = {
    "average": "the average of the whole record",
    "after_step": "the rate since the step",
    "power_law": "the rate that the fitted curve has reached",
}
_SHORT_RECORD = 20
_EARLY_STEP = 8


def chance(p_value: float) -> str:
    return f"under {fixed(0.001, 3)}" if p_value < 0.001 else significant(p_value, 2)


def _p(p_value: float) -> str:
    return f"p {'' if p_value < 0.001 else '= '}{chance(p_value)}"


@dataclass(frozen=True)
class Clock:
    """Times and rates in units that suit the record."""

    analysis: Analysis

    @property
    def units(self) -> str:
        unit, is_run = self.analysis.time_unit, self.analysis.request.operating_time
        if self.analysis.orders.selection.columns.restored is not None:
            return f"{unit or 'time unit'}s in service"
        return f"{'operating ' * (is_run and not self.analysis.orders.dates)}{unit or 'time unit'}s"

    @property
    def period(self) -> tuple[float, str]:
        """What rates are given for: its length, and its words."""
        analysis, found = self.analysis, self.analysis.diagnosis
        unit, is_calendar = analysis.time_unit, analysis.orders.dates or not analysis.request.operating_time
        if unit and is_calendar and found:
            return HOURS_IN["year"] / HOURS_IN[unit], "a year"
        usual = (
            found.average.value if found else analysis.ageing.curves.rates.mean() if analysis.ageing else 1
        )
        length = 10.0 ** max(-decade(usual), 0)
        return length, f"per {fixed(length)} {self.units}" if length > 1 else f"per {self._one}"

    @property
    def _one(self) -> str:
        return self.units.replace("s in ", " in ").removesuffix("s")

    def span(self, time: float) -> str:
        return f"{significant(time, 4)} {self._one if time == 1 else self.units}"

    def moment(self, time: float) -> str:
        day = self.analysis.day_at(time)
        return self.span(time) if day is None else date_in_words(day)

    def rate(self, rate: float) -> str:
        return f"{significant(rate * self.period[0])} {self.period[1]}"

    def bounds(self, rate: Bounded) -> str:
        return between(rate.times(self.period[0]))


def between(estimate: Bounded) -> str:
    high = significant(estimate.high) if math.isfinite(estimate.high) else "unbounded"
    return f"{significant(estimate.low)} to {high}"


def record_name(analysis: Analysis) -> str:
    """The file, and the asset if it is one."""
    histories = analysis.log.histories
    asset = shorten(histories[0].name) if len(histories) == 1 else ""
    return ", ".join(filter(None, (Path(analysis.orders.records.source).name or "Pasted table", asset)))


def extent_in_words(analysis: Analysis) -> str:
    """Such as "16 failures, from 11 Oct 2012 to 19 Oct 2020"."""
    log, clock = analysis.log, Clock(analysis)
    if not log.histories:
        return counted(len(log.counted), "life", "lives")
    what = counted(len(log.counted), "failure")
    what += f" of {counted(len(log.histories), 'unit')}" if len(log.histories) > 1 else ""
    if log.calendars:
        days = [day for _, each in log.calendars.values() for day in (each[0], each[-1])]
        return f"{what}, from {date_in_words(min(days))} to {date_in_words(max(days))}"
    start, end = min(each.start for each in log.histories), max(each.end for each in log.histories)
    return f"{what}, from {significant(start, 4)} to {clock.span(end)}"


def verdict_in_words(analysis: Analysis, found: Diagnosis) -> str:
    """What follows the headline."""
    if found.verdict == "too_few" or not found.tests:
        return f"It takes at least {FEWEST_FAILURES} failures, and a unit that failed more than once."
    p, clock = _p(found.tests.decisive.p_value), Clock(analysis)
    if found.verdict == "no_trend":
        return (
            f"Chance alone can give a record like this ({p}). That does not prove that the rate is constant."
        )
    if found.verdict == "improving":
        return f"That is unlikely to be chance ({p}). There is no onset of degradation to find."
    if step := found.change_point:
        return (
            f"That is unlikely to be chance ({p}). If the rate rose in one step, it was near "
            f"{clock.moment(step.time)} ({percent(RANGE_LEVEL)} range: {clock.moment(step.earliest)} to "
            f"{clock.moment(step.latest)}), from {clock.rate(step.rate_before)} to "
            f"{clock.rate(step.rate_after.value)}."
        )
    when = (
        "the record does not show when this began"
        if found.only_unit
        else "an onset is sought only for one unit"
    )
    return f"That is unlikely to be chance ({p}), but {when}."


def key_findings(analysis: Analysis, found: Diagnosis) -> list[Finding]:
    clock, (rate, basis), law = Clock(analysis), found.offer, found.power_law
    level = f"{percent(found.confidence)} bounds"
    findings = [
        Finding(
            f"Failures to plan for{'' if found.only_unit else ', each unit'}",
            clock.rate(rate.value),
            f"{level}: {clock.bounds(rate)}. It is {BASES[basis]}"
            f"{', which is cautious' if found.verdict == 'improving' else ''}.",
        )
    ]
    if law and basis != "power_law" and found.verdict in ("worsening", "improving"):
        text = f"{level}: {clock.bounds(law.rate_now)}."
        findings.append(Finding("Now, if the change is gradual", clock.rate(law.rate_now.value), text))
    elif rate.value:
        text = f"At that rate. {level}: {between(_inverse(rate))}."
        findings.append(Finding("Time between failures", clock.span(float(f"{1 / rate.value:.3g}")), text))
    if step := found.change_point:
        text = f"{percent(RANGE_LEVEL)} range: {clock.moment(step.earliest)} to {clock.moment(step.latest)}."
        findings.append(Finding("The rate rose near", clock.moment(step.time), text))
    return findings


def _inverse(rate: Bounded) -> Bounded:
    return Bounded(1 / rate.value, 1 / rate.high, 1 / rate.low if rate.low else math.inf)


def outlook(analysis: Analysis, found: Diagnosis) -> list[str]:
    """What the power law implies, and what it takes for granted."""
    law, clock, request = found.power_law, Clock(analysis), analysis.request
    if law is None:
        return ["No power law can be fitted to these failures."]
    start = min(each.start for each in found.histories)
    origin = (
        f"is {clock.span(start)} at the start of the record"
        if start
        else "counts from the start of the record"
    )
    sentences = [
        f"If the curve goes on, expect {significant(law.expected_in_next(analysis.horizon))} failures "
        f"{'' if found.only_unit else 'of the oldest unit '}in the next {clock.span(analysis.horizon)}.",
        f"Age {origin}. Another age at the start gives another shape.",
    ]
    if age := analysis.replacement_age:
        sentences.append(
            f"Replacing at an age of {clock.span(age)} costs least, if these are true ages and a repair "
            f"leaves the unit as old as it was. Its age is now {clock.span(law.now)}."
        )
    elif request.repair_cost and request.replacement_cost:
        sentences.append("The record does not show a rising rate, so it gives no age at which to replace.")
    return sentences


def cautions(analysis: Analysis) -> list[str]:
    """What may make the verdict wrong, the gravest first."""
    found = analysis.diagnosis
    return [*_about_rows(analysis), *(_about_record(analysis, found) if found else ())]


def _about_rows(analysis: Analysis) -> list[str]:
    orders, log, said = analysis.orders, analysis.log, []
    records, place = orders.records, orders.selection.columns.work_type
    if log.undated:
        rows = rows_in_words(records.row_numbers[log.undated].tolist())
        said.append(f"Left out for want of a date: {rows}. A failure that is missing makes the rate too low.")
    if place is not None:
        names = orders.names[place]
        types = [names.labels[code] for code in np.unique(names.codes[log.counted]).tolist()]
        if planned := [f'"{shorten(name)}"' for name in types if is_planned(name)]:
            said.append(f"{listed(planned[:5])} looks like planned work, but is counted as failure.")
        elif len(types) > 1 and place not in orders.selection.kept:
            kinds = listed([f'"{shorten(name, 30)}"' for name in types[:8]])
            said.append(f"Every event but a start or an end is counted as a failure, such as {kinds}.")
    elif not orders.dates:
        said += [
            f'The column "{shorten(heading)}" seems to mark the start or end of observation, but every '
            "row is counted as a failure. Name it as the column of events."
            for heading, cells in zip(records.headings, records.columns, strict=True)
            if any(isinstance(cell, str) and is_bound(cell) for cell in (cells[0], cells[-1]))
        ]
    return said


def _about_record(analysis: Analysis, found: Diagnosis) -> list[str]:
    tests, step, judged = found.tests, found.change_point, found.verdict != "too_few"
    open_ended = sum(each.observed_until is None for each in found.histories)
    gaps = [each.gaps for each in found.histories if len(each.times) > 4]
    rising = bool(gaps) and all((np.diff(each) >= 0).all() and each[-1] > each[0] for each in gaps)
    seems_trend = tests and tests.laplace.p_value < found.significance and found.verdict == "no_trend"
    has_trend = found.verdict in ("worsening", "improving")
    order_shows_it = tests and tests.shuffled and tests.shuffled.p_value < found.significance
    said = {
        "The times between failures never decrease. Are they cumulative times?": (
            rising and analysis.request.observation.form == "gaps"
        ),
        "The units fail at different rates, so no one rate suits them all. Choose one unit, or like ones.": (
            found.units_differ
        ),
        "Failures come in bunches, which can look like a trend.": seems_trend and not found.is_bunched,
        f"Failures come in bunches{', which can look like a trend' if seems_trend else ''}. The rate "
        "to plan for has wider bounds to allow for it; those of the fits are too narrow.": found.is_bunched,
        "Short record: a real trend can easily be missed.": judged and found.failures < _SHORT_RECORD,
        "The rise rests on a few long gaps at the start. Did the logging or the duty change then?": (
            step and step.failures_before <= _EARLY_STEP
        ),
        "Most units failed once or never, so the verdict compares ages. It cannot tell one part's wear or "
        "early failures from a change in the whole unit.": has_trend and is_sparse(found.histories),
        "The verdict rests on the time since the last failure, which chance often stretches or cuts short. "
        "The order of the gaps alone shows no trend.": (
            has_trend and not open_ended and found.failures < _SHORT_RECORD and not order_shows_it
        ),
        "Lewis–Robinson sees a trend, but it often does in short records that are pooled. The order of each "
        "unit's gaps shows none.": (
            found.verdict == "no_trend" and tests and tests.lewis_robinson.p_value < found.significance
        ),
        "Some units worsen while others improve. Judge them one at a time.": (
            {"worsening", "improving"} <= {each.verdict for each in found.units}
        ),
        "Observation is taken to end at the last failure. Give its real end: a quiet spell that is left out "
        "tilts the verdict towards worsening.": open_ended,
    }
    return [sentence for sentence, applies in said.items() if applies]


def reading_notes(analysis: Analysis) -> list[str]:
    notes, tied = analysis.orders.notes, analysis.log.tied
    if repeats := analysis.orders.dates and analysis.orders.repeats:
        notes.append(f"Exactly like an earlier row: {counted(repeats, 'row')}.")
    if tied:
        notes.append(f"Failures at one time count once, which merged {counted(len(tied), 'row')}.")
    return notes


def rows_in_brief(analysis: Analysis) -> str:
    log, noun = analysis.log, ("failure", "") if analysis.diagnosis else ("life", "lives")
    records = analysis.orders.records
    return (
        f"{counted(len(records.whole or records), 'row')}: {counted(len(log.counted), *noun)} counted, "
        f"{fixed(len(analysis.left_out))} left out."
    )


def ageing_in_words(analysis: Analysis) -> str:
    """Or why there are no checks."""
    ageing, found = analysis.ageing, analysis.diagnosis
    if ageing:
        named = sum(row is not None for row in ageing.onsets.values())
        return (
            f"{named} of the {len(ageing.onsets)} checks of Daltro (2017) name an onset, on "
            f"{counted(len(ageing.curves.times) - 1, 'point')}. Their mean is at "
            f"{Clock(analysis).moment(ageing.mean_onset)}."
        )
    if found and not found.only_unit:
        return "The checks are for one unit. Choose one."
    if are_checks_withheld(analysis):
        return (
            "The record does not show that failures are becoming more frequent, so there is no onset to seek."
        )
    return "Fewer than 3 points remain, which is too few for the checks."


def are_checks_withheld(analysis: Analysis) -> bool:
    found = analysis.diagnosis
    return bool(
        found and found.only_unit and found.verdict != "worsening" and not analysis.request.checks_anyway
    )
