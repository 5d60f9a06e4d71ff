import itertools
import json

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import maut_app
from maut_app import StudyError
from maut_app.charts.drawing import to_pixels
from maut_app.charts.showcases import exhibits_of
from maut_app.charts.theme import LIGHT
from maut_app.core.inputs import uncertain_inputs, with_arrays, with_inputs, with_rough_ranges
from maut_app.models.periodic.optimum import cheapest, optima
from maut_app.models.periodic.vagueness import policy_cuts, vagueness_of
from maut_app.study.solving import space_of
from tests.support.periodic import periodic, plain_rates, study_of
from tests.support.studies import exponential, weibull


def test_a_simulation_of_the_failure_process_agrees():
    """Each failure is drawn in turn by inverting the cumulative hazard."""
    model, random, lives = study_of(periodic()).model, np.random.default_rng(4), 100_000
    interval, periods = 1.01727, 3

    def arrivals(start, end, speed):
        count, hazard = np.zeros(lives), np.full(lives, start)
        while (inside := (hazard := hazard + random.standard_exponential(lives) / speed) < end).any():
            count += inside
        return count

    spent, aged = np.full(lives, 400.0 + 2 * 30 + 3 * 25), np.zeros(lives)
    for k in range(periods):
        wear = arrivals(0.0, 3 * interval**2.2, 1.05**aged)
        age = arrivals(2 * (k * interval) ** 2, 2 * ((k + 1) * interval) ** 2, 1)
        for count, repair, hidden in ((wear, 10, 15), (age, 15, 20)):
            spent += repair * count + hidden * random.binomial(count.astype(int), 0.1)
        aged += age
    rates, machine = spent / (periods * (interval + 0.01)), model.machine()
    assert cheapest(machine, model.search).level == pytest.approx(
        rates.mean(), abs=3 * rates.std() / lives**0.5
    )
    assert machine.clear_run(interval, 2) == pytest.approx(0.01095, abs=5e-6)
    assert machine.clear_run(interval, 2) == pytest.approx((wear == 0).mean(), abs=0.001)


def test_the_hazard_adds_up_to_the_failures():
    machine, since = study_of(periodic()).model.machine(), (np.arange(4000) + 0.5) / 4000 * 0.9
    levels = machine.consequences(np.array([0.9]), np.array([4]))
    wanted = [levels[f"{mode}_failures"].item() for mode in ("maintainable", "non_maintainable")]
    assert [each.sum() * 0.9 / 4000 for each in machine.hazards(0.9, 4, since)] == pytest.approx(wanted)


def modes(shapes, scales):
    lives = st.builds(weibull, shapes, scales) | st.builds(exponential, scales)
    costs, stops = st.sampled_from([0, 1, 40, 900]), st.sampled_from([0, 1e-5, 1e-3])
    return st.fixed_dictionaries({"time_to_failure": lives, "repair_cost": costs, "failure_downtime": stops})


@settings(max_examples=20)
@given(
    *[modes(st.floats(1, 5), st.floats(0.3, 30))] * 2,
    st.floats(1, 1.5),
    st.sampled_from([0, 0.01, 0.3]),
    st.sampled_from(["cost", "downtime"]),
)
def test_no_interval_beats_the_optimum(first, second, factor, stop, goal):
    changes = {
        "maintainable": first,
        "non_maintainable": second,
        "search": {"periods_max": 12, "interval_max": 2},
    }
    model = study_of(periodic(dependence_factor=factor, outage_duration=stop, **changes)).model
    machine, which = model.machine(), ("cost", "downtime").index(goal)
    found = optima(machine, model.search, goal)
    assert optima(machine, model.search, goal, every=False).best == found.best
    for interval, periods, level in zip(found.intervals, found.periods, found.levels, strict=True):
        if np.isfinite(level):
            assert level == pytest.approx(plain_rates(model, interval, periods)[which], rel=1e-11)
            others = np.clip([*np.geomspace(0.05, 2, 50), interval * 0.99999, interval * 1.00001], 0.05, 2)
            assert machine.consequences(others, np.full(52, periods))[goal].min() >= level * (1 - 1e-13)


@pytest.mark.filterwarnings("error")
@settings(max_examples=20, phases=[Phase.generate])
@given(
    *[modes(st.sampled_from([1, 1.01, 7, 200]), st.sampled_from([1e-15, 1e-3, 1, 1e6, 1e15]))] * 2,
    st.sampled_from([1, 1.001, 3, 1e15, {"triangular": [1, 1.01, 50]}]),
    st.sampled_from(
        [
            {},
            {"interval_min": 1e-15, "interval_max": 1e15},
            {"fixed_interval": 3},
            {"fixed_periods": 2000},
            {"periods_max": 1},
        ]
    ),
    st.sampled_from([0, 0.01]),
)
def test_extreme_inputs_give_numbers_or_a_message(first, second, factor, search, stop):
    data = periodic(
        maintainable=first,
        non_maintainable=second,
        dependence_factor=factor,
        search=search,
        outage_duration=stop,
    )
    try:
        study = study_of(data)
    except StudyError as error:
        assert "overflow" in str(error) or "more time than there is" in str(error)
        return
    assert json.dumps(maut_app.solve(study).to_dict(), allow_nan=False)
    for exhibit in exhibits_of(study):
        cells = [cell.text for table in exhibit.tables.values() for row in table.rows(20) for cell in row]
        words = " ".join([exhibit.text, *cells, *(chart.title for chart in exhibit.charts)]).split()
        assert not {"nan", "inf", "nan%", "inf%"} & set(words)
        assert to_pixels(exhibit.charts[0], 300, 200, LIGHT, 1.0).size


