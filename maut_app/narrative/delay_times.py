"""Estimated delay times in words. People read them as warning times."""

from collections.abc import Iterator

from maut_app.core.numbers import counted, percent
from maut_app.core.space import Finding
from maut_app.evidence.delay_times import Answers, predicted_share
from maut_app.evidence.families import EstimatedDistribution
from maut_app.evidence.inspections import InspectionFit
from maut_app.evidence.lifetimes import LifeFit, Lifetimes
from maut_app.evidence.likelihood import Estimate
from maut_app.narrative.estimates import (
    LEVEL,
    Account,
    Origin,
    amount,
    estimates_table,
    finding,
    parameter_rows,
    span,
)
from maut_app.narrative.lifetimes import FEW_FAILURES, comparison_table, fit_cautions

_AVERAGE = "Average warning time"
_STEADY = "Defects arise at random, at a steady rate, and one that is found is repaired there and then."


def _headline(found: EstimatedDistribution, origin: Origin) -> str:
    return f"A defect gives a warning of about {amount(found.mean.value, origin.times, 2)} on average"


def log_account(fit: InspectionFit, origin: Origin) -> Account:
    log, found = fit.log, fit.estimated
    rate = ("New defects", fit.rate, f" per {origin.unit or 'unit of time'}")
    detection = ("Chance of finding it", fit.detection.times(100), "%")
    return Account(
        headline=_headline(found, origin),
        verdict=f"Inspections caught {percent(log.caught / log.events, 0)} of the defects in this log before "
        f"they failed. The usual interval was {amount(log.usual_interval, origin.times)}.",
        findings=[finding(_AVERAGE, found.mean, origin.times), finding(*rate), finding(*detection)],
        cautions=list(_log_cautions(fit)),
        tables=[
            (
                f"The {fit.family.title} fit",
                estimates_table([*parameter_rows(found, origin), rate, detection]),
            )
        ],
        data=f"{origin.name}: {counted(len(log.inspections), 'inspection')}, "
        f"{counted(log.caught, 'defect')} caught and {counted(len(log.failures), 'failure')}.",
        method=f"The delay-time model with {fit.family.title} warning times, by maximum likelihood, with "
        f"{LEVEL} likelihood bounds.",
        assumptions=[
            _STEADY,
            "There were no defects when the log began, and every inspection and failure since is in it.",
            "Each inspection has the same chance of finding a defect, however old the defect is.",
        ],
        notes=origin.notes,
    )


def _log_cautions(fit: InspectionFit) -> Iterator[str]:
    mean, detection = fit.estimated.mean, fit.detection
    if (fewest := min(fit.log.caught, len(fit.log.failures))) < FEW_FAILURES:
        noun = ("defect caught", "defects caught") if fewest == fit.log.caught else ("failure",)
        yield f"This rests on only {counted(fewest, *noun)}. Go by the bounds, not the estimate."
    if not fit.is_steady:
        yield (
            "The defects found do not keep to a steady rate, as the model assumes. Use the log's latest part."
        )
    if not fit.detection_is_given and (detection.high > 2 * detection.low or mean.high > 4 * mean.low):
        yield (
            "This log cannot tell thorough inspections and short warnings from poor inspections and long "
            "ones. Give the chance of finding a defect if you know it, or use a longer log."
        )


def answers_account(
    answers: Answers,
    result: Lifetimes,
    fit: LifeFit,
    origin: Origin,
    interval: float | None,
    detection: float,
) -> Account:
    found, observed, count = fit.estimated, answers.share_failed, len(answers.how_long_ago)
    findings = [
        finding(_AVERAGE, found.mean, origin.times),
        finding("Share of failures, observed", observed.times(100), "%"),
    ]
    cautions, verdict = list(fit_cautions(result, fit)), "Give today's interval, to check the answers."
    if not answers.failures:
        cautions.append(
            "No answer comes from a failure. Inspections catch long warnings more often than short ones, so "
            "this overstates the warning time. Add the failures."
        )
    if count < FEW_FAILURES:
        cautions.append(f"This rests on only {counted(count, 'answer')}. Go by the bounds, not the estimate.")
    if interval:
        share = predicted_share(fit.distribution, interval, detection)
        every = f"Inspecting every {amount(interval, origin.times)}"
        findings.append(Finding("Share of failures, predicted", percent(share), every))
        verdict = "At today's interval, the answers agree with the share of defects that really failed."
        if not observed.low <= share <= observed.high:
            verdict = "At today's interval, the answers do not agree with what happened."
            cautions.append(
                f"The answers predict that {percent(share, 0)} of defects fail, and "
                f"{percent(observed.value, 0)} did. "
                + (
                    "The answers may be too hopeful, or inspections miss more defects than you gave."
                    if share < observed.low
                    else "The answers may be too gloomy, or failures are missing from them."
                )
            )
    return Account(
        headline=_headline(found, origin),
        verdict=verdict,
        findings=findings,
        cautions=cautions,
        tables=[
            ("The patterns compared", comparison_table(result, fit)),
            (f"The {fit.family.title} fit", estimates_table(parameter_rows(found, origin))),
        ],
        data=f"{origin.name}: technicians' answers on {counted(count - answers.failures, 'repair')} and "
        f"{counted(answers.failures, 'failure')}.",
        method=f"{fit.family.title} by maximum likelihood on the sum of the two answers, with {LEVEL} "
        "likelihood bounds.",
        assumptions=[
            "Every repair and every failure of the period was asked about.",
            "The answers are judgements. The bounds allow for their number, and not for a shared bias.",
            (
                f"The predicted share assumes that an inspection finds {percent(detection)} of the defects "
                "there."
            ),
        ],
        notes=origin.notes,
    )


def share_account(
    found: EstimatedDistribution,
    share: Estimate,
    count: float | None,
    origin: Origin,
    interval: float,
    detection: float,
) -> Account:
    every = f"an inspection every {amount(interval, origin.times, 6)}"
    of = f"of {counted(round(count), 'defect')}" if count else "of defects"
    bounds = f"; the bounds are those of the share, {span(share.times(100), '%')}" if count else ""
    return Account(
        headline=_headline(found, origin),
        verdict=f"That is what makes {percent(share.value)} of defects end as failures, with {every}.",
        findings=[
            finding(_AVERAGE, found.mean, origin.times),
            finding("Share of failures", share.times(100), "%"),
            Finding("Pattern", found.family.title, "Assumed: one number cannot show it"),
        ],
        cautions=[] if count else ["Without the number of defects behind the share, there are no bounds."],
        tables=[(f"The {found.family.title} warning time", estimates_table(parameter_rows(found, origin)))],
        data=f"{percent(share.value)} {of} ended as failures, with {every}.",
        method=f"The {found.family.title} scale that gives this share, if an inspection finds "
        f"{percent(detection)} of the defects there{bounds}.",
        assumptions=[_STEADY, "The pattern, its shape and the chance of finding a defect are as given."],
    )
