import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.integrate import quad

from maut_app import StudyError, solve
from maut_app.models.base import reliability
from tests.support.replacement import ANY_AGE, CRITERIA, STOPS, neutral, replacement
from tests.support.studies import exponential, gamma, lognormal, study, weibull

LIVES = [
    (weibull(3, 8760), stats.weibull_min(3, scale=8760)),
    (gamma(4, 2000), stats.gamma(4, scale=2000)),
    (lognormal(8760, 0.5), stats.lognorm(0.5, scale=8760)),
    (exponential(8000), stats.expon(scale=8000)),
]


def model(lifetime=None, **changes):
    return study(replacement(lifetime, **changes)).model


@pytest.mark.parametrize(("lifetime", "peer"), LIVES)
def test_the_closed_forms_match_quadrature(lifetime, peer):
    life, ages = model(lifetime).lifetime, np.array([1e-3, 500, 4320, 30000])
    assert life.mean_up_to(ages) == pytest.approx([quad(peer.sf, 0, age)[0] for age in ages], rel=1e-9)
    assert life.survival(ages) == pytest.approx(peer.sf(ages), rel=1e-11, abs=0)
    assert life.hazard(ages) == pytest.approx(peer.pdf(ages) / peer.sf(ages), rel=1e-10, abs=0)
    assert life.quantile(1e-12) == pytest.approx(peer.ppf(1e-12), rel=1e-10, abs=0)


@pytest.mark.parametrize(("lifetime", "peer"), LIVES)
def test_a_simulated_renewal_process_agrees(lifetime, peer):
    lives = peer.rvs(400_000, random_state=1)
    failed, running = lives < 5000, np.minimum(lives, 5000).sum()
    stopped = np.where(failed, 120, 8).sum()
    simulated = {
        "cost": np.where(failed, 10, 2).sum() / running,
        "reliability": 1 - failed.mean(),
        "downtime": stopped / (running + stopped),
        "failures": failed.sum() / running,
        "planned_replacements": (~failed).sum() / running,
    }
    assert model(lifetime, **STOPS).consequences(np.array(5000.0)) == pytest.approx(simulated, rel=0.012)


@given(
    family=st.sampled_from([weibull, gamma, lambda shape, scale: lognormal(scale, 1 / shape)]),
    shape=st.floats(0.3, 60),
    power=st.integers(-12, 12),
    ratio=st.floats(-0.5, 9),
)
def test_no_age_beats_the_optimum_at_any_scale(family, shape, power, ratio):
    scale, costs = 10.0**power, {"failure_cost": 2 * 10**ratio}
    scaled = model(family(shape, scale), **costs)
    age, at_one = scaled.cost_optimum(), model(family(shape, 1), **costs).cost_optimum()
    least = scaled.run_to_failure_cost if age is None else scaled.consequences(np.array(age))["cost"]
    assert scaled.consequences(scale * np.geomspace(1e-12, 1e4, 4000))["cost"].min() >= least * (1 - 1e-9)
    assert least <= scaled.run_to_failure_cost * (1 + 1e-12)
    assert age == (at_one and pytest.approx(at_one * scale, rel=1e-8, abs=0))


@pytest.mark.parametrize(
    ("lifetime", "age"),
    [(weibull(3, 8760), 4402.859939), (weibull(3, 1), 4402.859939 / 8760), (lognormal(8760, 0.75), 4882.80)],
)
def test_known_optima(lifetime, age):
    assert model(lifetime).cost_optimum() == pytest.approx(age, rel=2e-6)


def test_an_optimum_younger_than_almost_every_failure():
    # While failures are rare, the rate is cp/t + cf t²/η³.
    extreme = model(preventive_cost=1e-15, failure_cost=1e15)
    assert extreme.cost_optimum() == pytest.approx(8760 * 0.5e-30 ** (1 / 3), rel=1e-9)


