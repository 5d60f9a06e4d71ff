import numpy as np
import pytest

from maut_app.interview.belief import Belief

PRIOR = Belief(np.zeros(2), np.array([[4.0, 1.0], [1.0, 2.0]]) * 1e-3)


def test_choices_move_a_belief_as_they_thin_out_a_sample():
    rows, gaps = np.array([[1.0, 0.0], [1.0, -1.0], [0.0, 1.0]]), np.array([-0.02, -0.05, 0.01])
    sample = np.random.default_rng(0).multivariate_normal(PRIOR.mean, PRIOR.covariance, 200_000)
    kept = sample[((gaps + sample @ rows.T > 0) == [True, False, True]).all(axis=1)]
    belief = PRIOR.choosing(rows, gaps, ["right", "left", "right"])
    assert belief.mean == pytest.approx(kept.mean(axis=0), abs=0.002)
    assert belief.covariance == pytest.approx(np.cov(kept.T), rel=0.15)


@pytest.mark.parametrize("answers", [["indifferent"] * 2, ["left", "right"]])
def test_indifference_and_opposite_answers_both_mean_a_tie(answers):
    belief = PRIOR.choosing(np.array([[1.0, 0.0]] * 2), np.array([0.03, 0.03]), answers)
    assert belief.mean[0] == pytest.approx(-0.03, abs=0.003)
