import csv
import itertools
import threading

import numpy as np
import pytest

import maut_app
from maut_app import StudyError
from maut_app.core.progress import Cancelled, watched_by
from maut_app.core.resources import resource
from maut_app.models.feeder.bounded import solve_bounded
from maut_app.models.feeder.evolution import evolve
from maut_app.models.feeder.exact import Prover
from maut_app.models.feeder.feeder import Feeder
from maut_app.models.feeder.front import Front
from maut_app.models.feeder.model import FeederModel
from maut_app.models.feeder.packing import Packing
from maut_app.models.feeder.programme import Programme
from maut_app.models.feeder.schedules import Choices
from tests.support.feeders import Plain, hypervolume, random_feeder, shared_file, shipped, starter

NEVER = float("inf")


def pairs(front):
    return np.array([(point.cost, point.index) for point in front.points])


def stored(name):
    study = maut_app.load(resource("examples", f"{name}.json"))
    return study.model.plans(study.units)


@pytest.mark.parametrize(
    ("seed", "limits"), [*itertools.product(range(10), [False]), *itertools.product(range(14, 22), [True])]
)
def test_the_front_equals_plain_enumeration(seed, limits):
    data = random_feeder(seed, count=3 if limits else 4, limits=limits)
    expected, model = Plain(data).front(), FeederModel.parse(data)
    if not expected:
        with pytest.raises(StudyError, match="No plan meets"):
            model.search()
        return
    front = model.search()
    assert pairs(front) == pytest.approx(np.array(expected), rel=1e-10)
    assert front.complete
    assert all(point.exact for point in front.points)


@pytest.mark.parametrize("seed", range(33, 37))
def test_column_generation_brackets_the_enumerated_optimum(seed):
    data = random_feeder(seed, count=3, limits=seed % 2 == 1) | {"crew_hours_per_month": 2.1}
    choices = Choices(Feeder(FeederModel.parse(data)))
    for cost, index in Plain(data).front()[::4]:
        for programme, best in (
            (Programme.for_budget(choices, cost), index),
            (Programme.for_target(choices, index * (1 + 1e-9)), cost),
        ):
            answer = solve_bounded(programme, NEVER, choices.starts)
            assert answer.bound - 1e-7 <= best <= programme.value(answer.pick) + 1e-7
            assert answer.pick is None or programme.admits(answer.pick)


def test_the_knapsack_equals_enumeration():
    durations, prices = np.array([110.0, 190, 250]), np.random.default_rng(1).random((20, 3))
    loads = np.array([load for load in itertools.product(range(10), repeat=3) if durations @ load <= 990])
    best = Packing(durations, 990, 100).best(prices)
    assert (best * prices).sum(axis=1) == pytest.approx((prices @ loads.T).max(axis=1))
    assert (best @ durations <= 990).all()


def test_the_shipped_front_of_14_components_is_the_cases():
    rows = csv.DictReader(shared_file("feeder14_front.csv").read_text("utf-8").splitlines())
    front = stored("misari-2017").front
    assert pairs(front) == pytest.approx(
        np.array([(float(row["cost"]), float(row["saifi"])) for row in rows]), abs=1e-8
    )
    assert front.complete


def test_targets_on_the_front_of_14_components():
    front = stored("misari-2017").front
    rows = [front.cheapest_meeting(target) for target in (2, 1.5, 1, 0.75, 0.6, 0.5)]
    assert [row and front.points[row].cost for row in rows] == [114, 482, 1966, 2946, 4762, None]


def test_a_point_of_14_components_is_proven_afresh():
    plans = stored("misari-2017")
    choices = Choices(plans.feeder)
    for point in plans.points[170:171]:
        answer = Prover(choices).best_within(point.cost, None, NEVER)
        assert answer.proven
        assert answer.bound == pytest.approx(point.index, rel=1e-9)


def test_the_shipped_front_of_257_components_is_feasible_and_close_to_its_bounds():
    plans = stored("misari-2017-large")
    assert len(plans.points) >= 15
    assert plans.feeder.feasible(np.array([point.plan for point in plans.points])).all()
    assert max(point.gap for point in plans.points) < 0.05
    assert not plans.front.complete
    # No bound may exceed the index of a cheaper plan that an independent prototype found.
    for budget, known in ((2000, 10.0739), (5000, 8.0464), (10000, 6.3254), (20000, 5.5713)):
        assert all(point.lower_bound <= known for point in plans.points if point.cost >= budget)


