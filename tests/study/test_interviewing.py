import json
from functools import cache

import numpy as np
import pytest

import maut_app
from maut_app import Interview, StudyError
from maut_app.core.resources import resource
from maut_app.study.file import from_bytes, to_bytes
from maut_app.study.schema import Study
from maut_app.study.solving import space_of
from tests.support.people import (
    KINDS,
    METHODS,
    NAME,
    combining,
    exponential,
    interviewed,
    log_of,
    result_of,
    studies,
    with_intervals,
)

THESIS = studies()["thesis"]
PERSON = combining(exponential(1.7), exponential(-2.1), 0.33, 0.41)


@cache
def _finished(method):
    interview, respondent = interviewed(PERSON, THESIS, method)
    return interview.study, respondent


def finished(method="probability"):
    study, respondent = _finished(method)
    return Interview(study, NAME), respondent


def reopened(study, **options):
    return Interview(from_bytes(to_bytes(study)), NAME, **options)


def topics(entries):
    return {entry.topic for entry in entries if not entry.topic.startswith("close call")}


def first_entry(interview, topic):
    return next(index for index, entry in enumerate(log_of(interview)) if entry.topic == topic)


def reverse(interview, index):
    interview.revise(index, "left" if log_of(interview)[index].answer == "right" else "right")


@pytest.mark.parametrize(
    ("method", "kind"),
    list(zip(METHODS, ["kinked curves", "both attitudes change", "additive"], strict=True)),
)
def test_back_and_resuming_give_the_same_interview_at_every_question(method, kind):
    interview, respondent = interviewed(KINDS[kind](np.random.default_rng(0)), THESIS, method, answers=1)
    history = []
    while question := interview.question:
        assert reopened(interview.study).question == question
        history.append((interview.study, question))
        interview.answer(respondent.choose(question))
    interview = reopened(interview.study)
    assert interview.question is None
    for state in reversed(history):
        interview.undo()
        assert (interview.study, interview.question) == state


def test_back_at_the_first_question_does_nothing():
    interview = Interview(THESIS, NAME)
    question = interview.question
    interview.undo()
    assert interview.question == question
    assert question.topic.purpose == "practice"


@pytest.mark.parametrize("method", METHODS)
def test_a_revision_asks_again_only_what_depends_on_it(method):
    interview, _ = finished(method)
    before, study = log_of(interview), interview.study
    for topic in ("curve/cost/rest at worst/2", "curve/downtime/rest at worst/3", "scaling/cost"):
        interview = Interview(study, NAME)
        reverse(interview, interview.assessment.found.readings[topic].entries[-2])
        while interview.question:
            interview.answer("indifferent")
        assert topics(log_of(interview)[len(before) :]) == {topic}
        assert log_of(interview)[: len(before)] == before


def test_later_certainty_equivalents_depend_on_the_first():
    interview, respondent = finished("certainty")
    count, key = len(log_of(interview)), "curve/cost/rest at worst/"
    reverse(interview, interview.assessment.found.readings[key + "1"].entries[-1])
    respondent.finish(interview)
    assert topics(log_of(interview)[count:]) == {key + "1", key + "2", key + "3"}


@pytest.mark.parametrize("method", METHODS)
def test_any_answer_can_be_revised_and_the_revision_taken_back(method):
    interview, _ = finished(method)
    study = interview.study
    for index in range(len(log_of(interview))):
        reverse(interview, index)
        assert index not in interview.assessment.found.used
        interview.undo()
        assert interview.study == study


def test_a_slip_once_revised_leaves_no_trace_in_the_result():
    interview, respondent = interviewed(PERSON, THESIS, answers=1)
    right = respondent.choose(interview.question)
    interview.answer("left" if right == "right" else "right")
    respondent.finish(interview)
    assert result_of(interview.study)["form"] == "one_way"
    interview.revise(1, right)
    respondent.finish(interview)
    result = result_of(interview.study)
    assert result["form"] == "multilinear"
    assert respondent.regret(result) < 0.002


