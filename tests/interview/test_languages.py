"""A log holds no words, so it goes on in any language."""

import os
import subprocess
import sys
from pathlib import Path

import maut_app
from maut_app.core.language import language
from maut_app.core.resources import resource

MODES = ("full", "quick")


def answered(study, count):
    """With so many more answers in each mode, by a person named after it."""
    for mode in MODES:
        interview = maut_app.Interview(study, mode, mode)
        for _ in range(count):
            interview.answer(("right", "left")[len(interview.assessment.record.log) % 2])
        study = interview.study
    return study


def test_an_interview_goes_from_english_to_portuguese_and_back(tmp_path):
    study, path = maut_app.load(resource("examples", "ferreira-2008.json")), tmp_path / "study.json"
    maut_app.save(answered(study, 2), path)
    subprocess.run(
        [sys.executable, "-m", "tests.interview.test_languages", path],
        cwd=Path(__file__).parents[2],
        env=os.environ | {"MAUT_LANGUAGE": "pt_BR"},
        check=True,
    )
    resumed, unbroken = answered(maut_app.load(path), 2), answered(study, 6)
    for mode in MODES:
        assert resumed.person(mode) == unbroken.person(mode)
        assert len(maut_app.Interview(resumed, mode, mode).assessment.found.used) == 6


if __name__ == "__main__":
    assert language() == "pt_BR"
    maut_app.save(answered(maut_app.load(sys.argv[1]), 2), sys.argv[1])
