from itertools import combinations

import pytest

from maut_app import solve
from maut_app.charts.chart import Link, Node
from maut_app.charts.drawing import to_pixels
from maut_app.charts.promethee import order_chart, shares_chart
from maut_app.charts.ranking import flow_chart
from maut_app.charts.theme import DARK
from maut_app.ranking.partial_order import partial_order
from maut_app.report.content import Figures
from maut_app.report.sections import outranking
from tests.support.outranking import USUAL, hydro_study, simulated_study, table_study


@pytest.mark.parametrize(
    ("alternatives", "criteria", "levels"),
    [
        (1, 1, None),
        (1, 3, None),
        (2, 2, None),
        (5, 1, None),
        (6, 3, 1),
        (9, 2, 3),
        (40, 12, None),
        (8, 20, 3),
    ],
)
def test_every_chart_of_the_report_draws_at_any_size(alternatives, criteria, levels):
    solution = solve(simulated_study(alternatives, criteria, levels=levels))
    blocks = outranking.blocks(solution.space, solution.study.promethee, solution.promethee)
    charts = [each.chart for block in blocks if isinstance(block, Figures) for each in block.items]
    assert len(charts) == (1 if criteria == 1 else 3 if 1 in (alternatives, levels) else 4)
    for chart in charts:
        assert to_pixels(chart, 500, 300, DARK)[..., :3].max() > 150


@pytest.mark.parametrize("seed", range(12))
def test_nodes_keep_apart_and_links_pass_between_them(seed):
    solution = solve(simulated_study(14, 4, seed))
    flows = solution.promethee
    layers = order_chart(solution.space, flows, partial_order(flows)).panels[0].layers
    nodes = [each for each in layers if isinstance(each, Node)]
    assert all(a.y != b.y or abs(a.x - b.x) >= a.room - 1e-9 for a, b in combinations(nodes, 2))
    for link in (each for each in layers if isinstance(each, Link)):
        for x, y in zip(link.x[1:-1], link.y[1:-1], strict=True):
            assert all(node.y != y or abs(node.x - x) > node.room / 2 for node in nodes)


def test_the_parts_of_a_stack_add_up_to_the_net_flow_even_with_more_criteria_than_colours():
    for study in (hydro_study(), simulated_study(6, 20)):
        solution = solve(study)
        stacks = shares_chart(solution.space, solution.promethee).panels[0].layers
        assert [sum(each.reach) for each in stacks] == pytest.approx(sorted(solution.promethee.net)[::-1])


def test_a_tie_is_drawn_as_a_tie():
    solution = solve(table_study("ABC", {"x": ("max", [2, 1, 2])}, {"x": {"weight": 1, **USUAL}}))
    space, flows = solution.space, solution.promethee
    chart = flow_chart(space, flows)
    assert chart.title == "PROMETHEE: A and C tie for the highest net flow"
    assert [(bar.name, bar.tone) for bar in chart.panels[0].layers] == [
        ("=1. A", 0),
        ("=1. C", 0),
        ("3. B", "muted"),
    ]
    assert order_chart(space, flows, partial_order(flows)).panels[0].layers[0].label == "A = C"
