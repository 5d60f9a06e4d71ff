"""The partial order, GAIA, stability and the other lists, each against a slow and plain calculation."""

import json
from functools import partial
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from maut_app import solve
from maut_app.core.attributes import Attribute
from maut_app.core.resources import resource
from maut_app.core.units import Units
from maut_app.models.interval_space import explore_intervals
from maut_app.models.intervals import Intervals
from maut_app.ranking.criteria import PrometheeSettings
from maut_app.ranking.gaia import gaia_plane
from maut_app.ranking.partial_order import partial_order
from maut_app.ranking.promethee import rank_by_flows
from maut_app.ranking.reversal import check_lists
from maut_app.ranking.stability import stabilities
from maut_app.study.schema import Study
from tests.support.outranking import BASE_CRITERIA, hydro_study, replacement_levels, simulated_study
from tests.support.studies import limits, model, person, study

solutions = st.builds(
    simulated_study, st.integers(1, 12), st.integers(1, 7), st.integers(0, 999), st.sampled_from([None, 2, 4])
).map(solve)
quick = settings(max_examples=40, deadline=None)


@quick
@given(solutions, st.integers(1, 12))
def test_paths_of_arrows_are_exactly_the_outranking_relation(solution, most):
    flows = solution.promethee
    order = partial_order(flows, most)
    scores = [(round(a, 10), -round(b, 10)) for a, b in zip(flows.leaving, flows.entering, strict=True)]
    assert all(len({scores[row] for row in group}) == 1 for group in order.groups)
    heads = [scores[group[0]] for group in order.groups]
    assert len(set(heads)) == min(most, len(set(scores)))
    beats = {
        (a, b)
        for (a, x), (b, y) in product(enumerate(heads), repeat=2)
        if x != y and x[0] >= y[0] and x[1] >= y[1]
    }
    direct = {(a, b) for a, b in beats if not any({(a, c), (c, b)} <= beats for c in range(len(heads)))}
    assert set(order.arrows) == direct
    assert len(order.incomparable) + len(beats) == len(heads) * (len(heads) - 1) / 2
    assert all(order.tiers[a] < order.tiers[b] for a, b in beats)


@quick
@given(solutions)
def test_shares_add_up_and_the_plane_is_the_best_flat_view(solution):
    flows = solution.promethee
    assert [sum(flows.shares(row).values()) for row in range(len(flows.net))] == pytest.approx(
        flows.net, abs=1e-12
    )
    table, plane = np.column_stack(list(flows.by_criterion.values())), gaia_plane(flows)
    assert (plane is None) == (table.shape[1] < 2 or not table.round(9).any())
    if plane:
        spreads = np.linalg.svd(table, compute_uv=False) ** 2
        assert plane.quality == pytest.approx(spreads[:2].sum() / spreads.sum())
        lost = table - plane.candidates @ np.array(list(plane.criteria.values())).T
        assert (lost**2).sum() == pytest.approx(spreads[2:].sum(), abs=1e-9)
        if plane.quality > 1 - 1e-13:
            assert plane.candidates @ plane.decision_axis == pytest.approx(flows.net, abs=1e-6)
    json.dumps(solution.to_dict(), allow_nan=False)


@quick
@given(solutions)
def test_stability_bounds_are_where_ranking_again_finds_the_change(solution):
    for found in stabilities(solution.promethee)[:2]:

        def net(share, name=found.criterion):
            return rank_by_flows(solution.space, solution.study.promethee.with_share(name, share)).net

        def still_holds(span, lead):
            low, high = span
            assert min(lead(net(low)), lead(net(high))) >= -1e-9
            assert all(lead(net(share)) < 0 for share in (low - 1e-4, high + 1e-4) if 0 <= share <= 1)

        for reign in (found.winner, *found.successors(1, 3), *found.successors(-1, 3)):
            still_holds((reign.low, reign.high), lambda flows, row=reign.row: flows[row] - flows.max())
        still_holds(
            found.whole_order, lambda flows: (-np.diff(flows[solution.promethee.order])).min(initial=0)
        )


def replacement_space(scale=8760, **grid):
    attributes = [Attribute(name=n, label=n, goal=g) for n, g in (("reliability", "max"), ("cost", "min"))]
    intervals = Intervals.parse({"min": 720, "max": 14400, "step": 720} | grid)
    return explore_intervals(partial(replacement_levels, scale=scale), attributes, intervals, Units())


@pytest.mark.parametrize("scale", [2920, 8760, 17520, 35040])
def test_each_other_list_gives_what_a_study_of_that_list_gives(scale):
    rules, space = PrometheeSettings.parse({"criteria": BASE_CRITERIA}), replacement_space(scale)

    def winner(space):
        return space.axis.at(space.candidates[rank_by_flows(space, rules).order[0]])

    grids = {
        "half_step": {"step": 360},
        "double_range": {"max": 28800},
        "without_dominated": {"max": space.axis.zones[0][1]},
    }
    checks = check_lists(space, rules)
    assert len(checks) == (2 if scale == 35040 else 3)
    for check in checks:
        other = replacement_space(scale, **grids[check.change])
        assert (check.candidates, space.axis.at(check.winner)) == (len(other.candidates), winner(other))
        assert check.outcome == {0: "same", 360: "adjacent"}.get(
            abs(winner(other) - winner(space)), "different"
        )
    if scale == 35040:  # Scenario 11 of Figueiredo (2009).
        assert (winner(space), space.axis.at(checks[1].winner)) == (10080, 17280)


def test_other_lists_keep_to_the_hard_limits():
    data = json.loads(resource("examples", "figueiredo-2009.json").read_text(encoding="utf-8"))
    limited = Study.parse(data | {"limits": {"reliability": {"at_least": 0.9}}})
    # Only months 1 to 5 are reliable enough, so there is no longer range to try.
    assert [(each.change, each.candidates) for each in solve(limited).list_checks] == [("half_step", 9)]


def test_a_table_with_nothing_dominated_has_no_other_list():
    assert solve(hydro_study()).list_checks == ()


def test_listed_entries_are_the_candidates_themselves():
    usual = {"cost": {"weight": 1, "function": "usual"}}
    solution = solve(study(model(intervals=limits(2, 60, step=2)), person(), promethee={"criteria": usual}))
    result = solution.to_dict()
    assert result["optima"]["cost"].items() <= result["promethee"]["ranking"][0].items()
    assert result["optima"]["cost"] in result["front"]
    assert result["maut"][0]["best"] == result["maut"][0]["ranking"][0]
    assert [each["change"] for each in result["promethee"]["list_checks"]] == [
        "half_step",
        "double_range",
        "without_dominated",
    ]
