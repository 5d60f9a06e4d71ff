"""These files were saved by the first release, and must open in every later one. Never write them anew."""

import json
from pathlib import Path

import pytest

import maut_app
from tests.support.people import Respondent, combining, exponential, result_of

FILE = Path(__file__).parent / "format-1.json"
QUICK_FILE = FILE.with_name("format-1-quick.json")


@pytest.mark.parametrize("file", [FILE, QUICK_FILE], ids=["full", "quick"])
def test_it_opens_whole(file):
    assert maut_app.load(file).plain() == json.loads(file.read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    ("name", "answers", "form", "interval", "utility"),
    [
        ("Probability", 43, "multilinear", 16.109, 0.8705),
        ("Certainty", 49, "one_way", 21.002, 0.6959),
        ("Lottery", 69, "direct", 18.695, 0.8365),
    ],
)
def test_each_interview_is_finished_and_gives_the_recorded_result(name, answers, form, interval, utility):
    study = maut_app.load(FILE)
    interview = maut_app.Interview(study, name)
    assert (interview.question, len(interview.assessment.found.used)) == (None, answers)
    solved = maut_app.solve(study).to_dict()
    result = next(each for each in solved["maut"] if each["decision_maker"] == name)
    assert (result["form"], solved["warnings"]) == (form, [])
    assert result["best"]["decision"]["interval"] == pytest.approx(interval, abs=0.01)
    assert result["best"]["utility"] == pytest.approx(utility, abs=2e-4)


def test_its_revision_and_its_typed_value_still_count():
    assessment = maut_app.Interview(maut_app.load(FILE), "Probability").assessment
    standing = [assessment.record.log[index] for index in assessment.found.used]
    assert [entry.revises for entry in standing if entry.revises is not None] == [1]
    assert [entry.topic for entry in standing if entry.typed] == ["scaling/cost"]
    assert 1 not in assessment.found.used


def test_the_quick_interview_is_finished_and_still_suits_the_simulated_person_who_gave_it():
    study = maut_app.load(QUICK_FILE)
    interview = maut_app.Interview(study, "Quick", "quick")
    assert (interview.question, len(interview.assessment.found.used)) == (None, 19)
    assert interview.study == study
    person = combining(exponential(2), exponential(1), 0.4, 0.6)
    assert Respondent(person, study).regret(result_of(study)) < 0.005
