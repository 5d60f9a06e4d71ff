from itertools import pairwise

import numpy as np
import pytest
from scipy import integrate, stats

from maut_app.core.errors import StudyError
from maut_app.evidence.delay_tables import ANSWER_ROLES, LOG_ROLES, read_answers, read_log
from maut_app.evidence.delay_times import Answers, delay_from_share, observed_share, predicted_share
from maut_app.evidence.families import FAMILIES, WEIBULL
from maut_app.evidence.inspections import InspectionLog, fit_inspections
from maut_app.evidence.likelihood import Estimate
from maut_app.evidence.reading import read_text
from maut_app.evidence.roles import guess_columns
from maut_app.narrative.delay_times import answers_account, log_account
from maut_app.narrative.estimates import Origin
from tests.support.lives import frozen, simulate_log


def log_of(rows):
    records = read_text("time,event,defects\n" + rows.replace(" ", "\n"))
    return read_log(records, guess_columns(records, LOG_ROLES))


def plain_log_likelihood(log, delay, rate, r):
    """The model's sums as they are usually written, and the intensity integrated numerically."""
    t, F, L = np.append(0, log.inspections), delay.cdf, delay.mean_up_to

    def intensity(x):
        i = np.searchsorted(t, x) - 1
        n = np.arange(1, i + 1)
        return rate * (F(x - t[i]) + ((1 - r) ** (i - n + 1) * (F(x - t[n - 1]) - F(x - t[n]))).sum())

    total = sum(np.log(intensity(x)) for x in log.failures)
    for i, found in enumerate(log.found, 1):
        n = np.arange(1, i + 1)
        mean = rate * (r * (1 - r) ** (i - n) * (L(t[i] - t[n - 1]) - L(t[i] - t[n]))).sum()
        total += found * np.log(mean) - mean
    return total - sum(integrate.quad(intensity, *ends)[0] for ends in pairwise([*t, log.end]))


@pytest.mark.parametrize("name", FAMILIES)
def test_the_likelihood_is_the_models(name):
    drawn = simulate_log(np.random.default_rng(4), frozen("exponential", 20), 12, rate=0.5)
    log = InspectionLog(drawn.inspections[:-1], drawn.found[:-1], drawn.failures, drawn.end)
    surface = fit_inspections(log, FAMILIES[name], 0.7).peak.surface
    expected = plain_log_likelihood(log, FAMILIES[name].member(17.0, 1.4), 0.3, 0.6)
    assert surface(np.log([[17, 1.4, 0.6, 0.3]]))[0] == pytest.approx(expected, abs=1e-6)


def test_a_long_log_gives_back_what_it_was_drawn_from():
    log = simulate_log(np.random.default_rng(1), frozen("weibull", 20, 2), 400, rate=0.3)
    fit = fit_inspections(log, WEIBULL)
    found = (fit.rate, fit.detection, *fit.estimated.parameters.values())
    for estimate, truth in zip(found, (0.3, 0.8, 2, 20), strict=True):
        assert truth / 2 < estimate.low < truth < estimate.high < truth * 2
    assert fit.expected_finds().sum() == pytest.approx(log.caught, rel=0.02)
    assert not log_account(fit, Origin()).cautions


def test_a_short_log_says_what_it_cannot_tell_and_a_known_detection_helps():
    log = simulate_log(np.random.default_rng(2), frozen("exponential", 20), 14)
    free, given = fit_inspections(log), fit_inspections(log, detection=0.8)
    assert "cannot tell" in " ".join(log_account(free, Origin()).cautions)
    assert given.detection.value == pytest.approx(0.8)
    assert given.estimated.mean.high < free.estimated.mean.high


def test_a_change_of_rate_is_noticed():
    random, truth = np.random.default_rng(3), frozen("exponential", 20)
    calm, busy = simulate_log(random, truth, 40, rate=0.05), simulate_log(random, truth, 40, rate=0.2)
    log = InspectionLog(
        np.append(calm.inspections, calm.end + busy.inspections),
        np.append(calm.found, busy.found),
        np.append(calm.failures, calm.end + busy.failures),
        calm.end + busy.end,
    )
    assert not fit_inspections(log).is_steady


