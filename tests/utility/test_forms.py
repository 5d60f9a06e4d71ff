from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from maut_app.core.attributes import Range
from maut_app.utility.curves import exponential
from maut_app.utility.forms import Edges, direct, independent, interaction, one_way, uncovered

RANGES = dict.fromkeys("xy", Range(best=1, worst=0))
X, Y = np.meshgrid(np.linspace(0, 1, 33), np.linspace(0, 1, 33), indexing="ij")


def bent(coefficient):
    return partial(exponential, coefficient=float(coefficient))


CURVE = st.floats(-8, 8).map(bent)
EDGES = st.builds(Edges, CURVE, CURVE)
CONSTANTS = st.fixed_dictionaries(dict.fromkeys("xy", st.floats(0, 1)))
UTILITY = st.one_of(
    st.builds(independent, st.just(RANGES), st.fixed_dictionaries(dict.fromkeys("xy", CURVE)), CONSTANTS),
    st.builds(one_way, st.just(RANGES), st.sampled_from("xy"), CURVE, EDGES, CONSTANTS),
    st.builds(direct, st.just(RANGES), st.tuples(EDGES, EDGES), st.tuples(st.just(0.5), CURVE), CONSTANTS),
)


@given(UTILITY)
def test_every_form_is_monotone_and_has_its_constants_at_the_corners(utility):
    u = utility({"x": X, "y": Y})
    corners = [u[0, 0], u[-1, 0], u[0, -1], u[-1, -1]]
    assert corners == pytest.approx([0, utility.constants["x"], utility.constants["y"], 1], abs=1e-8)
    assert min(np.diff(u, axis=0).min(), np.diff(u, axis=1).min()) >= -1e-12


@given(UTILITY)
def test_no_form_extrapolates(utility):
    u = utility({"x": np.array([-0.01, 0.5, 1.0005]), "y": np.array([0.5, 1.01, 1])})
    assert np.isnan(u).tolist() == [True, True, False]


@pytest.mark.parametrize(("x", "y", "form"), [(0.3, 0.7, "additive"), (0.2, 0.45, "multilinear")])
def test_the_general_forms_reduce_to_the_independent_one(x, y, form):
    constants, first, second = {"x": x, "y": y}, bent(2), bent(-1)
    edges = [Edges(first, first), Edges(second, second)]
    plain = independent(RANGES, {"x": first, "y": second}, constants)
    expected = x * first(X) + y * second(Y) + (1 - x - y) * first(X) * second(Y)
    assert plain.form == form
    for utility in (
        plain,
        one_way(RANGES, "x", first, edges[1], constants),
        one_way(RANGES, "y", second, edges[0], constants),
        direct(RANGES, edges, (0.5, first), constants),
    ):
        assert utility({"x": X, "y": Y}) == pytest.approx(expected, abs=1e-12)


@given(st.lists(st.floats(0.01, 0.99), min_size=3, max_size=6))
def test_the_multiplicative_form_solves_for_its_constant(weights):
    k, constants = interaction(weights), {str(number): each for number, each in enumerate(weights)}
    assert 1 + k == pytest.approx(np.prod(1 + k * np.array(weights)), rel=1e-9, abs=1e-12)
    assert k * (sum(weights) - 1) <= 0
    utility = independent(dict.fromkeys(constants, RANGES["x"]), dict.fromkeys(constants, bent(1)), constants)
    assert utility.of(dict.fromkeys(constants, 1)) == pytest.approx(1)
    assert utility.of(dict.fromkeys(constants, 0) | {"0": 1}) == pytest.approx(weights[0])


def test_the_interaction_of_two_attributes_is_the_multilinear_one():
    assert interaction([0.2, 0.45]) == pytest.approx(0.35 / (0.2 * 0.45))
    assert (interaction([0.3, 0.7]), interaction([1, 0.4, 0.2])) == (0, -1)
    with pytest.raises(ValueError, match="must be 1"):
        interaction([0.5, 0, 0])


def test_only_the_attributes_that_left_their_range_are_named():
    assert uncovered(RANGES, {"x": (0.9, 0.1), "y": (1.1, 0.5)}) == ["y"]
