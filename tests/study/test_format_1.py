"""Studies as a release saved them. Never edit these files: every later release must open them whole."""

import json
from pathlib import Path

import pytest

import maut_app


def holds(whole, part):
    """A later release may add keys, but may not drop or change one."""
    if isinstance(part, dict):
        return all(key in whole and holds(whole[key], value) for key, value in part.items())
    if isinstance(part, list):
        return len(whole) == len(part) and all(map(holds, whole, part))
    return whole == part


@pytest.mark.parametrize(
    "path", sorted(Path(__file__).with_name("format-1").iterdir()), ids=lambda path: path.stem
)
def test_a_saved_study_opens_whole_and_needs_no_new_search(path):
    study = maut_app.load(path)
    assert holds(study.plain(), json.loads(path.read_text(encoding="utf-8")))
    assert not study.model.unready
    assert maut_app.solve(study).to_dict()["front"]
