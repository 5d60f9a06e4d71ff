import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from maut_app.core.alternatives import dominating, dominators, settled


@given(arrays(float, st.tuples(st.integers(1, 25), st.integers(1, 4)), elements=st.integers(-2, 2)))
def test_dominators_match_a_check_of_every_pair(gains):
    beats = np.array([[all(a >= b) and any(a > b) for b in gains] for a in gains])
    found = dominators(gains)
    assert ((found >= 0) == beats.any(axis=0)).all()
    assert all(beats[by, row] and found[by] < 0 for row, by in enumerate(found) if by >= 0)


def test_rounding_error_does_not_save_an_alternative_from_dominance():
    gains = np.array([[0.3, 2], [0.1 + 0.2, 1], [0.29, 3]])
    assert dominators(settled(gains)).tolist() == [-1, 0, -1]


def test_dominators_hold_over_many_blocks_of_leaders():
    random = np.random.default_rng(1)
    for columns in (3, 6):
        gains = (40 * random.dirichlet(np.ones(columns), 1500)).round()
        beaten = np.array([dominating(gains, row).any() for row in gains])
        found = dominators(gains)
        assert ((found >= 0) == beaten).all()
        assert dominating(gains[found[beaten]], gains[beaten]).all()
        assert not beaten[found[beaten]].any()
