import numpy as np
import pytest
from scipy import stats

from maut_app.core.distributions import Exponential, Gamma, Lognormal, Weibull


@pytest.mark.parametrize(
    ("ours", "peer"),
    [
        (Exponential(distribution="exponential", mean=20), stats.expon(scale=20)),
        (Weibull(distribution="weibull", shape=1.8, scale=45), stats.weibull_min(1.8, scale=45)),
        (Gamma(distribution="gamma", shape=2.5, scale=8), stats.gamma(2.5, scale=8)),
        (Lognormal(distribution="lognormal", median=15, sigma=0.9), stats.lognorm(0.9, scale=15)),
    ],
)
def test_each_family_matches_scipy(ours, peer):
    times = np.array([0, 1e-9, 10, 100, 1e15])
    assert ours.cdf(times) == pytest.approx(peer.cdf(times), rel=1e-12, abs=0)
    assert ours.average == pytest.approx(peer.mean())
    assert ours.partial_moment(2, times)[[0, -1]] == pytest.approx([0, peer.moment(2)])
    assert ours.with_average(7).average == pytest.approx(7)
