"""How sure the recommendation is, in sentences."""

from dataclasses import replace

from maut_app.core.numbers import counted, fixed, listed, percent
from maut_app.core.space import DecisionSpace
from maut_app.narrative.finding import Finding, named, roughly
from maut_app.narrative.prices import by_price_explained
from maut_app.narrative.table import sentence
from maut_app.ranking.robustness.chances import USUAL, Chances, Uncertainty
from maut_app.ranking.robustness.judges import Judge
from maut_app.ranking.robustness.price import paid_in
from maut_app.study.robustness import Robustness
from maut_app.utility.forms import NEAR_BEST

SCORES_EXPLAINED = "Scores run from 0 to 1, so a loss of 0.01 is a hundredth of all that was at stake."
FLOWS_EXPLAINED = "Losses are in net flow: PROMETHEE's score, from −1 to 1, of wins less losses."
SATISFACTION_EXPLAINED = "Satisfaction runs from 0 to 100%, and losses are in its percentage points."
RANGES_EXPLAINED = (
    "Each case draws every input that has a range, most often near its likely value, and independently of "
    "the others. The same study always draws the same cases."
)
NO_RANGES = "Every input is taken as exact: none has a low and a high value."


def share_in_words(share: float) -> str:
    """Never rounds to none or to all."""
    if 0 < share < 0.005:
        return "under 1%"
    return "over 99%" if 0.995 <= share < 1 else percent(share, 0)


def loss_in_words(space: DecisionSpace, judge: Judge, regret: float) -> str:
    if regret <= 0:
        return "nothing"
    if judge.basis == "price":
        return roughly(paid_in(space), regret * judge.worth)
    if judge.basis == "satisfaction":
        points = fixed(max(100 * regret, 0.1), 1, trim=True)
        return (
            f"under {points} points" if regret < 0.001 else "1 point" if points == "1" else f"{points} points"
        )
    if regret < 0.001:
        return "under 0.1%" if judge.basis == "shortfall" else f"under {fixed(0.001, 3)}"
    return percent(regret) if judge.basis == "shortfall" else fixed(regret, 3, trim=True)


def losses_explained(judge: Judge) -> str:
    """Where they are neither money nor a share."""
    return {
        "utility": SCORES_EXPLAINED,
        "net_flow": FLOWS_EXPLAINED,
        "satisfaction": SATISFACTION_EXPLAINED,
    }.get(judge.basis, "")


def stays_close(space: DecisionSpace, chances: Chances) -> str:
    best = {
        "utility": "score",
        "price": "choice",
        "net_flow": "net flow",
        "satisfaction": "satisfaction",
        "shortfall": "on every count",
    }
    margin = loss_in_words(space, chances.judge, NEAR_BEST)
    return (
        f"{named(space, chances.pool.name_of(chances.chosen))} stays within {margin} of the best "
        f"{best[chances.judge.basis]} in {share_in_words(chances.near_share)} of cases"
    )


def _losses(space: DecisionSpace, chances: Chances) -> str:
    mean, usual, worst = (
        loss_in_words(space, chances.judge, regret)
        for regret in (chances.mean_regret, chances.usual_regret, chances.worst_regret)
    )
    cases = counted(chances.count, "case")
    if chances.worst_regret <= 0 and chances.near_share == 1:
        return f"It is the best in every one of {cases}."
    bound = "" if usual.startswith(("nothing", "under")) else "at most "
    return (
        f"Over {cases}, keeping it loses {mean} on average and {worst} at worst. In {percent(USUAL)} of them "
        f"it loses {bound}{usual}."
    )


def about_answers(found: Robustness) -> Finding | None:
    if (chances := found.answers) is None:
        return None
    basis = "Each case is a set of preferences that agrees with the answers."
    return Finding(
        "If the answers are imprecise",
        sentence(f"{stays_close(found.space, chances)}."),
        (_losses(found.space, chances), f"{basis} {SCORES_EXPLAINED}"),
    )


