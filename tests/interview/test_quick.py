"""The quick interview. `benchmarks/quick_accuracy.py` measures it on many more people."""

import copy
from functools import cache

import numpy as np
import pytest

import maut_app
from benchmarks.quick_accuracy import Panel, after
from maut_app import Interview, StudyError
from maut_app.core.attributes import Range
from maut_app.interview.findings import WORST
from maut_app.interview.pacing import questions_left
from maut_app.study.schema import Study
from maut_app.study.solving import space_of
from tests.support.people import (
    NAME,
    Respondent,
    combining,
    exponential,
    interviewed,
    log_of,
    one_way_person,
    result_of,
    smooth_person,
    studies,
)

THESIS = studies()["thesis"]
PERSON = combining(exponential(2), exponential(1), 0.4, 0.6)
RESPONDENT = Respondent(PERSON, THESIS)


@cache
def _after(answers):
    if answers == 0:
        return Interview(THESIS, NAME, "quick")
    interview = quick(answers - 1)
    if interview.question:
        interview.answer(RESPONDENT.choose(interview.question))
    return interview


def quick(answers=20):
    return copy.copy(_after(answers))


def reopened(study, mode="quick"):
    return Interview(Study.parse(study.plain()), NAME, mode)


def warnings_of(interview):
    return " ".join(maut_app.solve(interview.study).warnings)


def test_there_is_a_recommendation_before_the_first_answer():
    interview = quick(0)
    assert set(result_of(interview.study)["independence"].values()) == {"assumed"}
    assert "assumes utility independence" in warnings_of(interview)
    assert "not settled after 0 answers" in warnings_of(interview)
    assert interview.question.topic.purpose == "quick"
    assert 8 <= questions_left(interview.assessment) <= 20


def test_a_consistent_person_settles_on_their_best():
    interview = quick()
    assert (interview.question, questions_left(interview.assessment)) == (None, 0)
    assert interview.assessment.settledness.settled
    assert RESPONDENT.regret(result_of(interview.study)) < 0.005
    assert len({(str(entry.left), str(entry.right)) for entry in log_of(interview)}) == len(log_of(interview))
    assert "not settled" not in warnings_of(interview)


def test_noisy_people_are_mostly_right_and_the_confidence_is_honest():
    panel = Panel(THESIS, "quick", most=6)
    runs = panel.runs(smooth_person, 300, [7])
    regrets, stated = after(runs, 6).T
    assert np.mean(after(runs, 0)[:, 0] <= 0.01) < 0.5 < 0.86 < np.mean(regrets <= 0.01)
    assert stated.mean() == pytest.approx(np.mean(regrets <= 0.01), abs=0.08)


def test_the_curves_and_constants_shown_are_the_ones_that_rank():
    interview = quick(5)
    found, ranges = interview.assessment.found, interview.assessment.record.ranges
    curves = {name: found.curves[name, WORST].curve for name in ranges}
    stated = {"utilities": curves, "scaling_constants": found.constants, "ranges": ranges}
    twin = interview.study.edit(decision_makers=[{"name": NAME, "stated": stated}])
    assert result_of(twin)["ranking"] == result_of(interview.study)["ranking"]


def test_the_posterior_samples_utilities_that_bear_out_the_confidence():
    assessment, front = quick(5).assessment, space_of(THESIS).front.levels
    utilities = assessment.posterior.sample(2000, 1)(front)
    regrets = utilities.max(axis=1) - utilities[:, assessment.found.utility(front).argmax()]
    assert np.mean(regrets <= 0.01) == pytest.approx(assessment.settledness.confidence, abs=0.03)
    assert regrets.mean() == pytest.approx(assessment.settledness.expected_regret, abs=0.001)
    ends = {name: span.level(np.array([0, 1, 1.5])) for name, span in assessment.record.ranges.items()}
    np.testing.assert_allclose(assessment.posterior.sample(3, 2)(ends), [[0, 1, np.nan]] * 3, atol=1e-5)
    assert (assessment.posterior.sample(2000, 1)(front) == utilities).all()


def test_resuming_undoing_times_and_notes_change_nothing():
    interview, expected = reopened(quick(3).study), quick(4)
    assert interview.question == quick(3).question
    interview.answer("indifferent")
    interview.undo()
    interview.answer(log_of(expected)[3].answer, at="2026-01-05T09:30:00")
    interview.annotate(1, "Hesitated")
    assert (log_of(interview)[3].at, log_of(interview)[1].note) == ("2026-01-05T09:30:00", "Hesitated")
    assert (interview.question, result_of(interview.study)) == (expected.question, result_of(expected.study))
    interview.annotate(1, "")
    assert log_of(interview)[1].note is None
    with pytest.raises(StudyError, match="not in the log"):
        interview.annotate(9, "Late")


