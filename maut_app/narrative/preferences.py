"""One person's preferences in words."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from maut_app.core.attributes import Attribute, Range, verdict_key
from maut_app.core.language import tr, tr_in
from maut_app.core.numbers import fixed, listed, percent, plural
from maut_app.core.space import DecisionSpace
from maut_app.interview.assessment import Assessment
from maut_app.interview.findings import BEST, FAILS_FROM, HOLDS_WITHIN, INNER, WORST
from maut_app.narrative.curves import PersonalCurve
from maut_app.study.solution import PersonResult
from maut_app.utility.forms import Form, Verdict

UTILITY_EXPLAINED = tr(
    "Utility is a score of how good an outcome is to this person: 0 for the worst on every count, 1 for "
    "the best."
)
CURVES_EXPLAINED = tr(
    "A curve gives each amount a score, its utility, from 0 at the worst to 1 at the best. A curve above "
    "the dashed line avoids risk: a sure amount beats a gamble with the same average. A curve below the "
    "line seeks risk. Short bars mark what the answers allow."
)
CONSTANTS_EXPLAINED = tr(
    "A scaling constant is what going from worst to best on one count is worth, from 0 to 1, while the "
    "rest stay at their worst. It belongs to these ranges, and is no general measure of importance."
)
FORMS: dict[Form, str] = {
    "additive": tr("Additive form: the scores are weighted by their scaling constants and added up."),
    "multilinear": tr("Multilinear form: a weighted sum, plus a term for both being good at once."),
    "multiplicative": tr("Multiplicative form: a weighted sum, plus terms for several being good at once."),
    "one_way": tr(
        "One-way form: one attitude to risk changes with the other amount, so three curves are used."
    ),
    "direct": tr(
        "Direct form: each attitude to risk changes with the other amount, so a grid of outcomes is scored."
    ),
}
VERDICTS: dict[Verdict, str] = {
    "holds": tr_in("independence", "Holds"),
    "fails": tr_in("independence", "Does not hold"),
    "unclear": tr_in("independence", "Unclear"),
    "assumed": tr_in("independence", "Assumed"),
}


@dataclass(frozen=True)
class IndependenceFinding:
    title: str
    verdict: Verdict
    text: str


def _rest(attribute: Attribute, space: DecisionSpace) -> str:
    others = [each.noun for each in space.attributes if each is not attribute]
    return others[0] if len(others) == 1 else tr("everything else")


def _condition(rest: str, held: float) -> str:
    return {
        WORST: tr("{rest} at its worst", rest=rest),
        INNER: tr("{rest} halfway", rest=rest),
        BEST: tr("{rest} at its best", rest=rest),
    }[held]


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
                condition = _condition(_rest(each, space), held) if len(fits) > 1 else ""
                span = result.assessment.record.ranges[each.name]
                curves.setdefault(each.name, []).append(
                    PersonalCurve(each, span, fit.curve, condition, fit.points, fit.misfit)
                )
    return curves


def independence_of(result: PersonResult, space: DecisionSpace) -> list[IndependenceFinding]:
    """The verdicts reached so far."""
    assessment = result.assessment
    verdicts = result.verdicts(space) if result.utility else assessment.verdicts if assessment else {}
    findings = []
    for each in space.attributes:
        if verdict := verdicts.get(verdict_key(each.name)):
            text = _attitude_in_words(verdict, each.noun, _rest(each, space))
            if assessment and verdict != "assumed":
                text += " " + _shifts_in_words(assessment.found.independence[each.name].shifts)
            title = tr("Utility independence of {attribute}", attribute=each.noun)
            findings.append(IndependenceFinding(title, verdict, text))
    if verdict := verdicts.get("additive"):
        findings.append(
            IndependenceFinding(tr("Additive independence"), verdict, _additive_in_words(result, verdict))
        )
    elif assessment and (lean := assessment.found.lean) is not None:
        text = (
            _pairing(lean) + " " + tr("The scaling constants, which come next, will confirm or correct this.")
        )
        findings.append(
            IndependenceFinding(tr("Additive independence, so far"), "fails" if lean else "holds", text)
        )
    return findings


def _attitude_in_words(verdict: Verdict, attribute: str, rest: str) -> str:
    return {
        "holds": tr(
            "The attitude to risk in {attribute} is the same whether {rest} is good or bad.",
            attribute=attribute,
            rest=rest,
        ),
        "fails": tr(
            "The attitude to risk in {attribute} changes with {rest}.", attribute=attribute, rest=rest
        ),
        "unclear": tr(
            "The attitude to risk in {attribute} may change with {rest}, even after a second look.",
            attribute=attribute,
            rest=rest,
        ),
        "assumed": tr(
            "The attitude to risk in {attribute} is taken not to change with {rest}. Not checked.",
            attribute=attribute,
            rest=rest,
        ),
    }[verdict]


def _shifts_in_words(shifts: Sequence[float]) -> str:
    return tr(
        "The chance at which the two sides balance moved by {points} percentage points; up to {small} "
        "counts as no change, and {large} as a real one.",
        points=listed([fixed(100 * abs(shift)) for shift in shifts]),
        small=fixed(100 * HOLDS_WITHIN),
        large=fixed(100 * FAILS_FROM),
    )


def independence_finding(result: PersonResult) -> str:
    if result.assessment is None:
        return tr("Stated preferences take independence for granted. Only an interview checks it.")
    if not result.assessment.found.checked:
        return tr("The quick interview takes independence for granted, until you check it.")
    if result.assessment.found.dependent and len(result.assessment.record.ranges) > 2:
        return tr(
            "Not quite: an attitude to risk changes with the other amounts, so the ranking is approximate."
        )
    if result.assessment.found.dependent:
        return tr(
            "Not quite: an attitude to risk changes with the other amount. The ranking allows for that."
        )
    return tr("Yes. Each amount can be scored by itself, whatever the other is.")


def _pairing(lean: float) -> str:
    if lean == 0:
        return tr("It does not matter whether good and bad news come together or apart.")
    if lean > 0:
        return tr(
            "All-or-nothing is preferred to a mix: good news on one count is worth more when the rest is "
            "good."
        )
    return tr("A mix is preferred to all-or-nothing: bad news on every count at once is to be avoided.")


def _additive_in_words(result: PersonResult, verdict: Verdict) -> str:
    if result.assessment and result.assessment.found.dependent:
        return tr(
            "It needs utility independence in every direction, so the scores cannot simply be added up."
        )
    constants = constants_of(result).values()
    # From the rounded constants, so that the reader's own addition agrees.
    total = fixed(sum(round(each, 2) for each in constants), 2)
    if verdict == "assumed" and result.assessment:
        return tr(
            "Not checked. The answers so far put the sum of the scaling constants at {total}.",
            total=total,
        )
    if verdict == "assumed":
        return tr("The stated scaling constants sum to 1, so the scores are added up. Not checked.")
    if verdict == "holds":
        slight = tr("Any liking for good and bad news together or apart is too slight to count.")
        liking = slight if result.assessment and result.assessment.found.lean else _pairing(0)
        return liking + " " + tr("The scaling constants sum to 1, within the answers' precision.")
    if verdict == "unclear":
        return tr(
            "The scaling constants sum to {total}, and the two choices do not settle whether that matters.",
            total=total,
        )
    return (
        _pairing(1 - sum(constants)) + " " + tr("The scaling constants sum to {total}, not 1.", total=total)
    )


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
    noun = space.attribute(first).noun
    if others and constants[first] - constants[others[0]] < 0.03:
        return tr(
            "Over these ranges, {attribute} and {other} matter about equally",
            attribute=noun,
            other=space.attribute(others[0]).noun,
        )
    if len(others) == 1:
        return tr("Over these ranges, {attribute} matters more", attribute=noun)
    return tr("Over these ranges, {attribute} matters most", attribute=noun)


def constants_in_words(result: PersonResult, space: DecisionSpace) -> list[str]:
    constants = constants_of(result)
    return [
        tr(
            "{attribute} has the scaling constant {constant}: going from {worst} to {best} is worth "
            "{share} of going from the worst to the best on every count.",
            attribute=each.label,
            constant=fixed(constants[each.name], 2),
            worst=each.amount(span.worst),
            best=each.show(span.best),
            share=percent(round(constants[each.name], 2), 0),
        )
        for each in space.attributes
        if each.name in constants and (span := ranges_of(result).get(each.name))
    ]


def checks_in_words(assessment: Assessment) -> str:
    count, agreeing = len(assessment.checks), sum(check.agrees for check in assessment.checks)
    if not count:
        return ""
    if agreeing == count:
        return plural(
            count,
            "The final check agreed with the earlier answers.",
            "All {n} final checks agreed with the earlier answers.",
        )
    return plural(
        count,
        "{agreeing} of {n} final check agreed with the earlier answers.",
        "{agreeing} of {n} final checks agreed with the earlier answers.",
        agreeing=agreeing,
    )