def test_a_log_by_the_day_in_any_order_with_a_start():
    log, notes = log_of(
        "914,Inspection,1 900,start, 907,inspection,2 907,failure, 911,falha, 921,inspection, 925,end,"
    )
    assert (log.inspections.tolist(), log.failures.tolist(), log.end) == ([7, 14, 21], [7, 11], 25)
    assert "empty in row 7" in notes[0]
    assert "own time" in notes[1]
    assert np.isfinite(fit_inspections(log, detection=1.0).log_likelihood)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("7,inspection,1 9,repair,", 'B3.*"repair"'),
        ("0,start, 7,inspection,1 9,início,", "B4.*second time"),
        ("7,inspection,1.5 9,failure,", "C2.*whole"),
        ("7,inspection,1 9,failure, 8,end,", "A3.*after the end"),
        ("907,inspection,1 914,inspection,0 921,inspection,0 922,failure,", "A2.*start"),
        ("7,inspection,1 14,inspection,2", "no failure"),
        ("7,inspection,0 9,failure,", "No inspection found"),
        ("7,failure, 9,failure,", "no inspection"),
    ],
)
def test_a_log_that_cannot_be_fitted_says_why(rows, message):
    with pytest.raises(StudyError, match=message):
        fit_inspections(log_of(rows)[0])


def test_pooled_answers_are_fair_and_repairs_alone_overstate():
    random = np.random.default_rng(0)
    delays, waits = random.exponential(20, 1500), random.uniform(0, 30, 1500)
    ago, longer = np.minimum(delays, waits), np.maximum(delays - waits, 0)
    for rows, mean, cautions in ((ago > 0, 20, 0), (longer > 0, 31, 2)):
        answers = Answers(ago[rows], longer[rows])
        result = answers.fit()
        fit = result.chosen()
        assert fit.distribution.average == pytest.approx(mean, rel=0.06)
        assert len(answers_account(answers, result, fit, Origin(), 30, 1.0).cautions) == cautions


def test_answers_are_read_by_their_usual_names():
    records = read_text("HML,HLA\n4,3\n,5\n0,0\n")
    answers, notes = read_answers(records, guess_columns(records, ANSWER_ROLES))
    assert (answers.how_long_ago.tolist(), answers.failures) == ([3, 5], 1)
    assert "row 4" in notes[1]


@pytest.mark.parametrize(
    ("name", "shape", "interval", "detection", "share", "scale"),
    [
        ("exponential", 1, 16, 1, 0.3116612, 20),
        ("weibull", 0.7, 15, 0.7, 0.4679295, 20),
        ("lognormal", 0.9, 10, 0.6, 0.3175678, 15),
        ("gamma", 2.5, 20, 1, 0.244083, 8),
    ],
)
def test_the_share_of_failures_gives_back_the_scale(name, shape, interval, detection, share, scale):
    family = FAMILIES[name]
    found = delay_from_share(interval, Estimate(share), family, shape, detection)
    assert found.parameters[family.scale_field].value == pytest.approx(scale, rel=1e-5)
    assert found.mean.value == pytest.approx(frozen(name, scale, shape).mean(), rel=1e-5)


def test_the_bounds_of_a_share_cover_and_carry_over():
    shares = np.linspace(0.05, 0.95, 91)
    bounds = [observed_share(failed / 30, 30) for failed in range(31)]
    held = sum(
        stats.binom.pmf(n, 30, shares) * (each.low <= shares) * (shares <= each.high)
        for n, each in enumerate(bounds)
    )
    assert held.mean() == pytest.approx(0.95, abs=0.005)
    longest = delay_from_share(10, bounds[6]).mean.high
    assert predicted_share(FAMILIES["exponential"].member(longest), 10) == pytest.approx(bounds[6].low)
    with pytest.raises(StudyError, match="above 0%"):
        delay_from_share(10, bounds[0])


def test_a_log_of_dates_counts_days_from_the_first():
    log, _ = log_of("25/02/2024,inspection,0 01/03/2024,failure, 03/03/2024,inspection,2")
    assert (log.inspections.tolist(), log.failures.tolist()) == ([7], [5])


def test_headings_in_portuguese_are_known():
    records = read_text("Quanto tempo mais;Há quanto tempo\n4;3\n")
    assert guess_columns(records, ANSWER_ROLES) == {"longer": 0, "ago": 1}
