"""`format-1.json` was saved by the first release, and must open in every later one. Never write it anew."""

import json
from pathlib import Path

import pytest

import maut_app

FILE = Path(__file__).parent / "format-1.json"


def test_it_opens_whole():
    assert maut_app.load(FILE).plain() == json.loads(FILE.read_text(encoding="utf-8"))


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
