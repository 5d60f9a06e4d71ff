"""How sure the recommendation is, in sentences."""

from dataclasses import replace

from maut_app.core.attributes import Attribute
from maut_app.core.language import tr, tr_in
from maut_app.core.numbers import fixed, listed, percent, plural
from maut_app.core.space import DecisionSpace
from maut_app.narrative.robustness.prices import stand_in_prices, with_caution
from maut_app.narrative.robustness.wording import Conclusion, named, roughly
from maut_app.narrative.table import sentence
from maut_app.ranking.robustness.chances import USUAL, Chances, Uncertainty
from maut_app.ranking.robustness.judges import Judge
from maut_app.ranking.robustness.price import paid_in
from maut_app.study.robustness.result import Robustness
from maut_app.utility.forms import NEAR_BEST

SCORES_EXPLAINED = tr("Scores run from 0 to 1, so a loss of 0.01 is a hundredth of all that was at stake.")
FLOWS_EXPLAINED = tr("Losses are in net flow: PROMETHEE's score, from −1 to 1, of wins less losses.")
SATISFACTION_EXPLAINED = tr("Satisfaction runs from 0 to 100%, and losses are in its percentage points.")
RANGES_EXPLAINED = tr(
    "Each case draws every input that has a range, most often near its likely value, and independently of "
    "the others. The same study always draws the same cases."
)
ONE_VALUE_EACH = tr(
    "In a case each input has one value, while the ranking weighs whole ranges, so their satisfactions "
    "differ."
)
NO_RANGES = tr("Every input is taken as exact: none has a low and a high value.")
_LEAST_TOLD = 0.001


def share_in_words(share: float) -> str:
    """Never rounds to none or to all."""
    if 0 < share < 0.005:
        return tr("under {value}", value=percent(0.01))
    return tr("over {value}", value=percent(0.99)) if 0.995 <= share < 1 else percent(share, 0)


def loss_in_words(space: DecisionSpace, judge: Judge, regret: float) -> str:
    if regret <= 0:
        return tr_in("loss", "nothing")
    if judge.basis == "price":
        return roughly(paid_in(space), regret * judge.worth)
    loss = max(regret, _LEAST_TOLD)
    if judge.basis == "satisfaction":
        points = fixed(100 * loss, 1, trim=True)
        text = tr("1 point") if points == "1" else tr_in("satisfaction", "{number} points", number=points)
    else:
        text = percent(loss) if judge.basis == "shortfall" else fixed(loss, 3, trim=True)
    return tr("under {value}", value=text) if regret < loss else text


def losses_explained(judge: Judge) -> str:
    """Where they are neither money nor a share."""
    return {
        "utility": SCORES_EXPLAINED,
        "net_flow": FLOWS_EXPLAINED,
        "satisfaction": SATISFACTION_EXPLAINED,
    }.get(judge.basis, "")


def stays_close(space: DecisionSpace, chances: Chances) -> str:
    values = {
        "name": named(space, chances.pool.name_of(chances.chosen)),
        "margin": loss_in_words(space, chances.judge, NEAR_BEST),
        "share": share_in_words(chances.near_share),
    }
    return {
        "utility": tr("{name} stays within {margin} of the best score in {share} of cases", **values),
        "price": tr("{name} stays within {margin} of the best choice in {share} of cases", **values),
        "net_flow": tr("{name} stays within {margin} of the best net flow in {share} of cases", **values),
        "satisfaction": tr(
            "{name} stays within {margin} of the best satisfaction in {share} of cases", **values
        ),
        "shortfall": tr(
            "{name} stays within {margin} of the best on every count in {share} of cases", **values
        ),
    }[chances.judge.basis]


def _losses(space: DecisionSpace, chances: Chances) -> str:
    mean, usual, worst = (
        loss_in_words(space, chances.judge, regret)
        for regret in (chances.mean_regret, chances.usual_regret, chances.worst_regret)
    )
    cases = plural(chances.count, "{n} case", "{n} cases")
    if chances.worst_regret <= 0 and chances.near_share == 1:
        return tr("It is the best in every one of {cases}.", cases=cases)
    if chances.usual_regret > 0 and (chances.judge.basis == "price" or chances.usual_regret >= _LEAST_TOLD):
        usual = tr("at most {loss}", loss=usual)
    return tr(
        "Over {cases}, keeping it loses {mean} on average and {worst} at worst. In {share} of them it "
        "loses {usual}.",
        cases=cases,
        mean=mean,
        worst=worst,
        share=percent(USUAL),
        usual=usual,
    )


def about_answers(found: Robustness) -> Conclusion | None:
    if (chances := found.answers) is None:
        return None
    basis = tr("Each case is a set of preferences that agrees with the answers.")
    return Conclusion(
        tr("If the answers are imprecise"),
        sentence(f"{stays_close(found.space, chances)}."),
        (_losses(found.space, chances), f"{basis} {SCORES_EXPLAINED}"),
    )


