"""A failure log's verdict in sentences."""

from pathlib import Path

from maut_app.core.errors import shorten
from maut_app.core.language import tr
from maut_app.core.numbers import fixed, percent, plural, significant
from maut_app.core.space import Finding
from maut_app.evidence.parsing.dates import date_in_words
from maut_app.evidence.trend.analysis import Analysis
from maut_app.evidence.trend.diagnosis import FEWEST_FAILURES, Diagnosis
from maut_app.evidence.trend.step import RANGE_LEVEL, Step
from maut_app.narrative.trend.clock import Clock, between, p_in_words

TITLE = tr("Failure trend")
QUESTION = tr("Is it failing more often?")
HEADLINES = {
    "worsening": tr("Failures are becoming more frequent"),
    "improving": tr("Failures are becoming less frequent"),
    "no_trend": tr("No evidence that the failure rate is changing"),
    "too_few": tr("Too few failures to judge a trend"),
}
AGEING_CAPTION = tr("These checks name an onset for any record, even without ageing.")
USE_OF_THE_RATE = tr(
    "This is a rate of failures. It is an inspection study's rate of defects only if no inspection was "
    "catching any. Otherwise count the defects that were found as well, or divide by the share of defects "
    "that end in failure. The power law's shape is not the Weibull shape of a part's life or of a delay "
    "time."
)

_BASES = {
    "average": tr("The figure is the average of the whole record."),
    "after_step": tr("The figure is the rate since the step."),
    "power_law": tr("The figure is the rate that the fitted curve has reached."),
}


def record_name(analysis: Analysis) -> str:
    """The file, and the asset or the kind of asset if it is one."""
    histories, selection = analysis.log.histories, analysis.orders.selection
    chosen = [selection.kept.get(place, ()) for place in selection.columns.naming]
    assets = [histories[0].name] if len(histories) == 1 else [min(each) for each in chosen if len(each) == 1]
    file = Path(analysis.orders.records.source).name or tr("Pasted table")
    return ", ".join([file, *map(shorten, filter(None, assets))])


def extent_in_words(analysis: Analysis) -> str:
    """Such as "16 failures, from 11 Oct 2012 to 19 Oct 2020"."""
    log = analysis.log
    if not log.histories:
        return plural(len(log.counted), "{n} life", "{n} lives")
    failures = plural(len(log.counted), "{n} failure", "{n} failures")
    if len(log.histories) > 1:
        failures = tr("{failures} of {count} units", failures=failures, count=fixed(len(log.histories)))
    if log.calendars:
        days = [day for _, each in log.calendars.values() for day in (each[0], each[-1])]
        start, end = date_in_words(min(days)), date_in_words(max(days))
    else:
        start = significant(min(each.start for each in log.histories), 4)
        end = Clock(analysis).span(max(each.end for each in log.histories))
    return tr("{failures}, from {start} to {end}", failures=failures, start=start, end=end)


def _range_of(step: Step, clock: Clock) -> str:
    span = clock.moments(step.earliest, step.latest)
    return tr("{level} range: {span}", level=percent(RANGE_LEVEL), span=span)


def verdict_in_words(analysis: Analysis, found: Diagnosis) -> str:
    """What follows the headline."""
    if found.verdict == "too_few" or not found.tests:
        return tr(
            "It takes at least {count} failures, and a unit that failed more than once.",
            count=FEWEST_FAILURES,
        )
    p, clock = p_in_words(found.tests.decisive.p_value), Clock(analysis)
    if found.verdict == "no_trend":
        return tr(
            "Chance alone can give a record like this ({p}). That does not prove that the rate is constant.",
            p=p,
        )
    if found.verdict == "improving":
        return tr("That is unlikely to be chance ({p}). There is no onset of degradation to find.", p=p)
    if step := found.change_point:
        return tr(
            "That is unlikely to be chance ({p}). If the rate rose in one step, it was near {moment} "
            "({range}), from {before} to {after}.",
            p=p,
            moment=clock.moment(step.time),
            range=_range_of(step, clock),
            before=clock.rate(step.rate_before),
            after=clock.rate(step.rate_after.value),
        )
    if found.only_unit:
        return tr("That is unlikely to be chance ({p}), but the record does not show when this began.", p=p)
    return tr("That is unlikely to be chance ({p}), but an onset is sought only for one unit.", p=p)


def basis_in_words(found: Diagnosis) -> str:
    """Of the rate to plan for."""
    if found.verdict == "improving":
        return tr("The figure is the average of the whole record, which is cautious.")
    return _BASES[found.offer[1]]


