import mpmath as mp
import numpy as np
import pytest
from pydantic import TypeAdapter
from scipy import stats
from scipy.integrate import quad

from maut_app import solve
from maut_app.core.distributions import Distribution
from maut_app.models.delay_time import failure_share
from tests.support.studies import (
    defect,
    exponential,
    gamma,
    limits,
    lognormal,
    model,
    person,
    space,
    study,
    weibull,
)

distribution = TypeAdapter(Distribution).validate_python
ORDINARY = [exponential(20), weibull(0.7, 20), weibull(3, 20), gamma(2.5, 8), lognormal(15, 0.9)]
EXTREME = [weibull(0.05, 20), weibull(200, 20), gamma(0.05, 8), gamma(200, 0.1)]
EXTREME += [lognormal(15, 0.005), lognormal(15, 10)]


def label(value):
    return "-".join(map(str, value.values())) if isinstance(value, dict) else None


def peer(delay):
    """The same distribution from SciPy, which shares no code with ours."""
    match list(delay.values()):
        case ["exponential", mean]:
            return stats.expon(scale=mean)
        case ["weibull", shape, scale]:
            return stats.weibull_min(shape, scale=scale)
        case ["gamma", shape, scale]:
            return stats.gamma(shape, scale=scale)
        case ["lognormal", median, sigma]:
            return stats.lognorm(sigma, scale=median)


def exact_survival_integral(delay, x):
    """L(x) = x R(x) + ∫₀ˣ h f(h) dh, in mpmath's working precision."""
    name, *parameters = delay.values()
    a, b = map(mp.mpf, [1, *parameters] if name == "exponential" else parameters)
    if x == 0:
        return mp.mpf(0)
    if name == "lognormal":
        z = mp.log(x / a) / b
        return x * mp.ncdf(-z) + a * mp.exp(b**2 / 2) * mp.ncdf(z - b)
    if name == "gamma":
        below = [mp.gammainc(a + order, 0, x / b, regularized=True) for order in (0, 1)]
        return x * (1 - below[0]) + a * b * below[1]
    return b / a * mp.gammainc(1 / a, 0, min((x / b) ** a, 2000))


@pytest.mark.parametrize(
    ("delay", "interval", "found", "expected"),
    [
        (exponential(20), 16, 1, 0.3116612),
        (exponential(20), 16, 0.8, 0.3949562),
        (weibull(0.7, 20), 15, 0.7, 0.4679295),
        (lognormal(15, 0.9), 10, 0.6, 0.3175678),
        (gamma(2.5, 8), 20, 1, 0.244083),
    ],
    ids=label,
)
def test_failure_share_has_its_reference_values(delay, interval, found, expected):
    assert failure_share(distribution(delay), np.array([interval]), found) == pytest.approx(
        expected, abs=1e-6
    )


@pytest.mark.parametrize("delay", ORDINARY + EXTREME, ids=label)
def test_failure_share_keeps_its_relative_precision_however_small(delay):
    intervals = np.array([1e-12, 1e-6, 0.01, 1, 14.5, 15, 19.5, 21, 300, 1e6])
    with mp.workdps(150):
        exact = [float(1 - exact_survival_integral(delay, mp.mpf(t)) / t) for t in intervals]
    assert failure_share(distribution(delay), intervals) == pytest.approx(exact, rel=2e-10, abs=1e-130)


@pytest.mark.parametrize("delay", ORDINARY + EXTREME, ids=label)
@pytest.mark.parametrize("interval", [1e-6, 7])
def test_imperfect_inspection_matches_the_series_in_its_usual_form(delay, interval):
    with mp.workdps(60):
        found, t = mp.mpf(0.7), mp.mpf(interval)
        ends = [exact_survival_integral(delay, n * t) for n in range(90)]
        caught = mp.fsum((1 - found) ** n * (ends[n + 1] - ends[n]) for n in range(89))
        exact = float(1 - found / t * caught)
    share = failure_share(distribution(delay), np.array([interval]), 0.7)
    assert share == pytest.approx(exact, rel=1e-11, abs=1e-38)


@pytest.mark.parametrize("found", [0.01, 0.3, 0.999999])
def test_long_series_match_the_exponential_closed_form(found):
    intervals = np.geomspace(1e-9, 1e6, 31)
    with mp.workdps(50):
        r, scaled = mp.mpf(found), [mp.mpf(t) / 20 for t in intervals]
        exact = [float(1 + r * mp.expm1(-x) / x / (1 - (1 - r) * mp.exp(-x))) for x in scaled]
    share = failure_share(distribution(exponential(20)), intervals, found)
    assert share == pytest.approx(exact, rel=1e-12, abs=0)


def test_failure_share_broadcasts_over_the_detection_probability():
    found = np.array([[1.0], [0.8]])
    shares = failure_share(distribution(exponential(20)), np.array([16.0, 16.0, 16.0]), found)
    assert shares == pytest.approx(np.array([[0.3116612] * 3, [0.3949562] * 3]), abs=1e-6)


@pytest.mark.parametrize(
    "delay", [*ORDINARY, weibull(0.05, 20), lognormal(15, 10), gamma(200, 0.1)], ids=label
)
@pytest.mark.parametrize("interval", [1e-7, 30])
def test_a_growing_rate_matches_quadrature(delay, interval):
    (built,) = study(model(defect(delay_time=delay, rate=1e-9, rate_growth=0.02))).model.defects
    arising, failures = built.per_interval(np.array([interval]))
    cdf = peer(delay).cdf

    def integrand(log_age):
        age = np.exp(log_age)
        return cdf(age) * (1e-9 + 0.02 * (interval - age)) * age

    top = np.log(interval)
    exact, _ = quad(integrand, top - 40, top, epsabs=0, epsrel=1e-10, points=[top - 3, top - 1])
    assert arising == pytest.approx(1e-9 * interval + 0.01 * interval**2, rel=1e-14, abs=0)
    assert failures == pytest.approx(exact, rel=1e-9, abs=1e-300)