def about_inputs(found: Robustness) -> Conclusion | None:
    if (uncertainty := found.uncertainty) is None:
        return None
    space, chances, name = found.space, uncertainty.chances, named(found.space, found.choice.name)
    unbeaten = tr(
        "in {share} of cases no other {noun} beats {name} on every count.",
        share=share_in_words(uncertainty.unbeaten),
        noun=space.noun,
        name=name,
    )
    spreads = listed([_spread(each, *uncertainty.spreads[each.name]) for each in space.attributes])
    expect = tr("In nine cases out of ten, expect {spreads}.", spreads=spreads)
    expect = " ".join(filter(None, (expect, _breaches(uncertainty), _attainment(uncertainty))))
    question = tr("If the inputs are off")
    if chances is None:
        return Conclusion(question, sentence(unbeaten), (expect,))
    details = (expect, _losses(space, chances), _on_average(space, uncertainty, chances))
    explained = filter(
        None, (losses_explained(chances.judge), ONE_VALUE_EACH * bool(chances.judge.with_ranges))
    )
    return Conclusion(question, sentence(f"{stays_close(space, chances)}."), (*details, *explained))


def _breaches(uncertainty: Uncertainty) -> str:
    share = 1 - uncertainty.allowed
    return tr("It breaks a hard limit in {share} of cases.", share=share_in_words(share)) if share else ""


def _attainment(uncertainty: Uncertainty) -> str:
    if (met := uncertainty.satisfaction) is None:
        return ""
    lines = [tr("On average it meets the goals to {mean}.", mean=percent(met.mean, 0))]
    if met.unmet:
        lines.append(tr("In {share} of cases it does not meet them at all.", share=share_in_words(met.unmet)))
    if met.hopeless:
        lines.append(tr("In {share} of cases no choice would.", share=share_in_words(met.hopeless)))
    return " ".join(lines)


def _on_average(space: DecisionSpace, uncertainty: Uncertainty, chances: Chances) -> str:
    row, expected = chances.best_on_average, uncertainty.expected_utilities
    name, same = named(space, chances.pool.name_of(row)), row == chances.chosen
    gain = loss_in_words(space, chances.judge, chances.mean_regret - chances.mean_regrets.item(row))
    if expected is None and same:
        return tr("It is also the best {noun} on average.", noun=space.noun)
    if expected is None:
        return tr("On average {name} does better, by {gain}.", name=name, gain=gain)
    utility = fixed(expected[row], 3)
    if same:
        return tr(
            "Counting the attitude to risk, {name} has the highest expected utility: {utility}, the "
            "recommendation itself.",
            name=name,
            utility=utility,
        )
    return tr(
        "Counting the attitude to risk, {name} has the highest expected utility: {utility}, {gain} above "
        "the recommendation.",
        name=name,
        utility=utility,
        gain=gain,
    )


def in_brief(found: Robustness) -> str:
    """For page one. Empty when nothing is uncertain."""
    lines = []
    if found.answers:
        lines.append(
            tr(
                "Allowing for what the answers leave open, {finding}.",
                finding=stays_close(found.space, found.answers),
            )
        )
    if (uncertainty := found.uncertainty) and (finding := about_inputs(found)):
        if uncertainty.chances:
            lines += _ranges_in_brief(found, uncertainty.chances)
        else:
            lines += [tr("The inputs' ranges reach beyond what was weighed."), finding.answer]
        lines += [_breaches(uncertainty), _attainment(uncertainty)]
    return " ".join(filter(None, lines))


def _ranges_in_brief(found: Robustness, chances: Chances) -> list[str]:
    space, finding = found.space, stays_close(found.space, chances)
    if chances.judge.basis != "price":
        return [tr("With the inputs anywhere in their ranges, {finding}.", finding=finding)]
    others = [each.noun for each in space.attributes if each is not paid_in(space)]
    if len(others) == 1:
        text = tr(
            "With the inputs anywhere in their ranges and {attribute} at a fixed price, {finding}.",
            attribute=others[0],
            finding=finding,
        )
    else:
        text = tr(
            "With the inputs anywhere in their ranges and the trade-offs fixed, {finding}.", finding=finding
        )
    if all(price.steady for price in found.prices):
        return [text]
    return [text, tr("That is only a rough guide, since the decision maker's own price varies.")]


def beyond_the_ranges(found: Robustness) -> str:
    """What was done with the sampled cases that the person's utility cannot judge."""
    uncertainty = found.uncertainty
    if not (uncertainty and found.person and uncertainty.covered < 1):
        return ""
    text = tr(
        "In {share} of cases the amounts lie outside the ranges that {person} weighed. Preferences are never "
        "stretched beyond those, so there is no expected utility until they are given again on wider "
        "ranges.",
        share=share_in_words(1 - uncertainty.covered),
        person=found.person.name,
    )
    if not (prices := stand_in_prices(found)):
        return text
    return with_caution(found, f"{text} " + tr("The cases are judged instead at {prices}.", prices=prices))


def _spread(attribute: Attribute, low: float, high: float) -> str:
    if (last := roughly(attribute, high)) == roughly(attribute, low):
        return tr("{attribute} of about {amount}", attribute=attribute.noun, amount=last)
    first = roughly(replace(attribute, unit=""), low, period=False)
    return tr("{attribute} from {low} to {high}", attribute=attribute.noun, low=first, high=last)
