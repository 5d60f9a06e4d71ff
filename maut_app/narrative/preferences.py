"""One person's preferences in words."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from maut_app.core.attributes import Attribute, Range, verdict_key
from maut_app.core.numbers import counted, fixed, listed, percent
from maut_app.core.space import DecisionSpace
from maut_app.interview.assessment import Assessment
from maut_app.interview.findings import BEST, FAILS_FROM, HOLDS_WITHIN, INNER, WORST
from maut_app.interview.fitting import Point
from maut_app.narrative.table import sentence
from maut_app.study.solution import PersonResult
from maut_app.utility.curves import Curve, ExponentialCurve, PointsCurve
from maut_app.utility.forms import Form, Verdict

_NEUTRAL_WITHIN = 0.04
_ROUGH = 0.15
"""A point whose utility is no better known than this says little of the curve."""
_HELD = {WORST: "at its worst", INNER: "halfway", BEST: "at its best"}

UTILITY_EXPLAINED = (
    "Utility is a score of how good an outcome is to this person: 0 for the worst on every count, 1 for "
    "the best."
)
CURVES_EXPLAINED = (
    "A curve gives each amount a score, its utility, from 0 at the worst to 1 at the best. A curve above "
    "the dashed line avoids risk: a sure amount beats a gamble with the same average. A curve below the "
    "line seeks risk. Short bars mark what the answers allow."
)
CONSTANTS_EXPLAINED = (
    "A scaling constant is what going from worst to best on one count is worth, from 0 to 1, while the "
    "rest stay at their worst. It belongs to these ranges, and is no general measure of importance."
)
FORMS: dict[Form, str] = {
    "additive": "Additive form: the scores are weighted by their scaling constants and added up.",
    "multilinear": "Multilinear form: a weighted sum, plus a term for both being good at once.",
    "multiplicative": "Multiplicative form: a weighted sum, plus terms for several being good at once.",
    "one_way": "One-way form: one attitude to risk changes with the other amount, so three curves are used.",
    "direct": (
        "Direct form: each attitude to risk changes with the other amount, so a grid of outcomes is scored."
    ),
}
VERDICTS: dict[Verdict, str] = {
    "holds": "Holds",
    "fails": "Does not hold",
    "unclear": "Unclear",
    "assumed": "Assumed",
}


@dataclass(frozen=True)
class PersonalCurve:
    attribute: Attribute
    range: Range
    curve: Curve
    condition: str = ""
    """Such as "with downtime at its best", where the attribute has several curves."""
    points: tuple[Point, ...] = ()
    misfit: float | None = None

    @property
    def _is_rough(self) -> bool:
        return any(high - low > _ROUGH for low, high in (point.utilities for point in self.points))

    @property
    def attitude(self) -> str:
        if self._is_rough and all(each.utilities[0] < each.level < each.utilities[1] for each in self.points):
            return "the answers leave the attitude to risk open"
        z = np.array([0.25, 0.5, 0.75])
        bulge = self.curve.over(self.range)(z) - z
        averse, prone = bulge.max() > _NEUTRAL_WITHIN, bulge.min() < -_NEUTRAL_WITHIN
        if averse and prone:
            return "avoids some risks and seeks others"
        if not (averse or prone):
            return "neutral to risk"
        return f"{'strongly ' if abs(bulge).max() > 0.2 else ''}{'avoids' if averse else 'seeks'} risk"

    @property
    def in_words(self) -> str:
        """The attitude, made concrete by the sure amount that is as good as an even gamble."""
        z = np.linspace(0, 1, 2001)
        equivalent = self.range.level(float(np.interp(0.5, self.curve.over(self.range)(z), z)))
        amount, span, about = self.attribute.amount, self.range, "roughly " * self._is_rough
        subject = f"{self.attribute.label}{', ' + self.condition if self.condition else ''}"
        return (
            f"{subject}: {self.attitude}. An even gamble between {amount(span.best)} and "
            f"{amount(span.worst)}, which averages {amount(span.level(0.5))}, is {about}as good as a sure "
            f"{amount(equivalent)}."
        )

    @property
    def shape_in_words(self) -> str:
        shape = "Smooth curve through the points" if isinstance(self.curve, PointsCurve) else "Straight line"
        if isinstance(self.curve, ExponentialCurve):
            shape = f"Exponential curve with coefficient {fixed(self.curve.coefficient, 2, trim=True)}"
        if self.misfit is None:
            return f"{shape}, as stated."
        if self._is_rough:
            return (
                f"{shape}: an estimate from few answers, which is rough where it does not affect the choice."
            )
        if self.misfit < 0.005:
            return f"{shape}; it agrees with every answer."
        return f"{shape}; it misses an answer by up to {fixed(self.misfit, 2)} in utility."


@dataclass(frozen=True)
class Finding:
    title: str
    verdict: Verdict
    text: str


def _rest(attribute: Attribute, space: DecisionSpace) -> str:
    others = [each.noun for each in space.attributes if each is not attribute]
    return others[0] if len(others) == 1 else "everything else"


def curves_of(result: PersonResult, space: DecisionSpace) -> dict[str, list[PersonalCurve]]:
    """The curves known so far, for each attribute that has any."""
    curves: dict[str, list[PersonalCurve]] = {}
    for each in space.attributes:
        if (stated := result.person.stated) and result.utility and each.name in result.utility.ranges:
            curves[each.name] = [
                PersonalCurve(each, result.utility.ranges[each.name], stated.utilities[each.name])
            ]
        elif result.assessment:
            fits = {
                held: fit for (name, held), fit in result.assessment.found.curves.items() if name == each.name
            }
            for held, fit in fits.items():
                condition = f"with {_rest(each, space)} {_HELD[held]}" if len(fits) > 1 else ""
                span = result.assessment.record.ranges[each.name]
                curves.setdefault(each.name, []).append(
                    PersonalCurve(each, span, fit.curve, condition, fit.points, fit.misfit)
                )
    return curves


def independence_of(result: PersonResult, space: DecisionSpace) -> list[Finding]:
    """The verdicts reached so far."""
    assessment = result.assessment
    verdicts = result.verdicts(space) if result.utility else assessment.verdicts if assessment else {}
    findings = []
    for each in space.attributes:
        if verdict := verdicts.get(verdict_key(each.name)):
            rest = _rest(each, space)
            text = {
                "holds": f"The attitude to risk in {each.noun} is the same whether {rest} is good or bad.",
                "fails": f"The attitude to risk in {each.noun} changes with {rest}.",
                "unclear": (
                    f"The attitude to risk in {each.noun} may change with {rest}, even after a second look."
                ),
                "assumed": (
                    f"The attitude to risk in {each.noun} is taken not to change with {rest}. Not checked."
                ),
            }[verdict]
            if assessment and verdict != "assumed":
                moved = listed([fixed(100 * abs(s)) for s in assessment.found.independence[each.name].shifts])
                text += (
                    f" The chance at which the two sides balance moved by {moved} percentage points; up to "
                    f"{fixed(100 * HOLDS_WITHIN)} counts as no change, and {fixed(100 * FAILS_FROM)} as a "
                    "real one."
                )
            findings.append(Finding(f"Utility independence of {each.noun}", verdict, text))
    if verdict := verdicts.get("additive"):
        findings.append(Finding("Additive independence", verdict, _additive_in_words(result, verdict)))
    elif assessment and (lean := assessment.found.lean) is not None:
        text = f"{_pairing(lean)} The scaling constants, which come next, will confirm or correct this."
        findings.append(Finding("Additive independence, so far", "fails" if lean else "holds", text))
    return findings


def independence_finding(result: PersonResult) -> str:
    if result.assessment is None:
        return "Stated preferences take independence for granted. Only an interview checks it."
    if not result.assessment.found.checked:
        return "The quick interview takes independence for granted, until you check it."
    if result.assessment.found.dependent and len(result.assessment.record.ranges) > 2:
        return "Not quite: an attitude to risk changes with the other amounts, so the ranking is approximate."
    if result.assessment.found.dependent:
        return "Not quite: an attitude to risk changes with the other amount. The ranking allows for that."
    return "Yes. Each amount can be scored by itself, whatever the other is."


def _pairing(lean: float) -> str:
    if lean == 0:
        return "It does not matter whether good and bad news come together or apart."
    if lean > 0:
        return (
            "All-or-nothing is preferred to a mix: good news on one count is worth more when the rest is "
            "good."
        )
    return "A mix is preferred to all-or-nothing: bad news on every count at once is to be avoided."


def _additive_in_words(result: PersonResult, verdict: Verdict) -> str:
    if result.assessment and result.assessment.found.dependent:
        return "It needs utility independence in every direction, so the scores cannot simply be added up."
    total = sum(constants_of(result).values())
    if verdict == "assumed" and result.assessment:
        return f"Not checked. The answers so far put the sum of the scaling constants at {fixed(total, 2)}."
    if verdict == "assumed":
        return "The stated scaling constants sum to 1, so the scores are added up. Not checked."
    if verdict == "holds":
        lean = result.assessment.found.lean if result.assessment else 0
        slight = "Any liking for good and bad news together or apart is too slight to count."
        return (
            f"{slight if lean else _pairing(0)} The scaling constants sum to 1, within the answers' "
            "precision."
        )
    if verdict == "unclear":
        return (
            f"The scaling constants sum to {fixed(total, 2)}, and the two choices do not settle whether "
            "that matters."
        )
    return f"{_pairing(1 - total)} The scaling constants sum to {fixed(total, 2)}, not 1."


def constants_of(result: PersonResult) -> Mapping[str, float]:
    if result.assessment:
        return result.assessment.found.constants
    return result.utility.constants if result.utility else {}


def ranges_of(result: PersonResult) -> Mapping[str, Range]:
    if result.assessment:
        return result.assessment.record.ranges
    return result.utility.ranges if result.utility else {}


def constants_finding(result: PersonResult, space: DecisionSpace) -> str:
    constants = constants_of(result)
    first, *others = sorted(constants, key=constants.__getitem__, reverse=True)
    if others and constants[first] - constants[others[0]] < 0.03:
        return (
            f"Over these ranges, {space.attribute(first).noun} and {space.attribute(others[0]).noun} matter "
            "about equally"
        )
    return (
        f"Over these ranges, {space.attribute(first).noun} matters {'more' if len(others) == 1 else 'most'}"
    )


def constants_in_words(result: PersonResult, space: DecisionSpace) -> list[str]:
    constants = constants_of(result)
    return [
        f"{each.label} has the scaling constant {fixed(constants[each.name], 2)}: going from "
        f"{each.amount(span.worst)} to {each.show(span.best)} is worth "
        f"{percent(round(constants[each.name], 2), 0)} of going from the worst to the best on every count."
        for each in space.attributes
        if each.name in constants and (span := ranges_of(result).get(each.name))
    ]


def checks_in_words(assessment: Assessment) -> str:
    checks = assessment.checks
    if not checks:
        return ""
    agreeing = sum(check.agrees for check in checks)
    share = "all" if agreeing == len(checks) > 1 else f"{agreeing} of"
    return sentence(f"{share} {counted(len(checks), 'final check')} agreed with the earlier answers.")


def basis_in_words(result: PersonResult) -> str:
    if result.assessment:
        return f"the {counted(len(result.assessment.found.used), 'answer')} of {result.name}"
    return f"the stated preferences of {result.name}"
