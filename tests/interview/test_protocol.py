"""Verdicts and contradictions, from answers that put each point of indifference where the test wants it."""

import pytest

import maut_app
from maut_app.interview.findings import constants_summing_to_one, judge_shifts
from maut_app.interview.series import Bracket
from tests.support.people import METHODS, NAME, log_of, result_of, studies

NEUTRAL = {"1": 0.51, "2": 0.26, "3": 0.76, "cost": 0.42, "downtime": 0.58}


def scripted(script, interview=None, stop=lambda question: False):
    """Indifferent at the setting that `script` gives a topic, or else neutral and additive."""
    interview = interview or maut_app.Interview(studies()["thesis"], NAME)
    while (question := interview.question) and not stop(question):
        key, purpose = question.topic.key, question.topic.purpose
        if question.setting is not None:
            point = script.get(key, NEUTRAL[key.split("/")[-1]])
            answer = "left" if question.setting < point else "right"
            answer = "indifferent" if question.setting == point else answer
        elif purpose in ("sharpen", "consistency"):
            utility = interview.assessment.found.utility
            left, right = (utility.of(side[0].consequences) for side in (question.left, question.right))
            answer = "left" if left > right else "right"
        else:
            answer = script.get(key, "right" if purpose == "practice" else "indifferent")
        interview.answer(answer)
    return interview


def repeats(name, *points):
    return {f"curve/{name}/rest at best/{number}": point for number, point in enumerate(points, start=1)}


@pytest.mark.parametrize(
    ("shifts", "verdict"),
    [
        ([0.1], "holds"),
        ([-0.15], "unclear"),
        ([0.7 - 0.5], "fails"),
        ([0.15, 0.05], "holds"),
        ([0.15, 0.1], "unclear"),
        ([0.15, -0.15], "unclear"),
        ([0.15, -0.2], "fails"),
    ],
)
def test_the_thresholds_of_utility_independence(shifts, verdict):
    assert judge_shifts(shifts) == verdict


@pytest.mark.parametrize(
    ("script", "verdicts", "form"),
    [
        (repeats("cost", 0.61), ["holds", "holds", "holds"], "additive"),
        (repeats("cost", 0.66, 0.26), ["holds", "holds", "holds"], "additive"),
        (repeats("cost", 0.66, 0.41), ["unclear", "holds", "fails"], "one_way"),
        (repeats("downtime", 0.31, 0.11), ["holds", "fails", "fails"], "one_way"),
        (repeats("cost", 0.71) | repeats("downtime", 0.71), ["fails", "fails", "fails"], "direct"),
        (repeats("cost", 0.66) | repeats("downtime", 0.66), ["holds", "unclear", "fails"], "one_way"),
        ({"scaling/cost": 0.12, "additive/1": "left"}, ["holds", "holds", "fails"], "multilinear"),
        ({"scaling/cost": 0.32}, ["holds", "holds", "unclear"], "multilinear"),
    ],
)
def test_verdicts_choose_the_form(script, verdicts, form):
    result = result_of(scripted(script).study)
    assert (list(result["independence"].values()), result["form"]) == (verdicts, form)


def test_additive_constants_stay_inside_their_brackets():
    brackets = {"cost": Bracket(0.4, 0.4), "downtime": Bracket(0.55, 0.6)}
    assert constants_summing_to_one(brackets, lean=1) == pytest.approx({"cost": 0.4, "downtime": 0.6})


def test_a_small_interaction_counts_only_if_both_choices_confirm_it():
    brackets = {"cost": Bracket(0.4, 0.4), "downtime": Bracket(0.55, 0.55)}
    assert constants_summing_to_one(brackets, lean=1) is None
    assert sum(constants_summing_to_one(brackets, lean=0).values()) == pytest.approx(1)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("setting", [0, 1])
def test_points_typed_at_the_very_ends_still_give_a_ranking(method, setting):
    interview = maut_app.Interview(studies()["thesis"], NAME, method=method)
    while question := interview.question:
        if question.setting is None:
            interview.answer("right")
        else:
            interview.enter_indifference(setting)
    assert 0 <= result_of(interview.study)["best"]["utility"] <= 1