def about_inputs(found: Robustness) -> Finding | None:
    if (uncertainty := found.uncertainty) is None:
        return None
    space, chances, name = found.space, uncertainty.chances, named(found.space, found.choice.name)
    unbeaten = (
        f"in {share_in_words(uncertainty.unbeaten)} of cases no other {space.noun} beats {name} on every "
        "count."
    )
    spreads = listed(
        [
            f"{each.noun} from {roughly(replace(each, unit=''), low, period=False)} to {roughly(each, high)}"
            for each in space.attributes
            for low, high in [uncertainty.spreads[each.name]]
        ]
    )
    expect = f"In nine cases out of ten, expect {spreads}."
    expect = " ".join(filter(None, (expect, _breaches(uncertainty), _attainment(uncertainty))))
    question = "If the inputs are off"
    if chances is None:
        return Finding(question, sentence(unbeaten), (expect,))
    details = (expect, _losses(space, chances), _on_average(space, uncertainty, chances))
    explained = [text for text in [losses_explained(chances.judge)] if text]
    return Finding(question, sentence(f"{stays_close(space, chances)}."), (*details, *explained))


def _breaches(uncertainty: Uncertainty) -> str:
    share = 1 - uncertainty.allowed
    return f"It breaks a hard limit in {share_in_words(share)} of cases." if share else ""


def _attainment(uncertainty: Uncertainty) -> str:
    if (met := uncertainty.satisfaction) is None:
        return ""
    lines = [f"On average it meets the goals to {percent(met.mean, 0)}."]
    if met.unmet:
        lines.append(f"In {share_in_words(met.unmet)} of cases it does not meet them at all.")
    if met.hopeless:
        lines.append(f"In {share_in_words(met.hopeless)} of cases no choice would.")
    return " ".join(lines)


def _on_average(space: DecisionSpace, uncertainty: Uncertainty, chances: Chances) -> str:
    row, expected = chances.best_on_average, uncertainty.expected_utilities
    name, same = named(space, chances.pool.name_of(row)), row == chances.chosen
    gain = loss_in_words(space, chances.judge, chances.mean_regret - chances.mean_regrets.item(row))
    if expected is None:
        return (
            f"It is also the best {space.noun} on average."
            if same
            else f"On average {name} does better, by {gain}."
        )
    lead = "the recommendation itself" if same else f"{gain} above the recommendation"
    return (
        f"Counting the attitude to risk, {name} has the highest expected utility: "
        f"{fixed(expected[row], 3)}, {lead}."
    )


def in_brief(found: Robustness) -> str:
    """For page one. Empty when nothing is uncertain."""
    lines = (
        [f"Allowing for what the answers leave open, {stays_close(found.space, found.answers)}."]
        if found.answers
        else []
    )
    if found.uncertainty and (finding := about_inputs(found)):
        chances = found.uncertainty.chances
        if chances is None:
            lines.append(f"The inputs' ranges reach beyond what was weighed. {finding.answer}")
        else:
            basis = f" and {_fixed_prices(found.space)}" if chances.judge.basis == "price" else ""
            lines.append(
                f"With the inputs anywhere in their ranges{basis}, {stays_close(found.space, chances)}."
            )
            if basis and not all(price.steady for price in found.prices):
                lines.append("That is only a rough guide, since the decision maker's own price varies.")
        lines += [_breaches(found.uncertainty), _attainment(found.uncertainty)]
    return " ".join(filter(None, lines))


def _fixed_prices(space: DecisionSpace) -> str:
    others = [each.noun for each in space.attributes if each is not paid_in(space)]
    return f"{others[0]} at a fixed price" if len(others) == 1 else "the trade-offs fixed"


def beyond_the_ranges(found: Robustness) -> str:
    """What was done with the sampled cases that the person's utility cannot judge."""
    uncertainty = found.uncertainty
    if not (uncertainty and found.person and uncertainty.covered < 1):
        return ""
    text = (
        f"In {share_in_words(1 - uncertainty.covered)} of cases the amounts lie outside the ranges that "
        f"{found.person.name} weighed. Preferences are never stretched beyond those, so there is no expected "
        "utility until they are given again on wider ranges."
    )
    return f"{text} {by_price_explained(found, 'The cases are')}".strip()
