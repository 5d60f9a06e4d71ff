"""Estimated delay times in words. People read them as warning times."""

from collections.abc import Iterator

from maut_app.core.language import tr
from maut_app.core.numbers import percent, plural
from maut_app.core.space import Finding
from maut_app.core.units import unit_word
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
    rests_on_few,
    span,
)
from maut_app.narrative.lifetimes import FEW_FAILURES, comparison_table, fit_cautions

_AVERAGE = tr("Average warning time")
_STEADY = tr("Defects arise at random, at a steady rate, and one that is found is repaired there and then.")


def _headline(found: EstimatedDistribution, origin: Origin) -> str:
    return tr(
        "A defect gives a warning of about {time} on average",
        time=amount(found.mean.value, origin.times, 2),
    )


def log_account(fit: InspectionFit, origin: Origin) -> Account:
    log, found = fit.log, fit.estimated
    per = tr("per {period}", period=unit_word(origin.unit, "1")) if origin.unit else tr("per unit of time")
    rate = (tr("New defects"), fit.rate, f" {per}")
    caught = plural(log.caught, "{n} defect caught", "{n} defects caught")
    detection = (tr("Chance of finding it"), fit.detection.times(100), "%")
    return Account(
        headline=_headline(found, origin),
        verdict=tr(
            "Inspections caught {caught} of the defects in this log before they failed. The usual interval "
            "was {interval}.",
            caught=percent(log.caught / log.events, 0),
            interval=amount(log.usual_interval, origin.times),
        ),
        findings=[finding(_AVERAGE, found.mean, origin.times), finding(*rate), finding(*detection)],
        cautions=list(_log_cautions(fit)),
        tables=[
            (
                tr("The {pattern} fit", pattern=fit.family.title),
                estimates_table([*parameter_rows(found, origin), rate, detection]),
            )
        ],
        data=tr(
            "{name}: {inspections}, {caught} and {failures}.",
            name=origin.name,
            inspections=plural(len(log.inspections), "{n} inspection", "{n} inspections"),
            caught=caught,
            failures=plural(len(log.failures), "{n} failure", "{n} failures"),
        ),
        method=tr(
            "The delay-time model with {pattern} warning times, by maximum likelihood, with {level} "
            "likelihood bounds.",
            pattern=fit.family.title,
            level=LEVEL,
        ),
        assumptions=[
            _STEADY,
            tr("There were no defects when the log began, and every inspection and failure since is in it."),
            tr("Each inspection has the same chance of finding a defect, however old the defect is."),
        ],
        notes=origin.notes,
    )


def _log_cautions(fit: InspectionFit) -> Iterator[str]:
    mean, detection = fit.estimated.mean, fit.detection
    caught, failures = fit.log.caught, len(fit.log.failures)
    if min(caught, failures) < FEW_FAILURES:
        yield rests_on_few(
            plural(caught, "{n} defect caught", "{n} defects caught")
            if caught <= failures
            else plural(failures, "{n} failure", "{n} failures")
        )
    if not fit.is_steady:
        yield tr(
            "The defects found do not keep to a steady rate, as the model assumes. Use the log's latest part."
        )
    if not fit.detection_is_given and (detection.high > 2 * detection.low or mean.high > 4 * mean.low):
        yield tr(
            "This log cannot tell thorough inspections and short warnings from poor inspections and "
            "long ones. Give the chance of finding a defect if you know it, or use a longer log."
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
        finding(tr("Share of failures, observed"), observed.times(100), "%"),
    ]
    cautions, verdict = list(fit_cautions(result, fit)), tr("Give today's interval, to check the answers.")
    if not answers.failures:
        cautions.append(
            tr(
                "No answer comes from a failure. Inspections catch long warnings more often than short "
                "ones, so this overstates the warning time. Add the failures."
            )
        )
    if count < FEW_FAILURES:
        cautions.append(rests_on_few(plural(count, "{n} answer", "{n} answers")))
    if interval:
        share = predicted_share(fit.distribution, interval, detection)
        every = tr("Inspecting every {interval}", interval=amount(interval, origin.times))
        findings.append(Finding(tr("Share of failures, predicted"), percent(share), every))
        verdict = tr("At today's interval, the answers agree with the share of defects that really failed.")
        if not observed.low <= share <= observed.high:
            verdict = tr("At today's interval, the answers do not agree with what happened.")
            cautions.append(_disagreement(share, observed.value))
    return Account(
        headline=_headline(found, origin),
        verdict=verdict,
        findings=findings,
        cautions=cautions,
        tables=[
            (tr("The patterns compared"), comparison_table(result, fit)),
            (
                tr("The {pattern} fit", pattern=fit.family.title),
                estimates_table(parameter_rows(found, origin)),
            ),
        ],
        data=tr(
            "{name}: technicians' answers on {repairs} and {failures}.",
            name=origin.name,
            repairs=plural(count - answers.failures, "{n} repair", "{n} repairs"),
            failures=plural(answers.failures, "{n} failure", "{n} failures"),
        ),
        method=tr(
            "{pattern} by maximum likelihood on the sum of the two answers, with {level} likelihood bounds.",
            pattern=fit.family.title,
            level=LEVEL,
        ),
        assumptions=[
            tr("Every repair and every failure of the period was asked about."),
            tr("The answers are judgements. The bounds allow for their number, and not for a shared bias."),
            tr(
                "The predicted share assumes that an inspection finds {detection} of the defects there.",
                detection=percent(detection),
            ),
        ],
        notes=origin.notes,
    )


def _disagreement(predicted: float, observed: float) -> str:
    gap = tr(
        "The answers predict that {predicted} of defects fail, and {observed} did.",
        predicted=percent(predicted, 0),
        observed=percent(observed, 0),
    )
    cause = (
        tr("The answers may be too hopeful, or inspections miss more defects than you gave.")
        if predicted < observed
        else tr("The answers may be too gloomy, or failures are missing from them.")
    )
    return f"{gap} {cause}"


def share_account(
    found: EstimatedDistribution,
    share: Estimate,
    count: float | None,
    origin: Origin,
    interval: float,
    detection: float,
) -> Account:
    failed, every = percent(share.value), amount(interval, origin.times, 6)
    method = tr(
        "The {pattern} scale that gives this share, if an inspection finds {detection} of the defects there.",
        pattern=found.family.title,
        detection=percent(detection),
    )
    if count:
        data = plural(
            round(count),
            "{share} of {n} defect ended as failures, with an inspection every {interval}.",
            "{share} of {n} defects ended as failures, with an inspection every {interval}.",
            share=failed,
            interval=every,
        )
        method += " " + tr("The bounds are those of the share, {span}.", span=span(share.times(100), "%"))
    else:
        data = tr(
            "{share} of defects ended as failures, with an inspection every {interval}.",
            share=failed,
            interval=every,
        )
    return Account(
        headline=_headline(found, origin),
        verdict=tr(
            "That is what makes {share} of defects end as failures, with an inspection every {interval}.",
            share=failed,
            interval=every,
        ),
        findings=[
            finding(_AVERAGE, found.mean, origin.times),
            finding(tr("Share of failures"), share.times(100), "%"),
            Finding(tr("Pattern"), found.family.title, tr("Assumed: one number cannot show it")),
        ],
        cautions=[]
        if count
        else [tr("Without the number of defects behind the share, there are no bounds.")],
        tables=[
            (
                tr("The {pattern} warning time", pattern=found.family.title),
                estimates_table(parameter_rows(found, origin)),
            )
        ],
        data=data,
        method=method,
        assumptions=[_STEADY, tr("The pattern, its shape and the chance of finding a defect are as given.")],
    )
