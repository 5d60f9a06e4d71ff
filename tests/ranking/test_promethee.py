import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from maut_app import solve
from maut_app.ranking.criteria import THRESHOLDS, Criterion, PrometheeSettings, suggested_settings
from maut_app.ranking.promethee import PrometheeRanking, rank_by_flows, unicriterion_flows
from tests.support.studies import limits, model, space, study


def criterion(function, **thresholds):
    return Criterion(weight=1, function=function, **{key: thresholds[key] for key in THRESHOLDS[function]})


def pairwise(values, function, q, p, s):
    """The definition, pair by pair. Fractions make it exact at the thresholds."""
    rule = {
        "usual": lambda d: 1,
        "u_shape": lambda d: d > q,
        "v_shape": lambda d: min(d / p, 1),
        "level": lambda d: (d > q) / 2 + (d > p) / 2,
        "linear": lambda d: min(max((d - q) / (p - q), 0), 1),
        "gaussian": lambda d: 1 - math.exp(-(d**2) / (2 * s**2)),
    }[function]
    table = np.array([[float(rule(a - b)) if a > b else 0 for b in values] for a in values])
    return np.array([table.sum(axis=1), table.sum(axis=0)]) / max(len(values) - 1, 1)


@pytest.mark.parametrize(
    ("function", "expected"),
    [
        ("usual", [-1, -0.25, -0.25, 0.5, 1]),
        ("u_shape", [-0.5, -0.5, -0.5, 0.75, 0.75]),
        ("v_shape", [-0.7, -0.3, -0.3, 0.45, 0.85]),
        ("level", [-0.375, -0.25, -0.25, 0.375, 0.5]),
        ("linear", [-0.5, -0.333333, -0.333333, 0.416667, 0.75]),
        ("gaussian", [-0.520861, -0.236214, -0.236214, 0.334581, 0.658707]),
    ],
)
def test_gaps_that_equal_a_threshold_count_alike(function, expected):
    gains = np.array([0.1, 0.3, 0.3, 0.6, 0.8])
    leaving, entering = unicriterion_flows(gains, criterion(function, q=0.2, p=0.5, s=0.3))
    assert leaving - entering == pytest.approx(expected, abs=1e-6)


@settings(max_examples=150)
@given(
    st.lists(st.integers(-12, 12), min_size=1, max_size=15),
    st.sampled_from(list(THRESHOLDS)),
    st.integers(0, 5),
    st.integers(1, 9),
    st.sampled_from([Fraction(1, 10), Fraction(1, 10**9), Fraction(10**7, 3)]),
)
def test_flows_match_the_pairwise_definition(counts, function, ignored, width, unit):
    values, q, p = [count * unit for count in counts], ignored * unit, (ignored + width) * unit
    rule = criterion(function, q=float(q), p=float(p), s=float(p))
    flows = unicriterion_flows(np.array(values, dtype=float), rule)
    assert flows == pytest.approx(pairwise(values, function, q, p, p), abs=1e-12)
    assert flows.min() >= 0


@pytest.mark.parametrize("function", ["gaussian", "linear"])
def test_far_outliers_cost_no_digits(function):
    gains = np.append(np.random.default_rng(1).normal(size=30), [1e9, 1e9 + 0.3])
    flows = unicriterion_flows(gains, criterion(function, q=0.1, p=0.5, s=0.3))
    assert flows == pytest.approx(pairwise(gains, function, 0.1, 0.5, 0.3), abs=1e-12)


@pytest.mark.parametrize("function", ["gaussian", "linear"])
@pytest.mark.parametrize("width", [1e-300, 1e-7, 1e-3, 0.3, 50, 1e100])
def test_flows_among_100_000_match_the_definition_on_a_sample(function, width):
    random = np.random.default_rng(2)
    gains = np.concatenate((random.normal(size=60_000), random.normal(size=39_999).round(2), [1e12]))
    rule = criterion(function, q=width / 4, p=width, s=width)
    flows = unicriterion_flows(gains, rule)
    for row in (*random.integers(100_000, size=8), gains.argmin(), -1):
        direct = [rule.preference(sign * (gains[row] - gains)).sum() / 99_999 for sign in (1, -1)]
        assert flows[:, row] == pytest.approx(direct, abs=1e-12)


@pytest.mark.parametrize("function", THRESHOLDS)
def test_the_invariants_hold_on_a_real_model(function):
    found = space(model(intervals=limits(1, 200, step=1)))
    criteria = {
        "cost": criterion(function, q=0.01, p=0.3, s=0.2).edit(weight=3),
        "downtime": criterion(function, q=0.0001, p=0.003, s=0.002),
    }
    flows = rank_by_flows(found, suggested_settings(found).edit(criteria=criteria))
    dominated = found.dominators >= 0
    assert flows.net.sum() == pytest.approx(0, abs=1e-10)
    assert (flows.leaving + flows.entering <= 1 + 1e-12).all()
    assert (flows.net[dominated] <= flows.net[found.dominators[dominated]] + 1e-12).all()
    cost, downtime = (unicriterion_flows(-found.candidates.levels[key], criteria[key]) for key in criteria)
    assert flows.leaving == pytest.approx(0.75 * cost[0] + 0.25 * downtime[0])


def test_a_tie_is_measured_from_the_first_of_its_group():
    flows = PrometheeRanking(np.array([0.5 - 6e-10, 0.9, 0.5, 0.5 - 12e-10]), np.zeros(4))
    assert flows.ranks.tolist() == [2, 1, 2, 4]
    assert flows.order.tolist() == [1, 0, 2, 3]


@given(st.lists(st.integers(0, 12), min_size=1, max_size=12))
def test_ranks_match_a_plain_walk_down_the_list(counts):
    net, expected, head = np.array(counts) * 4e-10, {}, None
    for place, flow in enumerate(sorted(net, reverse=True), 1):
        if head is None or head[0] - flow > 1e-9:
            head = flow, place
        expected[flow] = head[1]
    assert PrometheeRanking(net, 0 * net).ranks.tolist() == [expected[flow] for flow in net]


def test_a_share_keeps_the_total_and_the_others_proportions():
    rules = {
        name: criterion("usual").edit(weight=weight) for name, weight in zip("abc", (50, 30, 20), strict=True)
    }
    moved = PrometheeSettings(criteria=rules).with_share("a", 0.8)
    assert [each.weight for each in moved.criteria.values()] == [80, 12, 8]
    assert moved.with_share("a", 1).with_share("a", 0.5).weights == {"a": 0.5, "b": 0.25, "c": 0.25}


def test_suggested_thresholds_are_shares_of_the_range():
    cost = suggested_settings(space()).criteria["cost"]
    assert (cost.weight, cost.function) == (0.5, "linear")
    assert (cost.q, cost.p) == pytest.approx((0.05 * 0.59924, 0.5 * 0.59924), rel=1e-5)


def test_a_tie_for_first_place_is_reported():
    usual = {"weight": 1, "function": "usual"}
    solution = solve(study(promethee={"criteria": {"cost": usual, "downtime": usual}}))
    assert solution.warnings == ["PROMETHEE ties 13 intervals for first place."]
