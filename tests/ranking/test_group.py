from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from maut_app.ranking.group import compromise


@st.composite
def committees(draw):
    people, options = draw(st.integers(2, 5)), draw(st.integers(1, 6))
    scores = st.lists(st.integers(0, 6), min_size=options, max_size=options)
    says = [draw(st.integers(1, 4))] + [draw(st.integers(0, 4)) for _ in range(people - 1)]
    return [draw(scores) for _ in range(people)], says


def found_for(utilities, says):
    return compromise(np.arange(len(utilities[0])), np.array(utilities, float), np.array(says, float))


@given(committees())
def test_both_choices_and_their_ties_are_those_of_exact_arithmetic(committee):
    utilities, says = committee
    regrets = [[Fraction(max(row) - u, max(row) - min(row) or 1) for u in row] for row in utilities]
    columns = [list(zip(says, column, strict=True)) for column in zip(*regrets, strict=True)]
    means = [1 - sum(say * regret for say, regret in column) / sum(says) for column in columns]
    worst = [max(regret for say, regret in column if say) for column in columns]
    found = found_for(utilities, says)
    assert found.mean == pytest.approx(list(map(float, means)), abs=1e-12)
    by_mean = sorted((n for n, mean in enumerate(means) if mean == max(means)), key=worst.__getitem__)
    by_regret = sorted((n for n, each in enumerate(worst) if each == min(worst)), key=lambda n: -means[n])
    assert (found.weighted.tolist(), found.least_regret.tolist()) == (by_mean, by_regret)
    assert sorted(found.order) == list(range(len(means)))
    assert all(row[place] == max(row) for row, place in zip(utilities, found.favourites, strict=True))


@given(committees(), st.floats(0.01, 10), st.floats(-5, 5))
def test_nobody_gains_by_the_scale_of_their_utility(committee, stretch, shift):
    (first, *rest), says = committee
    before, after = (
        found_for([first, *rest], says),
        found_for([stretch * np.array(first) + shift, *rest], says),
    )
    assert after.satisfaction == pytest.approx(before.satisfaction, abs=1e-10)
    assert after.weighted.tolist() == before.weighted.tolist()
