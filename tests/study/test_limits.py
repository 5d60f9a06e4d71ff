import json
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import maut_app
from maut_app import Interview, StudyError, solve
from maut_app.cli.text import solution_as_text
from maut_app.study.solving import space_of
from tests.support.replacement import ANY_AGE, CRITERIA, STOPS, neutral, replacement
from tests.support.studies import person, study, two_zone_model

RELIABLE = {"reliability": {"at_least": 0.95}}


def table(*rows, goals=("min", "max")):
    names = "xyz"[: len(goals)]
    return {
        "kind": "table",
        "attributes": [{"name": name, "goal": goal} for name, goal in zip(names, goals, strict=True)],
        "alternatives": [
            {"name": f"Option {n}", "consequences": dict(zip(names, row, strict=True))}
            for n, row in enumerate(rows)
        ],
    }


def test_limits_give_the_ranking_of_a_study_that_never_listed_the_rest():
    manager = neutral(cost=0.5, reliability=0.5)
    limited = solve(study(replacement(), manager, promethee=CRITERIA, limits=RELIABLE)).to_dict()
    short = replacement(intervals={"min": 720, "max": 2880, "step": 720})
    plain = solve(study(short, manager, promethee=CRITERIA)).to_dict()
    # The doubled range keeps to the limits, which the plain study does not have.
    del limited["promethee"]["list_checks"], plain["promethee"]["list_checks"]
    for key in ("attributes", "front", "maut", "promethee"):
        assert limited[key] == plain[key]
    assert [each["breaks"] for each in limited["limits"]["excluded"]] == [["reliability"]] * 16
    assert limited["limits"]["ruled_out"] == {"reliability": [[3600, 14400]]}
    assert "flows change" in limited["warnings"][-1]
    assert "PROMETHEE" not in str(solve(study(replacement(), manager, limits=RELIABLE)).to_dict())


def test_a_continuous_choice_stops_exactly_at_the_limit_and_says_so():
    thrifty = neutral(cost=0.99, reliability=0.01)
    result = solve(study(replacement(intervals=ANY_AGE), thrifty, limits=RELIABLE)).to_dict()
    best = result["maut"][0]["best"]
    assert best["decision"]["interval"] == pytest.approx(8760 * (-math.log(0.95)) ** (1 / 3), rel=1e-13)
    assert 0.95 <= best["consequences"]["reliability"] == result["attributes"][1]["worst"] < 0.95 + 1e-15
    assert "is on a hard limit: reliability of at least 95%" in result["warnings"][0]


def test_a_sliver_between_two_limits_is_found():
    model = study(replacement()).model
    cost, reliability = (model.consequences(np.array([3000, 3000.3]))[key] for key in ("cost", "reliability"))
    limits = {"cost": {"at_most": cost[0]}, "reliability": {"at_least": reliability[1]}}
    space = space_of(study(replacement(intervals=ANY_AGE), limits=limits))
    assert np.ravel(space.axis.zones) == pytest.approx([3000, 3000.3], rel=1e-12)
    assert len({space.candidates.name_of(row) for row in range(len(space.candidates))}) >= 10


@settings(max_examples=30)
@given(
    model=st.sampled_from([two_zone_model(), replacement(intervals=ANY_AGE, **STOPS)]),
    shares=st.tuples(st.floats(0, 1.1), st.floats(0, 1.1)),
    weight=st.floats(0.05, 0.95),
)
def test_no_allowed_interval_beats_the_continuous_choice(model, shares, weight):
    free = study(model)
    ranges = space_of(free).ranges
    limits = {
        key: {"at_most": ranges[key].level(1 - share)}
        for key, share in zip(("cost", "downtime"), shares, strict=True)
    }
    constants = dict.fromkeys(ranges, 0.0) | {"cost": weight, "downtime": 1 - weight}
    manager = neutral({key: span.plain() for key, span in ranges.items()}, **constants)
    solution = solve(study(model, manager, limits=limits))
    levels = free.model.consequences(np.geomspace(*free.model.intervals.limits, 5000))
    allowed = np.all([levels[key] <= limit["at_most"] for key, limit in limits.items()], axis=0)
    if solution.space.screening.shortfalls:
        assert not allowed.any()
        return
    best, utility = solution.people[0].ranking.best, solution.people[0].utility
    assert all(
        best.alternative.levels[key] <= limit["at_most"] * (1 + 1e-12) for key, limit in limits.items()
    )
    if utility:
        assert best.utility >= np.nanmax(utility(levels)[allowed], initial=0) - 1e-7


