import gc
import json
import weakref

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from maut_app import solve
from maut_app.core.progress import Cancelled, watched_by
from maut_app.study.file import from_bytes, to_bytes
from maut_app.study.solving import space_of, with_ranges_written_in
from tests.support import studies
from tests.support.studies import curved, defect, limits, model, names, person, study, through, two_zone_model

NO_SHRINKING = [Phase.generate]
"""Shrinking a whole study takes minutes."""


def sizes(low, high):
    return st.floats(np.log10(low), np.log10(high)).map(lambda power: min(max(10**power, low), high))


@st.composite
def any_study(draw, smallest, largest, boldest):
    size = sizes(smallest, largest)
    amount = st.one_of(size, size, size, st.just(0))
    shape = sizes(0.05, 200)
    delay = st.one_of(
        st.builds(studies.exponential, size),
        st.builds(studies.weibull, shape, size),
        st.builds(studies.gamma, shape, size),
        st.builds(studies.lognormal, size, sizes(0.005, 10)),
    )
    costs = dict.fromkeys(("repair_cost", "failure_cost", "failure_downtime", "repair_downtime"), amount)
    one = st.one_of(
        st.builds(defect, rate=size, delay_time=delay, **costs, **extra)
        for extra in ({}, {"rate_growth": size}, {"detection_probability": st.floats(0.5, 1)})
    )
    low = draw(sizes(smallest, largest / 10))
    high = min(low * (1 + draw(sizes(0.01, largest / smallest))), largest)
    steps = limits(low, high, step=(high - low) / draw(st.integers(1, 40)))
    listed = {"values": np.geomspace(low, high, 7).tolist(), "current": draw(size)}
    data = model(
        *draw(st.lists(one, min_size=1, max_size=3)),
        inspection_cost=draw(amount),
        inspection_downtime=draw(amount),
        intervals=draw(st.sampled_from([limits(low, high)] * 3 + [steps, listed])),
    )
    curve = st.floats(-boldest, boldest).map(curved)
    constants = draw(st.tuples(st.floats(0, 1), st.floats(0, 1)).filter(any))
    criterion = {"weight": 1, "function": "v_shape", "p": draw(size)}
    return study(
        data,
        person(cost=draw(curve), downtime=draw(curve), constants=constants),
        units={"time": draw(st.sampled_from(["hour", "day", "year"]))},
        promethee={"criteria": {"cost": criterion, "downtime": {"weight": 2, "function": "usual"}}},
    )


@settings(max_examples=120, phases=NO_SHRINKING)
@given(st.one_of(any_study(1e-15, 1e15, 100), any_study(0.01, 1000, 100)))
def test_any_valid_study_solves_to_strict_json(built):
    with np.errstate(divide="raise", over="raise", invalid="raise"):
        solution = solve(built)
        result = solution.to_dict()
    assert json.loads(json.dumps(result, allow_nan=False)) == result
    (entry,) = result["maut"]
    assert -1e-9 <= entry["ranking"][0]["utility"] <= entry["best"]["utility"] <= 1 + 1e-9
    assert len(set(names(solution.space.candidates))) == len(solution.space.candidates)
    assert from_bytes(to_bytes(built)) == built


@settings(max_examples=80, phases=NO_SHRINKING)
@given(any_study(0.01, 1000, 10))
def test_no_interval_beats_the_best(built):
    solution = solve(built)
    found, (result,) = solution.space, solution.people
    grid = built.model.intervals.discrete()
    grid = np.geomspace(*built.model.intervals.limits, 5000) if grid is None else grid
    levels = built.model.consequences(grid)
    for name, (best, _) in found.extremes.items():
        assert best <= levels[name].min() * (1 + 2e-9) + 1e-39
    if result.utility:
        assert result.ranking.best.utility >= np.nanmax(result.utility(levels), initial=0) - 1e-5


def test_the_front_in_the_json_keeps_every_zone_and_optimum_and_no_name_twice():
    solution = solve(study(two_zone_model()))
    result = solution.to_dict()
    assert all(optimum in result["front"] for optimum in result["optima"].values())
    assert len({each["name"] for each in result["front"]}) == len(result["front"])
    intervals = {each["decision"]["interval"] for each in result["front"]}
    assert intervals >= set(np.ravel(solution.space.axis.zones))


def test_the_order_of_keys_changes_nothing():
    def backwards(data):
        if isinstance(data, dict):
            return {key: backwards(data[key]) for key in reversed(data)}
        return [backwards(item) for item in data] if isinstance(data, list) else data

    def printed(data):
        return json.dumps(solve(from_bytes(json.dumps(data).encode())).to_dict())

    assert printed(backwards(studies.example_data())) == printed(studies.example_data())


def test_stored_ranges_still_rank_a_front_inside_them():
    pinned = with_ranges_written_in(study(model(), person()))
    narrower = pinned.edit(model=model(intervals=limits(14, 20)))
    best = solve(narrower).people[0].ranking.best
    assert (best.alternative.decision["interval"], best.utility) == pytest.approx((16.29955, 0.7547882))


def test_a_front_that_leaves_the_stored_ranges_gives_no_ranking():
    solution = solve(with_ranges_written_in(study(model(), person())).edit(model=model(inspection_cost=30)))
    assert solution.people[0].status == "out_of_date"
    assert solution.to_dict()["maut"] == []
    assert "State them again for the new ranges" in solution.warnings[0]


def test_ranges_may_be_typed_rounded():
    solution = solve(study(model(), person(ranges=[(5.488, 6.087), (0.03496, 0.04123)])))
    assert solution.people[0].ranking.best.alternative.name == "every 16.3 hours"


def test_a_point_outside_the_present_range_stops_that_person_alone():
    built = study(model(), person("Stale", cost=through((9, 0.5))), person("Fine"))
    solution = solve(with_ranges_written_in(built))
    assert [result.status for result in solution.people] == ["out_of_date", "ranked"]
    assert "utilities.cost.points: The point at 9 does not fit the range" in solution.warnings[0]


def test_a_dominated_candidate_outside_the_ranges_has_a_dominator_and_no_utility():
    result = solve(study(model(intervals={"values": [2, 12, 16, 24]}), person())).to_dict()
    *inside, outside = result["maut"][0]["ranking"]
    assert (outside["name"], outside["utility"]) == ("every 2 hours", None)
    assert outside["dominated_by"] in [each["name"] for each in inside]


def test_a_person_without_preferences_is_named_and_not_ranked():
    result = solve(study(model(), {"name": "Planner"})).to_dict()
    assert (result["maut"], result["promethee"]) == ([], None)
    assert result["warnings"] == ["Planner has given no preferences yet."]


def test_an_edit_recomputes_only_what_it_touches():
    built = study(model(), person())
    assert solve(built.edit(title="Renamed")).people[0] is solve(built).people[0]
    assert space_of(built.edit(model=model(inspection_cost=30))) is not space_of(built)


def test_old_results_are_let_go_as_the_model_is_edited():
    built = study(model(), person())
    first = weakref.ref(solve(built).space)
    for cost in range(21, 31):
        solve(built.edit(model=model(inspection_cost=cost)))
    gc.collect()
    assert first() is None


def test_a_long_solve_can_be_cancelled():
    def cancel(_share):
        raise Cancelled

    with watched_by(cancel), pytest.raises(Cancelled):
        solve(study(model(defect(detection_probability=0.01))))
