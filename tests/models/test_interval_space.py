import numpy as np
import pytest

from maut_app import solve
from maut_app.core.alternatives import dominators
from maut_app.core.arrays import runs
from maut_app.core.attributes import Attribute
from maut_app.core.units import Units
from maut_app.models.interval_space import explore_intervals
from maut_app.models.intervals import Intervals
from tests.support.studies import (
    curved,
    defect,
    in_unit,
    limits,
    model,
    names,
    person,
    space,
    stretched,
    study,
    two_zone_model,
    weibull,
)

ATTRIBUTES = [Attribute(name=name, label=name, goal="min") for name in ("cost", "downtime")]


def explore(cost, downtime, shortest, longest):
    def consequences(interval):
        return {"cost": cost(interval), "downtime": downtime(interval)}

    return explore_intervals(consequences, ATTRIBUTES, Intervals(min=shortest, max=longest), Units())


def test_several_zones_match_brute_force():
    data = two_zone_model()
    grid = np.geomspace(1, 2000, 200_000)
    levels = study(data).model.consequences(grid)
    efficient = dominators(-np.column_stack([levels["cost"], levels["downtime"]])) < 0
    found = space(data)
    assert len(found.axis.zones) == 2
    expected = [grid[list(run)] for run in runs(efficient)]
    assert np.array(found.axis.zones) == pytest.approx(np.array(expected), rel=1e-4)
    assert (found.dominators < 0).all()
    assert found.extremes["cost"][0] <= levels["cost"].min()


def test_branches_that_cross_give_two_whole_zones():
    # Two straight trade-offs at a shallow angle, joined by a detour. They cross at T = 15 and T = 35.
    knots = [10, 20, 25, 30, 40]
    found = explore(
        lambda t: np.interp(t, knots, [1, 2, 5, 1, 2]),
        lambda t: np.interp(t, knots, [2, 1, 5, 2.01, 0.99]),
        10,
        40,
    )
    assert np.array(found.axis.zones) == pytest.approx(np.array([[10, 15], [35, 40]]), rel=1e-4)


@pytest.mark.parametrize("start", range(101, 600, 50))
def test_a_zone_stays_whole_where_two_samplings_coincide(start):
    first = 2000 ** (start / 599)
    found = explore(lambda t: 3 + np.log(t / first) ** 2 / 1e3, lambda t: 7 + 1 / t, 1, 2000)
    assert found.axis.zones == (pytest.approx((first, 2000), rel=1e-6),)


def test_a_lone_interval_far_away_does_not_set_the_step():
    knots = [10, 20.5, 1000, 1e14]
    found = explore(
        lambda t: np.interp(t, knots, [1, 2, 9, 3]),
        lambda t: np.interp(t, knots, [2, 1, 1e9, 0.99]),
        10,
        1e14,
    )
    listed = names(found.candidates)
    assert listed[:2] == ["every 10 hours", "every 11 hours"]
    assert len(set(listed)) == len(listed) == 12


def test_a_front_of_two_lone_intervals_lists_just_those():
    knots = [12, 30, 48]
    found = explore(
        lambda t: np.interp(t, knots, [1, 9, 2]), lambda t: np.interp(t, knots, [2, 9, 1]), 12, 48
    )
    assert names(found.candidates) == ["every 12 hours", "every 2 days"]


@pytest.mark.parametrize(
    ("factor", "first", "second", "last"),
    [
        (0.03, "22 minutes", "24 minutes", "42 minutes"),
        (0.3, "3.6 hours", "3.8 hours", "7.2 hours"),
        (1, "12 hours", "13 hours", "24 hours"),
        (10, "5 days", "5.5 days", "10 days"),
        (24, "12 days", "13 days", "24 days"),
        (168, "12 weeks", "13 weeks", "24 weeks"),
        (8760, "12 years", "13 years", "24 years"),
    ],
)
def test_the_shortlist_reads_well_from_minutes_to_years(factor, first, second, last):
    listed = names(space(stretched(model(), factor)).candidates)
    assert [listed[0], listed[1], listed[-1]] == [f"every {text}" for text in (first, second, last)]


@pytest.mark.parametrize("factor", np.geomspace(1e-4, 1e6, 21))
def test_every_shortlist_has_ten_or_more_distinct_intervals_on_the_front(factor):
    found = space(stretched(model(), factor))
    ((low, high),), intervals = found.axis.zones, found.axis.of(found.candidates)
    assert 10 <= len(set(names(found.candidates))) == len(intervals) <= 35
    assert low <= intervals[0] < intervals[-1] <= high


def test_the_short_end_of_a_wide_zone_is_named_in_its_own_unit():
    found = explore(lambda t: t, lambda t: 1 / t, 2, 10_000)
    assert found.optima["cost"].name == "every 2 hours"
    assert names(found.candidates)[0] == "every 5 weeks"