def test_a_revision_replaces_one_answer_and_keeps_the_rest():
    interview = quick(5)
    old = log_of(interview)[1].answer
    interview.revise(1, "left" if old == "right" else "right")
    assert sorted(interview.assessment.found.used) == [0, 2, 3, 4, 5]
    assert result_of(interview.study) != result_of(quick(5).study)
    interview.revise(5, old)
    assert result_of(interview.study) == result_of(quick(5).study)


def test_it_can_keep_asking_after_it_stopped():
    interview = quick()
    interview.keep_asking()
    assert questions_left(interview.assessment) == 4
    assert RESPONDENT.finish(reopened(interview.study)) == 4


def test_the_checks_add_only_their_own_questions_and_the_full_protocol_reuses_them():
    interview, before = quick(), len(log_of(quick()))
    interview.check_independence()
    estimate, asked = questions_left(interview.assessment), RESPONDENT.finish(interview)
    assert estimate == pytest.approx(asked, abs=6)
    used = interview.assessment.found.used
    assert {used[before + number].purpose for number in range(asked)} == {"repeat", "additive"}
    result = result_of(interview.study)
    assert (result["form"], set(result["independence"].values())) == ("additive", {"holds"})
    assert not warnings_of(interview)
    assert reopened(interview.study, "full").assessment.found.used.keys() == used.keys()


def test_a_failed_check_goes_on_to_the_form_that_it_needs():
    respondent, interview = Respondent(one_way_person(np.random.default_rng(0)), THESIS), quick(2)
    interview.check_independence()
    while interview.assessment.record.mode == "quick":
        interview.answer(respondent.choose(interview.question))
    undone = copy.copy(interview)
    undone.undo()
    assert undone.assessment.record.mode == "quick"
    interview = reopened(interview.study)
    respondent.finish(interview)
    result = result_of(interview.study)
    assert result["form"] == "one_way"
    assert respondent.regret(result) <= 0.01


def test_the_full_protocol_takes_over_with_every_answer_and_a_ranking_all_along():
    interview = reopened(quick().study, "full")
    assert (interview.assessment.settledness, interview.assessment.posterior) == (None, None)
    assert interview.question.topic.purpose == "curve"
    assert result_of(interview.study)["best"] == result_of(quick().study)["best"]
    with pytest.raises(StudyError, match="full interview"):
        interview.keep_asking()
    RESPONDENT.finish(interview)
    assert len(interview.assessment.found.used) == len(log_of(interview))
    assert RESPONDENT.regret(result_of(interview.study)) < 0.005


def test_quick_on_a_full_log_loses_nothing():
    begun = reopened(interviewed(PERSON, THESIS, answers=20)[0].study)
    assert (begun.assessment.record.mode, len(begun.assessment.found.used)) == ("quick", 20)
    assert begun.assessment.settledness.confidence > quick(0).assessment.settledness.confidence
    finished = interviewed(PERSON, THESIS)[0].study
    assert reopened(finished).study == finished


def test_answers_that_no_utility_fits_are_named():
    data = quick().study.plain()
    log = data["decision_makers"][0]["interview"]["log"]
    ranges = quick().assessment.record.ranges
    best, worst = (
        [{"probability": 1, "consequences": {name: span.level(z) for name, span in ranges.items()}}]
        for z in (1, 0)
    )
    log[2].update(left=best, right=worst, answer="right")
    assert f"No utility fits all the answers of {NAME}: answer 3 goes" in warnings_of(
        reopened(Study.parse(data))
    )


@pytest.mark.parametrize("habit", ["left", "indifferent"])
def test_any_answers_end_in_time(habit):
    interview = Interview(studies()["four candidates"], NAME, "quick")
    while interview.question:
        interview.answer(habit)
    assert 4 <= len(log_of(interview)) <= 20
    assert 0 <= result_of(interview.study)["best"]["utility"] <= 1


@pytest.mark.parametrize("mode", ["quick", "full"])
def test_wider_ranges_are_used_when_the_record_is_opened(mode):
    front = space_of(THESIS).ranges
    wide = {"cost": Range(best=front["cost"].level(1.5), worst=front["cost"].level(0.2))}
    span = Interview(THESIS, NAME, mode, ranges=wide).assessment.record.ranges["cost"]
    assert (span.best, span.worst) == pytest.approx((wide["cost"].best, front["cost"].worst), rel=1e-3)
    assert Interview(quick(1).study, NAME, mode, ranges=wide).assessment.record.ranges["cost"] != span
    with pytest.raises(StudyError, match='Did you mean "cost"'):
        Interview(THESIS, NAME, mode, ranges={"costs": span})


def test_a_model_that_leaves_the_ranges_gives_no_ranking():
    study = quick(3).study
    solved = maut_app.solve(study.edit(model=study.model.edit(inspection_cost=30)))
    assert solved.people[0].status == "out_of_date"