def test_the_corners_bound_every_vertex():
    stops = {"failure_downtime": {"triangular": [0, 0.001, 0.004]}}
    life = {"time_to_failure": weibull(2, {"trapezoidal": [0.6, 0.7, 0.72, 0.9]})}
    model = study_of(periodic("-fuzzy", maintainable=stops, non_maintainable=life)).model
    inputs, policy = uncertain_inputs(model), (np.array([0.7]), np.array([5]))
    levels, least = [], []
    for ends in itertools.product(*(each.ends for each in inputs)):
        vertex = with_arrays(model, {each.place: end for each, end in zip(inputs, ends, strict=True)})
        levels.append(plain_rates(vertex, 0.7, 5))
        least.append(cheapest(vertex.machine(), vertex.search).level)
    cuts, achievable = policy_cuts(model, *policy, np.zeros(1)), vagueness_of(model).achievable
    assert np.ravel([cuts["cost"], cuts["downtime"]]) == pytest.approx(
        np.c_[np.min(levels, 0), np.max(levels, 0)].ravel()
    )
    assert (achievable.low[0], achievable.high[0]) == pytest.approx((min(least), max(least)))


def test_sampled_inputs_broadcast():
    study = study_of(periodic(maintainable={"failure_downtime": 0.002}))
    pool, place = space_of(study).candidates, ("non_maintainable", "time_to_failure", "scale")
    found = with_arrays(study.model, {place: np.array([[0.6], [0.9]])}).broadcast(pool, study.units)
    for row in (0, len(pool) // 2, len(pool) - 1):
        wanted = plain_rates(with_inputs(study.model, {place: 0.9}), *pool[row].decision.values())
        assert (found["cost"][1, row], found["downtime"][1, row]) == pytest.approx(wanted)
    assert len(uncertain_inputs(with_rough_ranges(study.model))) > 8


def test_the_front_runs_from_one_optimum_to_the_other():
    study = study_of(
        periodic(
            maintainable={"failure_downtime": 0.01}, search={"current_interval": 2, "current_periods": 2}
        )
    )
    space = space_of(study)
    dense = study.model.policies(study.units).crossed(np.geomspace(0.05, 10, 3000))
    for name in ("cost", "downtime"):
        assert 1 - 1e-5 < space.extremes[name][0] / dense.levels[name].min() <= 1
    names = [space.candidates.name_of(row) for row in range(len(space.candidates))]
    assert len(set(names)) == len(names)
    assert space.current.name in names


def test_a_list_of_policies_is_ranked_beside_the_cheapest():
    space = space_of(study_of(periodic(search={"listed_intervals": [0.5, 2], "listed_periods": [6, 1]})))
    assert [space.candidates.name_of(row) for row in range(3)] == [
        "every 0.5 years (replace at stop 6)",
        "every 1.02 years (replace at stop 3)",
        "replacement every 2 years",
    ]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"maintainable": {"time_to_failure": weibull(0.86, 1)}},
            r"time_to_failure.shape: Below 1, the machine improves",
        ),
        (
            {"maintainable": {"time_to_failure": weibull({"triangular": [1, 2, 3]}, 1)}},
            "shape: Cannot be a range",
        ),
        ({"pm_cost": {"triangular": [40, 30, 50]}}, "pm_cost: .* out of order"),
        ({"dependence_factor": {"triangular": [0.9, 1, 1.1]}}, "dependence_factor: Must be between 1"),
        ({"search": {"fixed_interval": 10, "fixed_periods": 30}}, "search.fixed_interval: .* overflow"),
        ({"search": {"current_interval": 10, "current_periods": 30}}, "search.current_interval: .* overflow"),
        ({"search": {"current_interval": 1}}, "search.current_periods: Is missing"),
        ({"search": {"interval_max": 0.01}}, "search.interval_max: Must be longer"),
        ({"search": {"periods_max": 2.5}}, "search.periods_max: Must be a whole number"),
        ({"search": {"listed_intervals": [1, 2, 3], "listed_periods": [1, 2]}}, "listed_periods: Give one"),
        (
            {"maintainable": {"failure_downtime": 1}},
            "maintainable.failure_downtime: .* more time than there is",
        ),
        ({"alpha_levels": [0, 0.5]}, "alpha_levels: Must rise from 0 to 1"),
        ({"alpha_levels": []}, "alpha_levels: Must rise from 0 to 1"),
    ],
)
def test_bad_input_names_its_place(changes, message):
    with pytest.raises(StudyError, match=message):
        study_of(periodic(**changes))


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"replacement_cost": 20}, "no more than a service"),
        ({"maintainable": {"time_to_failure": exponential(1)}}, "little or no wear-out"),
        ({"maintainable": {"failure_downtime": 0.05}}, "Above 10%"),
        ({"search": {"fixed_periods": 3}}, "are left out"),
        (
            {"pm_cost": {"triangular": [1, 30, 31]}, "search": {"periods_max": 4}},
            "cheaper end of your ranges",
        ),
    ],
)
def test_warnings(changes, warning):
    assert warning in " ".join(maut_app.solve(study_of(periodic(**changes))).warnings)


def test_a_study_survives_its_file(tmp_path):
    study = study_of(periodic("-fuzzy"))
    maut_app.save(study, tmp_path / "fuzzy.json")
    assert maut_app.load(tmp_path / "fuzzy.json").plain() == study.plain()
