"""A log edited by hand is refused with a `StudyError`, or the interview goes on from what makes sense."""

import copy
import json
from pathlib import Path

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import maut_app
from maut_app.study.schema import Study

SAVED = json.loads((Path(__file__).parent / "format-1.json").read_text(encoding="utf-8"))
ANY = st.integers(-100, 100)
VALUES = st.sampled_from(
    [0, 1, -1, 0.5, 0.333, 1e-12, 1e99, 5.7, 0.04, None, True, "", "left", "indifferent", "lottery", [], {}]
)
DAMAGE = st.tuples(
    st.sampled_from(["drop", "repeat", "swap", "borrow", "flip", "cut", "entry", "outcome", "header"]),
    ANY,
    ANY,
    VALUES,
)


def pick(items, number):
    return list(items)[number % len(items)]


def damage(record, kind, first, second, value):
    log = record["log"]
    at, other = first % len(log), second % len(log)
    if kind == "drop":
        del log[at]
    elif kind == "repeat":
        log.insert(other, copy.deepcopy(log[at]))
    elif kind == "swap":
        log[at], log[other] = log[other], log[at]
    elif kind == "borrow":
        log[at]["topic"] = log[other]["topic"]
    elif kind == "flip":
        log[at]["answer"] = pick(["left", "right", "indifferent"], second)
    elif kind == "cut":
        del log[max(at, 5) :]
    elif kind == "entry":
        log[at][pick(["setting", "revises", "final", "typed"], second)] = value
    elif kind == "outcome":
        outcome = log[at][pick(["left", "right"], second)][0]
        block = pick([outcome, outcome["consequences"], outcome["consequences"]], second)
        block["probability" if block is outcome else pick(block, second // 2)] = value
    else:
        block = pick([record["rounding"], record["factors"], *record["ranges"].values()], first)
        block[pick(block, second)] = value


def one_person(number):
    data = copy.deepcopy(SAVED | {"decision_makers": [pick(SAVED["decision_makers"], number)]})
    return data, data["decision_makers"][0]["interview"]


@settings(max_examples=120)
@given(ANY, st.lists(DAMAGE, min_size=1, max_size=3))
@example(0, [("outcome", -1, 1, 1e99)])
@example(1, [("header", 1, 0, 1e99)])
def test_damage_is_refused_or_survived(number, damages):
    data, record = one_person(number)
    for each in damages:
        damage(record, *each)
    try:
        study = Study.parse(data)
    except maut_app.StudyError as error:
        assert error.problems[0].place[:3] == ("decision_makers", 0, "interview")
        return
    interview = maut_app.Interview(study, study.decision_makers[0].name)
    for _ in range(3):
        if interview.question:
            interview.answer("left")
            assessment = interview.assessment
            assert len(assessment.record.log) - 1 in assessment.found.used
    json.dumps(maut_app.solve(interview.study).to_dict(), allow_nan=False)


def test_an_answer_to_a_question_that_was_never_asked_does_not_count():
    data, record = one_person(0)
    entry = next(entry for entry in record["log"] if entry["topic"] == "additive/1")
    entry["left"], entry["right"] = entry["right"], entry["left"]
    study = Study.parse(data)
    assert maut_app.Interview(study, study.decision_makers[0].name).question.topic.key == "additive/1"


@pytest.mark.parametrize(
    ("change", "place"),
    [
        ({"kept": [[0, 999]]}, "kept"),
        ({"rounding": {"cost": 0.001}}, "rounding"),
        ({"factors": {"cost": 1}}, "factors"),
        ({"method": "guessing"}, "method"),
    ],
)
def test_a_refusal_names_the_field(change, place):
    data, record = one_person(0)
    record.update(change)
    with pytest.raises(maut_app.StudyError, match=rf"interview\.{place}"):
        Study.parse(data)