@pytest.mark.parametrize(
    ("lifetime", "changes", "reason"),
    [
        (weibull(1, 8760), {}, "does not wear out"),
        (exponential(8760), {}, "does not wear out"),
        (gamma(0.5, 8760), {}, "does not wear out"),
        (gamma(1.25, 8760), {}, "rises too little"),
        (lognormal(8760, 0.8), {}, "rises too little"),
        (lognormal(8760, 0.85), {}, "rises too little"),
        (None, {"failure_cost": 2}, "costs no more"),
    ],
)
def test_no_finite_optimum_is_said_plainly_and_the_ages_are_still_ranked(lifetime, changes, reason):
    result = solve(study(replacement(lifetime, **changes), promethee=CRITERIA)).to_dict()
    assert result["findings"]["cost_optimum"] is None
    assert result["findings"]["saving"] == 0
    assert "no finite optimum" in result["warnings"][0]
    assert reason in result["warnings"][0]
    assert not any("Widen" in warning for warning in result["warnings"])
    assert len(result["promethee"]["ranking"]) == 20


def test_downtime_is_a_third_attribute_that_leaves_cost_alone():
    levels = model(**STOPS).consequences(np.array(4320.0))
    assert levels["downtime"] == pytest.approx(0.00490061, abs=5e-9)
    assert levels["cost"] == model().consequences(np.array(4320.0))["cost"]
    result = solve(study(replacement(**STOPS, intervals=ANY_AGE))).to_dict()
    assert result["findings"]["downtime_optimum"] == pytest.approx(2889.11, abs=0.005)
    assert result["optima"]["downtime"]["decision"]["interval"] == pytest.approx(2889.11, abs=0.01)


def test_the_continuous_best_matches_a_plain_search():
    result = solve(study(replacement(intervals=ANY_AGE), neutral(cost=0.5, reliability=0.5))).to_dict()
    levels = model().consequences(ages := np.linspace(720, 4402.859939, 200_001))
    scores = sum(
        (levels[key] - levels[key].mean()) / np.ptp(levels[key]) * sign
        for key, sign in (("cost", -1), ("reliability", 1))
    )
    assert result["maut"][0]["best"]["decision"]["interval"] == pytest.approx(ages[scores.argmax()], rel=1e-5)
    assert result["warnings"] == []


def test_consequences_broadcast_over_parameters():
    base, ages, shapes, costs = model(**STOPS), np.array([900.0, 4000, 9000]), [1.5, 4], [7, 30]
    lifetime = base.lifetime.model_copy(update={"shape": np.c_[shapes]})
    many = base.model_copy(update={"lifetime": lifetime, "failure_cost": np.c_[costs]}).consequences(ages)
    for row, (shape, cost) in enumerate(zip(shapes, costs, strict=True)):
        for key, levels in model(weibull(shape, 8760), failure_cost=cost, **STOPS).consequences(ages).items():
            assert many[key][row] == pytest.approx(levels, rel=1e-13)


@pytest.mark.parametrize("intervals", [{"min": 1e-15, "max": 1e15}, {"values": [1e-15, 1, 1e15]}])
@pytest.mark.parametrize("stops", [{}, STOPS, dict.fromkeys(STOPS, 0)])
@pytest.mark.parametrize(
    "lifetime", [weibull(200, 1e-15), weibull(0.05, 1e15), gamma(200, 1), lognormal(1, 10)]
)
def test_extreme_inputs_give_finite_results(lifetime, stops, intervals):
    result = solve(study(replacement(lifetime, intervals=intervals, **stops), promethee=CRITERIA)).to_dict()
    assert all(math.isfinite(level) for each in result["front"] for level in each["consequences"].values())


def test_warnings_about_an_optimum_out_of_reach_and_a_dear_choice():
    short = solve(study(replacement(intervals={"min": 720, "max": 2160, "step": 720})))
    assert "is beyond the longest interval allowed" in short.warnings[0]
    dear = solve(study(replacement(weibull(1.2, 8760)), promethee=CRITERIA))
    assert any("costs 2.8 times as much as the cheapest age" in warning for warning in dear.warnings)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"preventive_cost": 0}, "model.preventive_cost: Must be more than zero"),
        ({"failure_downtime": 3}, "model.preventive_downtime: Is missing. Give both"),
        (STOPS | {"failure_downtime": -1}, "model.failure_downtime: Cannot be negative"),
    ],
)
def test_bad_input_names_its_field(changes, message):
    with pytest.raises(StudyError, match=message):
        model(**changes)


def test_a_risk_never_reads_as_a_certainty():
    shown = reliability().readable_over(0.99999, 0.5)
    assert [shown.show(level) for level in (0.887, 0.99996, 1.0)] == ["88.7%", "99.996%", "100%"]
