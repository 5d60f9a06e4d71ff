"""The utility functions that a full interview leaves open."""

import numpy as np
import pytest

import maut_app
from maut_app.interview.plausible import INDIFFERENCE, SLACK, Plausible
from maut_app.study.robustness.analysis import robustness_of
from tests.support import people
from tests.support import studies as s


@pytest.mark.parametrize("draw", [people.independent_person, people.one_way_person, people.dependent_person])
def test_samples_give_the_answers_that_the_fit_gives_and_still_differ(draw):
    interview, _ = people.interviewed(draw(np.random.default_rng(5)), s.study())
    solution = maut_app.solve(interview.study)
    (result,) = solution.people
    sampled = Plausible(result.assessment, result.utility).sample(400, 1)

    def gap(entry, utility):
        return sum(
            sign * each.probability * utility({name: np.array([x]) for name, x in each.consequences.items()})
            for sign, side in ((-1, entry.left), (1, entry.right))
            for each in side
        )

    checked = 0
    for entry in people.log_of(interview):
        sign = {"left": -1, "right": 1}.get(entry.answer)
        if sign and sign * gap(entry, result.utility) > 0:
            assert (sign * gap(entry, sampled) >= -SLACK - 1e-6).all()
            checked += 1
        elif not sign and abs(gap(entry, result.utility)) < INDIFFERENCE:
            assert (abs(gap(entry, sampled)) <= INDIFFERENCE + SLACK + 1e-6).all()
    assert checked > 20
    utilities = sampled(solution.space.candidates.levels)
    assert utilities.shape == (400, 13)
    assert 0.003 < utilities.std(axis=0).max() < 0.06


def test_a_torn_person_has_wins_at_both_ends_and_none_between():
    person = people.Person("additive", lambda x, y: (people.curve(x, -4.6) + people.curve(y, -4.6)) / 2)
    solution = maut_app.solve(
        people.interviewed(person, s.study(s.model(intervals={"values": [11.5, 16, 23.9]})))[0].study
    )
    chances = robustness_of(solution, solution.people[0]).answers
    assert chances.best_shares.sum() == pytest.approx(1)
    assert chances.best_shares[1] == 0
    assert min(chances.best_shares[[0, 2]]) > 0