def test_a_budget_and_a_target_on_257_components():
    model = FeederModel.parse(shipped("examples", "misari-2017-large.json"))
    best = model.search_for(Front(()), budget=2000).points[-1]
    # An independent prototype proved 10.0675 for this budget, and found a plan of 10.0739.
    assert best.cost <= 2000
    assert 10.0675 <= best.index <= 10.0739 * 1.02
    front = model.search_for(Front(()), target=10.0739)
    assert front.points[front.cheapest_meeting(10.0739)].cost <= 2000 * 1.05


@pytest.mark.parametrize(
    ("most", "hours", "cause"),
    [(0.01, 12, "even with unlimited crew hours"), (0.3, 1, "within the crew hours")],
)
def test_the_limit_that_leaves_no_plan_is_named(most, hours, cause):
    limits = [{"window_months": 12, "max_interruptions": 50}, {"window_months": 1, "max_hours": most}]
    with pytest.raises(StudyError, match=cause) as caught:
        FeederModel.parse(
            starter(continuity_limits=limits, crew_hours_per_month=hours, horizon_months=3)
        ).search()
    assert [problem.place for problem in caught.value.problems] == [("continuity_limits", 1, "max_hours")]


def test_too_many_schedules_are_refused_with_a_cure():
    with pytest.raises(StudyError, match=r"task_points_limit: .* Lower it"):
        FeederModel.parse(starter(task_points_limit=100, horizon_months=36)).search()


def test_a_search_out_of_time_claims_no_more_than_it_proved():
    model = FeederModel.parse(shipped("examples", "misari-2017.json", search_minutes=0.01))
    front, exact = model.search(), stored("misari-2017").front
    assert not front.complete
    for point in front.points:
        best = exact.points[exact.best_within(point.cost)]
        assert point.lower_bound <= best.index * (1 + 1e-9)
        assert not point.exact or (point.cost, point.index) == pytest.approx((best.cost, best.index))


def test_cancel_leaves_no_thread():
    def watch(share_done):
        if share_done is not None:
            raise Cancelled

    with watched_by(watch), pytest.raises(Cancelled):
        FeederModel.parse(shipped("examples", "misari-2017.json")).search()
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("maut-plan")]


@pytest.mark.parametrize("method", ["age_restoration", "age_multiplier"])
def test_nsga_2_is_seeded_feasible_and_near_the_enumerated_front(method):
    data = starter(method=method, horizon_months=3, task_points_limit=5, counting="section")
    data |= {"components": data["components"][:4], "loads": data["loads"][:1]}
    feeder = Feeder(FeederModel.parse(data))
    first, second = (evolve(feeder, 60, lambda _: None, generations=25, population=40) for _ in range(2))
    assert np.array_equal(pairs(first), pairs(second))
    assert not first.complete
    assert not any(point.exact or point.lower_bound for point in first.points)
    assert feeder.feasible(np.array([point.plan for point in first.points])).all()
    choices = Choices(feeder)
    plans = choices.tasks(choices.starts + np.array(list(itertools.product(*map(range, choices.sizes)))))
    levels = feeder.levels(plans[feeder.feasible(plans)])
    assert hypervolume(*pairs(first).T, (6000, 1)) > 0.99 * hypervolume(
        levels["cost"], levels["unreliability"], (6000, 1)
    )


@pytest.mark.parametrize("method", ["failure_rate", "age_multiplier"])
@pytest.mark.parametrize("changes", [{"tasks": []}, {"crew_hours_per_month": 0}, {"task_points_limit": 0}])
def test_with_no_work_possible_the_front_is_doing_nothing(method, changes):
    model = FeederModel.parse(starter(method=method, **changes))
    front = (
        evolve(Feeder(model), 60, lambda _: None, generations=2, population=10)
        if model.is_fuzzy
        else model.search()
    )
    assert [point.cost for point in front.points] == [0]


def test_nsga_2_takes_a_feeder_of_one_component():
    data = starter(method="age_multiplier", loads=[{"node": "A", "load_kw": 1, "customers": 1}])
    feeder = Feeder(FeederModel.parse(data | {"components": data["components"][:1]}))
    assert [
        point.cost for point in evolve(feeder, 60, lambda _: None, generations=3, population=10).points
    ] == [0, 400]
