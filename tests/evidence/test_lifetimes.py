import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, stats

from maut_app.core.errors import StudyError
from maut_app.evidence import lifetimes
from maut_app.evidence.families import EXPONENTIAL, FAMILIES, WEIBULL
from maut_app.evidence.life_tables import LIFE_ROLES, read_lives
from maut_app.evidence.lifetimes import fit_family, fit_lifetimes
from maut_app.evidence.lives import Lives
from maut_app.evidence.reading import read_text
from maut_app.evidence.roles import guess_columns, guess_unit
from maut_app.evidence.weibull import rank_regression
from maut_app.narrative.lifetimes import fit_cautions
from tests.support.lives import frozen, simulate_lives

FIELD = Path(__file__).parents[3] / "shared" / "field"


def plain_log_likelihood(lives, truth):
    each = np.where(lives.failed, truth.logpdf(lives.ages), truth.logsf(lives.ages))
    return (lives.counts * (each - truth.logsf(lives.entries))).sum()


def sample(seed=1, count=40):
    return simulate_lives(
        np.random.default_rng(seed), frozen("weibull", 100, 2), count, failing=0.6, late=True
    )


def read(text, **options):
    records = read_text(text)
    return read_lives(records, guess_columns(records, LIFE_ROLES), **options)


@pytest.mark.parametrize(
    ("file", "name"),
    [("cases", name) for name in ("transformers", "bearing-cage")]
    + [("edge-cases", name) for name in ("huge-scale", "heavy-ties", "first-censored")],
)
def test_field_cases(file, name):
    if not FIELD.exists():
        pytest.skip("The field data are not beside this checkout.")
    case = next(
        each for each in json.loads((FIELD / f"{file}.json").read_text("utf-8")) if each["id"] == name
    )
    fit = fit_family(Lives.of(case["times"], case["failed"], case.get("entry", 0)), WEIBULL)
    found = (fit.distribution.shape, fit.distribution.scale, fit.log_likelihood)
    assert found == pytest.approx([case["expected"][key] for key in ("shape", "scale", "loglik")], rel=5e-6)
    assert all(each.is_bounded for each in fit.estimated.parameters.values())


@pytest.mark.parametrize("name", FAMILIES)
def test_each_fit_is_the_peak_of_scipys_likelihood(name):
    lives = sample()
    fit = fit_family(lives, FAMILIES[name])
    peak = optimize.minimize(
        lambda point: -plain_log_likelihood(lives, frozen(name, *np.exp(point))),
        [4.0, 0.0][: len(fit.family.fields)],
    )
    assert fit.log_likelihood == pytest.approx(-peak.fun, abs=1e-7)
    assert fit.peak.point[: len(peak.x)] == pytest.approx(peak.x, abs=1e-4)
    size = len(peak.x)
    assert fit.aicc == pytest.approx(2 * peak.fun + 2 * size * 40 / (40 - size - 1))


def test_bounds_lie_where_a_plain_profile_has_fallen_by_the_quantile():
    lives = sample()
    fit, b10 = fit_family(lives, WEIBULL), -np.log(0.9)
    fall = stats.chi2.ppf(0.95, 1) / 2 * (1 + 0.5 / lives.failures + 1.3 / (lives.units - 1))
    for age in (fit.age_at(0.1).low, fit.age_at(0.1).high):
        best = optimize.minimize_scalar(
            lambda shape, age=age: (
                -plain_log_likelihood(lives, frozen("weibull", age / b10 ** (1 / shape), shape))
            ),
            bounds=(0.5, 8),
        )
        assert fit.log_likelihood + best.fun == pytest.approx(fall, abs=1e-3)


def test_with_many_failures_the_quick_bounds_are_the_profiles(monkeypatch):
    lives = sample(count=4000)
    quick = fit_family(lives, WEIBULL).estimated.bounds
    monkeypatch.setattr(lifetimes, "_MANY_FAILURES", 10**9)
    for name, bounds in fit_family(lives, WEIBULL).estimated.bounds.items():
        assert quick[name] == pytest.approx(bounds, rel=1e-3)


def test_bounds_cover_the_truth_in_small_samples():
    random, truth = np.random.default_rng(0), frozen("weibull", 100, 2.5)
    fits = (fit_family(Lives.of(ages), WEIBULL) for ages in truth.rvs((100, 6), random_state=random))
    b10s = [fit.age_at(0.1) for fit in fits]
    assert 0.9 <= np.mean([each.low <= truth.ppf(0.1) <= each.high for each in b10s]) <= 0.99


@pytest.mark.parametrize("count", [2, 3, 5, 12])
def test_the_bounds_of_a_lognormal_median_are_close_to_students(count):
    logs = np.random.default_rng(count).normal(4, 0.2, count)
    found = fit_family(Lives.of(np.exp(logs)), FAMILIES["lognormal"]).estimated.parameters["median"]
    below, above = stats.t.cdf(np.log(found.bounds), count - 1, logs.mean(), stats.sem(logs))
    assert above - below == pytest.approx(0.95, abs=0.006)


@pytest.mark.parametrize("count", [3, 4, 5])
def test_a_few_lives_are_not_taken_for_exponential(count):
    truth = frozen("weibull", 100, 1.8)
    result = fit_lifetimes(Lives.of(truth.ppf((np.arange(count) + 0.5) / count)))
    assert (result.fits[0].family, result.chosen().family) == (EXPONENTIAL, WEIBULL)
    assert result.fits[0].age_at(0.01).high < truth.ppf(0.01) < result.chosen().age_at(0.01).high
    assert not list(fit_cautions(result, result.chosen()))


