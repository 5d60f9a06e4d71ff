from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

import maut_app
from maut_app.cli.main import main
from maut_app.core.resources import resource
from maut_app.models.feeder.front import Front
from maut_app.study.merging import merge
from maut_app.study.solving import with_ranges_written_in
from tests.support import studies

BASE = studies.study()


@cache
def answered(answers, name="Planner"):
    """`answers` is a string of l and r."""
    interview = maut_app.Interview(answered(answers[:-1], name) if answers else BASE, name)
    if answers:
        interview.answer({"l": "left", "r": "right"}[answers[-1]])
    return interview.study


def logs(study):
    return {
        each.name: "".join(entry.answer[0] for entry in each.interview.log) if each.interview else ""
        for each in study.decision_makers
    }


def with_first_entry(study, **changes):
    person = study.person("Planner")
    first, *rest = person.interview.log
    return study.with_person(person.edit(interview=person.interview.edit(log=(first.edit(**changes), *rest))))


def test_a_continuation_updates_and_an_older_copy_changes_nothing():
    merged = merge(answered("rl"), answered("rlrr"))
    assert (merged.study, merged.notes) == (answered("rlrr"), ("Updated Planner with 2 more answers.",))
    assert merge(answered("rlrr"), answered("rl")).study is answered("rlrr")


def test_different_answers_under_one_name_are_both_kept_and_each_can_go_on():
    merged = merge(answered("rl"), answered("rr"))
    assert "now called “Planner (2)”" in merged.notes[0]
    assert logs(merge(merged.study, answered("rrl")).study) == {"Planner": "rl", "Planner (2)": "rrl"}


@given(st.lists(st.text("lr", max_size=4), min_size=1, max_size=5))
def test_no_answer_is_lost_none_is_doubled_and_merging_again_changes_nothing(copies):
    study = BASE
    for answers in copies:
        study = merge(study, answered(answers)).study
    longest = {one for one in copies if not any(other != one and other.startswith(one) for other in copies)}
    assert sorted(logs(study).values()) == sorted(longest)
    assert all(merge(study, answered(answers)).study is study for answers in copies)


def test_notes_of_both_copies_survive():
    ours, theirs = with_first_entry(answered("r"), note="Slow"), with_first_entry(answered("rl"), note="Sure")
    merged = merge(ours, theirs).study
    assert merged.person("Planner").interview.log[0].note == "Sure\nSlow"
    assert merge(merged, theirs).study is merge(merged, ours).study is merged


def test_equal_answers_at_different_times_are_two_sittings():
    copies = [with_first_entry(answered("r"), at=f"2025-03-0{day}T09:00") for day in (1, 2)]
    assert len(merge(*copies).study.decision_makers) == 2


def test_starting_again_in_a_copy_sets_the_old_answers_aside():
    ours, new = answered("rl"), answered("rr").person("Planner").interview
    theirs = ours.with_person(ours.person("Planner").starting_over(interview=new))
    assert merge(ours, theirs).study == theirs
    assert merge(theirs, ours).study is theirs


def test_ranges_that_the_window_wrote_in_make_no_second_person():
    study = studies.study(None, studies.person())
    assert merge(study, with_ranges_written_in(study)).study is study


def test_settings_that_differ_are_told():
    ours, theirs = (studies.study(None, studies.person() | {"weight": n}, title=str(n)) for n in (1, 2))
    merged = merge(ours, theirs)
    assert merged.study is ours
    assert ["say of Manager" in merged.notes[0], "title" in merged.notes[1]] == [True, True]


@pytest.mark.parametrize(
    ("copy", "words"),
    [
        (
            studies.study(studies.model(inspection_cost=25)),
            "model.inspection_cost: Is 25 in the copy, and 20 in",
        ),
        (studies.study(units={"time": "day"}), 'units.time: Is "day" in the copy, and "hour" in'),
        (studies.study(studies.two_zone_model()), "model.defects: Is a list of 3 in the copy"),
    ],
)
def test_another_problem_is_refused_with_what_differs(copy, words):
    with pytest.raises(maut_app.StudyError, match=words):
        merge(BASE, copy)


def test_the_command_writes_all_or_nothing_and_overwrites_no_answers(tmp_path, capsys):
    files = {"base": BASE, "a": answered("rl"), "b": answered("r", "Finance"), "c": answered("l", "Stores")}
    for name, study in (files | {"days": studies.study(units={"time": "day"})}).items():
        maut_app.save(study, tmp_path / name)

    def run(*copies, to):
        status = main(
            ["merge", *(str(tmp_path / name) for name in ("base", *copies)), "-o", str(tmp_path / to)]
        )
        return status, "".join(capsys.readouterr())

    status, said = run("a", "days", "missing", to="out")
    assert (status, (tmp_path / "out").exists()) == (2, False)
    assert "days: units.time" in said
    assert "missing: There is no such file" in said
    assert "one of the copies" in run("a", to="a")[1]
    assert "would be lost" in run("a", to="c")[1]
    assert "folder does not exist" in run("a", to="nowhere/out")[1]
    assert all(maut_app.load(tmp_path / name) == study for name, study in files.items())
    for target in ("out", "out", "base"):
        status, said = run("a", "b", to=target)
        assert (status, "b: Added Finance, with 1 answer." in said) == (0, True)
        assert logs(maut_app.load(tmp_path / target)) == {"Planner": "rl", "Finance": "r"}


def test_copies_that_searched_for_a_feeders_plans_apart_still_merge():
    whole = maut_app.load(resource("starters", "feeder_plan.json"))
    front = whole.model.plans(whole.units).front
    bare = whole.edit(model=whole.model.edit(front=None))
    copy = bare.edit(
        model=bare.model.with_front(Front(front.points[::2])), decision_makers=[{"name": "Planner"}]
    )
    assert merge(whole, copy).study == whole.edit(decision_makers=copy.decision_makers)
    assert merge(bare, copy).study == copy