@pytest.mark.parametrize(
    ("intervals", "expected"),
    [
        ({"values": [730, 168, 336]}, ["week", "2 weeks", "month"]),
        ({"values": [0.25, 500, 2000, 2880]}, ["15 minutes", "500 hours", "2,000 hours", "120 days"]),
        (limits(24, 80, step=24), ["day", "2 days", "3 days"]),
        (limits(0.1, 0.3, step=0.1), ["6 minutes", "12 minutes", "18 minutes"]),
        (limits(8, 8.25, step=0.125), ["8 hours", "8.125 hours", "8.25 hours"]),
    ],
)
def test_discrete_candidates_are_named_exactly(intervals, expected):
    assert names(space(model(intervals=intervals)).candidates) == [f"every {text}" for text in expected]


def test_close_candidates_far_from_the_front_have_different_names():
    assert len(set(names(space(model(intervals={"values": [12, 24, 2000.1, 2000.3]})).candidates))) == 4


def test_steps_keep_dominated_candidates_and_mark_them():
    found = space(model(intervals=limits(4, 40, step=4)))
    assert found.axis.of(found.candidates).tolist() == list(range(4, 41, 4))
    assert found.axis.of(found.front).tolist() == [12, 16, 20, 24]
    assert (found.dominators < 0).tolist() == [False] * 2 + [True] * 4 + [False] * 4


def test_today_may_lie_outside_the_limits():
    today = space(model(intervals=limits(1, 200, current=336))).current
    assert today.name == "every 2 weeks"
    assert today.levels["cost"] == pytest.approx((20 + 33.6 * 100 - 2 * 80) / 336.35)


@pytest.mark.parametrize("unit", ["day", "week", "month", "year"])
@pytest.mark.parametrize(
    "data",
    [
        model(intervals=limits(1, 200, current=72)),
        model(intervals=limits(15, 20)),
        model(intervals=limits(2, 48, step=2)),
        model(intervals={"values": [8, 12, 24, 168]}),
        model(defect(delay_time=weibull(2, 30), rate_growth=0.002), defect(detection_probability=0.7)),
        two_zone_model(),
    ],
    ids=["today", "limits", "step", "list", "several", "zones"],
)
def test_a_change_of_time_unit_changes_nothing(data, unit):
    def as_people_read_it(built):
        solution = solve(built)
        found, ranking = solution.space, solution.people[0].ranking
        chosen = [ranking.best.alternative, *found.optima.values(), *filter(None, [found.current])]
        shown = [(one.name, each.show(one.levels[each.name])) for one in chosen for each in found.attributes]
        words = (shown, names(found.candidates), ranking.order.tolist(), solution.warnings)
        return words, ranking.best.utility, found.axis.at(ranking.best.alternative) * built.units.hours

    manager = person(cost=curved(2), constants=(0.3, 0.5))
    words, *numbers = as_people_read_it(in_unit(data, "hour", manager))
    other_words, *other_numbers = as_people_read_it(in_unit(data, unit, manager))
    assert other_words == words
    assert other_numbers == pytest.approx(numbers, rel=1e-6)


FREE = {"inspection_cost": 0, "inspection_downtime": 0}


@pytest.mark.parametrize(
    ("data", "name"),
    [
        (model(defect(repair_cost=0, failure_cost=0.5), inspection_cost=0.35), "every 24 hours"),
        (model(defect(repair_cost=0, failure_cost=0), inspection_cost=0), "every 24 hours"),
        (model(defect(repair_cost=0, failure_cost=0, failure_downtime=0), **FREE), "every 200 hours"),
        (model(defect(repair_cost=7.3, failure_cost=7.3, failure_downtime=0), **FREE), "every 200 hours"),
        (model(defect(repair_cost=7.3, failure_cost=7.3), **FREE), "every hour"),
        (model(defect(delay_time=weibull(200, 1000)), inspection_downtime=0), "every 200 hours"),
    ],
    ids=["same optimum", "no costs", "all zero", "flat but for rounding", "flat cost", "vanishing downtime"],
)
def test_nothing_to_trade(data, name):
    result = solve(study(data, person(), {"name": "Not yet asked"})).to_dict()
    assert result["warnings"][0].startswith(f"There is nothing to trade: {name} ")
    assert [(each["best"]["name"], each["best"]["utility"]) for each in result["maut"]] == [(name, 1)] * 2
    assert [each["name"] for each in result["front"]] == [name]


def test_rounding_error_on_a_level_curve_neither_conflicts_nor_warns():
    flat = defect(repair_cost=7.3, failure_cost=7.3)
    found = space(model(flat, intervals=limits(1, 200, step=1), **FREE))
    assert found.dominators[0] == -1
    assert (found.dominators[1:] == 0).all()
    assert not any(text.startswith("Cost is best") for text in found.warnings)