def bounds_explained(found: Diagnosis) -> str:
    """Those of the rate to plan for."""
    level = percent(found.confidence)
    if found.verdict == "too_few":
        return tr("The {level} bounds take the rate as steady.", level=level)
    return tr(
        "The {level} bounds are for the rate today. They allow for a gradual or a sudden change, even one "
        "too small or too recent for the verdict to show.",
        level=level,
    )


def key_findings(analysis: Analysis, found: Diagnosis) -> list[Finding]:
    clock, (rate, basis), law = Clock(analysis), found.offer, found.power_law

    def bounds(span: str) -> str:
        return tr("{level} bounds: {span}.", level=percent(found.confidence), span=span)

    title = tr("Failures to plan for") if found.only_unit else tr("Failures to plan for, each unit")
    findings = [
        Finding(title, clock.rate(rate.value), f"{bounds(clock.bounds(rate))} {basis_in_words(found)}")
    ]
    # One curve through unlike units follows their differences rather than their trend.
    if (
        law
        and basis != "power_law"
        and found.verdict in ("worsening", "improving")
        and not found.units_differ
    ):
        text = bounds(clock.bounds(law.rate_now))
        findings.append(Finding(tr("Now, if the change is gradual"), clock.rate(law.rate_now.value), text))
    elif rate.value:
        gap = rate.inverse()
        text = f"{tr('At that rate.')} {bounds(between(gap))}"
        findings.append(Finding(tr("Time between failures"), clock.span(float(f"{gap.value:.3g}")), text))
    if step := found.change_point:
        findings.append(
            Finding(tr("The rate rose near"), clock.moment(step.time), f"{_range_of(step, clock)}.")
        )
    return findings


def outlook(analysis: Analysis, found: Diagnosis) -> list[str]:
    """What the power law implies, and what it takes for granted."""
    law, clock, request = found.power_law, Clock(analysis), analysis.request
    if law is None:
        return [tr("No power law can be fitted to these failures.")]
    count, span = significant(law.expected_in_next(analysis.horizon)), clock.span(analysis.horizon)
    start = min(each.start for each in found.histories)
    sentences = [
        tr("If the curve goes on, expect {count} failures in the next {span}.", count=count, span=span)
        if found.only_unit
        else tr(
            "If the curve goes on, expect {count} failures of the oldest unit in the next {span}.",
            count=count,
            span=span,
        ),
        tr(
            "Age is {age} at the start of the record. Another age at the start gives another shape.",
            age=clock.span(start),
        )
        if start
        else tr("Age counts from the start of the record. Another age at the start gives another shape."),
    ]
    if age := analysis.replacement_age:
        sentences.append(
            tr(
                "Replacing at an age of {age} costs least, if these are true ages and a repair leaves the "
                "unit as old as it was. Its age is now {now}.",
                age=clock.span(age),
                now=clock.span(law.now),
            )
        )
    elif request.repair_cost and request.replacement_cost:
        sentences.append(
            tr("The record does not show a rising rate, so it gives no age at which to replace.")
        )
    return sentences


def rows_in_brief(analysis: Analysis) -> str:
    records, count = analysis.orders.records, len(analysis.log.counted)
    return tr(
        "{rows}: {counted}, {left_out}.",
        rows=plural(len(records.whole or records), "{n} row", "{n} rows"),
        counted=plural(count, "{n} failure counted", "{n} failures counted")
        if analysis.diagnosis
        else plural(count, "{n} life counted", "{n} lives counted"),
        left_out=tr("{count} left out", count=fixed(len(analysis.left_out))),
    )


def ageing_in_words(analysis: Analysis) -> str:
    """Or why there are no checks."""
    ageing, found = analysis.ageing, analysis.diagnosis
    if ageing:
        return tr(
            "{count} of the {total} checks of Daltro (2017) name an onset, on {points} points. Their mean "
            "is at {moment}.",
            count=sum(row is not None for row in ageing.onsets.values()),
            total=len(ageing.onsets),
            points=fixed(len(ageing.curves.times) - 1),
            moment=Clock(analysis).moment(ageing.mean_onset),
        )
    if found and not found.only_unit:
        return tr("The checks are for one unit. Choose one.")
    if are_checks_withheld(analysis):
        return tr(
            "The record does not show that failures are becoming more frequent, so there is no onset to seek."
        )
    return tr("Fewer than 3 points remain, which is too few for the checks.")


def are_checks_withheld(analysis: Analysis) -> bool:
    found = analysis.diagnosis
    return bool(
        found and found.only_unit and found.verdict != "worsening" and not analysis.request.checks_anyway
    )
