"""Lifetime fits in words."""

from collections.abc import Iterator

from maut_app.core.distributions import Distribution
from maut_app.core.fields import fields_of
from maut_app.core.language import tr, tr_in
from maut_app.core.numbers import either, fixed, plural
from maut_app.evidence.lifetimes import AS_GOOD, CLEARLY_WORSE, LifeFit, Lifetimes
from maut_app.evidence.lives import Lives
from maut_app.narrative.estimates import (
    LEVEL,
    Account,
    Origin,
    amount,
    bounds_in_words,
    estimates_table,
    finding,
    parameter_rows,
    rests_on_few,
)
from maut_app.narrative.table import Cell, Column, Table

FEW_FAILURES = 10
_AGEING = {
    "wear_out": (
        tr("These parts wear out"),
        tr(
            "An old part is more likely to fail than a new one, so planned replacement can pay. The "
            "Weibull shape is above 1 ({bounds})."
        ),
    ),
    "not_shown": (
        tr("The data do not show wear-out"),
        tr(
            "Failures may be purely random, and then planned replacement prevents none. The Weibull shape "
            "may be 1 ({bounds})."
        ),
    ),
    "early_failures": (
        tr("These parts fail young, and do not show wear-out"),
        tr(
            "A new part is more likely to fail than an old one, so planned replacement adds failures. Look "
            "at quality and fitting. The Weibull shape is below 1 ({bounds})."
        ),
    ),
    "unknown": (
        tr("The data cannot tell whether these parts wear out"),
        tr("No Weibull estimate exists, so there is no shape to judge by."),
    ),
}


def life_account(result: Lifetimes, fit: LifeFit, origin: Origin) -> Account:
    headline, verdict = _AGEING[result.ageing]
    shape, found = result.weibull_shape, fit.estimated
    b10, median = fit.age_at(0.1), fit.age_at(0.5)
    ages = [(tr("One in ten fails by"), b10, origin.times), (tr("Half fail by"), median, origin.times)]
    return Account(
        headline=headline,
        verdict=verdict.format(bounds=bounds_in_words(shape)) if shape else verdict,
        findings=[
            finding(tr("Average life"), found.mean, origin.times),
            finding(tr("One in ten fails by"), b10, origin.times),
            *([finding(tr("Weibull shape"), shape)] if shape else []),
        ],
        cautions=[*fit_cautions(result, fit), *_cautions(result.lives, fit, origin)],
        tables=[
            (tr("The patterns compared"), comparison_table(result, fit)),
            (
                tr("The {pattern} fit", pattern=fit.family.title),
                estimates_table([*parameter_rows(found, origin), *ages]),
            ),
        ],
        data=f"{origin.name}: {_in_short(result.lives)}.",
        method=tr(
            "{pattern} by maximum likelihood, with {level} likelihood bounds.",
            pattern=fit.family.title,
            level=LEVEL,
        ),
        assumptions=[
            tr("The parts are alike, fail independently, and each starts as new."),
            tr(
                "A suspension is a part that was still running, or was taken out for reasons that say "
                "nothing of its condition."
            ),
            tr(
                "A lower AICc is a better fit for its number of parameters. Within {margin} of the best, "
                "the data cannot choose, and the Weibull is preferred unless you pick another.",
                margin=fixed(AS_GOOD),
            ),
            tr(
                "The Weibull also stands in for the exponential, which is its shape 1, so that the bounds "
                "allow for any shape."
            ),
            tr("The bounds allow for chance, and not for a wrong pattern or a wrong record."),
        ],
        notes=origin.notes,
    )


def _in_short(lives: Lives) -> str:
    text = tr(
        "{parts}, with {failures} and {suspensions}",
        parts=plural(lives.units, "{n} part", "{n} parts"),
        failures=plural(lives.failures, "{n} failure", "{n} failures"),
        suspensions=plural(lives.units - lives.failures, "{n} suspension", "{n} suspensions"),
    )
    late = plural(lives.late_entries, "{n} entered late", "{n} entered late")
    return f"{text}; {late}" if lives.late_entries else text


def fit_cautions(result: Lifetimes, fit: LifeFit) -> Iterator[str]:
    """Where no estimate exists, and where the pattern in use fits badly."""
    missing = result.without_estimate
    for reason in dict.fromkeys(missing.values()):
        titles = [family.title for family in missing if missing[family] == reason]
        yield tr("No {patterns} estimate exists. {reason}", patterns=either(titles), reason=reason)
    if (result.behind(fit) or 0) > CLEARLY_WORSE and fit is not result.chosen():
        yield tr(
            "The {pattern} pattern fits clearly worse than the {best}.",
            pattern=fit.family.title,
            best=result.fits[0].family.title,
        )


def _cautions(lives: Lives, fit: LifeFit, origin: Origin) -> Iterator[str]:
    if lives.failures < FEW_FAILURES:
        yield rests_on_few(plural(lives.failures, "{n} failure", "{n} failures"))
    if fit.estimated.mean.value > (oldest := float(lives.ages.max())):
        yield tr(
            "The average life lies beyond the oldest age on record, {oldest}, so it depends heavily on "
            "the pattern chosen.",
            oldest=amount(oldest, origin.times),
        )


def _standing(result: Lifetimes, fit: LifeFit) -> str:
    if (behind := result.behind(fit)) is None:
        return tr("Too few to compare")
    if fit is result.fits[0]:
        return tr("Best")
    if behind <= AS_GOOD:
        return tr("About as good")
    return tr("Worse") if behind <= CLEARLY_WORSE else tr("Clearly worse")


def _parameters(distribution: Distribution) -> str:
    return "; ".join(
        f"{spec.label.lower()} {amount(getattr(distribution, spec.name), digits=4)}"
        for spec in fields_of(type(distribution))
        if spec.quantity
    )


def comparison_table(result: Lifetimes, chosen: LifeFit) -> Table:
    def cell(value: float | None) -> Cell:
        return Cell("–") if value is None else Cell(fixed(value, 2), value)

    rows: list[list[Cell | str]] = [
        [
            fit.family.title,
            _parameters(fit.distribution),
            cell(fit.log_likelihood),
            cell(fit.aicc),
            _standing(result, fit),
        ]
        for fit in result.fits
    ]
    if ranked := result.by_ranks:
        rows.append([tr("Weibull by rank regression"), _parameters(ranked), "–", "–", tr("A cross-check")])
    columns: list[Column | str] = [
        tr("Pattern"),
        tr("Parameters"),
        Column(tr("Log-likelihood"), True),
        Column("AICc", True),
        tr_in("how well", "Fit"),
    ]
    return Table.of(columns, rows, [result.fits.index(chosen)])