def test_revising_to_the_same_answer_changes_nothing():
    interview, _ = finished()
    study = interview.study
    interview.revise(np.int64(0), "right")
    assert interview.study is study


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda interview: interview.answer("left"), "is finished"),
        (lambda interview: interview.answer("Left "), 'Did you mean "left"'),
        (lambda interview: interview.answer(None), "not an answer"),
        (lambda interview: interview.revise(-1, "left"), "not in the log"),
        (lambda interview: interview.revise(1.0, "left"), "not in the log"),
        (lambda interview: interview.revise(0, "both"), "not an answer"),
        (lambda interview: Interview(interview.study, " "), "Cannot be empty"),
        (lambda interview: Interview(interview.study, NAME, "slow"), "not a kind of interview"),
        (lambda interview: Interview(interview.study, NAME, method="certain"), 'Did you mean "certainty"'),
    ],
)
def test_bad_calls_are_explained(call, message):
    with pytest.raises(StudyError, match=message):
        call(finished()[0])


def test_a_typed_value_ends_its_series_at_that_value():
    interview = Interview(THESIS, NAME)
    with pytest.raises(StudyError, match="plain choice"):
        interview.enter_indifference(0.5)
    interview.answer("right")
    interview.answer("left")
    for setting, message in ((0.4, "earlier answer"), (1.2, "outside"), (float("nan"), "outside")):
        with pytest.raises(StudyError, match=message):
            interview.enter_indifference(setting)
    interview.enter_indifference(0.63)
    interview = reopened(interview.study)
    assert interview.assessment.found.points["cost", 0][0].point.utility == pytest.approx(0.63)
    assert (log_of(interview)[-1].typed, interview.question.topic.number) == (True, 2)
    interview.revise(2, "right")
    assert (interview.question.topic.number, 0.5 < interview.question.setting < 0.63) == (1, True)


@pytest.mark.parametrize(("old", "new"), list(zip(METHODS, METHODS[1:] + METHODS[:1], strict=True)))
def test_a_new_method_spares_the_finished_curve_and_repeats_it_the_old_way(old, new):
    whole, respondent = finished(old)
    start = first_entry(whole, "curve/downtime/rest at worst/1")
    interview = reopened(interviewed(PERSON, THESIS, old, answers=start + 2)[0].study, method=new)
    respondent.finish(interview)
    assert set(range(start + 2)) - interview.assessment.found.used.keys() == {start, start + 1}
    sides = {"probability": (1, 2), "certainty": (2, 1), "lottery": (2, 2)}
    for name, method in (("cost", old), ("downtime", new)):
        entry = log_of(interview)[first_entry(interview, f"curve/{name}/rest at best/1")]
        assert (len(entry.left), len(entry.right)) == sides[method]
    assert respondent.regret(result_of(interview.study)) < 0.01
    assert reopened(interview.study, method=old).question is None


@pytest.mark.parametrize("name", ["thesis", "pumps"])
@pytest.mark.parametrize("method", METHODS)
def test_the_amounts_asked_are_round_and_are_what_is_logged(name, method):
    study = studies()[name]
    interview, respondent = interviewed(PERSON, study, method, answers=0)
    while question := interview.question:
        interview.answer(respondent.choose(question))
        assert (log_of(interview)[-1].left, log_of(interview)[-1].right) == (question.left, question.right)
        for side in (question.left, question.right):
            assert sum(outcome.probability for outcome in side) == pytest.approx(1)
        for outcome in question.left + question.right:
            for each in space_of(study).attributes:
                amount = outcome.consequences[each.name] * each.factor
                assert amount == pytest.approx(round(amount, each.decimals), rel=1e-12)


