"""Whatever a file holds, the loader gives a study that solves and saves, or else a `StudyError`."""

import copy
import json
import os
from contextlib import suppress
from pathlib import Path

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from maut_app import StudyError
from maut_app.core.resources import resource
from maut_app.study.file import from_bytes, to_bytes
from maut_app.study.solving import solve_as_it_stands

FILES = [
    path
    for folder in (resource("examples"), resource("starters"), Path(__file__).with_name("format-1"))
    for path in sorted(folder.glob("*.json"))
    if path.name != "index.json" and "large" not in path.name
]
STUDIES = [json.loads(path.read_bytes()) for path in FILES]
fuzzing = settings(
    max_examples=int(os.environ.get("FUZZ_EXAMPLES", "150")), suppress_health_check=list(HealthCheck)
)

EDGES = (0, -1, 1, 2, 0.5, 1e-15, 1e-9, 1e9, 1e15, 1e100, 1e308, 10**30, "", "cost", "weibull", "{x}")
numbers = st.floats(1e-6, 1e6)
anything = st.recursive(
    st.sampled_from(EDGES) | st.none() | st.booleans() | st.floats() | st.integers() | st.text(max_size=8),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(st.text(max_size=8), inner, max_size=3),
    max_leaves=4,
)
ranges = st.lists(numbers, min_size=3, max_size=3).map(lambda points: {"triangular": sorted(points)})


def damage(data, study):
    """Walks down to some place, and removes, repeats or replaces what is there."""
    node = study
    while True:
        key = data.draw(st.sampled_from(list(node) if isinstance(node, dict) else range(len(node))))
        if not (isinstance(node[key], dict | list) and node[key] and data.draw(st.integers(0, 7)) < 7):
            break
        node = node[key]
    match data.draw(st.sampled_from(("number", "edge", "range", "anything", "remove", "repeat"))):
        case "remove":
            del node[key]
        case "repeat" if isinstance(node, list):
            node.append(copy.deepcopy(node[key]))
        case kind:
            kinds = {"number": numbers, "edge": st.sampled_from(EDGES), "range": ranges}
            node[key] = data.draw(kinds.get(kind, anything))


def refused_or_whole(content):
    try:
        study = from_bytes(content)
    except StudyError as error:
        assert all(problem.message.strip() for problem in error.problems)
        str(error).encode()
        return
    assert from_bytes(to_bytes(study)).plain() == study.plain()
    with suppress(StudyError):
        json.dumps(solve_as_it_stands(study).to_dict(), allow_nan=False)


@fuzzing
@given(st.data())
def test_damaged_values(data):
    study = copy.deepcopy(STUDIES[data.draw(st.integers(0, len(STUDIES) - 1))])
    for _ in range(data.draw(st.integers(1, 2))):
        damage(data, study)
    refused_or_whole(json.dumps(study).encode())


@fuzzing
@given(st.sampled_from(FILES), st.floats(0, 1), st.integers(0, 40), st.binary(max_size=6))
def test_damaged_bytes(path, place, lost, added):
    content = path.read_bytes()
    at = int(place * len(content))
    refused_or_whole(content[:at] + added + content[at + lost :])