@settings(max_examples=8)
@given(st.integers(0, 1000), st.floats(-6, 9))
def test_neither_the_unit_nor_grouping_changes_a_fit(seed, power):
    lives = sample(seed, 25)
    grouped = Lives.of(lives.ages * 10**power, lives.failed, lives.entries * 10**power, 2)
    twice = Lives.of(*(np.tile(each, 2) for each in (lives.ages, lives.failed, lives.entries)))
    for one, other in zip(fit_lifetimes(grouped).fits, fit_lifetimes(twice).fits, strict=True):
        assert one.distribution.average == pytest.approx(other.distribution.average * 10**power, rel=1e-4)


@settings(max_examples=12)
@given(
    st.lists(
        st.tuples(st.sampled_from([1e-3, 1, 2, 2.001, 50, 1e6]), st.booleans(), st.booleans()), max_size=5
    )
)
def test_any_few_rows_give_valid_fits_inside_their_bounds(rows):
    ages, failed, late = np.array([*rows, (2, True, False)]).T
    result = fit_lifetimes(Lives.of(ages, failed, late * ages * 0.9))
    json.dumps(result.to_dict(), allow_nan=False)
    for fit in result.fits:
        fit.family.schema.parse(fit.distribution.plain())
        assert all(each.low <= each.value <= each.high for each in fit.estimated.parameters.values())


def test_without_failures_there_is_only_a_bound():
    with pytest.raises(StudyError, match=r"no failures.*above 1,286\.8"):
        fit_lifetimes(Lives.of([410, 620, 620, 905, 1300], False))


def test_one_last_failure_has_no_shape():
    result = fit_lifetimes(Lives.of([210, 340, 480, 555, 700], [0, 0, 0, 0, 1]))
    assert [fit.family for fit in result.fits] == [EXPONENTIAL]
    assert (result.chosen().distribution.mean, result.ageing) == (pytest.approx(2285), "unknown")
    with pytest.raises(StudyError, match="No Weibull estimate exists"):
        result.chosen("weibull")


@pytest.mark.parametrize(("shape", "verdict"), [(0.5, "early_failures"), (1, "not_shown"), (3, "wear_out")])
def test_wear_out_is_claimed_only_when_shown(shape, verdict):
    ages = frozen("weibull", 10, shape).ppf((np.arange(30) + 0.5) / 30)
    assert fit_lifetimes(Lives.of(ages)).ageing == verdict


def test_ranks_are_johnsons_and_the_line_is_age_on_rank():
    ages, failed = [10, 30, 45, 49, 82, 82, 96, 100], [0, 1, 0, 1, 1, 1, 1, 0]
    ranks, rank = [], 0
    for position in np.flatnonzero(failed):
        rank += (9 - rank) / (9 - position)
        ranks.append((rank - 0.3) / 8.4)
    lives = Lives.of(ages, failed)
    assert lives.median_ranks()[1] == pytest.approx(ranks)
    line = stats.linregress(np.log(-np.log(1 - np.array(ranks))), np.log([30, 49, 82, 82, 96]))
    found = rank_regression(lives)
    assert (found.shape, found.scale) == pytest.approx((1 / line.slope, np.exp(line.intercept)))


def test_ranks_allow_for_late_entry():
    ages, shares = sample(count=5000).median_ranks(50)
    assert shares == pytest.approx(frozen("weibull", 100, 2).cdf(ages), abs=0.03)


@pytest.mark.parametrize(
    ("heading", "failure", "suspension"),
    [
        ("event", "1.0", "0"),
        ("event", "F", "S"),
        ("event", "T", "F"),
        ("falhou", "S", "N"),
        ("Status", " Failed", "still running"),
        ("censored", "0", "1"),
        ("censored", "failed", "censored"),
    ],
)
def test_spellings_of_an_event(heading, failure, suspension):
    lives, _ = read(f"time,{heading}\n5,{failure}\n7,{suspension}\n")
    assert lives.failed.tolist() == [True, False]


def test_one_failure_mode_among_several():
    lives, _ = read("time,event\n5,Seal\n7,Bearing\n9,\n", failure_words=["bearing"])
    assert lives.failed.tolist() == [False, True, False]


def test_a_failure_at_age_zero_is_left_out_by_name():
    lives, notes = read("time\n0\n35\n61\n88\n120\n167\n203\n")
    assert "age zero" in notes[0]
    assert "row 2" in notes[0]
    assert fit_family(lives, WEIBULL).distribution.shape == pytest.approx(2.05016, rel=1e-5)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("-5,1,0,1", "A3.*negative"),
        ("5,maybe,0,1", 'B3.*"maybe"'),
        ("5,-1,0,1", 'B3.*"-1"'),
        ("5,,0,1", "B3.*empty"),
        ("5,1,6,1", "C3.*above"),
        ("5,1,0,1.5", "D3.*whole"),
    ],
)
def test_a_wrong_cell_is_named(row, message):
    with pytest.raises(StudyError, match=message):
        read(f"time,event,entry,count\n9,1,0,1\n{row}\n")


def test_dates_are_no_ages_but_large_numbers_are():
    with pytest.raises(StudyError, match="holds dates, not ages"):
        read("time\n2024-03-01\n2024-05-17\n")
    assert read("cycles\n20000101\n20100505\n")[0].ages.tolist() == [20000101, 20100505]


def test_columns_and_units_are_guessed():
    records = read_text("Age at entry,Qty,Status,Age (hours)\n0,1,F,5\n")
    assert guess_columns(records, LIFE_ROLES) == {"entry": 0, "count": 1, "event": 2, "time": 3}
    assert [guess_unit(text) for text in ("Age (hours)", "Vida_dias", "time")] == ["hour", "day", None]
