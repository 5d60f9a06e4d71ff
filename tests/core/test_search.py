import numpy as np
import pytest

from maut_app.core.search import exact_edges, find_root, peak_rows, refine_edges, refine_peaks


def test_peaks_include_the_ends_and_a_plateau_once():
    assert peak_rows(np.array([3.0, 1, 2, 2, 0, 5])).tolist() == [0, 2, 5]


def test_every_peak_is_refined_and_an_end_stays_exact():
    grid = np.geomspace(1, 13, 40)
    peaks = refine_peaks(np.sin, grid, peak_rows(np.sin(grid)))
    assert peaks[:2] == pytest.approx([np.pi / 2, 5 * np.pi / 2], rel=1e-7)
    assert peaks[2] == 13


def test_edges_are_found_in_both_directions_and_stop_at_the_bracket():
    edges = refine_edges(np.sin, np.array([2.0, 7, 2, 2]), np.array([4.0, 5, 3, 2]))
    assert edges == pytest.approx([np.pi, 2 * np.pi, 3, 2], rel=1e-7)


def test_an_edge_stays_where_the_function_is_defined():
    (edge,) = refine_edges(lambda x: np.where(x < 2.5, 1, -np.inf), np.array([2.0]), np.array([3.0]))
    assert 2.499 < edge < 2.5


def test_an_exact_edge_is_the_last_place_inside():
    edges = exact_edges(lambda x: 2 - x * x, np.array([1.0]), np.array([100.0]))
    assert edges[0] ** 2 <= 2
    assert edges[0] == pytest.approx(2**0.5, rel=1e-15, abs=0)


@pytest.mark.parametrize("power", [0.05, 1, 3, 12])
def test_a_root_is_found_however_the_function_bends(power):
    ends = np.array([0.5, 2.0])
    assert find_root(lambda x: x**power - 1, ends, ends**power - 1) == pytest.approx(1, rel=1e-12)