def simulate(data, interval, cycles=400_000):
    """Draws each defect, its delay, and the inspection that would find it. Returns long-run rates."""
    random = np.random.default_rng(2008)
    spent, stopped = cycles * data["inspection_cost"], cycles * data["inspection_downtime"]
    broken = failures = caught = 0
    for kind in data["defects"]:
        steady = random.poisson(cycles * kind["rate"] * interval)
        growing = random.poisson(cycles * kind.get("rate_growth", 0) * interval**2 / 2)
        born = interval * np.concatenate((random.random(steady), np.sqrt(random.random(growing))))
        fails_at = born + peer(kind["delay_time"]).rvs(len(born), random_state=random)
        found_at = interval * random.geometric(kind.get("detection_probability", 1), len(born))
        failed = np.count_nonzero(fails_at < found_at)
        repaired = len(born) - failed
        spent += failed * kind["failure_cost"] + repaired * kind["repair_cost"]
        stopped += repaired * kind.get("repair_downtime", 0)
        broken += failed * kind["failure_downtime"]
        failures, caught = failures + failed, caught + repaired
    clock = cycles * interval + stopped
    totals = {"cost": spent, "downtime": stopped + broken, "failures": failures, "defects_caught": caught}
    return {name: total / clock for name, total in (totals | {"inspections": cycles}).items()}


@pytest.mark.parametrize(
    "defects",
    [
        [defect()],
        [defect(delay_time=weibull(0.7, 20), detection_probability=0.6, repair_downtime=0.8)],
        [defect(delay_time=gamma(2.5, 4), rate=0.02, rate_growth=0.01, repair_downtime=0.3)],
        [
            defect(delay_time=lognormal(15, 0.9), rate=0.04, detection_probability=0.3, failure_downtime=3),
            defect(delay_time=weibull(3, 12), rate=0.03, rate_growth=0.004, failure_cost=400),
            defect(rate=0.05, repair_downtime=1, repair_cost=70),
        ],
    ],
    ids=["thesis", "imperfect", "growth", "several"],
)
def test_the_model_matches_a_simulation_of_defects_and_inspections(defects):
    data = model(*defects)
    levels = study(data).model.consequences(np.array([16.0]))
    simulated = simulate(data, 16.0)
    # The rarest count is about 200,000, so this is over three standard errors.
    assert {name: levels[name][0] for name in simulated} == pytest.approx(simulated, rel=0.007)


def warnings_of(data, **preferences):
    return "\n".join(solve(study(data, person(**preferences))).warnings)


def test_the_false_minimum_at_tiny_intervals_is_flagged():
    data = model(inspection_cost=0.5, intervals=limits(0.001, 200))
    assert space(data).optima["cost"].levels["cost"] == pytest.approx(0.5 / 0.35, rel=0.01)
    assert "less than ten times the inspection's own stop" in warnings_of(data)


@pytest.mark.parametrize(("shortest", "longest", "which"), [(15, 200, "shortest"), (1, 20, "longest")])
def test_an_optimum_on_a_limit_is_flagged(shortest, longest, which):
    assert f"is best at the {which} interval" in warnings_of(model(intervals=limits(shortest, longest)))


def test_a_recommendation_on_a_limit_is_flagged():
    text = warnings_of(model(intervals=limits(15, 200)), constants=(1, 0))
    assert "The choice of every 15 hours is on a limit" in text


def test_never_inspecting_is_named_when_it_wins():
    data = model(defect(failure_cost=21, failure_downtime=0.01))
    assert study(data).model.without_inspection() == pytest.approx({"cost": 2.1, "downtime": 0.001})
    assert "Consider running to failure" in warnings_of(data)


def test_never_inspecting_does_not_win_against_a_growing_rate():
    data = model(defect(failure_cost=21, failure_downtime=0.01, rate_growth=1e-4))
    assert study(data).model.without_inspection() is None
    assert "ever inspecting" not in warnings_of(data)


def test_never_inspecting_does_not_win_by_rounding_error():
    same_either_way = defect(rate=0.7, repair_cost=0.1, failure_cost=0.1)
    assert "does not pay" not in warnings_of(model(same_either_way, inspection_cost=0, inspection_downtime=0))


def test_downtime_above_a_tenth_is_flagged():
    assert "Above 10% the model overstates it" in warnings_of(model(defect(failure_downtime=8)))


def test_cost_optimum_above_downtime_optimum():
    found = space(model(defect(repair_cost=0.2, failure_cost=0.5), inspection_cost=0.5))
    assert found.axis.zones == (pytest.approx((24.02172, 60.56256), rel=1e-5),)
    assert found.extremes["cost"][0] == pytest.approx(0.04854782, rel=1e-5)
    assert found.warnings == ()


def test_cost_without_a_finite_optimum():
    cheap = defect(repair_cost=0.2, failure_cost=0.5, detection_probability=0.7)
    found = space(model(cheap, inspection_cost=0.5, intervals=limits(1, 500)))
    assert found.axis.zones == (pytest.approx((24.9264, 500), rel=1e-5),)
    assert found.warnings[0].startswith("On cost alone, inspection does not pay")