def test_a_short_stretch_offers_each_amount_once_and_never_its_own_ends():
    interview = maut_app.Interview(studies()["pumps"], NAME, method="certainty")
    interview.answer("right")
    interview.enter_indifference(0.004)
    offers = []
    while (question := interview.question).topic.number == 2:
        offers.append(question.right[0].consequences["cost"])
        assert offers[-1] not in [outcome.consequences["cost"] for outcome in question.left]
        interview.answer("right")
    assert len(set(offers)) == len(offers) < 4


def clashing_curve():
    return scripted({"curve/cost/rest at worst/2": 0.71})


def clashing_pairing():
    return scripted({"scaling/downtime": 0.22, "additive/1": "right", "additive/2": "left"})


def clashing_check():
    interview = scripted({}, stop=lambda question: question.topic.purpose == "consistency")
    question, utility = interview.question, interview.assessment.found.utility
    left, right = (utility.of(side[0].consequences) for side in (question.left, question.right))
    interview.answer("left" if left < right else "right")
    return scripted({}, interview)


def only_clash(interview):
    (clash,) = interview.assessment.contradictions
    return clash, *(log_of(interview)[index] for index in clash.entries)


def test_a_worse_amount_valued_above_a_better_one():
    clash, better, worse = only_clash(clashing_curve())
    assert (clash.kind, clash.attribute) == ("curve", "cost")
    assert better.left[0].consequences["cost"] < worse.left[0].consequences["cost"]
    assert (better.answer, worse.answer) == ("right", "left")
    assert better.setting <= worse.setting


def test_loose_indifference_is_no_contradiction_but_the_same_values_typed_are():
    script = {"curve/cost/rest at worst/1": 0.5, "curve/cost/rest at worst/2": 0.55}
    assert not scripted(script).assessment.contradictions
    interview = maut_app.Interview(studies()["thesis"], NAME)
    interview.answer("right")
    for setting in script.values():
        interview.enter_indifference(setting)
    assert only_clash(interview)[0].entries == (1, 2)


def test_a_liking_for_a_mix_against_constants_that_sum_to_less_than_one():
    clash, pairing, scaling = only_clash(clashing_pairing())
    assert (clash.kind, pairing.topic, scaling.answer) == ("additive", "additive/1", "right")
    assert 0.42 + scaling.setting < 1


@pytest.mark.parametrize("build", [clashing_pairing, clashing_check])
def test_the_scaling_answer_named_is_one_whose_reversal_makes_room(build):
    interview = build()
    clash, *_ = only_clash(interview)
    index = next(each for each in clash.entries if log_of(interview)[each].topic.startswith("scaling"))
    interview.revise(index, "left")
    bracket = interview.assessment.found.scaling(clash.attribute).bracket
    assert bracket.width > 0.1
    assert interview.question.topic.key == f"scaling/{clash.attribute}"


def test_a_check_that_goes_against_the_constants():
    interview = clashing_check()
    clash, scaling, check = only_clash(interview)
    chosen, other = (side[0].consequences for side in (check.left, check.right))
    chosen, other = (chosen, other) if check.answer == "left" else (other, chosen)
    assert (clash.kind, scaling.topic, scaling.answer) == (
        "consistency",
        f"scaling/{clash.attribute}",
        "right",
    )
    assert chosen[clash.attribute] < other[clash.attribute]
    assert [each.agrees for each in interview.assessment.checks] == [False, True, True]


@pytest.mark.parametrize("build", [clashing_curve, clashing_pairing, clashing_check])
def test_a_contradiction_can_be_kept_or_revised(build):
    interview = build()
    clash, *_ = only_clash(interview)
    assert any("still unresolved" in each for each in maut_app.solve(interview.study).warnings)

    keeping = maut_app.Interview(interview.study, NAME)
    keeping.keep(clash)
    keeping.keep(clash)
    assert (keeping.question, keeping.assessment.open_contradictions) == (None, [])
    assert keeping.assessment.record.kept == (clash.entries,)
    assert any("kept after review" in each for each in maut_app.solve(keeping.study).warnings)

    index = clash.entries[0 if clash.kind == "additive" else 1]
    if clash.kind == "curve":
        index = interview.assessment.found.readings[log_of(interview)[index].topic].entries[0]
    interview.revise(index, "left" if log_of(interview)[index].answer == "right" else "right")
    assert not scripted({}, interview).assessment.contradictions
