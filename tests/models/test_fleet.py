import math

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from maut_app.models.fleet import NEVER, Assets

THESIS = {
    "rate": 0.1,
    "delay_shape": 1,
    "delay_scale": 20,
    "inspection_cost": 20,
    "repair_cost": 20,
    "failure_cost": 100,
    "inspection_downtime": 0.35,
    "failure_downtime": 0.5,
}
"""The example of Ferreira (2008)."""


def assets_of(*rows):
    return Assets(**{name: np.array([(THESIS | row)[name] for row in rows], dtype=float) for name in THESIS})


def random_assets(count, seed, decades):
    random = np.random.default_rng(seed)

    def around(value):
        return value * 10 ** random.uniform(-decades, decades, count)

    shapes = np.where(random.random(count) < 0.2, 1, np.exp(random.uniform(-2.99, 5.29, count)))
    inputs = {name: around(value) * (random.random(count) > 0.05) for name, value in THESIS.items()}
    return Assets(**inputs | {"delay_shape": shapes, "delay_scale": around(20)})


def priced(asset, price, interval, unwarned):
    """Equations 4.1 and 4.2, with `unwarned` the integral of F up to the interval."""
    failures = asset["rate"] * unwarned
    cost = asset["inspection_cost"] + asset["failure_cost"] * failures
    cost += asset["repair_cost"] * (asset["rate"] * interval - failures)
    stop = asset["inspection_downtime"]
    return (cost + price * (stop + asset["failure_downtime"] * failures)) / (interval + stop)


def by_quadrature(asset, price, interval):
    shape, scale = asset["delay_shape"], asset["delay_scale"]
    end = min(interval, scale * 40 ** (1 / shape))
    inner = quad(lambda h: -math.expm1(-((h / scale) ** shape)), 0, end, epsabs=0, epsrel=1e-10, limit=200)[0]
    return priced(asset, price, interval, inner + interval - end)


def to_many_digits(asset, price, interval):
    asset = {name: mpmath.mpf(value) for name, value in asset.items()}
    shape, scale = asset["delay_shape"], asset["delay_scale"]
    warned = scale / shape * mpmath.gammainc(1 / shape, 0, (interval / scale) ** shape)
    return priced(asset, price, interval, interval - warned)


def test_the_ends_of_the_conflict_zone_are_those_of_the_thesis():
    assert assets_of({}).best(0).interval == pytest.approx([11.45392], abs=5e-6)
    assert assets_of({}).best(0).cost == pytest.approx([5.487978], abs=5e-7)
    assert assets_of({}).best(1e13).interval == pytest.approx([24.02172], abs=5e-6)
    assert assets_of({}).best(1e13).downtime == pytest.approx([0.0349566], abs=5e-8)


def test_the_interval_is_the_minimum_to_twelve_digits():
    assets, price = random_assets(150, seed=1, decades=4), 300
    best = assets.best(price)
    rows = np.flatnonzero((best.interval > 0) & (best.interval < NEVER))
    assert len(rows) > 50
    with mpmath.workdps(90):
        for row in rows:
            asset = {name: values.item(row) for name, values in vars(assets).items()}
            interval = mpmath.mpf(best.interval[row])
            below, here, above = (
                to_many_digits(asset, price, interval * (1 + n * 2e-12)) for n in (-1, 0, 1)
            )
            assert below > here < above
            assert best.priced(price)[row] == pytest.approx(float(here), rel=1e-12, abs=0)


def amounts(typical):
    return st.just(0.0) | st.floats(-2, 2).map(lambda power: typical * 10**power)


@given(
    st.fixed_dictionaries(
        {name: amounts(value) for name, value in THESIS.items()}
        | {"delay_shape": st.floats(0.4, 12), "delay_scale": st.floats(0.1, 1000)}
    ),
    amounts(100),
)
def test_no_interval_beats_the_answer_by_plain_quadrature(asset, price):
    best = assets_of(asset).best(price)
    least, interval = best.priced(price).item(), best.interval.item()
    others = [by_quadrature(asset, price, each) for each in np.geomspace(1e-3, 1e6, 28)]
    assert least <= min(others) * (1 + 1e-8) + 1e-12
    if 0 < interval < NEVER:
        assert least == pytest.approx(by_quadrature(asset, price, interval), rel=1e-8)


@pytest.mark.parametrize("decades", [1, 5, 13])
def test_the_answer_is_global_over_many_orders_of_magnitude(decades):
    assets = random_assets(3000, seed=decades, decades=decades)
    best = assets.best(50)
    assert np.isfinite(best.priced(50)).all()
    rivals = [best.interval * factor for factor in (0.5, 0.999, 1.001, 2)]
    rivals += [assets.delay_scale * factor for factor in (0, *np.geomspace(1e-30, 1e30, 21), NEVER)]
    noise = 1e-15 * assets.rate * assets.repair_cost  # The defects caught are a difference.
    for interval in rivals:
        assert (best.priced(50) <= assets.inspected(interval).priced(50) * (1 + 1e-11) + noise).all()


def test_the_limits():
    free = {"inspection_cost": 0, "inspection_downtime": 0}
    cases = [
        ({"inspection_cost": 1e4}, (NEVER, 10, 0.05)),
        ({"repair_cost": 200, "inspection_cost": 60}, (NEVER, 10, 0.05)),
        ({"rate": 0}, (NEVER, 0, 0)),
        (free, (0, 2, 0)),
        (free | {"repair_cost": 200}, (NEVER, 10, 0.05)),
        ({"inspection_cost": 0.07}, (0, 0.2, 1)),
    ]
    best = assets_of(*(asset for asset, _ in cases)).best(1)
    assert np.column_stack(list(vars(best).values())) == pytest.approx(np.array([each for _, each in cases]))
    assert best.standing_still.tolist() == [False] * 5 + [True]


def test_rounding_takes_the_best_of_the_list_and_not_the_nearest():
    sudden = assets_of({"delay_shape": 20, "delay_scale": 30})
    best = sudden.best(0)
    assert best.interval.item() > 25
    assert sudden.rounded(best, [20, 34], 0).interval.item() == 20
    assets, standard = random_assets(2000, seed=3, decades=2), [50, 1, 7, 14, 400]
    every = [assets.inspected(np.full(2000, each)).priced(80) for each in (*standard, NEVER)]
    rounded = assets.rounded(assets.best(80), standard, 80)
    assert rounded.priced(80) == pytest.approx(np.min(every, axis=0), rel=1e-12)
    assert set(rounded.interval) == {*standard, NEVER}