@pytest.mark.parametrize("revised", [False, True])
@pytest.mark.parametrize(
    "intervals", [{"min": 20, "max": 23}, {"values": [12, 13, 23]}, {"values": [12, 24]}]
)
def test_an_edit_inside_the_ranges_leaves_it_finished_and_ranked(intervals, revised):
    interview, _ = finished()
    if revised:
        reverse(interview, 0)
    edited = with_intervals(interview.study, **intervals)
    assert reopened(edited).question is None
    best = result_of(edited)["best"]
    assert best["utility"] == pytest.approx(interview.assessment.found.utility.of(best["consequences"]))


def test_more_candidates_do_not_reopen_an_interview_that_ran_out_of_checks():
    interview, _ = interviewed(PERSON, studies()["two candidates"])
    assert len(interview.assessment.checks) < 2
    assert Interview(with_intervals(interview.study, values=[12, 15, 18, 24]), NAME).question is None


@pytest.mark.parametrize("method", METHODS)
def test_the_same_plant_in_days_keeps_the_interview_and_its_result(method):
    interview, _ = finished(method)
    data = interview.study.plain()
    model, (defect,) = data["model"], data["model"]["defects"]
    data["units"]["time"] = "day"
    model.update(inspection_downtime=0.35 / 24, intervals={"min": 1 / 24, "max": 200 / 24})
    defect.update(rate=2.4, failure_downtime=0.5 / 24)
    defect["delay_time"]["mean"] = 20 / 24
    in_days = Interview(Study.parse(data), NAME)
    assert in_days.question is None
    assert in_days.assessment.found.used == interview.assessment.found.used
    days, hours = (result_of(each.study)["best"]["decision"]["interval"] for each in (in_days, interview))
    assert 24 * days == pytest.approx(hours)
    in_days.undo()
    assert reopened(in_days.study).question.topic.purpose == "consistency"


def test_another_currency_symbol_changes_nothing():
    study = finished()[0].study
    assert result_of(study.edit(units=study.units.edit(currency="EUR"))) == result_of(study)


@pytest.mark.parametrize(
    "edit",
    [
        lambda study: study.edit(model=study.model.edit(inspection_cost=30)),
        lambda study: study.edit(units=study.units.edit(operating_hours_per_year=4000)),
    ],
)
def test_yearly_amounts_outside_the_ranges_are_asked_again_and_the_old_log_is_kept(edit):
    old = finished()[0].study
    edited = edit(old)
    solution = maut_app.solve(edited)
    assert solution.person(NAME).status == "out_of_date"
    assert any("out of date" in warning for warning in solution.warnings)
    interview = Interview(edited, NAME)
    assert (interview.question.topic.purpose, interview.study) == ("practice", edited)
    interview.answer("right")
    interview.answer("left")
    person = interview.study.person(NAME)
    assert [each.interview for each in person.earlier] == [old.person(NAME).interview]
    assert len(person.interview.log) == 2


def test_a_file_whose_numbers_were_rewritten_with_fewer_digits_is_the_same_interview():
    interview, _ = finished("certainty")
    data = json.loads(to_bytes(interview.study), parse_float=lambda text: float(f"{float(text):.14g}"))
    assert Interview(Study.parse(data), NAME).assessment.found.used == interview.assessment.found.used


def test_a_new_name_is_added_and_a_known_one_is_found_despite_spaces():
    interview, _ = finished()
    assert Interview(interview.study, f" {NAME} ").question is None
    joined = Interview(interview.study, "Planner").study
    assert [person.name for person in joined.decision_makers] == [NAME, "Planner"]


def test_stated_preferences_stand_until_the_first_answer():
    study = maut_app.load(resource("examples", "ferreira-2008.json"))
    interview = Interview(study, "Profile 1")
    assert interview.study == study
    interview.answer("right")
    person = interview.study.person("Profile 1")
    assert (person.stated, [each.stated for each in person.earlier]) == (
        None,
        [study.person("Profile 1").stated],
    )


def test_nothing_is_asked_when_there_is_nothing_to_trade():
    interview = Interview(with_intervals(THESIS, min=40, max=80), NAME)
    interview.undo()
    assert (interview.question, interview.assessment) == (None, None)
    assert result_of(interview.study)["best"]["utility"] == 1