@given(
    st.lists(st.tuples(st.integers(0, 6), st.integers(0, 6)), min_size=1, max_size=12),
    st.integers(0, 6),
    st.integers(0, 6),
)
def test_a_table_keeps_exactly_the_rows_that_meet_the_limits(rows, most, least):
    limits = {"x": {"at_most": most}, "y": {"at_least": least}}
    result = solve(study(table(*rows), limits=limits)).to_dict()
    kept = [row for row in rows if row[0] <= most and row[1] >= least]
    assert len(result["limits"]["excluded"]) == len(rows) - len(kept)
    assert result["limits"]["met"] == bool(kept) != bool(result["limits"]["causes"])
    plain = solve(study(table(*kept or rows))).to_dict()
    assert [each["consequences"] for each in result["front"]] == [
        each["consequences"] for each in plain["front"]
    ]


def test_rounding_error_breaks_no_limit():
    space = space_of(study(table((0.1 + 0.2, 2), (0.30001, 3), (0.1, 1)), limits={"x": {"at_most": 0.3}}))
    assert len(space.candidates) == 2
    assert "on a hard limit" in space.caveats(space.candidates[0])[0]


def test_a_limit_out_of_reach_is_named_with_the_best_attainable_and_nothing_is_lost(tmp_path):
    limits = {"reliability": {"at_least": 0.9999}, "cost": {"at_most": 1}}
    maut_app.save(study(replacement(), promethee=CRITERIA, limits=limits), tmp_path / "study.json")
    result = solve(maut_app.load(tmp_path / "study.json")).to_dict()
    assert result["limits"]["given"] == limits
    (cause,) = result["limits"]["causes"]
    assert cause["best_attainable"] == pytest.approx(math.exp(-((720 / 8760) ** 3)))
    assert (
        "at least 99.99%, is out of reach: the best attainable is 99.944% (every 30 days)"
        in result["warnings"][0]
    )
    assert "breaks a hard limit" in result["warnings"][1]
    json.dumps(result, allow_nan=False)


def test_limits_that_clash_each_get_the_best_that_the_other_allows():
    limits = {"x": {"at_most": 1}, "y": {"at_least": 8}}
    causes = solve(study(table((1, 2), (5, 8), (9, 9)), limits=limits)).to_dict()["limits"]["causes"]
    found = [(each["attribute"], each["along_with"], each["best_attainable"]) for each in causes]
    assert found == [("x", ["y"], 5), ("y", ["x"], 2)]


def test_where_no_single_limit_is_to_blame_the_first_too_many_is_named():
    model = table((0, 1, 1), (1, 0, 1), (1, 1, 0), goals=["min"] * 3)
    result = solve(study(model, limits={name: {"at_most": 0} for name in "xyz"})).to_dict()
    assert [(each["attribute"], each["along_with"]) for each in result["limits"]["causes"]] == [("y", ["x"])]


def test_the_interview_asks_only_about_what_is_allowed():
    interview = Interview(study(replacement(intervals=ANY_AGE), limits=RELIABLE), "Manager")
    while question := interview.question:
        assert all(each.consequences["reliability"] >= 0.95 - 1e-9 for each in question.left + question.right)
        interview.answer("indifferent")
    assert solve(interview.study).people[0].status == "ranked"
    assert solve(interview.study.edit(limits=None)).people[0].status == "out_of_date"


def test_an_edit_elsewhere_does_not_screen_again():
    first = study(None, person(), limits={"cost": {"at_most": 5.8}})
    assert space_of(first.edit(title="Pumps")) is space_of(first)


def test_the_terminal_lists_what_was_ruled_out():
    text = solution_as_text(solve(study(replacement(), promethee=CRITERIA, limits=RELIABLE)))
    assert "Hard limits: 4 of 20 intervals left" in text
    assert "Reliability of at least 95%" in text


@pytest.mark.parametrize(
    ("limits", "message"),
    [
        ({"reliabilty": {"at_least": 0.9}}, 'limits.reliabilty: .*Did you mean "reliability"'),
        ({"cost": {"at_least": 1}}, 'limits.cost: A lower cost is better.*Use "at_most"'),
        ({"cost": {}}, "limits.cost: Give either"),
        ({"cost": {"at_most": "5"}}, "limits.cost.at_most: Must be a number"),
    ],
)
def test_a_bad_limit_is_named(limits, message):
    with pytest.raises(StudyError, match=message):
        study(replacement(), limits=limits)
