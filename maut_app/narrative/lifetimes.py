"""Lifetime fits in words."""

from collections.abc import Iterator

from maut_app.core.distributions import Distribution
from maut_app.core.fields import fields_of
from maut_app.core.numbers import counted, fixed, listed
from maut_app.evidence.lifetimes import AS_GOOD, CLEARLY_WORSE, LifeFit, Lifetimes
from maut_app.evidence.lives import Lives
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
from maut_app.narrative.table import Cell, Column, Table

FEW_FAILURES = 10
_AGEING = {
    "wear_out": (
        "These parts wear out",
        "An old part is more likely to fail than a new one, so planned replacement can pay. "
        "The Weibull shape is above 1 ({}).",
    ),
    "not_shown": (
        "The data do not show wear-out",
        "Failures may be purely random, and then planned replacement prevents none. "
        "The Weibull shape may be 1 ({}).",
    ),
    "early_failures": (
        "These parts fail young, and do not show wear-out",
        "A new part is more likely to fail than an old one, so planned replacement adds failures. Look at "
        "quality and fitting. The Weibull shape is below 1 ({}).",
    ),
    "unknown": (
        "The data cannot tell whether these parts wear out",
        "No Weibull estimate exists, so there is no shape to judge by.",
    ),
}


def life_account(result: Lifetimes, fit: LifeFit, origin: Origin) -> Account:
    headline, verdict = _AGEING[result.ageing]
    shape, found = result.weibull_shape, fit.estimated
    b10, median = fit.age_at(0.1), fit.age_at(0.5)
    ages = [("One in ten fails by", b10, origin.times), ("Half fail by", median, origin.times)]
    return Account(
        headline=headline,
        verdict=verdict.format(f"{LEVEL} bounds: {span(shape)}" if shape else ""),
        findings=[
            finding("Average life", found.mean, origin.times),
            finding("One in ten fails by", b10, origin.times),
            *([finding("Weibull shape", shape)] if shape else []),
        ],
        cautions=[*fit_cautions(result, fit), *_cautions(result.lives, fit, origin)],
        tables=[
            ("The patterns compared", comparison_table(result, fit)),
            (f"The {fit.family.title} fit", estimates_table([*parameter_rows(found, origin), *ages])),
        ],
        data=f"{origin.name}: {_in_short(result.lives)}.",
        method=f"{fit.family.title} by maximum likelihood, with {LEVEL} likelihood bounds.",
        assumptions=[
            "The parts are alike, fail independently, and each starts as new.",
            "A suspension is a part that was still running, or was taken out for reasons that say nothing "
            "of its condition.",
            f"A lower AICc is a better fit for its number of parameters. Within {fixed(AS_GOOD)} of the "
            "best, the data cannot choose, and the Weibull is preferred unless you pick another.",
            "The Weibull also stands in for the exponential, which is its shape 1, so that the bounds "
            "allow for any shape.",
            "The bounds allow for chance, and not for a wrong pattern or a wrong record.",
        ],
        notes=origin.notes,
    )


def _in_short(lives: Lives) -> str:
    parts = [counted(lives.failures, "failure"), counted(lives.units - lives.failures, "suspension")]
    late = f"; {fixed(lives.late_entries)} entered late" if lives.late_entries else ""
    return f"{counted(lives.units, 'part')}, with {listed(parts)}{late}"


def fit_cautions(result: Lifetimes, fit: LifeFit) -> Iterator[str]:
    """Where no estimate exists, and where the pattern in use fits badly."""
    missing = result.without_estimate
    for reason in dict.fromkeys(missing.values()):
        titles = [family.title for family in missing if missing[family] == reason]
        yield f"No {listed(titles, 'or')} estimate exists. {reason}"
    if (result.behind(fit) or 0) > CLEARLY_WORSE and fit is not result.chosen():
        yield f"The {fit.family.title} pattern fits clearly worse than the {result.fits[0].family.title}."


def _cautions(lives: Lives, fit: LifeFit, origin: Origin) -> Iterator[str]:
    if lives.failures < FEW_FAILURES:
        yield f"This rests on only {counted(lives.failures, 'failure')}. Go by the bounds, not the estimate."
    if fit.estimated.mean.value > (oldest := float(lives.ages.max())):
        yield (
            f"The average life lies beyond the oldest age on record, {amount(oldest, origin.times)}, so it "
            "depends heavily on the pattern chosen."
        )


def _standing(result: Lifetimes, fit: LifeFit) -> str:
    if (behind := result.behind(fit)) is None:
        return "too few to compare"
    if fit is result.fits[0]:
        return "best"
    return "about as good" if behind <= AS_GOOD else "worse" if behind <= CLEARLY_WORSE else "clearly worse"


def _parameters(distribution: Distribution) -> str:
    return ", ".join(
        f"{spec.name} {amount(getattr(distribution, spec.name), digits=4)}"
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
            _standing(result, fit).capitalize(),
        ]
        for fit in result.fits
    ]
    if ranked := result.by_ranks:
        rows.append(["Weibull by rank regression", _parameters(ranked), "–", "–", "A cross-check"])
    columns: list[Column | str] = [
        "Pattern",
        "Parameters",
        Column("Log-likelihood", True),
        Column("AICc", True),
        "Fit",
    ]
    return Table.of(columns, rows, [result.fits.index(chosen)])
